//! The equations for the sum of a problem's branches, and for its known functions, as Y' = A Y.

use super::lattice::stable_basis;
use super::sources::{Parts, Source, with_logarithm};
use super::{Connection, Vector};
use crate::blocks::{Block, MAX_WORDS, rules};
use crate::problem::{Problem, Unknown};
use crate::series::{Boundary, Obstacle, System};
use crate::structure;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::Span;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_ore::form::{self, Derivation, Form, Function};
use sumflow_sums::Sequence;

/// A system of first order that holds the unknowns.
#[derive(Clone, Default)]
pub struct FirstOrder {
    /// The equations of the states.
    pub connection: Connection,
    /// Each unknown, summed over the branches.
    pub unknowns: Vec<Vector>,
    /// Each state in the derivatives of the unknowns. The sources are numbered after those.
    pub definitions: Vec<Form>,
    pub(super) sources: Vec<Source>,
}

/// The exponent of each branch. The problem has a copy of the unknowns for each, in this order.
pub fn exponents(problem: &Problem) -> Vec<Fraction> {
    let own = |it: &Unknown| it.exponent.clone().unwrap_or_else(|| problem.exponent.clone());
    let mut all = Vec::from_iter(problem.unknowns.iter().map(own));
    all.dedup();
    all
}

impl FirstOrder {
    /// For the solution that a boundary selects.
    pub fn of(boundary: &Boundary) -> Result<FirstOrder, Obstacle> {
        let known = (0..boundary.system.known.len()).map(|i| boundary.known_sequence(i));
        Self::new(&boundary.problem, &Vec::from_iter(known))
    }

    /// `known` has the coefficients of the known functions, by the power of the logarithm.
    pub fn new(problem: &Problem, known: &[Sequence]) -> Result<FirstOrder, Obstacle> {
        let (mut system, size) =
            (FirstOrder::default(), problem.unknowns.len() / exponents(problem).len());
        if problem.unknowns.chunk_by(|a, b| a.exponent == b.exponent).any(|copy| copy.len() != size)
        {
            return Err(Undecided(
                "one of several branches has an input without a closed form".into(),
            )
            .into());
        }
        let equations = system.summed_equations(problem, known)?;
        let unknown = |i| problem.unknowns[..size].get(i).cloned().unwrap_or_default();
        let unknowns = (0..equations.len()).map(unknown).collect();
        let System { rows, blocks, .. } =
            System::new(&Problem { unknowns, equations, ..Problem::default() }, 0)?;
        let mut values = BTreeMap::new();
        for block in blocks {
            let (coupled, rows) =
                block.iter().map(|&i| (Function::Unknown(i), rows[i].clone())).unzip();
            system.add_block(Block { coupled, rows, ..Block::default() }, &mut values)?;
        }
        system.unknowns = (0..size).map(|i| values[&Function::Unknown(i)].clone()).collect();
        Ok(system)
    }

    /// Adds up the copies of each equation, and appends those of the sources.
    fn summed_equations(
        &mut self,
        problem: &Problem,
        known: &[Sequence],
    ) -> Result<Vec<Form>, Undecided> {
        let exponents = exponents(problem);
        let mut equations = vec![Form::default(); problem.equations.len() / exponents.len()];
        let (size, mut functions) = (equations.len(), BTreeMap::new());
        for (number, equation) in problem.equations.iter().enumerate() {
            let (branch, mut sum) = (number / size, Form::default());
            let gauge = &problem.exponent - &exponents[branch];
            for (&(function, order), c) in equation.iter() {
                let mut term = form::gauged(Derivation::Derivative, function, order, 0, &gauge);
                if let Function::Known(index) = function {
                    if let Entry::Vacant(entry) = functions.entry(index) {
                        let parts = known[index..].iter().step_by(problem.known.len());
                        let on = (branch, &exponents[branch]);
                        entry.insert(self.add_sources(parts, on, &mut equations)?);
                    }
                    term = form::substitute(
                        &term,
                        function,
                        &functions[&index],
                        Derivation::Derivative,
                    );
                } else if branch > 0 {
                    continue;
                }
                sum.add_scaled(&term, c);
            }
            equations[number % size].extend(sum);
        }
        Ok(equations)
    }

    /// A known function in new sources, from its coefficients of Log^0, Log^1, ...
    fn add_sources<'a>(
        &mut self,
        sequences: impl Iterator<Item = &'a Sequence>,
        (branch, exponent): (usize, &Fraction),
        equations: &mut Vec<Form>,
    ) -> Result<Form, Undecided> {
        let (mut function, mut factorial) = (Form::default(), Fraction::one());
        for (highest, sequence) in (0..).zip(sequences) {
            let (parts, first) = (Parts::of(sequence)?, equations.len());
            let copy = |part: Function, power: i64| {
                Function::Unknown(first + power as usize * parts.equations.len() + part.position())
            };
            for logarithm in 0..=highest {
                for (sequence, equation) in &parts.equations {
                    self.sources.push(Source { sequence: sequence.clone(), branch, logarithm });
                    equations.push(with_logarithm(equation, exponent, logarithm, copy));
                }
            }
            function.add_scaled(&with_logarithm(&parts.whole, exponent, highest, copy), &factorial);
            factorial *= Fraction::from(highest + 1);
        }
        Ok(function)
    }

    /// Gives the functions of a block their `values` in states.
    fn add_block(
        &mut self,
        block: Block,
        values: &mut BTreeMap<Function, Vector>,
    ) -> Result<(), Undecided> {
        let (block, rules) = rules::take(block, MAX_WORDS);
        if let Some(reason) = block.cut_off {
            return Err(Undecided(reason));
        }
        for (state, &function) in (self.definitions.len()..).zip(rules.keys()) {
            values.insert(function, Vector::term(state, Fraction::one()));
            let definition = block.definitions.get(&function).cloned();
            self.definitions.push(definition.unwrap_or_else(|| form::term(function, 0)));
        }
        // Only functions of lower blocks are differentiated here.
        let in_states = |form: &Form, values: &BTreeMap<_, Vector>, connection: &Connection| {
            let mut sum = Vector::default();
            for ((function, order), c) in form.iter() {
                let value = values[function].clone();
                sum.add_scaled(&(0..*order).fold(value, |it, _| connection.derivative(&it)), c);
            }
            sum
        };
        let rows = Vec::from_iter(rules.values().map(|it| in_states(it, values, &self.connection)));
        self.connection.0.extend(rows);
        for equation in block.equations.iter().rev() {
            let value = form::solve_for(&equation.row.form, (equation.target, 0));
            values.insert(equation.target, in_states(&value, values, &self.connection));
        }
        Ok(())
    }

    /// The same in states whose blocks have no pole in the regulator.
    pub fn expandable(self) -> Result<FirstOrder, Undecided> {
        let reason = "the equations keep a pole in the regulator, so they cannot be expanded in it";
        self.changed(|block| stable_basis(block, Var::EP)).ok_or_else(|| Undecided(reason.into()))
    }

    /// An [expandable](Self::expandable) system in states whose blocks, without the regulator, have
    /// at most a simple pole at x = 0.
    pub fn fuchsian(self) -> Result<FirstOrder, Undecided> {
        let lowest = |row: &Vector| row.map(|c| form::lowest_coefficient(c, 0));
        self.changed(|block| {
            stable_basis(&Connection(block.0.iter().map(lowest).collect()), Var::X)
        })
        .ok_or_else(|| {
            Undecided("a series would have to start at an irregular singular point".into())
        })
    }

    /// With new states for each irreducible block.
    fn changed(self, basis: impl Fn(&Connection) -> Option<Vec<Vector>>) -> Option<FirstOrder> {
        let rows = &self.connection.0;
        let read = Vec::from_iter(rows.iter().map(|row| row.keys().copied().collect()));
        let (mut new, mut old) = (rows.clone(), rows.clone());
        for states in structure::components(&read) {
            let inner = |(state, c): (&usize, &Fraction)| {
                Some((states.binary_search(state).ok()?, c.clone()))
            };
            let block = states.iter().map(|&i| rows[i].iter().filter_map(inner).collect());
            let mut span = Span::default();
            for (&state, vector) in states.iter().zip(basis(&Connection(block.collect()))?) {
                new[state] = vector.into_iter().map(|(i, c)| (states[i], c)).collect();
                span.insert(state, new[state].clone());
            }
            for state in states {
                old[state] = span.express(Vector::term(state, Fraction::one()))?;
            }
        }
        let in_new = |function: &Vector| function.image(|&i| &old[i]);
        Some(FirstOrder {
            connection: Connection(
                new.iter().map(|state| in_new(&self.connection.derivative(state))).collect(),
            ),
            unknowns: self.unknowns.iter().map(in_new).collect(),
            definitions: new.iter().map(|state| state.image(|&i| &self.definitions[i])).collect(),
            sources: self.sources,
        })
    }

    /// The irreducible polynomials at whose roots some order of the system or an unknown has a pole.
    pub fn singular_points(&self) -> BTreeSet<Poly> {
        let all = self.connection.0.iter().chain(&self.unknowns).flat_map(Vector::iter);
        let denominators = BTreeSet::from_iter(all.map(|(_, c)| c.denominator()));
        let lowest = denominators.iter().filter_map(|denominator| {
            Some(form::lowest_coefficient(denominator, denominator.valuation(Var::EP)?))
        });
        lowest.flat_map(|it| it.split(Var::X).0.factor()).map(|(factor, _)| factor).collect()
    }
}
