//! Shift classes: irreducible polynomials p(n) and p(n + s), for integers s, share a class.
//!
//! Moving a pole by s takes s terms. With parameters those do not add up to a number, and have poles
//! of their own. So such a class can keep the representative in which it was first met.

use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use sumflow_algebra::{Fraction, Poly};

/// The classes that have a representative of their own, each with its shift from the usual one.
/// Expressions can be compared only under the same choice, which belongs to the thread.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Representatives(BTreeMap<Poly, i64>);

thread_local! {
    static CHOSEN: RefCell<Representatives> = RefCell::default();
    /// While classes may still choose: the shifts that are too small to bother.
    static TOLERATED: RefCell<Option<RangeInclusive<i64>>> = RefCell::default();
}

impl Representatives {
    /// This thread's choice.
    pub fn chosen() -> Representatives {
        let mut chosen = CHOSEN.with_borrow(Clone::clone);
        chosen.0.retain(|_, shift| *shift != 0);
        chosen
    }

    /// Makes this the thread's choice.
    pub fn install(self) {
        CHOSEN.set(self);
        TOLERATED.set(None);
    }

    /// Starts a new choice, in which each class with parameters stays where it is first met, unless
    /// its shift is one of these.
    pub fn choose_beyond(tolerated: RangeInclusive<i64>) {
        CHOSEN.take();
        TOLERATED.set(Some(tolerated));
    }
}

/// Writes a monic irreducible q(n) as p(n + s), with the same p for the whole class.
///
/// As a rule the mean of p's roots lies in (-1, 0], which gives n, n + 1/2 and n^2 + 1.
pub fn representative(poly: &Poly) -> (Poly, i64) {
    let mut mean = poly.coefficient(poly.degree() - 1) / Fraction::from(poly.degree());
    // Adding an integer changes only the constant term at infinity.
    for var in mean.variables().filter(|var| !var.is_generator()) {
        let (up, down) = mean.split(var);
        mean = up.div_rem(&down).0.coefficient(0);
    }
    let shift = mean.as_rational().and_then(|mean| mean.floor().to_i64()).unwrap_or(0);
    let usual = poly.shift(-shift);
    if poly.is_rational() || poly.is_algebraic() {
        return (usual, shift);
    }
    let own = CHOSEN.with_borrow_mut(|Representatives(chosen)| {
        match TOLERATED.with_borrow(Clone::clone) {
            Some(small) => *chosen.entry(usual.clone()).or_insert(if small.contains(&shift) {
                0
            } else {
                shift
            }),
            None => chosen.get(&usual).copied().unwrap_or(0),
        }
    });
    (usual.shift(own), shift - own)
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
