//! What the differential equations alone say: blocks, singular points, and the branches at x = 0.
//!
//! The lowest term x^e of a solution makes e a root of some block's indicial polynomial. Roots
//! that differ by integers are one branch, and its dimension is found from the exact series. This
//! finds every solution that is x^e times series and logarithms, if e is rational in the symbols.

use super::general::{Family, Free};
use super::recursion::Recursion;
use super::{Obstacle, System};
use crate::problem::Problem;
use crate::structure;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::{Combination, determinant};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::form::{self, Form, Function};

/// The solutions x^exponent Sum[I(n) x^n, {n, start, Infinity}] of the homogeneous equations.
pub struct Branch {
    /// The exponent, whose rational part is from 0 to below 1.
    pub exponent: Fraction,
    /// The lowest index at which some solution is not 0.
    pub start: i64,
    /// One value for each dimension.
    pub free: Vec<Free>,
    /// The highest power of the logarithm in a solution.
    pub logarithms: i64,
}

/// Homogeneous equations.
pub struct Local {
    problem: Problem,
    system: System,
}

impl Local {
    /// Takes a problem with no known functions, no values and the exponent 0.
    pub fn new(homogeneous: &Problem) -> Result<Local, Obstacle> {
        Ok(Local { system: System::new(homogeneous, 0)?, problem: homogeneous.clone() })
    }

    /// The unknowns of each irreducible block, lowest block first.
    pub fn blocks(&self) -> &[Vec<usize>] {
        &self.system.blocks
    }

    /// Jacobi's bound on the dimension of all solutions, which D I = A I attains.
    pub fn order(&self) -> i64 {
        let order_of = |block: &Vec<usize>| {
            let order = |row: usize, column: usize| {
                let form = &self.system.rows[block[row]].form;
                Some(form::powers(form, |f| f == Function::Unknown(block[column]))?.1)
            };
            let rows = structure::assign(block.len(), |row, column| Some(-order(row, column)?));
            rows.into_iter()
                .flatten()
                .enumerate()
                .filter_map(|(column, row)| order(row, column))
                .sum::<i64>()
        };
        self.blocks().iter().map(order_of).sum()
    }

    /// The irreducible polynomials at whose roots the highest derivatives cannot be solved for.
    pub fn singular_points(&self) -> BTreeSet<Poly> {
        let mut vanishing = BTreeSet::new();
        for block in self.blocks() {
            let own = |f: Function| matches!(f, Function::Unknown(i) if block.contains(&i));
            let leading = |form: &Form| -> Combination<Function> {
                let highest = form::powers(form, own).map(|range| range.1);
                form.iter()
                    .filter(|((f, k), _)| own(*f) && Some(*k) == highest)
                    .map(|((f, _), c)| (*f, c.clone()))
                    .collect()
            };
            let rows: Vec<_> = block.iter().map(|&i| leading(&self.system.rows[i].form)).collect();
            vanishing.extend(rows.iter().map(Combination::content));
            let rows: Vec<_> = rows.iter().map(|row| row.primitive()).collect();
            vanishing.extend(determinant(rows.into_iter()));
        }
        vanishing
            .iter()
            .flat_map(|value| value.split(Var::X).0.factor())
            .map(|(factor, _)| factor)
            .collect()
    }

    /// The branches that have a solution.
    pub fn branches(&self) -> Result<Vec<Branch>, Obstacle> {
        let recursion = |block: &Vec<usize>| Recursion::new(&self.problem, &self.system, block);
        let recursions = self.blocks().iter().map(recursion).collect::<Result<Vec<_>, _>>()?;
        let roots: Vec<_> = recursions.iter().map(lowest_roots).collect();
        let mut branches = Vec::new();
        for exponent in roots.iter().flat_map(BTreeMap::keys).collect::<BTreeSet<_>>() {
            let start =
                earliest(&recursions, roots.iter().map(|roots| roots.get(exponent).copied()));
            let family =
                Family::new(Problem { exponent: exponent.clone(), start, ..self.problem.clone() })?;
            if let Some(start) = family.support().map(|place| place.n).min() {
                let logarithms = family.support().map(|place| place.logarithm).max().unwrap_or(0);
                branches.push(Branch {
                    exponent: exponent.clone(),
                    start,
                    free: family.free,
                    logarithms,
                });
            }
        }
        branches
            .sort_by_key(|branch| (branch.exponent.derivative(Var::EP), branch.exponent.clone()));
        branches.reverse();
        Ok(branches)
    }
}

/// For each branch, an index below which a solution cannot begin in this block.
fn lowest_roots(block: &Recursion) -> BTreeMap<Fraction, i64> {
    let mut lowest = BTreeMap::new();
    for (factor, _) in
        block.indicial.split(Var::N).0.factor().iter().filter(|(factor, _)| factor.degree() == 1)
    {
        let root = -factor.coefficient(0);
        if root.valuation(Var::EP).is_some_and(|power| power < 0) {
            continue;
        }
        let whole = integer_part(&root);
        let first = whole - (block.implied_from - block.regular_from);
        let slot = lowest.entry(root - Fraction::from(whole)).or_insert(first);
        *slot = first.min(*slot);
    }
    lowest
}

/// An integer that grows by k when k is added to the value.
fn integer_part(value: &Fraction) -> i64 {
    let Some(var) = value.variables().next() else {
        return value.as_rational().and_then(|number| number.floor().to_i64()).unwrap_or(0);
    };
    let (numerator, denominator) = value.split(var);
    integer_part(&numerator.div_rem(&denominator).0.coefficient(0))
}

/// An index below which all solutions vanish. A pole in a coupling starts a block earlier than the
/// one below it.
fn earliest(recursions: &[Recursion], own: impl Iterator<Item = Option<i64>>) -> i64 {
    let mut firsts = BTreeMap::<Function, i64>::new();
    for (block, own) in recursions.iter().zip(own) {
        let terms = block.rows.iter().flat_map(Form::keys);
        let driven = terms.filter_map(|(function, shift)| Some(firsts.get(function)? - shift));
        if let Some(first) = driven.chain(own).min() {
            firsts.extend(block.unknowns.iter().map(|&function| (function, first)));
        }
    }
    firsts.into_values().min().unwrap_or(0)
}
