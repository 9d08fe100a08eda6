//! `equations` and `rhs`: linear equations of any order, differential or recurrences.

use std::collections::BTreeSet;

use sumflow_algebra::{Fraction, Var};
use sumflow_problem::{Derivation, Form, Function};

use super::application::Application;
use super::census::Census;
use super::explicit::powers;
use super::expression::Expression;
use super::settings::{Scopes, Settings};
use super::system::{Given, Head, System, derivative, key};
use crate::convert::{Term, linear_terms};
use crate::syntax::{Diagnostic, Fault, Kind, Node, limits};

/// The functions that equations can hold.
#[derive(Clone)]
pub(super) struct Functions<'s> {
    pub settings: &'s Settings,
    pub unknowns: Vec<Head>,
    pub known: &'s BTreeSet<String>,
    pub derivation: Derivation,
    /// Whether `F` may stand for `F[x]`.
    pub bare: bool,
}

impl Functions<'_> {
    /// The same for `rhs` and `[combinations]`, where arguments can be left out.
    pub fn with_bare_names(&self) -> Self {
        Self { bare: true, ..self.clone() }
    }

    fn key(&self, node: &Node) -> Option<String> {
        let key = |node: &Node| {
            key(node, &self.settings.families).filter(|key| {
                self.known.contains(key) || self.unknowns.iter().any(|head| head.is(key))
            })
        };
        Application::read(node).and_then(|application| key(&application.head)).or_else(|| key(node))
    }

    fn terms<'n, 'a>(&self, node: &'n Node<'a>) -> Result<Vec<Term<'n, 'a>>, Fault> {
        linear_terms(node, &|node| {
            matches!(node.call(), Some(("D", [_, _, ..]))) || self.is_function(node)
        })
    }

    fn is_function(&self, node: &Node) -> bool {
        // `S[1,n]` and `E` keep their meaning beside unknowns of these names.
        !matches!(node.call(), Some(("S", [_, _, ..])))
            && !matches!(node.symbol(), Some("S" | "D" | "E" | "I"))
            && self.key(node).is_some()
    }

    /// Notes the symbols of an equation or a right side.
    pub fn count(&self, whole: &Expression, census: &mut Census) -> Result<(), Diagnostic> {
        whole.with(|node| self.count_part(whole, node, census))
    }

    fn count_part(
        &self,
        whole: &Expression,
        node: &Node,
        census: &mut Census,
    ) -> Result<(), Fault> {
        if let Kind::Equal(sides) = &node.kind {
            return sides.iter().try_for_each(|side| self.count_part(whole, side, census));
        }
        for term in self.terms(node)? {
            term.factors.iter().try_for_each(|factor| census.coefficient(whole, factor))?;
            match (term.subject.call(), &term.subject.kind) {
                (Some(("D", [inner, _, ..])), _) => self.count_part(whole, inner, census)?,
                (_, Kind::Call(_, arguments)) if self.is_function(term.subject) => {
                    let moving = self.settings.moving();
                    let varying = arguments.iter().filter(|argument| {
                        argument.symbol().is_none_or(|name| moving.contains(name))
                    });
                    varying
                        .into_iter()
                        .try_for_each(|argument| census.coefficient(whole, argument))?;
                }
                _ if self.is_function(term.subject) => {}
                _ => census.value(whole, term.subject)?,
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
                let mut builder = Builder::new(self, scopes, equation, &mut system);
                let mut form = builder.form(left, &Fraction::one())?;
                form.extend(builder.form(right, &Fraction::from(-1))?);
                let unknowns =
                    form.keys().filter(|(function, _)| matches!(function, Function::Unknown(_)));
                match unknowns.map(|(_, shift)| *shift).min() {
                    None if !builder.sideways => Err(node.fault("this equation holds no unknown")),
                    lowest_shift => Ok(builder.finish(form, lowest_shift.unwrap_or(0))),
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
            let mut builder = Builder::new(self, scopes, entry, system);
            let form = builder.form(node, &Fraction::one())?;
            builder.finish(form, 0).ok_or_else(|| {
                node.fault("this has a derivative by a symbol that is not the variable")
            })
        })
    }
}

pub(super) fn sides<'n, 'a>(node: &'n Node<'a>) -> Result<&'n [Node<'a>; 2], Fault> {
    match &node.kind {
        Kind::Equal(sides) => Ok(sides),
        _ => Err(node.fault("expected an equation, with `==` between its sides")),
    }
}

/// Turns one equation into a form.
struct Builder<'b> {
    functions: &'b Functions<'b>,
    scopes: &'b Scopes,
    whole: &'b Expression,
    system: &'b mut System,
    /// The explicit terms of a recurrence, which wait for its lowest shift.
    sequences: Vec<(Expression, Fraction)>,
    /// Whether there is a derivative by a symbol that does not change with the variable.
    sideways: bool,
}

impl<'b> Builder<'b> {
    fn new(
        functions: &'b Functions<'b>,
        scopes: &'b Scopes,
        whole: &'b Expression,
        system: &'b mut System,
    ) -> Self {
        Self { functions, scopes, whole, system, sequences: Vec::new(), sideways: false }
    }

    /// The form of `sign` times `node`.
    fn form(&mut self, node: &Node, sign: &Fraction) -> Result<Form, Fault> {
        let mut form = Form::default();
        for term in self.functions.terms(node)? {
            let coefficient = term.coefficient(&self.scopes.equations)? * sign;
            match (term.subject.call(), self.functions.derivation) {
                (Some(("D", [inner, steps @ ..])), _) if !steps.is_empty() => {
                    form.add_scaled(&self.derivatives(inner, steps)?, &coefficient)
                }
                _ if self.functions.is_function(term.subject) => {
                    form.add_scaled(&self.function(term.subject)?, &coefficient)
                }
                (_, Derivation::Shift) => {
                    self.sequences.push((self.whole.part(term.subject), coefficient))
                }
                (_, Derivation::Derivative) => {
                    for (exponent, constants, factor) in
                        powers(term.subject, self.scopes, self.functions)?
                    {
                        let function = self.system.function(Given::Power {
                            exponent,
                            constants,
                            place: self.whole.part(term.subject),
                        });
                        form.add_term((function, 0), factor * &coefficient);
                    }
                }
            }
        }
        Ok(form)
    }

    /// `D[inner, x, {x, 2}, ...]`.
    fn derivatives(&mut self, inner: &Node, steps: &[Node]) -> Result<Form, Fault> {
        let mut form = self.form(inner, &Fraction::one())?;
        for step in steps {
            form = match step.list() {
                Some([variable, order]) => {
                    self.differentiate(form, variable, self.scopes.equations.integer(order)?)?
                }
                _ => self.differentiate(form, step, 1)?,
            };
        }
        Ok(form)
    }

    fn differentiate(&mut self, form: Form, variable: &Node, order: i64) -> Result<Form, Fault> {
        let name =
            variable.symbol().filter(|_| self.functions.derivation == Derivation::Derivative);
        let name = name.ok_or_else(|| {
            variable.fault("a derivative must be by the variable, and cannot stand in a recurrence")
        })?;
        let highest = form.keys().map(|(_, order)| *order).max().unwrap_or(0);
        if !(0..=limits::DERIVATIVE - highest).contains(&order) {
            return Err(variable.fault(format!(
                "the order of a derivative must be from 0 to the limit of {}",
                limits::DERIVATIVE
            )));
        }
        let Some(slowness) = self.scopes.speed(name).inverse() else {
            self.sideways |= order > 0;
            return Ok(form);
        };
        Ok((0..order).fold(form, |form, _| derivative(&form).scaled(&slowness)))
    }

    fn function(&mut self, node: &Node) -> Result<Form, Fault> {
        let key = self.functions.key(node).unwrap_or_default();
        let unknown = self.functions.unknowns.iter().position(|head| head.is(&key));
        let function = unknown
            .map_or_else(|| self.system.function(Given::Named(key.clone())), Function::Unknown);
        let application = Application::read(node).filter(|it| {
            super::system::key(&it.head, &self.functions.settings.families).as_ref() == Some(&key)
        });
        let Some(Application { orders, arguments, .. }) = application else {
            // Taken for a product, `B(x)` would silently be x B.
            return match self.functions.bare && !self.whole.is_before_bracket(node) {
                true => Ok(Form::term((function, 0), Fraction::one())),
                false => Err(node.fault(format!(
                    "`{key}` is a function, and needs its argument in square brackets"
                ))),
            };
        };
        if self.functions.derivation == Derivation::Shift {
            return Ok(Form::term(
                (function, self.shift(node, &orders, arguments)?),
                Fraction::one(),
            ));
        }
        let moves =
            |argument: &&Node| self.scopes.moving.iter().any(|name| argument.mentions(name));
        match arguments.iter().filter(moves).collect::<Vec<_>>()[..] {
            [only] if only.symbol().is_some() => {}
            [] => {
                return Err(node.fault(format!(
                    "expected a function of `{}`",
                    self.functions.settings.old_variable
                )));
            }
            _ => {
                return Err(node
                    .fault("exactly one argument may change, and it must be the variable itself")
                    .unsupported());
            }
        }
        if !orders.is_empty() && orders.len() != arguments.len() {
            return Err(node.fault("this derivative needs one order for each argument"));
        }
        let mut steps = arguments.iter().zip(orders).filter(|(_, order)| *order != 0);
        steps.try_fold(Form::term((function, 0), Fraction::one()), |form, (variable, order)| {
            self.differentiate(form, variable, order)
        })
    }

    /// k in `F[n + k]`.
    fn shift(&self, node: &Node, orders: &[i64], arguments: &[Node]) -> Result<i64, Fault> {
        let ([], [argument]) = (orders, arguments) else {
            return Err(
                node.fault("in a recurrence, a function has one argument and no derivative")
            );
        };
        let shift = (self.scopes.equations.fraction(argument)? - Fraction::var(Var::N)).to_i64();
        match shift.ok_or_else(|| argument.fault("expected `n` plus an integer"))? {
            shift if shift.unsigned_abs() > limits::INDEX as u64 => {
                Err(argument.fault(format!("this shift is beyond the limit of {}", limits::INDEX)))
            }
            shift => Ok(shift),
        }
    }

    /// Adds a recurrence's explicit terms. `None` is an equation by another variable.
    fn finish(self, mut form: Form, lowest_shift: i64) -> Option<Form> {
        for (term, coefficient) in self.sequences {
            form.add_term(
                (self.system.function(Given::Sequence { term, lowest_shift }), 0),
                coefficient,
            );
        }
        (!self.sideways).then_some(form)
    }
}
