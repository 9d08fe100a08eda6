//! What Mathematica's `Save` appends to a value: the attributes and the rules of its symbols.

use super::{Dialect, Draft, Parser, Source, Span};

const PROPERTIES: [&str; 5] = ["Attributes[", "Options[", "Format[", "MakeBoxes[", "Default["];

impl Source {
    /// The file without those statements. A rule such as `F[n_] := ...` stays if it can be read,
    /// unless the file begins with a list.
    pub fn without_saved(self) -> Self {
        let text = self.text();
        if !PROPERTIES.iter().chain(&[":=", "/:", "::"]).any(|mark| text.contains(mark)) {
            return self;
        }
        let statements = statements(text);
        let follows_list = statements.first().is_some_and(|first| {
            let first = &text[first.range()];
            let value = first.split_once('=').map_or(first, |(_, value)| value);
            [first, value].iter().any(|it| it.trim_start().starts_with(['{', '<']))
        });
        let is_appended = |(position, span): &(usize, Span)| {
            let statement = &text[span.range()];
            let left = statement.split('=').next().unwrap_or("");
            let is_delayed = left.ends_with(':') && left.len() < statement.len();
            let is_unread = || Parser::whole(&self, *span, Dialect::Mathematica).is_err();
            PROPERTIES.iter().any(|head| statement.starts_with(head))
                || left.len() < statement.len() && (left.contains("/:") || left.contains("::"))
                || *position > 0
                    && is_delayed
                    && (follows_list || left.contains('_') && is_unread())
        };
        let appended = statements.iter().copied().enumerate().filter(is_appended);
        let edits = Vec::from_iter(appended.map(|(_, span)| (span, String::new())));
        if edits.is_empty() {
            return self;
        }
        let mut draft = Draft::new(&self);
        draft.copy(self.whole(), &edits);
        draft.finish()
    }
}

/// The statements, as far as layout tells: `Save` indents the lines that go on with one.
fn statements(text: &str) -> Vec<Span> {
    let (bytes, mut spans) = (text.as_bytes(), Vec::new());
    let (mut start, mut depth, mut comments, mut in_string) = (None, 0_usize, 0_usize, false);
    let (mut at, mut last) = (0, b' ');
    while let Some(&byte) = bytes.get(at) {
        let next = bytes.get(at + 1).copied().unwrap_or(b'\n');
        match (byte, next) {
            (b'\\', _) if in_string => at += 1,
            (b'"', _) if comments == 0 => (in_string, last) = (!in_string, byte),
            _ if in_string => {}
            (b'(', b'*') => (comments, at) = (comments + 1, at + 1),
            (b'*', b')') if comments > 0 => (comments, at) = (comments - 1, at + 1),
            _ if comments > 0 => {}
            (b';', _) if depth == 0 && !matches!(last, b'/') => {
                spans.extend(start.take().map(|start| Span::new(start, at + 1)));
            }
            (b'\n', b'A'..=b'Z' | b'a'..=b'z' | b'$' | b'\\')
                if depth == 0 && !b"+-*/^=,>".contains(&last) =>
            {
                spans.extend(start.take().map(|start| Span::new(start, at)));
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => {
                depth = (depth + usize::from(b"([{".contains(&byte)))
                    .saturating_sub(usize::from(b")]}".contains(&byte)));
                (start, last) = (start.or(Some(at)), byte);
            }
        }
        at += 1;
    }
    spans.extend(start.map(|start| Span::new(start, text.len())));
    spans
}
