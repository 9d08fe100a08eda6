//! A sum or an integral to be closed.

use super::work::Work;
use super::{CHECKS, Expanded, Interlaced};
use crate::input::{Failure, Place, Stop, Tree};
use crate::numeric::Named;
use serde::{Deserialize, Serialize};

/// At how many indices a pole or a divergence is sought, once no closed form was found.
const SEARCH: i64 = 8;
/// The terms of a long sum that are closed together. They share their inner sums.
const SHARE: usize = 32;

/// A sequence, or a value if the tree is free of the index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Definite {
    /// Its free index is the variable at the depth 0.
    pub tree: Tree,
    /// What messages call that index.
    pub index: String,
    /// The names of the problem's parameters.
    pub parameters: Vec<String>,
    /// The index from which it must have a value. `None` asks for no values, and lets the closed
    /// form start where it can, from 0 on.
    pub first: Option<i64>,
    /// The first power of the regulator that is not wanted.
    pub precision: i64,
}

impl Definite {
    /// The sequence, as far as the input fixes it. It is exact where no expansion was cut off.
    pub fn expand(&self) -> Result<Expanded, Failure> {
        let mut work = Work::new(self)?;
        work.sequence().map_err(|stop| {
            // A pole or a divergence is best told with its first index.
            let first = self.first.unwrap_or(work.low + 2);
            let mut indices = first..first.max(work.low) + SEARCH;
            match indices.find_map(|n| work.value(n).err()) {
                Some(Stop::Failed(own)) if !own.undecided => own,
                _ => stop.failure(Place::default(), "expression"),
            }
        })
    }

    /// Compares a result with its first `count` values, which are found without a recurrence.
    /// One value of an integral or an infinite sum is also compared with a numerical one.
    pub fn compare(&self, expanded: &Expanded, count: i64, named: Named) -> Result<(), Failure> {
        Work::new(self)?
            .compare(expanded, count, named)
            .map_err(|stop| stop.failure(Place::default(), "expression"))
    }

    /// Both steps.
    pub fn close(&self, named: Named) -> Result<Expanded, Failure> {
        self.expand().and_then(|found| self.compare(&found, CHECKS, named).map(|()| found))
    }

    /// The closed forms on classes of residues, where [`Definite::expand`] gives only a recurrence.
    pub fn interlaced(&self) -> Result<Interlaced, Failure> {
        Work::new(self)?.interlaced().map_err(|stop| stop.failure(Place::default(), "expression"))
    }

    /// Sequences that add up to this one. A long sum of terms has several.
    pub fn shares(&self) -> Vec<Definite> {
        let factors = self.tree.factors();
        let long = factors.iter().enumerate().find_map(|(position, factor)| match factor {
            Tree::Plus(terms) if terms.len() > SHARE => Some((position, terms)),
            _ => None,
        });
        let Some((position, terms)) = long else { return vec![self.clone()] };
        let share = |terms: &[Tree]| {
            let others = factors.iter().enumerate().filter(|(own, _)| *own != position);
            let all =
                others.map(|(_, factor)| (*factor).clone()).chain([Tree::Plus(terms.to_vec())]);
            Definite {
                tree: Tree::Times(all.collect()),
                index: self.index.clone(),
                parameters: self.parameters.clone(),
                ..*self
            }
        };
        terms.chunks(SHARE).map(share).collect()
    }
}
