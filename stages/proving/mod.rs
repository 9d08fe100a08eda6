//! From closed forms to a result. These stages are trusted, and trust no other.

pub(crate) mod induction;
pub(crate) mod print;
pub(crate) mod prove;
pub(crate) mod prove_guess;
pub(crate) mod read_back;
pub(crate) mod verify;
