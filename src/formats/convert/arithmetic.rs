//! Arithmetic within the limits on input, with its faults placed at a node.

use crate::syntax::{Fault, Node};
use sumflow_algebra::Fraction;
use sumflow_constants::arithmetic;

/// The sum, or a fault at `node` if it is past the limits.
pub fn sum(terms: Vec<Fraction>, node: &Node) -> Result<Fraction, Fault> {
    arithmetic::sum(terms, node.span)
}

/// The product, or a fault at `node` if it is past the limits.
pub fn product(factors: Vec<Fraction>, node: &Node) -> Result<Fraction, Fault> {
    arithmetic::product(factors, node.span)
}

/// `base^exponent` for a rational exponent, or a fault at `node`.
pub fn power(base: &Fraction, exponent: &Fraction, node: &Node) -> Result<Fraction, Fault> {
    arithmetic::power(base, exponent, node.span)
}
