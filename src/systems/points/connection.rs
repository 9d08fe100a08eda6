//! Systems Y' = A Y. The entries of Y are called states.

use super::lattice::relax;
use crate::problem::{Problem, Unknown};
use std::collections::BTreeSet;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Form, Function};

/// A function, as a combination of the states.
pub type Vector = Combination<usize>;

/// The derivative of each state.
#[derive(Clone, Debug, Default)]
pub struct Connection(pub Vec<Vector>);

impl Connection {
    /// The derivative of a function.
    pub fn derivative(&self, function: &Vector) -> Vector {
        let mut derivative = function.image(|&i| &self.0[i]);
        derivative.extend(function.iter().map(|(&i, c)| (i, c.derivative(Var::X))));
        derivative
    }

    /// The system of the W for which W . Y is constant.
    pub(super) fn adjoint(&self) -> Connection {
        let mut rows = vec![Vector::default(); self.0.len()];
        self.entries().for_each(|(row, column, entry)| rows[column].add_term(row, -entry));
        Connection(rows)
    }

    /// The same system in t, for x as a function of t.
    pub(super) fn in_variable(&self, x: &Fraction) -> Connection {
        let speed = x.derivative(Var::X);
        Connection(self.0.iter().map(|row| in_variable(row, x).scaled(&speed)).collect())
    }

    /// The system of the coefficients of x^exponent Log[x]^k, for k below `count`, in that order.
    pub(super) fn on_branch(&self, exponent: &Fraction, count: usize) -> Connection {
        let (size, over_x) = (self.0.len(), Fraction::var(Var::X).pow(-1));
        let row = |state: usize| {
            let (power, own) = (state / size, &self.0[state % size]);
            let mut row = Vector::from_iter(own.iter().map(|(i, c)| (power * size + i, c.clone())));
            row.add_term(state, -exponent * &over_x);
            if power + 1 < count {
                row.add_term(state + size, Fraction::from(-1 - power as i64) * &over_x);
            }
            row
        };
        Connection((0..size * count).map(row).collect())
    }

    /// As a problem. The states are its first unknowns, and these functions the others.
    pub(super) fn problem(&self, functions: &[Vector]) -> Problem {
        let equation = |(i, row): (usize, &Vector)| {
            let terms = row.iter().map(|(&j, c)| ((Function::Unknown(j), 0), -c));
            let own = (Function::Unknown(i), i64::from(i < self.0.len()));
            Form::from_iter(terms.chain([(own, Fraction::one())]))
        };
        let equations = Vec::from_iter(self.0.iter().chain(functions).enumerate().map(equation));
        let unknown = |i| Unknown { name: format!("Y{i}"), order: Some(0), ..Unknown::default() };
        let unknowns = (1..=equations.len()).map(unknown).collect();
        Problem { unknowns, equations, ..Problem::default() }
    }

    /// The row, the column and the value of each entry of A.
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, usize, &Fraction)> {
        let rows = self.0.iter().enumerate();
        rows.flat_map(|(i, row)| row.iter().map(move |(&j, entry)| (i, j, entry)))
    }

    /// Whether these functions and all their derivatives span `rank` dimensions, and not more.
    pub(super) fn generates(&self, functions: &[&Vector], rank: usize) -> bool {
        let mut read = BTreeSet::from_iter(functions.iter().flat_map(|it| it.keys().copied()));
        let mut pending = Vec::from_iter(read.iter().copied());
        while let Some(state) = pending.pop() {
            pending.extend(self.0[state].keys().filter(|&&other| read.insert(other)));
        }
        // The caller's rank is a lower bound, and the states that are read give an upper one.
        if read.len() == rank {
            return true;
        }
        let (mut span, mut pending) =
            (Span::default(), Vec::from_iter(functions.iter().copied().cloned()));
        while let Some(function) = pending.pop().filter(|_| span.rank() <= rank) {
            if span.insert(span.rank(), function.clone()).is_none() {
                pending.insert(0, self.derivative(&function));
            }
        }
        span.rank() == rank
    }

    /// Lowers each state's lowest power of the regulator to what the others can give it.
    pub fn spread(&self, lowest: &mut [Option<i64>]) {
        let edges = self.entries().filter_map(|(i, j, c)| Some((j, i, c.valuation(Var::EP)?)));
        relax(lowest, &Vec::from_iter(edges));
    }

    /// The order to which each state is needed, for these functions to their orders.
    pub fn depths<'a>(&self, wanted: impl Iterator<Item = (&'a Vector, i64)>) -> Vec<Option<i64>> {
        let mut negated = vec![None; self.0.len()];
        for (function, order) in wanted {
            for (&state, c) in function.iter() {
                let own = c.valuation(Var::EP).map(|lowest| lowest - order);
                negated[state] = negated[state].into_iter().chain(own).min();
            }
        }
        let edges = self.entries().filter_map(|(i, j, c)| Some((i, j, c.valuation(Var::EP)?)));
        relax(&mut negated, &Vec::from_iter(edges));
        negated.into_iter().map(|depth| Some(-depth?)).collect()
    }
}

/// A function with x replaced by a function of t that is not constant.
pub(super) fn in_variable(function: &Vector, x: &Fraction) -> Vector {
    function.map(|c| c.substitute(Var::X, x).expect("x is not constant"))
}
