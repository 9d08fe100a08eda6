//! Nested sums over hypergeometric products, in one normal form.
//!
//! An [`Expr`] is a sum of terms c r(n) h(n) S_w(n): a [`Monomial`] in the constants, a rational
//! function, a [`Product`] and a [`Word`]. They form a basis, so two expressions are equal only
//! if their terms are. The familiar kinds of sums differ in their letters alone.

mod constant;
mod dilation;
mod evaluate;
mod expr;
pub mod integrals;
mod lyndon;
mod partial_fractions;
mod product;
mod quasi_shuffle;
mod reduction;
mod residues;
mod sequence;
pub mod shift_class;
mod summation;
mod word;

pub use constant::{Constant, Monomial};
pub use dilation::Dilator;
pub use evaluate::Evaluator;
pub use expr::{Expr, Term};
pub use lyndon::{IndependentSums, Polynomial, PolynomialTerm};
pub use partial_fractions::{PartialFractions, Pole};
pub use product::Product;
pub use quasi_shuffle::Multiplier;
pub use residues::Residues;
pub use sequence::Sequence;
pub use summation::Summer;
pub use word::{Letter, Word};
