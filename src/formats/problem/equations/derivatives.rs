//! `derivatives_file`, `table_files` and `masters_file`: the system from IBP output.
//!
//! Each derivative is reduced by the tables, and written in the unknowns, which may be another
//! basis than the tables' masters. `[set]` and `substitute` come last, with the chain rule.

use super::system::{Given, System, check_chain_rule};
use crate::ibp::{Difference, Integral, Master, Reducer, Rule, Sum, Table, single};
use crate::problem::file::expression::Expression;
use crate::problem::file::folder::Files;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::Settings;
use crate::syntax::{Diagnostic, Source, limits};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Form, Function};

/// Unreduced integrals that one message names.
const NAMED: usize = 5;

/// The derivatives after reduction, with the files' symbols still free.
pub(crate) struct DerivativesInput {
    /// The unknowns, with their families' new names in the integrals.
    pub masters: Vec<Master>,
    pub occurrences: Occurrences,
    symbols: BTreeMap<Var, String>,
    /// For each unknown, its derivatives.
    rows: Vec<Vec<Reduced>>,
    /// Differences of repeated rules, which must vanish under `[set]`.
    differences: Vec<Difference>,
}

struct Reduced {
    variable: String,
    place: Expression,
    /// In unknown and known integrals.
    sum: Combination<Integral>,
}

impl DerivativesInput {
    /// `listed` is the masters file. `known` holds the keys of the known integrals.
    pub fn new(
        file: &Table,
        tables: &[Table],
        listed: Option<(Source, Vec<Master>)>,
        known: &BTreeSet<String>,
        settings: &Settings,
        files: &mut dyn Files,
    ) -> Result<Self, Diagnostic> {
        let Some(first) = file.derivatives.first() else {
            let error = Diagnostic::new(format!(
                "{} has no derivatives, only {} reduction rules",
                file.source.name(),
                file.reductions.len()
            ));
            return Err(error.help("list it in `table_files`, and give rules der[integral, variable] -> ... in `derivatives_file`"));
        };
        let place = |rule: &Rule| Expression::new(&file.source, rule.span);
        let (moving, families) = (settings.moving(), &settings.families);
        let variables: BTreeSet<&str> =
            file.derivatives.iter().map(|derivative| derivative.variable.as_str()).collect();
        check_chain_rule(&variables, &moving, &Occurrences::default(), &place(&first.rule))?;
        let mut rules = BTreeMap::<_, Vec<_>>::new();
        for derivative in &file.derivatives {
            let key = (derivative.rule.integral.renamed(families), derivative.variable.as_str());
            rules.entry(key).or_default().push((file, &derivative.rule));
        }

        let is_listed = listed.is_some();
        let (source, candidates) =
            listed.unwrap_or_else(|| (file.source.clone(), differentiated(file)));
        let mut seen = BTreeSet::new();
        let renamed = candidates
            .into_iter()
            .map(|master| Master { integral: master.integral.renamed(families), ..master });
        let mut masters: Vec<_> = renamed
            .filter(|master| {
                !known.contains(&master.integral.to_string())
                    && seen.insert(master.integral.clone())
            })
            .collect();
        if !(1..=limits::UNKNOWNS).contains(&masters.len()) {
            return Err(Diagnostic::new(format!(
                "{} has {} unknowns; there must be from 1 to {}",
                source.name(),
                masters.len(),
                limits::UNKNOWNS
            )));
        }
        let mut reducer = Reducer::new(tables.iter().chain([file]), families);
        let (basis, dependent) = basis(&masters, known, &mut reducer)?;
        for master in masters.extract_if(.., |master| dependent.contains(&master.integral)) {
            let message = format!("the tables reduce {} to the other masters", master.name);
            match is_listed {
                true => return Err(Expression::new(&source, master.span).error(message)),
                false => files.warn(&format!("{message}, so it is no unknown")),
            }
        }

        let mut differences = reducer.differences()?;
        let mut rows = Vec::new();
        for master in &masters {
            let mut row = Vec::new();
            for &variable in variables.iter().filter(|name| moving.contains(**name)) {
                let Some(rules) = rules.get(&(master.integral.clone(), variable)) else {
                    let message = format!(
                        "{} has no derivative of {} by {variable}",
                        file.source.name(),
                        master.name
                    );
                    return Err(Expression::new(&source, master.span).error(message));
                };
                differences.extend(reducer.compare(rules)?);
                let (mut sum, rest) = basis.reduce(reducer.reduce(file, rules[0].1)?);
                sum.extend(rest);
                row.push(Reduced { variable: variable.to_owned(), place: place(rules[0].1), sum });
            }
            rows.push(row);
        }
        let mut input = Self {
            masters,
            occurrences: Occurrences::default(),
            symbols: BTreeMap::new(),
            rows,
            differences,
        };
        input.take_symbols(&reducer);
        check_chain_rule(&variables, &moving, &input.occurrences, &place(&first.rule))?;
        Ok(input)
    }

    /// Notes the symbols that are left after reduction.
    fn take_symbols(&mut self, reducer: &Reducer) {
        let sums = self
            .rows
            .iter()
            .flatten()
            .map(|reduced| &reduced.sum)
            .chain(self.differences.iter().map(|difference| &difference.sum));
        let left: BTreeSet<Var> =
            sums.flat_map(Sum::iter).flat_map(|(_, coefficient)| coefficient.variables()).collect();
        for symbol in reducer.symbols.iter().filter(|symbol| left.contains(&symbol.var)) {
            self.occurrences.add(&symbol.name, Expression::new(&symbol.place.0, symbol.place.1));
            self.symbols.insert(symbol.var, symbol.name.clone());
        }
        for reduced in self.rows.iter().flatten() {
            self.occurrences.add(&reduced.variable, reduced.place.clone());
        }
    }

    /// The forms D I - derivative.
    pub fn system(&self, known: &BTreeSet<String>, scopes: &Scopes) -> Result<System, Diagnostic> {
        let images: Vec<_> = self
            .symbols
            .iter()
            .filter_map(|(var, name)| Some((*var, scopes.equations.get(name)?)))
            .collect();
        for difference in &self.differences {
            if difference.sum.iter().any(|(_, coefficient)| {
                !coefficient.substitute_all(&images).is_some_and(|value| value.is_zero())
            }) {
                return Err(difference.disagreement());
            }
        }
        let positions: BTreeMap<_, _> =
            self.masters.iter().map(|master| &master.integral).zip(0..).collect();
        let mut system = System::default();
        for (position, row) in self.rows.iter().enumerate() {
            let mut total = Sum::default();
            for Reduced { variable, place, sum } in row {
                for (integral, coefficient) in sum.iter() {
                    let pole = || {
                        place.error(format!("under [set], the coefficient of {integral} in this derivative is infinite"))
                    };
                    total.add_term(
                        integral.clone(),
                        coefficient.substitute_all(&images).ok_or_else(pole)?
                            * scopes.speed(variable),
                    );
                }
            }
            let mut form = Form::term((Function::Unknown(position), 1), Fraction::one());
            let mut unreduced = Vec::new();
            for (integral, coefficient) in total {
                match positions.get(&integral) {
                    Some(&column) => form.add_term((Function::Unknown(column), 0), -coefficient),
                    None if known.contains(&integral.to_string()) => form.add_term(
                        (system.function(Given::Named(integral.to_string())), 0),
                        -coefficient,
                    ),
                    None => unreduced.push(integral.to_string()),
                }
            }
            if !unreduced.is_empty() {
                return Err(not_reduced(&row[0].place, &unreduced));
            }
            system.forms.push(form);
        }
        Ok(system)
    }
}

fn differentiated(file: &Table) -> Vec<Master> {
    let derivatives = file.derivatives.iter();
    derivatives
        .map(|d| Master {
            integral: d.rule.integral.clone(),
            name: d.name.clone(),
            span: d.rule.span,
        })
        .collect()
}

/// The span of the known and unknown integrals in the tables' masters, and the unknowns that add
/// nothing to it. Those that no table reduces have the first right to stay.
fn basis(
    masters: &[Master],
    known: &BTreeSet<String>,
    reducer: &mut Reducer,
) -> Result<(Span<Integral, Integral>, BTreeSet<Integral>), Diagnostic> {
    let known = known.iter().filter_map(|key| {
        Expression::whole(Source::new("", key)).with(|node| Ok(Integral::read(node))).ok()?
    });
    let mut vectors = Vec::new();
    for (is_unknown, integral) in known
        .map(|integral| (false, integral))
        .chain(masters.iter().map(|master| (true, master.integral.clone())))
    {
        let vector = reducer.reduce_sum(&single(&integral))?;
        vectors.push(((is_unknown, vector != single(&integral)), integral, vector));
    }
    vectors.sort_by_key(|(rank, ..)| *rank);
    let mut span = Span::default();
    let dependent = vectors
        .into_iter()
        .filter_map(|(_, integral, vector)| span.insert(integral.clone(), vector).map(|_| integral))
        .collect();
    Ok((span, dependent))
}

fn not_reduced(place: &Expression, integrals: &[String]) -> Diagnostic {
    let more = if integrals.len() > NAMED {
        format!(" and {} more", integrals.len() - NAMED)
    } else {
        String::new()
    };
    let named = integrals[..integrals.len().min(NAMED)].join(", ");
    place
        .error(format!("no table reduces {named}{more}, which this derivative needs"))
        .help("add the table, the integral's own derivative, or its series in [known]")
        .help("if the tables call the family by another name, rename it in [set]: old = \"new\"")
}
