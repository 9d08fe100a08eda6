//! Arithmetic modulo primes of 31 bits, of which a vector register holds eight or sixteen residues.
//!
//! A product with a fixed factor takes no division, by Shoup's precomputed quotient.

use crate::flint::is_prime;
use crate::{Integer, Poly, Rational};

/// A prime below 2^31. Its methods take and give residues from 0 to below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime(u32);

/// A residue that is ready to multiply many others.
#[derive(Clone, Copy, Debug)]
pub struct Factor {
    value: u32,
    quotient: u32,
}

/// A list of [`Factor`]s, laid out for vector registers.
pub struct Factors {
    values: Vec<u32>,
    quotients: Vec<u32>,
}

/// How many residues [`Prime::add_combination`] takes at once.
pub const LANES: usize = 32;

/// So few residues that sums of their products stay in vector registers.
pub type Lanes = [u32; LANES];

impl Prime {
    /// The primes of 31 bits, largest first.
    pub fn all() -> impl Iterator<Item = Prime> + Clone {
        Prime::below(1 << 31)
    }

    /// The primes of 31 bits below a bound, largest first.
    pub fn below(bound: u32) -> impl Iterator<Item = Prime> + Clone {
        (1 << 30..bound.min(1 << 31)).rev().filter(|&n| is_prime(n)).map(Prime)
    }

    /// The prime itself.
    pub fn get(self) -> u32 {
        self.0
    }

    /// The residue of a machine integer.
    pub fn reduce(self, value: i64) -> u32 {
        value.rem_euclid(self.0.into()) as u32
    }

    /// The residue of an integer.
    pub fn integer(self, value: &Integer) -> u32 {
        value.residue(self.0.into()) as u32
    }

    /// The residues of rational numbers, unless the prime divides a denominator.
    pub fn rationals(self, values: &[Rational]) -> Option<Vec<u32>> {
        let residues = |part: fn(&Rational) -> &Integer| -> Vec<u32> {
            values.iter().map(|value| self.integer(part(value))).collect()
        };
        self.quotients(residues(Rational::numerator), &residues(Rational::denominator))
    }

    /// The residues of the coefficients, if they are rational numbers that have residues.
    pub fn polynomial(self, poly: &Poly) -> Option<Vec<u32>> {
        let poly = poly.as_rational()?;
        let unit = self.inverse(self.integer(poly.denominator()))?;
        Some(poly.numerators().iter().map(|c| self.mul(self.integer(c), unit)).collect())
    }

    /// Divides entry by entry, with one inversion in all; `None` if a denominator is 0.
    pub fn quotients(self, mut numerators: Vec<u32>, denominators: &[u32]) -> Option<Vec<u32>> {
        let mut product = 1;
        for (numerator, &denominator) in numerators.iter_mut().zip(denominators) {
            *numerator = self.mul(*numerator, product);
            product = self.mul(product, denominator);
        }
        let mut inverse = self.inverse(product)?;
        for (numerator, &denominator) in numerators.iter_mut().zip(denominators).rev() {
            *numerator = self.mul(*numerator, inverse);
            inverse = self.mul(inverse, denominator);
        }
        Some(numerators)
    }

    /// The sum.
    #[inline(always)]
    pub fn add(self, a: u32, b: u32) -> u32 {
        self.lower(a.wrapping_add(b))
    }

    /// The difference.
    #[inline(always)]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.lower(a.wrapping_add(self.0).wrapping_sub(b))
    }

    /// The product.
    #[inline]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.0)) as u32
    }

    /// The reciprocal, unless `a` is 0.
    pub fn inverse(self, a: u32) -> Option<u32> {
        let (mut previous, mut current) = ((self.0, 0), (a, 1));
        while current.0 > 1 {
            let quotient = i64::from(previous.0 / current.0);
            let next = (previous.0 % current.0, previous.1 - quotient * current.1);
            previous = std::mem::replace(&mut current, next);
        }
        (a != 0).then(|| self.reduce(current.1))
    }

    /// Prepares a residue for many products.
    #[inline]
    pub fn factor(self, value: u32) -> Factor {
        Factor { value, quotient: ((u64::from(value) << 32) / u64::from(self.0)) as u32 }
    }

    /// Prepares residues for many products.
    pub fn factors(self, values: impl IntoIterator<Item = u32>) -> Factors {
        let values: Vec<_> = values.into_iter().collect();
        Factors { quotients: values.iter().map(|&v| self.factor(v).quotient).collect(), values }
    }

    /// Adds `by` times `source` to `target`, as far as both reach.
    pub fn add_multiple(self, target: &mut [u32], source: &[u32], by: Factor) {
        vectorized(
            #[inline(always)]
            move || {
                for (slot, &entry) in target.iter_mut().zip(source) {
                    *slot = self.add(*slot, self.times(entry, by));
                }
            },
        );
    }

    /// Adds `weights[i]` times `rows[i]` to `target`, as far as both reach. It reduces only once,
    /// which makes it several times faster than [`Self::add_multiple`] for each row.
    pub fn add_combination(self, target: &mut Lanes, weights: &[u32], rows: &[Lanes]) {
        let count = weights.len().min(rows.len());
        let word = ((1 << 32) % u64::from(self.0)) as u32;
        let units = [self.factor(1), self.factor(word), self.factor(self.mul(word, word))];
        let (fours, last) = weights[..count].as_chunks::<4>();
        let (four_rows, last_rows) = rows[..count].as_chunks::<4>();
        vectorized(
            #[inline(always)]
            move || {
                let mut sums = Sums { low: [0; LANES], high: [0; LANES] };
                sums.add(&[1], std::array::from_ref(target));
                for (weights, rows) in fours.iter().zip(four_rows) {
                    sums.add(weights, rows);
                }
                for (&weight, row) in last.iter().zip(last_rows) {
                    sums.add(&[weight], std::array::from_ref(row));
                }
                for (slot, (low, high)) in target.iter_mut().zip(sums.low.iter().zip(&sums.high)) {
                    let high = high.wrapping_add(low >> 32);
                    let below = self
                        .add(self.times(*low as u32, units[0]), self.times(high as u32, units[1]));
                    *slot = self.add(below, self.times((high >> 32) as u32, units[2]));
                }
            },
        );
    }

    /// Adds `by[i] * source[i]` to `target[i]`, as far as all three reach.
    pub fn add_multiples(self, target: &mut [u32], source: &[u32], by: &Factors) {
        let factors = by.values.iter().zip(&by.quotients);
        vectorized(
            #[inline(always)]
            move || {
                for ((slot, &entry), (&value, &quotient)) in
                    target.iter_mut().zip(source).zip(factors)
                {
                    *slot = self.add(*slot, self.times(entry, Factor { value, quotient }));
                }
            },
        );
    }

    /// Adds `a[i] * b[i]` to `target[i]`, as far as all three reach.
    pub fn add_products(self, target: &mut [u32], a: &[u32], b: &[u32]) {
        for ((slot, &a), &b) in target.iter_mut().zip(a).zip(b) {
            *slot = self.add(*slot, self.mul(a, b));
        }
    }

    /// Replaces `target[i]` by `target[i] * by[skip + i] + constant`.
    pub fn multiply_add(self, target: &mut [u32], by: &Factors, skip: usize, constant: u32) {
        let range = skip..skip + target.len();
        let factors = by.values[range.clone()].iter().zip(&by.quotients[range]);
        vectorized(
            #[inline(always)]
            move || {
                for (slot, (&value, &quotient)) in target.iter_mut().zip(factors) {
                    *slot = self.add(self.times(*slot, Factor { value, quotient }), constant);
                }
            },
        );
    }

    /// The values of a polynomial, given from the constant up.
    pub fn evaluate(self, polynomial: &[u32], points: &Factors) -> Vec<u32> {
        let mut values = vec![0; points.values.len()];
        for &coefficient in polynomial.iter().rev() {
            self.multiply_add(&mut values, points, 0, coefficient);
        }
        values
    }

    #[inline(always)]
    fn times(self, a: u32, by: Factor) -> u32 {
        let quotient = (u64::from(a).wrapping_mul(by.quotient.into()) >> 32) as u32;
        self.lower(a.wrapping_mul(by.value).wrapping_sub(quotient.wrapping_mul(self.0)))
    }

    /// Reduces a number below twice the prime, without a branch.
    #[inline(always)]
    fn lower(self, a: u32) -> u32 {
        a.min(a.wrapping_sub(self.0))
    }
}

/// Sums of products, with the lower and the upper 32 bits of their terms apart.
struct Sums {
    low: [u64; LANES],
    high: [u64; LANES],
}

impl Sums {
    /// Up to four products fit in 64 bits.
    #[inline(always)]
    fn add<const N: usize>(&mut self, weights: &[u32; N], rows: &[Lanes; N]) {
        for lane in 0..LANES {
            let mut sum = 0u64;
            for (&weight, row) in weights.iter().zip(rows) {
                sum = sum.wrapping_add(u64::from(weight).wrapping_mul(row[lane].into()));
            }
            self.low[lane] = self.low[lane].wrapping_add(sum & u64::from(u32::MAX));
            self.high[lane] = self.high[lane].wrapping_add(sum >> 32);
        }
    }
}

/// Runs a loop as compiled for AVX-512 or AVX2, if the processor has that.
#[inline(always)]
#[allow(unsafe_code)]
fn vectorized(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        #[target_feature(enable = "avx512f")]
        fn widest(work: impl FnOnce()) {
            work();
        }
        // SAFETY: the processor has just said that it has AVX-512.
        return unsafe { widest(work) };
    } else if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide(work: impl FnOnce()) {
            work();
        }
        // SAFETY: the processor has just said that it has AVX2.
        return unsafe { wide(work) };
    }
    work();
}
