//! Sums over all earlier terms of a recurrence. Each becomes a further unknown, which no result shows.
//!
//! Like any other term, such a sum limits where its equation holds: to the n at which its highest
//! index is at least `start`.

use sumflow_algebra::{Fraction, Var};
use sumflow_diagnostic::limits;
use sumflow_ore::form::{Form, Function, shift};

/// `Sum[coefficient * function[argument], {k, lower, upper}]`.
pub struct Summand {
    /// The index of summation.
    pub k: Var,
    /// What is summed over.
    pub function: Function,
    /// Rational in n and k.
    pub coefficient: Fraction,
    /// Linear in n and k.
    pub argument: Fraction,
    /// The lower and the upper one.
    pub bounds: [Fraction; 2],
}

/// Why a sum has no recurrence.
pub enum Refusal {
    /// This kind of sum is not implemented.
    Beyond(&'static str),
    /// A term has a pole.
    Pole,
    /// The sum begins at this index, which is neither `start` nor the next.
    BeginsAt(i64),
}

/// The recurrences of the partial sums, by their number as [`Function::Auxiliary`]. Each sum is 0
/// at `start`.
#[derive(Default)]
pub struct PartialSums(pub Vec<Form>);

impl PartialSums {
    /// The sum as a form.
    pub fn form(&mut self, summand: Summand, start: i64) -> Result<Form, Refusal> {
        let (k, function, n) = (summand.k, summand.function, Fraction::var(Var::N));
        let (weight, [lower, upper]) = summand.by_argument().ok_or(Refusal::Beyond(
            "a sum over a function of anything but k or -k, plus n or not,",
        ))?;
        let small = |value: Fraction| value.to_i64().filter(|it| it.abs() <= limits::INDEX);
        let at = |index: &Fraction| weight.substitute(k, index).ok_or(Refusal::Pole);
        let (first, last) = match (small(&lower - &n), small(lower), small(upper - &n)) {
            (Some(first), _, Some(last)) => {
                let term = |by: i64| Ok(((function, by), at(&(&n + Fraction::from(by)))?));
                return (first..=last).map(term).collect();
            }
            (_, Some(first), Some(last)) => (first, last),
            _ => {
                return Err(Refusal::Beyond(
                    "a sum over a function that does not run up to n plus an integer",
                ));
            }
        };
        if !(start..=start + 1).contains(&first) {
            return Err(Refusal::BeginsAt(first));
        }
        let parts =
            separated(&weight, k).ok_or(Refusal::Beyond("a denominator in both n and k"))?;
        let mut form = Form::default();
        for (outer, inner) in parts {
            let term = Form::term((function, 0), inner);
            // To be 0 at `start`, a sum that has that term must stop before its own index.
            let step = shift(&term, first - start);
            form.add_term((self.number(step), last), outer.clone());
            if first == start {
                form.add_scaled(&shift(&term, last), &outer);
            }
        }
        Ok(form)
    }

    /// The function T with T(n + 1) - T(n) = `step`.
    fn number(&mut self, step: Form) -> Function {
        let recurrence = |number| {
            let mut form = step.clone();
            form.add_term((Function::Auxiliary(number), 0), Fraction::one());
            form.add_term((Function::Auxiliary(number), 1), Fraction::from(-1));
            form
        };
        let known = (0..self.0.len()).find(|&number| self.0[number] == recurrence(number));
        Function::Auxiliary(known.unwrap_or_else(|| {
            self.0.push(recurrence(self.0.len()));
            self.0.len() - 1
        }))
    }
}

impl Summand {
    /// The coefficient and the bounds, with the function's argument as the index of summation.
    fn by_argument(self) -> Option<(Fraction, [Fraction; 2])> {
        let k = self.k;
        let slope = self.argument.derivative(k);
        let is_reversed = slope.to_i64().filter(|slope| slope.abs() == 1)? < 0;
        let old = (Fraction::var(k) - self.argument.at(k, 0)?) * slope;
        let [lower, upper] = self.bounds.map(|bound| self.argument.substitute(k, &bound));
        let bounds = if is_reversed { [upper?, lower?] } else { [lower?, upper?] };
        Some((self.coefficient.substitute(k, &old)?, bounds))
    }
}

/// The weight as a sum of products a(n) b(k), each b written in n.
fn separated(weight: &Fraction, k: Var) -> Option<Vec<(Fraction, Fraction)>> {
    let (denominator, n) = (weight.denominator(), Fraction::var(Var::N));
    let outer = (0..).filter_map(|point| denominator.at(k, point)).find(|it| !it.is_zero())?;
    let powers = (weight * &outer).to_poly(Var::N)?.coefficients().into_iter().zip(0..);
    let part = |(inner, power): (Fraction, i64)| {
        Some((n.pow(power) * outer.inverse()?, inner.substitute(k, &n)?))
    };
    powers.filter(|(inner, _)| !inner.is_zero()).map(part).collect()
}
