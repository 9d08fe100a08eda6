//! Arithmetic modulo the prime 2^61 - 1, with or without a square root of -1.

const PRIME: u64 = (1 << 61) - 1;

fn reduced(value: u128) -> u64 {
    let folded = (value as u64 & PRIME) + (value >> 61) as u64;
    let folded = (folded & PRIME) + (folded >> 61);
    if folded >= PRIME { folded - PRIME } else { folded }
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The field of the prime, or of its square.
pub(super) trait Field: Copy + PartialEq + Send + Sync {
    fn of(value: i64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// One of the two square roots, always the same.
    fn root(self) -> Option<Self>;

    fn pow(self, power: u64) -> Self {
        match power {
            0 => Self::of(1),
            1 => self,
            _ => self.times(self).pow(power / 2).times(self.pow(power % 2)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Real(u64);

impl Field for Real {
    fn of(value: i64) -> Real {
        Real(value.rem_euclid(PRIME as i64) as u64)
    }

    fn plus(self, other: Real) -> Real {
        Real(reduced(u128::from(self.0 + other.0)))
    }

    fn times(self, other: Real) -> Real {
        Real(reduced(wide(self.0, other.0)))
    }

    /// Roots are left to [`Complex`], which has all of them.
    fn root(self) -> Option<Real> {
        None
    }
}

/// The prime is 3 modulo 4, so each [`Real`] or its negative is a square.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Complex(Real, Real);

impl Field for Complex {
    fn of(value: i64) -> Complex {
        Complex(Real::of(value), Real(0))
    }

    fn plus(self, other: Complex) -> Complex {
        Complex(self.0.plus(other.0), self.1.plus(other.1))
    }

    fn times(self, other: Complex) -> Complex {
        let (Complex(Real(a), Real(b)), Complex(Real(c), Real(d))) = (self, other);
        let (re, im) = (wide(a, c) + wide(PRIME - b, d), wide(a, d) + wide(b, c));
        Complex(Real(reduced(re)), Real(reduced(im)))
    }

    fn root(self) -> Option<Complex> {
        let Complex(value, Real(0)) = self else { return None };
        let root = value.pow((PRIME + 1) / 4);
        Some(if root.times(root) == value {
            Complex(root, Real(0))
        } else {
            Complex(Real(0), root)
        })
    }
}

/// A numerator and a denominator, so that nothing is inverted. The denominator of a pole is 0.
#[derive(Clone, Copy)]
pub(super) struct Residue<F>(F, F);

impl<F: Field> Residue<F> {
    pub fn of(value: i64) -> Self {
        Residue(F::of(value), F::of(1))
    }

    pub fn of_digits(digits: &str) -> Self {
        let append = |value, digit| reduced(wide(value, 10) + u128::from(digit - b'0'));
        Residue::of(digits.bytes().fold(0, append) as i64)
    }

    /// Whether this is 0, and no pole.
    pub fn is_zero(self) -> bool {
        self.0 == F::of(0) && self.1 != F::of(0)
    }

    pub fn plus(self, other: Self) -> Self {
        Residue(self.0.times(other.1).plus(other.0.times(self.1)), self.1.times(other.1))
    }

    pub fn negated(self) -> Self {
        Residue(self.0.times(F::of(-1)), self.1)
    }

    pub fn times(self, other: Self) -> Self {
        Residue(self.0.times(other.0), self.1.times(other.1))
    }

    pub fn pow(self, power: i64) -> Self {
        match power {
            // A pole stays one.
            ..0 => Residue(self.1, self.0).times(Residue(self.1, self.1)).pow(-power),
            0 => Residue(self.1, self.1),
            _ => Residue(self.0.pow(power as u64), self.1.pow(power as u64)),
        }
    }

    /// Either square root.
    pub fn root(self) -> Option<Self> {
        Some(Residue(self.0.times(self.1).root()?, self.1))
    }

    /// The image of the positive root. Only the roots of primes may be chosen freely.
    pub fn radical(mut radicand: i64) -> Option<Self> {
        (1..1 << 40).contains(&radicand).then_some(())?;
        let (mut root, mut prime) = (Self::of(1), 2);
        while radicand > 1 {
            match radicand % prime {
                0 => (root, radicand) = (root.times(Self::of(prime).root()?), radicand / prime),
                _ => prime = if prime * prime > radicand { radicand } else { prime + 1 },
            }
        }
        Some(root)
    }
}
