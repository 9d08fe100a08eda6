//! Derivatives and exact values of a continuation, which show that poles cancel.
//!
//! The derivative of a sum is a sum of the derivative of its summand, and the same holds for the
//! sum at n + d and for the sum with the other parity. So each is a normal form again, up to a
//! constant. The constant term of the expansion fixes that: if the sum grows at most like a power of
//! Log[n], it is 0 for the derivative, and the sum's own for the other two.

use super::recursion::product::without_sign;
use crate::Parity;
use crate::large_n::expansion::Expander;
use crate::large_n::growth::{self, grows_exponentially};
use crate::large_n::{Named, Scale};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Rational, Undecided, Var};
use sumflow_constants::relations::{logarithm_of_size, times};
use sumflow_constants::with_normal_constants;
use sumflow_diagnostic::limits;
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Multiplier, Product, Summer, Term, Word};

/// What is done to a function of n.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Derivative,
    /// n becomes n + d, and (-1)^n is multiplied by a sign.
    Move(Fraction, i64),
}

/// Changes expressions, and keeps the sums that it has met.
pub(super) struct Calculus {
    named: Named,
    expander: Expander,
    summer: Summer,
    multiplier: Multiplier,
    changed: BTreeMap<(Change, Word), Expr>,
}

impl Calculus {
    pub fn new(named: Named) -> Calculus {
        let (expander, summer, multiplier, changed) = Default::default();
        Calculus { named, expander, summer, multiplier, changed }
    }

    /// The derivative, in which (-1)^n counts as a constant.
    pub fn derivative(&mut self, expr: &Expr) -> Result<Expr, Undecided> {
        self.apply(&Change::Derivative, expr)
    }

    /// Whether the value at a point of at least 2 is provably 0.
    pub fn vanishes(&mut self, expr: &Expr, point: &Rational, parity: Parity) -> bool {
        let Some(whole) = point.floor().to_i64().filter(|n| *n <= limits::INDEX) else {
            return false;
        };
        let offset = Fraction::from(point.clone()) - Fraction::from(whole);
        let sign = if whole % 2 == 0 { parity.sign() } else { -parity.sign() };
        let moved = match offset.is_zero() && sign == 1 {
            true => Ok(expr.clone()),
            false => self.apply(&Change::Move(offset, sign), expr),
        };
        let value = moved.ok().and_then(|expr| Evaluator::default().value(&expr, whole));
        value.is_some_and(|value| value.is_zero())
    }

    fn apply(&mut self, change: &Change, expr: &Expr) -> Result<Expr, Undecided> {
        let mut result = Expr::default();
        for (term, rational) in expr.0.iter() {
            let (sum, product) = (self.sum(change, &term.word)?, &term.product);
            match change {
                Change::Derivative => {
                    let slope = self.logarithmic_derivative(product)?;
                    let own = self.multiplier.try_multiply(&slope, &term.word.clone().into())?;
                    result += (sum + own).times_term(rational, product, &term.constants);
                    result.0.add_term(term.clone(), rational.derivative(Var::N));
                }
                Change::Move(offset, sign) => {
                    let (constant, factor, product) = moved(product, offset, *sign)?;
                    let rational = translated(rational, offset) * factor;
                    result += sum
                        .times_term(&rational, &product, &term.constants)
                        .times_constant(&constant);
                }
            }
        }
        Ok(with_normal_constants(result))
    }

    fn sum(&mut self, change: &Change, word: &Word) -> Result<Expr, Undecided> {
        let is_move = *change != Change::Derivative;
        let term = Term { word: word.clone(), ..Term::default() };
        let Some((letter, inner)) = term.peel() else {
            return Ok(Fraction::from(i64::from(is_move)).into());
        };
        let key = (change.clone(), word.clone());
        if let Some(known) = self.changed.get(&key) {
            return Ok(known.clone());
        }
        let own = Expr::from(word.clone());
        let orders = self.expander.expand(&own, 0, self.named)?.terms.into_keys();
        let mut powers =
            orders.filter(|order| order.scale == Scale::one()).map(|order| order.power);
        if grows_exponentially(word) || powers.any(|power| power.to_i64().is_some_and(|p| p > 0)) {
            return Err(Undecided("poles may cancel between sums that grow".into()));
        }
        let constant =
            if is_move { self.expander.constant_term(&own)? } else { Constant::default() };
        let summand = self.apply(change, &Expr::term(inner, letter.rational().clone()))?;
        let sum = self.summed(summand, &constant)?;
        Ok(self.changed.entry(key).or_insert(sum).clone())
    }

    /// The sum whose expansion has this constant term.
    fn summed(&mut self, summand: Expr, constant: &Constant) -> Result<Expr, Undecided> {
        let sum = self.summer.antidifference(summand);
        let own = self.expander.constant_term(&sum)?;
        Ok(sum + Expr::from(constant) - Expr::from(&own))
    }

    /// h'/h, which is Log[|z|] + d Log[n] + O(1/n).
    fn logarithmic_derivative(&mut self, product: &Product) -> Result<Expr, Undecided> {
        let (Scale { factorials, base }, ratio) = (Scale::of(product), product.ratio());
        let beyond = || Undecided("poles may cancel beside a power of an algebraic number".into());
        let mut constant = logarithm_of_size(base.as_rational().ok_or_else(beyond)?);
        constant.add_term(Monomial::named("EulerGamma"), (-factorials).into());
        self.summed((ratio.derivative(Var::N) / ratio).into(), &constant)
    }
}

fn translated(rational: &Fraction, offset: &Fraction) -> Fraction {
    rational.substitute(Var::N, &(Fraction::var(Var::N) + offset)).expect("n + d is no pole")
}

/// h(n + d) as a constant, a rational function and a product.
fn moved(
    product: &Product,
    offset: &Fraction,
    sign: i64,
) -> Result<(Constant, Fraction, Product), Undecided> {
    let (size, alternates) = without_sign(product)?;
    let factor = growth::power_of(&Scale::of(&size).base, offset)?;
    let mut constant =
        Constant::term(Monomial::default(), if alternates && sign < 0 { -factor } else { factor });
    for (own, power) in growth::offsets(product)? {
        let start = own + Fraction::one();
        constant = times(&constant, &growth::gamma_power(&(&start + offset), power)?);
        constant = times(&constant, &growth::gamma_power(&start, -power)?);
    }
    let (rational, product) = Product::with_ratio(&translated(product.ratio(), offset));
    let first = rational.at(Var::N, 0).and_then(|first| first.inverse());
    Ok((constant, rational * first.expect("a factor moves by less than 1"), product))
}
