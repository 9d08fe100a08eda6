//! The values of an expression: exact ones at integers, or those of its continuation.

use super::continuation::continued;
use super::{Answer, Line, Place, Subject};
use crate::closed::{Direct, Failure};
use serde_json::json;
use sumflow_analysis::Parity;

/// The digits of a continuation, unless others are asked for.
const DIGITS: u32 = 15;

/// One answer for each place. It is the continuation if there is a parity, or a place that is no
/// integer. Without places, a sequence is taken at 1..10.
pub fn values(
    subject: &Subject,
    places: &[Place],
    parity: Option<Parity>,
    digits: Option<u32>,
) -> Result<Vec<Answer>, Failure> {
    let is_sequence = !places.is_empty() || subject.item.has_index();
    let usual = super::places(if is_sequence { "1..10" } else { "1" }).unwrap_or_default();
    let places = if places.is_empty() { &usual } else { places };
    match places.iter().map(|place| place.integer).collect::<Option<Vec<_>>>() {
        Some(points) if parity.is_none() => exact(subject, &points, is_sequence, digits),
        _ => continued(subject, places, parity, digits.unwrap_or(DIGITS)),
    }
}

fn exact(
    subject: &Subject,
    points: &[i64],
    is_sequence: bool,
    digits: Option<u32>,
) -> Result<Vec<Answer>, Failure> {
    let (item, index, mut direct) = (subject.item, subject.index, Direct::new(&subject.scope));
    let mut at = |node, points: &[i64]| {
        direct.values(node, index, points).map_err(|fault| subject.source.explain(fault))
    };
    let trees = Vec::from_iter(points.iter().map(|&n| item.at(n)));
    let late = points.iter().zip(&trees).filter(|(_, tree)| tree.is_none()).map(|(n, _)| *n);
    let mut late = at(&item.node, &Vec::from_iter(late))?.into_iter();
    let (mut printer, mut answers) = (subject.printer(), Vec::new());
    for (&n, tree) in points.iter().zip(&trees) {
        let value = match tree {
            Some(tree) => at(tree, &[n])?.pop().flatten(),
            None => late.next().flatten(),
        };
        let exact = value.as_ref().map(|value| printer.constant(value)).transpose()?;
        let decimal = value.zip(digits).map(|(value, digits)| printer.decimal(&value, digits));
        let decimal = decimal.transpose()?;
        let object = json!({"n": is_sequence.then_some(n), "value": exact, "decimal": decimal});
        let (label, argument) = match is_sequence {
            true => (format!("{index} = {n}"), n.to_string()),
            false => Default::default(),
        };
        let line = match Vec::from_iter(exact.into_iter().chain(decimal)) {
            texts if !texts.is_empty() => Line::Value { label, argument, texts },
            _ if is_sequence => Line::Note(format!("{label}: undefined (a pole)")),
            _ => Line::Note("undefined (a pole)".into()),
        };
        answers.push(Answer::new(object, vec![line]));
    }
    Ok(answers)
}
