//! The names by which the equations know their functions.

use crate::ibp::Integral;
use crate::syntax::{Node, is_standard};
use std::collections::BTreeMap;

/// A function of the equations.
#[derive(Clone, Default)]
pub(crate) struct Head {
    /// Its name in the result; empty until it is numbered.
    pub name: String,
    /// Its name in the equations, or the one spelling of its integral.
    pub key: String,
    /// The integral's own name, if it is one.
    pub integral: Option<String>,
}

impl Head {
    /// Whether this key names it.
    pub fn is(&self, key: &str) -> bool {
        self.name == key || self.key == key
    }
}

/// Whether a call with this head is no unknown, unless the problem declares it to be one.
pub(crate) fn is_builtin_function(name: &str) -> bool {
    const OTHERS: [&str; 17] = [
        "Den",
        "den",
        "num",
        "prefactor",
        "HoldForm",
        "Sum",
        "Product",
        "Integrate",
        "Binomial",
        "Pochhammer",
        "PolyLog",
        "HypergeometricPFQ",
        "Hypergeometric2F1",
        "Root",
        "RootSum",
        "SeriesData",
        "Rational",
    ];
    is_standard(name) || OTHERS.contains(&name)
}

/// The key of a function that is written as a symbol or as an integral.
pub(crate) fn key(node: &Node, families: &BTreeMap<String, String>) -> Option<String> {
    let integral = || Some(Integral::read(node)?.renamed(families).to_string());
    node.symbol().map(str::to_owned).or_else(integral)
}
