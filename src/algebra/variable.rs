//! The indeterminates that a [`Fraction`](crate::Fraction) can hold.

use serde::{Deserialize, Serialize};

/// An indeterminate, by position. The problem keeps the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Var(pub(crate) u8);

impl Var {
    /// The variable of a differential equation.
    pub const X: Var = Var(0);
    /// The index. It shares its position with [`Var::X`]: no expression holds both.
    pub const N: Var = Var(0);
    /// The regulator.
    pub const EP: Var = Var(1);
    /// How many free parameters a problem can have.
    pub const PARAMETERS: usize = 14;

    const FIRST_GENERATOR: usize = 2 + Self::PARAMETERS;
    pub(crate) const COUNT: usize = Self::FIRST_GENERATOR + 8;

    /// The free parameter with this number, counted from 0.
    pub fn parameter(number: usize) -> Option<Var> {
        (number < Self::PARAMETERS).then(|| Var(2 + number as u8))
    }

    /// The inverse of [`Var::parameter`].
    pub fn as_parameter(self) -> Option<usize> {
        self.index().checked_sub(2).filter(|&i| i < Self::PARAMETERS)
    }

    /// Whether this stands for an algebraic number: see [`Generator`](crate::Generator).
    pub fn is_generator(self) -> bool {
        self.level().is_some()
    }

    /// The indeterminates whose bits are set, by [`Var::index`].
    pub(crate) fn among(bits: u32) -> impl DoubleEndedIterator<Item = Var> {
        (0..Self::COUNT as u8).filter(move |i| bits >> i & 1 == 1).map(Var)
    }

    pub(crate) fn generator(level: usize) -> Option<Var> {
        let index = Self::FIRST_GENERATOR + level;
        (index < Self::COUNT).then_some(Var(index as u8))
    }

    pub(crate) fn level(self) -> Option<usize> {
        self.index().checked_sub(Self::FIRST_GENERATOR)
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }
}

impl std::fmt::Display for Var {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (*self, self.as_parameter(), self.level()) {
            (_, Some(number), _) => write!(f, "p{number}"),
            (_, _, Some(level)) => write!(f, "alpha{level}"),
            (Var::EP, ..) => f.write_str("ep"),
            _ => f.write_str("x"),
        }
    }
}
