//! Operations on expressions of any size, each in the form that suits it.

use super::table::{Numbers, Table};
use super::values::{Tabulated, Values};
use crate::{Constant, Evaluator, Expr, Monomial, Product, Summer};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided, Var};

/// With fewer terms, working out an operation for each partial fraction does not pay.
const MANY_TERMS: usize = 24;
/// Nor does it for a factor with a denominator of higher degree, which has too many of them.
const HIGH_DEGREE: i64 = 24;
/// A coefficient may have more: its parts do not multiply those of every other term.
const HIGH_COEFFICIENT: i64 = 96;

/// An expression that belongs to a [`Workspace`]. The default is 0.
#[derive(Clone)]
pub struct Bulk(Repr);

#[derive(Clone)]
enum Repr {
    Plain(Expr),
    Table(Table, RefCell<Values>),
}

impl From<Table> for Bulk {
    fn from(table: Table) -> Self {
        Bulk(Repr::Table(table, RefCell::default()))
    }
}

/// It stays as it is, until it meets a large one.
impl From<Expr> for Bulk {
    fn from(expr: Expr) -> Self {
        Bulk(Repr::Plain(expr))
    }
}

impl Default for Bulk {
    fn default() -> Self {
        Expr::default().into()
    }
}

impl Bulk {
    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        match &self.0 {
            Repr::Plain(expr) => expr.is_zero(),
            Repr::Table(table, _) => table.0.is_empty(),
        }
    }

    /// How many terms it is stored as.
    pub fn size(&self) -> usize {
        match &self.0 {
            Repr::Plain(expr) => expr.0.keys().len(),
            Repr::Table(table, _) => table.0.len(),
        }
    }

    /// As [`Expr::settled`].
    pub fn settled(self) -> Result<Bulk, Undecided> {
        match self.0 {
            Repr::Plain(expr) => expr.settled().map(Bulk::from),
            table => Ok(Bulk(table)),
        }
    }

    fn is_table(&self) -> bool {
        matches!(self.0, Repr::Table(..))
    }

    fn as_expr(&self, numbers: &mut Numbers) -> Cow<'_, Expr> {
        match &self.0 {
            Repr::Plain(expr) => Cow::Borrowed(expr),
            Repr::Table(table, _) => Cow::Owned(numbers.expr(table)),
        }
    }

    fn as_table(&self, numbers: &mut Numbers) -> Cow<'_, Table> {
        match &self.0 {
            Repr::Plain(expr) => Cow::Owned(numbers.table(expr.0.iter())),
            Repr::Table(table, _) => Cow::Borrowed(table),
        }
    }

    fn fits_table(&self) -> bool {
        match &self.0 {
            Repr::Plain(expr) => fits_table(expr),
            Repr::Table(..) => true,
        }
    }
}

fn has_few_parts(rational: &Fraction, most: i64) -> bool {
    rational.size() as i64 <= most || rational.denominator().degree(Var::N) <= Some(most)
}

fn fits_table(expr: &Expr) -> bool {
    !expr.has_traces() && expr.0.iter().all(|(_, c)| has_few_parts(c, HIGH_COEFFICIENT))
}

/// Keeps all that has been worked out for its expressions.
#[derive(Default)]
pub struct Workspace {
    /// For the values of expressions that are not in bulk.
    pub evaluator: Evaluator,
    /// For their sums.
    pub summer: Summer,
    numbers: Numbers,
    tabulated: Tabulated,
}

impl Workspace {
    /// An expression, in the form that suits its size.
    pub fn load(&mut self, expr: &Expr) -> Bulk {
        match expr.0.keys().len() >= MANY_TERMS && fits_table(expr) {
            true => self.numbers.table(expr.0.iter()).into(),
            false => expr.clone().into(),
        }
    }

    /// The same as an ordinary expression.
    pub fn expr(&mut self, bulk: &Bulk) -> Expr {
        bulk.as_expr(&mut self.numbers).into_owned()
    }

    /// Adds r(n) h(n) times an expression.
    pub fn add_times(
        &mut self,
        sum: &mut Bulk,
        bulk: &Bulk,
        rational: &Fraction,
        product: &Product,
    ) {
        if !((sum.is_table() || bulk.is_table())
            && has_few_parts(rational, HIGH_DEGREE)
            && sum.fits_table()
            && bulk.fits_table())
        {
            let added =
                bulk.as_expr(&mut self.numbers).times_term(rational, product, &Monomial::default());
            let mut total = match std::mem::take(sum).0 {
                Repr::Plain(expr) => expr,
                Repr::Table(table, _) => self.numbers.expr(&table),
            };
            if total.0.is_zero() {
                total = added
            } else {
                total.0.extend(added.0)
            }
            *sum = total.into();
            return;
        }
        let mut total = match std::mem::take(sum).0 {
            Repr::Plain(expr) => self.numbers.table(expr.0.iter()),
            Repr::Table(table, _) => table,
        };
        let table = bulk.as_table(&mut self.numbers);
        self.numbers.add_times(&mut total, &table, rational, product);
        *sum = total.into();
    }

    /// The product with r(n) h(n).
    pub fn times(&mut self, bulk: Bulk, rational: &Fraction, product: &Product) -> Bulk {
        if rational.is_one() && product.is_one() {
            return bulk;
        }
        let mut sum = Bulk::default();
        self.add_times(&mut sum, &bulk, rational, product);
        sum
    }

    /// The sum of c(n) y(n + s) over the terms (c, y, s).
    pub fn apply<'a>(&mut self, terms: impl Iterator<Item = (Fraction, &'a Bulk, i64)>) -> Bulk {
        let terms = Vec::from_iter(terms.filter(|(c, bulk, _)| !c.is_zero() && bulk.size() > 0));
        let has_table = terms.iter().any(|(_, bulk, _)| bulk.is_table());
        if !has_table
            || !terms.iter().all(|(c, bulk, _)| has_few_parts(c, HIGH_DEGREE) && bulk.fits_table())
        {
            return self.apply_plainly(terms).into();
        }
        let tables = Vec::from_iter(terms.iter().map(|term| term.1.as_table(&mut self.numbers)));
        let terms =
            terms.into_iter().zip(&tables).map(|((c, _, shift), table)| (c, &**table, shift));
        self.numbers.apply(&Vec::from_iter(terms)).into()
    }

    /// Horner's rule takes each shift once, from both ends towards 0.
    fn apply_plainly(&mut self, terms: Vec<(Fraction, &Bulk, i64)>) -> Expr {
        let mut by_shift = BTreeMap::<i64, Expr>::new();
        for (coefficient, bulk, shift) in terms {
            let (sum, factor) =
                (by_shift.entry(shift).or_default(), coefficient.shift(Var::N, -shift));
            sum.add_scaled(&bulk.as_expr(&mut self.numbers), &factor);
        }
        let side = |groups: &mut dyn Iterator<Item = (i64, Expr)>| {
            let (position, sum) = groups
                .reduce(|(position, sum), (shift, group)| {
                    (shift, sum.shift(position - shift) + group)
                })
                .unwrap_or_default();
            if position == 0 { sum } else { sum.shift(position) }
        };
        let later = side(&mut by_shift.split_off(&1).into_iter().rev());
        side(&mut by_shift.into_iter()) + later
    }

    /// The same, in the form that suits its size.
    pub fn reloaded(&mut self, bulk: Bulk) -> Bulk {
        match &bulk.0 {
            Repr::Plain(expr) if bulk.size() >= MANY_TERMS => self.load(expr),
            _ => bulk,
        }
    }

    /// As [`Summer::try_antidifference`].
    pub fn antidifference(&mut self, summand: Bulk) -> Result<Bulk, Undecided> {
        match summand.0 {
            Repr::Plain(expr) => self.summer.try_antidifference(expr).map(Bulk::from),
            Repr::Table(table, _) => {
                Ok(self.numbers.antidifference(table, &mut self.summer).into())
            }
        }
    }

    /// As [`Evaluator::value`].
    pub fn value(&mut self, bulk: &Bulk, n: i64) -> Option<Constant> {
        match &bulk.0 {
            Repr::Plain(expr) => self.evaluator.value(expr, n),
            Repr::Table(table, values) => self.tabulated.value(
                &self.numbers,
                table,
                &mut values.borrow_mut(),
                n,
                &mut self.evaluator,
            ),
        }
    }

    /// As [`Expr::regular_from`].
    pub fn regular_from(&self, bulk: &Bulk) -> i64 {
        match &bulk.0 {
            Repr::Plain(expr) => expr.regular_from(),
            Repr::Table(table, _) => {
                let parts =
                    FxHashSet::from_iter(table.0.keys().map(|key| key.rational)).into_iter();
                parts
                    .filter_map(|part| {
                        self.numbers.rationals.basis[part].denominator().beyond_roots()
                    })
                    .fold(0, i64::max)
            }
        }
    }
}
