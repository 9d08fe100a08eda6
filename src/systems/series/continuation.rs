//! The selected solution beyond its first coefficients.

use super::Boundary;
use super::expansion::{Series, expand};
use super::head::Entry;
use super::recursion::Recursion;
use super::system::known_value;
use crate::problem::Problem;
use std::collections::BTreeMap;
use sumflow_algebra::{Undecided, Var};
use sumflow_ore::form;
use sumflow_ore::form::Function;
use sumflow_ore::reach::check_reach;
use sumflow_sums::{Constant, Evaluator, Monomial, Sequence};

impl Boundary {
    /// A known function's coefficient, exact in the regulator.
    pub(crate) fn known_value(&self, index: usize, n: i64, evaluator: &mut Evaluator) -> Constant {
        let adjusted = self.head.get(&(Function::Known(index), n)).cloned();
        adjusted.unwrap_or_else(|| known_value(&self.system.known[index], n, evaluator).value)
    }

    /// All of a known function's coefficients, exact in the regulator.
    pub(crate) fn known_sequence(&self, index: usize) -> Sequence {
        let (known, function) = (&self.system.known[index], Function::Known(index));
        let adjusted = self.head.range((function, i64::MIN)..=(function, i64::MAX));
        let from = adjusted.map(|((_, n), _)| n + 1).fold(known.from, i64::max);
        let mut evaluator = Evaluator::default();
        let values =
            (self.problem.start..from).map(|n| (n, self.known_value(index, n, &mut evaluator)));
        let values = values.filter(|(_, value)| !value.is_zero()).collect();
        Sequence { closed: known.coefficient.value.clone(), from, values }
    }

    /// A known function's coefficients of the powers of the regulator up to `depth`.
    pub(crate) fn known_orders(&self, index: usize, depth: i64) -> BTreeMap<i64, Sequence> {
        let (known, start) = (&self.system.known[index], self.problem.start);
        let function = Function::Known(index);
        let adjusted =
            self.head.range((function, i64::MIN)..(function, i64::MAX)).map(|((_, n), _)| n + 1);
        let resonant = known
            .coefficient
            .value
            .0
            .iter()
            .filter_map(|(_, c)| form::beyond_resonances(&c.denominator()));
        let from = adjusted.chain(resonant).fold(known.from, i64::max);

        let (mut parts, mut evaluator) = (BTreeMap::<i64, Sequence>::new(), Evaluator::default());
        for (term, coefficient) in known.coefficient.value.0.iter() {
            for (order, coefficient) in form::orders(coefficient, depth) {
                parts.entry(order).or_default().closed.0.add_term(term.clone(), coefficient);
            }
        }
        for n in start..from {
            for (constants, value) in self.known_value(index, n, &mut evaluator) {
                for (order, value) in form::orders(&value, depth) {
                    parts
                        .entry(order)
                        .or_default()
                        .values
                        .entry(n)
                        .or_default()
                        .add_term(constants.clone(), value);
                }
            }
        }
        let join = |(order, Sequence { closed, values, .. }): (i64, Sequence)| {
            (order, Sequence::new(closed, from, values, start, &mut evaluator))
        };
        parts.into_iter().map(join).collect()
    }

    /// The exact series: for each function, the indices below an end, up to an order.
    pub fn series(&self, wanted: &BTreeMap<Function, (i64, i64)>) -> Result<Series, Undecided> {
        wanted.values().try_for_each(|&(end, _)| check_reach(self.problem.start, end))?;
        let mut evaluator = Evaluator::default();
        let given = |entry: Entry| match entry.0 {
            Function::Known(index) => Some(self.known_value(index, entry.1, &mut evaluator)),
            _ => self.head.get(&entry).cloned(),
        };
        let shortfall = |series: &Series, _| {
            let gaps = wanted.iter().flat_map(|(&function, &(_, order))| {
                let values = series.of(function).iter().flat_map(|columns| columns.values());
                values.filter_map(move |value| Some(order + 1 - value.precision()?))
            });
            gaps.max().unwrap_or(0)
        };
        let spans = wanted.iter().filter_map(|(&function, &(_, order))| {
            let values = self.head.range((function, i64::MIN)..(function, i64::MAX));
            let lowest = values
                .flat_map(|(_, value)| value.iter().filter_map(|(_, c)| c.valuation(Var::EP)));
            Some(order - lowest.min()?)
        });
        let length = spans.fold(1, i64::max) + 3;
        let ends = wanted.iter().map(|(&function, &(end, _))| (function, end)).collect();
        expand(&self.recursions, self.problem.start, ends, given, length, shortfall)
    }

    /// The functions that are an unknown's coefficients of Log^0, Log^1, ...
    pub fn parts(&self, unknown: usize) -> impl Iterator<Item = Function> + use<> {
        self.system.parts(unknown, &self.problem)
    }

    /// An unknown's coefficient of ep^order at an index, with its powers of the logarithm.
    pub fn value(&self, series: &Series, unknown: usize, n: i64, order: i64) -> Constant {
        let logarithm = Monomial::named(&self.problem.symbols.logarithm());
        let terms = (0..).zip(self.parts(unknown)).flat_map(|(power, part)| {
            let (factor, value) = (logarithm.pow(power), series.value(part, n, order));
            value.into_iter().map(move |(constants, c)| (constants.times(&factor), c))
        });
        terms.collect()
    }

    /// The lowest power of the regulator that is seen in an unknown below the index `end`.
    pub fn lowest_order(&self, series: &Series, unknown: usize, end: i64) -> Option<i64> {
        self.parts(unknown)
            .filter_map(|part| series.lowest_order(part, self.problem.start..end))
            .min()
    }

    /// An index past every resonance. It tells where to look first, and no verdict rests on it.
    pub fn horizon(&self) -> i64 {
        let reach = |block: &Recursion| block.calm_from.max(block.implied_from) + block.width();
        let known = self.system.known.iter().map(|known| known.from);
        self.recursions.iter().map(reach).chain(known).fold(self.problem.start, i64::max)
    }

    /// How many indices the input's highest order may take to reach the lowest, if poles grow.
    pub fn growth_delay(&self) -> i64 {
        let Problem { initial, known, .. } = &self.problem;
        let explicit = initial.values().chain(known.iter().flat_map(|known| known.values.values()));
        let general =
            known.iter().flat_map(|known| known.coefficient.value.0.iter().map(|term| term.1));
        let values =
            explicit.flat_map(|given| given.value.iter().map(|term| term.1)).chain(general);
        let degrees =
            values.filter_map(|value| (value.numerator() * value.denominator()).degree(Var::EP));
        (degrees.fold(0, i64::max) + 1) * self.width().max(1)
    }

    /// An index by which every input has most likely reached every function.
    pub fn settled_from(&self) -> i64 {
        self.settled().into_values().fold(self.horizon(), i64::max)
    }

    /// For each function, an index by which every input has most likely reached it.
    pub(crate) fn settled(&self) -> BTreeMap<Function, i64> {
        let known = self.system.known.iter().enumerate();
        let mut ends: BTreeMap<_, _> =
            known.map(|(i, known)| (Function::Known(i), known.from + 1)).collect();
        for block in &self.recursions {
            let terms = || block.original.iter().map(|row| &row.form);
            // A function arrives with the term that has the lowest power of the regulator.
            let arrivals = terms().flat_map(|row| {
                row.keys().filter_map(|&(function, _)| {
                    let own = row.range((function, i64::MIN)..=(function, i64::MAX));
                    let (_, delay) =
                        own.map(|((_, shift), c)| (c.valuation(Var::EP), -shift)).min()?;
                    Some(ends.get(&function)? + delay)
                })
            });
            let arrival = arrivals.fold(block.calm_from.max(block.implied_from), i64::max);
            let end = arrival + block.unknowns.len() as i64 - 1;
            ends.extend(block.unknowns.iter().map(|&unknown| (unknown, end)));
        }
        // Once the longest recursion has turned over, every term has acted.
        let width = self.width();
        ends.into_iter().map(|(function, end)| (function, end + width + 2)).collect()
    }

    /// How far back the longest row reaches.
    pub(super) fn width(&self) -> i64 {
        self.recursions.iter().map(Recursion::width).fold(0, i64::max)
    }
}
