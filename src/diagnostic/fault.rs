//! Errors in a tree, which knows spans but not its file.

use crate::message::Diagnostic;
use crate::nearest::nearest;

/// A range of bytes in the text of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// An error here.
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self, message)
    }

    /// The bytes `start..end`. The limit on a file's size keeps both within 32 bits.
    pub fn new(start: usize, end: usize) -> Self {
        let narrow = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(start), end: narrow(end) }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The span as an index into the text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What is wrong at a span. The reader of the file makes it printable.
#[derive(Clone, Debug)]
pub struct Fault(Box<(Span, Diagnostic)>);

impl Fault {
    /// Malformed input.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self(Box::new((span, Diagnostic::new(message))))
    }

    /// Valid input for which there is no method here.
    pub fn beyond(span: Span, what: &str) -> Self {
        Self::new(span, format!("{what} is beyond this implementation")).unsupported()
    }

    /// Adds a line that says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.1 = self.0.1.help(help);
        self
    }

    /// Adds "did you mean ...?" if one of the names is near.
    pub fn suggest<'a>(self, written: &str, names: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(written, names) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Marks the input as valid but beyond the implementation: the verdict is `undecided`.
    pub fn unsupported(mut self) -> Self {
        self.0.1 = self.0.1.unsupported();
        self
    }

    /// Whether the input is valid but beyond the implementation.
    pub fn is_unsupported(&self) -> bool {
        self.0.1.is_unsupported()
    }

    /// Where the fault is.
    pub fn span(&self) -> Span {
        self.0.0
    }

    /// The error in `file`, with the caret under `bytes` of its `text`.
    pub fn placed(self, file: &str, text: &str, bytes: Span) -> Diagnostic {
        self.0.1.at(file, text, bytes.range())
    }
}
