//! Integers of any size.

use flint3_sys::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::ffi::{CStr, CString};
use std::fmt;

/// An integer of any size.
#[repr(transparent)]
pub struct Integer(pub(super) fmpz);

flint_value!(Integer(fmpz): fmpz_init fmpz_clear fmpz_set);
flint_operators!(Integer: Add add fmpz_add, Sub sub fmpz_sub, Mul mul fmpz_mul; fmpz_neg);
ordered!(Integer);

impl Integer {
    /// Views FLINT's array of integers.
    pub(super) unsafe fn slice<'a>(start: *const fmpz, length: slong) -> &'a [Integer] {
        match length {
            0 => &[],
            _ => unsafe { std::slice::from_raw_parts(start.cast(), length as usize) },
        }
    }

    /// Multiplies FLINT's array by `up`/`down` in place. `down` must divide each entry.
    pub(super) unsafe fn rescale(start: *mut fmpz, length: slong, up: &Integer, down: &Integer) {
        assert!(!up.is_zero() && !down.is_zero(), "a factor is 0");
        if !down.is_one() {
            unsafe { _fmpz_vec_scalar_divexact_fmpz(start, start, length, &down.0) }
        }
        if !up.is_one() {
            unsafe { _fmpz_vec_scalar_mul_fmpz(start, start, length, &up.0) }
        }
    }

    #[inline]
    pub(super) fn borrowed(raw: &fmpz) -> &Integer {
        unsafe { &*std::ptr::from_ref(raw).cast() }
    }

    /// Reads decimal digits, after an optional minus sign.
    pub fn parse(text: &str) -> Option<Integer> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        let text = CString::new(text).ok()?;
        Some(Self::build(|out| unsafe {
            fmpz_set_str(out, text.as_ptr(), 10);
        }))
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.0 == 1
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        unsafe { fmpz_sgn(&self.0) < 0 }
    }

    /// The value, if it fits a machine word.
    pub fn to_i64(&self) -> Option<i64> {
        unsafe { (fmpz_fits_si(&self.0) != 0).then(|| fmpz_get_si(&self.0)) }
    }

    /// The number of bits in the absolute value.
    pub fn bits(&self) -> u64 {
        unsafe { fmpz_bits(&self.0) }
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Integer) -> Integer {
        Self::build(|out| unsafe { fmpz_gcd(out, &self.0, &other.0) })
    }

    /// The least common multiple, never negative; 1 for none.
    pub(crate) fn lcm<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Integer {
        values.into_iter().fold(1.into(), |lcm: Integer, value| {
            Self::build(|out| unsafe { fmpz_lcm(out, &lcm.0, &value.0) })
        })
    }

    /// The quotient, rounded down. Panics on a zero divisor.
    pub fn div_floor(&self, divisor: &Integer) -> Integer {
        assert!(!divisor.is_zero(), "division by zero");
        Self::build(|out| unsafe { fmpz_fdiv_q(out, &self.0, &divisor.0) })
    }

    /// The remainder in `0..modulus`. Panics on a zero modulus.
    pub fn residue(&self, modulus: u64) -> u64 {
        assert!(modulus != 0, "division by zero");
        unsafe { fmpz_fdiv_ui(&self.0, modulus) }
    }

    /// A number whose square divides this one: the largest, unless it has a large prime factor.
    pub(crate) fn square_part(&self) -> Integer {
        let mut root = Integer::from(1);
        let mut rest = if self.is_negative() { -self } else { self.clone() };
        for p in 2..1000 {
            while !rest.is_zero() && rest.residue(p * p) == 0 {
                root *= Integer::from(p as i64);
                rest = rest.div_floor(&Integer::from((p * p) as i64));
            }
        }
        if !rest.is_zero() && unsafe { fmpz_is_square(&rest.0) } != 0 {
            root *= Self::build(|out| unsafe { fmpz_sqrt(out, &rest.0) });
        }
        root
    }
}

impl From<i64> for Integer {
    fn from(value: i64) -> Self {
        Self::build(|out| unsafe { fmpz_set_si(out, value) })
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        if self.0 == other.0 {
            return std::cmp::Ordering::Equal;
        }
        unsafe { fmpz_cmp(&self.0, &other.0) }.cmp(&0)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(small) = self.to_i64() {
            return write!(f, "{small}");
        }
        let mut buffer = vec![0u8; unsafe { fmpz_sizeinbase(&self.0, 10) } + 2];
        unsafe { fmpz_get_str(buffer.as_mut_ptr().cast(), 10, &self.0) };
        let text = CStr::from_bytes_until_nul(&buffer).map_err(|_| fmt::Error)?;
        f.write_str(&text.to_string_lossy())
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Serialize, Deserialize)]
enum Stored {
    Small(i64),
    Large { negative: bool, limbs: Vec<u64> },
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(small) = self.to_i64() {
            return Stored::Small(small).serialize(serializer);
        }
        let magnitude = Self::build(|out| unsafe { fmpz_abs(out, &self.0) });
        let mut limbs = vec![0; unsafe { fmpz_size(&self.0) } as usize];
        unsafe { fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as slong, &magnitude.0) };
        let negative = self.is_negative();
        Stored::Large { negative, limbs }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match Stored::deserialize(deserializer)? {
            Stored::Small(small) => small.into(),
            Stored::Large { limbs, .. } if limbs.is_empty() => Integer::default(),
            Stored::Large { negative, limbs } => Self::build(|out| unsafe {
                fmpz_set_ui_array(out, limbs.as_ptr(), limbs.len() as slong);
                if negative {
                    fmpz_neg(out, out);
                }
            }),
        })
    }
}
