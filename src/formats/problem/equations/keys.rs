//! The keys that give the equations.

use super::derivatives::DerivativesInput;
use super::files::EquationFiles;
use super::functions::Functions;
use super::matrix::MatrixInput;
use super::names::{declared_names, head, named};
use super::system::System;
use crate::problem::file::document::Item;
use crate::problem::file::expression::{Expression, list};
use crate::problem::file::folder::Folder;
use crate::problem::symbols::heads::Head;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::Settings;
use crate::problem::values::moments::Moments;
use crate::problem::written::sides::Stated;
use crate::syntax::{Diagnostic, Names};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use sumflow_algebra::Fraction;
use sumflow_ore::form::Derivation;

/// The keys of which a problem has exactly one.
pub(crate) const SYSTEM_KEYS: [&str; 6] =
    ["matrix", "matrix_file", "equations", "equations_file", "derivatives_file", "moments_file"];

/// The equations, as far as they can be read before the parameters are known.
pub(crate) enum Body {
    Matrix(MatrixInput),
    Equations(Vec<Expression>),
    Derivatives(DerivativesInput),
    Moments(Moments),
}

/// The equations with their functions.
pub(crate) struct Input<'s> {
    item: &'s Item,
    pub body: Body,
    rhs: Vec<Expression>,
    pub functions: Functions<'s>,
    pub occurrences: Occurrences,
    /// What each file was found to be.
    pub formats: Vec<String>,
    /// With what the equations add to the declared ones.
    pub names: Arc<Names>,
    /// The values that stood among the equations.
    pub stated: Vec<Stated>,
}

impl<'s> Input<'s> {
    pub fn read(
        document: &'s Item,
        settings: &'s Settings,
        known: &'s BTreeSet<String>,
        mut names: Arc<Names>,
        folder: &mut Folder,
    ) -> Result<Self, Diagnostic> {
        let item = system_key(document)?;
        let mut occurrences = Occurrences::default();
        let mut files = EquationFiles { document, settings, known, folder, formats: Vec::new() };
        let mut body = files.body(item, &mut occurrences)?;
        let declared = declared_names(document, settings, known)?;
        let mut stated = Vec::new();
        let (heads, derivation) = match &mut body {
            Body::Equations(equations) => {
                stated =
                    super::unknowns::prepare(equations, &mut names, &declared, known, settings)?;
                super::unknowns::find(equations, &declared, known, settings)?
            }
            Body::Matrix(matrix) => (files.row_heads(matrix)?, Derivation::Derivative),
            Body::Derivatives(derivatives) => (
                derivatives.masters.iter().map(|master| head(master, &BTreeMap::new())).collect(),
                Derivation::Derivative,
            ),
            Body::Moments(_) => (vec![Head::default()], Derivation::Shift),
        };
        let functions = Functions {
            settings,
            unknowns: named(heads, &declared, document.get("unknowns").unwrap_or(item))?,
            known,
            derivation,
            start: document.get("start").map(Item::integer).transpose()?.unwrap_or(0),
            bare: false,
        };
        check_keys(document, item, &body, derivation)?;
        let rhs = document.get("rhs").map(list).transpose()?.unwrap_or_default();
        if let Some(item) = document.get("rhs").filter(|_| rhs.len() != functions.unknowns.len()) {
            return Err(item.error(format!(
                "`rhs` has length {}, but the system has size {}",
                rhs.len(),
                functions.unknowns.len()
            )));
        }
        match &body {
            Body::Matrix(MatrixInput { occurrences: own, .. })
            | Body::Derivatives(DerivativesInput { occurrences: own, .. }) => {
                occurrences = own.clone()
            }
            Body::Equations(equations) => equations
                .iter()
                .try_for_each(|equation| functions.count(equation, &mut occurrences))?,
            Body::Moments(_) => {}
        }
        rhs.iter()
            .try_for_each(|entry| functions.with_bare_names().count(entry, &mut occurrences))?;
        if let Some(place) = occurrences
            .places
            .get("n")
            .filter(|_| derivation == Derivation::Derivative && !settings.sets("n"))
        {
            return Err(place
                .error("`n` is the index, and cannot stand in a differential equation")
                .help("replace it in [set]"));
        }
        let moving = settings.moving();
        if let Some((name, place)) = occurrences.places.iter().find(|(name, _)| {
            derivation == Derivation::Shift
                && moving.contains(*name)
                && occurrences.in_field.contains(*name)
        }) {
            let error = place.error(format!(
                "`{name}` is the variable of the series, and cannot stand in a recurrence"
            ));
            return Err(error.help("if it is a parameter, give `variable` another name"));
        }
        Ok(Self { item, body, rhs, functions, occurrences, formats: files.formats, names, stated })
    }

    /// The expressions that give the equations or the moments.
    pub fn expressions(&self) -> Vec<&Expression> {
        match &self.body {
            Body::Matrix(matrix) => matrix.expressions().collect(),
            Body::Equations(all) => {
                all.iter().chain(self.stated.iter().map(|it| &it.value)).collect()
            }
            Body::Moments(moments) => moments.values.iter().collect(),
            Body::Derivatives(_) => Vec::new(),
        }
    }

    pub fn system(&self, scopes: &Scopes, folder: &mut Folder) -> Result<System, Diagnostic> {
        let settings = self.functions.settings;
        let mut system = match &self.body {
            Body::Moments(_) => return Ok(System::default()),
            Body::Equations(equations) => self.functions.system(equations, scopes)?,
            Body::Derivatives(derivatives) => derivatives.system(self.functions.known, scopes)?,
            Body::Matrix(matrix) => {
                let forms = matrix.forms(scopes)?;
                matrix
                    .check_variable(&forms, scopes, settings)?
                    .inspect(|warning| folder.files.warn(warning));
                System { forms, ..System::default() }
            }
        };
        for (row, entry) in self.rhs.iter().enumerate() {
            let form = self.functions.with_bare_names().right_side(entry, scopes, &mut system)?;
            system.forms[row]
                .add_scaled(&form, &(Fraction::from(-1) * scopes.speed(&settings.old_variable)));
        }
        let (equations, unknowns) = (system.forms.len(), self.functions.unknowns.len());
        if equations != unknowns || unknowns == 0 {
            let error = self.item.key_error(format!(
                "the number of equations, {equations}, is not that of the unknowns, {unknowns}"
            ));
            return Err(error.help("repeated equations and those by other variables do not count; a given function belongs in [known]"));
        }
        Ok(system)
    }
}

fn system_key(document: &Item) -> Result<&Item, Diagnostic> {
    let given: Vec<_> = document
        .entries()?
        .iter()
        .filter(|item| SYSTEM_KEYS.contains(&item.key.as_str()))
        .collect();
    match given[..] {
        [only] => Ok(only),
        [first, second, ..] => {
            Err(second.key_error(format!("`{}` gives the equations already", first.key)))
        }
        [] => Err(document
            .error("the problem has no equations")
            .help(format!("give one of {}", SYSTEM_KEYS.join(", ")))),
    }
}

/// Refuses the keys that would have no effect.
fn check_keys(
    document: &Item,
    system: &Item,
    body: &Body,
    derivation: Derivation,
) -> Result<(), Diagnostic> {
    let (is_first_order, has_moments) =
        (matches!(body, Body::Matrix(_) | Body::Derivatives(_)), matches!(body, Body::Moments(_)));
    let is_differential = derivation == Derivation::Derivative;
    for (key, applies, what) in [
        ("rhs", is_first_order, "a matrix or derivatives"),
        ("masters_file", is_first_order, "a matrix or derivatives"),
        ("invariants", matches!(body, Body::Matrix(_)) && !system.is_list(), "a list of matrices"),
        ("table_files", matches!(body, Body::Derivatives(_)), "rules for derivatives"),
        ("substitute", is_differential, "differential equations"),
        ("branches", is_differential, "differential equations"),
        ("moments_step", has_moments, "`moments_file`"),
        ("initial", !has_moments, "equations"),
        ("combinations", !has_moments, "equations"),
    ] {
        if let Some(item) = document.get(key).filter(|_| !applies) {
            return Err(item.key_error(format!(
                "`{key}` needs {what}, and `{}` gives something else",
                system.key
            )));
        }
    }
    Ok(())
}
