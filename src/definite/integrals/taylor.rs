//! A function of x on the right side of a differential equation, by its series at 0.

use super::cube::unused;
use super::polynomials::Domain;
use super::power_series::{PowerSeries, product};
use crate::input::{Failure, Outcome, Place, Tree, beyond};
use sumflow_algebra::{Fraction, Var};

/// rational(x) x^exponent Sum[coefficient(n) x^n, {n, first, Infinity}].
#[derive(Clone, Debug)]
pub struct TaylorTerm {
    /// The factor that stays in the equation.
    pub rational: Fraction,
    /// It is 0 if it is an integer.
    pub exponent: Fraction,
    /// Its index is the variable at the depth 0.
    pub coefficient: Tree,
    /// The lowest power.
    pub first: i64,
}

/// The terms of a tree in [`Var::X`], in a problem with this many parameters. `logarithm` is Log[x].
pub fn taylor_terms(
    tree: &Tree,
    parameters: usize,
    logarithm: &Tree,
) -> Result<Vec<TaylorTerm>, Failure> {
    terms(tree, parameters, logarithm).map_err(|stop| stop.failure(Place::default(), "function"))
}

fn terms(tree: &Tree, parameters: usize, logarithm: &Tree) -> Outcome<Vec<TaylorTerm>> {
    let (domain, x) = (Domain { variables: vec![Var::X], is_cube: false }, Fraction::var(Var::X));
    let (indices, mut terms) = (unused(parameters, |_| false), Vec::new());
    let Some((&n, free)) = indices.split_first() else {
        return beyond("there are too many parameters");
    };
    for mut piece in domain.pieces(tree)? {
        let (mut rational, mut exponent) = (Fraction::one(), Fraction::zero());
        for (polynomial, power) in piece.powers {
            match power.to_i64().filter(|power| power.abs() <= 1000) {
                Some(power) => rational *= polynomial.pow(power),
                None if polynomial == x => exponent = power,
                None => {
                    let (_, scale, monomial) = domain.binomial(&polynomial, false)?;
                    piece.series.push(PowerSeries::binomial(&power, scale, monomial));
                }
            }
        }
        let (first, coefficient) = product(&piece.series, &Fraction::var(n), free)?;
        piece.factors.push(coefficient);
        piece.factors.extend(piece.logarithms.iter().map(|_| logarithm.clone()));
        let coefficient = Tree::product(piece.factors);
        terms.push(TaylorTerm { rational, exponent, coefficient, first });
    }
    Ok(terms)
}
