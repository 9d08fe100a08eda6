//! One expression in normal form, checked against its own values.

use super::{Direct, Reader, scope_of};
use crate::convert::Scope;
use crate::print::Printer;
use crate::syntax::{Diagnostic, Node, Source, parse};
use sumflow_sums::IndependentSums;
use sumflow_sums::shift_class::Representatives;
use sumflow_systems::problem::Symbols;

/// At how many indices the answer is compared with the input.
const CHECKS: i64 = 20;

/// Why an expression was not simplified.
#[derive(Debug)]
pub enum Failure {
    /// The input is malformed, or beyond the implementation.
    Input(Diagnostic),
    /// The answer has other values than the input, which is a fault of this program.
    Check(String),
}

/// The text of a tree in independent sums, and the lowest index, at least 0, from which it holds.
pub fn simplify(
    source: &Source,
    node: &Node,
    index: &str,
    symbols: &Symbols,
) -> Result<(String, i64), Failure> {
    simplify_in(&scope_of(symbols).reducing(), source, node, index, symbols)
}

/// The same, where some symbols have values.
pub(crate) fn simplify_in(
    scope: &Scope,
    source: &Source,
    node: &Node,
    index: &str,
    symbols: &Symbols,
) -> Result<(String, i64), Failure> {
    let placed = |fault| Failure::Input(source.explain(fault));
    // The factor n + a - 1 of `Pochhammer[a,n]` should not displace a sum's n + a.
    let before = Representatives::chosen();
    Representatives::choose_beyond(-1..=0);
    let written = Reader::new(scope).interlacing(node, index).map(|found| {
        let mut printer = Printer::with_index(symbols, index);
        (printer.interlacing(&found, &mut IndependentSums::default()), found)
    });
    before.install();
    let (text, found) = written.map_err(placed)?;
    let text = text.map_err(|reason| Failure::Input(Diagnostic::new(reason.0).unsupported()))?;

    let (mut direct, points) = (
        Direct::new(scope),
        Vec::from_iter(found.from..=found.from + CHECKS.max(4 * found.modulus())),
    );
    let pieces = found.pieces.len();
    let wanted = direct.values(node, index, &points).map_err(placed)?;
    let answer = Source::new("the answer", text.as_str());
    let found = parse(&answer).and_then(|node| {
        direct.values(&node, index, &points).map_err(|fault| answer.explain(fault))
    });
    let found = found.map_err(|error| match error.is_unsupported() {
        true => Failure::Input(error),
        false => Failure::Check(error.to_string()),
    })?;
    // Independent sums can bring a pole at the first index of each piece.
    let skipped = found[..pieces].iter().rposition(Option::is_none).map_or(0, |last| last + 1);
    match (skipped..points.len()).find(|&i| found[i].is_none() || found[i] != wanted[i]) {
        Some(i) => Err(Failure::Check(format!("its value at {index} = {} differs", points[i]))),
        None => Ok((text, points[skipped])),
    }
}
