//! Exact arithmetic on FLINT.
//!
//! [`Fraction`] is the one field type: a rational function of the variable, the regulator and the
//! parameters, with algebraic numbers. [`Poly`] and [`Laurent`] have such coefficients.

#[macro_use]
mod operators;

mod approximation;
mod components;
mod encoding;
mod extension;
mod factor;
#[allow(unsafe_code)]
mod flint;
mod fraction;
mod kronecker;
mod large;
mod laurent;
mod lift;
pub mod linear;
pub mod modular;
mod naming;
mod poly;
mod quotient;
mod root;
mod tower;
mod variable;

pub use approximation::{Approximation, Classical};
pub use extension::{adjoin_root, factor_over_tower, norm, roots};
pub use flint::{Integer, Rational};
pub use fraction::Fraction;
pub use laurent::Laurent;
pub use lift::lift;
pub use poly::Poly;
pub use root::Root;
pub use tower::{Generator, reset, tentatively};
pub use variable::Var;

/// Work stopped at a limit, or for want of a method. It proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Undecided(pub String);

impl std::fmt::Display for Undecided {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Undecided {}
