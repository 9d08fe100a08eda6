//! An interlacing, and its sections.

use crate::{Constant, Dilator, Evaluator, Expr, Sequence};
use serde::{Deserialize, Serialize};
use sumflow_algebra::{Fraction, Poly, Undecided, Var};

/// The indices n = `modulus` k + `residue`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Section {
    /// At least 1.
    pub modulus: i64,
    /// From 0 to below the modulus.
    pub residue: i64,
}

impl Section {
    /// Each section of a modulus.
    pub fn all(modulus: i64) -> impl Iterator<Item = Section> + Clone {
        (0..modulus).map(move |residue| Section { modulus, residue })
    }

    /// The n for some k.
    pub fn index(self, k: i64) -> i64 {
        self.modulus * k + self.residue
    }

    /// The first k whose n is at least this.
    pub fn first(self, n: i64) -> i64 {
        (n - self.residue + self.modulus - 1).div_euclid(self.modulus)
    }

    /// The first n from which all of this section's indices have at least this k.
    pub fn past(self, k: i64) -> i64 {
        self.index(k - 1) + 1
    }

    /// A rational function of n, as one of k.
    pub fn restrict(self, rational: &Fraction) -> Fraction {
        compose(rational, self.modulus.into(), self.residue.into())
    }

    /// A rational function of k, as one of n.
    pub fn extend(self, rational: &Fraction) -> Fraction {
        let Section { modulus, residue } = self;
        compose(rational, Fraction::ratio(1, modulus), Fraction::ratio(-residue, modulus))
    }
}

fn compose(rational: &Fraction, slope: Fraction, offset: Fraction) -> Fraction {
    let argument = Poly::new(vec![offset, slope]).to_fraction(Var::N);
    rational.substitute(Var::N, &argument).expect("a linear change of the index meets no pole")
}

/// y(m k + r) = `pieces[r]`(k) wherever m k + r is at least `from`, with m pieces.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Interlacing {
    /// At least one. None has a pole where it holds.
    pub pieces: Vec<Expr>,
    /// The index n from which they hold.
    pub from: i64,
}

impl Interlacing {
    /// Each piece costs a dilation of everything that it reads.
    pub const MAX_MODULUS: i64 = 24;

    /// The number of pieces.
    pub fn modulus(&self) -> i64 {
        self.pieces.len() as i64
    }

    /// Each piece with its section.
    pub fn sections(&self) -> impl Iterator<Item = (Section, &Expr)> {
        Section::all(self.modulus()).zip(&self.pieces)
    }

    /// The value of the piece for n, as [`Evaluator::value`] gives it.
    pub fn value(&self, n: i64, evaluator: &mut Evaluator) -> Option<Constant> {
        let modulus = self.modulus();
        evaluator.value(&self.pieces[n.rem_euclid(modulus) as usize], n.div_euclid(modulus))
    }

    /// Lowers `from` as far as the pieces have these values, but not below `floor`.
    pub fn lower(
        &mut self,
        floor: i64,
        mut value: impl FnMut(i64) -> Option<Constant>,
        evaluator: &mut Evaluator,
    ) {
        self.from = self.from.max(floor);
        while self.from > floor
            && value(self.from - 1).is_some_and(|v| Some(v) == self.value(self.from - 1, evaluator))
        {
            self.from -= 1;
        }
    }

    /// The same sequence in more pieces: a multiple of those that it has.
    pub fn refined(&self, modulus: i64, dilator: &mut Dilator) -> Result<Interlacing, Undecided> {
        let (own, mut from, mut pieces) = (self.modulus(), self.from.max(0), Vec::new());
        for section in Section::all(modulus) {
            let piece = &self.pieces[(section.residue % own) as usize];
            let mut shifted = piece.shift(section.residue / own);
            if modulus > own && shifted.has_traces() {
                shifted = shifted.over_tower()?;
            }
            let regular =
                Section { modulus: modulus / own, residue: 0 }.first(shifted.regular_from());
            let (piece, valid) = dilator.dilate(&shifted, modulus / own);
            from = from.max(section.past(valid.max(regular)));
            pieces.push(piece);
        }
        Ok(Interlacing { pieces, from })
    }
}

impl From<&Sequence> for Interlacing {
    fn from(sequence: &Sequence) -> Self {
        Interlacing { pieces: vec![sequence.closed.clone()], from: sequence.from }
    }
}
