//! An integral over one variable as moments, which creative telescoping takes directly.

use super::pieces::Piece;
use super::polynomials::Domain;
use crate::input::{Moment, Outcome, Sum, Tree, beyond};
use crate::iterated::{Ends, has_no_zero, letters_of, one, times};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};

/// The terms of the integral. `None` if they are Beta functions, which need no recurrence.
pub(super) fn moments(var: Var, body: &Tree, parameters: &[String]) -> Outcome<Option<Tree>> {
    let domain = Domain { variables: vec![var], is_cube: true, keeps_polylogarithms: true };
    let pieces = domain.pieces(body)?;
    let is_beta = |piece: &Piece| {
        let is_integrable = |e: &Fraction| e.as_rational().is_none() || *e > Fraction::from(-1);
        piece.polylogarithms.is_empty()
            && piece.powers.iter().all(|(p, e)| domain.is_face(p) && is_integrable(e))
    };
    if matches!(&pieces[..], [only] if is_beta(only)) {
        return Ok(None);
    }
    let mut ends = Ends::new(parameters);
    let terms = pieces.into_iter().map(|piece| term(piece, var, parameters.len(), &mut ends));
    Ok(Some(Tree::Plus(terms.collect::<Outcome<_>>()?)))
}

/// Whether the constants of the moments are in a basis. Otherwise they may hide relations that
/// those of the series do not.
pub(super) fn has_plain_constants(tree: &Tree) -> bool {
    let Tree::Moment(moment) = tree else { return tree.children().iter().all(has_plain_constants) };
    let is_harmonic = |p: &Fraction| p.derivative(Var::X).to_i64().is_some_and(|it| it.abs() == 1);
    let mut in_words = moment.function.keys().flat_map(|(word, _)| word).peekable();
    let has_logarithms = in_words.peek().is_some() || tree.mentions(Var::EP);
    !has_logarithms || in_words.chain(moment.powers.keys()).all(is_harmonic)
}

fn term(piece: Piece, var: Var, parameters: usize, ends: &mut Ends) -> Outcome<Tree> {
    if !piece.series.is_empty() || piece.sums.iter().any(|sum| sum.0.upper.is_none()) {
        return beyond("it holds an infinite sum");
    }
    let is_index = |var: Var| var.as_parameter().is_some_and(|number| number >= parameters);
    let in_t = |value: &Fraction| {
        let value = value.swapped(var, Var::X);
        match value.variables().any(|it| it == Var::EP || is_index(it) || it.is_generator()) {
            true => beyond("a base or an argument holds an index, the regulator or a root"),
            false => Ok(value),
        }
    };
    let (mut factors, mut powers) = (piece.factors, Combination::default());
    let (mut rational, mut function) = (Fraction::one(), one());
    for (polynomial, exponent) in piece.powers {
        if let Some(power @ 0..=100) = exponent.to_i64() {
            rational *= polynomial.swapped(var, Var::X).pow(power);
            continue;
        }
        let (first, mut letters) = letters_of(&in_t(&polynomial)?);
        let letter = letters.remove(0).0;
        let is_integer = exponent.denominator().is_one() && exponent.variables().all(is_index);
        if !is_integer && (first.as_rational().is_none() || !has_no_zero(&letter)) {
            return beyond("the base of a power may change its sign");
        }
        if !has_no_zero(&letter) {
            if exponent.as_rational().is_some() && exponent < Fraction::zero() {
                return beyond("one of its terms has a pole inside the range");
            }
            factors.push(Tree::Natural(exponent.clone()));
        }
        factors.extend((!first.is_one()).then(|| Tree::Power(first, exponent.clone())));
        powers.add_term(letter, exponent);
    }
    for (letters, argument) in &piece.polylogarithms {
        function = times(&function, &ends.polylogarithm(letters, &in_t(argument)?)?);
    }
    let orders = Combination::from(&rational.to_poly(Var::EP).expect("it is a polynomial"));
    let order = |(power, rational)| {
        let moment = Moment { powers: powers.clone(), rational, function: function.clone() };
        let power = Tree::Rational(Fraction::var(Var::EP).pow(power));
        Tree::product(vec![power, Tree::Moment(Box::new(moment))])
    };
    factors.push(Tree::Plus(orders.into_iter().map(order).collect()));
    Ok(piece.sums.into_iter().rev().fold(Tree::Times(factors), |body, (range, ending, place)| {
        Tree::Sum(Box::new(Sum { range, body, ending, place }))
    }))
}
