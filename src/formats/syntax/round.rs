//! Round brackets after a name: a product in Mathematica, and a call in most other programs.

use super::standard::{At, is_unary, translated};
use super::{Fault, Kind, Node, Parser, Span, Token};

/// Functions whose names are as usual for parameters. Before a blank they are factors.
const LETTERS: [&str; 6] = ["gamma", "delta", "theta", "zeta", "psi", "Psi"];

impl<'a> Parser<'a> {
    /// Whether the `(` that is the next token opens the arguments of `name`.
    pub(super) fn opens_arguments_of(&self, name: &str) -> bool {
        let (before, rest) = self.around();
        let is_spaced = before.ends_with(char::is_whitespace);
        match self.names {
            Some(names) if names.functions.contains(name) => true,
            Some(names) if names.symbols.contains(name) => has_comma(rest),
            _ if name == "S" => has_comma(rest) || !is_spaced && is_digits(rest),
            _ => is_unary(name) && !(is_spaced && LETTERS.contains(&name)) || has_comma(rest),
        }
    }

    /// The call whose `(` is the next token, in Mathematica's terms.
    #[inline(never)]
    pub(super) fn round_call(&mut self, head: Node<'a>) -> Result<Kind<'a>, Fault> {
        let arguments = self.arguments(b')')?;
        let is_own = |name: &&str| {
            self.names.is_some_and(|names| names.functions.contains(*name)) && arguments.len() == 1
        };
        Ok(match head.symbol().filter(|name| !is_own(name)) {
            Some(name) => translated(name, arguments, self.since(head.span)).kind,
            None => Kind::Call(Box::new(head), arguments),
        })
    }

    fn arguments(&mut self, close: u8) -> Result<Vec<Node<'a>>, Fault> {
        let mut arguments = Vec::new();
        let wanted = if close == b')' { "`,` or `)`" } else { "`,` or `]`" };
        self.bracketed(Token::Mark(close), wanted, |parser| {
            parser.argument().map(|argument| arguments.push(argument))
        })?;
        Ok(arguments)
    }

    /// An expression, or what only an argument can be: a tuple, `[a, b]`, `k = 1..n`, or a word.
    fn argument(&mut self) -> Result<Node<'a>, Fault> {
        let (start, rest) = (self.next_span(), self.around().1);
        let list = match self.peek() {
            (Token::Mark(b'('), _) if has_comma(rest) => self.arguments(b')')?,
            (Token::Mark(b'['), _) => self.arguments(b']')?,
            (Token::Symbol, name @ ("R" | "X")) if rest[1..].starts_with('(') => {
                self.advance()?;
                let word = self.arguments(b')')?;
                return Ok(At(self.since(start)).call(name, word));
            }
            _ => match self.expression()? {
                Node { kind: Kind::Set(sides), .. } if self.eat(Token::Mark(b'.'))? => {
                    let [index, lower] = *sides;
                    vec![index, lower, self.expression()?]
                }
                node => return Ok(node),
            },
        };
        Ok(Node { kind: Kind::List(list), span: self.since(start) })
    }

    /// FORM's `[ca-2cf]`, if the `[` that is the next token begins such a name. A problem has none:
    /// there it would more likely be a list, or a bracket around terms.
    pub(super) fn bracketed_name(&mut self) -> Result<Option<Node<'a>>, Fault> {
        let (start, rest) = (self.next_span().range().start, self.around().1);
        let end = rest[1..].find(['[', ']', ',', '\n']).map(|length| length + 2);
        let name = end.map(|end| &rest[..end]).filter(|name| {
            self.names.is_none() && name.ends_with(']') && name.contains(char::is_alphabetic)
        });
        let Some(name) = name else { return Ok(None) };
        let span = Span::new(start, start + name.len());
        self.skip(span).map(|()| Some(Node { kind: Kind::Symbol(name), span }))
    }
}

/// Whether the bracket that begins this text holds a comma of its own.
fn has_comma(text: &str) -> bool {
    let mut depth = 0_usize;
    for byte in text.bytes() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth <= 1 => return false,
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 1 => return true,
            _ => {}
        }
    }
    false
}

/// Whether the bracket that begins this text holds a literal integer, as in SymPy's `S(1)/2`.
fn is_digits(text: &str) -> bool {
    text[1..].split(')').next().is_some_and(|inner| inner.parse::<i64>().is_ok())
}
