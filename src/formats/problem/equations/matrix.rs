//! `matrix` and `matrix_file`: D I = matrix . I + rhs.

use super::system::check_chain_rule;
use crate::ibp::{Master, Matrices};
use crate::problem::file::document::Item;
use crate::problem::file::expression::{Expression, list};
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::Settings;
use crate::syntax::{Diagnostic, Source};
use std::collections::BTreeSet;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Form, Function};

/// The entries of the matrices that the variable needs.
pub(crate) struct MatrixInput {
    pub size: usize,
    pub masters: Vec<Master>,
    /// The variable, the row, the column and the entry.
    entries: Vec<(String, usize, usize, Expression)>,
    /// Whether nothing but the problem file says which symbol is the variable.
    bare: bool,
    /// The symbols of the entries.
    pub occurrences: Occurrences,
}

impl MatrixInput {
    pub fn from_matrices(
        matrices: Matrices,
        source: &Source,
        invariants: Option<&Item>,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let moving = settings.moving();
        let named = named_variables(&matrices, source, invariants)?;
        let mut input = Self::empty(matrices.matrices[0].size, named.is_empty());
        let mut variables = BTreeSet::new();
        for (position, matrix) in matrices.matrices.iter().enumerate() {
            let name = named.get(position);
            let variable = name.map_or(&settings.old_variable, |(name, _)| name).as_str();
            if let (false, Some((_, place))) = (variables.insert(variable), name) {
                return Err(place.error("this variable has two matrices"));
            }
            if moving.contains(variable) {
                for (&(row, column), entry) in &matrix.entries {
                    input.add(variable, row, column, Expression::new(source, entry.span))?;
                }
                if let Some((_, place)) = name {
                    input.occurrences.add(variable, place.clone());
                }
            }
        }
        if let Some((_, first)) = named.first() {
            check_chain_rule(&variables, &moving, &input.occurrences, first)?;
        }
        input.masters = matrices.masters;
        Ok(input)
    }

    /// A matrix that is written as a TOML list of rows.
    pub fn from_rows(item: &Item, settings: &Settings) -> Result<Self, Diagnostic> {
        let rows = item.elements();
        let mut input = Self::empty(rows.len(), true);
        for (row, elements) in rows.iter().enumerate() {
            let entries = list(elements)?;
            if entries.len() != rows.len() {
                return Err(elements.error(crate::ibp::not_square(rows.len(), row, entries.len())));
            }
            for (column, entry) in entries.into_iter().enumerate() {
                input.add(&settings.old_variable, row, column, entry)?;
            }
        }
        if rows.is_empty() { Err(item.error("the matrix is empty")) } else { Ok(input) }
    }

    fn empty(size: usize, bare: bool) -> Self {
        Self {
            size,
            masters: Vec::new(),
            entries: Vec::new(),
            bare,
            occurrences: Occurrences::default(),
        }
    }

    fn add(
        &mut self,
        variable: &str,
        row: usize,
        column: usize,
        entry: Expression,
    ) -> Result<(), Diagnostic> {
        self.occurrences.whole_coefficient(&entry)?;
        self.entries.push((variable.to_owned(), row, column, entry));
        Ok(())
    }

    /// The forms D I - matrix . I.
    pub fn forms(&self, scopes: &Scopes) -> Result<Vec<Form>, Diagnostic> {
        let mut forms: Vec<_> = (0..self.size)
            .map(|row| Form::term((Function::Unknown(row), 1), Fraction::one()))
            .collect();
        for (variable, row, column, entry) in &self.entries {
            let value = entry.with(|node| scopes.equations.fraction(node))?;
            forms[*row].add_term((Function::Unknown(*column), 0), -value * scopes.speed(variable));
        }
        Ok(forms)
    }

    /// A bare matrix that lacks the variable is probably written in another. Returns a warning.
    pub fn check_variable(
        &self,
        forms: &[Form],
        scopes: &Scopes,
        settings: &Settings,
    ) -> Result<Option<String>, Diagnostic> {
        let variable = &settings.old_variable;
        if !self.bare || self.occurrences.places.contains_key(variable) {
            return Ok(None);
        }
        if let Some(name) =
            self.occurrences.places.keys().find(|name| scopes.moving.contains(*name))
        {
            let warning = format!(
                "[set] replaces `{name}` without the chain rule; if the matrix is for d/d{name}, use `substitute`"
            );
            return Ok((scopes.speed(name) != scopes.speed(variable)).then_some(warning));
        }
        let numbered = scopes.symbols.parameters.iter().zip((0..).map_while(Var::parameter));
        let suspects: Vec<_> = numbered
            .filter(|(name, _)| {
                self.occurrences.places.contains_key(*name) && !settings.free.contains(*name)
            })
            .collect();
        let divides = |var| {
            forms.iter().flat_map(Form::iter).any(|(_, entry)| entry.denominator().depends_on(var))
        };
        let message = |name| {
            format!(
                "`{name}` would be a free parameter, and the variable `{variable}` is not in the matrix"
            )
        };
        match suspects.iter().find(|(_, var)| divides(*var)) {
            Some((name, _)) => Err(self.occurrences.places[*name]
                .error(message(name))
                .help(format!("write variable = \"{name}\", or parameters = [\"{name}\"] if the matrix is constant"))),
            None => Ok(suspects.first().map(|(name, _)| message(name))),
        }
    }
}

/// Each matrix's variable and the place that names it; none for a bare matrix.
fn named_variables(
    matrices: &Matrices,
    source: &Source,
    invariants: Option<&Item>,
) -> Result<Vec<(String, Expression)>, Diagnostic> {
    let in_file = matrices.matrices.iter().filter_map(|matrix| matrix.variable.as_ref());
    let in_file: Vec<_> = in_file
        .filter_map(|node| Some((node.symbol()?.to_owned(), Expression::new(source, node.span))))
        .collect();
    let Some(item) = invariants else { return Ok(in_file) };
    let given = list(item)?.into_iter().map(|place| Ok((place.symbol()?, place)));
    let given = given.collect::<Result<Vec<_>, Diagnostic>>()?;
    if given.len() != matrices.matrices.len() {
        return Err(item.error(format!(
            "`invariants` has length {}, but the number of matrices is {}",
            given.len(),
            matrices.matrices.len()
        )));
    }
    match given.iter().zip(&in_file).find(|(given, own)| given.0 != own.0) {
        Some(((_, place), (own, _))) => {
            Err(place.error(format!("{} says that this matrix is for `{own}`", source.name())))
        }
        None => Ok(given),
    }
}
