//! The exact expansion of an expression at large n.
//!
//! Let R_w be the formal sum that has no constant of integration on any level. It is one product
//! times one series. Then S_w is the sum of R_u C_v over all ways to cut w = u v, and C_v is the
//! constant term of S_v: its value at infinity, if it has one. L is Log[n] + EulerGamma, so the
//! constant term of S[1,n] is 0.

use super::antidifference::{Step, inverse_factorials};
use super::growth::{self, Scale, cuts, grows_exponentially, product_of};
use super::nonzero::{Named, is_nonzero};
use super::series::{Quotient, Series};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::infinity::{at_infinity, finite_part};
use sumflow_constants::relations::{number, times};
use sumflow_sums::{Constant, Expr, Letter, Monomial, Product, Word};

/// The most powers of n in one series.
const LENGTH: i64 = 2000;
/// How much further the first term of an exponentially large part is sought.
const FURTHER: i64 = 64;

/// The function scale(n) n^power (Log[n] + EulerGamma)^logs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    /// The exponential part.
    pub scale: Scale,
    /// A rational number.
    pub power: Fraction,
    /// The power of the logarithm.
    pub logs: i64,
}

impl Order {
    /// The function 1.
    pub fn one() -> Order {
        Order { scale: Scale::one(), power: Fraction::zero(), logs: 0 }
    }
}

/// The first terms of an expression at large n.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expansion {
    /// The coefficients that are not 0.
    pub terms: BTreeMap<Order, Constant>,
}

/// Every power down to n^-`terms`, on each scale. An exponentially large part has at least its
/// first power. A part that such a larger one leaves undefined is left out, with all below it.
pub fn expand(expr: &Expr, terms: i64, named: Named) -> Result<Expansion, Undecided> {
    Expander::default().expand(expr, terms, named)
}

/// The rational functions and constants that multiply R_u, by u and the whole product.
type Parts = BTreeMap<(Word, Product), Constant>;

/// Expands expressions, and keeps the sums that it has met.
#[derive(Default)]
pub(crate) struct Expander {
    formal: BTreeMap<Word, Rc<Series<Fraction>>>,
    constants: BTreeMap<Word, Constant>,
    /// The names that stand in for constant terms which are not known, in case they drop out.
    unknown: BTreeMap<String, (Word, Undecided)>,
}

impl Expander {
    pub fn expand(
        &mut self,
        expr: &Expr,
        terms: i64,
        named: Named,
    ) -> Result<Expansion, Undecided> {
        let mut found = BTreeMap::new();
        for (scale, parts) in self.separated(expr)? {
            let mut own = self.on_scale(&scale, &parts, terms)?;
            let mut further = 0;
            while own.is_empty() && scale.compare(&Scale::one()) == Some(Ordering::Greater) {
                further += 1;
                if further > FURTHER {
                    return Err(Undecided("an exponentially large part has no first term".into()));
                }
                own = self.on_scale(&scale, &parts, terms + further)?;
            }
            found.append(&mut own);
        }
        self.without_undefined(found, named)
    }

    /// The coefficient of 1.
    pub fn constant_term(&mut self, expr: &Expr) -> Result<Constant, Undecided> {
        let parts = self.separated(expr)?.remove(&Scale::one()).unwrap_or_default();
        let constant = self.constant_part(parts)?;
        self.require_known(&constant).map(|()| constant)
    }

    fn constant_part(&mut self, mut parts: Parts) -> Result<Constant, Undecided> {
        parts.retain(|(_, product), _| growth::power(product).to_i64().is_some());
        Ok(self.on_scale(&Scale::one(), &parts, 0)?.remove(&Order::one()).unwrap_or_default())
    }

    /// The expression in the sums R_u.
    fn separated(&mut self, expr: &Expr) -> Result<BTreeMap<Scale, Parts>, Undecided> {
        let expr = if expr.has_traces() { &expr.over_tower()? } else { expr };
        let mut parts = Parts::new();
        for (term, rational) in expr.0.iter() {
            let factor = Constant::term(term.constants.clone(), rational.clone());
            for (outer, product, inner) in cuts(&term.word) {
                let part = parts.entry((outer, product.times(&term.product))).or_default();
                part.extend(times(&factor, &self.constant(inner)?));
            }
        }
        let mut scales = BTreeMap::<_, Parts>::new();
        for (key, part) in parts.into_iter().filter(|(_, part)| !part.is_zero()) {
            scales.entry(Scale::of(&key.1)).or_default().insert(key, part);
        }
        Ok(scales)
    }

    /// C_v. With a product that grows like an integer power of n, R_u has a constant term too.
    fn constant(&mut self, word: &Word) -> Result<Constant, Undecided> {
        if word.depth() == 0 {
            return Ok(number(Fraction::one()));
        }
        if let Some(known) = self.constants.get(word) {
            return Ok(known.clone());
        }
        let mut inside = word.letters().flat_map(|a| [a.product().ratio(), a.rational()]);
        if inside.any(|part| part.variables().any(|var| var != Var::N && !var.is_generator())) {
            return Err(Undecided(
                "the growth of a sum depends on a parameter: give it a value".into(),
            ));
        }
        let mut constant = at_infinity(word).unwrap_or_else(|reason| {
            let is_tame = growth::has_finite_part(word);
            if is_tame && word.letters().all(is_rational) {
                return finite_part(word);
            }
            let growing = "the constant term is not known beside a sum that grows exponentially";
            let reason = if is_tame { reason } else { Undecided(growing.into()) };
            let name = format!("?{}", self.unknown.len());
            self.unknown.insert(name.clone(), (word.clone(), reason));
            Constant::term(Monomial::named(&name), Fraction::one())
        });
        let mut parts = Parts::new();
        for (outer, product, inner) in cuts(word) {
            if !product.is_geometric() && Scale::of(&product) == Scale::one() {
                parts.insert((outer, product), self.constant(inner)?);
            }
        }
        constant.add_scaled(&self.constant_part(parts)?, &Fraction::from(-1));
        Ok(self.constants.entry(word.clone()).or_insert(constant).clone())
    }

    /// The series of R_w, with at least so many rows.
    fn formal(&mut self, word: &Word, length: i64) -> Rc<Series<Fraction>> {
        if let Some(known) = self.formal.get(word).filter(|s| s.rows.len() as i64 >= length) {
            return known.clone();
        }
        let series = match word.split() {
            None => {
                let mut rows = vec![vec![Fraction::one()]];
                rows.resize(length as usize, Vec::new());
                Series { low: 0, rows }
            }
            Some((letter, inner)) => {
                let (inner, factor) = (self.formal(inner, length), Quotient::of(letter.rational()));
                let summand = inner.times(&factor, inner.low + factor.low + length);
                let weights = inverse_factorials(Fraction::one(), length as usize + 2);
                Step::of(&product_of(word)).solve(&summand, &weights).0
            }
        };
        self.formal.entry(word.clone()).insert_entry(series.into()).get().clone()
    }

    fn on_scale(
        &mut self,
        scale: &Scale,
        parts: &Parts,
        terms: i64,
    ) -> Result<BTreeMap<Order, Constant>, Undecided> {
        // By product, and then by the powers of x and L.
        let mut sums = BTreeMap::<&Product, BTreeMap<(i64, usize), Constant>>::new();
        for ((word, product), part) in parts {
            let end = last_power(product, terms)? + 1;
            let degree = part.iter().filter_map(|(_, rational)| rational.degree(Var::N)).max();
            let length = end + degree.unwrap_or(0) - self.formal(word, 1).low;
            if length > LENGTH {
                return Err(Undecided(format!("this needs more than {LENGTH} powers of n")));
            }
            let (series, sum) =
                (self.formal(word, length.max(1)), sums.entry(product).or_default());
            for (constants, rational) in part.iter() {
                let series = series.times(&Quotient::of(rational), end);
                for (j, row) in (series.low..).zip(series.rows) {
                    for (m, c) in row.into_iter().enumerate() {
                        sum.entry((j, m)).or_default().add_term(constants.clone(), c);
                    }
                }
            }
        }
        let mut found = BTreeMap::<Order, Constant>::new();
        for (product, sum) in sums {
            let Some(&(low, _)) = sum.keys().next() else { continue };
            let (last, power) = (last_power(product, terms)?, growth::power(product));
            let (corrections, factor) =
                (growth::corrections(product, last - low + 1), growth::constant(product)?);
            for ((j, m), constant) in sum {
                let factorial: Fraction = (1..=m as i64).map(Fraction::from).product();
                let constant = times(&constant, &factor).scaled(&factorial.pow(-1));
                for (j, c) in (j..=last).zip(&corrections) {
                    let (scale, power) = (scale.clone(), &power - Fraction::from(j));
                    let order = Order { scale, power, logs: m as i64 };
                    found.entry(order).or_default().add_scaled(&constant, c);
                }
            }
        }
        found.retain(|_, constant| !constant.is_zero());
        Ok(found)
    }

    /// The constant of a sum that grows exponentially is smaller than the error of any truncation.
    /// Unless that growth cancels, nothing of the constant's size or below has a meaning.
    fn without_undefined(
        &self,
        mut terms: BTreeMap<Order, Constant>,
        named: Named,
    ) -> Result<Expansion, Undecided> {
        let mut undefined = BTreeMap::new();
        for (order, constant) in &terms {
            let unknown = names(constant).filter_map(|name| self.unknown.get(name));
            for (_, reason) in unknown.filter(|(word, _)| grows_exponentially(word)) {
                undefined.insert(order.scale.clone(), reason);
            }
        }
        terms.retain(|order, _| {
            undefined.keys().all(|scale| order.scale.compare(scale) == Some(Ordering::Greater))
        });
        let is_small = |scale: &Scale| scale.compare(&Scale::one()) == Some(Ordering::Less);
        if let Some((_, &reason)) = undefined.iter().find(|(scale, _)| !is_small(scale))
            && !terms.values().any(|constant| is_nonzero(constant, named))
        {
            return Err(reason.clone());
        }
        terms.values().try_for_each(|constant| self.require_known(constant))?;
        Ok(Expansion { terms })
    }

    fn require_known(&self, constant: &Constant) -> Result<(), Undecided> {
        let unknown = names(constant).find_map(|name| self.unknown.get(name));
        unknown.map_or(Ok(()), |(_, reason)| Err(reason.clone()))
    }
}

fn is_rational(letter: &Letter) -> bool {
    !letter.product().ratio().is_algebraic() && !letter.rational().is_algebraic()
}

fn names(constant: &Constant) -> impl Iterator<Item = &str> {
    constant.keys().flat_map(Monomial::factors).map(|(name, _)| name)
}

/// The last power of x beside this product that is not below n^-terms.
fn last_power(product: &Product, terms: i64) -> Result<i64, Undecided> {
    let whole = growth::power(product).as_rational().and_then(|power| power.floor().to_i64());
    let whole = whole.filter(|whole| whole.abs() <= LENGTH);
    Ok(terms
        + whole.ok_or(Undecided("a product grows like no small rational power of n".into()))?)
}
