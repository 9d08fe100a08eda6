//! Values for the variables, and rational functions and constants there.

use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Fraction, Var};
use sumflow_sums::Constant;

/// The number that the name of a constant stands for, to so many bits.
pub type Named = fn(&str, i64) -> Option<Approximation>;

pub(super) const BITS: i64 = 120;
/// The denominator of the values of the parameters.
const SHARES: f64 = 4096.0;

pub(super) fn integer(value: i64) -> Approximation {
    Approximation::integer(value, BITS)
}

pub(super) fn real(value: f64) -> Approximation {
    Approximation::exactly([value, 0.0], BITS)
}

/// The integer that a value is exactly.
pub(super) fn as_integer(value: &Approximation) -> Option<i64> {
    let nearest = value.centre()[0] as i64;
    value.minus(&integer(nearest)).is_zero().then_some(nearest)
}

type Terms = Vec<(Approximation, Vec<(Var, u64)>)>;

struct Coordinate {
    value: Approximation,
    /// Whether `value` is the distance from 1, which keeps its digits at that end of the cube.
    is_mirrored: bool,
    /// When it was set.
    time: usize,
}

pub(super) struct Point {
    coordinates: BTreeMap<Var, Coordinate>,
    clock: usize,
    named: Named,
    /// The values of the parameters by their names, as they may stand in those of constants.
    parameters: BTreeMap<String, String>,
    /// Numerators and denominators, by the variables that are mirrored.
    compiled: BTreeMap<Fraction, BTreeMap<Vec<Var>, [Terms; 2]>>,
}

impl Point {
    /// The parameters get values that are no integers, nor differ by one.
    pub(super) fn new(regulator: f64, parameters: &[String], named: Named) -> Point {
        let (coordinates, texts, compiled) = Default::default();
        let mut point = Point { coordinates, clock: 0, named, parameters: texts, compiled };
        point.set(Var::EP, real(regulator), false);
        for (number, name) in parameters.iter().enumerate() {
            let share = (SHARES / (number as f64 + 5.5).sqrt()).round();
            point.parameters.insert(name.clone(), format!("({share}/{SHARES})"));
            Var::parameter(number).inspect(|&var| point.set(var, real(share / SHARES), false));
        }
        point
    }

    pub(super) fn set(&mut self, var: Var, value: Approximation, is_mirrored: bool) {
        self.clock += 1;
        self.coordinates.insert(var, Coordinate { value, is_mirrored, time: self.clock });
    }

    /// When one of these was last set.
    pub(super) fn time(&self, variables: &[Var]) -> usize {
        let each = variables.iter().filter_map(|var| self.coordinates.get(var));
        each.map(|coordinate| coordinate.time).max().unwrap_or(0)
    }

    /// A polynomial is written about the nearest corner, so 1 - u v keeps its digits too.
    pub(super) fn fraction(&mut self, fraction: &Fraction) -> Option<Approximation> {
        if fraction.as_rational().is_some() {
            return Approximation::of(fraction, BITS);
        }
        let is_mirrored = |var: &Var| self.coordinates.get(var).is_some_and(|it| it.is_mirrored);
        let mirrored = Vec::from_iter(fraction.variables().filter(is_mirrored));
        if !self.compiled.get(fraction).is_some_and(|all| all.contains_key(&mirrored)) {
            let mirror =
                |f: Fraction, &var| f.substitute(var, &(Fraction::one() - Fraction::var(var)));
            let image = mirrored.iter().try_fold(fraction.clone(), mirror)?;
            let terms = |part: Fraction| -> Option<Terms> {
                let term =
                    |(c, powers)| Some((Approximation::of(&Fraction::from(c), BITS)?, powers));
                part.terms().into_iter().map(term).collect()
            };
            let parts = [terms(image.numerator())?, terms(image.denominator())?];
            self.compiled.entry(fraction.clone()).or_default().insert(mirrored.clone(), parts);
        }
        let [up, down] = &self.compiled[fraction][&mirrored];
        Some(self.polynomial(up)?.over(&self.polynomial(down)?))
    }

    fn polynomial(&self, terms: &Terms) -> Option<Approximation> {
        let mut total = integer(0);
        for (coefficient, powers) in terms {
            let mut term = coefficient.clone();
            for &(var, power) in powers {
                term = term.times(&match self.coordinates.get(&var) {
                    Some(coordinate) => coordinate.value.pow(power as i64),
                    None => Approximation::of(&Fraction::var(var).pow(power as i64), BITS)?,
                });
            }
            total = total.plus(&term);
        }
        Some(total)
    }

    fn with_values(&self, name: &str) -> String {
        let is_sign = |c: char| !c.is_alphanumeric();
        let word = |part: &str| {
            let (word, sign) = part.split_at(part.find(is_sign).unwrap_or(part.len()));
            format!("{}{sign}", self.parameters.get(word).map_or(word, String::as_str))
        };
        name.split_inclusive(is_sign).map(word).collect()
    }

    pub(super) fn constant(&mut self, constant: &Constant) -> Option<Approximation> {
        let mut total = integer(0);
        for (constants, coefficient) in constant.iter() {
            let mut term = self.fraction(coefficient)?;
            for (name, power) in constants.factors() {
                // A symbol of the user's may have any value.
                let is_symbol = name.chars().all(char::is_alphanumeric);
                let value = (self.named)(&self.with_values(name), 64)
                    .or_else(|| is_symbol.then(|| real(0.7)))?;
                term = term.times(&value.pow(power));
            }
            total = total.plus(&term);
        }
        Some(total)
    }
}
