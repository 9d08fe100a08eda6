//! Letters, and products of words.

use crate::input::Iterated;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_constants::{normal, shuffles};

pub(crate) fn one() -> Iterated {
    Iterated::term(Default::default(), Fraction::one())
}

pub(crate) fn times(left: &Iterated, right: &Iterated) -> Iterated {
    let mut product = Iterated::default();
    for (((u, a), r), ((v, b), s)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        let (factor, constants) = normal(&a.times(b));
        let factor = factor * r * s;
        product
            .extend(shuffles(u, v).into_iter().map(|w| ((w, constants.clone()), factor.clone())));
    }
    product
}

/// Sum[c Log[p]]^power/power!, for these letters p with their c.
pub(crate) fn power_of_logarithm(letters: &[(Fraction, Fraction)], power: i64) -> Iterated {
    (0..power).fold(one(), |inner, _| integrated(&inner, letters))
}

/// The integral of a function against Sum[c dLog[p]].
pub(super) fn integrated(function: &Iterated, letters: &[(Fraction, Fraction)]) -> Iterated {
    let terms = function.iter().flat_map(|((word, constants), own)| {
        letters.iter().map(move |(letter, c)| {
            (([std::slice::from_ref(letter), word].concat(), constants.clone()), own * c)
        })
    });
    terms.collect()
}

/// A rational function as its leading coefficient at 0, times powers of letters.
pub(crate) fn letters_of(value: &Fraction) -> (Fraction, Vec<(Fraction, i64)>) {
    let factors = value.factor().1.into_iter().filter(|(factor, _)| factor.depends_on(Var::X));
    let letter = |factor: Fraction| match factor.at(Var::X, 0).and_then(|first| first.inverse()) {
        Some(unit) => factor * unit,
        None => Fraction::var(Var::X),
    };
    let letters = Vec::from_iter(factors.map(|(factor, power)| (letter(factor), power)));
    (letters.iter().fold(value.clone(), |rest, (p, power)| rest / p.pow(*power)), letters)
}

/// Whether a letter is positive between 0 and 1, by Sturm's theorem. Parameters are taken to have
/// values for which it is.
pub(crate) fn has_no_zero(letter: &Fraction) -> bool {
    let poly = letter.split(Var::X).0;
    if !poly.is_rational() {
        return !poly.is_algebraic();
    }
    if poly.degree() == 1 {
        return letter.at(Var::X, 1) >= Some(Fraction::zero());
    }
    let next = |(a, b): &(Poly, Poly)| (!b.is_zero()).then(|| (b.clone(), -a.modulo(b)));
    let chain =
        Vec::from_iter(std::iter::successors(Some((poly.clone(), poly.derivative())), next));
    let changes = |end: i64| {
        let values = chain.iter().map(|(p, _)| p.evaluate(&end.into())).filter(|it| !it.is_zero());
        let mut signs = Vec::from_iter(values.map(|value| value > Fraction::zero()));
        signs.dedup();
        signs.len()
    };
    changes(0) == changes(1)
}
