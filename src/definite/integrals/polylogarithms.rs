//! Identities that bring a polylogarithm to logarithms and power series.

use crate::input::{Outcome, Tree, beyond};
use sumflow_algebra::Fraction;
use sumflow_constants::infinity::{polylog_at_one, polylogarithm};
use sumflow_constants::series::exact;

/// A word that ends in 0 and holds another letter, from the shuffle of the logarithm with the rest.
pub(super) fn without_last_zero(letters: &[Fraction], argument: &Fraction) -> Tree {
    let zeros = letters.iter().rev().take_while(|letter| letter.is_zero()).count();
    let (rest, zero) = letters.split_at(letters.len() - 1);
    let at = |word: Vec<Fraction>| Tree::Polylogarithm(word, argument.clone());
    let inserted = (0..letters.len() - zeros).map(|i| {
        Tree::Times(vec![Tree::Rational((-1).into()), at([&rest[..i], zero, &rest[i..]].concat())])
    });
    let terms = inserted.chain([Tree::Times(vec![at(zero.to_vec()), at(rest.to_vec())])]);
    Tree::Times(vec![Tree::Rational(Fraction::ratio(1, zeros as i64)), Tree::Plus(terms.collect())])
}

/// A harmonic polylogarithm in those of `point` - `argument`. The path is cut at that point, which
/// lies in (0, 1], and the inner letters give constants there.
pub(super) fn about(letters: &[Fraction], argument: &Fraction, point: &Fraction) -> Outcome<Tree> {
    let harmonic = letters.iter().map(|z| z.to_i64().filter(|z| z.abs() <= 1).map(|z| z as i8));
    let Some(harmonic) = harmonic.collect::<Option<Vec<_>>>() else {
        return beyond("a polylogarithm is not harmonic");
    };
    let (mut terms, mut outer, mut factor) = (Vec::new(), Vec::new(), Fraction::one());
    for (done, z) in letters.iter().enumerate() {
        let constant = match point.is_one() {
            true => polylog_at_one(&harmonic[done..])?,
            false => polylogarithm(&harmonic[done..], point)?.expect("it converges below 1"),
        };
        let mut term = vec![Tree::Value(exact(constant.scaled(&factor)))];
        term.extend((done > 0).then(|| Tree::Polylogarithm(outer.clone(), point - argument)));
        terms.extend((!constant.is_zero()).then_some(Tree::Times(term)));
        // The letter's denominator is a + b y, where y is the distance from the point.
        let (a, b) = match z.is_zero() {
            true => (point.clone(), Fraction::from(-1)),
            false => (Fraction::one() - z * point, z.clone()),
        };
        outer.push(a.inverse().map(|inverse| -inverse * &b).unwrap_or_default());
        factor /= -if a.is_zero() { b } else { a };
    }
    let whole = Tree::Polylogarithm(outer, point - argument);
    terms.push(Tree::Times(vec![Tree::Rational(factor), whole]));
    Ok(Tree::Plus(terms))
}
