//! Iterated integrals near x = 1, in powers of 1 - x and of its logarithm.

use super::function::{Branch, Function, Kernel};
use super::puiseux::Puiseux;
use crate::{Constant, Monomial};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Undecided, Var};

/// By the power of 1 - x, the power of Log[1 - x], and the constants.
pub type Local = Combination<(i64, i64, Monomial)>;

/// The constant term at 1 of an iterated integral.
type Values = fn(&[Rc<Kernel>]) -> Result<Constant, Undecided>;

/// Expands functions whose branches are powers of x, and keeps the series of their integrals.
pub struct NearOne {
    values: Values,
    series: BTreeMap<(i64, Vec<Rc<Kernel>>), Rc<Local>>,
}

impl NearOne {
    /// The constants of integration come from `values`.
    pub fn new(values: Values) -> NearOne {
        NearOne { values, series: BTreeMap::new() }
    }

    /// The terms of a function that are of lower order than (1 - x)^`end`.
    pub fn expand(&mut self, function: &Function, end: i64) -> Result<Local, Undecided> {
        let mut sum = Local::default();
        for (term, rational) in function.iter() {
            sum.extend(self.product(rational, &term.branch, &term.word, end)?);
        }
        Ok(sum)
    }

    fn product(
        &mut self,
        rational: &Fraction,
        branch: &Branch,
        word: &[Rc<Kernel>],
        end: i64,
    ) -> Result<Local, Undecided> {
        let power = branch.power_of_x().ok_or_else(|| Undecided("a root vanishes at 1".into()))?;
        let reflected = rational.substitute(Var::X, &(Fraction::one() - Fraction::var(Var::X)));
        let reflected = reflected.expect("a reflection meets no pole");
        let (lowest, mut product) = (reflected.valuation(Var::X).unwrap_or(end), Local::default());
        if lowest < end {
            let root = Puiseux::binomial(&Fraction::one(), &power, end - lowest);
            let factor = Puiseux::rational(&reflected, end - lowest).times(&root);
            for ((own, logarithms, constants), c) in self.integral(word, end - lowest)?.iter() {
                product.extend((lowest..end - own).map(|power| {
                    ((own + power, *logarithms, constants.clone()), c * factor.coefficient(power))
                }));
            }
        }
        Ok(product)
    }

    fn integral(&mut self, word: &[Rc<Kernel>], end: i64) -> Result<Rc<Local>, Undecided> {
        let key = (end, word.to_vec());
        if let Some(known) = self.series.get(&key) {
            return Ok(known.clone());
        }
        let value = (self.values)(word)?.into_iter();
        let mut series = Local::from_iter(value.map(|(constants, c)| ((0, 0, constants), c)));
        for (rational, branch) in word.first().into_iter().flat_map(|kernel| kernel.parts()) {
            for ((power, logarithms, constants), c) in
                self.product(&rational, &branch, &word[1..], end - 1)?
            {
                if power == -1 {
                    let raised = logarithms + 1;
                    series.add_term((0, raised, constants), -c / Fraction::from(raised));
                    continue;
                }
                let mut c = -c / Fraction::from(power + 1);
                for lower in (0..=logarithms).rev() {
                    series.add_term((power + 1, lower, constants.clone()), c.clone());
                    c *= Fraction::ratio(-lower, power + 1);
                }
            }
        }
        Ok(self.series.entry(key).or_insert(series.into()).clone())
    }
}
