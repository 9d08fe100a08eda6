//! The field that some algebraic numbers generate, whatever else the tower holds.

use crate::linear::{Combination, Span};
use crate::{Fraction, Integer, Poly, Var};

/// A product of powers of variables.
pub type Powers = Vec<(Var, u64)>;

/// Writes a value as a combination of monomials in those variables that pass the test.
pub fn collect(value: &Fraction, test: impl Fn(Var) -> bool) -> Combination<Powers> {
    let terms = value.terms().into_iter().map(|(coefficient, powers)| {
        let (chosen, others): (Powers, Powers) = powers.into_iter().partition(|p| test(p.0));
        (chosen, Fraction::from(coefficient) * Fraction::monomial(&others))
    });
    terms.collect::<Combination<Powers>>().scaled(&value.denominator().pow(-1))
}

/// The field that some numbers generate, with the products of their powers as its basis.
pub struct Field {
    /// Each basis element, with the power of each number in it.
    basis: Vec<(Fraction, Vec<i64>)>,
    span: Span<Powers, usize>,
}

impl Default for Field {
    fn default() -> Self {
        let mut span = Span::default();
        span.insert(0, Combination::term(Powers::new(), Fraction::one()));
        Field { basis: vec![(Fraction::one(), Vec::new())], span }
    }
}

impl Field {
    /// Adds a number, and returns its degree over the field so far.
    pub fn adjoin(&mut self, number: &Fraction) -> i64 {
        let below = self.basis.clone();
        self.basis.iter_mut().for_each(|(_, powers)| powers.push(0));
        let mut degree = 1;
        while self.express(&number.pow(degree)).is_none() {
            for (element, powers) in &below {
                let element = element * number.pow(degree);
                self.span.insert(self.basis.len(), collect(&element, Var::is_generator));
                self.basis.push((element, [&powers[..], &[degree]].concat()));
            }
            degree += 1;
        }
        degree
    }

    /// The value in the basis: the numbers' powers, and coefficients that are not algebraic.
    pub fn express(&self, value: &Fraction) -> Option<Vec<(&[i64], Fraction)>> {
        let labels = self.span.express(collect(value, Var::is_generator))?;
        Some(labels.into_iter().map(|(label, c)| (&self.basis[label].1[..], c)).collect())
    }

    /// The field of one number, and that number's monic minimal polynomial.
    pub fn of(number: &Fraction) -> (Field, Poly) {
        let mut field = Field::default();
        let degree = field.adjoin(number);
        let lower = field.polynomial(&number.pow(degree)).expect("the power is in the field");
        (field, Poly::one().times_power(degree) - lower)
    }

    /// The value as a polynomial in the first number.
    pub fn polynomial(&self, value: &Fraction) -> Option<Poly> {
        let terms = self.express(value)?.into_iter();
        Some(
            terms.fold(Poly::zero(), |sum, (powers, c)| {
                sum + Poly::constant(c).times_power(powers[0])
            }),
        )
    }
}

/// Sorts polynomials by degree, and then by the size of their coefficients.
pub fn complexity(poly: &Poly) -> (i64, Integer, usize) {
    let terms = poly.to_fraction(Var::X).terms();
    let height = terms.iter().fold(Integer::default(), |sum, (c, _)| sum + c * c);
    (poly.degree(), height, terms.iter().filter(|(c, _)| !c.is_negative()).count())
}
