//! Iterated integrals at 1 whose letters divide binomials 1 - z t^m, as cyclotomic polynomials do.
//!
//! In x = t^m, the form t^j dt/(1 - z t^m) is x^((j + 1)/m - 1) dx/(m (1 - z x)). The power series
//! of a word in such letters has cyclotomic sums as its coefficients.

use super::constants::{divided_power, unknown};
use crate::input::Outcome;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_constants::infinity::integral_at_one;
use sumflow_constants::relations::{logarithm_of_size, times};
use sumflow_sums::Constant;
use sumflow_sums::integrals::{Branch, Kernel};

/// The highest m.
const DEGREE: i64 = 12;
/// Words in x that one in t may bring.
const WORDS: usize = 256;

/// The finite part of the iterated integral of rational functions, outermost first. Each is 1/t, or
/// vanishes at infinity and has no pole at 0.
pub(super) fn cyclotomic(forms: &[Fraction]) -> Outcome<Constant> {
    let in_x = |m| Some((m, forms.iter().map(|it| kernels(it, m)).collect::<Option<Vec<_>>>()?));
    let Some((m, letters)) = (1..=DEGREE).find_map(in_x) else { return unknown() };
    let mut words = vec![(Vec::new(), Fraction::one())];
    for choices in &letters {
        if words.len() * choices.len() > WORDS {
            return unknown();
        }
        let longer = words.iter().flat_map(|(word, factor): &(Vec<_>, Fraction)| {
            choices
                .iter()
                .map(move |(kernel, c)| ([word, std::slice::from_ref(kernel)].concat(), factor * c))
        });
        words = longer.collect();
    }
    // Near 1, 1 - x is m (1 - t).
    let shift = logarithm_of_size(&m.into()).scaled(&(-1).into());
    let mut total = Constant::default();
    for (word, factor) in words {
        for power in 0..=word.iter().take_while(|kernel| kernel.pole.is_one()).count() {
            let rest = integral_at_one(&word[power..])?;
            total.add_scaled(&times(&divided_power(&shift, power as i64), &rest), &factor);
        }
    }
    Ok(total)
}

/// A form as letters in x = t^m with their factors, if their series converge inside the unit circle.
fn kernels(form: &Fraction, m: i64) -> Option<Vec<(Rc<Kernel>, Fraction)>> {
    let (t, share) = (Fraction::var(Var::X), Fraction::ratio(1, m));
    if *form == t.pow(-1) {
        return Some(vec![(Kernel::plain(Fraction::zero()), share)]);
    }
    form.variables().all(|var| var == Var::X).then_some(())?;
    let power = Poly::one().times_power(m).modulo(&form.split(Var::X).1);
    let pole = power.to_fraction(Var::X).inverse()?;
    (pole.as_rational().is_some() && pole.pow(2) <= Fraction::one()).then_some(())?;
    let numerator = (form * (Fraction::one() - &pole * t.pow(m))).to_poly(Var::X)?;
    let kernel = |(j, c): (i64, Fraction)| {
        // Unlike that of a normal form, this exponent is not positive. A power series takes any.
        let exponent = Fraction::ratio(j + 1 - m, m);
        let branch = Branch(Combination::from_iter([(Fraction::zero(), exponent)]));
        (Rc::new(Kernel { branch, pole: pole.clone(), subtracted: false }), c * &share)
    };
    Some(Combination::from(&numerator).into_iter().map(kernel).collect())
}
