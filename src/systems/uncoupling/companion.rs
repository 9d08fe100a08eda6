//! One companion block of ∂Y = A Y + b, as Zürcher's algorithm closes it, but modulo primes.
//!
//! The equations for ∂y, ∂²y, ... have small polynomial coefficients if nothing is eliminated from
//! them (a cyclic vector: Bostan, Chyzak, de Panafieu, arXiv:1301.5414). Their combinations are then
//! found by evaluation and interpolation. The right sides would be most of the terms in those, so
//! each equation's gets a symbol, and is never multiplied out.

use crate::blocks::rules::Rules;
use crate::blocks::{Block, Equation};
use std::collections::BTreeSet;
use sumflow_algebra::modular::eliminate;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Yields the relations of Zürcher's algorithm, each with the function that it determines: y last.
pub(super) struct Companion {
    y: Function,
    derivation: Derivation,
    /// The common denominator of the rules, and its products with them.
    denominator: Fraction,
    rules: Rules,
    /// The equations for ∂y, ∂²y, ..., each with the symbol for its right side.
    equations: Vec<(Form, Function)>,
    /// The functions that have a relation.
    pivots: Vec<Function>,
    /// The denominator's irreducible factors and their shifts, which the relations tend to share.
    factors: BTreeSet<Fraction>,
}

impl Companion {
    /// Takes ∂Y for each coupled Y. Algebraic numbers may not occur.
    pub(super) fn new(y: Function, rules: &Rules, derivation: Derivation) -> Companion {
        let denominator = rules
            .values()
            .fold(Fraction::one(), |gcd, rule| gcd.gcd(&rule.content()))
            .denominator();
        let rules = rules.iter().map(|(&f, rule)| (f, rule.scaled(&denominator))).collect();
        let factors = (&denominator * Fraction::var(Var::EP)).factor().1;
        let factors = factors.into_iter().map(|(factor, _)| factor).collect();
        let (equations, pivots) = Default::default();
        Companion { y, derivation, denominator, rules, equations, pivots, factors }
    }

    fn is_coupled(&self, function: Function) -> bool {
        function != self.y && self.rules.contains_key(&function)
    }

    fn next_equation(&self) -> Form {
        let Some((last, _)) = self.equations.last() else {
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

    /// The next relation, unless it is out of reach. The block gets the symbol's equation.
    pub(super) fn step(&mut self, block: &mut Block) -> Option<(Function, Form)> {
        let (equation, symbol) = (self.next_equation(), block.auxiliary());
        let mut side = form::select(&equation, |f| !self.rules.contains_key(&f));
        side.add_term((symbol, 0), (-1).into());
        block.equations.push(Equation { target: symbol, row: side.into(), order_before_gcd: None });
        self.equations.push((equation, symbol));
        if self.derivation == Derivation::Shift {
            self.factors.extend(Vec::from_iter(self.factors.iter().map(|f| f.shift(Var::N, 1))));
        }

        let held = self.equations.iter().flat_map(|(equation, _)| equation.keys().copied());
        let kept = held.filter(|(f, _)| self.rules.contains_key(f) && !self.pivots.contains(f));
        let kept = BTreeSet::from_iter(kept);
        let columns = self.pivots.iter().map(|&f| (f, 0)).chain(kept.iter().copied());
        let row = |(e, _): &(Form, _)| columns.clone().map(|key| e.coefficient(&key)).collect();
        let rows: Vec<_> = self.equations.iter().map(row).collect();
        let entries = eliminate(&rows, &Vec::from_iter(self.factors.iter().cloned()))?;
        let symbols = self.equations.iter().map(|(_, symbol)| (*symbol, 0));
        let relation: Form = kept.into_iter().chain(symbols).zip(entries).collect();

        // The smallest pivot makes the fewest apparent singularities.
        let coupled = relation.iter().filter(|((f, _), _)| self.is_coupled(*f));
        let pivot = coupled.min_by_key(|(_, entry)| entry.size()).map(|((f, _), _)| *f);
        self.pivots.extend(pivot);
        Some((pivot.unwrap_or(self.y), relation))
    }
}
