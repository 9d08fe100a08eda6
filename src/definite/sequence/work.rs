//! The closed form for large n, and the values before it holds.

use super::sections::Piece;
use super::{Definite, Expanded, Open};
use crate::expansion::{Expander, Scope};
use crate::forms::{Expansion, Key, by_level};
use crate::input::{Bindings, Failure, Outcome, Place, Stop, Tree, beyond, slot};
use crate::integrals::as_sums;
use crate::telescoping::Decision;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::{Series, Truncated};
use sumflow_sums::{Constant, Evaluator, Expr, Interlacing, Section};
use sumflow_systems::problem::Known;

/// A sequence on one section, in the section's own index.
pub(super) struct OnSection {
    pub orders: BTreeMap<i64, Piece>,
    pub precision: Option<i64>,
    /// From where it holds.
    pub low: i64,
}

pub(super) struct Work<'d> {
    pub definite: &'d Definite,
    tree: Tree,
    index: Var,
    expander: Expander,
    values: BTreeMap<i64, Expansion>,
    /// The first index that is not known to be exceptional.
    pub low: i64,
}

impl<'d> Work<'d> {
    pub(super) fn new(definite: &'d Definite) -> Result<Self, Failure> {
        let (mut tree, parameters) = (definite.tree.clone(), &definite.parameters);
        let index =
            slot(0, parameters.len()).map_or_else(|| beyond("there are too many parameters"), Ok);
        let index = as_sums(&mut tree, parameters)
            .and(index)
            .map_err(|stop| stop.failure(Place::default(), "expression"))?;
        let (expander, values) = (Expander::new(parameters), BTreeMap::new());
        Ok(Work { definite, tree, index, expander, values, low: 1 })
    }

    pub(super) fn has_index(&self) -> bool {
        self.tree.mentions(self.index)
    }

    /// Finite sums are added up. An infinite one is a limit, found without a recurrence in n.
    pub(super) fn expansion(&mut self, n: i64) -> Outcome<&Expansion> {
        let n = if self.has_index() { n } else { 0 };
        if !self.values.contains_key(&n) {
            let scope = Scope {
                indices: Bindings::default().with(self.index, n.into()),
                ..Scope::default()
            };
            let value = self.expander.expand(&self.tree, &scope, self.definite.precision).map_err(
                |stop| {
                    let mut failure = stop.failure(Place::default(), "expression");
                    if self.has_index() {
                        failure.message =
                            format!("at {} = {n}, {}", self.definite.index, failure.message);
                    }
                    Stop::Failed(failure)
                },
            )?;
            self.values.insert(n, value);
        }
        Ok(&self.values[&n])
    }

    /// The coefficient of one power of the regulator in a value.
    pub(super) fn coefficient(&mut self, n: i64, order: i64) -> Outcome<Constant> {
        let terms = self.expansion(n)?.orders.get(&order).into_iter().flat_map(|form| form.iter());
        Ok(terms.map(|(key, c)| (key.constants.clone(), c.clone())).collect())
    }

    pub(super) fn value(&mut self, n: i64) -> Outcome<Series> {
        let Expansion { orders, precision } = self.expansion(n)?;
        let terms = orders.iter().flat_map(|(order, form)| {
            let power = Fraction::var(Var::EP).pow(*order);
            form.iter().map(move |(key, c)| (key.constants.clone(), c * &power))
        });
        Ok(Series { value: terms.collect(), precision: *precision })
    }

    pub(super) fn sequence(&mut self) -> Outcome<Expanded> {
        let (first, mut expanded) = (self.definite.first, self.at_large_index()?);
        let mut evaluator = Evaluator::default();
        while expanded.open.is_empty() && expanded.known.from > first.unwrap_or(0).max(0) {
            expanded.known.from -= 1;
            let closed = expanded.closed_value(expanded.known.from, &mut evaluator);
            if closed.is_none() || closed != self.value(expanded.known.from).ok() {
                expanded.known.from += 1;
                break;
            }
        }
        for n in first.unwrap_or(expanded.known.from)..expanded.known.from {
            expanded.known.values.insert(n, self.value(n)?);
        }
        expanded.known.values.retain(|_, value| *value != Series::default());
        Ok(expanded)
    }

    fn at_large_index(&mut self) -> Outcome<Expanded> {
        let mut known = Known { from: self.definite.first.unwrap_or(0).max(0), ..Known::default() };
        if !self.has_index() {
            let Series { value, precision } = self.value(0)?;
            known.coefficient = Truncated { value: Expr::from(&value), precision };
            return Ok(Expanded { known, open: Vec::new() });
        }
        let sections = self.sections(false)?;
        let (closed, mut open, from) = super::sections::join(&sections)?;
        known.from = known.from.max(from);
        known.coefficient.precision = sections.iter().filter_map(|own| own.precision).min();
        for (order, expr) in &closed {
            known.coefficient.value.add_scaled(expr, &Fraction::var(Var::EP).pow(*order));
        }
        for (section, Open { order, implicit, .. }) in &mut open {
            implicit.from = implicit.from.max(known.from + implicit.left.order());
            let own =
                (known.from..implicit.from).filter(|n| n % section.modulus == section.residue);
            implicit.values =
                own.map(|n| Ok((n, self.coefficient(n, *order)?))).collect::<Outcome<_>>()?;
        }
        Ok(Expanded { known, open: open.into_iter().map(|(_, open)| open).collect() })
    }

    /// The sequence on as many sections as its factors need, and if it `is_refined`, on as many as
    /// its solutions do.
    pub(super) fn sections(&mut self, is_refined: bool) -> Outcome<Vec<OnSection>> {
        let mut modulus = 1;
        loop {
            match Section::all(modulus).map(|it| self.on_section(it, is_refined)).collect() {
                Err(Stop::Residue(var, more))
                    if var == self.index && more <= Interlacing::MAX_MODULUS / modulus =>
                {
                    modulus *= more
                }
                sections => return sections,
            }
        }
    }

    fn on_section(&mut self, section: Section, is_refined: bool) -> Outcome<OnSection> {
        let region = self.expander.telescoper.regions.child(Default::default(), None)?;
        let n = Fraction::var(self.index) * Fraction::from(section.modulus)
            + Fraction::from(section.residue);
        let indices = Bindings::default().with(self.index, n);
        let expansion =
            self.expander.expand(&self.tree, &Scope { region, indices }, self.definite.precision);
        self.low = section.index(self.expander.telescoper.regions[region].low);
        let (expansion, mut orders) = (expansion?, BTreeMap::new());
        let telescoper = &mut self.expander.telescoper;
        for (&order, form) in &expansion.orders {
            let decision =
                telescoper.regions.regular_form(region, form).and_then(|()| match is_refined {
                    true => telescoper.decide_on_sections(region, form),
                    false => telescoper.decide(region, form),
                });
            let piece = match decision
                .map_err(|stop| stop.at(self.expander.open.unwrap_or_default(), "sum"))?
            {
                Decision::Closed(form) => {
                    Piece::Closed(by_level(&form, 0).remove(&Key::default()).unwrap_or_default())
                }
                Decision::Outside(implicit, factor) => Piece::Outside(implicit, factor),
            };
            orders.insert(order, piece);
        }
        Ok(OnSection {
            orders,
            precision: expansion.precision,
            low: telescoper.regions[region].low,
        })
    }
}
