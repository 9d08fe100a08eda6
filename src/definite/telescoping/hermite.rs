//! Hermite reduction: r h = (g h)' + h Sum[c m], for h = Product[p^e] and a rational function r.
//!
//! The masters m are a few powers t^j, and t^j/p for the letters of r's poles that h lacks. So the
//! shifts of an integral span a space of finite dimension, as in the method of Almkvist and Zeilberger.

use crate::input::{Outcome, beyond};
use crate::iterated::letters_of;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Poly, Var};

/// The certificate g and the masters, checked as an identity. No exponent is an integer.
pub(super) fn reduce(
    powers: &Combination<Fraction>,
    rational: &Fraction,
) -> Outcome<(Fraction, Combination<Fraction>)> {
    let (t, radical) = (Fraction::var(Var::X), powers.keys().cloned().product::<Fraction>());
    let slope: Fraction = powers.iter().map(|(p, e)| p.derivative(Var::X) * e / p).sum();
    let derivative = |g: &Fraction| g.derivative(Var::X) + g * &slope;
    let (mut rest, mut certificate) = (rational.clone(), Fraction::zero());
    let mut masters = Combination::default();
    for (letter, order) in letters_of(&rational.denominator()).1 {
        let (modulus, is_foreign) = (letter.split(Var::X).0, powers.get(&letter).is_none());
        // The u of a lower degree than the letter for which u `unit` has the leading pole of `rest`.
        let quotient = |rest: &Fraction, unit: &Fraction| {
            let (up, down) = (rest / unit).split(Var::X);
            let inverse = down.inverse_mod(&modulus).expect("no pole is deeper than the unit's");
            (up * inverse).modulo(&modulus)
        };
        for order in (1..=order - i64::from(is_foreign)).rev() {
            let trial = &radical / letter.pow(order);
            let g = quotient(&rest, &derivative(&trial)).to_fraction(Var::X) * trial;
            rest -= derivative(&g);
            certificate += g;
        }
        if is_foreign {
            for (j, c) in Combination::from(&quotient(&rest, &letter.pow(-1))) {
                let master = t.pow(j) / &letter;
                rest -= &master * &c;
                masters.add_term(master, c);
            }
        }
    }
    let polynomial = |value: &Fraction| value.to_poly(Var::X).expect("no pole is left");
    let [mut rest, factor, image] = [&rest, &radical, &derivative(&radical)].map(polynomial);
    let mut multiple = Poly::zero();
    while !rest.is_zero() {
        let (degree, j) = (rest.degree(), rest.degree() + 1 - factor.degree());
        let trial = Poly::one().times_power(j);
        let image = trial.derivative() * &factor + &trial * &image;
        if image.degree() == degree {
            let c = rest.leading() / image.leading();
            rest -= image.scale(&c);
            multiple += trial.scale(&c);
        } else {
            masters.add_term(t.pow(degree), rest.leading());
            rest = rest.truncate(degree);
        }
    }
    certificate += multiple.to_fraction(Var::X) * radical;
    match derivative(&certificate) + masters.iter().map(|(m, c)| m * c).sum::<Fraction>()
        == *rational
    {
        true => Ok((certificate, masters)),
        false => beyond("a certificate failed its check, which is a fault of this program"),
    }
}
