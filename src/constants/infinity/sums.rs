//! The constant term of a nested sum at large n, in the scale z^n n^a (Log[n] + EulerGamma)^j.
//!
//! In this scale `S[1,n]` has no constant term, and among sums that grow no faster than logarithms,
//! the constant term of a product is the product of the constant terms.

use super::enclosure::enclose;
use super::growth::{self, logarithms, residue, vanishes};
use super::names::{self, level};
use super::reduction::reduced;
use crate::decimal;
use crate::functions::{factorial, polygamma, sign};
use crate::relations::{HIGHEST_ZETA, logarithm_of_size, named, number, times, zeta};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::num::NonZeroI16;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::{Constant, Expr, IndependentSums, Letter, Monomial, Product, Summer, Word};

/// Products of deeper sums have too many terms, so those keep their own names.
const DEEPEST_PRODUCT: usize = 8;

thread_local! {
    /// No word in it holds an algebraic number, so it outlives the tower.
    static KNOWN: RefCell<BTreeMap<Word, Constant>> = RefCell::default();
}

/// The constant term of a sum: its value, if it converges.
///
/// It is `Undecided` for letters that are not over the rational numbers, and for most sums that grow
/// faster than logarithms. Those of them whose weights have the partial products 1 and 2 get the
/// mean of their two Borel sums, which is the limit of any combination in which the growth cancels.
pub fn at_infinity(word: &Word) -> Result<Constant, Undecided> {
    let logarithms = logarithms(word)?;
    if let Some(known) = KNOWN.with_borrow(|known| known.get(word).cloned()) {
        return Ok(known);
    }
    // The tables relate the values of PolyGamma at quarters to Pi and Catalan.
    let quarter = |letter| level(letter).is_some_and(|it| it.1.denominator().to_i64() == Some(4));
    let found = match word.letters().any(quarter) {
        true => reduced(word).or_else(|| classical(word)),
        false => classical(word).or_else(|| reduced(word)),
    };
    let value = match (found, logarithms) {
        (Some(value), _) => value,
        (None, Some(0)) => convergent(word)?,
        (None, Some(_)) => logarithmic(word)?,
        (None, None) => return Err(growing()),
    };
    KNOWN.with_borrow_mut(|known| known.insert(word.clone(), value.clone()));
    Ok(value)
}

/// [`at_infinity`] for the harmonic sum of these indices.
pub fn harmonic(indices: &[i64]) -> Result<Constant, Undecided> {
    let letter = |&index: &i64| Some(Letter::harmonic(NonZeroI16::new(index.try_into().ok()?)?));
    let letters: Option<Vec<_>> = indices.iter().map(letter).collect();
    at_infinity(&letters.ok_or_else(|| Undecided("an index is 0, or too large".into()))?.into())
}

/// The normal form of the sum whose levels are z^k r(k), outermost first, as (z, r). `None` if a
/// level has a pole in its range.
pub fn nested_sum(levels: &[(Fraction, Fraction)]) -> Option<Expr> {
    let mut summer = Summer::default();
    levels.iter().rev().try_fold(Expr::from(Fraction::one()), |inner, (z, rational)| {
        let power = (!z.is_zero()).then(|| Product::geometric(z.clone()));
        let summand = power.map(|power| inner.times_term(rational, &power, &Monomial::default()));
        summer.sum_from(&summand.unwrap_or_default(), 1)
    })
}

/// The limit of an expression at large n, or `None` if it is proved to diverge. Each term must
/// vanish or grow no faster than logarithms.
pub fn limit(expr: &Expr) -> Result<Option<Constant>, Undecided> {
    let sums = lasting(expr)?;
    let mut by_logarithm = BTreeMap::<_, Constant>::new();
    for (word, factor) in &sums {
        let Some(degree) = logarithms(word)? else {
            // For one level, the bounds on growth are sharp.
            return if sums.len() == 1 && word.depth() == 1 { Ok(None) } else { Err(growing()) };
        };
        let (mut word, mut factor) = (word, factor.clone());
        for power in 0..=degree {
            by_logarithm.entry(power).or_default().extend(times(&factor, &at_infinity(word)?));
            let Some((letter, inner)) = word.split() else { break };
            (word, factor) = (inner, factor.scaled(&residue(letter).unwrap_or_default()));
        }
    }
    let value = by_logarithm.remove(&0).unwrap_or_default();
    by_logarithm.retain(|_, coefficient| !coefficient.is_zero());
    if by_logarithm.is_empty() {
        return Ok(Some(value));
    }
    match by_logarithm.values().any(is_nonzero) || has_leading_logarithm(&sums) {
        true => Ok(None),
        false => Err(Undecided("this sum diverges, unless its constants have a relation".into())),
    }
}

/// Whether an enclosure shows that a value in the constants with short names is not 0.
fn is_nonzero(value: &Constant) -> bool {
    let enclosure = decimal::enclosure(value, 128, &decimal::of_symbol);
    enclosure.map_or(value.iter().count() == 1, |enclosure| !enclosure.may_be_zero())
}

/// The same for the highest power of Log[n], where only one sum has that.
fn has_leading_logarithm(sums: &BTreeMap<Word, Constant>) -> bool {
    let degree = |word: &Word| word.letters().map_while(residue).count();
    let highest = sums.keys().map(degree).max().unwrap_or(0);
    let leading = Vec::from_iter(sums.iter().filter(|(word, _)| degree(word) == highest));
    let [(word, factor)] = leading[..] else { return false };
    let inner = Word::from(Vec::from_iter(word.letters().skip(highest).cloned()));
    is_nonzero(factor) && enclose(&inner, 64).is_some_and(|value| !value.may_be_zero())
}

/// The sums that are left at large n, with their factors.
pub(super) fn lasting(expr: &Expr) -> Result<BTreeMap<Word, Constant>, Undecided> {
    let mut sums = BTreeMap::<_, Constant>::new();
    for (term, rational) in expr.0.iter() {
        let (up, down) = rational.split(Var::N);
        if term.product.is_one()
            && up.degree() == down.degree()
            && (up.degree() == 0 || logarithms(&term.word)?.is_some())
        {
            let factor = up.leading() / down.leading();
            sums.entry(term.word.clone()).or_default().add_term(term.constants.clone(), factor);
        } else if !vanishes(&(rational.clone(), term.product.clone()), &term.word)? {
            return Err(growing());
        }
    }
    Ok(sums)
}

/// The constant term of an expression whose terms vanish, or are sums.
pub(super) fn constant_term(expr: &Expr) -> Result<Constant, Undecided> {
    let mut sum = Constant::default();
    for (word, factor) in lasting(expr)? {
        sum.extend(times(&factor, &at_infinity(&word)?));
    }
    Ok(sum)
}

fn growing() -> Undecided {
    Undecided(
        "a sum may grow faster than any power of Log[n], so it gets no value at infinity".into(),
    )
}

/// The sums of one level that are values of Zeta, PolyGamma, Log or PolyLog.
fn classical(word: &Word) -> Option<Constant> {
    let Some((letter, inner)) = word.split() else { return Some(number(Fraction::one())) };
    let (z, offset, c) = level(letter).filter(|it| inner.depth() == 0 && it.2 < HIGHEST_ZETA)?;
    if z.is_one() {
        let point = if offset.is_zero() { Fraction::one() } else { offset.clone() };
        let mut value = polygamma(c - 1, &point).scaled(&(sign(c) / factorial(c - 1)));
        value.add_scaled(&named("EulerGamma"), &-Fraction::from(i64::from(c == 1)));
        value.extend(offset.inverse().map(|first| (Monomial::default(), -first.pow(c))));
        return Some(value);
    }
    (offset.is_zero() && growth::converges(word).ok()?).then_some(())?;
    match (c, z.inverse()?.to_i64()) {
        (1, _) => Some(logarithm_of_size((Fraction::one() - z).inverse()?.as_rational()?)),
        (_, Some(-1)) => Some(zeta(c).scaled(&(Fraction::from(2).pow(1 - c) - Fraction::one()))),
        (2 | 3, Some(2)) => None,
        (_, Some(2)) => Some(named(&format!("li{c}half"))),
        _ => Some(named(&format!("PolyLog[{c},{z}]"))),
    }
}

/// A harmonic sum beyond the tables is still a polynomial in those of Lyndon words.
fn convergent(word: &Word) -> Result<Constant, Undecided> {
    let is_harmonic =
        |letter| level(letter).is_some_and(|(z, offset, _)| offset.is_zero() && z.pow(2).is_one());
    if word.depth() > DEEPEST_PRODUCT || !word.letters().all(is_harmonic) {
        return Ok(names::sum(word));
    }
    let mut sum = Constant::default();
    for (term, factor) in IndependentSums::default().reduce(&word.clone().into()) {
        let mut product = number(factor);
        for own in &term.sums {
            let value = if own == word { names::sum(word) } else { at_infinity(own)? };
            product = times(&product, &value);
        }
        sum.extend(product);
    }
    Ok(sum)
}

/// A word whose first letter is c/k + O(1/k^2). With 1/k in its place it differs by a convergent
/// sum. And then it is a term of `S[1,n]` times the inner sum, whose others begin with fewer 1/k.
fn logarithmic(word: &Word) -> Result<Constant, Undecided> {
    let (letter, inner) = word.split().expect("the empty word converges");
    let one = Letter::harmonic(NonZeroI16::new(1).expect("1 is not 0"));
    if *letter != one {
        let c = residue(letter).unwrap_or_default();
        let difference = (letter.rational() - &c * one.rational(), Product::default());
        let mut value = names::sum_of(&difference, inner);
        value.add_scaled(&at_infinity(&inner.prefixed(one))?, &c);
        return Ok(value);
    }
    if word.letters().map_while(residue).count() > DEEPEST_PRODUCT {
        return Err(Undecided("a sum diverges with too high a power of Log[n]".into()));
    }
    let mut others = Expr::from(Word::from(vec![one])) * Expr::from(inner.clone());
    let own = sumflow_sums::Term { word: word.clone(), ..Default::default() };
    let multiple = others.0.remove(&own).expect("the product holds the word");
    Ok(constant_term(&others)?.scaled(&-multiple.pow(-1)))
}
