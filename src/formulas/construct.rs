//! Puts formulas together, and works out at once what is only a number.

use crate::{Formula, Function, Place};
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
