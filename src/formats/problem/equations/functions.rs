//! `equations` and `rhs`: linear equations of any order, differential or recurrences.

use super::linear_form::LinearForm;
use super::system::System;
use crate::convert::{Term, linear_terms};
use crate::problem::file::expression::Expression;
use crate::problem::symbols::application::Application;
use crate::problem::symbols::heads::{Head, key};
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::Settings;
use crate::problem::written::sides::sides;
use crate::syntax::{Diagnostic, Fault, Kind, Node};
use std::collections::BTreeSet;
use sumflow_algebra::Fraction;
use sumflow_ore::form::{Derivation, Form, Function};

/// The functions that equations can hold.
#[derive(Clone)]
pub(crate) struct Functions<'s> {
    pub settings: &'s Settings,
    pub unknowns: Vec<Head>,
    pub known: &'s BTreeSet<String>,
    pub derivation: Derivation,
    /// The lowest index.
    pub start: i64,
    /// Whether `F` may stand for `F[x]`.
    pub bare: bool,
}

impl Functions<'_> {
    /// The same for `rhs` and `[combinations]`, where arguments can be left out.
    pub fn with_bare_names(&self) -> Self {
        Self { bare: true, ..self.clone() }
    }

    pub fn key(&self, node: &Node) -> Option<String> {
        let key = |node: &Node| {
            key(node, &self.settings.families).filter(|key| {
                self.known.contains(key) || self.unknowns.iter().any(|head| head.is(key))
            })
        };
        Application::read(node).and_then(|application| key(&application.head)).or_else(|| key(node))
    }

    pub fn terms<'n, 'a>(&self, node: &'n Node<'a>) -> Result<Vec<Term<'n, 'a>>, Fault> {
        linear_terms(node, &|node| {
            matches!(node.call(), Some(("D", [_, _, ..])))
                || self.is_function(node)
                || self.sum_over_functions(node).is_some()
        })
    }

    /// The summand and the range of a sum in a recurrence that has a function in it.
    pub fn sum_over_functions<'n, 'a>(
        &self,
        node: &'n Node<'a>,
    ) -> Option<(&'n Node<'a>, &'n [Node<'a>])> {
        let (("Sum", [body, range]), Derivation::Shift) = (node.call()?, self.derivation) else {
            return None;
        };
        let range = range
            .list()
            .filter(|range| matches!(range.len(), 2 | 3) && range[0].symbol().is_some())?;
        body.find(&|inner| inner.call().is_some() && self.is_function(inner)).map(|_| (body, range))
    }

    pub fn is_function(&self, node: &Node) -> bool {
        // `S[1,n]` and `E` keep their meaning beside unknowns of these names.
        !matches!(node.call(), Some(("S", [_, _, ..])))
            && !matches!(node.symbol(), Some("S" | "D" | "E" | "I"))
            && self.key(node).is_some()
    }

    /// Notes the symbols of an equation or a right side.
    pub fn count(
        &self,
        whole: &Expression,
        occurrences: &mut Occurrences,
    ) -> Result<(), Diagnostic> {
        whole.with(|node| self.count_part(whole, node, occurrences))
    }

    fn count_part(
        &self,
        whole: &Expression,
        node: &Node,
        occurrences: &mut Occurrences,
    ) -> Result<(), Fault> {
        if let Ok(sides) = sides(node) {
            return sides.iter().try_for_each(|side| self.count_part(whole, side, occurrences));
        }
        for term in self.terms(node)? {
            term.factors.iter().try_for_each(|factor| occurrences.coefficient(whole, factor))?;
            match (term.subject.call(), &term.subject.kind) {
                (Some(("D", [inner, _, ..])), _) => self.count_part(whole, inner, occurrences)?,
                (_, Kind::Call(_, arguments)) if self.is_function(term.subject) => {
                    let moving = self.settings.moving();
                    let varying = arguments.iter().filter(|argument| {
                        argument.symbol().is_none_or(|name| moving.contains(name))
                    });
                    varying
                        .into_iter()
                        .try_for_each(|argument| occurrences.coefficient(whole, argument))?;
                }
                _ if self.is_function(term.subject) => {}
                _ if let Some((body, range)) = self.sum_over_functions(term.subject) => {
                    let mut inner = Occurrences::default();
                    self.count_part(whole, body, &mut inner)?;
                    occurrences.add_summand(inner, &range[0].to_string());
                    range[1..]
                        .iter()
                        .try_for_each(|bound| occurrences.coefficient(whole, bound))?;
                }
                _ => {
                    let (moving, mut found) = (self.settings.moving(), BTreeSet::new());
                    crate::value::beside(term.subject, &|name| moving.contains(name), &mut found);
                    occurrences.in_field.extend(found.into_iter().map(str::to_owned));
                    occurrences.value(whole, term.subject)?
                }
            }
        }
        Ok(())
    }

    /// The forms of the equations, without repeats and without those by other variables.
    pub fn system(&self, equations: &[Expression], scopes: &Scopes) -> Result<System, Diagnostic> {
        let mut system = System::default();
        for equation in equations {
            let form = equation.with(|node| {
                let [left, right] = sides(node)?;
                let mut linear = LinearForm::new(self, scopes, equation, &mut system);
                let mut form = linear.form(left, &Fraction::one())?;
                form.extend(linear.form(right, &Fraction::from(-1))?);
                let unknowns =
                    form.keys().filter(|(function, _)| !matches!(function, Function::Known(_)));
                match unknowns.map(|(_, shift)| *shift).min() {
                    None if !linear.sideways => Err(node.fault("this equation holds no unknown")),
                    lowest_shift => Ok(linear.finish(form, lowest_shift.unwrap_or(0))),
                }
            })?;
            system.forms.extend(form.filter(|form| !system.forms.contains(form)));
        }
        Ok(system)
    }

    /// The form of an entry of `rhs`, or of a combination.
    pub fn right_side(
        &self,
        entry: &Expression,
        scopes: &Scopes,
        system: &mut System,
    ) -> Result<Form, Diagnostic> {
        entry.with(|node| {
            let mut linear = LinearForm::new(self, scopes, entry, system);
            let form = linear.form(node, &Fraction::one())?;
            linear.finish(form, 0).ok_or_else(|| {
                node.fault("this has a derivative by a symbol that is not the variable")
            })
        })
    }
}
