//! Closed forms as text, in both directions.
//!
//! [`Reader`] brings a tree to normal form and [`Printer`] writes one. [`Direct`] evaluates a tree
//! by adding up its sums. It knows nothing of the normal form, so it can check the other two.

mod compile;
mod decimal;
mod direct;
mod expand;
mod formula;
mod numbers;
mod print;
mod quotient;
mod read;
mod root_sum;
mod separate;
mod shape;
mod simplify;
mod speller;
mod x_space;

pub use direct::Direct;
pub use print::Printer;
pub use read::Reader;
pub use simplify::{Failure, simplify};
pub use x_space::XSpace;

use crate::convert::Scope;
use sumflow_algebra::{Fraction, Var};
use sumflow_problem::Symbols;

/// The scope in which a closed form that was printed with these names is read again.
pub fn scope_of(symbols: &Symbols) -> Scope {
    let mut scope = Scope::default();
    scope.define(&symbols.regulator, Fraction::var(Var::EP));
    for (name, var) in symbols.parameters.iter().zip((0..).map_while(Var::parameter)) {
        scope.define(name, Fraction::var(var));
    }
    scope
}

#[cfg(test)]
mod tests;
