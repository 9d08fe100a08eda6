//! The statements of a FORM file that define expressions.

use super::names::Definition;
use crate::syntax::{Dialect, Fault, Kind, Node, Parser, Source, Span, Token, translate_form};

const DEFINING: [&str; 5] = ["l", "local", "g", "global", "fill"];
const REPLACING: [&str; 4] = ["id", "identify", "al", "also"];
/// The statements that change no value. FORM lets each be shortened.
const HARMLESS: [&str; 16] = [
    "symbols",
    "cfunctions",
    "functions",
    "nfunctions",
    "indices",
    "index",
    "vectors",
    "autodeclare",
    "ctable",
    "table",
    "bracket",
    "abracket",
    "print",
    "format",
    "off",
    "on",
];

/// Whether the text begins as only FORM's does: with a comment, an instruction or a statement.
pub(super) fn is_form(source: &Source) -> bool {
    let text = source.text().trim_start();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or_default();
    let word = word.to_lowercase();
    let is_keyword = [&DEFINING[..], &REPLACING].concat().contains(&&*word) || is_harmless(&word);
    let has_subject = rest.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '[');
    text.starts_with(['*', '#']) || is_keyword && has_subject && rest.contains('=')
}

fn is_harmless(word: &str) -> bool {
    !word.is_empty() && HARMLESS.iter().any(|keyword| keyword.starts_with(word))
}

/// The definitions. An `id` changes those before it, or is one itself if the file has no others.
pub(super) fn statements(source: &Source) -> Result<Vec<Definition<'_>>, Fault> {
    refuse_programs(source)?;
    let mut parser = Parser::new(source, source.whole(), Dialect::Form)?;
    let mut definitions: Vec<Definition> = Vec::new();
    let mut has_expression = false;
    while parser.peek().0 != Token::End {
        let mut ahead = parser.clone();
        let (word, start) = (parser.peek().1.to_lowercase(), ahead.advance()?);
        let is_keyword = parser.peek().0 == Token::Symbol
            && !matches!(ahead.peek().0, Token::Mark(b'=' | b'(' | b'*' | b'/' | b'^'));
        if parser.eat(Token::Mark(b';'))? {
            continue;
        }
        if is_keyword && is_harmless(&word) && !DEFINING.contains(&&*word) {
            let rest = &source.text()[start.range().start..];
            let length = rest.find(';').unwrap_or(rest.len());
            parser.skip(Span::new(start.range().start, start.range().start + length))?;
            continue;
        }
        let is_replacement = is_keyword && REPLACING.contains(&&*word);
        if is_replacement || is_keyword && DEFINING.contains(&&*word) {
            parser = ahead;
        } else if is_keyword && ahead.peek().0 == Token::Symbol {
            let fault = start.fault("this statement of FORM is not carried out");
            return Err(fault.help("let FORM print the expression, and give that"));
        }
        let mut node = parser.expression()?;
        if parser.peek().0 != Token::End {
            parser.expect(Token::Mark(b';'), "an operator or `;`")?;
        }
        match &mut node.kind {
            Kind::Set(sides) => translate_form(&mut sides[1]),
            _ => translate_form(&mut node),
        }
        if is_replacement && has_expression {
            replace(&mut definitions, node)?;
        } else {
            has_expression |= !is_replacement;
            definitions.push(Definition::of(node));
        }
    }
    Ok(definitions)
}

/// Carries out `id symbol = value`.
fn replace<'a>(definitions: &mut [Definition<'a>], statement: Node<'a>) -> Result<(), Fault> {
    match &statement.kind {
        Kind::Set(sides) if sides[0].symbol().is_some() => definitions
            .iter_mut()
            .try_for_each(|definition| definition.replace(&sides[0], &sides[1])),
        _ => Err(Fault::beyond(statement.span, "an `id` of anything but a symbol")),
    }
}

/// The lexer skips the preprocessor's lines, which is wrong for those that choose or repeat text.
fn refuse_programs(source: &Source) -> Result<(), Fault> {
    for line in source.lines() {
        let text = source.text()[line.range()].trim_start().to_lowercase();
        if ["#do", "#if", "#switch", "#call"].iter().any(|word| text.starts_with(word)) {
            let fault = line.fault("FORM's preprocessor is not run");
            return Err(fault.help("let FORM print the expression, and give that"));
        }
    }
    Ok(())
}
