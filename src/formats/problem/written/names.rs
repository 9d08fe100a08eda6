//! Which names before `(` are functions, and the warnings for those that may be.

use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::heads::is_builtin_function;
use crate::syntax::{Diagnostic, Kind, Names, Node, doubts, only_called};

/// What the keys of a problem say. A malformed key is left to its own reader.
pub(crate) fn declared(document: &Item) -> Names {
    let symbol = |source| Expression::whole(source).symbol().ok();
    let listed = |key| {
        let items = document.get(key).map_or(&[][..], Item::elements);
        items.iter().filter_map(|item| symbol(item.expression().ok()?))
    };
    let keys = |table: &Item, key| {
        let items = table.section(key).unwrap_or_default();
        Vec::from_iter(items.iter().filter_map(|item| symbol(item.key_expression())))
    };
    let mut names = Names::default();
    names.functions.extend(listed("unknowns").chain(keys(document, "combinations")));
    for table in document.section("branches").unwrap_or_default().iter().chain([document]) {
        names.functions.extend(keys(table, "known").into_iter().chain(keys(table, "initial")));
    }
    names.symbols.extend(keys(document, "set").into_iter().chain(listed("parameters")));
    for (key, default) in [("variable", "x"), ("regulator", "ep")] {
        names.symbols.insert(listed(key).next().unwrap_or(default.to_owned()));
    }
    names.symbols.insert("n".to_owned());
    names
}

/// Adds the unknowns of equations that do not declare them, and call no function with square
/// brackets: the names that never stand without `(` or a prime after them.
pub(crate) fn infer(names: &mut Names, equations: &[Expression]) -> Result<(), Diagnostic> {
    for equation in equations {
        let is_square = |node: &Node| match &node.kind {
            Kind::Call(head, _) => {
                equation.text_after(head).starts_with('[')
                    && !head.symbol().is_some_and(is_builtin_function)
            }
            _ => false,
        };
        if equation.with(|node| Ok(node.find(&is_square).is_some()))? {
            return Ok(());
        }
    }
    let texts = Vec::from_iter(equations.iter().map(Expression::text));
    let called = only_called(&texts).into_iter().filter(|name| !names.symbols.contains(*name));
    names.functions.extend(Vec::from_iter(called.map(String::from)));
    Ok(())
}

/// The warnings about the strings of a problem file, and about the expressions of its other files.
pub(crate) fn warnings(document: &Item, others: &[&Expression]) -> Vec<Diagnostic> {
    fn gather(item: &Item, found: &mut Vec<Expression>) {
        match item.entries() {
            _ if item.key.contains("_file") || ["result", "equations"].contains(&&*item.key) => {}
            Ok(entries) => entries.iter().for_each(|entry| gather(entry, found)),
            Err(_) if item.is_list() => item.elements().iter().for_each(|it| gather(it, found)),
            Err(_) => found.extend(Expression::of(item)),
        }
    }
    let mut own = Vec::new();
    gather(document, &mut own);
    doubts(&Vec::from_iter(others.iter().copied().chain(&own).map(Expression::text)), &[])
}
