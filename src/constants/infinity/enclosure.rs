//! Convergent sums as balls. It uses no relation among them.
//!
//! Cutting all indices at N gives S_w(Infinity) = Sum[T_u(N) S_v(N)] over w = u v, where the tail
//! T_u(n) has its indices above n: T_ua(n) = Sum[a(k) T_u(k - 1), {k, n + 1, Infinity}]. A tail is
//! the product H of its letters' products times a series in 1/n. Its first terms leave a residual
//! in this recursion that is an exact rational function, and summing a bound on that bounds the error.

use super::growth::{Summand, are_convergent, levels};
use super::sums::lasting;
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Fraction, Poly, Var};
use sumflow_sums::{Expr, Monomial, Product, Word};

/// The cut is moved no further than this, which a weight very near to 1 would ask for.
const LAST_CUT: i64 = 1 << 21;

/// The value of a sum, to about so many bits after the point; `None` unless it is sure to converge.
pub fn enclose(word: &Word, bits: i64) -> Option<Approximation> {
    of_levels(&levels(word).ok()?, bits)
}

/// The same for the limit of an expression without constants. Sums that differ only in the rational
/// factor of their first letter are taken together, and must converge so.
pub fn enclose_limit(expr: &Expr, bits: i64) -> Option<Approximation> {
    let (mut plain, mut outer) = (Fraction::zero(), BTreeMap::<_, Fraction>::new());
    for (word, factor) in lasting(expr).ok()? {
        factor.keys().all(Monomial::is_one).then_some(())?;
        let factor = factor.coefficient(&Monomial::default());
        levels(&word).ok()?;
        match word.split() {
            None => plain = factor,
            Some((letter, inner)) => {
                let key = (letter.product().clone(), inner.clone());
                *outer.entry(key).or_default() += factor * letter.rational();
            }
        }
    }
    outer.into_iter().try_fold(Approximation::of(&plain, bits)?, |sum, ((product, inner), r)| {
        let levels = [vec![(r, product)], levels(&inner).ok()?].concat();
        Some(sum.plus(&of_levels(&levels, bits)?))
    })
}

fn of_levels(levels: &[Summand], bits: i64) -> Option<Approximation> {
    are_convergent(levels).then_some(())?;
    let tails = tails(levels, 8 + bits / 7);
    let is_real = levels.iter().all(|level| !level.1.ratio().is_algebraic());
    // Each product with a complex number can widen a ball by half a bit.
    let mut sums = Partial::new(levels, if is_real { bits + 64 } else { 5 * bits + 128 })?;
    let allowed = Approximation::of(&Fraction::from(2).pow(-bits), 64)?;
    let cuts = std::iter::successors(Some(32 + 4 * bits), |cut| Some(2 * cut));
    for cut in cuts.take_while(|cut| *cut <= LAST_CUT) {
        sums.advance(cut)?;
        let Some(errors) = errors(&tails, cut) else { continue };
        let (mut value, mut radius) = (sums.sums[0].clone(), sums.ball(&Fraction::zero())?);
        let mut product = sums.ball(&Fraction::one())?;
        for (level, (tail, error)) in tails.iter().zip(errors).enumerate() {
            product = product.times(&sums.products[level]);
            let factor = product.times(&sums.sums[level + 1]);
            value = value.plus(&factor.times(&sums.ball(&tail.series.at(Var::N, cut)?)?));
            radius = radius.plus(&factor.times(&sums.ball(&error)?).size());
        }
        if radius.is_below(&allowed) {
            let value = value.widened(&radius);
            return Some(if is_real { value.parts().0 } else { value });
        }
    }
    None
}

/// The products and the sums from each level inward, at one index.
struct Partial<'a> {
    levels: &'a [Summand],
    bits: i64,
    index: i64,
    products: Vec<Approximation>,
    sums: Vec<Approximation>,
}

impl<'a> Partial<'a> {
    fn new(levels: &'a [Summand], bits: i64) -> Option<Self> {
        let [zero, one] = [0, 1].map(|value| Approximation::of(&value.into(), bits));
        let products = vec![one.clone()?; levels.len()];
        let sums = [vec![zero?; levels.len()], vec![one?]].concat();
        Some(Partial { levels, bits, index: 0, products, sums })
    }

    fn ball(&self, number: &Fraction) -> Option<Approximation> {
        accurate(number, self.bits)
    }

    fn advance(&mut self, to: i64) -> Option<()> {
        for k in self.index + 1..=to {
            for (level, (rational, product)) in self.levels.iter().enumerate().rev() {
                let ratio = self.ball(&product.ratio().at(Var::N, k)?)?;
                self.products[level] = self.products[level].times(&ratio);
                let letter = self.products[level].times(&self.ball(&rational.at(Var::N, k)?)?);
                self.sums[level] = self.sums[level].plus(&letter.times(&self.sums[level + 1]));
            }
        }
        self.index = to;
        Some(())
    }
}

/// The tail of a prefix is about H(n) series(n). Its error obeys
/// error(k - 1) - error(k) = H(k) (residual(k) + coupling(k) e(k - 1)), where the tail of the prefix
/// before it has the error H e, with its own H.
struct Tail {
    /// H(n)/H(n - 1).
    ratio: Fraction,
    series: Fraction,
    residual: Fraction,
    coupling: Fraction,
}

fn tails(levels: &[Summand], terms: i64) -> Vec<Tail> {
    let (mut product, mut series, mut tails) = (Product::default(), Fraction::one(), Vec::new());
    for (rational, own) in levels {
        let coupling = rational / product.ratio();
        let right = &coupling * series.shift(Var::N, -1);
        product = product.times(own);
        let ratio = product.ratio().clone();
        series = solved(&ratio, &right, terms);
        let residual = right - series.shift(Var::N, -1) / &ratio + &series;
        tails.push(Tail { ratio, series: series.clone(), residual, coupling });
    }
    tails
}

/// The first terms in 1/n of the f with f(n - 1)/ratio(n) - f(n) = right(n).
fn solved(ratio: &Fraction, right: &Fraction, terms: i64) -> Fraction {
    // The degree, and the series in x = 1/n that is left without it.
    let expanded = |rational: &Fraction| {
        let (up, down) = rational.split(Var::N);
        let reversed = |poly: &Poly| Poly::new(poly.coefficients().into_iter().rev().collect());
        (up.degree() - down.degree(), reversed(&up).div_series(&reversed(&down), terms + 1))
    };
    let ((decay, inverse), (degree, mut rest)) = (expanded(&ratio.pow(-1)), expanded(right));
    // Where the leading terms of the two sides' f cancel, f is larger by a factor n.
    let gain = i64::from(decay == 0 && inverse.coefficient(0).is_one());
    let (top, step) = (degree - decay + gain, Poly::new(vec![1.into(), (-1).into()]));
    let mut shifted = match top {
        0.. => inverse.mul_low(&step.pow(top), terms + 1),
        _ => inverse.div_series(&step.pow(-top), terms + 1),
    };
    let mut coefficients = Vec::new();
    for length in (1..=terms).rev() {
        let image = (&shifted - Poly::one().times_power(decay)).times_power(-gain).truncate(length);
        let coefficient = rest.coefficient(0) / image.coefficient(0);
        rest = (rest - image.scale(&coefficient)).times_power(-1);
        shifted = shifted.div_series(&step, length);
        coefficients.push(coefficient);
    }
    coefficients.reverse();
    Poly::new(coefficients).to_fraction(Var::N) * Fraction::var(Var::N).pow(top + 1 - terms)
}

/// For each tail a D, such that its error is at most D |H(n)| (n/cut)^m for some m and all n from
/// the cut on. `None` if the cut is too early.
fn errors(tails: &[Tail], cut: i64) -> Option<Vec<Fraction>> {
    let (mut errors, mut before) = (Vec::new(), None::<(Fraction, i64)>);
    let n = Fraction::from(cut);
    for tail in tails {
        let mut parts = Vec::from_iter(bound(&tail.residual, cut)?);
        if let Some((error, power)) = before {
            let (size, degree) = bound(&tail.coupling, cut)??;
            let step = Fraction::ratio(cut + 1, cut).pow((-power).max(0));
            parts.push((size * error * step, degree + power));
        }
        let Some(power) = parts.iter().map(|part| part.1).max() else {
            errors.push(Fraction::zero());
            before = None;
            continue;
        };
        // The sum of (k/n)^(growth + power) over k > n is at most n/room.
        let room = Fraction::from(-power - 1) - growth(&tail.ratio, cut)?;
        is_positive(&room).then_some(())?;
        let error = parts.into_iter().map(|part| part.0).sum::<Fraction>() * &n / room;
        errors.push(error.clone());
        before = Some((error, power + 1));
    }
    Some(errors)
}

/// An A with |ratio(k)| <= 1 + A/k from the cut on, so that |H(k)/H(n)| <= (k/n)^A.
fn growth(ratio: &Fraction, cut: i64) -> Option<Fraction> {
    let (up, down) = ratio.split(Var::N);
    let z = up.coefficient(down.degree()) / down.leading();
    let excess = bound(&(ratio - &z), cut)?.map_or(Fraction::zero(), |bound| bound.0);
    // The ratio is at most |z| + excess cut/k, and |z| is at most 1.
    let excess =
        excess + if z.is_algebraic() { Fraction::zero() } else { absolute(z) - Fraction::one() };
    Some(if is_positive(&excess) { excess * Fraction::from(cut) } else { Fraction::zero() })
}

/// A B and the degree d, with |rational(k)| <= B (k/cut)^d from the cut on; `Some(None)` for 0.
fn bound(rational: &Fraction, cut: i64) -> Option<Option<(Fraction, i64)>> {
    let ((up, down), n) = (rational.split(Var::N), Fraction::from(cut));
    let majorant = |poly: &Poly| {
        Poly::new(poly.coefficients().into_iter().map(absolute).collect()).evaluate(&n)
    };
    let leading = absolute(down.leading()) * n.pow(down.degree());
    let least = &leading + &leading - majorant(&down);
    let bound = || (majorant(&up) / &least, up.degree() - down.degree());
    is_positive(&least).then(|| (!rational.is_zero()).then(bound))
}

fn is_positive(number: &Fraction) -> bool {
    (-number).as_rational().is_some_and(|negated| negated.is_negative())
}

/// The absolute value; for an irrational number, an upper bound.
fn absolute(number: Fraction) -> Fraction {
    match number.is_algebraic().then(|| accurate(&number, 8)).flatten() {
        Some(ball) => Fraction::from(2).pow(ball.exponent()),
        None if is_positive(&number) => number,
        None => -number,
    }
}

/// A ball with so many good bits, however the terms of an algebraic number cancel.
fn accurate(number: &Fraction, bits: i64) -> Option<Approximation> {
    if !number.is_algebraic() {
        return Approximation::of(number, bits);
    }
    let mut balls = (0..).map_while(|k| Approximation::of(number, (bits + 64) << k));
    balls.find(|ball| ball.accuracy() >= bits).map(|ball| ball.with_bits(bits))
}
