//! The part of a solution on one branch at x = 0, order by order, with its exact first terms.

use super::lattice::relax;
use super::{FirstOrder, Large, exponents};
use crate::problem::known::lowest_order;
use crate::series::Boundary;
use crate::series::system::gauged;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_ore::form::{self, Function};
use sumflow_sums::{Constant, Evaluator};

/// A power series that the states are made of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Unknown(Function),
    Source(usize),
}

/// A factor, times a derivative of one order of a part.
struct Term {
    factor: Fraction,
    derivative: i64,
    part: Part,
    order: i64,
}

/// The terms of each state.
type Definitions = Vec<Vec<Term>>;

/// The coefficients of x^exponent Log[x]^k in the states. The nodes of k follow those of k - 1.
pub struct Frobenius<'a> {
    /// The branch.
    pub exponent: Fraction,
    /// Their equations.
    pub system: Large,
    /// For each node, a power of x below which it has no term. Divided by these, the nodes obey
    /// equations with at most a simple pole.
    pub offsets: Vec<i64>,
    terms: Vec<Vec<Term>>,
    boundary: &'a Boundary,
    first_order: &'a FirstOrder,
}

impl<'a> Frobenius<'a> {
    /// One for each branch, with each state to its depth, and their [lowest](Self::lowest) orders.
    /// The system must be [Fuchsian](FirstOrder::fuchsian).
    pub fn all(
        first_order: &'a FirstOrder,
        boundary: &'a Boundary,
        depths: &[Option<i64>],
    ) -> Result<(Vec<Frobenius<'a>>, Vec<Option<i64>>), Undecided> {
        let branches = definitions(first_order, boundary)?;
        let lowest = lowest_on_all(&branches, depths.len());
        let new = |(exponent, own): (_, Definitions)| {
            Self::new(first_order, boundary, exponent, &own, depths)
        };
        Ok((branches.into_iter().map(new).collect(), lowest))
    }

    /// For each state, a power of the regulator below which it vanishes on all branches.
    pub fn lowest(
        first_order: &FirstOrder,
        boundary: &Boundary,
    ) -> Result<Vec<Option<i64>>, Undecided> {
        Ok(lowest_on_all(&definitions(first_order, boundary)?, first_order.definitions.len()))
    }

    fn new(
        first_order: &'a FirstOrder,
        boundary: &'a Boundary,
        exponent: Fraction,
        definitions: &[Vec<Term>],
        depths: &[Option<i64>],
    ) -> Frobenius<'a> {
        let powers = definitions.len() / depths.len().max(1);
        let lowest = Vec::from_iter(definitions.iter().map(|it| lowest_of(it)));
        let connection = first_order.connection.on_branch(&exponent, powers);
        let system = Large::new(&connection, &lowest, &depths.repeat(powers));
        let terms = Vec::from_iter(system.nodes.iter().map(|node| {
            let each = definitions[node.state].iter().flat_map(|term| {
                let orders = form::orders(&term.factor, node.order - term.order).into_iter();
                orders.map(move |(own, factor)| Term { factor, order: node.order - own, ..*term })
            });
            Vec::from_iter(each)
        }));
        let start = boundary.problem.start;
        let offsets = offsets(
            &system,
            terms.iter().map(|terms| terms.iter().map(|it| it.lowest(start)).min()),
        );
        Frobenius { exponent, system, offsets, terms, boundary, first_order }
    }

    /// The first `length` coefficients of each node, from its offset on.
    pub fn head(&self, length: i64) -> Result<Vec<Vec<Constant>>, Undecided> {
        let (start, mut wanted) = (self.boundary.problem.start, BTreeMap::new());
        for (terms, offset) in self.terms.iter().zip(&self.offsets) {
            for term in terms {
                if let Part::Unknown(function) = term.part {
                    let end = offset + length - term.lowest(start) + start;
                    let own = wanted.entry(function).or_insert((start, term.order));
                    *own = (end.max(own.0), term.order.max(own.1));
                }
            }
        }
        let (series, mut evaluator) = (self.boundary.series(&wanted)?, Evaluator::default());
        let mut value = |part: Part, n: i64, order: i64| match part {
            Part::Unknown(function) => series.value(function, n, order),
            Part::Source(number) => {
                let source = &self.first_order.sources[number];
                let factorial: Fraction = (1..=source.logarithm).map(Fraction::from).product();
                source.sequence.value(n, &mut evaluator).map(|c| form::order(c, order) / &factorial)
            }
        };
        let mut heads = Vec::new();
        for (terms, &offset) in self.terms.iter().zip(&self.offsets) {
            let mut head = vec![Constant::default(); length as usize];
            for term in terms {
                let (skipped, first) = (term.lowest(start) - offset, term.first(start));
                let power = term.factor.valuation(Var::X).unwrap_or(0);
                let (up, down) = (&term.factor * Fraction::var(Var::X).pow(-power)).split(Var::X);
                let factors = up.div_series(&down, (length - skipped).max(1)).coefficients();
                for (position, n) in (skipped..length).zip(first..) {
                    let falling = (0..term.derivative).map(|i| Fraction::from(n - i)).product();
                    let value = value(term.part, n, term.order).scaled(&falling);
                    let sums = head[position as usize..].iter_mut();
                    sums.zip(&factors).for_each(|(sum, factor)| sum.add_scaled(&value, factor));
                }
            }
            heads.push(head);
        }
        Ok(heads)
    }
}

impl Term {
    /// The lowest index of its part.
    fn first(&self, start: i64) -> i64 {
        if matches!(self.part, Part::Source(_)) { start.min(0) } else { start }
    }

    /// The power of x that belongs to that index.
    fn lowest(&self, start: i64) -> i64 {
        self.first(start) - self.derivative + self.factor.valuation(Var::X).unwrap_or(0)
    }
}

/// Each branch's exponent, and its coefficient of each power of the logarithm in each state. Here a
/// term stands for all orders of its part, and has the lowest of them.
fn definitions(
    first_order: &FirstOrder,
    boundary: &Boundary,
) -> Result<Vec<(Fraction, Definitions)>, Undecided> {
    let (count, size) = (boundary.problem.unknowns.len(), first_order.unknowns.len());
    let lowest = boundary.lowest_orders()?;
    let is_driven = lowest.keys().any(|function| matches!(function, Function::Known(_)));
    let part = |branch: usize, function: usize, power: i64| match function.checked_sub(size) {
        None => {
            let own = Function::Unknown(power as usize * count + branch * size + function);
            Some((Part::Unknown(own), *lowest.get(&own)?))
        }
        Some(number) => {
            let source = &first_order.sources[number];
            (is_driven && (source.branch, source.logarithm) == (branch, power)).then_some(())?;
            Some((Part::Source(number), lowest_order(&source.sequence)?))
        }
    };
    let on_branch = |(branch, exponent): (usize, Fraction)| {
        let mut all = Vec::new();
        for power in 0..(boundary.system.rows.len() / count) as i64 {
            all.extend(first_order.definitions.iter().map(|definition| {
                let terms = gauged(definition, &exponent, power).into_iter();
                Vec::from_iter(terms.filter_map(|((function, derivative, power), factor)| {
                    let (part, order) = part(branch, function.position(), power)?;
                    Some(Term { factor, derivative, part, order })
                }))
            }));
        }
        (exponent, all)
    };
    Ok(exponents(&boundary.problem).into_iter().enumerate().map(on_branch).collect())
}

fn lowest_on_all(branches: &[(Fraction, Definitions)], size: usize) -> Vec<Option<i64>> {
    let own = |state| branches.iter().flat_map(move |(_, all)| all[state..].iter().step_by(size));
    (0..size).map(|state| own(state).filter_map(|it| lowest_of(it)).min()).collect()
}

fn lowest_of(definition: &[Term]) -> Option<i64> {
    definition.iter().filter_map(|term| Some(term.order + term.factor.valuation(Var::EP)?)).min()
}

/// Lowers the nodes' lowest powers of x until each term of x D reads no higher power than it gives.
fn offsets(system: &Large, lowest: impl Iterator<Item = Option<i64>>) -> Vec<i64> {
    let power = |position: usize| system.polynomials[position].0.valuation().unwrap_or(0);
    let edges = system.nodes.iter().enumerate().flat_map(|(row, node)| {
        node.terms
            .iter()
            .map(move |&(own, column)| (column, row, power(own) + 1 - power(node.denominator)))
    });
    let mut offsets = Vec::from_iter(lowest.map(|power| power.or(Some(0))));
    assert!(relax(&mut offsets, &Vec::from_iter(edges)), "the blocks are Fuchsian");
    offsets.into_iter().flatten().collect()
}
