//! Which symbols a problem has, and which of them the field must hold.

use crate::convert::decimals::{Repeats, with_inexact_decimals};
use crate::convert::{each_symbol, may_be_parameter};
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::syntax::{Diagnostic, Fault, Kind, Node};
use crate::value::field::transcendental;
use crate::value::parameters;
use std::collections::{BTreeMap, BTreeSet};

/// The symbols met so far.
#[derive(Clone, Default)]
pub(crate) struct Occurrences {
    /// Each with the place where it was first met.
    pub places: BTreeMap<String, Expression>,
    /// Those that cannot be mere constants.
    pub in_field: BTreeSet<String>,
    /// The calls in coefficients, by their spelling, each with its place and its symbols.
    pub calls: BTreeMap<String, (Expression, BTreeSet<String>)>,
    /// The decimals in values.
    pub decimals: Repeats,
}

impl Occurrences {
    /// Notes a symbol of the field.
    pub fn add(&mut self, name: &str, place: Expression) {
        self.places.entry(name.to_owned()).or_insert(place);
        self.in_field.insert(name.to_owned());
    }

    /// Adds the symbols of a summand, apart from the sum's own index.
    pub fn add_summand(&mut self, summand: Occurrences, index: &str) {
        for (name, place) in summand.places.into_iter().filter(|(name, _)| name != index) {
            self.places.entry(name).or_insert(place);
        }
        self.in_field.extend(summand.in_field.into_iter().filter(|name| name != index));
        self.calls.extend(summand.calls.into_iter().filter(|(_, call)| !call.1.contains(index)));
    }

    /// Notes a part of `whole` that must be a rational function.
    pub fn coefficient(&mut self, whole: &Expression, node: &Node) -> Result<(), Fault> {
        match &node.kind {
            Kind::Symbol(_) => each_symbol(node, &mut |name, symbol| {
                if !self.in_field.contains(name) {
                    self.add(name, whole.part(symbol));
                }
                Ok(())
            }),
            _ if transcendental(node).is_some() => {
                self.add(&node.to_string(), whole.part(node));
                Ok(())
            }
            _ if may_be_parameter(node) => {
                let mut symbols = BTreeSet::new();
                each_symbol(node, &mut |name, symbol| {
                    symbols.insert(name.to_owned());
                    self.places.entry(name.to_owned()).or_insert_with(|| whole.part(symbol));
                    Ok(())
                })?;
                self.calls.entry(node.to_string()).or_insert((whole.part(node), symbols));
                Ok(())
            }
            Kind::Call(_, arguments) => {
                arguments.iter().try_for_each(|it| self.coefficient(whole, it))
            }
            _ => node.children().try_for_each(|child| self.coefficient(whole, child)),
        }
    }

    /// Notes a part of `whole` that may hold constants.
    pub fn value(&mut self, whole: &Expression, node: &Node) -> Result<(), Fault> {
        let mut indices = BTreeSet::new();
        summation_indices(node, &mut indices);
        self.in_field.extend(parameters(node).into_iter().map(str::to_owned));
        each_symbol(node, &mut |name, symbol| {
            if !self.places.contains_key(name) && !indices.contains(name) {
                self.places.insert(name.to_owned(), whole.part(symbol));
            }
            Ok(())
        })
    }

    /// Notes an expression that must be a rational function.
    pub fn whole_coefficient(&mut self, expression: &Expression) -> Result<(), Diagnostic> {
        expression.with(|node| self.coefficient(expression, node))
    }

    /// Reads and notes the value of a key, in which decimals may stand.
    pub fn given(&mut self, item: &Item) -> Result<Expression, Diagnostic> {
        let source = with_inexact_decimals(&item.expression()?, &mut self.decimals);
        let value = Expression::whole(source).in_n()?;
        self.whole_value(&value).map(|()| value)
    }

    /// Notes an expression that may hold constants.
    pub fn whole_value(&mut self, expression: &Expression) -> Result<(), Diagnostic> {
        expression.with(|node| self.value(expression, node))
    }
}

fn summation_indices<'a>(node: &Node<'a>, found: &mut BTreeSet<&'a str>) {
    if let Some(("Sum" | "Product" | "Integrate", [_, ranges @ ..])) = node.call() {
        found.extend(ranges.iter().filter_map(|range| range.list()?.first()?.symbol()));
    }
    if let Some(("Function", [root, _])) = node.call() {
        found.extend(root.list().and_then(<[_]>::first).unwrap_or(root).symbol());
    }
    node.children().for_each(|child| summation_indices(child, found));
}
