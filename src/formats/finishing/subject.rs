//! The expression that a question is about.

use super::{Answer, Line};
use crate::closed::{Failure, Reader, scope_of, simplify_in};
use crate::convert::Scope;
use crate::convert::definitions::Item;
use crate::print::Printer;
use crate::syntax::{Diagnostic, Source, parse};
use sumflow_algebra::Undecided;
use sumflow_sums::{Expr, Interlacing};
use sumflow_systems::problem::Symbols;

/// An expression, with the meaning of its symbols.
pub struct Subject<'a> {
    /// The text that it is a part of.
    pub source: &'a Source,
    /// Its tree.
    pub item: &'a Item<'a>,
    /// The name of its index.
    pub index: &'a str,
    /// The names of its parameters.
    pub symbols: Symbols,
    /// The parameters, and the values that were set.
    pub scope: Scope,
}

impl<'a> Subject<'a> {
    /// An expression in which each symbol of `set` has the value of its text.
    fn new(
        source: &'a Source,
        item: &'a Item<'a>,
        set: &[(String, String)],
    ) -> Result<Subject<'a>, Failure> {
        let symbols = item.symbols(&Vec::from_iter(set.iter().map(|set| set.0.as_str())))?;
        let (mut scope, index) = (scope_of(&symbols).reducing(), item.index.as_str());
        for (name, text) in set {
            if name == index {
                return Err(
                    Diagnostic::new(format!("{name} is the index: give it with --n")).into()
                );
            }
            let value = Source::new(format!("--set {name}"), text.as_str());
            let number = scope.fraction(&parse(&value)?);
            scope.define(name, number.map_err(|fault| value.explain(fault))?);
        }
        Ok(Subject { source, item, index, symbols, scope })
    }

    /// The normal form, and the lowest index, at least 0, from which it equals the expression.
    pub fn normal_form(&self) -> Result<(Expr, i64), Failure> {
        let found = Reader::new(&self.scope).normal_form(&self.item.node, self.index);
        let (expr, from) = found.map_err(|fault| self.source.explain(fault))?;
        Ok((expr, from.max(self.item.from.unwrap_or(from))))
    }

    /// The normal form on each residue class. Most expressions have one piece.
    pub fn interlacing(&self) -> Result<Interlacing, Failure> {
        let found = Reader::new(&self.scope).interlacing(&self.item.node, self.index);
        Ok(found.map_err(|fault| self.source.explain(fault))?)
    }

    /// A printer with the expression's own names.
    pub fn printer(&self) -> Printer {
        Printer::with_index(&self.symbols, self.index)
    }
}

/// Asks a question of each item. Among several, one that is undecided does not stop the others.
pub fn answers(
    source: &Source,
    items: &[&Item],
    set: &[(String, String)],
    question: impl Fn(&Subject) -> Result<Vec<Answer>, Failure>,
) -> Result<Vec<Answer>, Failure> {
    let mut all = Vec::new();
    for item in items {
        let found = match Subject::new(source, item, set).and_then(|subject| question(&subject)) {
            Err(Failure::Input(reason)) if items.len() > 1 && reason.is_unsupported() => {
                vec![Answer::undecided(reason.message())]
            }
            found => found?,
        };
        all.extend(found.into_iter().map(|answer| Answer { name: item.name.clone(), ..answer }));
    }
    Ok(all)
}

/// The expression in independent sums and constants.
pub fn reduced(subject: &Subject) -> Result<Vec<Answer>, Failure> {
    let Subject { source, item, index, symbols, scope } = subject;
    let (text, from) = simplify_in(scope, source, &item.node, index, symbols)?;
    let from = from.max(item.from.unwrap_or(from));
    let object = serde_json::json!({"index": index, "closed_form": text, "from": from});
    let range = Line::Note(format!("for {index} >= {from}"));
    Ok(vec![Answer::new(object, vec![Line::formula("", "", index, &text), range])])
}

impl From<Undecided> for Failure {
    fn from(reason: Undecided) -> Failure {
        Failure::Input(Diagnostic::new(reason.0).unsupported())
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Input(diagnostic)
    }
}
