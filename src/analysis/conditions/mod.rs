//! Fixes the values at x = 0 by what holds at other points.
//!
//! The given values leave some constants free. Each condition is linear in them, with coefficients
//! that are terms of an expansion at its point. Those are `exact` where the solution is in iterated
//! integrals, and numbers otherwise. The numbers are always found, and each exact term must lie in
//! its ball. The equations are solved as series in the regulator.

mod change;
mod elimination;
mod exact;
mod local;
mod number;

use crate::numbers::{Arrival, Named, PARAMETER, Solution, Start};
use elimination::{Equation, Failure, Solved, solve};
use number::{Arithmetic, Number, Series};
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation as Ball, Fraction, Undecided, Var};
use sumflow_constants::around::Namer;
use sumflow_constants::{Truncated, relations, series};
use sumflow_systems::points::{
    Condition, Demand, FirstOrder, Neighbourhood, Point, Row, Vector, exponents,
};
use sumflow_systems::problem::Problem;
use sumflow_systems::series::{Boundary, General, Obstacle, Verdict};

/// A free constant is exact. This many orders beyond the depth stand for that.
const FREE_ORDERS: i64 = 64;

/// The precision of the balls that only check exact terms.
const CHECK_BITS: i64 = 128;

/// How far to go.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// The highest power of the regulator in the equations.
    pub depth: i64,
    /// Whether to look for exact constants, whose cost grows fast with the depth.
    pub is_exact: bool,
    /// Whether to do so with irrational points too. That is worth it if they are printed.
    pub is_thorough: bool,
    /// Of a constant that is not found exactly.
    pub digits: u32,
    /// The values of the constants.
    pub named: Named<'a>,
    /// For the general solution: the name of the first, the second, ... constant that stays free.
    pub free: Option<&'a dyn Fn(usize) -> String>,
}

/// A problem with the values that its conditions fix.
#[derive(Default)]
pub struct Fixed {
    /// That problem. It is [contradicted](Problem::contradicted) if they cannot hold.
    pub problem: Problem,
    /// The number of the constants that they fix.
    pub count: usize,
    /// Whether a number was taken for 0 only because its ball holds 0.
    pub has_assumed: bool,
    /// Whether higher powers of the regulator might fix more.
    pub may_fix_more: bool,
}

/// The equations of one condition, and what their coefficients are found from.
struct Prepared<'a> {
    condition: &'a Condition,
    x: Fraction,
    near: Neighbourhood,
    rows: Vec<Row>,
}

/// Adds the values that the conditions fix. `names` are those of the unknowns, without a branch.
pub fn fix(
    problem: Problem,
    conditions: &[Condition],
    names: &[String],
    effort: Effort,
) -> Result<Fixed, Obstacle> {
    let (unknowns, mut all) = (problem.unknowns.clone(), problem.clone());
    all.unknowns.iter_mut().for_each(|unknown| unknown.order = Some(effort.depth));
    let general = General::new(all, None)?;
    if general.boundary.verdict != Verdict::Determined {
        // The values contradict the equations by themselves.
        return Ok(Fixed { problem, ..Fixed::default() });
    }
    let system = FirstOrder::of(&general.boundary)?.expandable()?.fuchsian()?;
    let prepared = conditions.iter().map(|it| Prepared::new(it, &system, &problem));
    let prepared = prepared.collect::<Result<Vec<_>, _>>()?;
    let (mut functions, mut exact) =
        (exact::Functions::new(&general.boundary, &system, effort.is_thorough), Vec::new());
    for own in &prepared {
        let found = effort
            .is_exact
            .then(|| functions.terms(&own.condition.at, &own.x, &own.near, &own.rows));
        exact.push(found.flatten());
    }
    let mut precisions = vec![effort.depth + 1; system.unknowns.len()];
    for (function, precision) in general.boundary.precisions()? {
        let own = &mut precisions[function.position() % system.unknowns.len()];
        *own = precision.min(*own);
    }

    let needed = i64::from(effort.digits) * 10 / 3 + 4;
    let (mut bits, mut before) = (needed + 150, i64::MIN);
    let (solved, arithmetic) = loop {
        let (arithmetic, mut equations) = (Arithmetic::new(bits, effort.named), Vec::new());
        for (own, exact) in prepared.iter().zip(&exact) {
            let terms = own.terms(exact.as_ref(), &general, &system, effort, bits)?;
            for (row, mut terms) in own.rows.iter().zip(terms) {
                let loss = loss(row);
                let given = terms.remove(0).truncated(precisions[row.unknown] + loss);
                let value = Series::exact(&row.value, effort.depth + 1 + loss);
                let terms =
                    terms.into_iter().map(|it| it.truncated(effort.depth + 1 + loss)).collect();
                let about = (&names[row.unknown], own.condition);
                equations.push(Equation { about, terms, value: arithmetic.minus(&value, &given)? });
            }
        }
        let free = |number| {
            let constant = series::exact(relations::named(&effort.free?(number)));
            Some(Series::exact(&constant, effort.depth + FREE_ORDERS))
        };
        let solved = match solve(equations, general.dimension, &free, &arithmetic)? {
            Ok(solved) => solved,
            Err(Failure { has_free: true, .. }) if has_regulator(&general) => {
                let why = "the conditions fail, unless a value that is missing has a high pole in the regulator";
                return Err(Undecided(why.into()).into());
            }
            Err(Failure { about: (name, condition), order, .. }) => {
                let doubt = ", and a number that vanishes in all its digits was taken for 0";
                let reason = contradiction(name, condition, order, &problem);
                let reason = reason + if arithmetic.has_assumed() { doubt } else { "" };
                return Ok(Fixed { problem: problem.contradicted(&reason), ..Fixed::default() });
            }
        };
        let values = solved.iter().filter_map(|it| Some(&it.as_ref()?.value));
        let accuracy = values.map(Series::accuracy).fold(needed, i64::min);
        if accuracy >= needed || accuracy < before.saturating_add(16) {
            break (solved, arithmetic);
        }
        (bits, before) = (bits + needed - accuracy + 64, accuracy);
    };

    let with = |keep: &dyn Fn(&Solved) -> bool| -> Result<Problem, Undecided> {
        let mut namer = Namer::default();
        let mut value = |own: &Option<Solved>| {
            own.as_ref().filter(|it| keep(it)).map(|it| it.value.named(effort.digits, &mut namer))
        };
        let values =
            solved.iter().map(|it| value(it).transpose()).collect::<Result<Vec<_>, _>>()?;
        Ok(Problem { unknowns: unknowns.clone(), ..general.with_values(&values) })
    };
    // A value that is tied to a missing one counts as given, so that only one of them is asked for.
    // It is right only if that one is 0, so it may not stay in a problem that would be solved.
    let mut fixed = with(&|_| true)?;
    if solved.iter().flatten().any(|it| it.is_tied)
        && Boundary::new(fixed.clone(), false)?.verdict != Verdict::NeedsValues
    {
        fixed = with(&|it| !it.is_tied)?;
    }
    let count = solved.iter().flatten().filter(|it| !it.is_free).count();
    let may_fix_more = has_regulator(&general)
        && count < general.dimension
        && count < prepared.iter().map(|it| it.rows.len()).sum();
    let has_assumed = arithmetic.has_assumed();
    Ok(Fixed { problem: fixed, count, has_assumed, may_fix_more })
}

impl<'a> Prepared<'a> {
    fn new(
        condition: &'a Condition,
        system: &FirstOrder,
        problem: &Problem,
    ) -> Result<Self, Obstacle> {
        let x = condition.at.variable(exact::axis(system));
        let regular =
            if let Demand::Regular(unknowns) = &condition.demand { &unknowns[..] } else { &[] };
        let mut near =
            Neighbourhood::new(system, &x, regular, 0).map_err(|obstacle| match obstacle {
                Obstacle::Undecided(why) => {
                    Undecided(format!("the condition at {}: {}", condition.text, why.0)).into()
                }
                other => other,
            })?;
        if let Demand::Expansion(values) = &condition.demand {
            near.reach(values.keys().map(|key| key.1 + 1).fold(1, i64::max))?;
        }
        let rows = condition.demand.rows(&near, &problem.symbols.logarithm());
        Ok(Prepared { condition, x, near, rows })
    }

    /// For each row its terms in the given solution, and then in that of each constant.
    fn terms(
        &self,
        exact: Option<&exact::Terms>,
        general: &General,
        system: &FirstOrder,
        effort: Effort,
        bits: i64,
    ) -> Result<Vec<Vec<Series>>, Obstacle> {
        let Some(exact) = exact else { return self.numbers(general, system, effort, bits) };
        let row = |row: &Row| {
            let none = Default::default();
            let value = row.terms.image(|key| exact.values.get(key).unwrap_or(&none));
            let missing = exact.missing.get(&row.unknown).map(|order| order + loss(row));
            let part = |it| Truncated { value: General::part(&value, it), precision: missing };
            let precision = effort.depth + 1 + loss(row).min(0);
            let all = constants(general).map(|it| Series::exact(&part(it), precision));
            (Vec::from_iter(all), precision)
        };
        let rows = Vec::from_iter(self.rows.iter().map(row));
        let is_whole =
            rows.iter().all(|(all, precision)| all.iter().all(|it| it.is_named_below(*precision)));
        // Where the numbers serve only as a check, a symbol may have any value.
        let any = |name: &str, bits| {
            let sum = name.bytes().map(i64::from).sum();
            (effort.named)(name, bits)
                .or_else(|| (!name.starts_with(PARAMETER)).then(|| Ball::integer(sum, bits)))
        };
        let (named, bits) =
            if is_whole { (&any as Named, CHECK_BITS) } else { (effort.named, bits) };
        let rows = rows.into_iter().map(|(all, _)| all);
        let numbers = match self.numbers(general, system, Effort { named, ..effort }, bits) {
            // The equations have a parameter.
            Err(Obstacle::Undecided(_)) if is_whole => return Ok(rows.collect()),
            numbers => numbers?,
        };
        let arithmetic = Arithmetic::new(bits, named);
        let row = |(exact, numbers): (Vec<_>, Vec<_>)| {
            exact.into_iter().zip(numbers).map(|(own, it)| arithmetic.merged(own, it)).collect()
        };
        Ok(rows.zip(numbers).map(row).collect::<Result<_, Undecided>>()?)
    }

    /// The same as balls.
    fn numbers(
        &self,
        general: &General,
        system: &FirstOrder,
        effort: Effort,
        bits: i64,
    ) -> Result<Vec<Vec<Series>>, Obstacle> {
        let starts =
            Vec::from_iter(constants(general).map(|it| Start::Series(general.solution(it).into())));
        let solutions = Vec::from_iter(starts.iter().map(|start| Solution {
            allowance: usize::MAX,
            system,
            start,
            named: effort.named,
        }));
        let (duals, none) = (self.near.duals()?, Vector::default());
        let terms = self.rows.iter().map(|row| {
            (row.terms.image(|key| self.near.terms.get(key).unwrap_or(&none)), effort.depth)
        });
        let found = Arrival::new(&duals, &self.x, terms).of(&solutions, bits)?;
        let lowest = solutions
            .iter()
            .map(|it| it.lowest(&system.unknowns))
            .collect::<Result<Vec<_>, _>>()?;
        let row = |(position, row): (usize, &Row)| {
            let column = |(found, lowest): (&Vec<BTreeMap<_, _>>, &Vec<Option<i64>>)| {
                // Below this, the products cancel.
                let first = lowest[row.unknown].map_or(i64::MAX, |lowest| lowest + loss(row));
                let terms =
                    found[position].range(first..).map(|(&k, ball)| (k, Number::ball(ball)));
                Series { terms: terms.collect(), precision: effort.depth + 1 }
                    .truncated(effort.depth + 1 + loss(row))
            };
            found.iter().zip(&lowest).map(column).collect()
        };
        Ok(self.rows.iter().enumerate().map(row).collect())
    }
}

/// The given solution, and then that of each constant.
fn constants(general: &General) -> impl Iterator<Item = Option<usize>> {
    [None].into_iter().chain((0..general.dimension).map(Some))
}

/// The factors of a row may have poles, which cost orders.
fn loss(row: &Row) -> i64 {
    row.terms.iter().filter_map(|(_, c)| c.valuation(Var::EP)).min().unwrap_or(0)
}

/// Whether the solution that a free constant multiplies can depend on the regulator.
fn has_regulator(general: &General) -> bool {
    let problem = &general.boundary.problem;
    let coefficients = problem.equations.iter().flat_map(|form| form.iter()).map(|(_, c)| c);
    coefficients.chain(&exponents(problem)).any(|c| c.depends_on(Var::EP))
}

fn contradiction(name: &str, condition: &Condition, order: i64, problem: &Problem) -> String {
    let (variable, regulator) = (&problem.symbols.variable, &problem.symbols.regulator);
    let what = match (&condition.demand, &condition.at) {
        (Demand::Regular(_), _) => "regularity",
        (Demand::Values(_), _) | (_, Point::Infinity) => "value",
        (Demand::Expansion(_), _) => "expansion",
    };
    format!(
        "the {what} of {name} at {variable} = {} contradicts the equations and the other values at order {regulator}^{order}; \
         a branch that is not listed is absent",
        condition.text
    )
}
