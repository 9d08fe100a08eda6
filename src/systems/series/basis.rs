//! The solutions that a problem's values leave open, one by one.

use super::{Boundary, Branch, Family, Obstacle};
use crate::problem::{Known, Problem};
use sumflow_constants::{Series, Truncated, series};
use sumflow_sums::{Constant, Monomial};

/// No name that a user can write begins so.
const MARK: char = '%';

/// A solution with a constant for each value that is free.
pub struct General {
    /// That solution. Its verdict does not say whether the values are long enough.
    pub boundary: Boundary,
    /// The number of the constants.
    pub dimension: usize,
}

impl General {
    /// The exact first values of the wanted unknowns reach at least to below `reach`.
    pub fn new(problem: Problem, reach: Option<i64>) -> Result<General, Obstacle> {
        let family = Family::new(problem)?;
        let names = Vec::from_iter((0..family.free.len()).map(|number| format!("{MARK}{number}")));
        let (boundary, _) = Boundary::matched(family.with_constants(&names), false, reach)?;
        Ok(General { boundary, dimension: names.len() })
    }

    /// All solutions of homogeneous equations on a branch.
    pub(crate) fn on_branch(
        problem: &Problem,
        branch: &Branch,
        reach: i64,
    ) -> Result<General, Obstacle> {
        let (exponent, start) = (branch.exponent.clone(), branch.start);
        Self::new(Problem { exponent, start, ..problem.clone() }, Some(reach))
    }

    /// The dimension of the solutions without logarithms.
    pub(crate) fn power_series(problem: Problem) -> Result<usize, Obstacle> {
        let (_, head) = Boundary::with_head(problem, false, None)?;
        Ok(head.entries().filter(|&entry| head.value(entry).get(&entry).is_some()).count())
    }

    /// The number of the free constant in a product of constants, and the other factors.
    pub fn split(constants: &Monomial) -> (Option<usize>, Monomial) {
        match constants.factors().find(|(name, _)| name.starts_with(MARK)) {
            Some((name, _)) => (name[1..].parse().ok(), constants.split_off(name).1),
            None => (None, constants.clone()),
        }
    }

    /// What multiplies one of the constants, or else the solution in which all of them are 0.
    pub fn solution(&self, constant: Option<usize>) -> Boundary {
        let mut boundary = self.boundary.clone();
        boundary.head.values_mut().for_each(|value| *value = Self::part(value, constant));
        if constant.is_some() {
            let zero = |known: &Known| Known { from: known.from, ..Known::default() };
            boundary.system.known.iter_mut().for_each(|known| *known = zero(known));
        }
        boundary
    }

    /// The same for one value.
    pub fn part(value: &Constant, constant: Option<usize>) -> Constant {
        let terms = value.iter().map(|(constants, c)| (Self::split(constants), c));
        terms
            .filter(|((own, _), _)| *own == constant)
            .map(|((_, rest), c)| (rest, c.clone()))
            .collect()
    }

    /// The problem with these values for the constants. What holds one without a value is left out.
    pub fn with_values(&self, values: &[Option<Series>]) -> Problem {
        let mut problem = self.boundary.problem.clone();
        let logarithm = problem.symbols.logarithm();
        let has_logarithm =
            |value: &Constant| value.keys().any(|it| it.split_off(&logarithm).0 > 0);
        problem.initial.retain(|_, given| {
            let terms = given.value.iter().map(|(constants, c)| match Self::split(constants) {
                (None, _) => Some(series::exact(Constant::term(constants.clone(), c.clone()))),
                (Some(number), rest) => {
                    let Truncated { value, precision } =
                        series::scaled(values[number].as_ref()?, c);
                    let value = value.into_iter().map(|(own, c)| (own.times(&rest), c)).collect();
                    Some(Truncated { value, precision })
                }
            });
            let Some(terms) = Option::<Vec<_>>::from_iter(terms) else { return false };
            let mut sum = series::sum(terms.into_iter().chain(given.precision.map(series::tail)));
            // Logarithms are allowed for only once a value shows one, and this tail may hold one.
            if let Some(precision) =
                sum.precision.filter(|_| has_logarithm(&given.value) && !has_logarithm(&sum.value))
            {
                sum.value.add_term(
                    Monomial::named(&logarithm),
                    sumflow_ore::form::regulator_power(precision),
                );
            }
            *given = sum;
            true
        });
        problem
    }
}
