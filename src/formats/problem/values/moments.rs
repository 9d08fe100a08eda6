//! `moments_file`: one exact value a line.

use super::initial::Values;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Diagnostic, Dialect, Kind, Node, Parser, Source, Span, Token};
use crate::value::Expander;
use rayon::prelude::*;
use sumflow_constants::Series;

/// The lines that hold a value, or the elements of one list.
pub(crate) fn moments(
    source: &Source,
    occurrences: &mut Occurrences,
) -> Result<Vec<Expression>, Diagnostic> {
    let mut spans = Vec::new();
    let mut statements = || {
        let mut parser = crate::ibp::after_preamble(source)?;
        if parser.peek().0 == Token::Mark(b'{') {
            parser.each(|parser| parser.expression().map(|node| spans.push(node.span)))?;
            parser.eat(Token::Mark(b';'))?;
            return parser.expect(Token::End, "the end of the file").map(drop);
        }
        for line in
            source.lines().filter(|line| !source.text()[line.range()].trim_start().starts_with('#'))
        {
            if Parser::new(source, line, Dialect::Mathematica)?.peek().0 != Token::End {
                spans.push(line);
            }
        }
        Ok(())
    };
    statements().map_err(|fault| source.explain(fault))?;
    if spans.is_empty() {
        return Err(
            Expression::new(source, Span::default()).error("there are no moments in this file")
        );
    }
    let moments: Vec<_> = spans.into_iter().map(|span| Expression::new(source, span)).collect();
    moments.iter().try_for_each(|moment| occurrences.whole_value(moment))?;
    Ok(moments)
}

/// The values. Plain ones are converted on all cores: each takes a gcd of thousands of digits.
pub(crate) fn convert(
    moments: &[Expression],
    scopes: &Scopes,
    values: &Values,
) -> Result<Vec<Series>, Diagnostic> {
    let (scope, moving) = (&scopes.values, &scopes.moving);
    let is_constant = |name: &str| {
        name != "I" && name != "n" && !moving.contains(name) && scope.get(name).is_none()
    };
    // Other threads have short stacks, and do not know this one's algebraic numbers.
    let early = |moment: &Expression| {
        let convert = |node: &Node| {
            is_plain(node, &is_constant, 5)
                .then(|| Expander::new(scope, 1).series(node))
                .transpose()
        };
        moment.is_flat().then(|| moment.with(convert).ok())??
    };
    let converted: Vec<_> =
        if moments.is_empty() { Vec::new() } else { moments.par_iter().map(early).collect() };
    moments
        .iter()
        .zip(converted)
        .map(|(moment, done)| done.map_or_else(|| values.series(moment), Ok))
        .collect()
}

/// Whether this is a polynomial in constants over the rationals.
fn is_plain(node: &Node, is_constant: &impl Fn(&str) -> bool, depth: usize) -> bool {
    match &node.kind {
        Kind::Integer(_) => true,
        Kind::Symbol(name) => is_constant(name),
        Kind::Power(pair) if pair[1].integer().is_none() => false,
        Kind::Plus(_) | Kind::Times(_) | Kind::Negative(_) | Kind::Inverse(_) | Kind::Power(_) => {
            depth > 0 && node.children().all(|child| is_plain(child, is_constant, depth - 1))
        }
        _ => false,
    }
}

/// Whether these bytes are a problem file with the key `moments_file`.
pub fn names_moments(bytes: Vec<u8>) -> bool {
    let document = Source::decode_verbatim("", bytes).and_then(|source| Item::parse(&source));
    document.is_ok_and(|document| document.get("moments_file").is_some())
}
