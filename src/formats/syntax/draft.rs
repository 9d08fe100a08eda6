//! Texts that are made from a source.

use super::source::Anchor;
use super::{Dialect, Fault, Parser, Source, Span, Token};

/// A new text that is put together from parts of a source, whose carets still point there.
pub struct Draft<'s> {
    parent: &'s Source,
    text: String,
    anchors: Vec<Anchor>,
}

impl<'s> Draft<'s> {
    /// An empty text.
    pub fn new(parent: &'s Source) -> Self {
        Self { parent, text: String::new(), anchors: vec![Anchor { here: 0, there: 0 }] }
    }

    /// Adds text of its own.
    pub fn write(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Adds text that stands for what begins at this byte of the source.
    pub fn write_at(&mut self, text: &str, there: usize) {
        self.anchors.push(Anchor { here: self.text.len(), there });
        self.write(text);
    }

    /// Adds a part of the source, with other text for some spans in it. Those are in order.
    pub fn copy(&mut self, part: Span, edits: &[(Span, String)]) {
        let (text, mut done) = (self.parent.text(), part.range().start);
        for (span, new) in edits {
            self.write_at(&text[done..span.range().start], done);
            self.write_at(new, span.range().start);
            done = span.range().end;
        }
        self.write_at(&text[done..part.range().end], done);
    }

    /// Adds a part of the source, with other names for some symbols.
    pub fn copy_renamed(&mut self, part: Span, names: &[(&str, &str)]) -> Result<(), Fault> {
        let (mut parser, mut edits) =
            (Parser::new(self.parent, part, Dialect::Mathematica)?, Vec::new());
        while let (token, text) = parser.peek()
            && token != Token::End
        {
            let span = parser.advance()?;
            let new = names.iter().find(|(old, _)| *old == text && token == Token::Symbol);
            edits.extend(new.map(|(_, new)| (span, (*new).to_owned())));
        }
        self.copy(part, &edits);
        Ok(())
    }

    /// The text as a source.
    pub fn finish(self) -> Source {
        self.parent.rewritten(self.text, self.anchors)
    }
}
