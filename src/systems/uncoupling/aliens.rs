//! Improvement 1: clusters the terms of each right side by their irreducible denominators.
//!
//! The n-th coefficient of B/q holds sums over the roots of q, which are alien to the result if
//! they cancel between terms. So each cluster is added up first, in normal form, and becomes one
//! equation q^m H = P. Its solver adjoins a root of q only if the sums really stay.

use crate::blocks::{Block, Equation};
use std::collections::BTreeMap;
use sumflow_algebra::{Poly, Var};
use sumflow_ore::form::{self, Derivation, Form};
use sumflow_sums::PartialFractions;

/// Leaves no denominator but powers of the variable. Recurrences stay as they are.
pub fn filter_aliens(block: Block) -> Block {
    divide_separately(block, true)
}

/// Gives each cluster an equation of its own; without `cluster`, each term of it.
pub(super) fn divide_separately(mut block: Block, cluster: bool) -> Block {
    if block.derivation == Derivation::Shift {
        return block;
    }
    for position in 0..block.equations.len() {
        let (left, right) = block.equations[position].sides();
        let (mut whole, clusters) = clusters(right, cluster);
        for terms in clusters {
            let quotient = block.auxiliary();
            let mut equation = form::term(quotient, 0);
            equation.add_scaled(&terms, &(-1).into());
            block.equations.push(Equation::new(quotient, &equation));
            whole.add_term((quotient, 0), 1.into());
        }
        block.equations[position].set_sides(left, &whole);
    }
    block
}

/// The terms without a pole away from 0, and those with each irreducible denominator.
/// Without `cluster`, no two terms go together.
pub(crate) fn clusters(form: Form, cluster: bool) -> (Form, Vec<Form>) {
    let (mut whole, mut clusters) = (Form::default(), BTreeMap::<_, Form>::new());
    for (key, mut coefficient) in form {
        let denominator = coefficient.denominator();
        if denominator.degree(Var::X) != denominator.valuation(Var::X) {
            let poles = PartialFractions::of(&coefficient).poles.into_iter();
            for (factor, pole) in poles.filter(|(factor, _)| *factor != Poly::one().times_power(1))
            {
                let part = pole.to_fraction(&factor);
                coefficient -= &part;
                clusters
                    .entry((factor, (!cluster).then_some(key)))
                    .or_default()
                    .add_term(key, part);
            }
        }
        whole.add_term(key, coefficient);
    }
    (whole, clusters.into_values().collect())
}
