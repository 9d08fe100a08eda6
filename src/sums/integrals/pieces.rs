//! Expressions by partial fractions in n, which transforms to x take piece by piece.

use crate::shift_class::representative;
use crate::summation::partial_fractions::Factored;
use crate::{Expr, Monomial, PartialFractions, Term};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};

/// h(n) S_w(n)/(n + offset)^order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    /// Negative for a power of n.
    pub order: i64,
    /// 0 unless the order is positive.
    pub offset: Fraction,
    /// Without constants.
    pub term: Term,
}

impl Piece {
    /// The integer part of the offset.
    pub(super) fn distance(&self) -> i64 {
        representative(&Poly::linear(self.offset.clone())).1
    }
}

/// Pieces by number, each with an s: the piece is taken at n - s.
pub type Moved = Combination<(usize, i64)>;

/// Numbers the pieces that it has met.
#[derive(Default)]
pub struct Pieces {
    pieces: Vec<Piece>,
    numbers: BTreeMap<Piece, usize>,
    moved: BTreeMap<usize, Rc<Moved>>,
    factored: Factored,
}

impl Pieces {
    /// The piece of this number.
    pub fn get(&self, number: usize) -> &Piece {
        &self.pieces[number]
    }

    /// The number of a piece.
    pub fn number(&mut self, term: &Term, offset: &Fraction, order: i64) -> usize {
        let offset = if order > 0 { offset.clone() } else { Fraction::zero() };
        let term = Term { constants: Monomial::default(), ..term.clone() };
        *self.numbers.entry(Piece { order, offset, term }).or_insert_with_key(|piece| {
            self.pieces.push(piece.clone());
            self.pieces.len() - 1
        })
    }

    /// The pieces of a term, by partial fractions.
    pub fn split(
        &mut self,
        term: &Term,
        rational: &Fraction,
    ) -> Result<Combination<usize>, Undecided> {
        let (mut parts, mut pieces) = (PartialFractions::default(), Combination::default());
        parts.add(rational, &mut self.factored);
        for (power, factor) in (0..).zip(parts.polynomial.coefficients()) {
            pieces.add_term(self.number(term, &Fraction::zero(), -power), factor);
        }
        for (factor, pole) in parts.poles {
            if factor.degree() > 1 {
                return Err(Undecided("a denominator has a factor that is not linear in n".into()));
            }
            let offset = factor.coefficient(0);
            for (power, factor) in (0..).zip(pole.numerator.translate(&-&offset).coefficients()) {
                pieces.add_term(self.number(term, &offset, pole.order - power), factor);
            }
        }
        Ok(pieces)
    }

    /// The piece in pieces whose offset lies in [0, 1), at large n. Shifting the index is far
    /// cheaper than integrating by parts.
    pub fn moved(&mut self, number: usize) -> Result<Rc<Moved>, Undecided> {
        if let Some(known) = self.moved.get(&number) {
            return Ok(known.clone());
        }
        let piece = self.pieces[number].clone();
        let (step, mut moved) = (-piece.distance().signum(), Moved::default());
        if step == 0 || !piece.term.product.is_geometric() {
            moved.add_term((number, 0), Fraction::one());
        } else {
            let rational = Poly::linear(piece.offset).to_fraction(Var::N).pow(-piece.order);
            for (term, rational) in Expr::term(piece.term, rational).shift(step).0 {
                for (part, factor) in self.split(&term, &rational)? {
                    let home = self.moved(part)?;
                    moved.extend(
                        home.iter().map(|(&(p, power), c)| ((p, power + step), c * &factor)),
                    );
                }
            }
        }
        Ok(self.moved.entry(number).or_insert(moved.into()).clone())
    }
}
