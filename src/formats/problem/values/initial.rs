//! Initial values and the like: expressions that are free of the variable and the index.

use super::inputs::{Input, Inputs, Role};
use crate::closed::infinite_sum;
use crate::convert::Scope;
use crate::convert::definitions::is_free;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Diagnostic, Fault, Kind, Node};
use crate::value::Expander;
use std::cell::RefCell;
use sumflow_algebra::Var;
use sumflow_constants::{Series, Truncated};
use sumflow_definite::Expanded;
use sumflow_sums::{Expr, Monomial};
use sumflow_systems::problem::{Known, Need};

/// Reads the values of one problem.
pub(crate) struct Values<'s> {
    pub scopes: &'s Scopes,
    pub expander: Expander<'s>,
    /// The sums and integrals among them.
    inputs: RefCell<&'s mut Inputs>,
}

impl<'s> Values<'s> {
    /// Series that do not end are expanded to `terms` terms.
    pub fn new(scopes: &'s Scopes, terms: i64, inputs: &'s mut Inputs) -> Self {
        Self {
            scopes,
            expander: Expander::new(&scopes.values, terms).with_sums(infinite_sum),
            inputs: inputs.into(),
        }
    }

    /// Reads an input as a closed form, or else as a definite sum or integral.
    pub fn either(
        &self,
        input: Input,
        closed: impl Fn(&Node) -> Result<Known, Fault>,
    ) -> Result<Expanded, Diagnostic> {
        let found = self.inputs.borrow_mut().read(&input, self.scopes, &closed)?;
        let Known { coefficient, values, .. } = &found.known;
        let in_values = values.values().flat_map(|given| given.value.keys());
        let monomials = coefficient.value.0.keys().map(|term| &term.constants).chain(in_values);
        input.expression.with(|node| self.check_logarithms(monomials, node))?;
        Ok(found)
    }

    /// A value that may hold sums and integrals. `name` tells it from the other inputs.
    pub fn value(
        &self,
        value: &Expression,
        owner: Need,
        name: String,
    ) -> Result<Series, Diagnostic> {
        value.with(|node| self.check_value(node))?;
        let input = Input { name, owner, expression: value.clone(), role: Role::Value };
        let Truncated { value, precision } = self
            .either(input, |node| {
                let Series { value, precision } = self.expander.series(node)?;
                Ok(Known {
                    coefficient: Truncated { value: Expr::from(&value), precision },
                    ..Known::default()
                })
            })?
            .known
            .coefficient;
        Ok(Series {
            value: value.0.into_iter().map(|(term, c)| (term.constants, c)).collect(),
            precision,
        })
    }

    fn check_value(&self, node: &Node) -> Result<(), Fault> {
        match node.find(&|inner| inner.symbol() == Some("n")).filter(|_| is_free(node, "n")) {
            Some(index) => Err(index.fault("a value cannot depend on the index `n`")),
            None => self.check_variable(node),
        }
    }

    pub fn scope(&self) -> &Scope {
        &self.scopes.values
    }

    pub fn series(&self, value: &Expression) -> Result<Series, Diagnostic> {
        value.with(|node| {
            self.check_value(node)?;
            let series = self.expander.series(node)?;
            self.check_logarithms(series.value.keys(), node).map(|()| series)
        })
    }

    pub fn mentions_regulator(&self, node: &Node) -> bool {
        let holds = |inner: &Node| {
            inner
                .symbol()
                .and_then(|name| self.scope().get(name))
                .is_some_and(|it| it.depends_on(Var::EP))
        };
        node.find(&holds).is_some()
    }

    /// The variable may stand only in `Log[x]`, and in what is a sum of it and constants.
    pub fn check_variable(&self, node: &Node) -> Result<(), Fault> {
        let variable = &self.scopes.symbols.variable;
        match (&node.kind, node.call()) {
            (_, Some(("Integrate", _))) if !self.scopes.moving.iter().any(|name| is_free(node, name)) => Ok(()),
            (_, Some(("Log", [argument]))) if self.is_positive_monomial(argument) => Ok(()),
            (Kind::Symbol(name), _) if self.scopes.moving.contains(*name) => Err(node
                .fault(format!("a series coefficient can hold the variable only as Log[{variable}]"))
                .help("powers of the variable belong in `exponent` and in the index; if this is a parameter, give `variable` another name")),
            (_, Some(("O" | "SeriesData", [symbol, rest @ ..]))) if symbol.symbol().is_some() => rest.iter().try_for_each(|child| self.check_variable(child)),
            _ => node.children().try_for_each(|child| self.check_variable(child)),
        }
    }

    /// Expanding must have left a polynomial in `Log[x]`.
    pub fn check_logarithms<'m>(
        &self,
        monomials: impl Iterator<Item = &'m Monomial>,
        node: &Node,
    ) -> Result<(), Fault> {
        let symbols = &self.scopes.symbols;
        let logarithm = symbols.logarithm();
        let is_foreign = |(name, power): (&str, i64)| match name == logarithm {
            true => power < 0,
            false => {
                name.contains(&logarithm)
                    || name
                        .split(|c: char| !c.is_alphanumeric())
                        .any(|word| word == symbols.variable)
            }
        };
        match monomials.flat_map(Monomial::factors).any(is_foreign) {
            true => {
                Err(node.fault(format!("a series coefficient must be a polynomial in {logarithm}")))
            }
            false => Ok(()),
        }
    }

    fn is_positive_monomial(&self, node: &Node) -> bool {
        match &node.kind {
            Kind::Integer(_) => true,
            Kind::Symbol(name) => *name == self.scopes.symbols.variable || *name == "Pi",
            Kind::Times(_) | Kind::Inverse(_) => {
                node.children().all(|child| self.is_positive_monomial(child))
            }
            Kind::Power(pair) => pair[1].integer().is_some() && self.is_positive_monomial(&pair[0]),
            _ => false,
        }
    }
}

/// A table of values by index.
pub(crate) fn indexed(
    table: &Item,
    occurrences: &mut Occurrences,
) -> Result<Vec<(Item, i64, Expression)>, Diagnostic> {
    if !table.is_table() {
        return Err(table
            .error(format!("expected values by index, such as {} = {{ 0 = \"1\" }}", table.key)));
    }
    let mut values: Vec<(Item, i64, Expression)> = Vec::new();
    for item in table.entries()? {
        let (n, value) = (item.index()?, occurrences.given(item)?);
        if values.iter().any(|(_, other, _)| *other == n) {
            return Err(item.key_error("this index has two values"));
        }
        values.push((item.clone(), n, value));
    }
    Ok(values)
}
