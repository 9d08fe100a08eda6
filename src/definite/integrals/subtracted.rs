//! A regulator for an integral over one variable whose terms have poles at its ends that cancel.
//!
//! Near an end y = 0, the integrand is a series in y and Log[y] with integer powers. Against
//! y^(j + ep), the terms in y^(-j-1) give the poles in ep, and nothing else does.

use super::pieces::Piece;
use super::polynomials::Domain;
use super::power_series::Function;
use crate::input::Tree;
use sumflow_algebra::{Fraction, Var};

/// The order of a pole at an end.
const ORDER: i64 = 6;

/// The integrand with a regulator, and then one for each power that may diverge at each end.
/// `None` if no term has a pole, or if powers that are no integers may occur.
pub(super) fn regulated(
    pieces: &[Piece],
    domain: &Domain,
    parameters: usize,
) -> Option<Vec<Vec<Piece>>> {
    let is_index = |var: Var| var.as_parameter().is_some_and(|number| number >= parameters);
    let is_integer =
        |power: &Fraction| power.denominator().is_one() && power.variables().all(is_index);
    let is_plain = |piece: &Piece| {
        piece.powers.iter().all(|(_, power)| is_integer(power))
            && piece.series.iter().all(|it| matches!(it.function, Function::Polylogarithm(_)))
            && piece.sums.iter().all(|sum| sum.0.upper.is_some())
    };
    let [var] = domain.variables[..] else { return None };
    let faces = [Fraction::var(var), Fraction::one() - Fraction::var(var)];
    let powers = pieces.iter().flat_map(|it| faces.iter().map(|face| it.powers.coefficient(face)));
    let at_zero =
        |power: Fraction| power.variables().try_fold(power.clone(), |it, var| it.at(var, 0));
    let order = -powers.filter_map(|power| at_zero(power)?.to_i64()).min()?;
    let weighted = |powers: [i64; 2]| {
        let mut pieces = pieces.to_vec();
        for piece in &mut pieces {
            for (face, power) in faces.iter().zip(powers) {
                // A power that moves may have a deeper pole at other indices than 0.
                let own = piece.powers.coefficient(face);
                piece.factors.push(Tree::Natural(own + Fraction::from(order)));
                piece.powers.add_term(face.clone(), Fraction::var(Var::EP) + Fraction::from(power));
            }
        }
        pieces
    };
    let ends = (0..order).flat_map(|j| [[j, order], [order, j]]);
    ((1..=ORDER).contains(&order) && pieces.iter().all(is_plain))
        .then(|| [[0, 0]].into_iter().chain(ends).map(weighted).collect())
}
