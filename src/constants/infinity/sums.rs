//! The constant term of a nested sum at large n, in the scale z^n n^a (Log[n] + EulerGamma)^j.
//!
//! In this scale `S[1,n]` has no constant term, and among sums that grow no faster than logarithms,
//! the constant term of a product is the product of the constant terms.

use super::classical::classical;
use super::enclosure::enclose;
use super::growth::{is_algebraic, logarithms, residue, vanishes};
use super::names::{self, level};
use super::reduction::reduced;
use crate::decimal;
use crate::relations::{number, times};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::num::NonZeroI16;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_sums::{
    Constant, Expr, IndependentSums, Letter, Monomial, PolynomialTerm, Product, Summer, Word,
};

/// Products of deeper sums have too many terms, so those keep their own names.
const DEEPEST_HARMONIC: usize = 6;
const DEEPEST_OTHER: usize = 4;
/// The highest power of Log[n] that is taken out of a sum beyond the tables.
const MOST_LOGARITHMS: usize = 8;

thread_local! {
    /// Nothing in it holds an algebraic number, so it outlives the tower.
    static KNOWN: RefCell<BTreeMap<Word, Constant>> = RefCell::default();
}

/// The constant term of a sum: its value, if it converges.
///
/// It is `Undecided` for parameters, for algebraic numbers other than weights, and for most sums that grow
/// faster than logarithms. Those of them whose weights have the partial products 1 and 2 get the
/// mean of their two Borel sums, which is the limit of any combination in which the growth cancels.
pub fn at_infinity(word: &Word) -> Result<Constant, Undecided> {
    let logarithms = logarithms(word)?;
    if let Some(known) = KNOWN.with_borrow(|known| known.get(word).cloned()) {
        return Ok(known);
    }
    let value = match (classical(word).or_else(|| reduced(word)), logarithms) {
        (Some(value), _) => value,
        (None, Some(0)) => convergent(word)?,
        (None, Some(_)) => logarithmic(word)?,
        (None, None) => return Err(growing()),
    };
    if !is_algebraic(word) && value.iter().all(|(_, factor)| !factor.is_algebraic()) {
        KNOWN.with_borrow_mut(|known| known.insert(word.clone(), value.clone()));
    }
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
            let is_sharp = sums.len() == 1 && word.depth() == 1 && !is_algebraic(word);
            return if is_sharp { Ok(None) } else { Err(growing()) };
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
    decimal::enclosure(value, 128, &decimal::of_symbol).is_some_and(|value| !value.may_be_zero())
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
        "this may oscillate, or grow faster than any power of Log[n], so it gets no limit".into(),
    )
}

/// A sum beyond the tables is still a polynomial in those of Lyndon words, if these have limits.
fn convergent(word: &Word) -> Result<Constant, Undecided> {
    let Some(levels) = word.letters().map(level).collect::<Option<Vec<_>>>() else {
        return Ok(names::sum(word));
    };
    let is_harmonic = levels.iter().all(|(z, offset, _)| offset.is_zero() && z.pow(2).is_one());
    if word.depth() > if is_harmonic { DEEPEST_HARMONIC } else { DEEPEST_OTHER } {
        return Ok(names::sum(word));
    }
    let polynomial = IndependentSums::default().reduce(&word.clone().into());
    let is_tame = |own: &Word| {
        logarithms(own)
            .is_ok_and(|degree| degree == Some(0) || degree == Some(1) && own.depth() == 1)
    };
    let is_plain = |(term, factor): (&PolynomialTerm, &Fraction)| {
        term.product.is_one() && !factor.depends_on(Var::N) && term.sums.iter().all(is_tame)
    };
    if !polynomial.iter().all(is_plain) {
        return Ok(names::sum(word));
    }
    let mut sum = Constant::default();
    for (term, factor) in polynomial {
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
    if word.letters().map_while(residue).count() > MOST_LOGARITHMS {
        return Err(Undecided("a sum diverges with too high a power of Log[n]".into()));
    }
    let mut others = Expr::from(Word::from(vec![one])) * Expr::from(inner.clone());
    let own = sumflow_sums::Term { word: word.clone(), ..Default::default() };
    let multiple = others.0.remove(&own).expect("the product holds the word");
    Ok(constant_term(&others)?.scaled(&-multiple.pow(-1)))
}
