//! `matrix` and `matrix_file`: D I = matrix . I + rhs.

use super::system::check_chain_rule;
use crate::convert::{Term, linear_terms};
use crate::ibp::{Master, Matrices};
use crate::problem::file::diffexp::Part;
use crate::problem::file::document::Item;
use crate::problem::file::expression::{Expression, list};
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::{EPSILON, Settings};
use crate::syntax::{Diagnostic, Fault, Node, Source, parse_statements};
use std::collections::BTreeSet;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Form, Function};

/// The entries of the matrices that the variable needs.
pub(crate) struct MatrixInput {
    pub size: usize,
    pub masters: Vec<Master>,
    entries: Vec<Entry>,
    /// Whether nothing but the problem file says which symbol is the variable.
    bare: bool,
    /// The symbols of the entries.
    pub occurrences: Occurrences,
}

struct Entry {
    /// `None` for a sum of logarithms, whose total derivative is meant.
    variable: Option<String>,
    /// The power of the regulator that it stands with.
    order: i64,
    at: (usize, usize),
    value: Expression,
}

impl MatrixInput {
    /// The sum of the matrices in a folder of DiffExp. There is at least one.
    pub fn from_parts(parts: &[Part], settings: &Settings) -> Result<Self, Diagnostic> {
        let mut input = Self::empty(0, false);
        // To DiffExp, both are the regulator.
        let alias = [("eps", EPSILON)];
        let alias =
            if settings.sets("eps") || settings.free.contains("eps") { &[][..] } else { &alias };
        for Part { source, variable, order } in parts {
            let statements = parse_statements(source)?;
            let found = Matrices::find(&statements).map_err(|fault| source.explain(fault))?;
            let place = Expression::new(source, statements[0].span);
            let matrix = match &found.matrices[..] {
                [only] if input.size == 0 || input.size == only.size => only,
                _ => {
                    return Err(place.error(format!(
                        "expected one matrix of the size of {}",
                        parts[0].source.name()
                    )));
                }
            };
            input.size = matrix.size;
            for (&at, entry) in &matrix.entries {
                let value = Expression::new(source, entry.span).renamed(alias)?;
                value.with(|node| match variable {
                    Some(_) => input.occurrences.coefficient(&value, node),
                    None => logarithms(node)?.iter().try_for_each(|(term, letter)| {
                        let mut all = term.factors.iter().chain([letter]);
                        all.try_for_each(|part| input.occurrences.coefficient(&value, part))
                    }),
                })?;
                input.entries.push(Entry { variable: variable.clone(), order: *order, at, value });
            }
            variable.iter().for_each(|name| input.occurrences.add(name, place.clone()));
            if *order > 0 {
                input.occurrences.add(&settings.regulator, place);
            }
        }
        let variables = parts.iter().map(|part| part.variable.as_deref()).collect::<Option<_>>();
        if let Some(variables) = variables {
            let place = Expression::whole(parts[0].source.clone());
            check_chain_rule(&variables, &settings.moving(), &input.occurrences, &place)?;
        } else if settings.moving().iter().all(|name| !input.occurrences.places.contains_key(name))
        {
            let message = format!("the variable `{}` is not in the matrix", settings.old_variable);
            return Err(Expression::whole(parts[0].source.clone())
                .error(message)
                .help("set `variable`"));
        }
        Ok(input)
    }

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
        let variable = Some(variable.to_owned());
        self.entries.push(Entry { variable, order: 0, at: (row, column), value: entry });
        Ok(())
    }

    /// The entries as they are written.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.entries.iter().map(|entry| &entry.value)
    }

    /// The forms D I - matrix . I.
    pub fn forms(&self, scopes: &Scopes) -> Result<Vec<Form>, Diagnostic> {
        let mut forms: Vec<_> = (0..self.size)
            .map(|row| Form::term((Function::Unknown(row), 1), Fraction::one()))
            .collect();
        for Entry { variable, order, at: (row, column), value } in &self.entries {
            let value = value.with(|node| match variable {
                Some(variable) => Ok(scopes.equations.cancelled(|scope| scope.fraction(node))?
                    * scopes.speed(variable)),
                None => logarithmic_derivative(node, scopes),
            })?;
            let power = Fraction::var(Var::EP).pow(*order);
            forms[*row].add_term((Function::Unknown(*column), 0), -value * power);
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

/// The terms of a sum of logarithms, each with the argument of its own.
fn logarithms<'n, 'a>(node: &'n Node<'a>) -> Result<Vec<(Term<'n, 'a>, &'n Node<'a>)>, Fault> {
    let terms = linear_terms(node, &|inner| matches!(inner.call(), Some(("Log", [_]))))?;
    let with_letter = |term: Term<'n, 'a>| match term.subject.call() {
        Some(("Log", [letter])) => Ok((term, letter)),
        _ => Err(term.subject.fault("each term of d_1.m must be a number times a logarithm")),
    };
    terms.into_iter().map(with_letter).collect()
}

fn logarithmic_derivative(node: &Node, scopes: &Scopes) -> Result<Fraction, Fault> {
    let mut sum = Fraction::zero();
    for (term, letter) in logarithms(node)? {
        let (number, value) =
            (term.coefficient(&scopes.equations)?, scopes.equations.fraction(letter)?);
        if number.depends_on(Var::X) {
            return Err(term.subject.fault("the factor of this logarithm must be a number"));
        }
        let inverse = value.inverse().ok_or_else(|| letter.fault("this is the logarithm of 0"))?;
        sum += number * value.derivative(Var::X) * inverse;
    }
    Ok(sum)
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
