//! The layout of a file of moments: a list or lines, of values or of indices with values.

use crate::syntax::{Dialect, Fault, Parser, Source, Span, Token, limits};
use sumflow_constants::is_builtin;

/// Where the values stand.
pub(super) struct Columns {
    pub values: Vec<Span>,
    /// The first index and the step, if the file has indices.
    pub indices: Option<(i64, i64)>,
}

/// A part of the file.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    start: usize,
}

type Pair<'a> = (i64, Piece<'a>);

impl<'a> Piece<'a> {
    fn of(source: &'a Source, span: Span) -> Self {
        Piece { text: source.text(), start: 0 }.part(span.range().start, span.range().end)
    }

    /// Without the blanks around it.
    fn part(self, from: usize, to: usize) -> Self {
        let text = self.text[from..to].trim_start();
        Piece { text: text.trim_end(), start: self.start + to - text.len() }
    }

    fn after(self, from: usize) -> Self {
        self.part(from, self.text.len())
    }

    fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    /// What stands between two such marks, if they are the first and the last.
    fn inside(self, marks: &[&str]) -> Option<Self> {
        let is_around =
            |pair: &&str| self.text.starts_with(&pair[..1]) && self.text.ends_with(&pair[1..]);
        (self.text.len() >= 2 && marks.iter().any(is_around))
            .then(|| self.part(1, self.text.len() - 1))
    }

    /// The parts between commas and semicolons outside brackets. One of those may end it.
    fn fields(self) -> Vec<Self> {
        let (mut fields, mut from, mut depth) = (Vec::new(), 0, 0);
        for (at, byte) in self.text.bytes().enumerate() {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                b',' | b';' if depth == 0 => {
                    fields.push(self.part(from, at));
                    from = at + 1;
                }
                _ => (),
            }
        }
        fields.extend(Some(self.after(from)).filter(|last| !last.text.is_empty()));
        fields.into_iter().map(|field| field.inside(&["\"\""]).unwrap_or(field)).collect()
    }

    /// `3, value`, also in brackets, or `F[3] -> value` with `->`, `==`, `:=`, `=` or `:`.
    fn pair(self) -> Option<Pair<'a>> {
        let whole = match self.fields()[..] {
            [index, value] => return Some((index.text.parse().ok()?, value)),
            [whole] => whole,
            _ => return None,
        };
        if let Some([index, value]) =
            whole.inside(&["()", "[]", "{}"]).map(Piece::fields).as_deref()
        {
            return Some((index.text.parse().ok()?, *value));
        }
        let marks = ["->", "==", ":=", "=", ":"].into_iter();
        let (at, mark) =
            marks.filter_map(|mark| Some((whole.text.find(mark)?, mark))).min_by_key(|it| it.0)?;
        let left = whole.part(0, at);
        let argument =
            left.text.find(['[', '(']).and_then(|open| left.after(open).inside(&["[]", "()"]));
        Some((argument.unwrap_or(left).text.parse().ok()?, whole.after(at + mark.len())))
    }

    /// An integer, blanks and more, where no operator joins the two.
    fn beside(self) -> Option<Pair<'a>> {
        let gap = self.text.find(char::is_whitespace)?;
        let value = self.after(gap);
        let is_joined =
            ["*", "/", "^", "+ ", "- ", "(*"].iter().any(|mark| value.text.starts_with(mark));
        let is_tabbed = self.text[gap..].starts_with('\t');
        Some((self.text[..gap].parse().ok()?, value)).filter(|_| !is_joined || is_tabbed)
    }

    /// Whether it begins with a word, and is no pair.
    fn is_header(self) -> bool {
        self.text.trim_start_matches(['"', ',', ';']).starts_with(char::is_alphabetic)
            && self.pair().is_none()
    }

    /// The cell that holds a spreadsheet's error, such as `#REF!`, `#DIV/0!` or `#N/A`.
    fn failed_cell(self) -> Option<Self> {
        let is_code = |code: &str| {
            let is_capitals =
                code.len() > 2 && !code.contains(|c: char| c.is_lowercase() || c == '#');
            is_capitals && code.ends_with(['!', '?']) || ["N/A", "NV", "N/D"].contains(&code)
        };
        let mut cells = self.text.split([',', ';', '\t', ' ', '"']).filter(|cell| !cell.is_empty());
        let is_remark = |cell: &&str| cell.strip_prefix('#').is_some_and(|rest| !is_code(rest));
        let cell = cells
            .by_ref()
            .take_while(|cell| !is_remark(cell))
            .find(|cell| cell.starts_with('#'))?;
        self.text.find(cell).map(|at| self.part(at, at + cell.len()))
    }
}

pub(super) fn columns(source: &Source) -> Result<Columns, Fault> {
    if let Some(cell) = source.lines().find_map(|line| Piece::of(source, line).failed_cell()) {
        let fault = Fault::new(
            cell.span(),
            "this is a spreadsheet's error, where a value or an index should be",
        );
        return Err(fault.help("mend the cell, and export the sheet again"));
    }
    let has_text = |line: &Piece| {
        let first = Parser::new(source, line.span(), Dialect::Mathematica).map(|it| it.peek().0);
        !line.text.starts_with('#')
            && !line.text.chars().all(|c| ",;".contains(c))
            && !matches!(first, Ok(Token::End))
    };
    let lines = Vec::from_iter(source.lines().map(|line| Piece::of(source, line)).filter(has_text));
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else {
        return Err(Fault::new(Span::default(), "there are no moments in this file"));
    };
    let is_row = |line: &Piece| line.inside(&["[]", "{}"]).is_some() && lines.len() > 1;
    if !lines.iter().all(is_row) {
        if let Some(elements) = braces(source)? {
            return listed(elements);
        }
        if let Some(list) = Piece::of(source, first.span().to(last.span())).inside(&["[]"]) {
            return listed(list.fields());
        }
    }

    let (headers, rows) = lines.split_at(lines.iter().take_while(|line| line.is_header()).count());
    if rows.len() > 1 {
        let is_number = |cell: &Piece| {
            cell.text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
        };
        let cells = headers.last().map(|last| last.fields()).unwrap_or_default();
        if cells.len() == 2
            && cells[0].text == "n"
            && rows[0].text.ends_with(',')
            && rows[0].fields().len() == 1
        {
            return Err(no_pair(rows[0]));
        }
        if rows.iter().all(|row| row.pair().is_some()) {
            // The first row, if its index is spoilt, must not pass for a header.
            if cells.len() == 2 && is_number(&cells[1]) {
                return Err(no_pair(headers[headers.len() - 1]));
            }
            return indexed(rows, Piece::pair);
        }
        // Mathematica reads a blank as a product, but nobody writes `3 49`, `0 z3` or `1 z3` for one.
        let is_plain = |(_, value): Pair| value.text.starts_with(|c: char| c.is_ascii_digit());
        if rows.iter().any(|row| row.beside().is_some_and(is_plain)) {
            return indexed(rows, Piece::beside);
        }
        if let Ok(columns @ Columns { indices: Some((..=1, _)), .. }) = indexed(rows, Piece::beside)
        {
            return Ok(columns);
        }
    }
    // Without indices, to skip a line would move all the others.
    let is_words = first.text.chars().all(|c| c.is_alphabetic() || " \t\":.".contains(c));
    let is_used = |word: &str| {
        is_builtin(word) || word == "I" || lines[1..].iter().any(|it| it.text.contains(word))
    };
    if is_words && lines.len() > 1 && !first.text.split_whitespace().all(is_used) {
        let fault = Fault::new(
            first.span(),
            "this is a title, or a first moment whose symbols no other has",
        );
        return Err(fault.help("begin a title with `#`, or put the moment in round brackets"));
    }
    let is_one_list = lines[..lines.len() - 1].iter().all(|line| line.text.ends_with(','));
    if let Some(line) = rows.iter().find(|line| !is_one_list && line.fields().len() > 1) {
        let odd = rows.iter().find(|row| row.pair().is_none()).unwrap_or(line);
        return Err(no_pair(*odd));
    }
    listed(lines.into_iter().flat_map(Piece::fields).collect())
}

/// The elements of a Mathematica list, if the file is one.
fn braces(source: &Source) -> Result<Option<Vec<Piece<'_>>>, Fault> {
    let Ok(mut parser) = crate::ibp::after_preamble(source) else { return Ok(None) };
    if parser.peek().0 != Token::Mark(b'{') {
        return Ok(None);
    }
    let mut elements = Vec::new();
    parser
        .each(|parser| parser.expression().map(|it| elements.push(Piece::of(source, it.span))))?;
    parser.eat(Token::Mark(b';'))?;
    parser.expect(Token::End, "the end of the file").map(|_| Some(elements))
}

fn listed(elements: Vec<Piece>) -> Result<Columns, Fault> {
    match elements.first() {
        None => Err(Fault::new(Span::default(), "there are no moments in this file")),
        Some(first) if first.pair().is_some() => indexed(&elements, Piece::pair),
        Some(_) => {
            Ok(Columns { values: elements.into_iter().map(Piece::span).collect(), indices: None })
        }
    }
}

fn no_pair(row: Piece) -> Fault {
    Fault::new(row.span(), "expected two columns: an integer index and one value")
        .help("give an index with every moment or with none, and write `*` in a product of numbers")
}

fn indexed<'a>(
    rows: &[Piece<'a>],
    pair: fn(Piece<'a>) -> Option<Pair<'a>>,
) -> Result<Columns, Fault> {
    let pairs: Vec<_> =
        rows.iter().map(|&row| pair(row).ok_or_else(|| no_pair(row))).collect::<Result<_, _>>()?;
    let first = pairs[0].0;
    let step = pairs.get(1).map_or(1, |second| second.0.saturating_sub(first)).max(1);
    if first.saturating_abs().max(step) > limits::INDEX {
        let message = format!("the first indices are beyond the limit of {}", limits::INDEX);
        return Err(Fault::new(rows[0].span(), message));
    }
    for ((&(index, value), row), expected) in
        pairs.iter().zip(rows).zip((first..).step_by(step as usize))
    {
        if index != expected {
            let fault =
                Fault::new(row.span(), format!("expected the index {expected}, found {index}"));
            return Err(fault.help("the indices must rise in equal steps, without a gap"));
        }
        if value
            .beside()
            .is_some_and(|(_, third)| third.text.starts_with(|c: char| c.is_ascii_digit()))
        {
            return Err(no_pair(*row));
        }
    }
    Ok(Columns {
        values: pairs.into_iter().map(|pair| pair.1.span()).collect(),
        indices: Some((first, step)),
    })
}
