//! Hypergeometric products in canonical form.

use crate::Trace;
use crate::shift_class::product_representative;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Var, norm};

/// h(n) = ratio(1) ratio(2) ... ratio(n).
///
/// The ratio's zeros and poles are roots of the shift classes' representatives. So it is regular
/// at positive integers, and the quotient of two different products is never rational.
/// A product may also carry its level's [`Trace`], of which the ratio says nothing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Product(Fraction, Option<Arc<Trace>>);

impl Product {
    /// base^n, for a base that is free of n and not 0.
    pub fn geometric(base: Fraction) -> Product {
        assert!(!base.is_zero() && !base.depends_on(Var::N), "{base} is no base of a power");
        Product(base, None)
    }

    /// Finds r and h such that t(n) = r(n) h(n) has t(n)/t(n-1) = `ratio`, which must not be 0.
    pub fn with_ratio(ratio: &Fraction) -> (Fraction, Product) {
        assert!(!ratio.is_zero(), "a product's ratio is 0");
        let (numerator, denominator) = ratio.split(Var::N);
        // For each class and direction: the factors, by their distance from the home position.
        let mut rays = BTreeMap::<_, BTreeMap<i64, Fraction>>::new();
        for (part, sign) in [(numerator, 1), (denominator, -1)] {
            let plain = if part.is_algebraic() { norm(&part) } else { part.clone() };
            for (irreducible, power) in plain.factor() {
                let (class, shift) = product_representative(&irreducible);
                let factor = part.gcd(&irreducible.pow(power)).to_fraction(Var::N).pow(sign);
                let ray = rays.entry((class, shift.signum())).or_default();
                *ray.entry(shift.abs()).or_insert_with(Fraction::one) *= factor;
            }
        }
        // Factors telescope on their way home, and often cancel long before they get there.
        let mut rational = Fraction::one();
        for ((_, direction), mut ray) in rays {
            while let Some((distance @ 1.., factor)) = ray.pop_last() {
                if factor.depends_on(Var::N) {
                    let moved = factor.shift(Var::N, -direction);
                    rational *= if direction > 0 { factor } else { moved.pow(-1) };
                    *ray.entry(distance - 1).or_insert_with(Fraction::one) *= moved;
                }
            }
        }
        let canonical = ratio * rational.shift(Var::N, -1) / &rational;
        (rational, Product(canonical, None))
    }

    /// h(n)/h(n-1).
    pub fn ratio(&self) -> &Fraction {
        &self.0
    }

    /// The ratio as a constant times u/v, with u and v monic and coprime.
    pub fn parts(&self) -> (Fraction, Poly, Poly) {
        let (u, v) = self.0.split(Var::N);
        let common = if u.is_algebraic() { u.gcd(&v) } else { Poly::one() };
        (u.leading() / v.leading(), u.div_rem(&common).0.monic(), v.div_rem(&common).0.monic())
    }

    /// The constant of [`Product::parts`].
    pub(crate) fn base(&self) -> Fraction {
        if self.is_geometric() { self.0.clone() } else { self.parts().0 }
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.0.is_one() && self.1.is_none()
    }

    /// Whether this is z^n.
    pub fn is_geometric(&self) -> bool {
        !self.0.depends_on(Var::N)
    }

    /// The product of two products. The second may have no trace.
    pub fn times(&self, other: &Product) -> Product {
        assert!(other.1.is_none(), "a trace is no factor");
        Product(&self.0 * &other.0, self.1.clone())
    }

    /// An integer power of a product without a trace.
    pub fn pow(&self, power: i64) -> Product {
        assert!(self.1.is_none(), "a trace is no factor");
        Product(self.0.pow(power), None)
    }

    /// The roots that this level is summed over.
    pub fn trace(&self) -> Option<&Trace> {
        self.1.as_deref()
    }

    /// h alone.
    pub fn untraced(&self) -> Product {
        Product(self.0.clone(), None)
    }

    /// h with this trace, or alone for the root 1.
    pub(crate) fn traced(&self, root: &AbstractRoot, power: i64) -> Product {
        let trace = (root.degree() > 1).then(|| Arc::new(Trace { root: root.clone(), power }));
        Product(self.0.clone(), trace)
    }
}

/// The product 1.
impl Default for Product {
    fn default() -> Self {
        Product(Fraction::one(), None)
    }
}
