//! When to cut off a tactic that blows up.

use serde::{Deserialize, Serialize};

/// A bound on size rather than time, so that the outcome is the same on every machine.
#[derive(Serialize, Deserialize)]
pub struct Limit {
    /// The machine words that a block's coefficients may take.
    pub max_words: usize,
}

impl Default for Limit {
    fn default() -> Self {
        Limit { max_words: sumflow_systems::blocks::MAX_WORDS }
    }
}
