//! One companion block of ∂Y = A Y + b, as Zürcher's algorithm closes it, but without fractions.
//!
//! The equations for ∂y, ∂²y, ... have small polynomial coefficients if nothing is eliminated from
//! them (a cyclic vector: Bostan, Chyzak, de Panafieu, arXiv:1301.5414). Bareiss's elimination then
//! finds their combinations with exact divisions in place of gcds. It carries only the weights;
//! the right sides, which are most of the terms, are combined once.

use crate::blocks::rules::Rules;
use sumflow_algebra::Fraction;
use sumflow_algebra::linear::{Bareiss, Combination, Reduced};
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Yields the relations of Zürcher's algorithm, each with the function that it determines: y last.
pub(super) struct Companion {
    y: Function,
    derivation: Derivation,
    /// The common denominator of the rules, and its products with them.
    denominator: Fraction,
    rules: Rules,
    /// The equations for ∂y, ∂²y, ...
    equations: Vec<Form>,
    elimination: Bareiss<Function>,
}

impl Companion {
    /// Takes ∂Y for each coupled Y. Algebraic numbers may not occur: they belong to one thread.
    pub(super) fn new(y: Function, rules: &Rules, derivation: Derivation) -> Companion {
        let denominator = rules
            .values()
            .fold(Fraction::one(), |gcd, rule| gcd.gcd(&rule.content()))
            .denominator();
        let rules = rules.iter().map(|(&f, rule)| (f, rule.scaled(&denominator))).collect();
        Companion {
            y,
            derivation,
            denominator,
            rules,
            equations: Vec::new(),
            elimination: Bareiss::parallel(),
        }
    }

    fn is_coupled(&self, function: Function) -> bool {
        function != self.y && self.rules.contains_key(&function)
    }

    fn next_equation(&self) -> Form {
        let Some(last) = self.equations.last() else {
            let mut first = self.rules[&self.y].scaled(&(-1).into());
            first.add_term((self.y, 1), self.denominator.clone());
            return first.primitive();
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
        next.primitive()
    }

    /// The next relation.
    pub(super) fn step(&mut self) -> (Function, Form) {
        let equation = self.next_equation();
        let coupled = equation.iter().filter(|((f, _), _)| self.is_coupled(*f));
        let row = coupled.map(|(&(f, _), c)| (f, c.clone())).collect();
        self.equations.push(equation);
        let Reduced { pivot, weights } = self.elimination.push(row);
        let content = Fraction::content(weights.iter().rev().map(|(_, weight)| weight));
        let weights = Combination::in_parallel(weights.keys().copied().collect(), |k| {
            weights.coefficient(k).divide_exactly(&content)
        });
        let keys = self.equations.iter().flat_map(Form::keys).copied().collect();
        let relation = Form::in_parallel(keys, |key| {
            weights.iter().map(|(&k, weight)| self.equations[k].coefficient(key) * weight).sum()
        });
        (pivot.map_or(self.y, |(function, _)| function), relation)
    }
}
