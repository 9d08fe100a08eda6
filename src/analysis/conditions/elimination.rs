//! Linear equations over truncated series. Each pivot is the one that loses the fewest orders.

use super::number::{Arithmetic, Series};
use sumflow_algebra::Undecided;

/// The sum of the terms, each times its constant, is the value.
pub(super) struct Equation<T> {
    /// What to blame for a contradiction.
    pub about: T,
    pub terms: Vec<Series>,
    pub value: Series,
}

/// A constant that the equations fix.
pub(super) struct Solved {
    /// With the free ones taken as 0.
    pub value: Series,
    /// Whether it depends on a free one.
    pub is_tied: bool,
    /// Whether it is itself free, and was given a value.
    pub is_free: bool,
}

/// An equation that fails, and at which order.
pub(super) struct Failure<T> {
    pub about: T,
    pub order: i64,
    /// Whether a constant stays free. Its terms vanish as far as they are known, and no further.
    pub has_free: bool,
}

/// Each constant, or `None` if it stays free.
pub(super) type Solution<T> = Result<Vec<Option<Solved>>, Failure<T>>;

/// `choose` may give the first, the second, ... free constant a value.
pub(super) fn solve<T>(
    mut open: Vec<Equation<T>>,
    constants: usize,
    choose: &dyn Fn(usize) -> Option<Series>,
    arithmetic: &Arithmetic,
) -> Result<Solution<T>, Undecided> {
    let mut pivots: Vec<(usize, Equation<T>)> = Vec::new();
    let mut free = Vec::from_iter(0..constants);
    loop {
        open.iter_mut().flat_map(|it| &mut it.terms).for_each(|term| arithmetic.strip(term));
        let candidates = open.iter().enumerate().filter_map(|(row, equation)| {
            let firsts = free.iter().filter_map(|&column| {
                let (order, first) = equation.terms[column].terms.iter().next()?;
                Some((*order, !first.is_unit(), column))
            });
            let (order, is_inexact, column) = firsts.min()?;
            Some((order - equation.value.precision, is_inexact, row, column))
        });
        let Some((.., row, column)) = candidates.min() else { break };
        let pivot = open.remove(row);
        free.retain(|&other| other != column);
        for equation in &mut open {
            let factor = arithmetic.over(&equation.terms[column], &pivot.terms[column])?;
            for &other in &free {
                equation.terms[other] = arithmetic.minus_product(
                    &equation.terms[other],
                    &factor,
                    &pivot.terms[other],
                )?;
            }
            equation.value = arithmetic.minus_product(&equation.value, &factor, &pivot.value)?;
        }
        pivots.push((column, pivot));
    }
    let failures = open.into_iter().filter_map(|equation| {
        let order = *equation.value.terms.iter().find(|(_, term)| arithmetic.is_certain(term))?.0;
        Some((equation.about, order))
    });
    if let Some((about, order)) = failures.min_by_key(|failure| failure.1) {
        return Ok(Err(Failure { about, order, has_free: !free.is_empty() }));
    }
    let mut solved = Vec::from_iter((0..constants).map(|_| None::<Solved>));
    for (number, &column) in free.iter().enumerate() {
        solved[column] =
            choose(number).map(|value| Solved { value, is_tied: false, is_free: true });
    }
    free.retain(|&column| solved[column].is_none());
    for (column, mut equation) in pivots.into_iter().rev() {
        let mut is_tied = free.iter().any(|&other| !equation.terms[other].terms.is_empty());
        for (term, other) in
            equation.terms.iter().zip(&solved).filter_map(|(term, it)| Some((term, it.as_ref()?)))
        {
            equation.value = arithmetic.minus_product(&equation.value, term, &other.value)?;
            is_tied |= other.is_tied && !term.terms.is_empty();
        }
        arithmetic.strip(&mut equation.value);
        solved[column] = Some(Solved {
            value: arithmetic.over(&equation.value, &equation.terms[column])?,
            is_tied,
            is_free: false,
        });
    }
    Ok(Ok(solved))
}
