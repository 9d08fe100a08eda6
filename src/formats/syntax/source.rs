//! Text to be parsed, which remembers where in which file each byte came from.

use super::respell::respell;
use super::{Diagnostic, Fault, Span, limits};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;
use sumflow_diagnostic::decode;

/// A file, or a string inside one. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Source(Arc<Layer>, Option<Arc<Names>>);

/// What a problem declares its names to be, which decides whether `name(...)` is a call.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The unknowns and the known functions.
    pub functions: BTreeSet<String>,
    /// The names that are no functions, whatever they are in other programs.
    pub symbols: BTreeSet<String>,
    /// The index of a recurrence, if it is not `n`.
    pub index: Option<String>,
}

#[derive(Debug)]
struct Layer {
    text: String,
    origin: Origin,
}

#[derive(Debug)]
enum Origin {
    File(String),
    Rewritten { parent: Source, anchors: Vec<Anchor> },
}

/// A place from which a rewritten text and its parent are in step again.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub here: usize,
    pub there: usize,
}

impl Source {
    /// Expressions in a string; `name` stands for the file in messages.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::file(name.into(), text.into()).respelt()
    }

    /// Expressions in a file of any common encoding, with wrapped lines joined and `ε`, `−` and
    /// the like in their plain spelling.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        Ok(Self::decode_verbatim(name, bytes)?.respelt())
    }

    /// A file whose backslashes have another meaning, such as TOML.
    pub fn decode_verbatim(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let name = name.into();
        if bytes.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(Diagnostic::new(format!("{name} is larger than the limit of {limit} MiB")));
        }
        match decode(bytes) {
            Ok(text) => Ok(Self::file(name, text)),
            Err(reason) => Err(Diagnostic::new(format!("{name} {reason}"))),
        }
    }

    fn file(name: String, text: String) -> Self {
        Self(Arc::new(Layer { text, origin: Origin::File(name) }), None)
    }

    pub(super) fn rewritten(&self, text: String, anchors: Vec<Anchor>) -> Self {
        let origin = Origin::Rewritten { parent: self.clone(), anchors };
        Self(Arc::new(Layer { text, origin }), self.1.clone())
    }

    /// The same text as a part of a problem with these names.
    pub fn with_names(&self, names: &Arc<Names>) -> Self {
        Self(self.0.clone(), Some(names.clone()))
    }

    pub(crate) fn names(&self) -> Option<&Names> {
        self.1.as_deref()
    }

    /// The same text as a part of the problem that `other` belongs to.
    pub(crate) fn beside(self, other: &Source) -> Self {
        Self(self.0, other.1.clone())
    }

    /// The expressions in a file that was decoded verbatim.
    pub fn respelt(self) -> Self {
        let text = self.text();
        if text.is_ascii() && !text.contains('\\') {
            return self;
        }
        let mut plain = String::with_capacity(text.len());
        let mut anchors = vec![Anchor { here: 0, there: 0 }];
        let mut done = 0;
        while let Some(skip) =
            text[done..].bytes().position(|byte| byte == b'\\' || !byte.is_ascii())
        {
            plain.push_str(&text[done..done + skip]);
            done += skip + respell(&text[done + skip..], &mut plain);
            anchors.push(Anchor { here: plain.len(), there: done });
        }
        plain.push_str(&text[done..]);
        self.rewritten(plain, anchors)
    }

    /// The expressions in a TOML or JSON string that stands, with its quotes, at `bytes` and has
    /// the given `value`. Carets point into the string.
    pub fn quoted(&self, bytes: Range<usize>, value: &str) -> Self {
        let literal = self.text().get(bytes.clone()).unwrap_or("");
        let escapes = literal.starts_with('"');
        let mut rest = match literal.get(..3) {
            Some("\"\"\"" | "'''") => literal[3..].strip_prefix('\n').unwrap_or(&literal[3..]),
            _ => literal.strip_prefix(['"', '\'']).unwrap_or(literal),
        };
        let mut anchors = vec![Anchor { here: 0, there: bytes.start + literal.len() - rest.len() }];
        let mut offset = 0;
        while let Some(skip) = rest.find('\\').filter(|_| escapes) {
            offset += skip;
            rest = &rest[skip + 1..];
            if rest.starts_with(char::is_whitespace) {
                rest = rest.trim_start();
            } else {
                let length = match rest.bytes().next() {
                    Some(b'x') => 3,
                    Some(b'u') => 5,
                    Some(b'U') => 9,
                    _ => 1,
                };
                rest = rest.get(length..).unwrap_or("");
                offset = value.ceil_char_boundary(offset + 1);
            }
            anchors.push(Anchor { here: offset, there: bytes.start + literal.len() - rest.len() });
        }
        self.rewritten(value.to_owned(), anchors).respelt()
    }

    /// The text that spans refer to.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The span of all the text.
    pub fn whole(&self) -> Span {
        Span::new(0, self.text().len())
    }

    /// The span of each line.
    pub fn lines(&self) -> impl Iterator<Item = Span> {
        self.text().split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some(Span::new(*end - line.len(), *end))
        })
    }

    /// The file's name in messages.
    pub fn name(&self) -> &str {
        match &self.0.origin {
            Origin::File(name) => name,
            Origin::Rewritten { parent, .. } => parent.name(),
        }
    }

    /// The fault with its file, line and caret.
    pub fn explain(&self, fault: Fault) -> Diagnostic {
        let (file, span) = self.in_file(fault.span());
        fault.placed(self.name(), file, span)
    }

    /// `file:line` of a span, for a message that names a second place.
    pub fn position(&self, span: Span) -> String {
        let (file, span) = self.in_file(span);
        let newlines = file.bytes().take(span.start as usize).filter(|&byte| byte == b'\n');
        format!("{}:{}", self.name(), newlines.count() + 1)
    }

    /// The file's own text, and the span in it.
    fn in_file(&self, span: Span) -> (&str, Span) {
        let Origin::Rewritten { parent, anchors } = &self.0.origin else {
            return (self.text(), span);
        };
        let there = |offset: usize| {
            let anchor = anchors[anchors.partition_point(|anchor| anchor.here <= offset) - 1];
            anchor.there + (offset - anchor.here)
        };
        parent.in_file(Span::new(there(span.range().start), there(span.range().end)))
    }
}
