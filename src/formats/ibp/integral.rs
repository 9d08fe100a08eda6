//! Integrals, as each IBP program spells them.

use crate::syntax::{Kind, Node};
use std::collections::BTreeMap;
use std::fmt;

/// Functions that can have only integers as arguments and still are no integrals.
const FUNCTIONS: &[&str] = &[
    "Den",
    "den",
    "num",
    "rat",
    "prefactor",
    "Sqrt",
    "sqrt",
    "sqrt_",
    "Log",
    "Exp",
    "Gamma",
    "Zeta",
    "PolyLog",
    "Power",
    "Rational",
    "Complex",
    "Binomial",
    "S",
];

/// A member of a family. Its spellings in different programs give equal values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integral {
    /// The family's name, or FIRE's problem number.
    pub family: String,
    /// The powers of the propagators.
    pub indices: Vec<i32>,
}

impl Integral {
    /// Reads `box[1,0]`, `j[box,1,0]`, `G[1,{1,0}]`, `Subscript[B,1]` or Reduze's `INT`.
    pub fn read(node: &Node) -> Option<Self> {
        let (family, indices) = parts(node)?;
        let indices = indices.iter().map(|index| i32::try_from(index.integer()?).ok());
        Some(Self { family: family.to_owned(), indices: indices.collect::<Option<_>>()? })
    }

    /// The same integral, if its family has a new name in `families`.
    pub fn renamed(&self, families: &BTreeMap<String, String>) -> Self {
        let family = families.get(&self.family).unwrap_or(&self.family);
        Self { family: family.clone(), indices: self.indices.clone() }
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indices: Vec<_> = self.indices.iter().map(i32::to_string).collect();
        let indices = indices.join(",");
        if self.family.starts_with(|first: char| first.is_ascii_digit()) {
            write!(out, "G[{},{{{indices}}}]", self.family)
        } else {
            write!(out, "{}[{indices}]", self.family)
        }
    }
}

/// The family and the indices of what is shaped like an integral.
fn parts<'n, 'a>(node: &'n Node<'a>) -> Option<(&'a str, &'n [Node<'a>])> {
    let (head, arguments) = node.call().filter(|(head, _)| !FUNCTIONS.contains(head))?;
    let (first, rest) = arguments.split_first()?;
    let (family, indices) = match (&first.kind, rest) {
        (Kind::Symbol(family) | Kind::Text(family) | Kind::Integer(family), [.., last])
            if last.list().is_some() =>
        {
            (*family, last.list()?)
        }
        (Kind::Symbol(family), [_, _, _, _, separator, indices @ ..])
            if separator.symbol() == Some("[]") =>
        {
            (*family, indices)
        }
        (Kind::Symbol(family) | Kind::Text(family), [_, ..]) => (*family, rest),
        _ => (head, arguments),
    };
    Some((family, indices))
}

/// The integral's own name: its spelling in the file, in Mathematica's brackets and without blanks.
pub fn own_name(node: &Node) -> String {
    let join = |nodes: &[Node]| nodes.iter().map(Node::to_string).collect::<Vec<_>>().join(",");
    match node.call() {
        Some((head, [family, rest @ ..])) if rest.get(4).and_then(Node::symbol) == Some("[]") => {
            format!("{head}[\"{family}\",{},{{{}}}]", join(&rest[..4]), join(&rest[5..]))
        }
        _ => node.to_string(),
    }
}
