//! FLINT's functions on rationals, without the call where both parts fit a word. Nearly all do.
//!
//! An `fmpz` of magnitude below 2^62 is that number itself, and owns no memory.

use flint3_sys::*;

#[inline(always)]
fn fits(value: i64) -> bool {
    value.unsigned_abs() >> 62 == 0
}

/// The numerator and the denominator, if both fit.
#[inline(always)]
pub(super) fn small(value: &fmpq) -> Option<(i64, i64)> {
    (fits(value.num) && fits(value.den)).then_some((value.num, value.den))
}

#[inline(always)]
pub(super) unsafe fn init(out: *mut fmpq) {
    unsafe { out.write(fmpq { num: 0, den: 1 }) }
}

#[inline(always)]
pub(super) unsafe fn clear(value: &mut fmpq) {
    if small(value).is_none() {
        unsafe { fmpq_clear(value) }
    }
}

/// Writes a quotient in lowest terms over a fresh zero, or lets FLINT work it out.
#[inline(always)]
unsafe fn write(out: *mut fmpq, quick: Option<(i64, i64)>, slow: impl FnOnce()) {
    match quick.filter(|&(num, den)| fits(num) && fits(den)) {
        Some((num, den)) => unsafe { out.write(fmpq { num, den }) },
        None => slow(),
    }
}

#[inline(always)]
pub(super) unsafe fn set(out: *mut fmpq, value: &fmpq) {
    unsafe { write(out, small(value), || fmpq_set(out, value)) }
}

#[inline(always)]
pub(super) unsafe fn negate(out: *mut fmpq, value: &fmpq) {
    unsafe { write(out, small(value).map(|(p, q)| (-p, q)), || fmpq_neg(out, value)) }
}

#[inline]
pub(super) unsafe fn plus(out: *mut fmpq, a: &fmpq, b: &fmpq) {
    let quick = || {
        let ((p, q), (r, s)) = small(a).zip(small(b))?;
        let shared = if q == s { q } else { gcd(q, s) };
        let (own, others) = (over(q, shared), over(s, shared));
        let sum = p.checked_mul(others)?.checked_add(r.checked_mul(own)?)?;
        let common = gcd(sum, shared);
        Some((over(sum, common), own.checked_mul(over(s, common))?))
    };
    unsafe { write(out, quick(), || fmpq_add(out, a, b)) }
}

#[inline]
pub(super) unsafe fn times(out: *mut fmpq, a: &fmpq, b: &fmpq) {
    let quick = || {
        let ((p, q), (r, s)) = small(a).zip(small(b))?;
        let (first, second) = (gcd(p, s), gcd(r, q));
        Some((
            over(p, first).checked_mul(over(r, second))?,
            over(q, second).checked_mul(over(s, first))?,
        ))
    };
    unsafe { write(out, quick(), || fmpq_mul(out, a, b)) }
}

#[inline(always)]
fn over(value: i64, divisor: i64) -> i64 {
    if divisor == 1 { value } else { value / divisor }
}

/// Stein's algorithm, for a positive `b`.
#[inline]
fn gcd(a: i64, b: i64) -> i64 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let (mut low, mut high) = (a.min(b), a.max(b));
    if low > 1 && high >> 8 > low {
        (low, high) = (high % low, low);
    }
    if low <= 1 {
        return if low == 0 { high as i64 } else { 1 };
    }
    let twos = (low | high).trailing_zeros();
    low >>= low.trailing_zeros();
    while high != 0 {
        high >>= high.trailing_zeros();
        (low, high) = (low.min(high), low.abs_diff(high));
    }
    (low << twos) as i64
}
