//! Series in the regulator whose coefficients are forms.

use super::{Algebra, Form, Key, constant, rational};
use crate::input::Outcome;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Laurent, Var};
use sumflow_constants::Series;

/// No power is kept that the operands do not fix. The default is an exact 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion {
    /// None of them is 0.
    pub orders: BTreeMap<i64, Form>,
    /// The first power that is not known; `None` if the series is exact.
    pub precision: Option<i64>,
}

impl From<Form> for Expansion {
    fn from(form: Form) -> Self {
        Expansion::new([(0, form)], None)
    }
}

impl Expansion {
    pub(crate) fn new(
        orders: impl IntoIterator<Item = (i64, Form)>,
        precision: Option<i64>,
    ) -> Self {
        let is_kept =
            |(power, form): &(i64, Form)| !form.is_zero() && precision.is_none_or(|p| *power < p);
        Expansion { orders: orders.into_iter().filter(is_kept).collect(), precision }
    }

    pub(crate) fn one() -> Self {
        rational(Fraction::one()).into()
    }

    pub(crate) fn tail(precision: i64) -> Self {
        Expansion::new([], Some(precision))
    }

    /// A rational function, below the power `precision`.
    pub(crate) fn of_fraction(value: &Fraction, precision: i64) -> Self {
        if !value.depends_on(Var::EP) {
            return Expansion::from(rational(value.clone())).truncated(precision);
        }
        let lowest = value.valuation(Var::EP).unwrap_or(0);
        let series = Laurent::expand(value, (precision - lowest).max(1));
        let ends = series.precision().is_none() && value.degree(Var::EP) < Some(precision);
        let orders =
            (lowest..precision).map(|j| (j, rational(series.coefficient(j).unwrap_or_default())));
        Expansion::new(orders, (!ends).then_some(precision))
    }

    pub(crate) fn of_series(series: &Series, precision: i64) -> Self {
        let mut total = Expansion::new([], series.precision.map(|own| own.min(precision)));
        total.add(Expansion::of_form(&constant(series.value.clone()), precision));
        total
    }

    /// A form whose coefficients hold the regulator.
    pub(crate) fn of_form(form: &Form, precision: i64) -> Self {
        let mut total = Expansion::default();
        for (key, coefficient) in form.iter() {
            let part = Expansion::of_fraction(coefficient, precision);
            let orders = part
                .orders
                .iter()
                .map(|(j, f)| (*j, Form::term(key.clone(), f.coefficient(&Key::default()))));
            total.add(Expansion::new(orders, part.precision));
        }
        total
    }

    /// The lowest power that may occur; `None` for an exact 0.
    pub(crate) fn lowest(&self) -> Option<i64> {
        self.orders.keys().next().copied().or(self.precision)
    }

    /// Whether it holds a sum that has no closed form so far.
    pub(crate) fn is_open(&self) -> bool {
        self.orders.values().flat_map(Form::keys).any(|key| key.open.is_some())
    }

    /// Forgets the powers from `precision` on. It stays exact if there are none.
    pub(crate) fn truncated(self, precision: i64) -> Self {
        let cut = self.orders.range(precision..).next().map(|_| precision);
        let precision = self.precision.map(|own| own.min(precision)).or(cut);
        Expansion::new(self.orders, precision)
    }

    pub(crate) fn add(&mut self, other: Expansion) {
        let precision = self.precision.into_iter().chain(other.precision).min();
        for (power, form) in other.orders {
            self.orders.entry(power).or_default().extend(form);
        }
        *self = Expansion::new(std::mem::take(&mut self.orders), precision);
    }

    /// The product, below the power `below`.
    pub(crate) fn times(
        &self,
        other: &Expansion,
        below: i64,
        algebra: &mut Algebra,
    ) -> Outcome<Self> {
        let error = |a: &Expansion, b: &Expansion| Some(a.precision? + b.lowest()?);
        let highest = |a: &Expansion| a.orders.keys().next_back().copied();
        let cut = highest(self).zip(highest(other)).filter(|(a, b)| a + b >= below).map(|_| below);
        let precision = [error(self, other), error(other, self), cut].into_iter().flatten().min();
        let precision = precision.map(|own| own.min(below));
        let mut orders = BTreeMap::<i64, Form>::new();
        for (i, a) in &self.orders {
            for (j, b) in other.orders.range(..precision.unwrap_or(below) - i) {
                orders.entry(i + j).or_default().extend(algebra.multiply(a, b)?);
            }
        }
        Ok(Expansion::new(orders, precision))
    }

    /// The exponential of a series that vanishes with the regulator, from E' = X' E.
    pub(crate) fn exponential(&self, terms: i64, algebra: &mut Algebra) -> Outcome<Self> {
        if self.lowest().is_none() {
            return Ok(Expansion::one());
        }
        let terms = self.precision.unwrap_or(terms).min(terms);
        let mut orders = vec![rational(Fraction::one())];
        for j in 1..terms {
            let mut order = Form::default();
            for (i, form) in self.orders.range(1..=j) {
                let scaled = form.scaled(&Fraction::ratio(*i, j));
                order.extend(algebra.multiply(&scaled, &orders[(j - i) as usize])?);
            }
            orders.push(order);
        }
        Ok(Expansion::new((0..).zip(orders), Some(terms)))
    }
}
