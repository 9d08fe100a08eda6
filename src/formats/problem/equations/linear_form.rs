//! Turns one equation into a linear form.

use super::explicit_terms::explicit;
use super::functions::Functions;
use super::system::{Given, System};
use crate::problem::file::expression::Expression;
use crate::problem::symbols::application::Application;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Fault, Node, limits};
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Derivation, Form, Function, derivative};
use sumflow_systems::problem::history::{Refusal, Summand};

/// An equation that is being converted.
pub(crate) struct LinearForm<'b> {
    functions: &'b Functions<'b>,
    scopes: &'b Scopes,
    whole: &'b Expression,
    system: &'b mut System,
    /// The explicit terms of a recurrence, which wait for its lowest shift.
    sequences: Vec<(Expression, Fraction)>,
    /// Whether there is a derivative by a symbol that does not change with the variable.
    pub sideways: bool,
}

impl<'b> LinearForm<'b> {
    pub(crate) fn new(
        functions: &'b Functions<'b>,
        scopes: &'b Scopes,
        whole: &'b Expression,
        system: &'b mut System,
    ) -> Self {
        Self { functions, scopes, whole, system, sequences: Vec::new(), sideways: false }
    }

    /// The form of `sign` times `node`.
    pub(crate) fn form(&mut self, node: &Node, sign: &Fraction) -> Result<Form, Fault> {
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
                _ if let Some((body, range)) = self.functions.sum_over_functions(term.subject) => {
                    form.extend(self.sum(term.subject, body, range, &coefficient)?)
                }
                (_, Derivation::Shift) => {
                    self.sequences.push((self.whole.part(term.subject), coefficient))
                }
                (_, Derivation::Derivative) => {
                    for (given, factor) in
                        explicit(self.whole, term.subject, self.scopes, self.functions)?
                    {
                        form.add_term((self.system.function(given), 0), factor * &coefficient);
                    }
                }
            }
        }
        Ok(form)
    }

    /// `factor` times a sum over functions.
    fn sum(
        &mut self,
        sum: &Node,
        body: &Node,
        range: &[Node],
        factor: &Fraction,
    ) -> Result<Form, Fault> {
        let mut scope = self.scopes.equations.clone();
        let lower =
            if let [_, lower, _] = range { scope.fraction(lower)? } else { Fraction::one() };
        let bounds = [lower, scope.fraction(&range[range.len() - 1])?];
        let k = scope
            .unused()
            .ok_or_else(|| Fault::beyond(sum.span, "a sum beside so many parameters"))?;
        scope.define(&range[0].to_string(), Fraction::var(k));
        let mut form = Form::default();
        for term in self.functions.terms(body)? {
            match term.subject.call() {
                Some((_, [argument])) if self.functions.is_function(term.subject) => {
                    let summand = Summand {
                        k,
                        function: self.named(&self.functions.key(term.subject).unwrap_or_default()),
                        coefficient: term.coefficient(&scope)?,
                        argument: scope.fraction(argument)?,
                        bounds: bounds.clone(),
                    };
                    let start = self.functions.start;
                    let own = self.system.sums.form(summand, start);
                    form.add_scaled(&own.map_err(|why| refused(why, sum, start))?, factor);
                }
                _ if term.subject.find(&|inner| self.functions.is_function(inner)).is_some() => {
                    return Err(Fault::beyond(
                        term.subject.span,
                        "this term in a sum over functions",
                    ));
                }
                _ => {
                    let factor = if term.negative { -factor } else { factor.clone() };
                    self.sequences.push((self.whole.summed(&term, range), factor));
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

    fn named(&mut self, key: &str) -> Function {
        let unknown = self.functions.unknowns.iter().position(|head| head.is(key));
        unknown
            .map_or_else(|| self.system.function(Given::Named(key.to_owned())), Function::Unknown)
    }

    fn function(&mut self, node: &Node) -> Result<Form, Fault> {
        let key = self.functions.key(node).unwrap_or_default();
        let function = self.named(&key);
        let application = Application::read(node).filter(|it| {
            crate::problem::symbols::heads::key(&it.head, &self.functions.settings.families)
                .as_ref()
                == Some(&key)
        });
        let Some(Application { orders, arguments, .. }) = application else {
            // Taken for a product, `I1(x)` would silently be x I1.
            return match self.functions.bare && !self.whole.text_after(node).starts_with('(') {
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
        if argument.integer().is_some() {
            let fault = argument.fault("expected the index plus an integer");
            return Err(fault.help("give each value by itself, as in F[0] == 1"));
        }
        let shift = (self.scopes.equations.fraction(argument)? - Fraction::var(Var::N)).to_i64();
        match shift.ok_or_else(|| argument.fault("expected the index plus an integer"))? {
            shift if shift.unsigned_abs() > limits::INDEX as u64 => {
                Err(argument.fault(format!("this shift is beyond the limit of {}", limits::INDEX)))
            }
            shift => Ok(shift),
        }
    }

    /// Adds a recurrence's explicit terms. `None` is an equation by another variable.
    pub(crate) fn finish(self, mut form: Form, lowest_shift: i64) -> Option<Form> {
        for (term, coefficient) in self.sequences {
            form.add_term(
                (self.system.function(Given::Sequence { term, lowest_shift }), 0),
                coefficient,
            );
        }
        (!self.sideways).then_some(form)
    }
}

fn refused(why: Refusal, sum: &Node, start: i64) -> Fault {
    match why {
        Refusal::Beyond(what) => Fault::beyond(sum.span, what),
        Refusal::Pole => sum.fault("this sum runs across a pole"),
        Refusal::BeginsAt(first) if first < start => sum
            .fault(format!("this sum begins at {first}, below `start`, which is {start}"))
            .help(format!("write start = {first}")),
        Refusal::BeginsAt(first) => {
            Fault::beyond(sum.span, "a sum that leaves out more than the first term")
                .help(format!("write start = {}", first - 1))
        }
    }
}
