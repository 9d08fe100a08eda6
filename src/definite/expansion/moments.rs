//! An integral over one variable, order by order.
//!
//! The regulator in the exponents brings logarithms, and each order is integrated in its finite
//! part. That misses only the terms y^(u - 1) Log[y]^k at an end, where u vanishes with the
//! regulator. Their integrals are (-1)^k k!/u^(k + 1).

use super::gamma::head_and_small;
use super::{Expander, Scope};
use crate::forms::{Expansion, Form, constant};
use crate::input::{Iterated, Moment, Outcome, beyond, sign};
use crate::iterated::{End, one, power_of_logarithm, times};
use crate::telescoping::{Hyperexponential, cutoff};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Constant;

/// Words of one length that the regulator may bring.
const WORDS: usize = 1000;

/// A function times Product[p^u], as far as the powers of the regulator below `precision` go.
fn with_powers(
    function: &Iterated,
    smalls: &[(Fraction, Fraction)],
    precision: i64,
) -> Outcome<Iterated> {
    if smalls.len().checked_pow(precision.clamp(1, 100) as u32 - 1).is_none_or(|it| it > WORDS) {
        return beyond("its expansion in the regulator has too many terms");
    }
    Ok(times(function, &(0..precision).flat_map(|j| power_of_logarithm(smalls, j)).collect()))
}

impl Expander {
    /// A divergence at an end leaves symbols, which must cancel in the whole integral.
    pub(super) fn moment(
        &mut self,
        moment: &Moment,
        scope: &Scope,
        precision: i64,
    ) -> Outcome<Expansion> {
        let (region, rational) = (scope.region, scope.indices.apply(&moment.rational)?);
        let (mut factor, mut smalls) =
            (Hyperexponential { powers: Default::default(), rational }, vec![]);
        for (letter, exponent) in moment.powers.iter() {
            let (head, small) = head_and_small(&scope.indices.apply(exponent)?)?;
            factor.powers.add_term(letter.clone(), head);
            smalls.extend((!small.is_zero()).then(|| (letter.clone(), small)));
        }
        let precision = precision.max(1);
        let mut total = Expansion::new([], (!smalls.is_empty()).then_some(precision));
        for end in End::BOTH {
            if self.telescoper.near(region, end, &factor, &one(), -1)?.is_empty() {
                continue;
            }
            let (own, others): (Vec<_>, Vec<_>) =
                smalls.iter().cloned().partition(|it| it.0 == end.distance());
            let small = own.into_iter().next().map(|it| it.1);
            if small.as_ref().is_some_and(|it| self.telescoper.regions.holds_index(it)) {
                return beyond("an index multiplies the regulator of an end");
            }
            let logs = |word: &[Fraction]| word.iter().filter(|it| **it == end.distance()).count();
            let logs = moment.function.keys().map(|it| logs(&it.0)).max().unwrap_or(0) as i64;
            let pole =
                small.as_ref().and_then(|it| it.valuation(Var::EP)).unwrap_or(0) * (logs + 1);
            let function = with_powers(&moment.function, &others, precision + pole)?;
            for ((power, k), form) in self.telescoper.near(region, end, &factor, &function, -1)? {
                let form: Form = match &small {
                    None => {
                        let symbol = cutoff(&format!("{end:?},{power},{k}"));
                        self.telescoper.algebra.multiply(&form, &symbol)?
                    }
                    Some(small) if power == Fraction::from(-1) => {
                        let factorial: Fraction = (1..=k).map(Fraction::from).product();
                        form.scaled(&(sign(k) * factorial * small.pow(-k - 1)))
                    }
                    Some(_) => continue,
                };
                total.add(Expansion::of_form(&form, precision));
            }
        }
        for ((word, constants), c) in with_powers(&moment.function, &smalls, precision)? {
            let value = self.telescoper.moment(region, &factor, &word, None)?.into();
            let c = Expansion::of_form(&constant(Constant::term(constants, c)), precision);
            total.add(c.times(&value, precision, &mut self.telescoper.algebra)?);
        }
        Ok(total)
    }
}
