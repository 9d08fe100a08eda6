//! The equations, from a matrix, from IBP output or as they are written.

pub(super) mod derivatives;
pub(super) mod explicit_terms;
pub(super) mod files;
pub(super) mod functions;
pub(super) mod keys;
pub(super) mod linear_form;
pub(super) mod matrix;
pub(super) mod names;
pub(super) mod system;
pub(super) mod unknowns;
