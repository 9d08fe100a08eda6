//! An expression in Gamma functions, sums and integrals, with its names resolved.

use super::{Place, sign};
use serde::{Deserialize, Serialize};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::Series;
use sumflow_sums::Monomial;

/// Each [`Fraction`] may hold the regulator, the parameters, and the variables that are in scope.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tree {
    Rational(Fraction),
    /// Free of all indices and variables.
    Value(Series),
    Plus(Vec<Tree>),
    Times(Vec<Tree>),
    /// An integer power. [`Tree::raised`] makes it.
    Raised(Box<Tree>, i64),
    /// Base and exponent.
    Power(Fraction, Fraction),
    /// A power of Gamma. A negative one is 0 at the poles.
    Gamma(Fraction, i64),
    Pochhammer(Fraction, Fraction),
    /// It is 0 if the second argument is a negative integer.
    Binomial(Fraction, Fraction),
    DoubleFactorial(Fraction),
    /// The order and the argument.
    PolyGamma(i64, Fraction),
    /// A nested sum from 1 to this bound, outermost level first.
    Nested(Vec<Level>, Fraction),
    /// The product of a rational function over a finite range.
    Product(Range, Fraction),
    Sum(Box<Sum>),
    /// `HypergeometricPFQ`.
    Hypergeometric(Vec<Fraction>, Vec<Fraction>, Fraction, Place),
    /// An iterated integral from 0, whose letter z is 1/(1 - z t), or 1/t if it is 0. So the
    /// logarithm has the one letter 0, and harmonic polylogarithms also have 1 and -1.
    Polylogarithm(Vec<Fraction>, Fraction),
    /// An integral over the unit cube.
    Integral(Vec<Var>, Box<Tree>, Place),
    /// 1 if t^(a - 1) is integrable at 0 for this a, be it by the regulator. Otherwise it diverges.
    Integrable(Fraction),
    /// 1 if this exponent is not negative, so that the binomial theorem ends. Otherwise there is no method.
    Natural(Fraction),
    /// The sums that an integral has become, and whether their divergence proves that of the integral.
    Integrated(Box<Tree>, Place, bool),
    /// One term of an integral over one variable.
    Moment(Box<Moment>),
    /// Trees with one value. Each is tried if those before it are out of reach.
    Either(Vec<Tree>),
}

/// Iterated integrals by their letters, outermost first, times constants.
pub(crate) type Iterated = Combination<(Vec<Fraction>, Monomial)>;

/// The integral from 0 to 1 of a product, in t = [`Var::X`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// The exponent of each letter.
    pub(crate) powers: Combination<Fraction>,
    /// A polynomial without the regulator.
    pub(crate) rational: Fraction,
    pub(crate) function: Iterated,
}

/// The summand weight^k rational(k) of a nested sum, with k as [`Var::N`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Level {
    pub weight: Fraction,
    pub rational: Fraction,
    /// Whether the next sum ends at k - 1, and not at k.
    pub is_strict: bool,
}

/// The integers from `lower` that do not exceed `upper`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Range {
    pub index: Var,
    pub lower: Fraction,
    /// `None` for infinity.
    pub upper: Option<Fraction>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sum {
    pub range: Range,
    pub body: Tree,
    pub ending: Ending,
    /// `None` for a sum that nobody wrote.
    pub place: Option<Place>,
}

/// What an infinite sum means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// The limit of its partial sums.
    Converges,
    /// The limit of its power series from inside the circle, where oscillations leave no trace.
    Abel,
    /// The same, where that limit is known to be uniform for small values of the regulator.
    Uniform,
    /// As `Abel`, but logarithms of the bound are kept, since they may cancel in an integral.
    Cutoff,
}

impl Tree {
    /// An integer power.
    pub fn raised(self, power: i64) -> Tree {
        match self {
            _ if power == 1 => self,
            Tree::Times(factors) => {
                Tree::Times(factors.into_iter().map(|f| f.raised(power)).collect())
            }
            Tree::Gamma(argument, own) if own > 0 => Tree::Gamma(argument, own * power),
            Tree::Power(base, exponent) if !base.is_zero() => {
                Tree::Power(base, exponent * Fraction::from(power))
            }
            Tree::Rational(value) if !value.is_zero() && power.abs() < 100 => {
                Tree::Rational(value.pow(power))
            }
            tree => Tree::Raised(Box::new(tree), power),
        }
    }

    /// A product, without factors 1 and without products in it.
    pub fn product(factors: Vec<Tree>) -> Tree {
        let mut flat = Vec::new();
        for factor in factors {
            match factor {
                Tree::Times(inner) => flat.extend(inner),
                Tree::Rational(value) if value.is_one() => {}
                factor => flat.push(factor),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Tree::Times(flat) }
    }

    /// Euler's Beta function.
    pub fn beta(a: Fraction, b: Fraction) -> Tree {
        Tree::Times(vec![Tree::Gamma(&a + &b, -1), Tree::Gamma(a, 1), Tree::Gamma(b, 1)])
    }

    /// The natural logarithm.
    pub fn logarithm(argument: Fraction) -> Tree {
        Tree::Polylogarithm(vec![Fraction::zero()], argument)
    }

    /// `HarmonicNumber[argument, weight]`, at any argument.
    pub fn harmonic_number(argument: Fraction, weight: i64) -> Tree {
        let factor = sign(weight - 1) / (1..weight).map(Fraction::from).product::<Fraction>();
        let term =
            |factor, at| Tree::Times(vec![Tree::Rational(factor), Tree::PolyGamma(weight - 1, at)]);
        Tree::Plus(vec![term(-&factor, Fraction::one()), term(factor, argument + Fraction::one())])
    }

    /// A sum that nobody wrote.
    pub(crate) fn sum(range: Range, body: Tree, ending: Ending) -> Tree {
        Tree::Sum(Box::new(Sum { range, body, ending, place: None }))
    }

    /// The trees directly inside this one.
    pub(crate) fn children(&self) -> &[Tree] {
        match self {
            Tree::Plus(parts) | Tree::Times(parts) | Tree::Either(parts) => parts,
            Tree::Raised(inner, _) | Tree::Integral(_, inner, _) | Tree::Integrated(inner, ..) => {
                std::slice::from_ref(inner)
            }
            Tree::Sum(sum) => std::slice::from_ref(&sum.body),
            _ => &[],
        }
    }

    pub(crate) fn children_mut(&mut self) -> &mut [Tree] {
        match self {
            Tree::Plus(parts) | Tree::Times(parts) | Tree::Either(parts) => parts,
            Tree::Raised(inner, _) | Tree::Integral(_, inner, _) | Tree::Integrated(inner, ..) => {
                std::slice::from_mut(inner)
            }
            Tree::Sum(sum) => std::slice::from_mut(&mut sum.body),
            _ => &mut [],
        }
    }

    /// The factors of a product; any other tree is its only one.
    pub(crate) fn factors(&self) -> Vec<&Tree> {
        match self {
            Tree::Times(factors) => factors.iter().flat_map(Tree::factors).collect(),
            _ => vec![self],
        }
    }

    /// Whether the variable occurs, other than where the tree binds it.
    pub fn mentions(&self, var: Var) -> bool {
        let holds = |fraction: &Fraction| fraction.depends_on(var);
        let in_bounds = |range: &Range| holds(&range.lower) || range.upper.iter().any(holds);
        match self {
            Tree::Value(series) => {
                var == Var::EP && series.precision.is_some()
                    || series.value.iter().any(|t| holds(t.1))
            }
            Tree::Rational(a)
            | Tree::Gamma(a, _)
            | Tree::DoubleFactorial(a)
            | Tree::PolyGamma(_, a)
            | Tree::Nested(_, a)
            | Tree::Polylogarithm(_, a)
            | Tree::Natural(a)
            | Tree::Integrable(a) => holds(a),
            Tree::Power(a, b) | Tree::Pochhammer(a, b) | Tree::Binomial(a, b) => {
                holds(a) || holds(b)
            }
            Tree::Hypergeometric(upper, lower, z, _) => {
                upper.iter().chain(lower).chain([z]).any(holds)
            }
            Tree::Product(range, factor) => in_bounds(range) || range.index != var && holds(factor),
            Tree::Sum(sum) => {
                in_bounds(&sum.range) || sum.range.index != var && sum.body.mentions(var)
            }
            Tree::Integral(variables, ..) if variables.contains(&var) => false,
            Tree::Moment(moment) => {
                var != Var::X
                    && moment.powers.iter().map(|it| it.1).chain([&moment.rational]).any(holds)
            }
            _ => self.children().iter().any(|child| child.mentions(var)),
        }
    }

    fn holds(&self, test: fn(&Tree) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.holds(test))
    }

    /// Whether it holds an infinite sum or a hypergeometric function.
    pub(crate) fn has_series(&self) -> bool {
        self.holds(|tree| match tree {
            Tree::Sum(sum) => sum.range.upper.is_none(),
            _ => matches!(tree, Tree::Hypergeometric(..)),
        })
    }

    /// Whether its value takes no limit.
    pub(crate) fn is_finite(&self) -> bool {
        !self.has_series()
            && !self.holds(|tree| matches!(tree, Tree::Integral(..) | Tree::Moment(_)))
    }
}
