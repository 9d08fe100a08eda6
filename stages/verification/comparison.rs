//! Compares a printed formula with exact values. The text is parsed again and evaluated directly,
//! by code that shares nothing with the normal form.

use std::fmt::Display;
use std::ops::Range;
use sumflow_formats::closed::{Direct, Reader, scope_of};
use sumflow_formats::syntax::{Source, parse};
use sumflow_ore::recurrence::Recurrence;
use sumflow_stage::{Error, Result};
use sumflow_sums::{Constant, Sequence};
use sumflow_systems::problem::Symbols;
use sumflow_systems::proof::Failure;

/// What a check is about, in the words of its messages.
pub(crate) struct Comparison<'a> {
    /// The kind of formula.
    pub formula: &'a str,
    pub name: &'a str,
    pub order: i64,
    /// Where the exact values come from.
    pub reference: &'a str,
}

impl Comparison<'_> {
    /// Fails unless `text` has the `exact` value at each of the indices.
    pub fn check(
        &self,
        direct: &mut Direct,
        text: &str,
        indices: Range<i64>,
        exact: impl Fn(i64) -> Constant,
    ) -> Result<()> {
        let found = direct
            .text(text, &Vec::from_iter(indices.clone()))
            .map_err(|fault| self.unreadable(fault))?;
        let wrong = indices.zip(found).find(|(n, found)| *found != Some(exact(*n)));
        wrong.map_or(Ok(()), |(n, _)| Err(self.differs(n)))
    }

    /// The sequence that a text gives from an index on.
    pub fn read(&self, symbols: &Symbols, text: &str, from: i64) -> Result<Sequence> {
        let (source, mut reader) =
            (Source::new("closed form", text), Reader::new(&scope_of(symbols)));
        let sequence =
            |tree| reader.sequence(&tree, "n", from).map_err(|fault| source.explain(fault));
        parse(&source).and_then(sequence).map_err(|fault| self.unreadable(fault))
    }

    pub fn differs(&self, n: i64) -> Error {
        self.failure(&format!("differs from the {} at n = {n}", self.reference))
    }

    pub fn unreadable(&self, fault: impl Display) -> Error {
        self.failure(&format!("cannot be read ({fault})"))
    }

    pub fn failure(&self, detail: &str) -> Error {
        let Comparison { formula, name, order, .. } = self;
        unproved(Failure::Refuted(format!("the {formula} for {name} at order {order} {detail}")))
    }
}

/// The error for claims that have no proof.
pub(crate) fn unproved(failure: Failure) -> Error {
    match failure {
        Failure::Undecided(why) => Error::undecided(why),
        Failure::Refuted(claim) => Error::Failed(format!(
            "verification failed: {claim}. Nothing is printed; a stage before this one is wrong"
        )),
    }
}

/// The left side of a recurrence at n, for a sequence with these values.
pub(crate) fn left_side(left: &Recurrence, n: i64, value: impl Fn(i64) -> Constant) -> Constant {
    let terms = (0..).zip(left.coefficients());
    terms.flat_map(|(back, a)| value(n - back).scaled(&a.evaluate(&n.into()))).collect()
}
