//! Operators applied to functions. One set of rules serves the derivative and the shift.

use serde::{Deserialize, Serialize};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Laurent, Poly, Var};

/// The operator whose powers act on the functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Derivation {
    /// The derivative in [`Var::X`].
    #[default]
    Derivative,
    /// The shift of [`Var::N`] by 1. Its powers can be negative.
    Shift,
}

/// A function that an equation can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Function {
    /// By position among the problem's known functions.
    Known(usize),
    /// By position among the problem's unknowns.
    Unknown(usize),
    /// One that a block introduces for itself. A problem has none.
    Auxiliary(usize),
}

impl Function {
    /// Its position among the functions of its kind.
    pub fn position(self) -> usize {
        let (Self::Known(position) | Self::Unknown(position) | Self::Auxiliary(position)) = self;
        position
    }
}

/// A sum of terms c D^k F(x), or c F(n + k), by (F, k). Each c is rational in all indeterminates.
pub type Form = Combination<(Function, i64)>;

/// The derivative of a differential form by the variable.
pub fn derivative(form: &Form) -> Form {
    let leibniz = |(&(function, order), c): (&(Function, i64), &Fraction)| {
        [((function, order), c.derivative(Var::X)), ((function, order + 1), c.clone())]
    };
    form.iter().flat_map(leibniz).collect()
}

/// The equation `form` = 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The left side.
    pub form: Form,
    /// For a recurrence, the first n at which it holds; `None` if it holds at every integer.
    pub holds_from: Option<i64>,
}

impl Row {
    /// The same recurrence with n replaced by n + `by`.
    pub fn shift(&self, by: i64) -> Row {
        Row { form: shift(&self.form, by), holds_from: self.holds_from.map(|from| from - by) }
    }
}

impl From<Form> for Row {
    fn from(form: Form) -> Self {
        Row { form, holds_from: None }
    }
}

/// The form ∂^power function.
pub fn term(function: Function, power: i64) -> Form {
    Form::term((function, power), Fraction::one())
}

/// Replaces n by n + `by` in a recurrence.
pub fn shift(form: &Form, by: i64) -> Form {
    form.iter().map(|(&(f, k), c)| ((f, k + by), c.shift(Var::N, by))).collect()
}

/// Applies ∂^power. Only the shift has negative powers.
pub fn derive(form: &Form, derivation: Derivation, power: i64) -> Form {
    match derivation {
        Derivation::Shift => shift(form, power),
        Derivation::Derivative => (0..power).fold(form.clone(), |form, _| derivative(&form)),
    }
}

/// Replaces a function by a form, under every power of ∂.
pub fn substitute(form: &Form, function: Function, value: &Form, derivation: Derivation) -> Form {
    let mut result = select(form, |f| f != function);
    for (&(_, power), coefficient) in select(form, |f| f == function).iter() {
        result.add_scaled(&derive(value, derivation, power), coefficient);
    }
    result
}

/// The terms in the functions that `keep` accepts.
pub fn select(form: &Form, keep: impl Fn(Function) -> bool) -> Form {
    form.iter().filter(|((f, _), _)| keep(*f)).map(|(key, c)| (*key, c.clone())).collect()
}

/// The lowest and highest power of ∂ on the functions that `keep` accepts.
pub fn powers(form: &Form, keep: impl Fn(Function) -> bool) -> Option<(i64, i64)> {
    let all = || form.keys().filter(|(f, _)| keep(*f)).map(|&(_, power)| power);
    all().min().zip(all().max())
}

/// What `form` = 0 says about one of its terms.
pub fn solve_for(form: &Form, key: (Function, i64)) -> Form {
    let mut rest = form.clone();
    let pivot = rest.remove(&key).expect("the term occurs in the form");
    rest.scaled(&-pivot.pow(-1))
}

/// The coefficient of x^n, for a differential form whose denominators hold x only as a power.
pub fn series_coefficient(form: &Form) -> Form {
    let mut result = Form::default();
    for (&(function, order), coefficient) in form.iter() {
        let (numerator, denominator) = coefficient.split(Var::X);
        assert!(denominator.valuation() == Some(denominator.degree()), "{coefficient} has a pole");
        let unit = denominator.leading().pow(-1);
        for (power, factor) in (-denominator.degree()..).zip(numerator.coefficients()) {
            let offset = order - power;
            let falling: Poly = (0..order).map(|i| Poly::linear((offset - i).into())).product();
            result.add_term((function, offset), falling.to_fraction(Var::N) * (factor * &unit));
        }
    }
    result
}

/// The lowest power of the regulator in any coefficient.
pub fn regulator_valuation(form: &Form) -> Option<i64> {
    form.iter().filter_map(|(_, coefficient)| coefficient.valuation(Var::EP)).min()
}

/// A power of the regulator.
pub fn regulator_power(power: i64) -> Fraction {
    Fraction::var(Var::EP).pow(power)
}

/// The coefficient of ep^power in a value that has no lower power.
pub fn lowest_coefficient(value: &Fraction, power: i64) -> Fraction {
    (value * regulator_power(-power)).at(Var::EP, 0).expect("the value has no lower power")
}

/// As [`Fraction::beyond_roots`], at ep = 0: there the coefficients of a series gain poles in ep.
pub fn beyond_resonances(poly: &Fraction) -> Option<i64> {
    lowest_coefficient(poly, poly.valuation(Var::EP)?).beyond_roots()
}

/// The first index above every pole of the coefficients, at ep = 0 too.
pub fn beyond_poles(form: &Form) -> Option<i64> {
    let denominators: std::collections::BTreeSet<_> =
        form.iter().map(|(_, c)| c.denominator()).collect();
    denominators.iter().filter_map(beyond_resonances).max()
}

/// The operator's power `order` applied to x^(gauge + power) `function`, over x^gauge.
pub fn gauged(
    derivation: Derivation,
    function: Function,
    order: i64,
    power: i64,
    gauge: &Fraction,
) -> Form {
    if derivation == Derivation::Shift {
        return Form::term((function, order - power), Fraction::one());
    }
    let x = Fraction::var(Var::X);
    (0..order).fold(Form::term((function, 0), x.pow(power)), |form, _| {
        let mut next = derivative(&form);
        next.add_scaled(&form, &(gauge / &x));
        next
    })
}

/// The coefficients that are not 0 of the powers of the regulator up to `depth`.
/// Only for a Laurent polynomial may the depth be unbounded.
pub fn orders(value: &Fraction, depth: i64) -> Vec<(i64, Fraction)> {
    let Some(lowest) = value.valuation(Var::EP) else { return Vec::new() };
    let denominator = value.denominator();
    let ends = denominator.degree(Var::EP) == denominator.valuation(Var::EP);
    let highest = value.degree(Var::EP).filter(|_| ends).map_or(depth, |degree| degree.min(depth));
    let series = Laurent::expand(value, (highest - lowest + 1).max(1));
    let coefficients =
        (lowest..=highest).filter_map(|power| Some((power, series.coefficient(power)?)));
    coefficients.filter(|(_, coefficient)| !coefficient.is_zero()).collect()
}

/// The coefficient of one power of the regulator.
pub fn order(value: &Fraction, power: i64) -> Fraction {
    let last = orders(value, power).pop().filter(|last| last.0 == power);
    last.map_or_else(Fraction::zero, |last| last.1)
}
