//! Reading and printing: problem files, the output of IBP programs, and closed forms.

pub mod closed;
pub mod convert;
pub mod definite;
pub mod finishing;
pub mod ibp;
pub mod numbers;
pub mod print;
pub mod problem;
pub mod syntax;
pub mod value;
pub mod write;
