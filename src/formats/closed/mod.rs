//! Closed forms from text: [`Reader`] gives the normal form, and [`Direct`] the values.

mod compile;
mod direct;
mod notation;
mod pieces;
mod read_back;
mod reader;
mod residues;
mod root_sum;
mod simplify;
mod x_space;

pub use direct::Direct;
pub(crate) use pieces::Class;
pub use reader::Reader;
pub(crate) use reader::{infinite_sum, partial_sums};
pub use residues::agrees_modulo_prime;
pub(crate) use simplify::simplify_in;
pub use simplify::{Failure, simplify};
pub use x_space::XSpace;

use crate::convert::Scope;
use crate::value::field::define_parameters;
use sumflow_algebra::{Fraction, Var};
use sumflow_systems::problem::Symbols;

/// The scope in which a closed form that was printed with these names is read again.
pub fn scope_of(symbols: &Symbols) -> Scope {
    let mut scope = Scope::default();
    scope.keeps_spellings = true;
    scope.define(&symbols.regulator, Fraction::var(Var::EP));
    define_parameters(&mut scope, &symbols.parameters, |_| true);
    scope
}

#[cfg(test)]
mod tests;
