//! Initial values and the like: expressions that are free of the variable and the index.

use crate::closed::infinite_sum;
use crate::convert::Scope;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Diagnostic, Fault, Kind, Node};
use crate::value::Expander;
use sumflow_algebra::Var;
use sumflow_constants::Series;
use sumflow_sums::Monomial;

/// Reads the values of one problem.
pub(crate) struct Values<'s> {
    scopes: &'s Scopes,
    pub expander: Expander<'s>,
}

impl<'s> Values<'s> {
    /// Series that do not end are expanded to `terms` terms.
    pub fn new(scopes: &'s Scopes, terms: i64) -> Self {
        Self { scopes, expander: Expander::new(&scopes.values, terms).with_sums(infinite_sum) }
    }

    pub fn scope(&self) -> &Scope {
        &self.scopes.values
    }

    pub fn series(&self, value: &Expression) -> Result<Series, Diagnostic> {
        value.with(|node| {
            if let Some(index) = node.find(&|inner| inner.symbol() == Some("n")) {
                return Err(index.fault("a value cannot depend on the index `n`"));
            }
            self.check_variable(node)?;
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
        let (n, value) = (item.index()?, Expression::of(item)?);
        if values.iter().any(|(_, other, _)| *other == n) {
            return Err(item.key_error("this index has two values"));
        }
        occurrences.whole_value(&value)?;
        values.push((item.clone(), n, value));
    }
    Ok(values)
}
