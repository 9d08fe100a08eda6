//! Matrices without braces: Matrix Market files from Fuchsia, and rows of entries from LINE.

use super::matrix::{Matrices, Matrix, not_square, square};
use crate::syntax::{Dialect, Fault, Parser, Source, Span, Token};
use std::collections::BTreeMap;

/// The entries of each line, if tabs, commas or semicolons divide a line and nothing else is in it.
pub(super) fn rows(source: &Source) -> Option<Vec<(Span, Vec<Span>)>> {
    let text = source.text();
    let is_integral =
        |(at, _): (usize, _)| text[at + 1..].split(']').next().is_some_and(|it| it.contains(','));
    if text.contains(['{', '=', '>']) || text.match_indices('[').any(is_integral) {
        return None;
    }
    let has_tabs = text.lines().any(|line| line.trim().contains('\t'));
    let marks: &[char] = if has_tabs { &['\t'] } else { &[',', ';'] };
    let is_blank = |span| {
        Parser::new(source, span, Dialect::Mathematica).is_ok_and(|it| it.peek().0 == Token::End)
    };
    let mut rows = Vec::new();
    for line in source.lines().filter(|&line| !is_blank(line)) {
        let (mut cells, mut at) = (Vec::new(), line.range().start);
        for cell in text[line.range()].split(marks) {
            let quotes = usize::from(
                cell.trim().len() > 1 && cell.trim().starts_with('"') && cell.trim().ends_with('"'),
            );
            let start = at + cell.len() - cell.trim_start().len();
            cells.push(Span::new(start + quotes, start + cell.trim().len() - quotes));
            at += cell.len() + 1;
        }
        // Tabs may align the columns. An entry that is truly missing leaves the row too short.
        cells.retain(|cell| !cell.range().is_empty());
        rows.extend((!cells.is_empty()).then_some((line, cells)));
    }
    rows.iter().any(|(_, cells)| cells.len() > 1).then_some(rows)
}

impl<'a> Matrices<'a> {
    /// LINE's matrix: a row a line, with tabs between the entries. Commas and semicolons serve too.
    pub fn in_columns(source: &'a Source) -> Option<Result<Self, Fault>> {
        let rows = rows(source)?;
        let read = || {
            let width = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
            if let Some((line, cells)) = rows.iter().find(|(_, cells)| cells.len() < width) {
                let fault = line.fault(format!(
                    "this row of the matrix has length {}, and another has length {width}",
                    cells.len()
                ));
                return Err(fault.help("write each 0, and put a title or a remark in (* ... *)"));
            }
            if rows.len() != width {
                let fault = rows[0].0.fault(not_square(rows.len(), 0, width));
                return Err(
                    fault.help("the file must have no header and no labels; was it cut off?")
                );
            }
            let (size, mut entries) = (square(width, width, rows[0].0)?, BTreeMap::new());
            for (row, (_, cells)) in rows.iter().enumerate() {
                for (column, &cell) in cells.iter().enumerate() {
                    entries
                        .insert((row, column), Parser::whole(source, cell, Dialect::Mathematica)?);
                }
            }
            let matrices = vec![Matrix { variable: None, size, entries }];
            Ok(Self { format: "a matrix in columns (LINE)", masters: Vec::new(), matrices })
        };
        Some(read())
    }

    /// Fuchsia's `.mtx`: a header, the size, and then an entry a line, column by column.
    pub fn matrix_market(source: &'a Source) -> Option<Result<Self, Fault>> {
        let text = source.text();
        text.starts_with("%%MatrixMarket").then(|| {
            let lines = source.lines().map(|line| (text[line.range()].trim(), line));
            let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('%'));
            let (shape, span) = lines.next().unwrap_or_default();
            let shape: Vec<_> = shape.split_whitespace().map(|word| word.parse().ok()).collect();
            let header = text.lines().next().unwrap_or("");
            let (&[Some(rows), Some(columns)], true) =
                (&shape[..], header.trim_end().ends_with("general"))
            else {
                return Err(Fault::new(
                    span,
                    "expected the size of a Matrix Market file of the kind `array ... general`",
                ));
            };
            let size = square(rows, columns, span)?;
            let entry = |(at, (_, span))| {
                Ok(((at % size, at / size), Parser::whole(source, span, Dialect::Mathematica)?))
            };
            let entries: BTreeMap<_, _> =
                lines.enumerate().map(entry).collect::<Result<_, Fault>>()?;
            if entries.len() != size * size {
                let message =
                    format!("{} entries should follow, but {} do", size * size, entries.len());
                return Err(Fault::new(span, message).help("was the file cut off?"));
            }
            let matrices = vec![Matrix { variable: None, size, entries }];
            Ok(Self { format: "Matrix Market (Fuchsia)", masters: Vec::new(), matrices })
        })
    }
}
