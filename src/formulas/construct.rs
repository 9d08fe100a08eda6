//! Puts formulas together, and works out at once what is only a number.

use crate::{Formula, Function, Place};
use sumflow_algebra::Fraction;
use sumflow_constants::arithmetic::{power, product};
use sumflow_diagnostic::Fault;
use sumflow_sums::{Constant, Monomial};

pub fn leaf(constant: Constant) -> Formula {
    match constant.keys().all(Monomial::is_one) {
        true => Formula::Number(constant.get(&Monomial::default()).cloned().unwrap_or_default()),
        false => Formula::Constant(constant),
    }
}

pub fn from_one(number: usize, upper: Formula, place: Place) -> Formula {
    Formula::Fold(number, Box::new([Formula::integer(1), upper]), place)
}

pub fn factorial(argument: Formula, place: Place) -> Formula {
    Formula::Apply(Function::Pochhammer, Box::new([Formula::integer(1), argument]), place)
}

pub fn times(factors: Vec<Formula>, place: Place) -> Result<Formula, Fault> {
    let (mut numbers, mut others) = (Vec::new(), Vec::new());
    for factor in factors {
        match factor {
            Formula::Number(number) => numbers.push(number),
            Formula::Times(inner, _) => others.extend(inner),
            other => others.push(other),
        }
    }
    let number = product(numbers, place.0)?;
    if !number.is_one() || others.is_empty() {
        others.insert(0, Formula::Number(number));
    }
    Ok(if others.len() == 1 { others.remove(0) } else { Formula::Times(others, place) })
}

pub fn raise(base: Formula, exponent: Formula, place: Place) -> Result<Formula, Fault> {
    match (base, &exponent) {
        (Formula::Number(base), Formula::Number(exponent)) => {
            power(&base, exponent, place.0).map(Formula::Number)
        }
        // Factor by factor, which keeps a denominator factored.
        (Formula::Times(factors, _), Formula::Number(number)) if number.to_i64().is_some() => {
            let powers = factors.into_iter().map(|factor| raise(factor, exponent.clone(), place));
            times(powers.collect::<Result<_, _>>()?, place)
        }
        (base, _) => Ok(base.power(exponent, place)),
    }
}

/// `Mod[argument, modulus]`, for a positive modulus.
pub fn residue(argument: Formula, modulus: i64, place: Place) -> Formula {
    Formula::Piecewise(Box::new(argument), (0..modulus).map(Formula::integer).collect(), place)
}

/// `Floor[argument/divisor]`, for an integer argument and a positive divisor.
pub fn quotient(argument: Formula, divisor: i64, place: Place) -> Formula {
    let pieces = (0..divisor).map(|residue| over(&argument, -residue, divisor, place)).collect();
    Formula::Piecewise(Box::new(argument), pieces, place)
}

/// `argument!!`, which is 2^k k! at 2 k, and 2^k Pochhammer[1/2, k] at 2 k - 1.
pub fn double_factorial(argument: Formula, place: Place) -> Formula {
    let piece = |offset: i64| {
        let half = over(&argument, offset, 2, place);
        let pair = [Formula::Number(Fraction::ratio(1, offset + 1)), half.clone()];
        let rising = Formula::Apply(Function::Pochhammer, Box::new(pair), place);
        Formula::Times(vec![Formula::integer(2).power(half, place), rising], place)
    };
    let pieces = vec![piece(0), piece(1)];
    Formula::Piecewise(Box::new(argument), pieces, place)
}

/// (`argument` + `offset`)/`divisor`.
pub(crate) fn over(argument: &Formula, offset: i64, divisor: i64, place: Place) -> Formula {
    let moved = Formula::Plus(vec![argument.clone(), Formula::integer(offset)]);
    Formula::Times(vec![Formula::Number(Fraction::ratio(1, divisor)), moved], place)
}
