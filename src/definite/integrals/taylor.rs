//! A function of x on the right side of a differential equation, by its series at 0.

use super::cube::unused;
use super::polynomials::Domain;
use super::power_series::{Function, PowerSeries, product};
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
    let (domain, x) = (
        Domain { variables: vec![Var::X], is_cube: false, keeps_polylogarithms: false },
        Fraction::var(Var::X),
    );
    let (indices, mut terms) = (unused(parameters, |_| false), Vec::new());
    let [n, inner, ref free @ ..] = indices[..] else {
        return beyond("there are too many parameters");
    };
    for mut piece in domain.pieces(tree)? {
        let (mut rational, mut exponent) = (Fraction::one(), Fraction::zero());
        for (polynomial, power) in piece.powers {
            match power.to_i64().filter(|power| power.abs() <= 1000) {
                Some(power) => rational *= polynomial.pow(power),
                None if polynomial == x => exponent = power,
                None => {
                    let (_, scale, monomial) = domain.binomial(&polynomial, false, &[])?;
                    piece.series.push(PowerSeries::binomial(&power, scale, monomial));
                }
            }
        }
        let series = piece.series.into_iter().map(|series| in_x(series, &domain, inner));
        let (first, coefficient) = product(&Vec::from_iter(series), &Fraction::var(n), free)?;
        piece.factors.push(coefficient);
        piece.factors.extend(piece.logarithms.iter().map(|_| logarithm.clone()));
        let coefficient = Tree::product(piece.factors);
        terms.push(TaylorTerm { rational, exponent, coefficient, first });
    }
    Ok(terms)
}

/// The same function as a series whose monomial is x.
fn in_x(series: PowerSeries, domain: &Domain, index: Var) -> PowerSeries {
    let x = Fraction::var(Var::X);
    if series.monomial == x {
        return series;
    }
    let other = domain.factor(&series.monomial).1.into_iter().find(|(factor, _)| *factor != x);
    let (slope, power) =
        other.map(|(it, power)| (it.derivative(Var::X), power)).unwrap_or_default();
    let step = series.monomial.valuation(Var::X).unwrap_or(1);
    let function = Function::Composed { series: Box::new(series), step, slope, power, index };
    PowerSeries { function, scale: Fraction::one(), monomial: x }
}
