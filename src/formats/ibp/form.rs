//! Rules in FORM's syntax, as Reduze and Kira export them.

use super::table::{Table, end_of_rule};
use crate::syntax::{Dialect, Fault, Parser, Source, Token};

impl Table {
    /// `id integral = ...;` from Reduze and Kira, and Kira's `Fill`.
    pub(super) fn form_statements(&mut self, source: &Source) -> Result<(), Fault> {
        (self.format, self.dialect) = ("rules in FORM's syntax", Dialect::Form);
        let mut parser = Parser::new(source, source.whole(), Dialect::Form)?;
        while parser.peek().0 != Token::End {
            if is_form_keyword(parser.peek().1) {
                parser.advance()?;
                self.rule(&parser.expression()?)?;
            }
            end_of_rule(&mut parser)?;
        }
        Ok(())
    }
}

fn is_form_keyword(word: &str) -> bool {
    ["id", "identify", "fill"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
}

/// Kira writes a lone `;` when there are no rules.
pub(super) fn is_form(source: &Source) -> bool {
    Parser::new(source, source.whole(), Dialect::Form).is_ok_and(|mut parser| match parser.peek() {
        (Token::Mark(b';'), _) => true,
        (_, word) => {
            is_form_keyword(word) && parser.advance().is_ok() && parser.peek().0 == Token::Symbol
        }
    })
}
