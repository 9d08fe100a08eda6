//! One companion block of ∂Y = A Y + b, as Zürcher's algorithm closes it, but without fractions.
//!
//! The equations for ∂y, ∂²y, ... have small polynomial coefficients if nothing is eliminated from
//! them (a cyclic vector: Bostan, Chyzak, de Panafieu, arXiv:1301.5414). Bareiss's elimination then
//! finds their combinations with exact divisions in place of gcds. It carries only the weights;
//! the right sides, which are most of the terms, are combined once.

use crate::form;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Fraction;
use sumflow_algebra::linear::Combination;
use sumflow_problem::{Derivation, Form, Function};

/// A coupled function other than y, or the weight of the equation for ∂^(k+1) y.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Function(Function),
    Weight(usize),
}

/// Yields the relations of Zürcher's algorithm, each with the function that it determines: y last.
pub(super) struct Companion {
    y: Function,
    derivation: Derivation,
    /// The common denominator of the rules, and its products with them.
    denominator: Fraction,
    rules: BTreeMap<Function, Form>,
    /// The equations for ∂y, ∂²y, ...
    equations: Vec<Form>,
    /// Each is free of the pivots before it, and its entries are minors.
    rows: Vec<(Column, Combination<Column>)>,
}

impl Companion {
    /// Takes ∂Y for each coupled Y. Algebraic numbers may not occur: they belong to one thread.
    pub(super) fn new(
        y: Function,
        rules: &BTreeMap<Function, Form>,
        derivation: Derivation,
    ) -> Companion {
        let denominator = rules
            .values()
            .fold(Fraction::one(), |gcd, rule| gcd.gcd(&rule.content()))
            .denominator();
        let rules = rules.iter().map(|(&f, rule)| (f, rule.scaled(&denominator))).collect();
        Companion { y, derivation, denominator, rules, equations: Vec::new(), rows: Vec::new() }
    }

    fn is_coupled(&self, function: Function) -> bool {
        function != self.y && self.rules.contains_key(&function)
    }

    fn next_equation(&self) -> Form {
        let Some(last) = self.equations.last() else {
            let mut first = self.rules[&self.y].scaled(&(-1).into());
            first.add_term((self.y, 1), self.denominator.clone());
            return form::primitive(&first);
        };
        let mut next = Form::default();
        for (key, coefficient) in form::derive(last, self.derivation, 1) {
            match key {
                (function, 1) if self.is_coupled(function) => {
                    next.add_scaled(&self.rules[&function], &coefficient)
                }
                _ => next.add_term(key, coefficient * &self.denominator),
            }
        }
        form::primitive(&next)
    }

    /// The next relation.
    pub(super) fn step(&mut self) -> (Function, Form) {
        let equation = self.next_equation();
        let coupled = equation.iter().filter(|((f, _), _)| self.is_coupled(*f));
        let mut row: Combination<_> =
            coupled.map(|(&(f, _), c)| (Column::Function(f), c.clone())).collect();
        row.add_term(Column::Weight(self.equations.len()), Fraction::one());
        self.equations.push(equation);

        let mut previous = Fraction::one();
        for (column, other) in &self.rows {
            let (pivot, factor) = (entry(other, column), entry(&row, column));
            let columns = row.keys().chain(other.keys()).filter(|key| *key != column);
            row = in_parallel(columns, |key| {
                (&pivot * entry(&row, key) - &factor * entry(other, key)).divide_exactly(&previous)
            });
            previous = pivot;
        }

        let weights: Vec<_> =
            (0..self.equations.len()).map(|k| entry(&row, &Column::Weight(k))).collect();
        let content = weights.iter().rev().fold(Fraction::zero(), |gcd, weight| gcd.gcd(weight));
        let weights: Vec<_> =
            weights.par_iter().map(|weight| weight.divide_exactly(&content)).collect();
        let relation = in_parallel(self.equations.iter().flat_map(Form::keys), |key| {
            self.equations
                .iter()
                .zip(&weights)
                .map(|(equation, weight)| entry(equation, key) * weight)
                .sum()
        });
        // The smallest pivot makes the fewest apparent singularities.
        let functions = row.iter().filter(|(column, _)| matches!(column, Column::Function(_)));
        match functions.min_by_key(|(_, entry)| entry.size()) {
            Some((&column @ Column::Function(function), _)) => {
                self.rows.push((column, row));
                (function, relation)
            }
            _ => (self.y, relation),
        }
    }
}

fn entry<K: Ord + Clone>(row: &Combination<K>, key: &K) -> Fraction {
    row.get(key).cloned().unwrap_or_default()
}

fn in_parallel<'a, K: Ord + Copy + Send + Sync + 'a>(
    keys: impl Iterator<Item = &'a K>,
    value: impl Fn(&K) -> Fraction + Sync,
) -> Combination<K> {
    let keys: Vec<_> = keys.collect::<BTreeSet<_>>().into_iter().collect();
    keys.par_iter().map(|&key| (*key, value(key))).collect::<Vec<_>>().into_iter().collect()
}
