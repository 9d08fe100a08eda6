//! The terms of a solution's expansion at a singular point.
//!
//! Each is a combination of the solution's products with those of the adjoint system. They are
//! constant, so they are taken at a point nearby that the series of both reach.

use super::disc::roots;
use super::disc::small;
use super::transport::{Solution, Start, Transport};
use super::{Named, Orders, add_product, enclosed};
use sumflow_algebra::{Approximation as Ball, Fraction, Undecided, Var, norm};
use sumflow_ore::form;
use sumflow_systems::points::{Duals, Vector};

/// Some terms at one point.
pub(crate) struct Arrival<'a> {
    duals: &'a Duals,
    starts: Vec<Start>,
    /// x as a function of t.
    x: &'a Fraction,
    /// For each term, its weights and the order that is wanted.
    terms: Vec<(Vector, i64)>,
}

impl<'a> Arrival<'a> {
    /// Each term is in the neighbourhood's basis, and comes with an order.
    pub fn new(
        duals: &'a Duals,
        x: &'a Fraction,
        terms: impl Iterator<Item = (Vector, i64)>,
    ) -> Self {
        let starts = duals.solutions.iter().map(|it| Start::Series(it.clone().into())).collect();
        let terms = terms.map(|(term, order)| (duals.weights(&term), order)).collect();
        Arrival { duals, starts, x, terms }
    }

    /// The terms of each of some solutions of one system.
    pub fn of(&self, solutions: &[Solution], bits: i64) -> Result<Vec<Vec<Orders>>, Undecided> {
        let Some(&Solution { named, .. }) = solutions.first() else { return Ok(Vec::new()) };
        let mut depths = vec![None; self.starts.len()];
        for (weights, order) in &self.terms {
            for (&dual, c) in weights.iter() {
                depths[dual] = depths[dual].max(c.valuation(Var::EP).map(|lowest| order - lowest));
            }
        }
        let own = Vec::from_iter(
            (0..self.duals.system.unknowns.len()).map(|i| Vector::term(i, Fraction::one())),
        );
        let duals = Vec::from_iter((0..depths.len()).filter_map(|number| {
            let dual = Solution {
                allowance: usize::MAX,
                system: &self.duals.system,
                start: &self.starts[number],
                named,
            };
            Some((number, depths[number]?, dual))
        }));
        // One side of a product is needed as far as the other's poles reach.
        let (mut below, mut wanted) = (vec![None; own.len()], vec![None; own.len()]);
        for solution in solutions {
            let found = solution.lowest(&own)?;
            below
                .iter_mut()
                .zip(found)
                .for_each(|(all, it)| *all = it.into_iter().chain(*all).min());
        }
        let (mut transports, mut t) = (Vec::new(), self.clear(&solutions[0], bits)?);
        for (_, depth, dual) in &duals {
            let functions = &self.duals.system.unknowns;
            for (wanted, lowest) in wanted.iter_mut().zip(dual.lowest(functions)?) {
                *wanted = lowest.map(|lowest| depth - lowest).max(*wanted);
            }
            let orders = below.iter().map(|lowest| lowest.map(|lowest| depth - lowest));
            transports.push(Transport::new(*dual, &to_orders(functions, orders))?);
        }
        let mut walks = transports
            .iter()
            .map(|it| it.walk(&enclosed(&t, bits, named)?))
            .collect::<Result<Vec<_>, _>>()?;
        while walks
            .iter()
            .flat_map(|walk| walk.radius())
            .any(|it| !Ball::of(&t, 64).is_some_and(|t| t.is_below(it)))
        {
            t *= Fraction::ratio(3, 4);
        }
        let duals_there =
            walks.iter_mut().map(|walk| walk.functions(&t, &enclosed(&t, bits, named)?));
        let duals_there = duals_there.collect::<Result<Vec<_>, _>>()?;

        let point = self.x.substitute(Var::X, &t).expect("it is no pole");
        let (x, wanted) =
            (super::table::located(&point, bits)?, to_orders(&own, wanted.into_iter()));
        let each = solutions.iter().map(|solution| {
            let states = Transport::new(*solution, &wanted)?.walk(&x)?.functions(&point, &x)?;
            let mut products = vec![Orders::new(); depths.len()];
            for ((number, depth, _), dual) in duals.iter().zip(&duals_there) {
                dual.iter()
                    .zip(&states)
                    .for_each(|(w, y)| add_product(&mut products[*number], w, y, *depth));
            }
            self.terms
                .iter()
                .map(|(weights, order)| weighted(weights, &products, *order, bits, named))
                .collect()
        });
        each.collect()
    }

    /// A t that is nearer to 0 than any other singular point, by a factor of 2 or more.
    fn clear(&self, solution: &Solution, bits: i64) -> Result<Fraction, Undecided> {
        let factors = solution.system.singular_points();
        let in_t =
            factors.iter().filter_map(|it| it.to_fraction(Var::X).substitute(Var::X, self.x));
        let in_t = in_t.flat_map(|it| norm(&it.split(Var::X).0).factor()).map(|(factor, _)| factor);
        let (singular, mut t) =
            (roots(&Vec::from_iter(in_t), bits, solution.named)?, Fraction::one());
        while singular.iter().any(|it| {
            !small(1)
                .over(it)
                .times(&Ball::of(&t, 64).unwrap_or(small(0)))
                .size()
                .is_below(&small(1))
        }) {
            t *= Fraction::ratio(1, 2);
        }
        Ok(t * Fraction::ratio(1, 2))
    }
}

/// The functions with their orders. One without is taken as 0.
fn to_orders(
    functions: &[Vector],
    orders: impl Iterator<Item = Option<i64>>,
) -> Vec<(Vector, i64)> {
    let each = functions.iter().zip(orders);
    each.map(|(function, order)| order.map(|order| (function.clone(), order)).unwrap_or_default())
        .collect()
}

fn weighted(
    weights: &Vector,
    products: &[Orders],
    highest: i64,
    bits: i64,
    named: Named,
) -> Result<Orders, Undecided> {
    let mut sum = Orders::new();
    for (&dual, weight) in weights.iter() {
        let Some(lowest) = products[dual].keys().next() else { continue };
        let orders = form::orders(weight, highest - lowest).into_iter();
        let weight = orders
            .map(|(order, c)| Ok((order, enclosed(&c, bits, named)?)))
            .collect::<Result<_, _>>()?;
        add_product(&mut sum, &weight, &products[dual], highest);
    }
    Ok(sum)
}
