//! Iterated integrals at 1, and harmonic polylogarithms at other points.

use super::reduction::comparison;
use super::sums::constant_term;
use super::tabulated::{imaginary_unit, tabulated};
use crate::basis::shuffles;
use crate::functions::sign;
use crate::relations::{logarithm_of_size, named, number, times};
use std::rc::Rc;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::integrals::Kernel;
use sumflow_sums::{Constant, Expr, Monomial, Product, Summer};

/// Beyond the tables, longer words take too long to become sums.
const LONGEST_WORD: usize = 16;
/// A change of variable doubles the number of words with each letter.
const LONGEST_MOVED: usize = 7;

/// The constant term at x = 1 of an iterated integral, as a polynomial in Log[1 - x]. The poles of
/// the letters must be rational, and their branches powers of x.
pub fn integral_at_one(word: &[Rc<Kernel>]) -> Result<Constant, Undecided> {
    let is_plain = |kernel: &Rc<Kernel>| {
        let power = kernel.branch.power_of_x().filter(|power| power.as_rational().is_some());
        let is_rational = power.is_some() && kernel.pole.as_rational().is_some();
        **kernel == Kernel::default() || is_rational && !kernel.pole.is_zero() && !kernel.subtracted
    };
    if !word.iter().all(is_plain) || word.len() > LONGEST_WORD {
        return Err(not_evaluated());
    }
    if let Some(value) = tabulated(word) {
        return Ok(value);
    }
    let mut sum = Constant::default();
    let Some(last) = word.iter().rposition(|kernel| **kernel != Kernel::default()) else {
        return Ok(sum);
    };
    // Log[x] vanishes at 1, and the shuffle takes it out.
    let zeros = &word[last + 1..];
    let lowest = word.iter().filter_map(|kernel| kernel.pole.as_rational()).min();
    let lowest = lowest.filter(|z| **z < (-1).into()).cloned().map(Fraction::from);
    for mut term in shuffles(&word[..last], zeros) {
        term.push(word[last].clone());
        let value = lowest.as_ref().map_or_else(|| by_series(&term), |z| moved(&term, z))?;
        sum.add_scaled(&value, &sign(zeros.len() as i64));
    }
    Ok(sum)
}

fn not_evaluated() -> Undecided {
    Undecided("an iterated integral is not evaluated at 1".into())
}

/// For a word whose series does not reach 1, since its lowest z is below -1. The change
/// t = (1 - w) s/(1 - w s) keeps both ends, and takes 1 - z t to (1 - z' s)/(1 - w s) with
/// z' = w + z (1 - w). Here w makes the lowest z' zero.
fn moved(word: &[Rc<Kernel>], lowest: &Fraction) -> Result<Constant, Undecided> {
    if word.len() > LONGEST_MOVED || word.iter().any(|kernel| !kernel.branch.0.is_zero()) {
        return Err(not_evaluated());
    }
    let stretch = Fraction::one() - lowest;
    let w = -lowest / &stretch;
    let mut images = vec![(Vec::new(), Fraction::one())];
    for kernel in word {
        let (z, own) = (&kernel.pole, &w + &kernel.pole / &stretch);
        let letters = match z.inverse() {
            None => [(Fraction::zero(), Fraction::one()), (w.clone(), w.clone())],
            Some(scale) => [(own.clone(), own * &scale), (w.clone(), -scale * &w)],
        };
        let longer = images.iter().flat_map(|(image, factor): &(Vec<_>, _)| {
            letters.iter().filter(|(_, c)| !c.is_zero()).map(move |(pole, c)| {
                ([&image[..], &[Kernel::plain(pole.clone())]].concat(), factor * c)
            })
        });
        images = longer.collect();
    }
    // Near 1, 1 - t is `stretch` times 1 - s.
    let logarithm = logarithm_of_size(stretch.as_rational().ok_or_else(not_evaluated)?);
    let mut sum = Constant::default();
    for (image, factor) in images {
        let leading = image.iter().take_while(|kernel| kernel.pole.is_one()).count();
        let shorter = (0..=leading).map(|power| &image[power..]);
        sum.extend(with_logarithms(shorter, number(factor), &logarithm)?);
    }
    Ok(sum)
}

/// For a word that is a power series, times a power of x: sums its coefficients.
fn by_series(word: &[Rc<Kernel>]) -> Result<Constant, Undecided> {
    let (mut summer, one) = (Summer::default(), Monomial::default());
    let mut sum_up = |summand: &Expr| summer.sum_from(summand, 0).expect("exponents are positive");
    // The series is Sum[coefficient(n) x^(n + exponent), {n, 0, Infinity}], or 1.
    let (mut coefficient, mut exponent) = (None::<Expr>, Fraction::zero());
    for kernel in word.iter().rev() {
        let mut integrand = coefficient.clone().unwrap_or_default();
        exponent += kernel.branch.power_of_x().unwrap_or_default();
        if !kernel.pole.is_zero() {
            let power = Product::geometric(kernel.pole.clone());
            let weighted = integrand.times_term(&Fraction::one(), &power.pow(-1), &one);
            let sum = coefficient.map_or(Fraction::one().into(), |_| sum_up(&weighted));
            integrand = sum.times_term(&Fraction::one(), &power, &one);
            exponent += Fraction::one();
        }
        coefficient = Some(integrand.scaled(&(Fraction::var(Var::N) + &exponent).pow(-1)));
    }
    let mut value = constant_term(&sum_up(&coefficient.unwrap_or_default()))?;
    for power in 1..=word.iter().take_while(|kernel| kernel.pole.is_one()).count() {
        let excess = comparison(&Constant::default(), power as i64);
        value.add_scaled(&times(&excess, &integral_at_one(&word[power..])?), &(-1).into());
    }
    Ok(value)
}

/// `H[letters, 1]`, with Log[1 - x] taken as 0. The letters are 0, 1 and -1, outermost first.
pub fn polylog_at_one(letters: &[i8]) -> Result<Constant, Undecided> {
    regularized(letters, &Fraction::one())
}

/// `H[letters, -1]` above the real axis, with Log[1 + x] taken as 0.
pub fn polylog_at_minus_one(letters: &[i8]) -> Result<Constant, Undecided> {
    regularized(letters, &(-1).into())
}

/// `H[letters, x]` at a rational point from -1 to 1 other than 0; `None` where it diverges.
pub fn polylogarithm(letters: &[i8], x: &Fraction) -> Result<Option<Constant>, Undecided> {
    let singular = letters.iter().take_while(|&&a| (x * Fraction::from(i64::from(a))).is_one());
    for power in 1..=singular.count() {
        if !regularized(&letters[power..], x)?.is_zero() {
            return Ok(None);
        }
    }
    regularized(letters, x).map(Some)
}

/// Scales the path to end at 1. Each letter 0 at the word's end then leaves a logarithm of x.
fn regularized(letters: &[i8], x: &Fraction) -> Result<Constant, Undecided> {
    let point = x.as_rational().ok_or_else(|| Undecided("the point is not rational".into()))?;
    let zeros = letters.iter().rev().take_while(|letter| **letter == 0).count();
    let mut logarithm = logarithm_of_size(point);
    if point.is_negative() && zeros > 0 {
        let i = imaginary_unit().ok_or_else(|| Undecided("too many algebraic numbers".into()))?;
        logarithm.add_scaled(&named("Pi"), &i);
    }
    let kernel = |&letter: &i8| Kernel::plain(x * Fraction::from(i64::from(letter)));
    let word = Vec::from_iter(letters.iter().map(kernel));
    let factor = number(x.pow(letters.iter().filter(|letter| **letter != 0).count() as i64));
    with_logarithms((0..=zeros).map(|power| &word[..word.len() - power]), factor, &logarithm)
}

/// The sum over k of the k-th word at 1, times factor logarithm^k/k!.
fn with_logarithms<'a>(
    words: impl Iterator<Item = &'a [Rc<Kernel>]>,
    mut factor: Constant,
    logarithm: &Constant,
) -> Result<Constant, Undecided> {
    let mut sum = Constant::default();
    for (next, word) in (1..).zip(words) {
        sum.extend(times(&factor, &integral_at_one(word)?));
        factor = times(&factor, logarithm).scaled(&Fraction::ratio(1, next));
    }
    Ok(sum)
}
