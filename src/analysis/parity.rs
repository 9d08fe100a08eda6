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
    /// The value of (-1)^n.
    pub fn sign(self) -> i64 {
        if self == Parity::Even { 1 } else { -1 }
    }
}
