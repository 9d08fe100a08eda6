//! Mathematica's `SparseArray`.

use super::matrix::{Entries, square};
use crate::syntax::{Fault, Kind, Node};
use std::collections::BTreeMap;

/// `SparseArray[{{i, j} -> value, ...}, {rows, columns}]`, or the compressed rows that `Put` writes.
pub(super) fn sparse<'a>(node: &Node<'a>, arguments: &[Node<'a>]) -> Result<Entries<'a>, Fault> {
    let malformed = || node.fault("this SparseArray is malformed, or gives no size");
    let (shape, default, listed) = match arguments {
        [automatic, shape, default, data] if automatic.symbol() == Some("Automatic") => {
            (shape, Some(default), compressed_rows(data))
        }
        [rules, shape, default @ ..] if default.len() <= 1 => {
            (shape, default.first(), positions(rules))
        }
        _ => return Err(malformed()),
    };
    if let Some(default) = default.filter(|default| default.integer() != Some(0)) {
        return Err(default
            .fault("a SparseArray's default entry must be 0")
            .help("save it with Normal[...]"));
    }
    let (Some(&[rows, columns]), Some(listed)) = (naturals(shape).as_deref(), listed) else {
        return Err(malformed());
    };
    let size = square(rows, columns, shape.span)?;
    let mut entries = BTreeMap::new();
    for (position, value) in listed {
        if position.iter().any(|index| !(1..=size).contains(index)) {
            return Err(value.fault(format!("this entry lies outside the {size} by {size} matrix")));
        }
        // As in Mathematica, the first rule for a position holds.
        entries.entry((position[0] - 1, position[1] - 1)).or_insert_with(|| value.clone());
    }
    Ok((size, entries))
}

fn naturals(node: &Node) -> Option<Vec<usize>> {
    node.list()?.iter().map(|element| usize::try_from(element.integer()?).ok()).collect()
}

type Listed<'n, 'a> = Option<Vec<([usize; 2], &'n Node<'a>)>>;

fn positions<'n, 'a>(rules: &'n Node<'a>) -> Listed<'n, 'a> {
    let entry = |rule: &'n Node<'a>| match &rule.kind {
        Kind::Rule(sides) => Some((naturals(&sides[0])?.try_into().ok()?, &sides[1])),
        _ => None,
    };
    rules.list()?.iter().map(entry).collect()
}

/// `{1, {row offsets from 0, {{column from 1}, ...}}, values}`.
fn compressed_rows<'n, 'a>(data: &'n Node<'a>) -> Listed<'n, 'a> {
    let [_, structure, values] = data.list()? else {
        return None;
    };
    let [offsets, columns] = structure.list()? else {
        return None;
    };
    let (offsets, columns, values) = (naturals(offsets)?, columns.list()?, values.list()?);
    if offsets.first() != Some(&0)
        || offsets.last() != Some(&values.len())
        || !offsets.is_sorted()
        || columns.len() != values.len()
    {
        return None;
    }
    let rows = offsets
        .windows(2)
        .zip(1..)
        .flat_map(|(range, row)| std::iter::repeat_n(row, range[1] - range[0]));
    let entry = |((row, column), value)| match naturals(column)?[..] {
        [column] => Some(([row, column], value)),
        _ => None,
    };
    rows.zip(columns).zip(values).map(entry).collect()
}
