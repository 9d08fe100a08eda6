//! The normal form, with its linear operations and the shift.

use crate::{Constant, Letter, Monomial, Product, Trace, Word};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ops::{Add, Neg, Sub};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};

/// A basis element c h(n) S_w(n). The default is 1. Deeper sums sort last.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Term {
    /// The sum S_w.
    pub word: Word,
    /// The product h.
    pub product: Product,
    /// The constants c.
    pub constants: Monomial,
}

impl Term {
    /// The outermost letter, and the term in which its summand replaces the sum. The
    /// outermost trace is left out.
    pub fn peel(&self) -> Option<(&Letter, Term)> {
        let (letter, inner) = self.word.split()?;
        let product = letter.product().times(&self.product.untraced());
        Some((letter, Term { word: inner.clone(), product, constants: self.constants.clone() }))
    }
}

/// A linear combination of [`Term`]s over the rational functions of [`Var::N`].
///
/// It stands for a sequence at large n. An identity of expressions holds at each n at which all
/// arguments are at least 0 and no coefficient has a pole.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expr(pub Combination<Term>);

impl Expr {
    /// One term with its coefficient.
    pub fn term(term: Term, coefficient: Fraction) -> Expr {
        Expr(Combination::term(term, coefficient))
    }

    /// Whether this is 0, be it only once it is [settled](Expr::settled).
    pub fn is_zero(&self) -> bool {
        self.0.is_zero() || self.has_traces() && self.clone().settled().is_ok_and(|e| e.0.is_zero())
    }

    /// The product with a rational function.
    pub fn scaled(&self, by: &Fraction) -> Expr {
        Expr(self.0.scaled(by))
    }

    /// Adds the product of an expression and a rational function.
    pub fn add_scaled(&mut self, other: &Expr, by: &Fraction) {
        self.0.add_scaled(&other.0, by);
    }

    /// The product with r(n) h(n) c, where h has no trace.
    pub fn times_term(&self, rational: &Fraction, product: &Product, constants: &Monomial) -> Expr {
        let multiply = |(term, coefficient): (&Term, &Fraction)| {
            let (product, constants) =
                (term.product.times(product), term.constants.times(constants));
            (Term { word: term.word.clone(), product, constants }, coefficient * rational)
        };
        Expr(self.0.iter().map(multiply).collect())
    }

    /// The product with a constant.
    pub fn times_constant(&self, constant: &Constant) -> Expr {
        let one = Product::default();
        Expr(constant.iter().flat_map(|(c, factor)| self.times_term(factor, &one, c).0).collect())
    }

    /// Replaces n by n + `by`, and brings every sum back to the argument n.
    pub fn shift(&self, by: i64) -> Expr {
        if by != 0 && self.has_traces() {
            return (0..by.abs()).fold(self.clone(), |expr, _| expr.step_traces(by.signum()));
        }
        let step = if by < 0 { Expr::previous } else { Expr::next };
        (0..by.abs()).fold(self.clone(), |expr, _| step(&expr))
    }

    /// Uses S_{aw}(n-1) = S_{aw}(n) - a(n) S_w(n).
    fn previous(&self) -> Expr {
        let mut result = Combination::default();
        for (term, coefficient) in self.0.iter() {
            let moved = coefficient.shift(Var::N, -1) / term.product.ratio();
            if let Some((letter, inner)) = term.peel() {
                result.add_term(inner, -(&moved * letter.rational()));
            }
            result.add_term(term.clone(), moved);
        }
        Expr(result)
    }

    /// Uses S_{aw}(n+1) = S_{aw}(n) + a(n+1) S_w(n+1), deepest sums first.
    fn next(&self) -> Expr {
        let (mut pending, mut result) = (self.0.clone(), Combination::default());
        while let Some((term, coefficient)) = pending.pop_last() {
            if let Some((letter, inner)) = term.peel() {
                pending.add_term(inner, &coefficient * letter.rational());
            }
            let moved = (coefficient * term.product.ratio()).shift(Var::N, 1);
            result.add_term(term, moved);
        }
        Expr(result)
    }

    /// The first index, at least 0, from which no coefficient has a pole.
    pub fn regular_from(&self) -> i64 {
        let denominators: BTreeSet<_> = self.0.iter().map(|(_, r)| r.denominator()).collect();
        let common = denominators.iter().fold(Fraction::one(), |lcm, d| d / lcm.gcd(d) * &lcm);
        common.beyond_roots().unwrap_or(0).max(0)
    }

    /// Whether `var` occurs inside a product or a sum.
    pub fn nests(&self, var: Var) -> bool {
        let in_letter =
            |a: &Letter| a.product().ratio().depends_on(var) || a.rational().depends_on(var);
        let in_root = |t: &Trace| t.root.minimal().coefficients().iter().any(|c| c.depends_on(var));
        self.0.keys().any(|t| {
            t.product.ratio().depends_on(var)
                || t.word.letters().any(in_letter)
                || t.traces().any(in_root)
        })
    }
}

impl From<Fraction> for Expr {
    fn from(rational: Fraction) -> Self {
        Expr::term(Term::default(), rational)
    }
}

impl From<Product> for Expr {
    fn from(product: Product) -> Self {
        Expr::term(Term { product, ..Term::default() }, Fraction::one())
    }
}

impl From<Word> for Expr {
    fn from(word: Word) -> Self {
        Expr::term(Term { word, ..Term::default() }, Fraction::one())
    }
}

impl From<&Constant> for Expr {
    fn from(constant: &Constant) -> Self {
        Expr::from(Fraction::one()).times_constant(constant)
    }
}

impl Add for &Expr {
    type Output = Expr;
    fn add(self, other: Self) -> Expr {
        let mut sum = self.clone();
        sum.add_scaled(other, &Fraction::one());
        sum
    }
}

impl Sub for &Expr {
    type Output = Expr;
    fn sub(self, other: Self) -> Expr {
        Add::add(self, &-other)
    }
}

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        Expr(self.0.map(|coefficient| -coefficient))
    }
}

sumflow_algebra::ring_operators!(Expr);
