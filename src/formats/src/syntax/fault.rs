//! Errors in a tree, which knows spans but not its file.

use super::{Diagnostic, Span, nearest};

/// What is wrong at a span. [`Source::explain`](super::Source::explain) makes it printable.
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

    /// Where the fault is.
    pub fn span(&self) -> Span {
        self.0.0
    }

    /// The error in `file`, with the caret under `bytes` of its `text`.
    pub(super) fn placed(self, file: &str, text: &str, bytes: Span) -> Diagnostic {
        self.0.1.at(file, text, bytes.range())
    }
}
