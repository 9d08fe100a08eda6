//! Tokens to trees, by recursive descent with Mathematica's precedences:
//! `=`, `&`, `->`, `==`, `+`, `*`, a sign, `^`, and tightest `!`, `'` and calls.

use super::lexer::Lexer;
use super::{Diagnostic, Dialect, Fault, Kind, Names, Node, Source, Span, Token, limits};

/// The one Mathematica expression that is all of `source`. A final `;` is allowed.
pub fn parse(source: &Source) -> Result<Node<'_>, Diagnostic> {
    Parser::whole(source, source.whole(), Dialect::Mathematica)
        .map_err(|fault| source.explain(fault))
}

/// The statements of a Mathematica file, which end at `;` or at the end of a line.
pub fn parse_statements(source: &Source) -> Result<Vec<Node<'_>>, Diagnostic> {
    let all = || {
        let mut parser = Parser::new(source, source.whole(), Dialect::Mathematica)?;
        std::iter::from_fn(|| parser.statement().transpose()).collect::<Result<_, _>>()
    };
    all().map_err(|fault| source.explain(fault))
}

/// Reads piece by piece, so that a large file never becomes one tree.
#[derive(Clone)]
pub struct Parser<'a> {
    lexer: Lexer<'a>,
    pub(super) names: Option<&'a Names>,
    token: Token,
    span: Span,
    /// The end of the token before `token`.
    end: u32,
    depth: usize,
    /// The brackets that are open.
    open: Vec<Span>,
    /// Whether a new line outside all brackets starts a statement rather than a factor.
    by_line: bool,
}

type Parsed<'a> = Result<Node<'a>, Fault>;
type Binary<'a> = fn(Box<[Node<'a>; 2]>) -> Kind<'a>;

impl<'a> Parser<'a> {
    /// A parser for a part of the source.
    pub fn new(source: &'a Source, part: Span, dialect: Dialect) -> Result<Self, Fault> {
        let mut lexer =
            Lexer { text: &source.text()[..part.range().end], dialect, at: part.range().start };
        let (token, span) = lexer.next()?;
        let names = source.names();
        Ok(Self {
            lexer,
            names,
            token,
            span,
            end: part.start,
            depth: 0,
            open: Vec::new(),
            by_line: false,
        })
    }

    /// The one expression that is all of `part`.
    pub fn whole(source: &'a Source, part: Span, dialect: Dialect) -> Parsed<'a> {
        let mut parser = Self::new(source, part, dialect)?;
        let node = parser.expression()?;
        parser.eat(Token::Mark(b';'))?;
        parser.expect(Token::End, "an operator or the end")?;
        Ok(node)
    }

    /// The next token, which is not consumed, and its text.
    pub fn peek(&self) -> (Token, &'a str) {
        (self.token, &self.lexer.text[self.span.range()])
    }

    /// Consumes the next token.
    pub fn advance(&mut self) -> Result<Span, Fault> {
        let span = self.span;
        self.end = span.end;
        (self.token, self.span) = self.lexer.next()?;
        Ok(span)
    }

    /// Consumes all the text up to the end of `part`, whatever it is.
    pub(crate) fn skip(&mut self, part: Span) -> Result<(), Fault> {
        (self.span, self.lexer.at) = (part, part.range().end);
        self.advance().map(drop)
    }

    /// Where the next token is.
    pub(crate) fn next_span(&self) -> Span {
        self.span
    }

    /// The text before the next token, and from it on.
    pub(super) fn around(&self) -> (&'a str, &'a str) {
        self.lexer.text.split_at(self.span.range().start)
    }

    /// Consumes the next token if it is `token`.
    pub fn eat(&mut self, token: Token) -> Result<bool, Fault> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Consumes `token`, or says that `wanted` was expected.
    pub fn expect(&mut self, token: Token, wanted: &str) -> Result<Span, Fault> {
        if self.token == token { self.advance() } else { Err(self.unexpected(wanted)) }
    }

    /// The fault that `wanted` should stand here.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Fault {
        let text = self.lexer.text;
        match (self.token, self.open.last()) {
            (Token::End, Some(open)) => {
                Fault::new(*open, format!("this `{}` is never closed", &text[open.range()]))
                    .help("the text ends too early: a bracket is missing, or the file was cut off")
            }
            (Token::End, None) => Fault::new(
                Span { start: self.end, end: self.end },
                format!("expected {wanted}, but the text ends here"),
            ),
            _ => {
                let found: String = self.peek().1.chars().take(30).collect();
                Fault::new(
                    self.span,
                    format!("expected {wanted}, found `{}`", found.replace(char::is_control, " ")),
                )
            }
        }
    }

    /// The next statement, which ends at `;` or at the end of a line.
    pub fn statement(&mut self) -> Result<Option<Node<'a>>, Fault> {
        while self.eat(Token::Mark(b';'))? {}
        if self.token == Token::End {
            return Ok(None);
        }
        self.by_line = true;
        let node = self.expression()?;
        if !matches!(self.token, Token::End | Token::Mark(b';')) && !self.on_new_line() {
            return Err(self.unexpected("an operator or the end"));
        }
        Ok(Some(node))
    }

    /// Reads `{a, b, ...}`, where `element` consumes each of the elements.
    pub fn each(
        &mut self,
        element: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.token != Token::Mark(b'{') {
            return Err(self.unexpected("`{`"));
        }
        self.bracketed(Token::Mark(b'}'), "`,` or `}`", element)
    }

    /// The next expression.
    pub fn expression(&mut self) -> Parsed<'a> {
        let node = self.sum()?;
        match self.token {
            Token::Equal | Token::Arrow | Token::Mark(b'&' | b'=') => self.relation(node),
            _ => Ok(node),
        }
    }

    /// What follows the sum `node`. Apart, to keep the frames of plain nesting small.
    #[inline(never)]
    fn relation(&mut self, node: Node<'a>) -> Parsed<'a> {
        let mut node = self.rule(node)?;
        if self.eat(Token::Mark(b'&'))? {
            node = self.finish(node.span, Kind::Function(Box::new(node)));
        }
        self.binary(node, Token::Mark(b'='), Kind::Set, Self::expression)
    }

    fn rule(&mut self, node: Node<'a>) -> Parsed<'a> {
        let node = self.equation(node)?;
        self.binary(node, Token::Arrow, Kind::Rule, |parser| {
            let right = parser.sum()?;
            parser.rule(right)
        })
    }

    fn equation(&mut self, node: Node<'a>) -> Parsed<'a> {
        self.binary(node, Token::Equal, Kind::Equal, |parser| {
            let right = parser.sum()?;
            parser.equation(right)
        })
    }

    /// `left operator right` if the operator follows, and `left` if not.
    fn binary(
        &mut self,
        left: Node<'a>,
        operator: Token,
        kind: Binary<'a>,
        right: fn(&mut Self) -> Parsed<'a>,
    ) -> Parsed<'a> {
        if !self.eat(operator)? {
            return Ok(left);
        }
        let right = self.nested(right)?;
        Ok(self.finish(left.span, kind(Box::new([left, right]))))
    }

    fn sum(&mut self) -> Parsed<'a> {
        let first = self.product()?;
        if !matches!(self.token, Token::Mark(b'+' | b'-')) {
            return Ok(first);
        }
        let mut terms = vec![first];
        while let Token::Mark(sign @ (b'+' | b'-')) = self.token {
            let start = self.advance()?;
            let term = self.product()?;
            terms.push(if sign == b'-' {
                self.finish(start, Kind::Negative(Box::new(term)))
            } else {
                term
            });
        }
        Ok(self.finish(terms[0].span, Kind::Plus(terms)))
    }

    fn product(&mut self) -> Parsed<'a> {
        let first = self.factor()?;
        if !self.at_factor() {
            return Ok(first);
        }
        let mut factors = Vec::with_capacity(2);
        factors.push(first);
        while self.at_factor() {
            let divides = self.token == Token::Mark(b'/');
            if divides || self.token == Token::Mark(b'*') {
                self.advance()?;
            }
            let factor = self.factor()?;
            factors.push(if divides {
                self.finish(factor.span, Kind::Inverse(Box::new(factor)))
            } else {
                factor
            });
        }
        Ok(self.finish(factors[0].span, Kind::Times(factors)))
    }

    /// Whether a product goes on. Two lists side by side have lost a comma; they are no product.
    fn at_factor(&self) -> bool {
        match self.token {
            Token::Mark(b'*' | b'/') => true,
            Token::Integer | Token::Symbol | Token::Slot | Token::Mark(b'(') => {
                self.lexer.dialect == Dialect::Mathematica
                    && !(self.by_line && self.open.is_empty() && self.on_new_line())
            }
            _ => false,
        }
    }

    fn on_new_line(&self) -> bool {
        self.lexer.text[self.end as usize..self.span.start as usize].contains('\n')
    }

    fn factor(&mut self) -> Parsed<'a> {
        if let Token::Mark(sign @ (b'+' | b'-')) = self.token {
            let start = self.advance()?;
            let inner = self.nested(Self::factor)?;
            return Ok(if sign == b'-' {
                self.finish(start, Kind::Negative(Box::new(inner)))
            } else {
                inner
            });
        }
        let base = self.primary()?;
        match self.token {
            Token::Mark(b'^' | b'!' | b'\'' | b'[' | b'(') => self.suffixes(base),
            _ => Ok(base),
        }
    }

    #[inline(never)]
    fn suffixes(&mut self, mut node: Node<'a>) -> Parsed<'a> {
        let depth = self.depth;
        let form = self.lexer.dialect == Dialect::Form;
        loop {
            let start = node.span;
            let kind = match self.token {
                Token::Mark(b'[') => {
                    Kind::Call(Box::new(node), self.elements(Token::Mark(b']'), "`,` or `]`")?)
                }
                Token::Mark(b'(') if form && node.symbol().is_some() => {
                    Kind::Call(Box::new(node), self.elements(Token::Mark(b')'), "`,` or `)`")?)
                }
                Token::Mark(b'(') if !form && self.is_called(&node) => self.round_call(node)?,
                Token::Mark(b'\'') => self.advance().map(|_| Kind::Prime(Box::new(node)))?,
                Token::Mark(b'!') => {
                    let mark = self.advance()?;
                    if self.span.start == mark.end && self.eat(Token::Mark(b'!'))? {
                        Kind::Call(
                            Box::new(self.finish(mark, Kind::Symbol("Factorial2"))),
                            vec![node],
                        )
                    } else {
                        Kind::Factorial(Box::new(node))
                    }
                }
                _ => break,
            };
            node = self.finish(start, kind);
            self.descend()?;
        }
        self.depth = depth;
        self.binary(node, Token::Mark(b'^'), Kind::Power, Self::factor)
    }

    fn is_called(&self, node: &Node) -> bool {
        // A name in brackets of its own is a factor.
        let is_bare = || !self.lexer.text[node.span.range()].ends_with(')');
        self.at_factor()
            && match node.kind {
                Kind::Symbol(name) => is_bare() && self.opens_arguments_of(name),
                Kind::Prime(_) => true,
                _ => false,
            }
    }

    fn primary(&mut self) -> Parsed<'a> {
        let (token, text) = self.peek();
        let start = self.span;
        let kind = match token {
            Token::Integer => Kind::Integer(text),
            Token::Symbol => Kind::Symbol(text.strip_prefix("Global`").unwrap_or(text)),
            Token::Text => Kind::Text(&text[1..text.len() - 1]),
            Token::Slot => Kind::Slot,
            Token::Mark(b'(') => {
                self.enter()?;
                let inner = self.expression()?;
                self.leave(Token::Mark(b')'), "`)`")?;
                return Ok(self.finish(start, inner.kind));
            }
            _ => return self.collection(),
        };
        self.advance()?;
        Ok(Node { kind, span: start })
    }

    #[inline(never)]
    fn collection(&mut self) -> Parsed<'a> {
        let start = self.span;
        let kind = match self.token {
            Token::Mark(b'{') => Kind::List(self.elements(Token::Mark(b'}'), "`,` or `}`")?),
            Token::OpenAssociation => {
                let head = Node { kind: Kind::Symbol("Association"), span: start };
                Kind::Call(Box::new(head), self.elements(Token::CloseAssociation, "`,` or `|>`")?)
            }
            Token::Mark(b'[') => {
                return self.bracketed_name()?.ok_or_else(|| self.unexpected("an expression"));
            }
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.finish(start, kind))
    }

    fn elements(&mut self, close: Token, wanted: &str) -> Result<Vec<Node<'a>>, Fault> {
        let mut elements = Vec::new();
        self.bracketed(close, wanted, |parser| {
            parser.expression().map(|element| elements.push(element))
        })?;
        Ok(elements)
    }

    pub(super) fn bracketed(
        &mut self,
        close: Token,
        wanted: &str,
        mut element: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.enter()?;
        let mut more = self.token != close;
        while more {
            element(self)?;
            more = self.eat(Token::Mark(b','))?;
        }
        self.leave(close, wanted)
    }

    fn enter(&mut self) -> Result<(), Fault> {
        self.descend()?;
        self.open.push(self.span);
        self.advance().map(drop)
    }

    fn leave(&mut self, close: Token, wanted: &str) -> Result<(), Fault> {
        self.expect(close, wanted)?;
        self.open.pop();
        self.depth -= 1;
        Ok(())
    }

    fn nested(&mut self, inner: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        self.descend()?;
        let node = inner(self)?;
        self.depth -= 1;
        Ok(node)
    }

    fn descend(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(Fault::new(
                self.span,
                format!("this is nested deeper than the limit of {} levels", limits::NESTING),
            ));
        }
        Ok(())
    }

    /// The node that runs from `start` to the last token consumed.
    fn finish(&self, start: Span, kind: Kind<'a>) -> Node<'a> {
        Node { kind, span: self.since(start) }
    }

    pub(super) fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.end }
    }
}
