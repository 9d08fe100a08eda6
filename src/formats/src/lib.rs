//! Reading and printing: problem files, the output of IBP programs, and closed forms.

pub mod syntax;
