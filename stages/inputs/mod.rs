//! The stages that bring definite sums and integrals to nested sums.

use sumflow_stage::Registry;

/// Adds these stages.
pub(crate) fn register(registry: Registry) -> Registry {
    registry
}
