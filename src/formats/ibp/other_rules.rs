//! Rules in other layouts: FORM's from Reduze and Kira, Ratracer's coefficients, and AMFlow's vectors.

use super::Integral;
use super::table::{Right, Rule, Table, end_of_rule, integral};
use crate::syntax::{Dialect, Fault, Kind, Node, Parser, Source, Token};
use std::collections::HashMap;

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

    /// Ratracer's `CO[integral, master] = coefficient;`, in any order.
    pub(super) fn coefficients(&mut self, parser: &mut Parser) -> Result<(), Fault> {
        self.format = "Ratracer's coefficients";
        let (mut positions, mut seen) = (HashMap::new(), HashMap::new());
        while let Some(node) = parser.statement()? {
            let Kind::Set(sides) = &node.kind else {
                return Err(node
                    .fault("expected `CO[integral, master] = coefficient;`")
                    .help("was the file cut off?"));
            };
            let [left, value] = &**sides;
            let Some(("CO", [subject, master])) = left.call() else {
                return Err(left
                    .fault("expected Ratracer's `CO[integral, master]`")
                    .help("a table that is expanded in the regulator cannot be used"));
            };
            end_of_rule(parser)?;
            let (subject, master) = (integral(subject)?, integral(master)?);
            match seen.insert((subject.clone(), master.clone()), value.span) {
                Some(other)
                    if self.source.text()[other.range()]
                        == self.source.text()[value.span.range()] =>
                {
                    continue;
                }
                Some(other) => {
                    let fault = left.fault("this coefficient is given twice");
                    return Err(
                        fault.help(format!("the other is at {}", self.source.position(other)))
                    );
                }
                None => self.integers.note(value),
            }
            let position = *positions.entry(subject.clone()).or_insert(self.reductions.len());
            if position == self.reductions.len() {
                self.reductions.push(Rule {
                    integral: subject,
                    span: left.span,
                    right: Right::Terms(Vec::new()),
                });
            }
            if let Right::Terms(terms) = &mut self.reductions[position].right {
                terms.push((master, value.span));
            }
        }
        Ok(())
    }

    /// AMFlow's `{masters, {integral -> {a coefficient for each master}, ...}}`.
    pub(super) fn vectors(&mut self, parser: &mut Parser) -> Result<(), Fault> {
        self.format = "masters and vectors of coefficients (AMFlow's reduction)";
        let mut masters: Option<Vec<Integral>> = None;
        parser.each(|parser| match &masters {
            Some(masters) => parser.each(|parser| self.vector(&parser.expression()?, masters)),
            None => {
                masters =
                    Some(parser.expression()?.children().map(integral).collect::<Result<_, _>>()?);
                Ok(())
            }
        })
    }

    fn vector(&mut self, rule: &Node, masters: &[Integral]) -> Result<(), Fault> {
        let expected = || {
            rule.fault(format!(
                "expected a rule from an integral to {} coefficients",
                masters.len()
            ))
        };
        let Kind::Rule(sides) = &rule.kind else { return Err(expected()) };
        let vector = sides[1].list().filter(|it| it.len() == masters.len()).ok_or_else(expected)?;
        let subject = integral(&sides[0])?;
        let terms =
            Vec::from_iter(masters.iter().zip(vector).filter(|(_, it)| it.integer() != Some(0)));
        if terms
            .iter()
            .any(|(master, it)| **master == subject && (terms.len() > 1 || it.integer() != Some(1)))
        {
            let fault = rule.fault("this reduction of AMFlow is to rescaled masters, which have the names of the plain ones");
            return Err(
                fault.help("give the table that the IBP program wrote, such as kira_target.m")
            );
        }
        self.integers.note(&sides[1]);
        let terms = terms.into_iter().map(|(master, it)| (master.clone(), it.span)).collect();
        self.reductions.push(Rule {
            integral: subject,
            span: sides[0].span,
            right: Right::Terms(terms),
        });
        Ok(())
    }
}

/// Whether a statement of Ratracer comes next. Its series have `ORDER` around `CO`.
pub(super) fn are_coefficients(parser: &Parser) -> bool {
    let mut ahead = parser.clone();
    matches!(ahead.peek().1, "CO" | "ORDER")
        && ahead.advance().is_ok()
        && ahead.eat(Token::Mark(b'[')).unwrap_or(false)
        && ahead.expression().is_ok_and(|first| first.call().is_some())
}

/// Whether a list of integrals and then a list of rules come next.
pub(super) fn are_vectors(parser: &Parser) -> bool {
    let mut ahead = parser.clone();
    let mut test = || -> Result<bool, Fault> {
        let mut first = ahead.clone();
        Ok(first.eat(Token::Mark(b'{'))?
            && first.eat(Token::Mark(b'{'))?
            && Integral::read(&first.expression()?).is_some()
            && ahead.eat(Token::Mark(b'{'))?
            && ahead.expression().is_ok()
            && ahead.eat(Token::Mark(b','))?
            && ahead.eat(Token::Mark(b'{'))?
            && matches!(ahead.expression()?.kind, Kind::Rule(_)))
    };
    test().unwrap_or(false)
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
