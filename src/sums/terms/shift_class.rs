//! Shift classes: irreducible polynomials p(n) and p(n + s), for integers s, share a class.

use sumflow_algebra::{Fraction, Poly};

/// Writes a monic irreducible q(n) as p(n + s), with the same p for the whole class.
///
/// The mean of p's roots lies in (-1, 0], which gives n, n + 1/2 and n^2 + 1.
pub fn representative(poly: &Poly) -> (Poly, i64) {
    let mut mean = poly.coefficient(poly.degree() - 1) / Fraction::from(poly.degree());
    // Any fixed point serves for the parameters; adding an integer moves no pole.
    for var in mean.variables().filter(|var| !var.is_generator()) {
        mean = (0..).find_map(|point| mean.at(var, point)).unwrap_or_default();
    }
    let shift = mean.as_rational().and_then(|mean| mean.floor().to_i64()).unwrap_or(0);
    (poly.shift(-shift), shift)
}

/// As [`representative`], for the factors of a product. It takes n - 1/2, the factor of
/// `Binomial[2*n,n]`, in place of n + 1/2.
pub fn product_representative(poly: &Poly) -> (Poly, i64) {
    let (home, shift) = representative(poly);
    match home.degree() == 1 && home.is_rational() && !home.coefficient(0).is_zero() {
        true => (home.shift(-1), shift + 1),
        false => (home, shift),
    }
}
