//! Exact values, taken apart into sequences of rational numbers.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Rational, Undecided, Var};
use sumflow_sums::{Constant, Monomial};

/// The values of one sequence at `start`, `start + 1`, ...
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moments {
    /// The lowest index.
    pub start: i64,
    /// At least one, all of equal length. Their factors are linearly independent over Q.
    pub components: Vec<Component>,
}

/// The rational numbers that multiply one product of constants.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Component {
    /// The constants.
    pub constants: Monomial,
    /// A further factor in the parameters and algebraic numbers; mostly 1.
    pub unit: Fraction,
    /// The numbers.
    pub values: Vec<Rational>,
}

impl Component {
    /// What the numbers multiply.
    pub fn factor(&self) -> Constant {
        Constant::term(self.constants.clone(), self.unit.clone())
    }
}

impl Moments {
    /// Takes values apart. It fails if they go on gaining powers or denominators in a parameter.
    pub fn new(start: i64, values: Vec<Constant>) -> Result<Moments, Undecided> {
        let (count, half) = (values.len(), values.len().div_ceil(2));
        let symbolic = values[..half]
            .iter()
            .flat_map(Constant::iter)
            .filter(|term| term.1.as_rational().is_none());
        let lcm = symbolic
            .fold(Fraction::one(), |lcm, (_, c)| lcm.gcd(&c.denominator().pow(-1)))
            .denominator();
        let common = &lcm / Fraction::from(lcm.terms().swap_remove(0).0);
        let (mut columns, mut early) = (BTreeMap::new(), Vec::new());
        for (i, value) in values.into_iter().enumerate() {
            for (constants, c) in value {
                for (powers, number) in coordinates(c * &common).ok_or_else(too_general)? {
                    let parameters: Vec<_> =
                        powers.iter().filter(|p| !p.0.is_generator()).copied().collect();
                    match early.contains(&parameters) {
                        false if i >= half && !parameters.is_empty() => return Err(too_general()),
                        false => early.push(parameters),
                        true => (),
                    }
                    let column = columns.entry((constants.clone(), powers));
                    column.or_insert_with(|| vec![Rational::default(); count])[i] = number;
                }
            }
        }
        if columns.is_empty() {
            columns.insert(Default::default(), vec![Rational::default(); count]);
        }
        let component = |((constants, powers), values): ((_, Powers), _)| Component {
            constants,
            unit: Fraction::monomial(&powers) / &common,
            values,
        };
        Ok(Moments { start, components: columns.into_iter().map(component).collect() })
    }

    /// The index after the last value.
    pub fn end(&self) -> i64 {
        self.start + self.components.first().map_or(0, |first| first.values.len() as i64)
    }

    /// The value at an index below the end.
    pub fn value(&self, n: i64) -> Constant {
        let Ok(i) = usize::try_from(n - self.start) else { return Constant::default() };
        let term =
            |c: &Component| (c.constants.clone(), &c.unit * Fraction::from(c.values[i].clone()));
        self.components.iter().map(term).collect()
    }
}

type Powers = Vec<(Var, u64)>;

/// The coefficients of a polynomial; `None` for any other fraction.
fn coordinates(value: Fraction) -> Option<Vec<(Powers, Rational)>> {
    if let Some(number) = value.as_rational() {
        return Some(vec![(Vec::new(), number.clone())]);
    }
    let unit = value.denominator().as_rational()?.inverse()?;
    Some(value.terms().into_iter().map(|(c, powers)| (powers, Rational::from(c) * &unit)).collect())
}

fn too_general() -> Undecided {
    let reason = "the moments grow in degree in a free parameter, and recurrences are guessed only \
                  with numbers as coefficients: give the parameter a value in [set]";
    Undecided(reason.into())
}
