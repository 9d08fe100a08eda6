//! A chain of first-order differential equations, solved in x as far as that goes.
//!
//! A polynomial of degree d in x is d shifts in n, and each shift of a nested sum brings new poles.
//! In a poor basis nearly all of them cancel again. So each coefficient in the regulator is kept as
//! a combination of a few [`Integrals`], and only the unknowns are written in n, at the end.
//! Where this finds no closed form it says nothing, and the recurrences decide.

use super::integrals::{Integrals, SOUGHT};
use super::{Coefficient, Solution, Values};
use crate::uncoupling::{Recurrences, Step};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{self, Form, Function};

/// Up to this many shifts of a block's own functions in one step, the recurrences are as fast.
const NARROW: i64 = 3;

/// Takes the solutions that the block reads, and the lowest order of every function.
pub(super) fn solve(
    block: &Recurrences,
    values: &Values,
    sources: &Solution,
    lowest: &BTreeMap<Function, i64>,
) -> Option<Solution> {
    let steps = block.steps.iter().filter(|step| values.depths.contains_key(&step.target));
    let is_wide = |step: &Step| {
        let own = form::powers(&step.right, |f| values.depths.contains_key(&f));
        own.is_some_and(|(low, high)| high - low > NARROW)
    };
    (block.tactic == 2 && steps.clone().any(is_wide)).then_some(())?;
    let equations = steps.map(|step| Some((step.target, Equation::new(step)?)));
    let equations = &equations.collect::<Option<_>>()?;
    let (integrals, found) = Default::default();
    let mut work = Work { values, sources, lowest, equations, integrals, found };

    let mut solution = Solution::new();
    let unknowns = values.depths.iter().filter(|(f, _)| matches!(f, Function::Unknown(_)));
    for (&unknown, &depth) in unknowns {
        let coefficients = solution.entry(unknown).or_default();
        for order in lowest.get(&unknown).into_iter().flat_map(|&lowest| lowest..=depth) {
            let form = work.coefficient(unknown, order)?;
            let sequence = work.integrals.sequence(form, block.start)?;
            if !sequence.is_zero() {
                coefficients.insert(order, Coefficient::Closed(sequence));
            }
        }
    }
    Some(solution)
}

/// A step as the differential equation that it came from.
struct Equation {
    left: Form,
    /// By power of the regulator.
    right: BTreeMap<i64, Form>,
}

impl Equation {
    /// `None` above the first order, or if the step does not hold at every index.
    fn new(step: &Step) -> Option<Equation> {
        let is_first_order = step.left.coefficients().iter().all(|c| c.degree() <= 1);
        (is_first_order && step.given_below == step.left.regular_from()).then_some(())?;
        let mut right = BTreeMap::<i64, Form>::new();
        for (&key, coefficient) in step.right.iter() {
            for (power, factor) in form::orders(coefficient, i64::MAX) {
                right.entry(power).or_default().add_term(key, factor);
            }
        }
        let right = right.into_iter().map(|(power, form)| Some((power, in_x(&form)?)));
        Some(Equation {
            left: in_x(&step.left.to_form(SOUGHT))?,
            right: right.collect::<Option<_>>()?,
        })
    }
}

/// The inverse of [`form::series_coefficient`]: c(n) F(n + s) comes from c(x D) x^-s F.
fn in_x(recurrence: &Form) -> Option<Form> {
    let (x, mut sum) = (Fraction::var(Var::X), Form::default());
    for (&(function, shift), coefficient) in recurrence.iter() {
        let (power, mut horner) = (x.pow(-shift), Form::default());
        for c in coefficient.to_poly(Var::N)?.coefficients().into_iter().rev() {
            horner = form::derivative(&horner).scaled(&x);
            horner.add_term((function, 0), c * &power);
        }
        sum.extend(horner);
    }
    Some(sum)
}

struct Work<'a> {
    values: &'a Values,
    sources: &'a Solution,
    lowest: &'a BTreeMap<Function, i64>,
    equations: &'a BTreeMap<Function, Equation>,
    integrals: Integrals,
    /// Each coefficient in terms of the integrals; `None` while it is being found.
    found: BTreeMap<(Function, i64), Option<Form>>,
}

impl Work<'_> {
    fn coefficient(&mut self, function: Function, order: i64) -> Option<Form> {
        if self.lowest.get(&function).is_none_or(|&lowest| order < lowest) {
            return Some(Form::default());
        }
        if let Some(known) = self.found.get(&(function, order)) {
            return known.clone();
        }
        self.found.insert((function, order), None);
        let source = self.sources.get(&function).and_then(|orders| orders.get(&order));
        let form = match (self.equations.get(&function), source) {
            (Some(equation), _) => self.solve(equation, function, order)?,
            (None, Some(Coefficient::Closed(sequence))) => {
                form::term(self.integrals.opaque(sequence.clone()), 0)
            }
            (None, Some(Coefficient::Open(..))) => return None,
            (None, None) => Form::default(),
        };
        self.found.insert((function, order), Some(form.clone()));
        Some(form)
    }

    fn solve(&mut self, equation: &Equation, target: Function, order: i64) -> Option<Form> {
        let mut right = Form::default();
        for (power, terms) in &equation.right {
            for (&(source, derivatives), factor) in terms.iter() {
                let value = self.coefficient(source, order - power)?;
                let value =
                    (0..derivatives).fold(value, |form, _| self.integrals.derivative(&form));
                right.add_scaled(&value, factor);
            }
        }
        let plain = equation.left.coefficient(&(SOUGHT, 0));
        let Some(leading) = equation.left.get(&(SOUGHT, 1)) else {
            return Some(right.scaled(&plain.inverse()?));
        };
        let given = self.values.first.get(&target).and_then(|orders| orders.get(&order));
        let right = right.scaled(&leading.pow(-1));
        self.integrals.integrate(&(-plain / leading), &right, given.cloned().unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blocks::{MAX_WORDS, Regulator, name_right_sides, split};
    use crate::problem::{Problem, Unknown};
    use crate::series::Boundary;
    use crate::solution::initial_values;
    use crate::uncoupling::{filter_aliens, recurrences, reduce_gcd, uncouple};
    use sumflow_constants::Truncated;
    use sumflow_sums::{Constant, Monomial};

    /// A failure here would cost only time, so no test of results would notice it.
    #[test]
    fn it_finds_what_the_recurrences_find() {
        let (x, ep, one) = (Fraction::var(Var::X), Fraction::var(Var::EP), Fraction::one());
        let factor = &one + &x * (&ep + Fraction::from(3)) + x.pow(2) * &ep + x.pow(6);
        for exponent in [ep.clone(), &ep - Fraction::from(2), &ep + Fraction::ratio(1, 2)] {
            let (y, slope) = (Function::Unknown(0), factor.derivative(Var::X) / &factor);
            let slope = slope + exponent / (&x - &one);
            let value = Constant::term(Monomial::default(), one.clone());
            let problem = Problem {
                unknowns: vec![Unknown { order: Some(2), ..Unknown::default() }],
                equations: vec![[((y, 1), one.clone()), ((y, 0), -slope)].into_iter().collect()],
                initial: [((0, 0), Truncated { value, precision: None })].into(),
                ..Problem::default()
            };
            let boundary = Boundary::new(problem, false).unwrap();
            let block =
                name_right_sides(split(&boundary).remove(0).0, Regulator::Expand, MAX_WORDS);
            let block = recurrences(filter_aliens(reduce_gcd(uncouple(block, MAX_WORDS)))).unwrap();
            let values = initial_values(&boundary, &[&block]).unwrap().remove(0);
            let lowest = values.depths.keys().map(|&function| (function, 0)).collect();

            let found = solve(&block, &values, &Solution::new(), &lowest);
            let in_n = Recurrences { tactic: 1, ..block };
            assert_eq!(found, Some(crate::solution::solve(&in_n, &values, Vec::new()).unwrap()));
        }
    }
}
