//! Hermite's reduction with a twist: r = g' + μ g + rest, for rational functions of x.
//!
//! If μ has simple poles whose residues are no integers, the rest has simple poles and the lowest
//! degree. Otherwise the identity still holds, but the rest may be larger.

use sumflow_algebra::{Fraction, Poly, Var};

/// Returns g and the rest.
pub(super) fn reduce(rational: &Fraction, twist: &Fraction) -> (Fraction, Fraction) {
    let (twist_above, twist_below) = twist.split(Var::X);
    let (above, below) = rational.split(Var::X);
    let missing = twist_below.div_rem(&twist_below.gcd(&below)).0;
    let (mut above, mut below) = (above * &missing, below * missing);
    let times_twist = |poly: &Poly| poly.div_rem(&twist_below).0 * &twist_above;

    let mut g = Fraction::zero();
    for (place, _) in below.gcd(&below.derivative()).factor() {
        let (order, kept) = (below.multiplicity(&place), twist_below.multiplicity(&place));
        let cofactor = below.div_rem(&place.pow(order)).0;
        let mut numerator = Poly::zero();
        for power in (1..order).rev().filter(|_| kept <= 1) {
            // Over `below`, the image of b/place^power is b' place cofactor + b slope.
            let slope = times_twist(&(&place * &cofactor))
                - (place.derivative() * &cofactor).scale(&power.into());
            let Some(unit) = slope.inverse_mod(&place) else { break };
            let b = (above.modulo(&place) * unit).modulo(&place);
            above = (above - &b * slope).div_rem(&place).0 - b.derivative() * &cofactor;
            below = below.div_rem(&place).0;
            numerator += b * place.pow(order - 1 - power);
        }
        g += numerator.to_fraction(Var::X) / place.pow(order - 1).to_fraction(Var::X);
    }

    let (twisted, mut polynomial) = (times_twist(&below), Poly::zero());
    let gain = twisted.degree().max(below.degree() - 1);
    while let power @ 0.. = above.degree() - gain {
        let image = below.scale(&power.into()).times_power(power - 1) + twisted.times_power(power);
        if above.is_zero() || image.degree() != above.degree() {
            break;
        }
        let factor = above.leading() / image.leading();
        above -= image.scale(&factor);
        polynomial += Poly::constant(factor).times_power(power);
    }
    (g + polynomial.to_fraction(Var::X), above.to_fraction(Var::X) / below.to_fraction(Var::X))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_has_simple_poles() {
        let (x, one) = (Fraction::var(Var::X), Fraction::one());
        let (linear, quadratic) = (&x - &one, x.pow(2) + &x + &one);
        let rational =
            (x.pow(17) + Fraction::from(5)) / (linear.pow(3) * quadratic.pow(2) * x.pow(4));
        let fractional = Fraction::ratio(1, 2) / &linear + Fraction::ratio(1, 3) / (&x + &one);
        for (twist, is_simple) in
            [(0.into(), true), (fractional, true), (Fraction::from(2) / &x, false)]
        {
            let (g, rest) = reduce(&rational, &twist);
            assert_eq!(g.derivative(Var::X) + &twist * &g + &rest, rational);
            assert_eq!(rest.factor().1.iter().all(|(_, power)| *power >= -1), is_simple);
            assert!(rest.degree(Var::X) < Some(0));
        }
    }
}
