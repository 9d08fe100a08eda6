//! Multiplies a function out into products of powers, logarithms and power series.

use super::polylogarithms::{about, without_last_zero};
use super::polynomials::Domain;
use super::power_series::{Function, PowerSeries};
use crate::input::{Ending, Outcome, Place, Range, Tree, beyond};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::relations::logarithm_of_size;
use sumflow_constants::series::exact;

/// Products that one function may multiply out to.
const PIECES: usize = 10_000;

#[derive(Clone, Default)]
pub(super) struct Piece {
    /// The sums around all the rest, outermost first.
    pub sums: Vec<(Range, Ending, Option<Place>)>,
    /// Free of the variables.
    pub factors: Vec<Tree>,
    /// The exponent of each irreducible polynomial.
    pub powers: Combination<Fraction>,
    /// The irreducible monomials whose logarithms are factors.
    pub logarithms: Vec<Fraction>,
    pub series: Vec<PowerSeries>,
    /// Letters and argument of those that the domain keeps.
    pub polylogarithms: Vec<(Vec<Fraction>, Fraction)>,
}

impl Piece {
    fn of(factor: Tree) -> Piece {
        Piece { factors: vec![factor], ..Piece::default() }
    }

    fn times(&self, other: &Piece) -> Outcome<Piece> {
        if self.sums.iter().any(|own| other.sums.iter().any(|sum| sum.0.index == own.0.index)) {
            return beyond("it multiplies two sums that hold its variables");
        }
        let mut piece = self.clone();
        piece.sums.extend_from_slice(&other.sums);
        piece.factors.extend_from_slice(&other.factors);
        piece.powers.extend(other.powers.clone());
        piece.logarithms.extend_from_slice(&other.logarithms);
        piece.series.extend_from_slice(&other.series);
        piece.polylogarithms.extend_from_slice(&other.polylogarithms);
        Ok(piece)
    }

    /// Multiplies by a power of a rational function that is not 0.
    pub(super) fn raise(&mut self, base: &Fraction, exponent: &Fraction, domain: &Domain) {
        let (content, factors) = domain.factor(base);
        self.factors.extend((!content.is_one()).then(|| Tree::Power(content, exponent.clone())));
        self.powers.extend(
            factors.into_iter().map(|(factor, power)| (factor, exponent * Fraction::from(power))),
        );
    }
}

impl Domain {
    pub(super) fn holds(&self, tree: &Tree) -> bool {
        self.variables.iter().any(|&var| tree.mentions(var))
    }

    pub(super) fn pieces(&self, tree: &Tree) -> Outcome<Vec<Piece>> {
        Ok(match tree {
            _ if !self.holds(tree) => vec![Piece::of(tree.clone())],
            Tree::Plus(terms) => {
                terms.iter().map(|term| self.pieces(term)).collect::<Outcome<Vec<_>>>()?.concat()
            }
            Tree::Times(factors) => self.product(factors.iter())?,
            Tree::Raised(base, power @ 0..=100) => self.product((0..*power).map(|_| &**base))?,
            Tree::Rational(value) => self.pieces(&Tree::Power(value.clone(), Fraction::one()))?,
            Tree::Power(base, exponent) if !self.moves(exponent) => {
                // A root of a square is an absolute value.
                let is_root = !exponent.denominator().is_one() && self.is_cube;
                if is_root
                    && self
                        .factor(base)
                        .1
                        .iter()
                        .any(|(f, power)| power.abs() > 1 && !self.is_face(f))
                {
                    return beyond("it holds a root of a repeated factor");
                }
                let mut piece = Piece::default();
                piece.raise(base, exponent, self);
                vec![piece]
            }
            Tree::Polylogarithm(letters, argument) if self.keeps_polylogarithms => {
                vec![Piece {
                    polylogarithms: vec![(letters.clone(), argument.clone())],
                    ..Piece::default()
                }]
            }
            Tree::Polylogarithm(letters, argument) => self.polylogarithm(letters, argument)?,
            Tree::Hypergeometric(upper, lower, argument, _)
                if !upper.iter().chain(lower).any(|p| self.moves(p))
                    && upper.len() <= lower.len() + 1 =>
            {
                vec![self.series(Function::Hypergeometric(upper.clone(), lower.clone()), argument)?]
            }
            Tree::Sum(sum)
                if self.is_cube
                    && !sum.range.upper.iter().chain([&sum.range.lower]).any(|b| self.moves(b)) =>
            {
                // If the integrated terms have no sum, that is no fault of the sum that was written.
                let place = sum.place.filter(|_| sum.range.upper.is_some());
                let outer = Piece {
                    sums: vec![(sum.range.clone(), sum.ending, place)],
                    ..Piece::default()
                };
                self.pieces(&sum.body)?
                    .iter()
                    .map(|piece| outer.times(piece))
                    .collect::<Outcome<_>>()?
            }
            _ => {
                return beyond(
                    "its variable stands elsewhere than in powers, polylogarithms and hypergeometric functions",
                );
            }
        })
    }

    fn product<'t>(&self, mut factors: impl Iterator<Item = &'t Tree>) -> Outcome<Vec<Piece>> {
        factors.try_fold(vec![Piece::default()], |left, factor| {
            let right = self.pieces(factor)?;
            if left.len() * right.len() > PIECES {
                return beyond(&format!("multiplied out, it has more than {PIECES} terms"));
            }
            left.iter().flat_map(|a| right.iter().map(move |b| a.times(b))).collect()
        })
    }

    fn series(&self, function: Function, argument: &Fraction) -> Outcome<Piece> {
        match self.argument(argument) {
            Some((scale, monomial)) => Ok(Piece {
                series: vec![PowerSeries { function, scale, monomial }],
                ..Piece::default()
            }),
            None if self.is_cube => {
                beyond("an argument is not z m, with |z| <= 1 and m a product of the t and 1 - t")
            }
            None => beyond("an argument is not z x^m (1 + b x)^p, with m > 0"),
        }
    }

    fn polylogarithm(&self, letters: &[Fraction], argument: &Fraction) -> Outcome<Vec<Piece>> {
        let scaled = |factor, tree| Tree::Times(vec![Tree::Rational(factor), tree]);
        let tree = match (letters, self.other_origin(argument)) {
            ([z], _) if z.is_zero() => return self.logarithm(argument),
            ([z], _) => scaled(-z.pow(-1), Tree::logarithm(Fraction::one() - z * argument)),
            _ if letters.iter().all(Fraction::is_zero) => {
                let factorial: Fraction = (1..=letters.len() as i64).map(Fraction::from).product();
                let power = Tree::logarithm(argument.clone()).raised(letters.len() as i64);
                scaled(factorial.pow(-1), power)
            }
            (_, Some(point)) => about(letters, argument, &point)?,
            ([.., last], _) if last.is_zero() => without_last_zero(letters, argument),
            _ => {
                return Ok(vec![self.series(Function::Polylogarithm(letters.to_vec()), argument)?]);
            }
        };
        self.pieces(&tree)
    }

    /// The point about which a polylogarithm has a series, if that is not 0.
    fn other_origin(&self, argument: &Fraction) -> Option<Fraction> {
        let point = if self.is_cube { Fraction::one() } else { argument.at(Var::X, 0)? };
        let is_inside =
            point.as_rational().is_some() && Fraction::zero() < point && point <= Fraction::one();
        let fits = |value: &Fraction| self.argument(value).is_some();
        (is_inside && !fits(argument) && fits(&(&point - argument))).then_some(point)
    }

    fn logarithm(&self, argument: &Fraction) -> Outcome<Vec<Piece>> {
        let ((mut content, factors), mut pieces) = (self.factor(argument), Vec::new());
        for (factor, power) in factors {
            let mut piece = Piece::of(Tree::Rational(power.into()));
            if self.is_face(&factor) {
                piece.logarithms.push(factor);
            } else if let Some(multiple) = self.cyclotomic(&factor) {
                let cofactor = Tree::logarithm(&multiple / factor);
                let (scale, monomial) =
                    self.argument(&(Fraction::one() - multiple)).unwrap_or_default();
                pieces.extend(
                    self.pieces(&Tree::Times(vec![Tree::Rational((-power).into()), cofactor]))?,
                );
                piece.factors.push(Tree::Rational((-1).into()));
                piece.series.push(PowerSeries::logarithm(scale, monomial));
            } else {
                let (corner, scale, monomial) = self.binomial(&factor, false, &[])?;
                content *= corner.pow(power);
                piece.factors.push(Tree::Rational((-1).into()));
                piece.series.push(PowerSeries::logarithm(scale, monomial));
            }
            pieces.push(piece);
        }
        match content.as_rational().filter(|size| {
            !size.is_negative() && size.numerator().bits() + size.denominator().bits() < 64
        }) {
            Some(_) if content.is_one() => {}
            Some(size) => pieces.push(Piece::of(Tree::Value(exact(logarithm_of_size(size))))),
            None => {
                return beyond(
                    "the argument of a logarithm is negative, or has a parameter as a factor",
                );
            }
        }
        Ok(pieces)
    }
}
