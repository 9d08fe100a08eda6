//! Fractions, and the polynomials and series over them. Each is built from the others.

pub(crate) mod arithmetic;
pub(crate) mod components;
pub(crate) mod division;
pub(crate) mod fraction;
pub(crate) mod in_one_variable;
pub(crate) mod laurent;
pub(crate) mod poly;
pub(crate) mod text;
pub(crate) mod tower;
