//! Puts the system on its branches.
//!
//! Several branches become one problem with exponent 0, the direct sum of a copy of the system
//! for each. In a copy, F = x^e G turns D^k F into x^e (D + e/x)^k G, and x^e is divided out.

use super::Reading;
use super::equations::system::Given;
use super::given::{offset, on_branch};
use super::values::branch::{Branch, Definition};
use super::values::initial::Values;
use super::values::inputs::Inputs;
use crate::problem::symbols::heads::Head;
use crate::syntax::Diagnostic;
use sumflow_algebra::Fraction;
use sumflow_constants::{Series, is_builtin};
use sumflow_definite::{Definite, Open};
use sumflow_ore::form::{Form, Function, gauged};
use sumflow_systems::problem::known::lift;
use sumflow_systems::problem::{Need, Problem, Unknown};

/// A problem, with the series that do not end cut off.
pub struct Expanded {
    /// The problem.
    pub problem: Problem,
    /// Whether more terms would have taken some value further.
    pub cut_short: bool,
}

impl Reading {
    /// The problem, with Gamma functions and the like expanded to `terms` terms.
    pub fn expand(&self, terms: i64) -> Result<Expanded, Diagnostic> {
        self.expand_with(terms, &mut Inputs::up_to(terms))
    }

    /// The same, with the definite sums and integrals as far as `inputs` takes them.
    pub fn expand_with(&self, terms: i64, inputs: &mut Inputs) -> Result<Expanded, Diagnostic> {
        let (values, mut open) = (Values::new(&self.scopes, terms, inputs), Vec::new());
        let exponents = self.exponents()?;
        let lowest = self.branches.iter().map(|branch| branch.start).min().unwrap_or(0);
        let known = self.branches.iter().flat_map(|branch| branch.known.values());
        let confirmations = known.filter_map(|definition| match definition {
            Definition::Borrowed(borrowed) => borrowed.confirming_moments(),
            Definition::Explicit(_) => None,
        });
        let mut problem = Problem {
            symbols: self.scopes.symbols.clone(),
            derivation: self.derivation,
            exponent: if self.branches[0].name.is_empty() {
                exponents[0].clone()
            } else {
                Fraction::zero()
            },
            start: lowest - self.combinations.iter().max().unwrap_or(&0),
            confirming_moments: confirmations.min(),
            ..Problem::default()
        };
        for (branch, exponent) in self.branches.iter().zip(&exponents) {
            open.extend(self.add_branch(&mut problem, branch, exponent, &values)?);
        }
        open.iter().for_each(|(open, number, lifted)| open.adjoin(&mut problem, *number, *lifted));
        let moments = super::values::moments::convert(&self.moments, &self.scopes, &values)?;
        for (moment, n) in moments.into_iter().zip((lowest..).step_by(self.moments_step as usize)) {
            problem.initial.extend(
                (lowest.max(n - self.moments_step + 1)..n)
                    .map(|skipped| ((0, skipped), Series::default())),
            );
            problem.initial.insert((0, n), moment);
        }
        crate::value::relate_spellings(&mut problem)?;
        problem.move_into_field(&self.scopes.values.field);
        self.check_zeta_values(&problem)?;
        Ok(Expanded { problem, cut_short: values.expander.was_cut_short() })
    }

    /// What closing each of the inputs takes, under a name of its own.
    pub fn tasks(&self, inputs: &Inputs) -> Result<Vec<(String, Definite)>, Diagnostic> {
        inputs.tasks(&self.scopes)
    }

    /// The equations without their inhomogeneous parts, on no branch.
    pub fn homogeneous(&self) -> Problem {
        let own = |form: &Form| {
            form.clone()
                .into_iter()
                .filter(|((function, _), _)| matches!(function, Function::Unknown(_)))
                .collect()
        };
        let unknown = |head: &Head| Unknown {
            name: head.name.clone(),
            integral: head.integral.clone(),
            ..Unknown::default()
        };
        Problem {
            symbols: self.scopes.symbols.clone(),
            derivation: self.derivation,
            unknowns: self.unknowns.iter().map(unknown).collect(),
            equations: self.system.forms.iter().map(own).collect(),
            start: self.branches[0].start,
            ..Problem::default()
        }
    }

    /// A kinematic `z2` must not be printed beside the `z2` that `Pi^2` became.
    fn check_zeta_values(&self, problem: &Problem) -> Result<(), Diagnostic> {
        let is_taken = |name: &&str| {
            is_builtin(name) && problem.symbols.parameters.iter().any(|own| own == name)
        };
        match problem.constants().find(is_taken) {
            Some(name) => Err(self
                .document
                .error(format!(
                    "`{name}` is a symbol of the equations, and the values need it for a constant"
                ))
                .help("rename the symbol in [set]")),
            None => Ok(()),
        }
    }

    /// The branches' exponents, which must be distinct and cover the explicit terms.
    fn exponents(&self) -> Result<Vec<Fraction>, Diagnostic> {
        let mut exponents: Vec<Fraction> = Vec::new();
        for branch in &self.branches {
            let exponent = branch.exponent(&self.scopes)?;
            if let Some(other) =
                exponents.iter().position(|other| offset(other, &exponent).is_some())
            {
                let (first, second) = (&self.branches[other].name, &branch.name);
                return Err(branch.exponent_error(format!("the exponents of `{first}` and `{second}` differ by an integer, so they are one branch")));
            }
            exponents.push(exponent);
        }
        for given in &self.system.given {
            if let Given::Power { exponent, place, .. } | Given::Series { exponent, place, .. } =
                given
                && exponents.iter().all(|branch| offset(exponent, branch).is_none())
            {
                let error = place.error("this term is on none of the problem's branches");
                return Err(error.help(
                    "its power of the variable must differ from an `exponent` by an integer",
                ));
            }
        }
        Ok(exponents)
    }

    /// Gives what has no closed form, each with the number of its known function and how far that was lifted.
    fn add_branch(
        &self,
        problem: &mut Problem,
        branch: &Branch,
        exponent: &Fraction,
        values: &Values,
    ) -> Result<Vec<(Open, usize, i64)>, Diagnostic> {
        let first = problem.unknowns.len();
        let gauge = exponent - &problem.exponent;
        for (position, head) in self.unknowns.iter().enumerate() {
            let is_sum = position + self.sums >= self.unknowns.len();
            let order = || branch.orders.as_ref().map_or(Some(0), |orders| orders[position]);
            if is_sum {
                problem.initial.insert((first + position, branch.start), Series::default());
            }
            problem.unknowns.push(Unknown {
                name: format!("{}{}", head.name, branch.name),
                integral: head.integral.clone(),
                order: if is_sum { None } else { order() },
                exponent: (!branch.name.is_empty()).then(|| exponent.clone()),
            });
            // The problem starts where its earliest unknown does.
            let pole = (position + self.combinations.len())
                .checked_sub(self.unknowns.len())
                .map_or(0, |number| self.combinations[number]);
            problem.initial.extend(
                (problem.start..branch.start - pole)
                    .map(|n| ((first + position, n), Series::default())),
            );
        }
        for (unknown, n, value) in &branch.initial {
            let name = &problem.unknowns[first + unknown].name;
            let owner = Need { unknown: Some(name.clone()), n: Some(*n), ..Need::default() };
            let value = values.value(value, owner, format!("{name}({n})"))?;
            problem.initial.insert((first + unknown, *n), value);
        }
        let (mut images, mut open) = (Vec::new(), Vec::new());
        for (number, given) in self.system.given.iter().enumerate() {
            let (mut image, label) = (None, format!("term-{}{}", number + 1, branch.name));
            if let Some((found, offset)) = on_branch(given, &label, branch, exponent, values)? {
                let (known, lifted) = lift(found.known, problem.start)?;
                open.extend(found.open.into_iter().map(|it| (it, problem.known.len(), lifted)));
                image = Some((Function::Known(problem.known.len()), offset - lifted));
                problem.known.push(known);
            }
            images.push(image);
        }
        for form in &self.system.forms {
            let mut equation = Form::default();
            for (&(function, order), coefficient) in form.iter() {
                let image = match function {
                    Function::Known(number) => images[number],
                    Function::Unknown(position) | Function::Auxiliary(position) => {
                        Some((Function::Unknown(first + position), 0))
                    }
                };
                if let Some((function, power)) = image {
                    equation.add_scaled(
                        &gauged(self.derivation, function, order, power, &gauge),
                        coefficient,
                    );
                }
            }
            problem.equations.push(equation);
        }
        Ok(open)
    }
}
