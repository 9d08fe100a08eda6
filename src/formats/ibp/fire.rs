//! FIRE's `.tables`: `{{{id, {{id, "coefficient"}, ...}}, ...}, {{id, {problem, {indices}}}, ...}}`.

use super::{Integral, Right, Rule, Table};
use crate::syntax::{Dialect, Fault, Kind, Node, Parser, Span, Token};
use std::collections::HashMap;

/// An id and its place. Ids have 30 digits and more, so they stay text.
type Id<'a> = (&'a str, Span);

/// Whether `{{{id, {` or `{{}, {` comes next, which no matrix starts with.
pub(super) fn is_next(parser: &Parser) -> bool {
    let [open, close, comma] = [b'{', b'}', b','].map(Token::Mark);
    let starts: [&[Token]; 2] =
        [&[open, open, open, Token::Integer, comma, open], &[open, open, close, comma, open]];
    starts.iter().any(|tokens| {
        let mut ahead = parser.clone();
        tokens.iter().all(|&token| ahead.eat(token).unwrap_or(false))
    })
}

/// Adds the relations to the table, with ids resolved: one integral can have two.
pub(super) fn read(parser: &mut Parser, table: &mut Table) -> Result<(), Fault> {
    table.format = "FIRE's tables";
    let mut relations = Vec::new();
    let mut names = HashMap::new();
    let mut lists = 0;
    parser.each(|parser| {
        lists += 1;
        match lists {
            1 => parser.each(|parser| {
                relation(&parser.expression()?, table).map(|read| relations.push(read))
            }),
            2 => parser.each(|parser| name(&parser.expression()?, &mut names)),
            _ => Err(parser.unexpected("the end of the tables")),
        }
    })?;
    let resolve = |(id, span): Id| {
        names.get(id).cloned().ok_or_else(|| {
            Fault::new(span, "the table's second list does not say which integral this is")
        })
    };
    for (id, terms) in relations {
        let terms = terms.into_iter().map(|(id, coefficient)| Ok((resolve(id)?, coefficient)));
        let right = Right::Terms(terms.collect::<Result<_, Fault>>()?);
        table.reductions.push(Rule { integral: resolve(id)?, span: id.1, right });
    }
    Ok(())
}

fn relation<'a>(
    node: &Node<'a>,
    table: &mut Table,
) -> Result<(Id<'a>, Vec<(Id<'a>, Span)>), Fault> {
    let (subject, right) = entry(node)?;
    let source = table.source.clone();
    let mut terms = Vec::new();
    for term in right.list().ok_or_else(|| right.fault("expected a list of terms"))? {
        let (id, coefficient) = entry(term)?;
        let mut span = coefficient.span;
        if let Kind::Text(_) = coefficient.kind {
            span = Span { start: span.start + 1, end: span.end - 1 };
        }
        table.integers.note(&Parser::whole(&source, span, Dialect::Mathematica)?);
        terms.push((id, span));
    }
    Ok((subject, terms))
}

fn name<'a>(node: &Node<'a>, names: &mut HashMap<&'a str, Integral>) -> Result<(), Fault> {
    let ((id, _), pair) = entry(node)?;
    let integral = numbered(pair).ok_or_else(|| pair.fault("expected {problem, {indices}}"))?;
    match names.insert(id, integral.clone()) {
        Some(other) if other != integral => {
            Err(node.fault(format!("this id already stands for {other}")))
        }
        _ => Ok(()),
    }
}

/// `{problem, {indices}}`, as in tables and in lists of masters.
pub(super) fn numbered(node: &Node) -> Option<Integral> {
    let [Node { kind: Kind::Integer(problem), .. }, indices] = node.list()? else {
        return None;
    };
    let indices = indices.list()?.iter().map(|index| i32::try_from(index.integer()?).ok());
    Some(Integral { family: (*problem).to_owned(), indices: indices.collect::<Option<_>>()? })
}

fn entry<'n, 'a>(node: &'n Node<'a>) -> Result<(Id<'a>, &'n Node<'a>), Fault> {
    match node.list() {
        Some([Node { kind: Kind::Integer(id), span }, value]) => Ok(((id, *span), value)),
        _ => Err(node.fault("expected a pair that starts with an integral's id")),
    }
}
