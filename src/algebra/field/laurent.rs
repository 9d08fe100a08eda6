//! Laurent series in the regulator that know how far they are right.

use crate::{Fraction, Integer, Poly, Var};
use std::ops::{Add, Mul, Neg, Sub};

/// The precision of an exact series; small enough that sums of a few do not overflow.
const EXACT: i64 = 1 << 40;

/// `ep^lowest * terms + O(ep^precision)`. Arithmetic keeps the error term rigorous.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Laurent {
    /// The first power with a non-zero coefficient, or the precision if there is none.
    lowest: i64,
    terms: Poly,
    precision: i64,
}

impl Laurent {
    fn new(lowest: i64, terms: Poly, precision: i64) -> Laurent {
        let precision = if precision > EXACT / 2 { EXACT } else { precision };
        let too_long = lowest + terms.degree() >= precision;
        let terms = if too_long { terms.truncate(precision - lowest) } else { terms };
        match terms.valuation() {
            None => Laurent { lowest: precision, terms, precision },
            Some(0) => Laurent { lowest, terms, precision },
            Some(skip) => {
                Laurent { lowest: lowest + skip, terms: terms.times_power(-skip), precision }
            }
        }
    }

    /// Expands a rational function of the regulator to `length` terms, or exactly if it ends.
    pub fn expand(value: &Fraction, length: i64) -> Laurent {
        let (numerator, denominator) = value.split(Var::EP);
        let (Some(up), Some(down)) = (numerator.valuation(), denominator.valuation()) else {
            return Laurent::default();
        };
        if down == denominator.degree() {
            return Laurent::new(-down, numerator.scale(&denominator.leading().pow(-1)), EXACT);
        }
        let terms = numerator.times_power(-up).div_series(&denominator.times_power(-down), length);
        Laurent::new(up - down, terms, up - down + length)
    }

    /// The first power that may occur; `None` for an exact 0.
    pub fn lowest(&self) -> Option<i64> {
        (self.lowest != EXACT).then_some(self.lowest)
    }

    /// The first power that is not known; `None` if the series is exact.
    pub fn precision(&self) -> Option<i64> {
        (self.precision != EXACT).then_some(self.precision)
    }

    /// Whether every known coefficient is 0.
    pub fn looks_zero(&self) -> bool {
        self.terms.is_zero()
    }

    /// The coefficient of a power, if it is known.
    pub fn coefficient(&self, power: i64) -> Option<Fraction> {
        (power < self.precision).then(|| self.terms.coefficient(power - self.lowest))
    }

    /// The sum of some products. Over the rationals it is brought to lowest terms only once:
    /// at thousands of digits, each gcd takes longer than all the products.
    pub fn sum_of_products(pairs: &[(&Laurent, &Laurent)]) -> Laurent {
        let denominator =
            |series: &Laurent| Some(series.terms.as_rational()?.denominator().clone());
        let denominators = pairs.iter().map(|(a, b)| Some(denominator(a)? * denominator(b)?));
        let Some(denominators) = denominators.collect::<Option<Vec<_>>>() else {
            return pairs.iter().fold(Laurent::default(), |sum, &(a, b)| sum + a * b);
        };
        let lcm = Integer::lcm(&denominators);
        let numerator = |series: &Laurent| {
            let whole = series.terms.as_rational().map(|terms| Poly::from(&terms.numerator()));
            Laurent { terms: whole.unwrap_or_default(), ..*series }
        };
        let sum = pairs.iter().zip(&denominators).fold(Laurent::default(), |sum, ((a, b), own)| {
            let product = numerator(a) * numerator(b);
            sum + Laurent { terms: product.terms.scale(&lcm.div_floor(own).into()), ..product }
        });
        Laurent { terms: sum.terms.scale(&Fraction::from(lcm).pow(-1)), ..sum }
    }

    /// Forgets the terms from the power `precision` on.
    pub fn truncate(&self, precision: i64) -> Laurent {
        Laurent::new(self.lowest, self.terms.clone(), self.precision.min(precision))
    }
}

/// An exact 0.
impl Default for Laurent {
    fn default() -> Self {
        Laurent { lowest: EXACT, terms: Poly::zero(), precision: EXACT }
    }
}

impl Add for &Laurent {
    type Output = Laurent;
    fn add(self, other: Self) -> Laurent {
        let (low, high) = if self.lowest <= other.lowest { (self, other) } else { (other, self) };
        let precision = self.precision.min(other.precision);
        match high.lowest - low.lowest {
            _ if high.looks_zero() || high.lowest >= precision => low.truncate(precision),
            0 => Laurent::new(low.lowest, &low.terms + &high.terms, precision),
            gap => Laurent::new(low.lowest, &low.terms + high.terms.times_power(gap), precision),
        }
    }
}

impl Sub for &Laurent {
    type Output = Laurent;
    fn sub(self, other: Self) -> Laurent {
        Add::add(self, &-other)
    }
}

impl Mul for &Laurent {
    type Output = Laurent;
    fn mul(self, other: Self) -> Laurent {
        let precision = (self.lowest + other.precision).min(other.lowest + self.precision);
        let lowest = self.lowest + other.lowest;
        Laurent::new(lowest, self.terms.mul_low(&other.terms, precision - lowest), precision)
    }
}

impl Neg for &Laurent {
    type Output = Laurent;
    fn neg(self) -> Laurent {
        Laurent { terms: -&self.terms, ..*self }
    }
}

ring_operators!(Laurent);
