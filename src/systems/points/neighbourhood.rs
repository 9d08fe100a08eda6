//! All solutions near a point, in a variable t that vanishes there.
//!
//! For a generic regulator they are t^exponent times series and logarithms. Expanded in it, the
//! branches whose exponents then differ by integers merge. A solution of the adjoint system picks
//! one coefficient out of any solution, since their product is constant.

use super::connection::in_variable;
use super::{Connection, FirstOrder, Vector};
use crate::problem::Problem;
use crate::series::{Boundary, Branch, General, Local, Obstacle};
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_ore::form::Function;

/// The number of powers of t within which regularity must show.
const MOST_POWERS: i64 = 256;

/// An unknown, a power of t, and a power of Log[t].
pub type Key = (usize, Fraction, i64);

/// The local solutions.
pub struct Neighbourhood {
    /// Each coefficient below the power [`Self::end`], in a basis of the solutions.
    pub terms: BTreeMap<Key, Vector>,
    /// At least 1.
    pub end: i64,
    connection: Connection,
    problem: Problem,
    branches: Vec<Branch>,
    /// For each unknown, the branches that have t^0 in it: what the exponent gains with the
    /// regulator, and the number of powers of the logarithm.
    merging: BTreeMap<usize, BTreeMap<Fraction, i64>>,
}

/// A basis of the adjoint's solutions.
pub struct Duals {
    /// The adjoint system in t. Its unknowns pair with the states.
    pub system: FirstOrder,
    /// One for each solution.
    pub solutions: Vec<Boundary>,
    /// Each one's products with the basis of the neighbourhood.
    products: Span<usize, usize>,
}

impl Neighbourhood {
    /// `x` is a function of t. The terms reach so far that they show whether the `regular` unknowns
    /// are analytic, and have `logarithms` more powers of Log[t] than that needs.
    pub fn new(
        system: &FirstOrder,
        x: &Fraction,
        regular: &[usize],
        logarithms: i64,
    ) -> Result<Neighbourhood, Obstacle> {
        let connection = system.connection.in_variable(x);
        let unknowns = Vec::from_iter(system.unknowns.iter().map(|it| in_variable(it, x)));
        let problem = connection.problem(&unknowns);
        let branches = all_branches(&problem, connection.0.len())?;
        let last =
            branches.iter().flat_map(|it| it.free.iter().map(|free| free.n + whole_part(it)));
        let end = if regular.is_empty() { 1 } else { last.fold(0, i64::max) + 1 };
        let (terms, merging) = Default::default();
        let mut near = Neighbourhood { terms, end, connection, problem, branches, merging };
        let functions = Vec::from_iter(regular.iter().map(|&i| &unknowns[i]));
        // With that rank, a solution whose terms vanish vanishes in these unknowns altogether. Its
        // part on a branch and its derivative by Log[t] are solutions too, so the terms show all.
        while near.end <= MOST_POWERS {
            near.expand(logarithms)?;
            let mut span = Span::default();
            for (_, term) in near.terms.iter().filter(|(key, _)| regular.contains(&key.0)) {
                span.insert(span.rank(), term.clone());
            }
            if near.connection.generates(&functions, span.rank()) {
                return Ok(near);
            }
            near.end = 2 * near.end + 1;
        }
        Err(Undecided(format!("regularity does not show within {MOST_POWERS} powers")).into())
    }

    /// Takes the terms below this power at least.
    pub fn reach(&mut self, end: i64) -> Result<(), Obstacle> {
        self.end = self.end.max(end);
        self.expand(0)
    }

    fn expand(&mut self, logarithms: i64) -> Result<(), Obstacle> {
        // The powers of Log[t] obey a recurrence of this order, which is monic and has no pole in
        // the regulator. So those that follow say nothing new.
        let order: i64 = self.branches.iter().map(|branch| branch.logarithms + 1).sum();
        let (size, mut first) = (self.connection.0.len(), 0);
        self.terms.clear();
        for branch in &self.branches {
            let end = self.end - whole_part(branch);
            let basis = General::on_branch(&self.problem, branch, end)?;
            basis.boundary.lowest_orders()?;
            let lowest = branch.exponent.at(Var::EP, 0).unwrap_or_default();
            let gain = &branch.exponent - &lowest;
            for ((function, n, own), vector) in
                coefficients(&basis, first).filter(|((_, n, _), _)| *n < end)
            {
                let Some(unknown) = function.checked_sub(size) else { continue };
                let (power, mut factor) = (&lowest + Fraction::from(n), Fraction::one());
                if power.is_zero() {
                    self.merging
                        .entry(unknown)
                        .or_default()
                        .insert(gain.clone(), branch.logarithms + 1);
                }
                for k in own..=order + logarithms {
                    let term = self.terms.entry((unknown, power.clone(), k)).or_default();
                    term.add_scaled(&vector, &factor);
                    factor *= &gain / Fraction::from(k - own + 1);
                }
            }
            first += branch.free.len();
        }
        self.terms.retain(|_, term| !term.is_zero());
        Ok(())
    }

    /// The constant term of an unknown's part with integer powers, as a combination of its terms.
    pub(super) fn value(&self, unknown: usize) -> Combination<Key> {
        // As a polynomial in d/dLog, this is 1 on that part and 0 on the others.
        let mut branches = self.merging.get(&unknown).cloned().unwrap_or_default();
        let Some(own) = branches.remove(&Fraction::zero()) else { return Combination::default() };
        let others: Poly =
            branches.iter().map(|(gain, &count)| Poly::linear(-gain).pow(count)).product();
        let projector = Poly::one().div_series(&others, own) * &others;
        let term = |(k, c): (i64, Fraction)| {
            ((unknown, Fraction::zero(), k), c * (1..=k).map(Fraction::from).product::<Fraction>())
        };
        (0..).zip(projector.coefficients()).map(term).collect()
    }

    /// The solutions of the adjoint system.
    pub fn duals(&self) -> Result<Duals, Obstacle> {
        let (problem, size) = (self.connection.adjoint().problem(&[]), self.connection.0.len());
        let (mut solutions, mut products) = (Vec::new(), Span::default());
        for dual in all_branches(&problem, size)? {
            let partner = |it: &&Branch| (&it.exponent + &dual.exponent).to_i64().is_some();
            let before = self.branches.iter().take_while(|it| !partner(it));
            let first = before.map(|it| it.free.len()).sum();
            let branch = self.branches.iter().find(partner).expect("the exponents are opposite");
            let sum = -(&branch.exponent + &dual.exponent).to_i64().unwrap_or(0);
            let basis = General::on_branch(&self.problem, branch, sum - dual.start + 1)?;
            let basis = BTreeMap::from_iter(coefficients(&basis, first));
            let own = General::on_branch(&problem, &dual, sum - branch.start + 1)?;
            let mut rows = vec![Vector::default(); dual.free.len()];
            for ((state, n, _), vector) in coefficients(&own, 0).filter(|(key, _)| key.2 == 0) {
                let Some(other) = basis.get(&(state, sum - n, 0)) else { continue };
                vector.iter().for_each(|(&i, c)| rows[i].add_scaled(other, c));
            }
            for (number, row) in rows.into_iter().enumerate() {
                products.insert(solutions.len(), row);
                solutions.push(own.solution(Some(number)));
            }
        }
        let system = FirstOrder::new(&problem, &[])?.expandable()?.fuchsian()?;
        Ok(Duals { system, solutions, products })
    }
}

impl Duals {
    /// A term of any solution, from the products of the duals with that solution.
    pub fn weights(&self, term: &Vector) -> Vector {
        self.products.express(term.clone()).expect("the duals are a basis")
    }
}

/// The branches, if they have all solutions.
fn all_branches(problem: &Problem, size: usize) -> Result<Vec<Branch>, Obstacle> {
    let branches = Local::new(problem)?.branches()?;
    let is_rational =
        |it: &Branch| it.exponent.at(Var::EP, 0).is_some_and(|e| e.as_rational().is_some());
    let found: usize = branches.iter().filter(|it| is_rational(it)).map(|it| it.free.len()).sum();
    let reason = "not all solutions at that point are series with a rational exponent";
    if found == size { Ok(branches) } else { Err(Undecided(reason.into()).into()) }
}

/// The integer part of the exponent, without the regulator.
fn whole_part(branch: &Branch) -> i64 {
    let lowest = branch.exponent.at(Var::EP, 0).unwrap_or_default();
    lowest.as_rational().and_then(|it| it.floor().to_i64()).unwrap_or(0)
}

/// By unknown, index and power of the logarithm. The solutions are numbered from `first`.
fn coefficients(
    basis: &General,
    first: usize,
) -> impl Iterator<Item = ((usize, i64, i64), Vector)> {
    let count = basis.boundary.problem.unknowns.len();
    let values = basis.boundary.first_values().filter(|(.., value)| !value.is_zero());
    values.map(move |(function, n, value): (Function, _, _)| {
        let term = |(constants, c): (_, &Fraction)| {
            Some((first + General::split(constants).0?, c.clone()))
        };
        let position = function.position();
        ((position % count, n, (position / count) as i64), value.iter().filter_map(term).collect())
    })
}
