//! Bounds on the continuation of a sum in the half plane Re n >= 1, whatever its growth.
//!
//! A function is f(n) + (-1)^n g(n), and its bound is one of |f| + |g|. By the formulas of Abel and
//! Plana, the sums of f and of (-1)^n g are, with x = n + 1/2,
//!
//! Integrate[f(t), {t, 3/2, x}] - I Integrate[(f(x + I t) - f(x - I t))/(E^(2 Pi t) + 1), {t, 0, Infinity}],
//! (-1)^n Integrate[(g(x + I t) + g(x - I t))/(2 Cosh[Pi t]), {t, 0, Infinity}],
//!
//! and the constant that is right at n = 1. Both kernels are below E^-t, which integrates (1 + t)^p to
//! at most E p!. With |x + 1| <= 5/4 |n + 1|, the sum's bound is 7 p! (5/4)^p Sqrt[r] |n + 1| times
//! that of the summand, if r >= 1 and p >= 0.

use crate::complex_n::recursion::number::enclose;
use crate::large_n::Scale;
use crate::large_n::growth::offsets;
use sumflow_algebra::{Approximation, Fraction, Undecided, Var};
use sumflow_sums::Letter;

/// Bounds need few digits.
const BITS: i64 = 64;

/// The bound size r^(Re n) |n + 1|^p.
#[derive(Clone)]
pub(super) struct Majorant {
    pub size: Approximation,
    /// r. It is exact, and at least 1.
    pub growth: Approximation,
    /// p. It is at least 0.
    pub power: i64,
}

pub(super) fn whole(value: i64) -> Approximation {
    Approximation::integer(value, BITS)
}

pub(super) fn factorial(count: i64) -> Approximation {
    (1..=count).fold(whole(1), |product, k| product.times(&whole(k)))
}

impl Majorant {
    /// The bound of the empty sum.
    pub fn one() -> Majorant {
        Majorant { size: whole(1), growth: whole(1), power: 0 }
    }

    /// The bound of the sum of a letter times a function with this bound.
    pub fn summed(&self, letter: &Letter) -> Result<Majorant, Undecided> {
        let (size, power) = letter_bound(letter).ok_or_else(|| {
            Undecided(
                "beside a sum that grows exponentially, each summand must have rational poles, and \
                 as many factorials above as below"
                    .into(),
            )
        })?;
        let growth = enclose(&Scale::of(letter.product()).base, BITS)?.times(&self.growth).size();
        let growth = if growth.is_below(&whole(1)) { whole(1) } else { growth };
        let power = (self.power + power).max(0);
        let loss = whole(7).times(&factorial(power)).times(&whole(5).over(&whole(4)).pow(power));
        let size = self.size.times(&size).times(&loss).times(&growth);
        Ok(Majorant { size, growth, power: power + 1 })
    }
}

/// The size and the power for a letter without its z^n.
fn letter_bound(letter: &Letter) -> Option<(Approximation, i64)> {
    let ball = |number: &Fraction| Approximation::of(number, BITS);
    let in_range = |a: &Fraction| *a > Fraction::from(-1) && *a <= Fraction::one();
    let (top, bottom) = letter.rational().split(Var::N);
    (Scale::of(letter.product()).factorials == 0 && bottom.is_rational()).then_some(())?;
    let mut size = whole(0);
    for c in top.scale(&bottom.leading().pow(-1)).coefficients() {
        size = size.plus(&ball(&c)?.size());
    }
    for (factor, power) in bottom.factor() {
        // |n + 1| is at most 2/(1 + a) times |n + a|.
        let a = Some(factor.coefficient(0)).filter(|a| factor.degree() == 1 && in_range(a))?;
        size = size.times(&ball(&(Fraction::from(2) / (a + Fraction::one())))?.pow(power));
    }
    // For a and b in (0, 1], Euler's Beta integral gives |Pochhammer[a,n]/Pochhammer[b+1,n]| <= 1.
    // So each Pochhammer[b,n] below costs |n + b|/b.
    let mut degree = top.degree() - bottom.degree();
    for (offset, power) in offsets(letter.product()).ok()? {
        (in_range(&offset) && offset <= Fraction::zero()).then_some(())?;
        size = size.times(&ball(&(offset + Fraction::one()))?.pow(power.min(0)));
        degree -= power.min(0);
    }
    Some((size, degree))
}
