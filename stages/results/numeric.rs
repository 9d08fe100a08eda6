//! The values of a problem's solution at some points.

use crate::Outcome;
use crate::reading::conditions::Fixing;
use crate::reading::files::{
    FIRST_TERMS, MOST_TERMS, Recorded, checked_digits, expanded_as_needed, open, refusal, verbatim,
};
use crate::reading::general::take_all_branches;
use crate::reading::read::needs;
use crate::reading::values::obstacle;
use crate::verification::stated;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;
use sumflow_analysis::numbers::{Short, Started, with_field};
use sumflow_constants::around;
use sumflow_formats::finishing::approximate;
use sumflow_formats::numbers::{Layout, Numbers, Place, listed, listed_in};
use sumflow_formats::problem::{Inputs, Reading};
use sumflow_ore::form::Derivation;
use sumflow_stage::{Context, Error, File, Result, Stage};
use sumflow_systems::points::{Condition, Demand};
use sumflow_systems::problem::{Problem, Status};

/// The digits that a constant from the conditions has beyond the values.
const GUARD_DIGITS: u32 = 12;

/// The options of the stage `numeric`.
#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NumericOptions {
    /// The problem file.
    pub file: PathBuf,
    /// Points and ranges, with commas between them.
    pub at: String,
    /// A file of more points.
    pub points: String,
    /// Into how many steps each range is cut.
    pub steps: Option<u32>,
    /// Significant digits.
    pub digits: u32,
    /// Values for the free parameters.
    pub set: BTreeMap<String, String>,
    /// How to write the values.
    pub format: Layout,
}

impl Default for NumericOptions {
    fn default() -> Self {
        let (file, at, points, steps, set, format) = Default::default();
        NumericOptions { file, at, points, steps, digits: 15, set, format }
    }
}

pub(crate) struct Numeric;

impl Stage for Numeric {
    const NAME: &'static str = "numeric";
    const SUMMARY: &'static str = "Gives a problem's solution at some points, with error bounds";
    const INPUTS: &'static [&'static str] = &["known"];
    type Inputs = Vec<Outcome>;
    type Options = NumericOptions;
    type Output = File;

    fn run(known: Vec<Outcome>, options: NumericOptions, context: &mut Context) -> Result<File> {
        checked_digits(Some(options.digits))?;
        let supplied = Vec::from_iter(known.into_iter().map(|result| result.0));
        let set = Vec::from_iter(options.set.clone());
        let mut reading = open(Self::NAME, &options.file, &supplied, &set, &mut Recorded(context))?;
        let places = options.places(context)?;
        let numbers = numbers(&mut reading, &places, options.digits, context)?;
        if options.format == Layout::Csv {
            numbers.remarks().iter().for_each(|remark| context.warn(remark));
        }
        Ok(File::with_exit_code(numbers.written(options.format), numbers.status.exit_code()))
    }
}

impl NumericOptions {
    fn places(&self, context: &mut Context) -> Result<Vec<Place>> {
        let (mut all, file) = (Vec::new(), &self.points);
        if self.at.is_empty() && file.is_empty() || self.steps == Some(0) {
            return Err(Error::bad_input("`numeric` needs a point, and a range at least one step"));
        } else if !self.at.is_empty() {
            all.extend(listed(&self.at, self.steps).map_err(refusal)?);
        }
        if !file.is_empty() {
            all.extend(listed_in(&verbatim(file, context)?).map_err(refusal)?);
        }
        Ok(all)
    }
}

/// The constants that the conditions give are found again, to more digits, for as long as that helps.
fn numbers(
    reading: &mut Reading,
    places: &[Place],
    digits: u32,
    context: &mut Context,
) -> Result<Numbers> {
    reading.level_orders();
    let problem =
        reading.expand_with(FIRST_TERMS, &mut Inputs::default()).map_err(refusal)?.problem;
    let inexact =
        inexact_input(&problem, &reading.conditions(FIRST_TERMS).map_err(refusal)?, reading)?;
    let field = reading.field().clone();
    let named = with_field(&field, &approximate);
    let points = Vec::from_iter(places.iter().map(|place| place.point.clone()));
    let (mut guard, mut before) = (GUARD_DIGITS, i64::MAX);
    let (table, warning) = loop {
        let direct = direct_start(reading, &problem)?;
        let is_final = direct.is_some() || !reading.has_conditions();
        let (started, warning) = match direct {
            Some(started) => (started, None),
            None => series_start(reading, digits + guard)?,
        };
        let started = match started {
            Ok(started) => started,
            Err(short) => return Ok(unfixed(short, &problem)),
        };
        let mut table = started.table(&points, digits, &named).map_err(obstacle)?;
        if table.shortfall == 0 {
            break (table, warning);
        } else if is_final || table.shortfall > before - 8 {
            started.sharpen(&mut table, &points, digits, &named).map_err(obstacle)?;
            break (table, warning);
        }
        (guard, before) = (guard + table.shortfall as u32 / 3 + 8, table.shortfall);
    };
    warning.inspect(|warning| context.warn(warning));
    let mut numbers = Numbers::new(&problem.symbols, Status::Determined, None);
    if table.shortfall > 0 {
        let missing = table.shortfall * 3 / 10 + 1;
        let Some(input) = inexact else {
            return Err(Error::undecided(format!("{missing} of the digits were not reached")));
        };
        numbers.status = Status::NeedsValues;
        numbers.message = Some(format!(
            "the input's decimals fall short by up to {missing} digits; the least precise is in {input}"
        ));
    }
    numbers.guessed = problem.confirming_moments.is_some();
    numbers.add(&table, places, &reading.names(), digits).map_err(Error::undecided)?;
    Ok(numbers)
}

type Start = Result<Started, Short>;

/// The start at the one condition of a problem that says nothing else of its solution.
fn direct_start(reading: &Reading, problem: &Problem) -> Result<Option<Start>> {
    let (mut terms, mut found) = (FIRST_TERMS, None);
    while reading.is_open() && terms <= MOST_TERMS {
        let [condition] = &reading.conditions(terms).map_err(refusal)?[..] else { break };
        found = Started::at_condition(problem, condition).transpose().map_err(obstacle)?;
        let may_help = matches!((&found, &condition.demand), (Some(Err(_)), Demand::Values(_)));
        terms += if may_help { FIRST_TERMS } else { MOST_TERMS };
    }
    Ok(found)
}

fn series_start(reading: &mut Reading, digits: u32) -> Result<(Start, Option<&'static str>)> {
    if reading.has_expansion() {
        take_all_branches(reading)?;
    }
    let mut fixing = Fixing::for_numbers(reading, digits);
    let problem = expanded_as_needed(
        reading,
        Inputs::default(),
        |it, terms| fixing.complete(it, terms),
        needs,
    )?;
    Ok((Started::at_origin(problem).map_err(obstacle)?, fixing.warning()))
}

fn unfixed(Short { verdict, needs }: Short, problem: &Problem) -> Numbers {
    let (status, message) = stated(&verdict);
    let mut numbers = Numbers::new(&problem.symbols, status, message);
    numbers.needs = needs;
    numbers
}

/// The input that has the decimal with the fewest digits. An error if a symbol has no value.
fn inexact_input(
    problem: &Problem,
    conditions: &[Condition],
    reading: &Reading,
) -> Result<Option<String>> {
    let names = &reading.names();
    if problem.derivation == Derivation::Shift {
        return Err(Error::bad_input(
            "`numeric` takes differential equations; `eval` gives the values of a sequence",
        ));
    }
    let initial = problem
        .initial
        .iter()
        .map(|((i, n), value)| (format!("{}({n})", problem.unknowns[*i].name), value));
    let known = problem
        .known
        .iter()
        .flat_map(|it| it.values.iter().map(|(n, value)| (format!("{}({n})", it.name), value)));
    let stated = conditions.iter().flat_map(|condition| {
        let place = move |i: usize| {
            format!("{} at {} = {}", names[i], problem.symbols.variable, condition.text)
        };
        condition.demand.values().map(move |(i, value)| (place(i), value))
    });
    let inputs = Vec::from_iter(initial.chain(known).chain(stated));
    let constants = inputs.iter().flat_map(|(input, value)| {
        value.value.keys().flat_map(|it| it.factors()).map(move |(name, _)| (input, name))
    });
    let constants = Vec::from_iter(constants);
    let logarithm = problem.symbols.logarithm();
    let mut symbols = problem.constants().chain(constants.iter().map(|it| it.1));
    let mut parameters = problem.symbols.parameters.iter().map(String::as_str);
    let unvalued = symbols.find(|name| *name != logarithm && approximate(name, 64).is_none());
    if let Some(name) = unvalued.or(parameters.find(|name| !reading.field().0.contains_key(*name)))
    {
        return Err(Error::BadInput(format!(
            "`{name}` has no value\nhelp: give it one, as in --set {name}=1/2"
        )));
    }
    let accuracy = |(input, name): (&String, &str)| {
        Some((around::enclose(name, 4 * name.len() as i64)?.accuracy(), input.clone()))
    };
    Ok(constants.into_iter().filter_map(accuracy).min().map(|(_, input)| input))
}
