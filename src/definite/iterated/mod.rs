//! Iterated integrals on the unit interval, in t = [`Var::X`](sumflow_algebra::Var::X).
//!
//! A letter is t, or an irreducible polynomial that is 1 at 0. The word p w stands for the integral
//! of L_w dLog[p] from 0. A *finite part* drops the negative powers and the logarithms of the
//! distance from an end.

mod constants;
mod cyclotomic;
mod ends;
mod pullback;
mod words;

pub(crate) use ends::{End, Ends};
pub(crate) use words::{has_no_zero, letters_of, one, power_of_logarithm, times};
