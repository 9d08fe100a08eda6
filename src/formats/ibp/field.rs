//! Tells a table over a finite field by its coefficients, which are all integers. It is a heuristic.

use super::Integral;
use crate::syntax::{Fault, Kind, Node, Span};

/// From this size on, a coefficient in a table of nothing but integers is taken for a residue.
/// The smallest prime that FIRE uses is 2017.
const SMALLEST_RESIDUE: u64 = 100;

/// What the coefficients seen so far say about the field.
pub(super) enum Integers {
    /// All are integers; the largest, and its place.
    Only(u64, Span),
    NotOnly,
}

impl Integers {
    /// Looks for anything that a table over a finite field would not hold.
    pub fn note(&mut self, node: &Node) {
        let Self::Only(largest, _) = *self else {
            return;
        };
        match &node.kind {
            Kind::Integer(digits) => {
                let size = digits.parse().unwrap_or(u64::MAX);
                if size > largest {
                    *self = Self::Only(size, node.span);
                }
            }
            Kind::Plus(_) | Kind::Times(_) | Kind::Negative(_) | Kind::List(_) => {
                node.children().for_each(|child| self.note(child));
            }
            _ if Integral::read(node).is_some() => {}
            _ => *self = Self::NotOnly,
        }
    }

    /// Refuses what can hardly be anything but residues.
    pub fn check(&self) -> Result<(), Fault> {
        match *self {
            Self::Only(SMALLEST_RESIDUE.., span) => {
                let message = "every coefficient in this table is an integer, as in a run over a finite field";
                Err(Fault::new(span, message)
                    .help("residues are no rational numbers: give the reconstructed table"))
            }
            _ => Ok(()),
        }
    }

    /// Whether they might be residues.
    pub fn are_doubtful(&self) -> bool {
        matches!(self, Self::Only(2.., _))
    }
}
