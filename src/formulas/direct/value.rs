//! Arithmetic on the values that direct evaluation meets.

use crate::Place;
use sumflow_algebra::Fraction;
use sumflow_constants::arithmetic::power;
use sumflow_diagnostic::{Fault, limits};
use sumflow_sums::{Constant, Monomial};

/// Pairs of terms in one multiplication of constants.
const PAIRS: usize = 1 << 20;

/// Most values hold no constant, and those need no map.
#[derive(Clone)]
pub(super) enum Value {
    Number(Fraction),
    Mixed(Constant),
}

impl Value {
    pub(super) fn into_constant(self) -> Constant {
        match self {
            Value::Number(number) => Constant::term(Monomial::default(), number),
            Value::Mixed(constant) => constant,
        }
    }

    pub(super) fn plus(self, other: Value) -> Value {
        match (self, other) {
            (Value::Number(a), Value::Number(b)) => Value::Number(a + b),
            (Value::Mixed(mut sum), other) | (other, Value::Mixed(mut sum)) => {
                sum.extend(other.into_constant());
                Value::Mixed(sum)
            }
        }
    }

    pub(super) fn times(&self, other: &Value, place: Place) -> Result<Value, Fault> {
        Ok(match (self, other) {
            (Value::Number(a), Value::Number(b)) => Value::Number(a * b),
            (Value::Mixed(a), Value::Number(b)) | (Value::Number(b), Value::Mixed(a)) => {
                Value::Mixed(a.scaled(b))
            }
            (Value::Mixed(a), Value::Mixed(b)) => {
                if a.keys().len() * b.keys().len() > PAIRS {
                    return Err(place.fault("multiplied out, this has too many terms"));
                }
                let rows = a.iter().map(|(m, r)| b.iter().map(move |(n, s)| (m.times(n), r * s)));
                Value::Mixed(rows.flatten().collect())
            }
        })
    }

    pub(super) fn power(self, exponent: &Fraction, place: Place) -> Result<Value, Stop> {
        let small = exponent.to_i64().filter(|e| (-limits::DEGREE..=limits::DEGREE).contains(e));
        let constant = match (self, small) {
            (_, Some(0)) => return Ok(Value::Number(Fraction::one())),
            (Value::Number(base), Some(..0)) if base.is_zero() => return Err(Stop::Pole(place)),
            (Value::Number(base), Some(e @ -8..=8)) if base.size() < 64 => {
                return Ok(Value::Number(base.pow(e)));
            }
            (Value::Number(base), _) => {
                return Ok(Value::Number(power(&base, exponent, place.0)?));
            }
            (Value::Mixed(constant), _) => constant,
        };
        match (small, &Vec::from_iter(constant.iter())[..]) {
            (_, []) => Value::Number(Fraction::zero()).power(exponent, place),
            (Some(e), [(monomial, factor)]) => {
                let factor = power(factor, exponent, place.0)?;
                Ok(Value::Mixed(Constant::term(monomial.pow(e), factor)))
            }
            (Some(e @ 1..=100), _) => {
                let base = Value::Mixed(constant.clone());
                Ok((1..e).try_fold(base.clone(), |total, _| total.times(&base, place))?)
            }
            _ => Err(place.beyond("such a power of constants").into()),
        }
    }
}

/// Why there is no value.
pub enum Stop {
    /// A division by zero outside all sums.
    Pole(Place),
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Stop::Fault(fault)
    }
}

impl Stop {
    /// The fault, where a value was needed at this place.
    pub fn at(self, place: &str) -> Fault {
        match self {
            Stop::Pole(pole) => pole.fault(format!("this has a pole{place}")),
            Stop::Fault(fault) => fault,
        }
    }
}
