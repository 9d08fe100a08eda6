//! The sums and products that formulas refer to by number.

use crate::{Fold, Formula};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Each [`Fold`] that has been met, once.
#[derive(Default)]
pub struct Folds {
    folds: Vec<Rc<Fold>>,
    numbers: BTreeMap<Rc<Fold>, usize>,
}

impl Folds {
    /// The fold with this number.
    pub fn fold(&self, number: usize) -> Rc<Fold> {
        self.folds[number].clone()
    }

    /// How many indices, from the innermost outwards, a formula needs.
    pub fn reach(&self, formula: &Formula) -> usize {
        let all = |parts: &[Formula]| parts.iter().map(|part| self.reach(part)).max().unwrap_or(0);
        match formula {
            Formula::Number(_) | Formula::Constant(_) => 0,
            Formula::Index(level) => level + 1,
            Formula::Polynomial(_) | Formula::Convolution(..) => 1,
            Formula::Plus(parts) | Formula::Times(parts, _) => all(parts),
            Formula::Apply(_, pair, _) => all(&pair[..]),
            Formula::Piecewise(selector, pieces, _) => self.reach(selector).max(all(pieces)),
            Formula::Fold(number, bounds, _) => all(&bounds[..]).max(self.folds[*number].reach),
        }
    }

    /// The number of the sum or product with this body.
    pub fn number(&mut self, is_product: bool, body: Formula) -> usize {
        let fold = Rc::new(Fold { is_product, reach: self.reach(&body).saturating_sub(1), body });
        *self.numbers.entry(fold.clone()).or_insert_with(|| {
            self.folds.push(fold);
            self.folds.len() - 1
        })
    }
}
