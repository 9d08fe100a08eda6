//! Exact arithmetic on FLINT.
//!
//! [`Fraction`] is the one field type: a rational function of the variable, the regulator and the
//! parameters, with algebraic numbers. [`Poly`] and [`Laurent`] have such coefficients.

#[macro_use]
mod operators;

mod field;
#[allow(unsafe_code)]
mod flint;
pub mod linear;
pub mod modular;
mod roots;
mod undecided;
mod variable;

pub use field::fraction::Fraction;
pub use field::laurent::Laurent;
pub use field::poly::Poly;
pub use field::tower::{Generator, Root, reset, tentatively};
pub use flint::{Classical, Gaussian, Integer, Rational};
pub use modular::lift;
pub use roots::abstract_root::AbstractRoot;
pub use roots::approximation::Approximation;
pub use roots::extension::{adjoin_root, factor_over_tower, norm, roots, tower_degree};
pub use roots::subfield;
pub use undecided::Undecided;
pub use variable::Var;
