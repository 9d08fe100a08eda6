//! Where the numbers of a problem start from, and whether that fixes them.

use super::{Named, Solution, Start, Table};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_constants::{Series, series};
use sumflow_sums::Constant;
use sumflow_systems::points::{Condition, Demand, FirstOrder, Point, by_order};
use sumflow_systems::problem::{Need, Problem};
use sumflow_systems::series::{Boundary, Obstacle, Verdict};

/// A solution that is fixed to the wanted orders.
pub struct Started {
    system: FirstOrder,
    start: Start,
    wanted: Vec<(usize, i64)>,
    /// If each order is an unknown of its own: the number of the true unknowns, and the lowest order.
    orders: Option<(usize, i64)>,
}

/// Why a solution is not fixed.
pub struct Short {
    /// Not [`Verdict::Determined`].
    pub verdict: Verdict,
    /// What is missing, or too short.
    pub needs: Vec<Need>,
}

type Outcome = Result<Result<Started, Short>, Obstacle>;

fn wanted(problem: &Problem, count: usize) -> Vec<(usize, i64)> {
    let unknowns = problem.unknowns.iter().take(count).enumerate();
    unknowns.filter_map(|(i, unknown)| Some((i, unknown.order?))).collect()
}

impl Started {
    /// From the series at 0. All branches must want the same orders.
    pub fn at_origin(problem: Problem) -> Outcome {
        let boundary = Boundary::new(problem, false)?;
        if boundary.verdict != Verdict::Determined {
            return Ok(Err(Short { needs: boundary.needs(), verdict: boundary.verdict }));
        }
        let system = FirstOrder::of(&boundary)?.expandable()?.fuchsian()?;
        let wanted = wanted(&boundary.problem, system.unknowns.len());
        Ok(Ok(Started { system, start: Start::Series(boundary.into()), wanted, orders: None }))
    }

    /// From a condition that fixes a solution of homogeneous equations by itself, on whatever
    /// branches. `None` unless it gives all values at an ordinary point, or an expansion at 0.
    pub fn at_condition(problem: &Problem, condition: &Condition) -> Option<Outcome> {
        match (&condition.at, &condition.demand) {
            (_, Demand::Expansion(values)) => Some(Self::at_expansion(problem, values)),
            (Point::At(x), Demand::Values(values)) if !x.is_zero() => {
                let system = FirstOrder::new(problem, &[]).ok()?.expandable().ok()?;
                Self::at_point(system, problem, x, values).map(Ok)
            }
            _ => None,
        }
    }

    fn at_point(
        system: FirstOrder,
        problem: &Problem,
        x: &Fraction,
        values: &BTreeMap<usize, Series>,
    ) -> Option<Result<Started, Short>> {
        system.singular_points().iter().all(|it| !it.evaluate(x).is_zero()).then_some(())?;
        let read = system.definitions.iter().flat_map(|it| it.keys()).map(|key| key.0.position());
        // A value that no state reads would go unchecked.
        BTreeSet::from_iter(read).iter().eq(values.keys()).then_some(())?;
        let wanted = wanted(problem, problem.unknowns.len());
        let depths =
            system.connection.depths(wanted.iter().map(|&(i, order)| (&system.unknowns[i], order)));
        let (mut states, mut needed) = (Vec::new(), BTreeMap::new());
        for (definition, depth) in system.definitions.iter().zip(depths) {
            let mut state = Constant::default();
            for (&(function, derivative), c) in definition.iter() {
                let (value, c) = (
                    &values[&function.position()],
                    c.substitute(Var::X, x).filter(|_| derivative == 0)?,
                );
                let order = depth.zip(c.valuation(Var::EP)).map(|(depth, lowest)| depth - lowest);
                if order.zip(value.precision).is_some_and(|(order, precision)| precision <= order) {
                    let own: &mut Option<i64> = needed.entry(function.position()).or_default();
                    *own = order.max(*own);
                }
                state.add_scaled(&value.value, &c);
            }
            states.push(state);
        }
        let need = |(i, order): (usize, Option<i64>)| {
            Some(Need {
                unknown: Some(problem.unknowns[i].name.clone()),
                order: order?,
                ..Need::default()
            })
        };
        Some(match Vec::from_iter(needed.into_iter().filter_map(need)) {
            needs if needs.is_empty() => {
                Ok(Started { system, start: Start::Point(x.clone(), states), wanted, orders: None })
            }
            needs => Err(Short { verdict: Verdict::NeedsValues, needs }),
        })
    }

    fn at_expansion(problem: &Problem, values: &BTreeMap<(usize, i64), Series>) -> Outcome {
        // Otherwise the orders below those that are written need not vanish.
        let is_given = |unknown| values.keys().any(|key| key.0 == unknown);
        if !(0..problem.unknowns.len()).all(is_given) {
            return Err(Undecided(
                "an expansion that names no branch must give every unknown".into(),
            )
            .into());
        }
        let highest = problem.unknowns.iter().filter_map(|it| it.order).max().unwrap_or(0);
        let lowest = values.values().filter_map(series::lowest).fold(highest, i64::min);
        let known =
            values.values().filter_map(|it| it.precision).max().map_or(highest, |it| it - 1);
        let large = by_order(problem, values, lowest..=highest.max(known));
        let orders = Some((problem.unknowns.len(), lowest));
        // The larger problem has no regulator, so its verdict must not speak of one.
        let (names, unused) =
            (large.unknowns.clone(), format!(" at order {}^0", problem.symbols.regulator));
        let need = |need: Need| {
            let position = names.iter().position(|it| Some(&it.name) == need.unknown.as_ref())?;
            let (own, order) =
                (position % problem.unknowns.len(), position / problem.unknowns.len());
            Some(Need {
                unknown: Some(problem.unknowns[own].name.clone()),
                order: lowest + order as i64,
                ..need
            })
        };
        let restated = |Short { verdict, needs }| Short {
            needs: needs.into_iter().filter_map(need).collect(),
            verdict: match verdict {
                Verdict::Inconsistent(why) => Verdict::Inconsistent(why.replace(&unused, "")),
                other => other,
            },
        };
        Ok(Self::at_origin(large)?.map(|started| Started { orders, ..started }).map_err(restated))
    }

    /// Narrows those values of a [table](Self::table) that decimals in the input keep from their digits.
    pub fn sharpen(
        &self,
        table: &mut Table,
        points: &[Point],
        digits: u32,
        named: Named,
    ) -> Result<(), Obstacle> {
        let ordinary = points.iter().zip(&table.points).filter(|(_, found)| !found.is_limit);
        let ordinary = Vec::from_iter(ordinary.map(|(point, _)| point.clone()));
        let constants = match &self.start {
            Start::Series(boundary) => Vec::from_iter(boundary.problem.monomials()),
            Start::Point(_, values) => values.iter().flat_map(Constant::keys).collect(),
        };
        let walk = |named: Named| self.table(&ordinary, digits + 4, named);
        super::decimals::sharpen(table, constants.into_iter(), named, walk)?;
        table.measure(digits);
        Ok(())
    }

    /// The values at some points, to so many digits.
    pub fn table(&self, points: &[Point], digits: u32, named: Named) -> Result<Table, Obstacle> {
        self.table_within(points, digits, named, usize::MAX)
    }

    /// The polynomials at whose roots the equations or their sources are singular.
    pub(crate) fn singular_points(&self) -> BTreeSet<Poly> {
        self.system.singular_points()
    }

    /// A [table](Self::table) that is given up beyond an [allowance](Solution::allowance).
    pub(crate) fn table_within(
        &self,
        points: &[Point],
        digits: u32,
        named: Named,
        allowance: usize,
    ) -> Result<Table, Obstacle> {
        let solution = Solution { system: &self.system, start: &self.start, named, allowance };
        let mut table = solution.table(&self.wanted, points, digits)?;
        for (point, (count, lowest)) in table.points.iter_mut().zip(self.orders.into_iter().cycle())
        {
            for entry in &mut point.entries {
                (entry.unknown, entry.order) =
                    (entry.unknown % count, lowest + (entry.unknown / count) as i64);
            }
            point.entries.sort_by_key(|entry| (entry.unknown, entry.order));
        }
        Ok(table)
    }
}
