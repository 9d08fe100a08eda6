//! Matrix Market files, as Fuchsia writes them.

use super::matrix::{Matrices, Matrix, square};
use crate::syntax::{Dialect, Fault, Parser, Source};
use std::collections::BTreeMap;

impl<'a> Matrices<'a> {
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
