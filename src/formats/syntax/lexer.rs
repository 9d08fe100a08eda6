//! Text to tokens.

use super::{Fault, Span, limits};

/// Whose syntax a text is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `f[x]`, `(* comments *)`, a space for multiplication. Also `f(x)` for a known function.
    Mathematica,
    /// `f(x)`, `[a+b]` as one symbol, comment lines that start with `*`.
    Form,
}

/// The smallest pieces of syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// Digits.
    Integer,
    /// A name.
    Symbol,
    /// A string, with its quotes.
    Text,
    /// `#`.
    Slot,
    /// One of `+ - * / ^ ! ' & , ; = ( ) [ ] { }`, or `.` for Maple's `..`.
    Mark(u8),
    /// `->` or `:>`.
    Arrow,
    /// `==`.
    Equal,
    /// `<|`.
    OpenAssociation,
    /// `|>`.
    CloseAssociation,
    /// The end of the text.
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    /// The source, cut at the end of what is to be read.
    pub text: &'a str,
    pub dialect: Dialect,
    pub at: usize,
}

impl Lexer<'_> {
    fn byte(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(offset).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.text.as_bytes()[self.at..].iter().take_while(|&&byte| test(byte)).count();
    }

    /// A fault in the token that began at `start`.
    #[cold]
    fn fault(&self, start: usize, message: impl Into<String>) -> Fault {
        Fault::new(Span::new(start, self.at.max(start + 1)), message)
    }

    pub fn next(&mut self) -> Result<(Token, Span), Fault> {
        self.skip_blanks()?;
        if self.byte(self.at) == b'_' && self.is_plain_pattern() {
            self.at += 1;
        }
        let start = self.at;
        let (token, length) = match (self.byte(start), self.byte(start + 1)) {
            (b'.', b'.') => (Token::Mark(b'.'), 2),
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => (self.number()?, 0),
            (b'a'..=b'z' | b'A'..=b'Z' | b'$', _) | (b'\\', b'[') => (self.symbol()?, 0),
            (b'[', _) if self.dialect == Dialect::Form => (self.enclosed(b']', Token::Symbol)?, 0),
            (b'"', _) => (self.enclosed(b'"', Token::Text)?, 0),
            (b'-' | b':', b'>') => (Token::Arrow, 2),
            (b'=', b'=') => (Token::Equal, 2),
            (b':', b'=') => (Token::Mark(b'='), 2),
            (b'*', b'*') => (Token::Mark(b'^'), 2),
            (b'<', b'|') => (Token::OpenAssociation, 2),
            (b'|', b'>') => (Token::CloseAssociation, 2),
            (b'#', b'1') if !self.byte(start + 2).is_ascii_digit() => (Token::Slot, 2),
            (b'#', next) if !next.is_ascii_alphanumeric() => (Token::Slot, 1),
            (
                mark @ (b'+' | b'-' | b'*' | b'/' | b'^' | b'!' | b'\'' | b'&' | b',' | b';' | b'='
                | b'(' | b')' | b'[' | b']' | b'{' | b'}'),
                _,
            ) => (Token::Mark(mark), 1),
            _ if start == self.text.len() => (Token::End, 0),
            _ => return Err(self.stray()),
        };
        self.at += length;
        Ok((token, Span::new(start, self.at)))
    }

    /// Whether this `_` is the one of `F[n_] := ...`, which says no more than `F[n] = ...`.
    fn is_plain_pattern(&self) -> bool {
        let after = self.text[self.at + 1..].strip_prefix(']').map(str::trim_start);
        let before = self.text[..self.at].trim_end_matches(char::is_alphanumeric);
        before.len() < self.at
            && before.ends_with('[')
            && after.is_some_and(|after| after.starts_with(":=") || after.starts_with('='))
    }

    fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            match self.byte(self.at) {
                b' ' | b'\t' | b'\n' | b'\r' | 0x0c => self.at += 1,
                b'(' if self.dialect == Dialect::Mathematica && self.byte(self.at + 1) == b'*' => {
                    self.skip_comment()?
                }
                b'*' | b'#' | b'.' if self.dialect == Dialect::Form && self.is_remark() => {
                    self.skip_while(|byte| byte != b'\n');
                }
                _ => return Ok(()),
            }
        }
    }

    /// Whether a line of FORM that holds no expression starts here: a comment, `#-` or `.sort`.
    fn is_remark(&self) -> bool {
        if self.at > 0 && self.byte(self.at - 1) != b'\n' {
            return false;
        }
        // Reduze puts `* (coefficient)` on a line of its own, and an editor may have taken its
        // indentation. To skip it would change the rule silently.
        let after_factor = || self.text[..self.at].trim_end().ends_with(')');
        let bracket = self.text[self.at + 1..].trim_start_matches(' ').starts_with('(');
        !(self.byte(self.at) == b'*' && bracket && after_factor())
    }

    fn skip_comment(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let mut depth = 0_usize;
        while self.at < self.text.len() {
            match (self.byte(self.at), self.byte(self.at + 1)) {
                (b'(', b'*') => (depth, self.at) = (depth + 1, self.at + 2),
                (b'*', b')') => (depth, self.at) = (depth - 1, self.at + 2),
                _ => self.at += 1,
            }
            if depth == 0 {
                return Ok(());
            }
        }
        Err(Fault::new(Span::new(start, start + 2), "this comment is never closed"))
    }

    fn number(&mut self) -> Result<Token, Fault> {
        let start = self.at;
        self.skip_while(|byte| byte.is_ascii_digit());
        let inexact = match (self.byte(self.at), self.byte(self.at + 1)) {
            (b'.', b'.') => false,
            (b'.' | b'`', _) | (b'*', b'^') | (b'e' | b'E', b'0'..=b'9') => true,
            (b'e' | b'E', b'+' | b'-') => self.byte(self.at + 2).is_ascii_digit(),
            _ => false,
        };
        if inexact {
            self.at += 1;
            self.skip_while(|byte| byte.is_ascii_digit());
            let fault =
                self.fault(start, "this is a floating-point number, and exact input is needed");
            return Err(fault.help("write a fraction such as 1/2, or a name for a constant"));
        }
        if self.at - start > limits::DIGITS {
            return Err(self.fault(
                start,
                format!("this number is longer than the limit of {} digits", limits::DIGITS),
            ));
        }
        Ok(Token::Integer)
    }

    fn symbol(&mut self) -> Result<Token, Fault> {
        loop {
            self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'$');
            match (self.byte(self.at), self.byte(self.at + 1)) {
                (b'_', b'(') => self.at += 1,
                (b'_', next) if next.is_ascii_alphanumeric() || self.dialect == Dialect::Form => {
                    self.at += 1
                }
                (b'`', next) if next.is_ascii_alphabetic() || next == b'\\' => self.at += 1,
                (b'\\', b'[') => {
                    let start = self.at;
                    self.at += 2;
                    self.skip_while(|byte| byte.is_ascii_alphanumeric());
                    if self.byte(self.at) != b']' {
                        return Err(self.fault(start, "this character's name lacks its `]`"));
                    }
                    self.at += 1;
                }
                _ => return Ok(Token::Symbol),
            }
        }
    }

    /// A token that runs to the next `close`.
    fn enclosed(&mut self, close: u8, token: Token) -> Result<Token, Fault> {
        let start = self.at;
        self.at += 1;
        while self.at < self.text.len() {
            let byte = self.byte(self.at);
            self.at += if byte == b'\\' { 2 } else { 1 };
            if byte == close {
                return Ok(token);
            }
        }
        let message = format!("this `{}` is never closed", char::from(self.byte(start)));
        Err(Fault::new(Span::new(start, start + 1), message).help("was the file cut off?"))
    }

    #[cold]
    fn stray(&self) -> Fault {
        let character = self.text[self.at..].chars().next().unwrap_or(' ');
        let message = match character {
            '_' | '?' => "this is a pattern, and only explicit expressions can be read".to_owned(),
            char::REPLACEMENT_CHARACTER => {
                "this character is not in UTF-8: save the file as UTF-8".to_owned()
            }
            _ => format!("unexpected character `{}`", character.escape_debug()),
        };
        Fault::new(Span::new(self.at, self.at + character.len_utf8()), message)
    }
}
