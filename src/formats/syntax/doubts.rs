//! Text that has one meaning here, and may have had another for its author.

use super::standard::is_unary;
use super::{Diagnostic, Dialect, Fault, Node, Parser, Source, Span, Token};
use std::collections::{BTreeMap, BTreeSet};

/// The warnings about these texts in Mathematica's syntax, one for each name. `symbols` are names
/// that are surely no functions. A text that cannot be read has none: its reader refuses it.
pub fn doubts(texts: &[(&Source, Span)], symbols: &[&str]) -> Vec<Diagnostic> {
    let mut seen = Seen::default();
    for &(source, part) in texts {
        let _ = seen.scan(source, part);
    }
    let mut doubts = Vec::from_iter(seen.cyclotomic);
    for (name, use_) in seen.before_bracket {
        let is_declared = use_
            .source
            .names()
            .is_some_and(|names| names.symbols.contains(name) || names.functions.contains(name));
        let is_bare = seen.bare.contains(name);
        let is_long = name.len() > 1 && !name.starts_with("\\[");
        let fault = match use_.is_call {
            _ if is_declared || symbols.contains(&name) => continue,
            true if is_bare && is_unary(name) => use_
                .span
                .fault(format!("`{name}` is read as a function here, and as a symbol elsewhere"))
                .help(format!("for a product, write {name}*(...)")),
            false if is_long && !(use_.is_spaced && is_bare) || use_.is_like_call && !is_bare => {
                use_.span
                    .fault(format!(
                        "`{name}(...)` is read as a product: `{name}` is no known function"
                    ))
                    .help(format!("write {name}*(...) for a product, or {name}[...] for a call"))
            }
            _ => continue,
        };
        doubts.push(use_.source.explain(fault));
    }
    doubts
}

/// The names in these texts that are no standard functions, and always have `(` or a prime after them.
pub fn only_called<'a>(texts: &[(&'a Source, Span)]) -> Vec<&'a str> {
    let mut seen = Seen::default();
    for &(source, part) in texts {
        let _ = seen.scan(source, part);
    }
    let products = seen.before_bracket.iter().filter(|(_, use_)| !use_.is_call);
    let names = products.map(|(name, _)| *name).chain(seen.primed.iter().copied());
    names.filter(|name| !seen.bare.contains(name)).collect()
}

/// A name before `(`.
struct Use<'a> {
    source: &'a Source,
    span: Span,
    is_call: bool,
    is_spaced: bool,
    /// Whether the bracket holds one name, for which a factor needs none.
    is_like_call: bool,
}

#[derive(Default)]
struct Seen<'a> {
    before_bracket: BTreeMap<&'a str, Use<'a>>,
    bare: BTreeSet<&'a str>,
    primed: BTreeSet<&'a str>,
    cyclotomic: Option<Diagnostic>,
}

impl<'a> Seen<'a> {
    fn scan(&mut self, source: &'a Source, part: Span) -> Result<(), Fault> {
        let mut parser = Parser::new(source, part, Dialect::Mathematica)?;
        while let (token, name) = parser.peek()
            && token != Token::End
        {
            let span = parser.advance()?;
            let (next, rest) = (parser.peek().0, parser.around().1);
            match (token, next) {
                (Token::Symbol, Token::Mark(b'(' | b'['))
                    if name == "S" && rest[1..].trim_start().starts_with('{') =>
                {
                    let mut inner = parser.clone();
                    inner.advance()?;
                    let doubt = negative_power(&inner.expression()?);
                    self.cyclotomic = self.cyclotomic.take().or(doubt.map(|it| source.explain(it)));
                }
                (Token::Symbol, Token::Mark(b'(')) => {
                    let inner = rest[1..].split(')').next().unwrap_or("");
                    let is_word = ["R", "X"].contains(&name);
                    let found = Use {
                        source,
                        span,
                        is_call: is_word || parser.opens_arguments_of(name),
                        is_spaced: span.end < parser.next_span().start,
                        is_like_call: inner.starts_with(char::is_alphabetic)
                            && inner.chars().all(char::is_alphanumeric),
                    };
                    let first = self.before_bracket.get(name);
                    if first.is_none_or(|first| first.rank() < found.rank()) {
                        self.before_bracket.insert(name, found);
                    }
                }
                (Token::Symbol, Token::Mark(b'\'')) => drop(self.primed.insert(name)),
                (Token::Symbol, Token::Mark(b'[')) => {}
                (Token::Symbol, _) => drop(self.bare.insert(name)),
                _ => {}
            }
        }
        Ok(())
    }
}

impl Use<'_> {
    /// The more doubtful of two uses is the one to show.
    fn rank(&self) -> (bool, bool) {
        (!self.is_spaced, self.is_like_call)
    }
}

/// The first level `{a,b,c}` of a cyclotomic sum with a negative c.
fn negative_power(levels: &Node) -> Option<Fault> {
    levels.list()?.iter().find_map(|level| {
        let [a, b, c] = level.list()? else { return None };
        let size = c.integer().filter(|c| *c < 0)?.unsigned_abs();
        let power = if size == 1 { String::new() } else { format!("^{size}") };
        let linear = format!("({a}*k+{b}){power}").replace("+-", "-");
        let message = format!(
            "this level is read as the polynomial {linear}; other programs can mean the alternating sign in (-1)^k/{linear}"
        );
        let help = format!("for the alternating sum, write {{{a},{b},{size}}} and negate its weight");
        Some(level.fault(message).help(help))
    })
}
