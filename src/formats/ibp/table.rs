//! Files of rules: reduction tables and derivatives, from Reduze, Kira, FIRE, LiteRed and others.
//!
//! A table is indexed, not converted. Each rule is parsed once, to check it, and only its place is
//! kept, so time and memory grow with the file and algebra is done only on the rules in use.

use super::field::Integers;
use super::kira::{KIRA_BLOCKS, kira_term};
use super::other_rules::{are_coefficients, are_vectors, is_form};
use super::{Integral, Reducer, fire, market, own_name};
use crate::syntax::{Diagnostic, Dialect, Fault, Kind, Node, Parser, Source, Span, Token};
use std::collections::{BTreeMap, BTreeSet};

/// The rules of one file.
pub struct Table {
    /// The file.
    pub source: Source,
    /// The format's name, for a person.
    pub format: &'static str,
    /// The syntax of the right sides.
    pub dialect: Dialect,
    /// Rules for integrals.
    pub reductions: Vec<Rule>,
    /// Rules for derivatives.
    pub derivatives: Vec<Derivative>,
    pub(super) integers: Integers,
}

/// `integral -> right`.
pub struct Rule {
    /// The integral on the left.
    pub integral: Integral,
    /// Where it stands.
    pub span: Span,
    /// What it equals.
    pub right: Right,
}

/// A right side that is yet to be converted.
pub enum Right {
    /// An expression that is linear in integrals.
    Expression(Span),
    /// Integrals and their coefficients.
    Terms(Vec<(Integral, Span)>),
}

/// `der[integral, variable] -> right`.
pub struct Derivative {
    /// The variable.
    pub variable: String,
    /// The integral's own name.
    pub name: String,
    /// The integral and its derivative.
    pub rule: Rule,
}

impl Table {
    /// Whether the file looks like rules rather than like a matrix or equations.
    pub fn is_in(source: &Source) -> bool {
        let rules = || -> Result<bool, Fault> {
            let mut parser = after_preamble(source)?;
            if fire::is_next(&parser) || are_vectors(&parser) || are_coefficients(&parser) {
                return Ok(true);
            }
            let listed = parser.eat(Token::Mark(b'{'))?;
            if parser.peek().0 == Token::Mark(b'{') {
                return Ok(false);
            }
            let first = if listed { Some(parser.expression()?) } else { parser.statement()? };
            Ok(first.is_some_and(|node| match &node.kind {
                Kind::Rule(sides) => sides[0].call().is_some(),
                Kind::Equal(sides) | Kind::Set(sides) => {
                    matches!(sides[0].call(), Some(("der" | "D", [subject, _])) if Integral::read(subject).is_some())
                }
                _ => !listed && kira_term(&node).is_some(),
            }))
        };
        is_form(source)
            || (is_native_reduze(source) || rules().unwrap_or(false)) && !is_matrix(source)
    }

    /// Recognizes the format from the content, and indexes the rules.
    pub fn read(source: Source) -> Result<Self, Diagnostic> {
        let mut table = Self {
            source: source.clone(),
            format: "rules in Mathematica's syntax",
            dialect: Dialect::Mathematica,
            reductions: Vec::new(),
            derivatives: Vec::new(),
            integers: Integers::Only(0, Span::default()),
        };
        table.index(&source).map_err(|fault| source.explain(fault))?;
        Ok(table)
    }

    /// The format and the number of rules, for a person.
    pub fn summary(&self) -> String {
        format!(
            "{}; derivatives: {}, reductions: {}",
            self.format,
            self.derivatives.len(),
            self.reductions.len()
        )
    }

    /// The integrals on the right that no rule reduces.
    pub fn masters(&self) -> Result<BTreeSet<Integral>, Diagnostic> {
        let families = BTreeMap::new();
        let mut reducer = Reducer::new([self], &families);
        let mut masters = BTreeSet::new();
        for rule in &self.reductions {
            masters.extend(reducer.reduce(self, rule)?.into_iter().map(|(integral, _)| integral));
        }
        match reducer.differences()?.first() {
            Some(difference) => Err(difference.disagreement()),
            None => Ok(masters),
        }
    }

    /// What may be wrong with the file, where its format cannot tell.
    pub fn doubts(&self) -> impl Iterator<Item = String> {
        let residues = "has only integer coefficients; they are taken as rational, not as residues";
        let unfinished = "does not end in a new line, as Kira's files do: was it cut off?";
        let is_unfinished =
            self.format == KIRA_BLOCKS && !self.source.text().trim_end_matches(' ').ends_with('\n');
        let doubts = [(self.integers.are_doubtful(), residues), (is_unfinished, unfinished)];
        doubts
            .into_iter()
            .filter(|doubt| doubt.0)
            .map(|(_, doubt)| format!("{} {doubt}", self.source.name()))
    }

    fn index(&mut self, source: &Source) -> Result<(), Fault> {
        if is_matrix(source) {
            let fault =
                Fault::new(Span::default(), "this is a matrix in columns, and no table of rules");
            return Err(fault.help("give it as `matrix_file`"));
        }
        if is_native_reduze(source) {
            let message = "this is Reduze's native format, whose sign convention is not documented";
            return Err(Fault::new(Span::default(), message)
                .help("export it with `output_format: mma` or `form`"));
        }
        if is_form(source) {
            self.form_statements(source)?;
        } else {
            let mut parser = after_preamble(source)?;
            match parser.peek().0 {
                Token::End => {
                    return Err(parser
                        .unexpected("rules")
                        .help("the file is empty: is it still being written?"));
                }
                Token::Mark(b'{') if fire::is_next(&parser) => fire::read(&mut parser, self)?,
                _ if are_vectors(&parser) => self.vectors(&mut parser)?,
                _ if are_coefficients(&parser) => self.coefficients(&mut parser)?,
                Token::Mark(b'{') => parser.each(|parser| self.rule(&parser.expression()?))?,
                _ => self.statements(&mut parser)?,
            }
            parser.eat(Token::Mark(b';'))?;
            parser.expect(Token::End, "the end of the file")?;
        }
        self.integers.check()
    }

    /// Rules with no list around them, or the blocks of a `.kira` file.
    fn statements(&mut self, parser: &mut Parser) -> Result<(), Fault> {
        let mut terminated = false;
        let mut previous: Option<Span> = None;
        while let Some(node) = parser.statement()? {
            if previous.is_none()
                && matches!(node.kind, Kind::Rule(_) | Kind::Set(_) | Kind::Equal(_))
            {
                self.rule(&node)?;
                terminated |= parser.peek().0 == Token::Mark(b';');
                if terminated {
                    end_of_rule(parser)?;
                }
            } else {
                self.kira_line(&node, previous.replace(node.span))?;
            }
        }
        Ok(())
    }

    pub(super) fn rule(&mut self, node: &Node) -> Result<(), Fault> {
        let (Kind::Rule(sides) | Kind::Set(sides) | Kind::Equal(sides)) = &node.kind else {
            return Err(not_a_rule(node));
        };
        let [left, right] = &**sides;
        let rule = |subject: &Node| -> Result<Rule, Fault> {
            Ok(Rule { integral: integral(subject)?, span: left.span, right: right_side(right)? })
        };
        match left.call() {
            // Euler's relation follows from the derivatives.
            Some(("scaling", [_])) => {}
            Some(("der" | "D", [subject, variable])) if subject.call().is_some() => {
                let name =
                    variable.symbol().ok_or_else(|| variable.fault("expected a variable"))?;
                self.derivatives.push(Derivative {
                    variable: name.to_owned(),
                    name: own_name(subject),
                    rule: rule(subject)?,
                });
            }
            _ => {
                self.reductions.push(rule(left)?);
                self.integers.note(right);
            }
        }
        Ok(())
    }
}

/// The integral that must stand here.
pub(super) fn integral(node: &Node) -> Result<Integral, Fault> {
    Integral::read(node)
        .ok_or_else(|| node.fault("expected an integral, such as box[1,0,2] or j[box,1,0,2]"))
}

pub(super) fn not_a_rule(node: &Node) -> Fault {
    let fault = node.fault("expected a rule, `integral -> sum of integrals`");
    match node.kind {
        Kind::Plus(_) => {
            fault.help("relations that are not solved for one integral must be reduced first")
        }
        _ => fault,
    }
}

/// An expression, or FIRE's list of pairs, which have the coefficient first or last.
fn right_side(node: &Node) -> Result<Right, Fault> {
    let Some(pairs) = node.list() else {
        return Ok(Right::Expression(node.span));
    };
    let term = |pair: &Node| match pair.list() {
        Some([first, second]) => match Integral::read(first) {
            Some(integral) => Ok((integral, second.span)),
            None => Ok((integral(second)?, first.span)),
        },
        _ => Err(pair.fault("expected a pair of an integral and its coefficient")),
    };
    pairs.iter().map(term).collect::<Result<_, _>>().map(Right::Terms)
}

pub(super) fn end_of_rule(parser: &mut Parser) -> Result<(), Fault> {
    let cut_off = parser.peek().0 == Token::End;
    match parser.expect(Token::Mark(b';'), "a rule that ends in `;`") {
        Err(fault) if cut_off => Err(fault.help("was the file cut off?")),
        outcome => outcome.map(drop),
    }
}

/// A parser that has passed `Print[...];` and `name =`.
pub fn after_preamble(source: &Source) -> Result<Parser<'_>, Fault> {
    let mut parser = Parser::new(source, source.whole(), Dialect::Mathematica)?;
    while parser.peek() == (Token::Symbol, "Print") {
        parser.statement()?;
        parser.eat(Token::Mark(b';'))?;
    }
    let mut named = parser.clone();
    Ok(if named.eat(Token::Symbol)? && named.eat(Token::Mark(b'='))? { named } else { parser })
}

fn is_matrix(source: &Source) -> bool {
    market::rows(source).is_some() && !source.text().lines().any(|line| line.trim() == ";")
}

/// Native records have lines `family t id r s indices`.
fn is_native_reduze(source: &Source) -> bool {
    let mut lines = source.text().lines().filter(|line| !line.trim().is_empty()).take(2);
    lines.any(|line| {
        let mut words = line.split_whitespace();
        let family = words.next().is_some_and(|word| {
            word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric)
        });
        family && words.clone().nth(4).is_some() && words.all(|word| word.parse::<i64>().is_ok())
    })
}
