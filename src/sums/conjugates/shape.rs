//! Products and sums as plain fractions, in which a number can be replaced by its conjugate.

use crate::{Letter, Monomial, PolynomialTerm, Product};
use sumflow_algebra::{Fraction, Var};

/// rational(n) times the product whose ratio is base up(n)/down(n), with `up` and `down` monic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor {
    pub base: Fraction,
    pub up: Fraction,
    pub down: Fraction,
    pub rational: Fraction,
}

impl Factor {
    fn new(product: &Product, rational: Fraction) -> Factor {
        if product.is_geometric() {
            let base = product.ratio().clone();
            return Factor { base, up: Fraction::one(), down: Fraction::one(), rational };
        }
        let (base, up, down) = product.parts();
        Factor { base, up: up.to_fraction(Var::N), down: down.to_fraction(Var::N), rational }
    }

    pub fn product(product: &Product) -> Factor {
        Factor::new(product, Fraction::one())
    }

    pub fn letter(letter: &Letter) -> Factor {
        Factor::new(letter.product(), letter.rational().clone())
    }

    pub fn is_geometric(&self) -> bool {
        self.up.is_one() && self.down.is_one()
    }

    pub fn is_one(&self) -> bool {
        self.is_geometric() && self.base.is_one()
    }

    pub fn is_algebraic(&self) -> bool {
        [&self.base, &self.up, &self.down].iter().any(|part| part.is_algebraic())
    }

    fn map(&self, map: &mut impl FnMut(&Fraction) -> Option<Fraction>) -> Option<Factor> {
        let (base, up, down) = (map(&self.base)?, map(&self.up)?, map(&self.down)?);
        Some(Factor { base, up, down, rational: self.rational.clone() })
    }
}

/// A term of a polynomial in sums, without its coefficient.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    /// The letters of each sum, in ascending order of the sums.
    pub sums: Vec<Vec<Factor>>,
    pub product: Factor,
    pub constants: Monomial,
}

impl Shape {
    pub fn of(term: &PolynomialTerm) -> Shape {
        let sums = term.sums.iter().map(|word| word.letters().map(Factor::letter).collect());
        let product = Factor::product(&term.product);
        Shape::new(sums.collect(), product, term.constants.clone())
    }

    fn new(mut sums: Vec<Vec<Factor>>, product: Factor, constants: Monomial) -> Shape {
        sums.sort();
        Shape { sums, product, constants }
    }

    /// Applies a map to every part that can hold an algebraic number.
    pub fn map(&self, map: &mut impl FnMut(&Fraction) -> Option<Fraction>) -> Option<Shape> {
        let mut word = |word: &Vec<Factor>| word.iter().map(|letter| letter.map(map)).collect();
        let sums = self.sums.iter().map(&mut word).collect::<Option<_>>()?;
        Some(Shape::new(sums, self.product.map(map)?, self.constants.clone()))
    }

    /// The algebraic numbers in the product and the sums.
    pub fn numbers(&self) -> Vec<Fraction> {
        let mut numbers = Vec::new();
        for factor in self.sums.iter().flatten().chain([&self.product]) {
            numbers.push(factor.base.clone());
            for poly in [&factor.up, &factor.down].into_iter().filter(|poly| poly.is_algebraic()) {
                numbers.extend(poly.to_poly(Var::N).unwrap_or_default().coefficients());
            }
        }
        numbers.retain(Fraction::is_algebraic);
        numbers
    }
}
