//! `moments_file`: one exact value a line.

use super::census::Census;
use super::expression::Expression;
use crate::syntax::{Diagnostic, Dialect, Parser, Source, Span, Token};

/// The lines that hold a value, or the elements of one list.
pub(super) fn moments(source: &Source, census: &mut Census) -> Result<Vec<Expression>, Diagnostic> {
    let mut spans = Vec::new();
    let mut statements = || {
        let mut parser = crate::ibp::after_preamble(source)?;
        if parser.peek().0 == Token::Mark(b'{') {
            parser.each(|parser| parser.expression().map(|node| spans.push(node.span)))?;
            parser.eat(Token::Mark(b';'))?;
            return parser.expect(Token::End, "the end of the file").map(drop);
        }
        for line in
            source.lines().filter(|line| !source.text()[line.range()].trim_start().starts_with('#'))
        {
            if Parser::new(source, line, Dialect::Mathematica)?.peek().0 != Token::End {
                spans.push(line);
            }
        }
        Ok(())
    };
    statements().map_err(|fault| source.explain(fault))?;
    if spans.is_empty() {
        return Err(
            Expression::new(source, Span::default()).error("there are no moments in this file")
        );
    }
    let moments: Vec<_> = spans.into_iter().map(|span| Expression::new(source, span)).collect();
    moments.iter().try_for_each(|moment| census.whole_value(moment))?;
    Ok(moments)
}
