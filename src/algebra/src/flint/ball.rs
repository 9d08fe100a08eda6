//! Complex balls: enclosures with rigorous error bounds, which tell conjugate roots apart.

use super::{Integer, ZPoly};
use flint3_sys::*;

pub(crate) struct Ball(pub(super) acb_struct);

flint_value!(Ball(acb_struct): acb_init acb_clear acb_set);

impl Ball {
    pub(crate) fn integer(value: &Integer) -> Ball {
        Self::build(|out| unsafe { acb_set_fmpz(out, &value.0) })
    }

    pub(crate) fn add(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_add(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn mul(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_mul(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn div(&self, other: &Ball, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_div(out, &self.0, &other.0, bits) })
    }

    pub(crate) fn pow(&self, power: u64, bits: i64) -> Ball {
        Self::build(|out| unsafe { acb_pow_ui(out, &self.0, power, bits) })
    }

    pub(crate) fn overlaps(&self, other: &Ball) -> bool {
        unsafe { acb_overlaps(&self.0, &other.0) != 0 }
    }

    /// The roots of an irreducible polynomial in Mathematica's order: the real ones ascending,
    /// then conjugate pairs by real part and size, the lower of a pair first.
    pub(crate) fn roots(poly: &ZPoly, bits: i64) -> Vec<Ball> {
        let count = poly.0.length - 1;
        assert!(count > 0, "a constant has no roots");
        unsafe {
            let storage = _qqbar_vec_init(count);
            qqbar_roots_fmpz_poly(storage, &poly.0, 0);
            let mut roots: Vec<_> = (0..count as usize).map(|i| storage.add(i)).collect();
            roots.sort_by(|&a, &b| {
                (qqbar_is_real(b).cmp(&qqbar_is_real(a)))
                    .then_with(|| qqbar_cmp_re(a, b).cmp(&0))
                    .then_with(|| qqbar_cmpabs_im(a, b).cmp(&0))
                    .then_with(|| qqbar_cmp_im(a, b).cmp(&0))
            });
            let enclose = |root| Self::build(|out| qqbar_get_acb(out, root, bits));
            let balls = roots.into_iter().map(|root| enclose(root.cast_const())).collect();
            _qqbar_vec_clear(storage, count);
            balls
        }
    }
}
