//! Splits first-order equations off Y' = A Y, by solutions h(x) v(x) with a polynomial vector v
//! and a product h of powers (as in Barkatou, Cluzeau, El Bacha and Weil, ISSAC 2012).
//!
//! In a basis that holds v, the other functions obey a smaller system, which is split in turn. What
//! is left is tried once more from the other end, by way of the adjoint. This is not complete: it
//! looks for no exponential and no algebraic number.

use super::basis::Basis;
use super::exponents::lowest_exponents;
use super::matrix::Matrix;
use super::polynomial::polynomial_solution;
use sumflow_algebra::{Fraction, Poly};

/// How many products h are tried for one solution.
const MAX_PRODUCTS: usize = 4096;

/// A basis in which the system is block triangular, if anything splits off.
pub(super) fn triangular_basis(matrix: &Matrix) -> Option<Basis> {
    let (mut basis, mut coupled) =
        (Basis::identity(matrix.size()), Vec::from_iter(0..matrix.size()));
    split_off(matrix, &mut basis, &mut coupled);
    let mut basis = basis.adjoint();
    // Of two functions, either both split off or none.
    if coupled.len() > 2 {
        split_off(&matrix.adjoint(), &mut basis, &mut coupled);
    }
    (coupled.len() < matrix.size()).then(|| basis.adjoint())
}

/// Takes functions out of `coupled` for as long as the system for those has a solution h v.
fn split_off(matrix: &Matrix, basis: &mut Basis, coupled: &mut Vec<usize>) {
    let mut rest = basis.transform(matrix, coupled);
    // The smaller systems are solved by polynomial combinations, so these bounds serve them too.
    let places = logarithmic_derivatives(&rest);
    let is_ordinary = |&point: &i64| !matrix.denominator.evaluate(&point.into()).is_zero();
    let point = (0..).flat_map(|k| [k, -k]).find(is_ordinary).expect("the poles are finitely many");
    while coupled.len() > 1 {
        let moved = rest.map(|poly| poly.shift(point));
        let solution = sums(&places).take(MAX_PRODUCTS).find_map(|gauge| {
            let (mut gauged, gauge) = (moved.clone(), gauge.shift(point));
            gauged.numerators.iter_mut().enumerate().for_each(|(i, row)| row[i] -= &gauge);
            polynomial_solution(&gauged)
        });
        let Some(vector) = solution else { return };
        let common = vector.iter().fold(Poly::zero(), |gcd, entry| gcd.gcd(entry));
        let vector = vector.iter().map(|entry| entry.div_rem(&common).0.shift(-point));
        basis.isolate(coupled, vector.collect());
        rest = basis.transform(matrix, coupled);
    }
}

/// For each factor q of the denominator D, what it can add to D h'/h.
fn logarithmic_derivatives(matrix: &Matrix) -> Vec<Vec<Poly>> {
    let at = |(place, _): (Poly, i64)| {
        let unit = matrix.denominator.div_rem(&place).0 * place.derivative();
        lowest_exponents(matrix, &place).iter().map(|e: &Fraction| unit.scale(e)).collect()
    };
    matrix.denominator.factor().into_iter().map(at).collect()
}

/// Every sum of one term from each list.
fn sums(lists: &[Vec<Poly>]) -> impl Iterator<Item = Poly> {
    let count = lists.iter().map(Vec::len).fold(1, usize::saturating_mul);
    (0..count).map(|mut number| {
        lists.iter().fold(Poly::zero(), |sum, list| {
            let term = &list[number % list.len()];
            number /= list.len();
            sum + term
        })
    })
}
