//! Lists of master integrals: Kira's `masters`, and lists from LiteRed, FIRE and Reduze.

use super::table::{after_preamble, integral};
use super::{Integral, fire, own_name};
use crate::syntax::{Diagnostic, Dialect, Fault, Node, Parser, Source, Span, Token, parse};

/// An entry of a list of masters.
pub struct Master {
    /// The integral.
    pub integral: Integral,
    /// Its own name.
    pub name: String,
    /// Where it stands.
    pub span: Span,
}

impl Master {
    /// Reads one entry.
    pub fn read(node: &Node) -> Result<Self, Fault> {
        Ok(match fire::numbered(node) {
            Some(integral) => Self { name: integral.to_string(), integral, span: node.span },
            None => Self { integral: integral(node)?, name: own_name(node), span: node.span },
        })
    }
}

/// The masters in the order of the file.
pub fn read_masters(source: &Source) -> Result<Vec<Master>, Diagnostic> {
    let listed = after_preamble(source).is_ok_and(|parser| parser.peek().0 == Token::Mark(b'{'));
    let masters = if listed {
        parse(source)?.unnamed().children().map(Master::read).collect()
    } else {
        lines(source)
    };
    match masters {
        Ok(masters) if masters.is_empty() => {
            Err(Diagnostic::new(format!("{} lists no masters", source.name())))
        }
        outcome => outcome.map_err(|fault| source.explain(fault)),
    }
}

/// One integral a line. Kira adds the sector after `#`.
fn lines(source: &Source) -> Result<Vec<Master>, Fault> {
    let mut masters = Vec::new();
    for line in source.lines() {
        let remark = source.text()[line.range()].find('#');
        let entry = remark
            .map_or(line, |length| Span::new(line.range().start, line.range().start + length));
        if Parser::new(source, entry, Dialect::Mathematica)?.peek().0 != Token::End {
            masters.push(Master::read(&Parser::whole(source, entry, Dialect::Mathematica)?)?);
        }
    }
    Ok(masters)
}
