//! Whether an operator without hypergeometric solutions has interlacings of them as solutions.
//!
//! If any interlacing of nested sums solves it, then so does one of m hypergeometric sequences, with
//! m at most its order. It then has a right factor that a change of basis takes to S^m - c(n)
//! (Hendriks and Singer, J. Symbolic Comput. 27, 1999).

use super::Recurrence;
use super::local_type::ramified_polygon;
use super::operator::of_sections;
use crate::reach::MAX_SOLVED_ORDER;
use sumflow_algebra::{Poly, Undecided, tentatively};

/// The least such m above 1. `None` proves that no interlacing of nested sums solves the operator.
pub fn modulus(recurrence: &Recurrence) -> Result<Option<i64>, Undecided> {
    // A limit on one modulus must not hide a solution for another.
    let mut limit = None;
    for m in (2..=recurrence.order()).filter(|&m| fits_at_infinity(recurrence, m)) {
        // The other sections obey the same recurrence at k + r/m.
        let sections = of_sections(std::slice::from_ref(recurrence), m).ok_or_else(|| {
            Undecided(format!("interlacings are sought only up to order {MAX_SOLVED_ORDER}"))
        });
        match tentatively(|| Ok(sections?.has_hypergeometric_solution()?.then_some(m))) {
            Ok(None) => (),
            Ok(found) => return Ok(found),
            Err(reached) => limit = Some(reached),
        }
    }
    limit.map_or(Ok(None), Err)
}

/// S^m - c(n) gives the factor T^m - z of a characteristic polynomial, in any basis.
fn fits_at_infinity(recurrence: &Recurrence, m: i64) -> bool {
    ramified_polygon(recurrence, m).iter().any(|(_, characteristic)| {
        let coefficients = characteristic.coefficients();
        let every_mth = |first| {
            Poly::new(coefficients.iter().skip(first).step_by(m as usize).cloned().collect())
        };
        (0..m as usize).fold(Poly::zero(), |common, first| common.gcd(&every_mth(first))).degree()
            > 0
    })
}
