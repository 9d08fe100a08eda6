//! Complex balls whose centre is a sum of two doubles: about 100 bits, ten times faster than Arb.
//!
//! The sums and products without rounding error are those of Knuth and Dekker (1971). With
//! u = 2^-53, each low part is at most u times its high part. What is rounded or left out in a sum
//! or a product is then a few terms of at most 6 u^2 times the operands' sizes, and together below
//! 32 u^2. Sizes are |re| + |im|, which bounds the absolute value. An overflow ends in a ball that is
//! not finite, and an underflow costs less than `TINY`.

use super::number::Number;
use crate::large_n::series::Scalar;
use sumflow_algebra::Approximation;

/// 256 u^2: the relative error of one operation, generously.
const ROUNDING: f64 = 64.0 * f64::EPSILON * f64::EPSILON;
/// Covers the rounding of a radius, and the low parts in a size.
const SAFETY: f64 = 1.0 + 1e-9;
const TINY: f64 = 1e-200;

type Pair = [f64; 2];

/// A disc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Double {
    high: Pair,
    low: Pair,
    radius: f64,
}

#[inline(always)]
fn each(part: impl Fn(usize) -> f64) -> Pair {
    [part(0), part(1)]
}

/// The rounded sum, and what it lacks.
#[inline(always)]
fn sum(a: Pair, b: Pair) -> (Pair, Pair) {
    let sum = each(|i| a[i] + b[i]);
    let taken = each(|i| sum[i] - a[i]);
    (sum, each(|i| (a[i] - (sum[i] - taken[i])) + (b[i] - taken[i])))
}

/// Halves of 26 bits, whose products are exact.
#[inline(always)]
fn halves(a: Pair) -> (Pair, Pair) {
    let scaled = each(|i| a[i] * 134_217_729.0);
    let top = each(|i| scaled[i] - (scaled[i] - a[i]));
    (top, each(|i| a[i] - top[i]))
}

impl Double {
    #[inline(always)]
    fn new(high: Pair, low: Pair, radius: f64) -> Double {
        let (high, low) = sum(high, low);
        Double { high, low, radius: radius * SAFETY + TINY }
    }

    fn exactly(high: Pair) -> Double {
        Double { high, low: [0.0; 2], radius: 0.0 }
    }

    #[inline(always)]
    fn size(&self) -> f64 {
        self.high[0].abs() + self.high[1].abs()
    }

    /// The product of the centre with a real number, in a high and a low part.
    #[inline(always)]
    fn scaled(&self, high: f64, low: f64) -> (Pair, Pair) {
        let ((a, b), (c, d)) = (halves(self.high), halves([high; 2]));
        let product = each(|i| self.high[i] * high);
        let rest = each(|i| a[i] * c[i] - product[i] + a[i] * d[i] + b[i] * c[i] + b[i] * d[i]);
        (product, each(|i| rest[i] + (self.high[i] * low + self.low[i] * high)))
    }

    /// The product, before its low part is made small.
    #[inline(always)]
    fn product(&self, other: &Double) -> Double {
        let (mut high, mut low) = other.scaled(self.high[0], self.low[0]);
        if self.high[1] != 0.0 {
            let (top, rest) = other.scaled(self.high[1], self.low[1]);
            let carry;
            (high, carry) = sum(high, [-top[1], top[0]]);
            low = each(|i| low[i] + [-rest[1], rest[0]][i] + carry[i]);
        }
        let (own, others) = (self.size(), other.size());
        let radius = (own + self.radius) * other.radius + (self.radius + own * ROUNDING) * others;
        Double { high, low, radius }
    }
}

impl Scalar for Double {
    fn whole(&self, value: i64) -> Self {
        assert!(value.unsigned_abs() < 1 << 53, "{value} is no double");
        Double::exactly([value as f64, 0.0])
    }

    fn vanishes(&self) -> bool {
        self.size() == 0.0 && self.radius == 0.0
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let (high, carry) = sum(self.high, other.high);
        let radius = self.radius + other.radius + (self.size() + other.size()) * ROUNDING;
        Double::new(high, each(|i| self.low[i] + other.low[i] + carry[i]), radius)
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&Double {
            high: each(|i| -other.high[i]),
            low: each(|i| -other.low[i]),
            ..*other
        })
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let Double { high, low, radius } = self.product(other);
        Double::new(high, low, radius)
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.inverse())
    }

    /// The low parts are added as doubles. Each such addition errs by at most u times its result.
    #[inline(always)]
    fn dot<'a>(&'a self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        let (mut high, mut low, mut radius, mut rounded) = ([0.0; 2], [0.0; 2], 0.0, [0.0; 2]);
        for (a, b) in pairs {
            let term = a.product(b);
            let (total, carry) = sum(high, term.high);
            let added = each(|i| term.low[i] + carry[i]);
            (high, low) = (total, each(|i| low[i] + added[i]));
            rounded = each(|i| rounded[i] + (added[i].abs() + low[i].abs()));
            radius += term.radius;
        }
        Double::new(high, low, radius + (rounded[0] + rounded[1]) * f64::EPSILON)
    }
}

impl Number for Double {
    fn from_ball(ball: &Approximation) -> Self {
        // The differences must not be rounded to the ball's own precision.
        let less = |ball: &Approximation, part: Pair| {
            Approximation::exactly(each(|i| -part[i]), 256).plus(ball)
        };
        let high = ball.centre();
        let rest = less(ball, high);
        let low = rest.centre();
        Double::new(high, low, less(&rest, low).size().centre()[0])
    }

    fn to_ball(&self, bits: i64) -> Approximation {
        let exactly = |parts| Approximation::exactly(parts, bits);
        match (self.size() + self.radius).is_finite() {
            true => {
                exactly(self.high).plus(&exactly(self.low)).widened(&exactly([self.radius, 0.0]))
            }
            false => exactly([0.0; 2]).pow(-1),
        }
    }

    /// If a guess y has e = 1 - self y below 1/2, the inverse is y (1 + e) within 2 |y| |e|^2.
    #[inline]
    fn inverse(&self) -> Self {
        let [real, imaginary] = self.high;
        let scale = 1.0 / (real * real + imaginary * imaginary);
        let guess = Double::exactly([real * scale, -imaginary * scale]);
        let error = self.whole(1).minus(&self.times(&guess));
        let (mut inverse, size) = (guess.plus(&error.times(&guess)), error.size() + error.radius);
        let rest = if size < 0.4 { 2.0 * guess.size() * size * size } else { f64::INFINITY };
        inverse.radius = (inverse.radius + rest) * SAFETY;
        inverse
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    type Seed = (i32, i32, i32, i64);

    fn seed() -> impl Strategy<Value = Seed> {
        (-999..999, -999..999, 1..999, -20i64..20)
    }

    fn number((a, b, c, power): Seed) -> Approximation {
        let exactly = |a: i32, b: i32| Approximation::exactly([a.into(), b.into()], 400);
        exactly(a, b * (a % 3)).over(&exactly(c, 0)).times(&exactly(3, 0).pow(power))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(15),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn each_operation_encloses_the_true_result_closely(a in seed(), b in seed()) {
            let (a, b) = (number(a), number(b));
            prop_assume!(!a.may_be_zero() && !b.may_be_zero());
            let (x, y) = (Double::from_ball(&a), Double::from_ball(&b));
            let square = a.times(&a).plus(&a.times(&b));
            for (found, wanted, size) in [
                (x.plus(&y), a.plus(&b), x.size() + y.size()),
                (x.minus(&y), a.minus(&b), x.size() + y.size()),
                (x.times(&y), a.times(&b), x.size() * y.size()),
                (x.over(&y), a.over(&b), x.size() / y.size()),
                (x.dot([(&x, &x), (&x, &y)].into_iter()), square, x.size() * (x.size() + y.size())),
            ] {
                prop_assert!(found.to_ball(400).minus(&wanted).may_be_zero());
                prop_assert!(found.radius < size * 1e-27);
            }
            prop_assert!(!x.minus(&x).inverse().to_ball(64).is_finite());
        }
    }
}
