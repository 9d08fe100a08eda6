//! The sums from their expansions at large n.
//!
//! Each sum is held as the sum over some products h of h(n) (Q_h(n) + E_h(n)), with Q_h a finite
//! series and E_h bounded in the whole [`Region`]. For one more letter a, the new Q_h is the formal
//! sum of a Q_h. All that this leaves of the summand is summed from n + 1 to infinity, and that is
//! the new -h E_h. So the recursion holds exactly, and the sum's value at N fixes the constant.
//!
//! Beside an h that grows exponentially, what is left is summed from N + 1 to n. Then the bounds hold
//! at the integers alone, which serves for a constant term and not for a continuation.

use super::Far;
use super::basis::{Basis, Columns, columns};
use super::remainder::{Bound, Region};
use crate::Parity;
use crate::complex_n::recursion::layout::Layout;
use crate::complex_n::recursion::number::{Number, enclose};
use crate::complex_n::recursion::product::{Gammas, without_sign};
use crate::large_n::Scale;
use crate::large_n::antidifference::{Step, inverse_factorials};
use crate::large_n::series::{Quotient, Series};
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{E, PI};
use sumflow_algebra::{Approximation, Fraction, Undecided, Var};
use sumflow_sums::Product;

/// The farthest that the region may lie.
const FARTHEST: f64 = 2e6;
/// About what the bounds lose against the first term that is left out.
const LOST_BITS: f64 = 12.0;

/// The expansions of all sums.
pub(crate) struct Asymptotic<T> {
    /// N, and the range of the powers of x.
    start: i64,
    powers: std::ops::Range<i64>,
    logs: usize,
    products: Vec<Gammas>,
    sums: Vec<Columns<T>>,
    /// Each h and Q_h of the last sum.
    pub last: Vec<(Product, Series<Approximation>)>,
}

/// A product that a series stands beside, with all that summing it takes.
struct Beside {
    /// The number of the product without its sign, and the sign.
    magnitude: (usize, bool),
    step: Step<Approximation>,
    /// 1/u, and the ratio less its limit.
    quotients: [Quotient<Approximation>; 2],
    /// The size of that limit, if it is above 1.
    growth: Option<Approximation>,
}

/// Q_h and the bound of E_h, by the number of h.
type Expansion = BTreeMap<usize, (Series<Approximation>, Bound)>;

impl<T: Number> Asymptotic<T> {
    /// Expansions whose error is about 2^-`goal`, with coefficients of so many bits.
    pub fn new(layout: &Layout, parity: Parity, goal: i64, bits: i64) -> Result<Self, Undecided> {
        let mut products = BTreeSet::from([Product::default()]);
        for word in layout.words() {
            let letters = word.letters().map(|letter| letter.product());
            products.extend(letters.scan(Product::default(), |product, own| {
                *product = product.times(own);
                Some(product.clone())
            }));
        }
        let (products, wanted) = (Vec::from_iter(products), goal as f64 + LOST_BITS);
        // The term x^K is about (K/(e d N))^K, if d is the nearest pole of 1/(1 - e^-s/z).
        let mut nearest = PI;
        for scale in products.iter().map(Scale::of).filter(|scale| scale.factorials == 0) {
            let [base, _] = enclose(&scale.base, 64)?.centre();
            if base > 0.0 && !scale.base.is_one() {
                nearest = nearest.min(base.ln().abs());
            }
        }
        let mut end = (0.42 * wanted).min(40.0 + 0.15 * wanted).ceil();
        let mut start = end / (E * nearest) * (wanted / end).exp2();
        for pole in layout.inner_denominators() {
            for (j, c) in (1..).zip(pole.coefficients().iter().rev().skip(1)) {
                let radius = enclose(c, 64)?.size().centre()[0].powf(1.0 / f64::from(j));
                start = start.max(2.0 * radius * (wanted / end).exp2());
            }
        }
        while start < FARTHEST {
            let first = start.ceil() as i64;
            let first = first + (first + i64::from(parity == Parity::Odd)) % 2;
            if let Some(found) = Self::with_region(layout, &products, first, end as i64, bits)? {
                return Ok(found);
            }
            (start, end) = (start * 2.0, (end * 1.5).min(wanted + 1000.0));
        }
        Err(Undecided("a sum comes near to its expansion only at very large n".into()))
    }

    /// `None` if the bounds need a larger N or more terms. N has the parity that is wanted.
    fn with_region(
        layout: &Layout,
        products: &[Product],
        start: i64,
        end: i64,
        bits: i64,
    ) -> Result<Option<Self>, Undecided> {
        let (one, mut magnitudes) = (Approximation::integer(1, bits), Vec::new());
        let beside = products.iter().map(|product| Beside::new(product, &mut magnitudes, bits));
        let beside = beside.collect::<Result<Vec<_>, _>>()?;
        let gammas = magnitudes.iter().map(|product| Gammas::new(product, bits));
        let gammas = gammas.collect::<Result<Vec<_>, _>>()?;
        let number = |product: &Product| products.binary_search(product).expect("each is listed");
        let plain = number(&Product::default());

        let depth = layout.words().map(|word| word.depth()).max().unwrap_or(0);
        let (mut region, n) = (Region::new(start, depth), Approximation::integer(start, bits));
        let state = layout.steps(bits)?.ascend(one.clone()).nth(start as usize - 1);
        let values = state.expect("the states do not end").sums;
        let is_real = layout.is_rational_inside();
        let exact = Bound { size: Approximation::integer(0, 64), order: i64::MAX / 4 };
        let unit = Series { low: 0, rows: vec![vec![one.clone()]] };
        let mut expansions = vec![Expansion::from([(plain, (unit, exact.clone()))])];
        let (mut weights, mut at_start) = (Vec::new(), Basis::new(&n, 0..end, depth, &gammas));
        let mut sums = Vec::new();
        for (&(summand, inner), value) in layout.sums.iter().zip(&values[1..]) {
            let letter = &layout.summands[summand].letter;
            let factor = Quotient::of(letter.rational()).converted(|c| enclose(c, bits))?;
            let mut expansion = Expansion::new();
            for (product, inner) in &expansions[inner] {
                let product = number(&products[*product].times(letter.product()));
                let rows = (end - inner.0.low - factor.low).max(0) as usize;
                if weights.len() < rows + 2 {
                    weights = inverse_factorials(one.clone(), rows + depth + 2);
                }
                match beside[product].sum(inner, &factor, end, &weights, &mut region) {
                    Some(sum) => expansion.insert(product, sum),
                    None => return Ok(None),
                };
            }
            let lowest = expansion.values().map(|(series, _)| series.low).min().unwrap_or(0);
            if lowest < at_start.low {
                at_start = Basis::new(&n, lowest..end, depth, &gammas);
            }
            let mut parts = merged(&expansion, &beside, start % 2 == 1, bits);
            let rest = value.minus(&at_start.value(&columns(&parts, end, Clone::clone)));
            let rest = if is_real { rest.parts().0 } else { rest };
            let own = expansion.entry(plain).or_insert_with(|| (Series::default(), exact.clone()));
            own.0.add_term(0, 0, rest.clone());
            parts.entry(beside[plain].magnitude.0).or_default().add_term(0, 0, rest);
            sums.push(columns(&parts, end, T::from_ball));
            expansions.push(expansion);
        }
        let last = expansions.pop().into_iter().flatten();
        Ok(Some(Asymptotic {
            last: last.map(|(h, (series, _))| (products[h].clone(), series)).collect(),
            start,
            powers: at_start.low..end,
            logs: depth,
            products: gammas,
            sums,
        }))
    }
}

impl Beside {
    fn new(product: &Product, magnitudes: &mut Vec<Product>, bits: i64) -> Result<Self, Undecided> {
        let (magnitude, alternates) = without_sign(product)?;
        let scale = Scale::of(&magnitude);
        let grows = scale.compare(&Scale::one()).is_some_and(|order| order.is_gt());
        let growth = grows.then(|| enclose(&scale.base, bits)).transpose()?;
        let number = magnitudes.iter().position(|known| *known == magnitude);
        let magnitude = number.unwrap_or_else(|| {
            magnitudes.push(magnitude);
            magnitudes.len() - 1
        });
        let (base, u, v) = product.parts();
        let reciprocal = Fraction::var(Var::N).pow(v.degree()) / u.scale(&base).to_fraction(Var::N);
        let drift =
            if u.degree() < v.degree() { product.ratio().clone() } else { product.ratio() - base };
        let [reciprocal, drift] =
            [reciprocal, drift].map(|f| Quotient::of(&f).converted(|c| enclose(c, bits)));
        let step = Step::of(product).converted(|c| enclose(c, bits))?;
        let quotients = [reciprocal?, drift?];
        Ok(Beside { magnitude: (magnitude, alternates), step, quotients, growth })
    }

    /// The sum of h factor (Q + E), but for a constant.
    fn sum(
        &self,
        (series, error): &(Series<Approximation>, Bound),
        factor: &Quotient<Approximation>,
        end: i64,
        weights: &[Approximation],
        region: &mut Region,
    ) -> Option<(Series<Approximation>, Bound)> {
        let summand = series.times(factor, end);
        let (sum, moved) = self.step.solve(&summand, weights);
        let [reciprocal, drift] = self.quotients.each_ref().map(|own| region.quotient(own));
        let left = region.left_by_sum(&self.step, [&summand, &sum, &moved])?.times(&reciprocal?);
        let left = left.plus(&region.left_by_product(series, factor, &summand)?);
        let left = left.plus(&error.times(&region.quotient(factor)?));
        let error = match &self.growth {
            None => region.tail(&left, &drift?),
            Some(growth) => region.head(&left, &drift?, growth),
        };
        Some((sum, error?))
    }
}

/// The series by the size of their product, with (-1)^n put in. The error joins the constant term.
fn merged(
    expansion: &Expansion,
    beside: &[Beside],
    is_odd: bool,
    bits: i64,
) -> BTreeMap<usize, Series<Approximation>> {
    let mut parts = BTreeMap::new();
    for (product, (series, error)) in expansion {
        let (magnitude, alternates) = beside[*product].magnitude;
        let part: &mut Series<_> = parts.entry(magnitude).or_default();
        for (power, row) in (series.low..).zip(&series.rows) {
            for (m, c) in row.iter().enumerate() {
                part.add_term(power, m, if alternates && is_odd { c.negated() } else { c.clone() });
            }
        }
        part.add_term(0, 0, Approximation::integer(0, bits).widened(&error.size));
    }
    parts
}

impl<T: Number> Far<T> for Asymptotic<T> {
    fn distance(&self, [real, imaginary]: [f64; 2]) -> f64 {
        // The margin covers the rounding of the point.
        let radius = self.start as f64 + 1e-3;
        (radius * radius - imaginary * imaginary).max(1e-6).sqrt() - real
    }

    fn sums(&self, n: &Approximation) -> Vec<T> {
        let basis = Basis::<T>::new(n, self.powers.clone(), self.logs, &self.products);
        let sums = self.sums.iter().map(|parts| basis.value(parts));
        std::iter::once(basis.logs[0].clone()).chain(sums).collect()
    }
}
