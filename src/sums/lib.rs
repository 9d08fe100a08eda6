//! Nested sums over hypergeometric products, in one normal form.
//!
//! An [`Expr`] is a sum of terms c r(n) h(n) S_w(n): a [`Monomial`] in the constants, a rational
//! function, a [`Product`] and a [`Word`]. They form a basis, so two expressions are equal only
//! if their terms are. The familiar kinds of sums differ in their letters alone.

mod bulk;
pub mod conjugates;
pub mod integrals;
mod interlacing;
mod summation;
mod terms;

pub use bulk::{Bulk, IndependentSums, Polynomial, PolynomialTerm, Workspace};
pub use interlacing::{Interlacing, Section};
pub use summation::antidifference::Summer;
pub use summation::dilation::Dilator;
pub use summation::partial_fractions::{PartialFractions, Pole};
pub use summation::quasi_shuffle::Multiplier;
pub use terms::constant::{Constant, Monomial};
pub use terms::evaluate::Evaluator;
pub use terms::expr::{Expr, Term};
pub use terms::product::Product;
pub use terms::residues::Residues;
pub use terms::sequence::{Sequence, first_values};
pub use terms::shift_class;
pub use terms::trace::Trace;
pub use terms::word::{Letter, Word};
