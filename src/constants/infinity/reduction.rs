//! Takes a sum at infinity to the basis, through the generating function of its summand.
//!
//! That function is an iterated integral, and a change of variable makes its letters rational. Near 1
//! it is a polynomial in Log[1 - x]. The coefficients of (1 - x)^(-1 - u) are n^u/Gamma[1 + u] at
//! large n, which gives the sum's constant term; by Abel's theorem, its value if it converges.

use super::algebraic::is_named;
use super::names::level;
use super::tabulated::{imaginary_unit, tabulated};
use crate::basis::Level;
use crate::functions::{factorial, sign};
use crate::relations::{logarithm_of_size, number, times, zeta};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided, Var, tentatively};
use sumflow_sums::integrals::{
    Branch, Function, GeneratingFunctions, IntegralTerm, Kernel, NearOne, Substitution,
};
use sumflow_sums::{Constant, Expr, Sequence, Term, Word};

/// The constant term of a sum in named constants of the basis, if the tables give that.
pub(super) fn reduced(word: &Word) -> Option<Constant> {
    let weight: i64 = word.letters().map(|a| -a.rational().degree(Var::N).unwrap_or(0)).sum();
    (weight.max(word.depth() as i64) <= Level(1).highest_weight() as i64).then_some(())?;
    if let Some(function) = generalized(word) {
        return constant_term(&function, &Fraction::var(Var::X)).filter(is_named);
    }
    let is_in_reach = word.letters().all(|letter| {
        let (z, ..) = letter.product().parts();
        matches!(z.to_i64(), Some(1 | -1))
    });
    (is_in_reach && weight <= Level(2).highest_weight() as i64).then_some(())?;
    let function = generating_function(word)?;
    // The value is real, so I need not stay among the caller's numbers.
    tentatively(|| Err::<Option<()>, _>(substituted(&function))).err()?
}

/// The function of a sum whose letters are z^k/k^c. Its poles are the partial products of the z,
/// and equal indices of two levels turn the letter between them into 1/x.
fn generalized(word: &Word) -> Option<Function> {
    let (mut words, mut pole) = (vec![(Vec::new(), Fraction::one())], Fraction::one());
    for (place, letter) in word.letters().enumerate() {
        let (z, _, power) = level(letter).filter(|level| level.1.is_zero())?;
        pole *= z;
        let choices = [(pole.clone(), pole.clone()), (Fraction::zero(), Fraction::one())];
        let choices = &choices[..if place + 1 < word.depth() { 2 } else { 1 }];
        let zeros = vec![Kernel::plain(Fraction::zero()); power as usize - 1];
        let longer = words.iter().flat_map(|(word, factor): &(Vec<_>, _)| {
            choices.iter().map(|(z, own)| {
                ([&word[..], &zeros, &[Kernel::plain(z.clone())]].concat(), &*factor * own)
            })
        });
        words = longer.collect();
    }
    let term = |(word, factor)| (IntegralTerm::new(word, Branch::default()), factor);
    Some(words.into_iter().map(term).collect())
}

fn generating_function(word: &Word) -> Option<Function> {
    let sum = Term { word: word.clone(), ..Term::default() };
    let (letter, summand) = sum.peel()?;
    let closed = Expr::term(summand, letter.rational().clone());
    let sequence = Sequence { closed, from: 1, values: BTreeMap::new() };
    let (function, _) = GeneratingFunctions::default().of(&sequence).ok()?;
    Some(function.into_iter().map(|(term, c)| (term, c.coefficient(&Default::default()))).collect())
}

/// Tries the changes of variable for square and fourth roots of x, and for Sqrt[1 - x].
fn substituted(function: &Function) -> Option<Constant> {
    let (t, one, i) = (Fraction::var(Var::X), Fraction::one(), imaginary_unit()?);
    let cosine = |t: &Fraction| (&one - t) / (&one + t);
    let (square, sine) = (t.pow(2), Fraction::from(2) * &t / (&one + t.pow(2)));
    let changes = [
        (square.clone(), vec![(0, 2, t.clone())]),
        (t.pow(4), vec![(0, 4, t.clone())]),
        (&one - cosine(&t).pow(2), vec![(1, 2, cosine(&t))]),
        (sine.pow(2), vec![(0, 2, sine), (1, 2, cosine(&square))]),
    ];
    let points = [one.clone(), -&one, i.clone(), -i];
    let value = changes.into_iter().find_map(|(x, roots)| {
        let roots = roots.into_iter().map(|(z, degree, root)| (z.into(), (degree, root)));
        let image = Substitution::new(x.clone(), roots.collect(), &points).apply(function)?;
        constant_term(&image, &x)
    })?;
    (is_named(&value) && value.iter().all(|(_, c)| c.as_rational().is_some())).then_some(value)
}

/// The constant term of the partial sums of a series in x, which is given as a function of t.
fn constant_term(function: &Function, x: &Fraction) -> Option<Constant> {
    let mut near = NearOne::new(|word| tabulated(word).ok_or(Undecided(String::new())));
    // 1 - x is about c (1 - t)^m.
    let gap = Fraction::one() - x.substitute(Var::X, &(Fraction::one() - Fraction::var(Var::X)))?;
    let m = gap.valuation(Var::X)?;
    let gap = gap * Fraction::var(Var::X).pow(-m);
    let c = gap.at(Var::X, 0)?;
    let slope = gap.derivative(Var::X).at(Var::X, 0)? / (&c * Fraction::from(m));
    let (shift, mut sum) = (logarithm_of_size(c.as_rational()?), Constant::default());
    for ((power, logarithms, constants), factor) in near.expand(function, 1).ok()? {
        let lasting = match (power, m) {
            (0, _) => vec![(logarithms, factor)],
            // Its leading part is 1/Sqrt[1 - x], which gives half-integer powers of n alone.
            (-1, 2) => {
                let lower = -&factor * &slope * Fraction::from(logarithms);
                vec![(logarithms, factor * &slope), ((logarithms - 1).max(0), lower)]
            }
            _ => return None,
        };
        for (logarithms, factor) in lasting {
            let factor = factor * factorial(logarithms) * Fraction::ratio(-1, m).pow(logarithms);
            let factor = Constant::term(constants.clone(), factor);
            sum.extend(times(&factor, &comparison(&shift, logarithms)));
        }
    }
    Some(sum)
}

/// The coefficient of u^power in Exp[(shift - EulerGamma) u]/Gamma[1 + u]. Without a shift, it is
/// the constant term of the partial sums of (-Log[1 - x])^power/power!.
pub(super) fn comparison(shift: &Constant, power: i64) -> Constant {
    let mut terms = vec![number(Fraction::one())];
    for j in 1..=power {
        let mut sum = times(shift, &terms[j as usize - 1]);
        for k in 2..=j {
            sum.add_scaled(&times(&zeta(k), &terms[(j - k) as usize]), &-sign(k));
        }
        terms.push(sum.scaled(&Fraction::ratio(1, j)));
    }
    terms.pop().unwrap_or_default()
}
