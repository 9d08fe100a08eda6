//! An error with its file, its line and a caret.

use std::fmt;
use std::ops::Range;

/// Characters of a long line that are shown on either side of the caret.
const CONTEXT: usize = 40;

/// An error in input, ready to print.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    message: String,
    place: Option<Place>,
    help: Vec<String>,
    unsupported: bool,
}

impl Diagnostic {
    /// An error that belongs to no line.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            place: None,
            help: Vec::new(),
            unsupported: false,
        }))
    }

    /// The error for a message of the TOML parser, put more plainly where that misleads.
    pub fn of_toml(message: &str) -> Self {
        match message.split(',').next() {
            // The parser takes a bare word for a misspelt `false`, `true`, `inf` or `nan`.
            Some("invalid boolean" | "invalid float") => {
                Self::new("invalid value; a string needs quotes")
            }
            _ if message.contains("escape") => {
                Self::new(message).help("write a backslash in single quotes, as in '\\[Epsilon]'")
            }
            _ => Self::new(message),
        }
    }

    /// Places the error in `file`, with the caret under `bytes` of its `text`.
    pub fn at(mut self, file: &str, text: &str, bytes: Range<usize>) -> Self {
        self.0.place = Some(Place::new(file, text, bytes));
        self
    }

    /// Adds a line that says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Marks the input as valid but beyond the implementation: the verdict is `undecided`.
    pub fn unsupported(mut self) -> Self {
        self.0.unsupported = true;
        self
    }

    /// Whether the input is valid but beyond the implementation, rather than malformed.
    pub fn is_unsupported(&self) -> bool {
        self.0.unsupported
    }

    /// The first line, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.0.message)?;
        if let Some(Place { file, line, column, before, marked, after }) = &self.0.place {
            let margin = " ".repeat(line.to_string().len());
            let indent = " ".repeat(before.chars().count());
            let carets = "^".repeat(marked.chars().count().max(1));
            write!(out, "\n{margin}--> {file}:{line}:{column}")?;
            write!(out, "\n{line} | {before}{marked}{after}")?;
            write!(out, "\n{margin} | {indent}{carets}")?;
        }
        self.0.help.iter().try_for_each(|help| write!(out, "\nhelp: {help}"))
    }
}

impl std::error::Error for Diagnostic {}

/// A position, with the part of its line that is shown.
#[derive(Clone, Debug)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    before: String,
    marked: String,
    after: String,
}

impl Place {
    fn new(file: &str, text: &str, bytes: Range<usize>) -> Self {
        let start = text.floor_char_boundary(bytes.start);
        let (head, tail) = text.split_at(start);
        let before = &head[head.rfind('\n').map_or(0, |newline| newline + 1)..];
        let tail = tail.lines().next().unwrap_or("");
        let length = bytes.end.saturating_sub(start).min(CONTEXT);
        let (marked, after) = tail.split_at(tail.floor_char_boundary(length));
        let column = before.chars().count();
        let hidden = column.saturating_sub(CONTEXT);
        let dots = |cut: bool| if cut { "..." } else { "" };
        Self {
            file: file.to_owned(),
            line: head.matches('\n').count() + 1,
            column: column + 1,
            before: dots(hidden > 0).to_owned() + &printable(before.chars().skip(hidden)),
            marked: printable(marked.chars()),
            after: printable(after.chars().take(CONTEXT))
                + dots(after.chars().nth(CONTEXT).is_some()),
        }
    }
}

/// A tab would shift the caret, and an escape would drive the terminal.
fn printable(characters: impl Iterator<Item = char>) -> String {
    characters.map(|c| if c.is_control() { ' ' } else { c }).collect()
}
