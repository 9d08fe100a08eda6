//! The coefficients of polylogarithms, of hypergeometric functions, and of their products.

use crate::input::{Ending, Level, Outcome, Range, Tree, beyond};
use sumflow_algebra::{Fraction, Var};

#[derive(Clone)]
pub(super) enum Function {
    /// Its last letter is not 0.
    Polylogarithm(Vec<Fraction>),
    Hypergeometric(Vec<Fraction>, Vec<Fraction>),
    /// A series whose monomial is x^`step` (1 + `slope` x)^`power`, as one in x. It takes an index.
    Composed {
        series: Box<PowerSeries>,
        step: i64,
        slope: Fraction,
        power: i64,
        index: Var,
    },
}

/// A function at `scale` times a monomial.
#[derive(Clone)]
pub(super) struct PowerSeries {
    pub function: Function,
    pub scale: Fraction,
    pub monomial: Fraction,
}

impl PowerSeries {
    /// (1 - scale monomial)^exponent.
    pub(super) fn binomial(exponent: &Fraction, scale: Fraction, monomial: Fraction) -> Self {
        PowerSeries {
            function: Function::Hypergeometric(vec![-exponent], Vec::new()),
            scale,
            monomial,
        }
    }

    /// `PolyLog[1, scale monomial]`.
    pub(super) fn logarithm(scale: Fraction, monomial: Fraction) -> Self {
        PowerSeries { function: Function::Polylogarithm(vec![Fraction::one()]), scale, monomial }
    }

    /// Whether it may be singular where its monomial is 1.
    pub(super) fn is_singular(&self) -> bool {
        match &self.function {
            Function::Polylogarithm(letters) => letters.iter().any(|z| (z * &self.scale).is_one()),
            _ => self.scale.is_one(),
        }
    }

    /// Whether it grows no faster than logarithms on the cube, where the regulator vanishes.
    pub(super) fn is_slow(&self) -> bool {
        let Function::Hypergeometric(upper, lower) = &self.function else { return true };
        let excess: Fraction = lower.iter().cloned().chain(upper.iter().map(|a| -a)).sum();
        let is_small = |head: Fraction| head.as_rational().is_some_and(|it| !it.is_negative());
        !self.is_singular()
            || upper.len() <= lower.len()
            || excess.at(Var::EP, 0).is_some_and(is_small)
    }

    /// The lowest power.
    fn first(&self) -> i64 {
        match &self.function {
            Function::Polylogarithm(letters) => {
                letters.iter().filter(|letter| !letter.is_zero()).count() as i64
            }
            Function::Composed { series, step, .. } => step * series.first(),
            Function::Hypergeometric(..) => 0,
        }
    }

    /// The coefficient of the power k of the monomial, from the lowest on.
    pub(super) fn coefficient(&self, k: &Fraction) -> Tree {
        let mut factors = vec![Tree::Power(self.scale.clone(), k.clone())];
        match &self.function {
            Function::Hypergeometric(upper, lower) => {
                let rising = |start: &Fraction| Tree::Pochhammer(start.clone(), k.clone());
                factors.extend(
                    upper.iter().map(rising).chain(lower.iter().map(|b| rising(b).raised(-1))),
                );
                factors.push(Tree::Gamma(k + Fraction::one(), -1));
            }
            Function::Composed { series, step, slope, power, index } => {
                let (j, step) = (Fraction::var(*index), Fraction::from(*step));
                let rest = k - &j * &step;
                let mut body = vec![series.coefficient(&j)];
                body.extend((*power != 0).then(|| Tree::Power(slope.clone(), rest.clone())));
                body.push(Tree::Binomial(j * Fraction::from(*power), rest));
                let (lower, upper) = (series.first().into(), Some(k / step));
                let range = Range { index: *index, lower, upper };
                factors.push(Tree::sum(range, Tree::Times(body), Ending::Converges));
            }
            // A letter z after m - 1 zeros takes c(k) to z^(k-1)/k^m Sum[c(j)/z^j, {j, 1, k - 1}].
            Function::Polylogarithm(letters) => {
                let groups = letters.split_inclusive(|letter| !letter.is_zero());
                let groups =
                    Vec::from_iter(groups.map(|g| (g[g.len() - 1].clone(), g.len() as i64)));
                let level = |pair: &[(Fraction, i64)]| Level {
                    weight: &pair[1].0 / &pair[0].0,
                    rational: Fraction::var(Var::N).pow(-pair[1].1) / &pair[1].0,
                    is_strict: true,
                };
                let before = k - Fraction::one();
                factors.extend([
                    Tree::Power(groups[0].0.clone(), before.clone()),
                    Tree::Rational(k.pow(-groups[0].1)),
                ]);
                factors.extend(
                    (groups.len() > 1)
                        .then(|| Tree::Nested(groups.windows(2).map(level).collect(), before)),
                );
            }
        }
        Tree::Times(factors)
    }
}

/// The lowest power of a product of series in one monomial, and the coefficient of the power k.
/// `free` holds the indices that may be used.
pub(super) fn product(series: &[PowerSeries], k: &Fraction, free: &[Var]) -> Outcome<(i64, Tree)> {
    let Some((last, others)) = series.split_last() else {
        return Ok((0, Tree::Binomial(Fraction::zero(), k.clone())));
    };
    if others.is_empty() {
        return Ok((last.first(), last.coefficient(k)));
    }
    let Some((&index, free)) = free.split_first() else {
        return beyond("there are too many indices and parameters");
    };
    let (first, inner) = product(others, &Fraction::var(index), free)?;
    let range = Range { index, lower: first.into(), upper: Some(k - Fraction::from(last.first())) };
    let body = Tree::Times(vec![inner, last.coefficient(&(k - Fraction::var(index)))]);
    Ok((first + last.first(), Tree::sum(range, body, Ending::Converges)))
}
