//! From files to a problem, and what its values fix.

pub(crate) mod conditions;
pub(crate) mod files;
pub(crate) mod findings;
pub(crate) mod general;
pub(crate) mod inspect;
pub(crate) mod needs;
pub(crate) mod read;
pub(crate) mod values;
