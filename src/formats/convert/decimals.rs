//! Decimals, which the lexer refuses, respelt where they may stand.

use crate::syntax::{Draft, Source, Span};
use std::collections::BTreeMap;
use sumflow_constants::written;

/// How often each inexact decimal has been met.
pub type Repeats = BTreeMap<String, u64>;

/// `digits` times 10^`power`, and how far that may be off.
struct Decimal {
    digits: String,
    power: i64,
    /// A digit or 10, and its power of 10.
    error: (u64, i64),
}

/// With each decimal as the fraction that it spells.
pub fn with_exact_decimals(source: &Source) -> Source {
    respelt(source, |decimal| format!("({}*10^({}))", decimal.digits, decimal.power))
}

/// With each decimal as `Around[value, error]`. Two that agree in their digits need not be the same
/// number, so each repeat gets a slightly larger error, and with it a name of its own.
pub fn with_inexact_decimals(source: &Source, repeats: &mut Repeats) -> Source {
    respelt(source, |Decimal { digits, power, error: (size, place) }| {
        let count = repeats.entry(digits.trim_matches('0').to_owned()).or_default();
        *count += 1;
        let size = size * 100 + *count - 1;
        format!("Around[{digits}*10^({power}),{size}*10^({})]", place - 2)
    })
}

fn respelt(source: &Source, mut spell: impl FnMut(Decimal) -> String) -> Source {
    let (text, mut at, mut edits) = (source.text(), 0, Vec::new());
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        at += if first.is_alphabetic() || first == '$' {
            span_of(rest, |c| c.is_alphanumeric() || "$_".contains(c))
        } else if rest.starts_with("..") {
            2
        } else if let Some((decimal, length)) = decimal(rest) {
            edits.push((Span::new(at, at + length), spell(decimal)));
            length
        } else {
            span_of(rest, |c| c.is_ascii_digit()).max(first.len_utf8())
        };
    }
    let mut draft = Draft::new(source);
    draft.copy(source.whole(), &edits);
    draft.finish()
}

fn span_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
}

/// The decimal at the start of a text, and its length.
fn decimal(text: &str) -> Option<(Decimal, usize)> {
    let own = written::Decimal::at_start(text, &["*^", "e", "E"])?;
    let (marks, (all, power)) = (own.marks, own.digits());
    (own.places.is_some() || marks > 0).then_some(())?;
    u16::try_from(own.exponent.abs()).ok()?;
    // A machine number has no count after its mark.
    let count = if own.count.is_empty() { 15 } else { i64::from(own.count.parse::<u16>().ok()?) };
    let significant = all.trim_start_matches('0');
    let error = match (marks, significant.bytes().next()) {
        (0, _) => (1, power),
        (1, Some(first)) => {
            (u64::from(first - b'0') + 1, power + significant.len() as i64 - 1 - count)
        }
        _ => (1, -count),
    };
    let digits = if significant.is_empty() { "0" } else { significant }.to_owned();
    Some((Decimal { digits, power, error }, own.length))
}
