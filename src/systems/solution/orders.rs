//! L y_j = f_j, for each step and each order j (Blümlein, Klein, Schneider and Stan,
//! J. Symbolic Comput. 47, 2012). A coefficient is found when another first asks for it.

use super::nodes::{Closed, Nodes, Rule, State};
use super::outside::closed_rule;
use super::values::first_index;
use super::{Coefficient, Implicit, Obstruction, Solution, Values};
use crate::claims::READS_INTERLACING;
use crate::uncoupling::{Recurrences, Step};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided};
use sumflow_diagnostic::progress;
use sumflow_ore::form::{self, Form, Function};
use sumflow_ore::recurrence::Solver;
use sumflow_ore::recurrence::interlacing;
use sumflow_sums::{Sequence, Workspace};

/// Solves a block, given its values and the solutions of the blocks that it reads.
/// Fails if the steps depend on each other in a circle, which only a plugin can cause.
pub fn solve(
    block: &Recurrences,
    values: &Values,
    below: Vec<Solution>,
) -> Result<Solution, String> {
    let mut sources: Solution = below.into_iter().flatten().collect();
    for (&function, known) in &values.known {
        sources.insert(
            function,
            known.iter().map(|(&j, s)| (j, Coefficient::Closed(s.clone()))).collect(),
        );
    }
    let steps = block.steps.iter().filter(|step| values.depths.contains_key(&step.target));
    let steps: BTreeMap<_, _> = steps.map(|step| (step.target, Expanded::new(step))).collect();
    let lowest = lowest_orders(&steps, values, &sources);
    if let Some(solution) = super::by_parts::solve(block, values, &sources, &lowest) {
        return Ok(solution);
    }
    let (nodes, found, open, interlaces, workspace) = Default::default();
    let mut work =
        Work { block, values, sources, steps, lowest, nodes, found, open, interlaces, workspace };

    let mut solution = Solution::new();
    for (&unknown, &depth) in
        values.depths.iter().filter(|(f, _)| matches!(f, Function::Unknown(_)))
    {
        let coefficients = solution.entry(unknown).or_default();
        for order in
            work.lowest.get(&unknown).copied().into_iter().flat_map(|lowest| lowest..=depth)
        {
            let Some(node) = work.coefficient(unknown, order)? else { continue };
            coefficients.extend(work.export(node).map(|coefficient| (order, coefficient)));
        }
    }
    Ok(solution)
}

/// A step with its right side by powers of the regulator.
struct Expanded<'a> {
    step: &'a Step,
    /// The source and its shift, the power, and the coefficient.
    terms: Vec<((Function, i64), i64, Fraction)>,
    solver: Solver,
}

impl Expanded<'_> {
    fn new(step: &Step) -> Expanded<'_> {
        let by_power = step.right.iter().flat_map(|(&key, coefficient)| {
            form::orders(coefficient, i64::MAX)
                .into_iter()
                .map(move |(power, factor)| (key, power, factor))
        });
        Expanded { step, terms: by_power.collect(), solver: Solver::new(step.left.clone()) }
    }
}

/// Below these orders, neither a function's values nor its right side differ from 0.
fn lowest_orders(
    steps: &BTreeMap<Function, Expanded>,
    values: &Values,
    sources: &Solution,
) -> BTreeMap<Function, i64> {
    let of_sources = sources.iter().filter_map(|(&f, orders)| Some((f, *orders.keys().next()?)));
    let of_values =
        values.first.iter().filter_map(|(&f, orders)| Some((f, *orders.keys().next()?)));
    let mut lowest: BTreeMap<_, _> = of_sources.chain(of_values).collect();
    for _ in 0..steps.len() {
        let before = lowest.clone();
        for (&target, step) in steps {
            let fed = step
                .terms
                .iter()
                .filter_map(|((source, _), power, _)| Some(lowest.get(source)? + power));
            let order = fed.chain(lowest.get(&target).copied()).min();
            lowest.extend(order.map(|order| (target, order)));
        }
        if lowest == before {
            break;
        }
    }
    lowest
}

struct Work<'a> {
    block: &'a Recurrences,
    values: &'a Values,
    /// The coefficients of other blocks that have not been read yet.
    sources: Solution,
    steps: BTreeMap<Function, Expanded<'a>>,
    lowest: BTreeMap<Function, i64>,
    nodes: Nodes,
    /// The node of each coefficient: `Some(None)` for 0, and `None` while it is being found.
    found: BTreeMap<(Function, i64), Option<Option<Function>>>,
    /// What to say about each unknown's node that has no closed form.
    open: BTreeMap<Function, Coefficient>,
    /// Whether some node may be an interlacing. Recurrences in n for its readers would only grow.
    interlaces: bool,
    workspace: Workspace,
}

impl Work<'_> {
    /// The node for one order of a function, unless that is 0.
    fn coefficient(&mut self, function: Function, order: i64) -> Result<Option<Function>, String> {
        if self.lowest.get(&function).is_none_or(|&lowest| order < lowest) {
            return Ok(None);
        }
        if let Some(known) = self.found.get(&(function, order)) {
            return known.ok_or_else(|| {
                format!("the equation for {} depends on itself", self.block.names.of(function))
            });
        }
        self.found.insert((function, order), None);
        let node = match self.steps.get(&function).map(|step| step.terms.clone()) {
            None => self
                .sources
                .get_mut(&function)
                .and_then(|c| c.remove(&order))
                .map(|c| self.import(c)),
            Some(terms) => {
                let mut right = Form::default();
                for ((source, shift), power, factor) in terms {
                    right.extend(
                        self.coefficient(source, order - power)?
                            .map(|node| ((node, shift), factor)),
                    );
                }
                progress(|| self.describe(function, order));
                self.solve_step(function, order, right)
            }
        };
        self.found.insert((function, order), Some(node));
        Ok(node)
    }

    fn describe(&self, function: Function, order: i64) -> String {
        let closed = self.found.values().filter_map(|&node| self.nodes.closed(node??));
        let terms: usize = closed.map(|closed| closed.bulk.size()).sum();
        let names = &self.block.names;
        format!(
            "{} at {}^{order}, {terms} terms so far",
            names.of(function),
            names.symbols.regulator
        )
    }

    fn import(&mut self, coefficient: Coefficient) -> Function {
        match coefficient {
            Coefficient::Closed(sequence) => self.nodes.add_closed(sequence, &mut self.workspace),
            Coefficient::Open(obstruction, _) if self.may_interlace(&obstruction) => {
                self.nodes.add(self.block.start, State::Lost, BTreeMap::new())
            }
            Coefficient::Open(_, None) => {
                self.nodes.add(self.block.start, State::Lost, BTreeMap::new())
            }
            Coefficient::Open(_, Some(Implicit { left, right, from, values })) => {
                let right = Sequence { closed: right, from, values: BTreeMap::new() };
                let right = self.nodes.add_closed(right, &mut self.workspace);
                let rule = Rule { left, right: form::term(right, 0), from };
                self.nodes.add(self.block.start, State::Open(rule), values)
            }
        }
    }

    fn may_interlace(&mut self, obstruction: &Obstruction) -> bool {
        let may = match obstruction {
            Obstruction::Proved(factor) => matches!(interlacing::modulus(factor), Ok(Some(_))),
            Obstruction::Undecided(reason) => reason == READS_INTERLACING,
        };
        self.interlaces |= may;
        may
    }

    fn export(&mut self, node: Function) -> Option<Coefficient> {
        let closed = self.nodes.sequence(node, &mut self.workspace).map(Coefficient::Closed);
        closed.or_else(|| self.open.get(&node).cloned())
    }

    fn solve_step(&mut self, target: Function, order: i64, right: Form) -> Option<Function> {
        let step = self.steps[&target].step;
        let given = self
            .values
            .first
            .get(&target)
            .and_then(|orders| orders.get(&order))
            .cloned()
            .unwrap_or_default();
        if right.is_zero() && given.is_empty() {
            return None;
        }
        let is_unknown = matches!(target, Function::Unknown(_));
        let first = match is_unknown || self.block.definitions.contains_key(&target) {
            true => first_index(self.block, target),
            false => right.keys().map(|&(source, shift)| self.nodes[source].first - shift).min()?,
        };
        if right.keys().any(|(source, _)| matches!(self.nodes[*source].state, State::Lost)) {
            let node = self.nodes.add(first, State::Lost, given);
            let reason = match self.interlaces {
                true => READS_INTERLACING,
                false => "it reads a coefficient on which nothing could be decided",
            };
            self.open.insert(node, Coefficient::Open(Obstruction::Undecided(reason.into()), None));
            return Some(node);
        }
        let from = step.given_below.map_or(first, |end| end.max(first));
        let rule = Rule { left: step.left.clone(), right, from };
        let node = self.nodes.add(first, State::Open(rule.clone()), given);
        if rule.right.keys().all(|(source, _)| self.nodes.closed(*source).is_some()) {
            self.decide(node, &rule, Some(target));
        } else if is_unknown {
            match closed_rule(&self.nodes, node) {
                Ok(rule) => self.decide(node, &rule, None),
                Err(Undecided(reason)) => drop(
                    self.open.insert(node, Coefficient::Open(Obstruction::Undecided(reason), None)),
                ),
            }
        }
        let is_zero = |closed: &Closed| {
            closed.bulk.is_zero()
                && self.nodes[node].values.range(..closed.from).all(|(_, value)| value.is_zero())
        };
        Some(node).filter(|&node| !self.nodes.closed(node).is_some_and(is_zero))
    }

    /// Closes a node whose rule reads only closed ones, or notes why it stays open.
    fn decide(&mut self, node: Function, rule: &Rule, step: Option<Function>) {
        let Work { nodes, workspace, .. } = self;
        let solver = match step.and_then(|target| self.steps.get_mut(&target)) {
            Some(step) => &mut step.solver,
            None => &mut Solver::new(rule.left.clone()),
        };
        let obstruction = match nodes.close(node, rule, solver, workspace) {
            Ok(Ok(())) => return,
            Ok(Err(factor)) => Obstruction::Proved(factor),
            Err(Undecided(reason)) => Obstruction::Undecided(reason),
        };
        let (right, from) = (nodes.expression(&rule.right, workspace), nodes.holds_from(rule));
        let (right, values) = (workspace.expr(&right), nodes.values_below(node, from, workspace));
        let implicit = Implicit { left: rule.left.clone(), right, from, values };
        if self.may_interlace(&obstruction) {
            self.nodes[node].state = State::Lost;
        }
        self.open.insert(node, Coefficient::Open(obstruction, Some(implicit)));
    }
}
