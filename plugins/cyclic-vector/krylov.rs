//! The cyclic-vector method (see Bostan, Chyzak, de Panafieu, arXiv:1301.5414) for ∂Y = A Y + b.
//!
//! The system turns each ∂^k y into w_k Y + b_k. The first dependence among the rows w_k is a scalar
//! equation for y. If they span all of Y, then y is a cyclic vector, and inverting them gives every
//! other function from y. If they span less, the functions left over form a smaller system. So the
//! method is complete, for the derivative and the shift.
//!
//! Each function is tried as y, since the choice decides how many apparent singularities arise.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use sumflow_sdk::algebra::linear::Span;
use sumflow_sdk::ore::form;
use sumflow_sdk::ore::uncoupling::rules::{self, Rules};
use sumflow_sdk::ore::uncoupling::{Block, Equation};
use sumflow_sdk::problem::{Derivation, Form, Function};

/// The derivatives of one function, up to the first dependence.
struct Krylov {
    /// The span of the w_k, each labelled by its k.
    span: Span<(Function, i64), usize>,
    /// w_k Y + b_k - ∂^k y, which vanishes on every solution.
    identities: Vec<Form>,
    scalar: Equation,
}

/// Leaves no function coupled. Rows past `limit` words cut the block off.
pub(crate) fn uncouple(block: Block, limit: usize) -> Block {
    let (mut block, mut rules) = rules::take(block, limit);
    // Starting from the smallest closed set keeps a triangular system triangular.
    while let Some(closed) = rules.keys().map(|&y| reached(y, &rules)).min_by_key(BTreeSet::len) {
        let candidates =
            closed.iter().filter_map(|&y| Krylov::of(y, &rules, block.derivation, limit));
        let Some(best) = candidates.min_by_key(Krylov::cost) else {
            return block.give_up(format!("the coefficients grew past {limit} words"));
        };
        rules.remove(&best.scalar.target);
        for &function in closed.iter().filter(|&&f| f != best.scalar.target) {
            let Some(relation) = best.relation(function) else { continue };
            rules.remove(&function);
            let value = form::solve_for(&relation, (function, 0));
            for (_, rule) in rules.iter_mut().filter(|(f, _)| closed.contains(f)) {
                *rule = form::substitute(rule, function, &value, block.derivation);
            }
            block.equations.push(Equation::new(function, &relation));
        }
        block.equations.push(best.scalar);
    }
    block
}

/// `start`, and every coupled function that its derivatives can hold.
fn reached(start: Function, rules: &Rules) -> BTreeSet<Function> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(function) = pending.pop() {
        if let Some(rule) = rules.get(&function).filter(|_| reached.insert(function)) {
            pending.extend(rule.keys().map(|key| key.0));
        }
    }
    reached
}

impl Krylov {
    /// Gives `None` if a row grows past `limit` words.
    fn of(y: Function, rules: &Rules, derivation: Derivation, limit: usize) -> Option<Self> {
        let (mut span, mut identities) = (Span::default(), Vec::new());
        let mut row = form::term(y, 0);
        while row.size() <= limit {
            let order = identities.len();
            let mut identity = row.clone();
            identity.add_term((y, order as i64), (-1).into());
            identities.push(identity);
            let coupled = form::select(&row, |function| rules.contains_key(&function));
            if let Some(dependence) = span.insert(order, coupled) {
                let scalar = Equation::new(y, &dependence.image(|&k| &identities[k]));
                return Some(Self { span, identities, scalar });
            }
            row = rules::apply(rules, form::derive(&row, derivation, 1));
        }
        None
    }

    /// An unknown comes before an auxiliary function, a cyclic vector before any other, and then
    /// the smallest operator.
    fn cost(&self) -> (bool, Reverse<usize>, usize) {
        let Equation { target, row, .. } = &self.scalar;
        let operator = form::select(&row.form, |function| function == *target).primitive();
        (matches!(target, Function::Auxiliary(_)), Reverse(self.span.rank()), operator.size())
    }

    /// The equation that gives `function` from y and the functions left over, unless it is one
    /// of those.
    fn relation(&self, function: Function) -> Option<Form> {
        let (factors, _) = self.span.reduce(form::term(function, 0));
        (!factors.is_zero()).then(|| factors.image(|&k| &self.identities[k]))
    }
}
