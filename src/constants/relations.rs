//! The constants that have relations, in a normal form: equal values are equal monomials.
//!
//! Even zeta values and powers of Pi become `z2^k` times at most `Pi` and `Sqrt[Pi]`; a negative
//! power stays one of `Pi`. The logarithm of a rational number becomes those of primes.

use sumflow_algebra::{Fraction, Integer, Rational};
use sumflow_sums::{Constant, Expr, Monomial, Term};

pub(crate) const ROOT_OF_PI: &str = "Sqrt[Pi]";
/// The highest zeta value that is known by name.
pub const HIGHEST_ZETA: i64 = 100;
/// Logarithms are split at the primes below this.
const TRIAL_DIVISORS: u64 = 10_000;

/// The weight of `z2`, `z3`, ...
fn zeta_weight(name: &str) -> Option<i64> {
    let digits = name.strip_prefix('z').filter(|digits| !digits.starts_with('0'))?;
    digits.parse().ok().filter(|weight| (2..=HIGHEST_ZETA).contains(weight))
}

/// The weight of `li4half`, `li5half`, ...
pub fn polylogarithm_weight(name: &str) -> Option<i64> {
    zeta_weight(&format!("z{}", name.strip_prefix("li")?.strip_suffix("half")?))
}

/// Whether the symbol is a number that is known by this name.
pub fn is_builtin(name: &str) -> bool {
    zeta_weight(name).or_else(|| polylogarithm_weight(name)).is_some()
        || ["Pi", "E", "ln2", "EulerGamma", "Catalan"].contains(&name)
}

/// The power of `Sqrt[Pi]` in a monomial, a rational factor, and the other constants.
pub fn split_pi(monomial: &Monomial) -> (i64, Fraction, Monomial) {
    let (zeta, rest) = monomial.split_off("z2");
    let (pi, rest) = rest.split_off("Pi");
    let (root, rest) = rest.split_off(ROOT_OF_PI);
    (4 * zeta + 2 * pi + root, Fraction::from(6).pow(-zeta), rest)
}

/// `Sqrt[Pi]^halves`, as a rational factor and a monomial.
pub fn power_of_pi(halves: i64) -> (Fraction, Monomial) {
    let zeta = halves.max(0) / 4;
    let rest = halves - 4 * zeta;
    (
        Fraction::from(6).pow(zeta),
        [("z2", zeta), ("Pi", rest / 2), (ROOT_OF_PI, rest % 2)].into_iter().collect(),
    )
}

/// A product of normal monomials, as a rational factor and a normal monomial.
pub fn normal(monomial: &Monomial) -> (Fraction, Monomial) {
    let is_normal = |(name, power): (&str, i64)| {
        name != "Pi" && name != ROOT_OF_PI && (name != "z2" || power > 0)
    };
    if monomial.factors().all(is_normal) {
        return (Fraction::one(), monomial.clone());
    }
    let (halves, before, rest) = split_pi(monomial);
    let (after, pi) = power_of_pi(halves);
    (before * after, pi.times(&rest))
}

/// The product of two values, with [`normal`] monomials.
pub fn times(left: &Constant, right: &Constant) -> Constant {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    let terms = pairs.map(|((a, c), (b, d))| {
        let (factor, monomial) = normal(&a.times(b));
        (monomial, factor * c * d)
    });
    terms.collect()
}

/// A value without constants.
pub fn number(value: Fraction) -> Constant {
    Constant::term(Monomial::default(), value)
}

/// An expression with the constants of each term made [`normal`].
pub fn with_normal_constants(expr: Expr) -> Expr {
    let terms = expr.0.into_iter().map(|(term, coefficient)| {
        let (factor, constants) = normal(&term.constants);
        (Term { constants, ..term }, coefficient * factor)
    });
    Expr(terms.collect())
}

/// The value of a symbol.
pub fn named(name: &str) -> Constant {
    zeta_weight(name).map_or_else(|| Constant::term(Monomial::named(name), Fraction::one()), zeta)
}

/// Zeta at an integer from 2 on. Euler: (k + 1/2) z(2k) = Sum[z(2j) z(2k - 2j), {j, 1, k - 1}].
pub fn zeta(weight: i64) -> Constant {
    if weight % 2 == 1 {
        return Constant::term(Monomial::named(&format!("z{weight}")), Fraction::one());
    }
    let mut factors = vec![Fraction::one()];
    for k in 2..=weight / 2 {
        let convolution: Fraction =
            factors.iter().zip(factors.iter().rev()).map(|(a, b)| a * b).sum();
        factors.push(convolution / Fraction::ratio(2 * k + 1, 2));
    }
    Constant::term(Monomial::named("z2").pow(weight / 2), factors.pop().unwrap_or_default())
}

/// The principal logarithm of a rational number other than 0, without its imaginary part.
pub fn logarithm_of_size(number: &Rational) -> Constant {
    let mut sum = Constant::default();
    for (part, sign) in [(number.numerator(), 1), (number.denominator(), -1)] {
        let mut rest = part.gcd(part);
        let mut add = |prime: &Integer| {
            let name =
                if prime.to_i64() == Some(2) { "ln2".to_owned() } else { format!("Log[{prime}]") };
            sum.add_term(Monomial::named(&name), sign.into());
        };
        for divisor in 2..TRIAL_DIVISORS {
            while !rest.is_one() && rest.residue(divisor) == 0 {
                let prime = Integer::from(divisor as i64);
                rest = rest.div_floor(&prime);
                add(&prime);
            }
        }
        if !rest.is_one() {
            add(&rest);
        }
    }
    sum
}

/// The logarithm of a monomial. Named constants count as positive.
pub fn logarithm_of_monomial(monomial: &Monomial) -> Constant {
    let (halves, factor, rest) = split_pi(monomial);
    let mut sum = factor.as_rational().map(logarithm_of_size).unwrap_or_default();
    sum.add_term(Monomial::named("Log[Pi]"), Fraction::ratio(halves, 2));
    for (name, power) in rest.factors() {
        let logarithm = if name == "E" {
            Monomial::default()
        } else {
            Monomial::named(&format!("Log[{name}]"))
        };
        sum.add_term(logarithm, power.into());
    }
    sum
}
