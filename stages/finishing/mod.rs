//! The stages that take a closed form further: to large n, complex n, and back to x.

use sumflow_stage::Registry;

/// Adds these stages.
pub(crate) fn register(registry: Registry) -> Registry {
    registry
}
