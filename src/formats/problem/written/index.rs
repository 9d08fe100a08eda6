//! Finds the index of a recurrence that does not call it `n`.

use crate::problem::file::expression::Expression;
use crate::problem::symbols::heads::is_builtin_function;
use crate::problem::symbols::settings::Settings;
use crate::syntax::{Diagnostic, Kind, Names, Node};
use std::collections::BTreeSet;

/// What the arguments of the equations' functions hold.
#[derive(Default)]
struct Arguments {
    symbols: BTreeSet<String>,
    /// Those in an argument that is more than a name, or in a bound of a sum over a function.
    shifted: BTreeSet<String>,
    has_derivative: bool,
}

/// The one symbol in which the functions are shifted, unless they are functions of `n` or are
/// differentiated.
pub(crate) fn other_index(
    equations: &[Expression],
    names: &Names,
    is_declared: bool,
    settings: &Settings,
) -> Result<Option<String>, Diagnostic> {
    let is_function =
        |name: &str| names.functions.contains(name) || !is_declared && !is_builtin_function(name);
    let mut found = Arguments::default();
    for equation in equations {
        equation.with(|node| Ok(found.visit(node, &is_function, &[])))?;
    }
    found.shifted.retain(|name| {
        name != "I"
            && *name != settings.regulator
            && !settings.sets(name)
            && !settings.free.contains(name)
    });
    let is_settled =
        found.has_derivative || found.symbols.contains("n") || found.shifted.len() != 1;
    Ok(found.shifted.pop_first().filter(|_| !is_settled))
}

impl Arguments {
    /// Returns whether there is a function in this node.
    fn visit(&mut self, node: &Node, is_function: &impl Fn(&str) -> bool, bound: &[&str]) -> bool {
        self.has_derivative |= matches!(node.kind, Kind::Prime(_))
            || matches!(
                node.call(),
                Some(("D", [_, _, ..]) | ("Derivative" | "SuperscriptBox", _))
            );
        match node.call() {
            Some(("Sum" | "Product", [body, range])) if range.list().is_some() => {
                let own = range.children().next().and_then(Node::symbol);
                let has_function = self.visit(body, is_function, &[bound, own.as_slice()].concat());
                if has_function {
                    range.children().skip(1).for_each(|limit| self.note(limit, true, bound));
                }
                has_function
            }
            Some((name, [argument])) if is_function(name) => {
                self.note(argument, argument.symbol().is_none(), bound);
                true
            }
            _ => node.children().fold(false, |any, it| self.visit(it, is_function, bound) | any),
        }
    }

    fn note(&mut self, node: &Node, is_shifted: bool, bound: &[&str]) {
        if let Some(name) = node.symbol().filter(|name| !bound.contains(name)) {
            self.symbols.insert(name.to_owned());
            self.shifted.extend(is_shifted.then(|| name.to_owned()));
        }
        node.children().for_each(|child| self.note(child, is_shifted, bound));
    }
}
