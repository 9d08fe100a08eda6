//! A problem after reading: exact, checked, and free of file names and layout.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::{InField, Truncated};
use sumflow_ore::form::{Derivation, Form};
use sumflow_sums::shift_class::{Representatives, representative};
use sumflow_sums::{Constant, Expr, Monomial};

/// Begins the name of a value that no series can have.
const IMPOSSIBLE: &str = "Impossible: ";

/// Linear equations for the series x^exponent Sum[I(n) x^n, {n, start, Infinity}].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// The names of the indeterminates.
    pub symbols: Symbols,
    /// Whether the equations are differential (algebraic ones too) or recurrences.
    pub derivation: Derivation,
    /// The functions to solve for.
    pub unknowns: Vec<Unknown>,
    /// The functions that are given. An explicit inhomogeneous term is one too.
    pub known: Vec<Known>,
    /// One form for each unknown; each equals 0. A recurrence holds at every n at which all its
    /// unknowns' indices are at least `start`.
    pub equations: Vec<Form>,
    /// The branch: free of the variable, and without a pole in the regulator.
    pub exponent: Fraction,
    /// The lowest index. Every function, known or not, is 0 below it.
    pub start: i64,
    /// The given values, by unknown and index.
    pub initial: BTreeMap<(usize, i64), Truncated<Constant>>,
    /// If a known function rests on a guessed recurrence, the fewest moments that confirm one.
    pub confirming_moments: Option<usize>,
}

impl Problem {
    /// Makes each constant that the equations hold the same number in all values.
    pub fn move_into_field(&mut self, field: &InField) {
        for known in &mut self.known {
            known.coefficient.value = field.expr(std::mem::take(&mut known.coefficient.value));
        }
        let known = self.known.iter_mut().flat_map(|known| known.values.values_mut());
        for given in known.chain(self.initial.values_mut()) {
            given.value = field.constant(std::mem::take(&mut given.value));
        }
    }

    /// Meets each factor of a known function's denominator and of a recurrence's coefficients, so
    /// that its class can [stay](Representatives::choose_beyond) where the user put it.
    pub fn meet_shift_classes(&self) {
        let poles = self.known.iter().flat_map(|known| known.coefficient.value.0.iter());
        let recurrences = self.equations.iter().filter(|_| self.derivation == Derivation::Shift);
        let coefficients = recurrences.flat_map(|form| form.iter()).map(|(_, c)| c.numerator());
        let polys = poles.map(|(_, c)| c.denominator()).chain(coefficients);
        for poly in polys.map(|poly| poly.split(Var::N).0).filter(|poly| !poly.is_rational()) {
            poly.factor().iter().for_each(|(factor, _)| drop(representative(factor)));
        }
    }

    /// With one value that cannot hold in place of all: what conditions that contradict each other
    /// leave of them. Its verdict is then `inconsistent`, for this reason.
    pub fn contradicted(self, reason: &str) -> Problem {
        let value =
            Constant::term(Monomial::named(&format!("{IMPOSSIBLE}{reason}")), Fraction::one());
        Problem {
            initial: [((0, self.start), Truncated { value, precision: None })].into(),
            ..self
        }
    }

    /// The reason, if it is [contradicted](Self::contradicted).
    pub fn contradiction(&self) -> Option<&str> {
        let value = &self.initial.values().next()?.value;
        value.keys().next()?.factors().next()?.0.strip_prefix(IMPOSSIBLE)
    }

    /// The name of each constant, as often as it occurs in the values and the known functions.
    pub fn constants(&self) -> impl Iterator<Item = &str> {
        self.monomials().flat_map(|monomial| monomial.factors()).map(|(name, _)| name)
    }

    /// The same for their products.
    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        let values = self.known.iter().flat_map(|known| known.values.values());
        let values = values.chain(self.initial.values()).flat_map(|given| given.value.keys());
        let terms = self.known.iter().flat_map(|known| known.coefficient.value.0.keys());
        values.chain(terms.map(|term| &term.constants))
    }
}

/// The names of the indeterminates.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Symbols {
    /// The name of [`Var::X`] in differential equations. The index is always `n`.
    pub variable: String,
    /// The name of [`Var::EP`].
    pub regulator: String,
    /// The names of [`Var::parameter`] 0, 1, ...
    pub parameters: Vec<String>,
}

/// Every artifact with sums has the symbols, so they take the choice of representatives along.
#[derive(Serialize, Deserialize)]
struct Stored(String, String, Vec<String>, Representatives);

impl From<Symbols> for Stored {
    fn from(Symbols { variable, regulator, parameters }: Symbols) -> Self {
        Stored(variable, regulator, parameters, Representatives::chosen())
    }
}

impl From<Stored> for Symbols {
    fn from(Stored(variable, regulator, parameters, representatives): Stored) -> Self {
        representatives.install();
        Symbols { variable, regulator, parameters }
    }
}

impl Symbols {
    /// The name of the constant that stands for the logarithm of the variable.
    pub fn logarithm(&self) -> String {
        format!("Log[{}]", self.variable)
    }

    /// The name of a parameter or the regulator, and `main` for [`Var::X`] or [`Var::N`].
    pub fn name(&self, var: Var, main: &str) -> String {
        match (var, var.as_parameter().and_then(|number| self.parameters.get(number))) {
            (_, Some(name)) => name.clone(),
            (Var::X, _) => main.into(),
            (Var::EP, _) => self.regulator.clone(),
            _ => var.to_string(),
        }
    }
}

impl Default for Symbols {
    fn default() -> Self {
        Symbols { variable: "x".into(), regulator: "ep".into(), parameters: Vec::new() }
    }
}

/// A function to solve for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unknown {
    /// Its name in the problem file and the result.
    pub name: String,
    /// The integral's own name in IBP output.
    pub integral: Option<String>,
    /// The highest power of the regulator wanted; `None` leaves it out of the result.
    pub order: Option<i64>,
    /// In a problem of several branches: this unknown's, which is divided out of the equations.
    pub exponent: Option<Fraction>,
}

/// A function whose series coefficients are given, on the problem's branch.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Known {
    /// Its name in the problem file, or some text that tells a reader which term it is.
    pub name: String,
    /// The coefficient at n >= `from`, where it has no pole. The regulator may occur in the
    /// rational factors, but not inside a sum or a product.
    pub coefficient: Truncated<Expr>,
    /// The index from which `coefficient` holds: at least `start`, and at least 0.
    pub from: i64,
    /// The coefficients from `start` to below `from`. An absent one is exactly 0.
    pub values: BTreeMap<i64, Truncated<Constant>>,
}
