//! Owning wrappers of FLINT's types: the only unsafe code in the mathematics.
//!
//! Each wrapper holds an initialized FLINT value and clears it on drop. FLINT aborts on a broken
//! precondition, so the wrappers check those first. FLINT is built with pthread support, which
//! lets any thread free an integer; that makes the wrappers `Send` and `Sync`.

/// Implements `&a op &b` by a FLINT function of the form `f(result, a, b)`.
macro_rules! flint_operators {
    ($type:ty: $($trait:ident $method:ident $function:ident),*; $negate:ident) => {
        $(impl std::ops::$trait for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: Self) -> $type {
                <$type>::build(|out| unsafe { $function(out, &self.0, &other.0) })
            }
        })*
        impl std::ops::Neg for &$type {
            type Output = $type;
            #[inline]
            fn neg(self) -> $type {
                <$type>::build(|out| unsafe { $negate(out, &self.0) })
            }
        }
        ring_operators!($type);
    };
}

/// Implements ownership of a FLINT value that needs no context.
macro_rules! flint_value {
    ($type:ident($raw:ty): $init:ident $clear:ident $set:ident) => {
        impl $type {
            /// Lets `fill` write to a fresh zero.
            #[inline]
            pub(super) fn build(fill: impl FnOnce(*mut $raw)) -> Self {
                let mut raw = std::mem::MaybeUninit::<$raw>::uninit();
                let mut value = unsafe {
                    $init(raw.as_mut_ptr());
                    Self(raw.assume_init())
                };
                fill(&mut value.0);
                value
            }
        }
        impl Default for $type {
            #[inline]
            fn default() -> Self {
                Self::build(|_| ())
            }
        }
        impl Clone for $type {
            #[inline]
            fn clone(&self) -> Self {
                Self::build(|out| unsafe { $set(out, &self.0) })
            }
        }
        impl Drop for $type {
            #[inline]
            fn drop(&mut self) {
                unsafe { $clear(&mut self.0) }
            }
        }
        unsafe impl Send for $type {}
        unsafe impl Sync for $type {}
    };
}

/// Derives equality and the partial order from `Ord`.
macro_rules! ordered {
    ($type:ty) => {
        impl PartialOrd for $type {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }
        impl PartialEq for $type {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }
        impl Eq for $type {}
    };
}

mod complex;
mod integer;
mod kronecker;
mod mpoly;
mod npoly;
mod qpoly;
pub(crate) mod quotient;
mod rational;
mod remainders;
mod small;
mod zpoly;

pub(crate) use complex::Ball;
pub use complex::{Classical, Gaussian};
pub use integer::Integer;
pub(crate) use mpoly::{Exponents, MPoly};
pub(crate) use npoly::NPoly;
pub(crate) use qpoly::QPoly;
pub use rational::Rational;
pub(crate) use remainders::{Remainders, is_prime};
pub(crate) use zpoly::ZPoly;
