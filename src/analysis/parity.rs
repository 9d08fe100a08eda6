//! Which half of the integers a sequence is continued from.

use serde::{Deserialize, Serialize};

/// The even or the odd integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Parity {
    /// (-1)^n is 1.
    Even,
    /// (-1)^n is -1.
    Odd,
}

impl Parity {
    /// The remainder of n after division by 2.
    pub fn residue(self) -> i64 {
        i64::from(self == Parity::Odd)
    }

    /// The value of (-1)^n.
    pub fn sign(self) -> i64 {
        if self == Parity::Even { 1 } else { -1 }
    }
}
