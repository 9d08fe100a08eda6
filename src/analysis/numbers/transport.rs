//! Carries a solution from where it is known to one point after another.

use super::disc::{Disc, Equations, INSIDE, roots};
use super::disc::{largest, small};
use super::origin::Origin;
use super::path::Plane;
use super::{Named, Orders, add_product, enclosed};
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Approximation as Ball, Fraction, Poly, Undecided, Var};
use sumflow_constants::valuation;
use sumflow_ore::form;
use sumflow_sums::Constant;
use sumflow_systems::points::{FirstOrder, Frobenius, Large, Vector};
use sumflow_systems::series::Boundary;

/// The discs on the way to one corner.
const MOST_DISCS: usize = 5000;
/// The work of finding a disc's radius, in the unit of [`Solution::allowance`].
const RADIUS_WORK: usize = 500;

/// Where a solution is known.
#[derive(Clone)]
pub enum Start {
    /// At x = 0, as a series. The system must be [Fuchsian](FirstOrder::fuchsian).
    Series(Box<Boundary>),
    /// At an ordinary point other than 0, with each state's value, which is rational in the regulator.
    Point(Fraction, Vec<Constant>),
}

/// One solution of a system.
#[derive(Clone, Copy)]
pub struct Solution<'a> {
    /// It must be [expandable](FirstOrder::expandable).
    pub system: &'a FirstOrder,
    /// Where it is known.
    pub start: &'a Start,
    /// The values of the constants.
    pub named: Named<'a>,
    /// How much work the discs of one table may take, roughly in words of their coefficients.
    pub allowance: usize,
}

/// A state, a power of the regulator, and its coefficient.
type Factor = (usize, i64, Fraction);

/// What is exact in the work on some functions of a solution, and so serves at any precision.
pub(crate) struct Transport<'a> {
    solution: Solution<'a>,
    depths: Vec<Option<i64>>,
    branches: Vec<Frobenius<'a>>,
    large: Large,
    singular: BTreeSet<Poly>,
    /// For each function its highest order, and the states' factors.
    functions: Vec<(i64, Vec<Factor>)>,
    spent: Cell<usize>,
}

/// The same at one precision, with the place that it has come to.
pub(crate) struct Walk<'a> {
    transport: &'a Transport<'a>,
    equations: Equations<'a>,
    singular: Vec<Ball>,
    origin: Option<Origin<'a>>,
    /// No disc need be larger.
    extent: Ball,
    /// The start at an ordinary point, and the last point.
    base: Option<(Ball, Disc)>,
    last: Option<(Ball, Disc)>,
}

pub(crate) fn number(value: &Constant, bits: i64, named: Named) -> Result<Ball, Undecided> {
    value.iter().try_fold(Ball::integer(0, bits), |sum, (constants, c)| {
        let term =
            constants.factors().try_fold(enclosed(c, bits, named)?, |term, (name, power)| {
                let own =
                    named(name, bits).ok_or_else(|| Undecided(format!("{name} has no value")))?;
                Ok(term.times(&own.pow(power)))
            });
        Ok(sum.plus(&term?))
    })
}

impl Solution<'_> {
    /// A power of the regulator below which each state vanishes; `None` if it is 0.
    fn lowest_states(&self) -> Result<Vec<Option<i64>>, Undecided> {
        match self.start {
            Start::Series(boundary) => Frobenius::lowest(self.system, boundary),
            Start::Point(_, values) => {
                let mut lowest = Vec::from_iter(values.iter().map(|value| valuation(value, None)));
                self.system.connection.spread(&mut lowest);
                Ok(lowest)
            }
        }
    }

    /// The same for some functions.
    pub(crate) fn lowest(&self, functions: &[Vector]) -> Result<Vec<Option<i64>>, Undecided> {
        let states = self.lowest_states()?;
        let term = |(&state, c): (&usize, &Fraction)| Some(states[state]? + c.valuation(Var::EP)?);
        Ok(functions.iter().map(|function| function.iter().filter_map(term).min()).collect())
    }
}

impl<'a> Transport<'a> {
    /// For these functions, each up to an order.
    pub fn new(solution: Solution<'a>, wanted: &[(Vector, i64)]) -> Result<Self, Undecided> {
        let connection = &solution.system.connection;
        let depths = connection.depths(wanted.iter().map(|(function, order)| (function, *order)));
        let (branches, lowest) = match solution.start {
            Start::Series(boundary) => Frobenius::all(solution.system, boundary, &depths)?,
            Start::Point(..) => (Vec::new(), solution.lowest_states()?),
        };
        let expanded = |(function, highest): &(Vector, i64)| {
            let terms = function.iter().flat_map(|(&state, c)| {
                let orders =
                    lowest[state].into_iter().flat_map(|own| form::orders(c, highest - own));
                orders.map(move |(order, c)| (state, order, c))
            });
            (*highest, terms.collect())
        };
        let (functions, singular) =
            (wanted.iter().map(expanded).collect(), solution.system.singular_points());
        Ok(Transport {
            large: Large::new(connection, &lowest, &depths),
            solution,
            depths,
            branches,
            singular,
            functions,
            spent: Cell::new(0),
        })
    }

    /// Starts at the precision of `extent`, a size that no point to come exceeds.
    pub fn walk(&'a self, extent: &Ball) -> Result<Walk<'a>, Undecided> {
        let (bits, named) = (extent.bits(), self.solution.named);
        let (equations, singular) =
            (Equations::new(&self.large, bits, named)?, roots(&self.singular, bits, named)?);
        let extent = extent.size().times(&Ball::exactly([1.25, 0.0], bits));
        let mut walk = Walk {
            transport: self,
            equations,
            singular,
            origin: None,
            extent,
            base: None,
            last: None,
        };
        match self.solution.start {
            Start::Series(_) => {
                let most = walk.equations.radius(&small(0), &walk.extent);
                walk.origin = Some(Origin::new(&self.branches, &self.depths, &most, named)?);
            }
            Start::Point(point, values) => {
                let centre = enclosed(point, bits, named)?;
                let value = |node: &sumflow_systems::points::Node| {
                    number(&values[node.state].map(|c| form::order(c, node.order)), bits, named)
                };
                let values = self.large.nodes.iter().map(value).collect::<Result<Vec<_>, _>>()?;
                walk.extent = largest([walk.extent.clone(), centre.clone()].into_iter());
                let disc = walk.equations.disc(centre.clone(), &walk.extent, None, &values)?;
                walk.base = Some((centre, disc));
            }
        }
        Ok(walk)
    }
}

impl Walk<'_> {
    /// The radius within which the series at 0 serve.
    pub fn radius(&self) -> Option<&Ball> {
        self.origin.as_ref().map(|origin| &origin.radius)
    }

    /// Whether the line from 0 to a point off the real axis meets a singular point.
    pub fn is_blocked(&self, x: &Ball) -> bool {
        !super::path::is_real(x) && Plane(&self.singular).is_blocked(&Ball::integer(0, x.bits()), x)
    }

    /// The functions at an ordinary point, which is given exactly and as a ball.
    pub fn functions(&mut self, point: &Fraction, x: &Ball) -> Result<Vec<Orders>, Undecided> {
        let states = self.states(x)?;
        let mut functions = Vec::new();
        for (highest, terms) in &self.transport.functions {
            let mut sum = Orders::new();
            for (state, order, factor) in terms {
                let factor = factor.substitute(Var::X, point).expect("the point is ordinary");
                add_product(
                    &mut sum,
                    &BTreeMap::from([(
                        *order,
                        enclosed(&factor, x.bits(), self.transport.solution.named)?,
                    )]),
                    &states[*state],
                    *highest,
                );
            }
            functions.push(sum);
        }
        Ok(functions)
    }

    fn states(&mut self, x: &Ball) -> Result<Vec<Orders>, Undecided> {
        let plane = Plane(&self.singular);
        if let Some(origin) =
            self.origin.as_ref().filter(|origin| x.size().is_below(&origin.radius))
        {
            return origin.states(x, x, self.transport.solution.named);
        }
        // Every disc costs digits, so the way back from beside a singular point is not worth it.
        let room = self.equations.radius(x, &self.extent).exponent() - 6;
        self.last
            .take_if(|(_, disc)| disc.chart.radius.exponent() < room && !disc.chart.contains(x));
        let shortcut = |(from, disc): (Ball, Disc)| Some((plane.shortcut(&from, x)?, from, disc));
        let (corners, mut position, mut disc) =
            match (self.last.take().and_then(shortcut), &self.base) {
                (Some(found), _) => found,
                (None, Some((from, disc))) => {
                    let around =
                        || plane.around(from, x, &self.equations.radius(&small(0), &from.size()));
                    (plane.shortcut(from, x).unwrap_or_else(around), from.clone(), disc.clone())
                }
                (None, None) => {
                    let corners = plane.along(&Ball::integer(0, x.bits()), x);
                    let (position, disc) = self.leave_origin(&corners[0], x)?;
                    (corners, position, disc)
                }
            };
        for corner in corners {
            disc = self.follow(position, disc, &corner)?;
            position = corner;
        }
        let (powers, mut states) =
            (disc.powers(x), vec![Orders::new(); self.transport.depths.len()]);
        for (position, node) in self.transport.large.nodes.iter().enumerate() {
            states[node.state].insert(node.order, disc.value(position, &powers));
        }
        self.last = Some((position, disc));
        Ok(states)
    }

    /// The last point on the way to a corner that the series at 0 reach, with a disc around it.
    fn leave_origin(&self, corner: &Ball, goal: &Ball) -> Result<(Ball, Disc), Undecided> {
        let origin = self.origin.as_ref().expect("a walk has a start");
        let position = corner.times(&inside(&origin.radius)).over(&corner.size());
        let centre = position.midpoint(10);
        let states = origin.states(&centre, goal, self.transport.solution.named)?;
        let value = |node: &sumflow_systems::points::Node| {
            states[node.state]
                .get(&node.order)
                .cloned()
                .unwrap_or_else(|| Ball::integer(0, centre.bits()))
        };
        let values = Vec::from_iter(self.transport.large.nodes.iter().map(value));
        let direction = corner.over(&corner.size());
        Ok((position, self.equations.disc(centre, &self.extent, Some(&direction), &values)?))
    }

    /// A disc that holds `to`, by discs along the straight line. The centres are short numbers
    /// beside the line, so that a product with a coefficient takes linear time.
    fn follow(&self, from: Ball, mut disc: Disc, to: &Ball) -> Result<Disc, Undecided> {
        let way = to.minus(&from);
        let (direction, mut done) = (way.over(&way.size()), Ball::integer(0, to.bits()));
        for count in 0..MOST_DISCS {
            if disc.chart.contains(to) {
                return Ok(disc);
            }
            sumflow_diagnostic::progress(|| {
                format!("Taylor series {count} of this leg, at {} bits", to.bits())
            });
            let Transport { spent, solution, .. } = self.transport;
            spent.set(spent.get() + RADIUS_WORK + disc.terms() * (to.bits() as usize).div_ceil(64));
            if spent.get() > solution.allowance {
                return Err(Undecided("the path would take too long".into()));
            }
            let position = |done: &Ball| from.plus(&direction.times(done));
            done = done.plus(&disc.chart.room(&position(&done), &direction));
            let position = position(&done);
            let centre =
                position.midpoint(9 + (position.exponent() - disc.chart.radius.exponent()).max(0));
            let centre = if disc.chart.contains(&centre) { centre } else { position };
            if !disc.chart.contains(&centre) {
                break;
            }
            let powers = disc.powers(&centre);
            let values = Vec::from_iter(
                (0..self.transport.large.nodes.len()).map(|node| disc.value(node, &powers)),
            );
            disc = self.equations.disc(centre, &self.extent, Some(&direction), &values)?;
        }
        Err(Undecided(format!("the path would take more than {MOST_DISCS} steps")))
    }
}

/// A little less than a radius.
fn inside(radius: &Ball) -> Ball {
    radius.times(&Ball::exactly([INSIDE, 0.0], 32))
}
