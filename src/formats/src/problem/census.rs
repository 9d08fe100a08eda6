//! Which symbols a problem has, and which of them the field must hold.

use std::collections::{BTreeMap, BTreeSet};

use super::expression::Expression;
use crate::convert::each_symbol;
use crate::syntax::{Diagnostic, Fault, Node};
use crate::value::parameters;

/// The symbols met so far.
#[derive(Clone, Default)]
pub(super) struct Census {
    /// Each with the place where it was first met.
    pub places: BTreeMap<String, Expression>,
    /// Those that cannot be mere constants.
    pub in_field: BTreeSet<String>,
}

impl Census {
    /// Notes a symbol of the field.
    pub fn add(&mut self, name: &str, place: Expression) {
        self.places.entry(name.to_owned()).or_insert(place);
        self.in_field.insert(name.to_owned());
    }

    /// Notes a part of `whole` that must be a rational function.
    pub fn coefficient(&mut self, whole: &Expression, node: &Node) -> Result<(), Fault> {
        each_symbol(node, &mut |name, symbol| {
            if !self.in_field.contains(name) {
                self.add(name, whole.part(symbol));
            }
            Ok(())
        })
    }

    /// Notes a part of `whole` that may hold constants.
    pub fn value(&mut self, whole: &Expression, node: &Node) -> Result<(), Fault> {
        self.in_field.extend(parameters(node).into_iter().map(str::to_owned));
        each_symbol(node, &mut |name, symbol| {
            if !self.places.contains_key(name) && !is_summation_index(name, node) {
                self.places.insert(name.to_owned(), whole.part(symbol));
            }
            Ok(())
        })
    }

    /// Notes an expression that must be a rational function.
    pub fn whole_coefficient(&mut self, expression: &Expression) -> Result<(), Diagnostic> {
        expression.with(|node| self.coefficient(expression, node))
    }

    /// Notes an expression that may hold constants.
    pub fn whole_value(&mut self, expression: &Expression) -> Result<(), Diagnostic> {
        expression.with(|node| self.value(expression, node))
    }
}

fn is_summation_index(name: &str, node: &Node) -> bool {
    let binds =
        |range: &Node| range.list().and_then(<[_]>::first).and_then(Node::symbol) == Some(name);
    node.find(&|inner| matches!(inner.call(), Some(("Sum" | "Product", [_, ranges @ ..])) if ranges.iter().any(binds))).is_some()
}
