//! The one solution that the given values select, or what is wrong with them.

use super::head::{Entry, Head};
use super::matching::{Condition, Input, Matching, Measured, Symbol, Tail, best_pivot};
use super::needs::Requirement;
use super::recursion::Recursion;
use super::system::{constant_part, given_logarithms, known_value};
use super::{Obstacle, System};
use crate::problem::Problem;
use crate::problem::known::check_poles;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_ore::form::{Derivation, Function};
use sumflow_ore::reach::check_reach;
use sumflow_sums::{Constant, Evaluator};

/// The precision of a value that is missing altogether.
pub(crate) const MISSING: i64 = -(1 << 30);

/// Whether the given values fix one solution to the wanted orders.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    /// They do.
    #[default]
    Determined,
    /// Some of [`Boundary::needs`] are missing or too short.
    NeedsValues,
    /// They contradict the equations, for this reason.
    Inconsistent(String),
}

/// A problem with the first coefficients of its solution.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Boundary {
    /// The problem as it was read.
    pub problem: Problem,
    /// Its equations for plain power series.
    pub system: System,
    /// Whether the solution is fixed.
    pub verdict: Verdict,
    pub(super) requirements: Vec<Requirement>,
    pub(crate) recursions: Vec<Recursion>,
    /// Exact in the regulator. Known values may differ from the given ones within their tails.
    pub(crate) head: BTreeMap<Entry, Constant>,
    #[serde(skip)]
    excess: Constant,
}

/// How the first coefficients depend on what is not known of the inputs.
#[derive(Default)]
pub(crate) struct Tails {
    /// Whether exact inputs have a tail too.
    pub(crate) all: bool,
    pub(crate) head: BTreeMap<Entry, Combination<Symbol>>,
    /// As in [`Matching::surplus`].
    pub(crate) surplus: Vec<(Input, Combination<Symbol>)>,
}

impl Boundary {
    /// Matches the given values, and leaves open whether they are enough. With `all`, exact inputs
    /// get a tail too. Missing values are sought among the wanted unknowns below `reach` first.
    pub(crate) fn matched(
        problem: Problem,
        all: bool,
        reach: Option<i64>,
    ) -> Result<(Boundary, Tails), Obstacle> {
        problem.known.iter().try_for_each(check_poles)?;
        let (mut boundary, head) = Self::with_head(problem, false, reach)?;
        let (mut matching, mut tails) = (Matching::default(), Tails { all, ..Tails::default() });
        if let Some(reason) = boundary.problem.contradiction() {
            boundary.verdict = Verdict::Inconsistent(reason.into());
            return Ok((boundary, tails));
        }
        if let Err(contradiction) = matching.impose_all(boundary.conditions(&head, all)) {
            boundary.verdict = Verdict::Inconsistent(boundary.explain(&contradiction));
            boundary.excess = contradiction.excess;
            return Ok((boundary, tails));
        }
        tails.surplus = std::mem::take(&mut matching.surplus);
        boundary.choose_missing(&head, &mut matching);
        for entry in head.entries() {
            let measured = matching.split(&head.value(entry)).1;
            boundary.head.insert(entry, measured.value);
            tails.head.insert(entry, measured.tails);
        }
        Ok((boundary, tails))
    }

    /// By how much the values contradict the equations, at the first order where they do.
    pub fn excess(&self) -> &Constant {
        &self.excess
    }

    /// The tail of a known function's value; an exact one has a tail only if `all` is set.
    pub(crate) fn known_tail(
        &self,
        index: usize,
        n: i64,
        all: bool,
    ) -> (Input, Combination<Symbol>) {
        let known = &self.system.known[index];
        let (place, precision) = match known.values.get(&n) {
            _ if n >= known.from => (None, Some(known.coefficient.precision)),
            given => (Some(n), given.map(|given| given.precision)),
        };
        let input = Input::Known(index % self.problem.known.len(), place);
        let tail =
            precision.filter(|p| all || p.is_some()).map(|precision| Tail { input, precision });
        let symbol = tail.map(|tail| ((tail, (Function::Known(index), n)), 1.into()));
        (input, symbol.into_iter().collect())
    }

    /// Allows more and more powers of the logarithm, until no solution has the highest.
    /// There are none if no input has one, unless the head is for the `general` solution.
    pub(super) fn with_head(
        problem: Problem,
        general: bool,
        reach: Option<i64>,
    ) -> Result<(Boundary, Head), Obstacle> {
        let (count, given) = (problem.unknowns.len(), given_logarithms(&problem));
        let given =
            given.or((general && problem.derivation == Derivation::Derivative).then_some(0));
        let mut logarithms = given.map_or(0, |power| power + 1);
        loop {
            let system = System::new(&problem, logarithms)?;
            let recursions =
                system.blocks.iter().map(|block| Recursion::new(&problem, &system, block));
            let recursions = recursions.collect::<Result<Vec<_>, _>>()?;
            let mut ends = BTreeMap::new();
            for &(unknown, n) in problem.initial.keys() {
                check_reach(problem.start, n)?;
                ends.extend(system.parts(unknown, &problem).map(|part| (part, n + 1)));
            }
            // A driven block can begin before every free value, and that must show too.
            if let Some(end) = recursions.iter().map(|it| it.regular_from).max().filter(|_| general)
            {
                for function in (0..system.rows.len()).map(Function::Unknown) {
                    ends.entry(function).and_modify(|own| *own = end.max(*own)).or_insert(end);
                }
            }
            for (unknown, _) in
                problem.unknowns.iter().enumerate().filter(|(_, it)| it.order.is_some())
            {
                for (part, reach) in
                    system.parts(unknown, &problem).filter_map(|part| Some((part, reach?)))
                {
                    ends.entry(part).and_modify(|own| *own = reach.max(*own)).or_insert(reach);
                }
            }
            let head = Head::new(&recursions, problem.start, ends);
            let highest = Function::Unknown(logarithms as usize * count);
            let vanishes = |entry: Entry| entry.0 < highest || head.value(entry).is_zero();
            if given.is_none() || head.entries().all(vanishes) {
                return Ok((Boundary { problem, system, recursions, ..Boundary::default() }, head));
            }
            logarithms += 1;
        }
    }

    fn conditions(&self, head: &Head, all: bool) -> Vec<Condition> {
        let (mut known, mut initial, mut evaluator) =
            (Vec::new(), Vec::new(), Evaluator::default());
        let (count, logarithm) = (self.problem.unknowns.len(), self.problem.symbols.logarithm());
        for entry @ (function, n) in head.entries() {
            let condition = |input, value, tails| Condition {
                input,
                entries: head.value(entry),
                measured: Measured { value, tails },
            };
            match function {
                Function::Known(index) => {
                    let (input, tails) = self.known_tail(index, n, all);
                    let given = known_value(&self.system.known[index], n, &mut evaluator);
                    known.push(condition(input, given.value, tails));
                }
                Function::Unknown(index) | Function::Auxiliary(index) => {
                    let Some(given) = self.problem.initial.get(&(index % count, n)) else {
                        continue;
                    };
                    let (input, precision) = (Input::Initial(n, index % count), given.precision);
                    let tail = (all || precision.is_some())
                        .then(|| ((Tail { input, precision }, entry), 1.into()));
                    let value = constant_part(&given.value, &logarithm, (index / count) as i64);
                    initial.push(condition(input, value, tail.into_iter().collect()));
                }
            }
        }
        initial.sort_by_key(|condition| condition.input);
        known.extend(initial);
        known
    }

    /// Fixes what is still free by values that the user has yet to give: those of wanted
    /// unknowns first, then the lowest n, then the one that is needed to the fewest orders.
    fn choose_missing(&self, head: &Head, matching: &mut Matching) {
        let count = self.problem.unknowns.len();
        let mut levels = BTreeMap::<_, BTreeMap<usize, Vec<Entry>>>::new();
        for entry @ (function, n) in head.entries() {
            if let Function::Unknown(index) = function {
                let unwanted = self.problem.unknowns[index % count].order.is_none();
                levels
                    .entry((unwanted, n))
                    .or_default()
                    .entry(index % count)
                    .or_default()
                    .push(entry);
            }
        }
        for ((_, n), candidates) in levels {
            loop {
                let scored = candidates.iter().filter_map(|(&unknown, entries)| {
                    let free = entries.iter().map(|&entry| matching.split(&head.value(entry)).0);
                    let sizes: Vec<_> =
                        free.filter_map(|free| Some(best_pivot(&free)?.0)).collect();
                    Some((std::cmp::Reverse(sizes.len()), sizes.into_iter().min()?, unknown))
                });
                let Some((.., unknown)) = scored.min() else { break };
                let input = Input::Initial(n, unknown);
                for &entry in &candidates[&unknown] {
                    let tails = Combination::term(
                        (Tail { input, precision: Some(MISSING) }, entry),
                        1.into(),
                    );
                    let measured = Measured { tails, ..Measured::default() };
                    // A missing value contradicts nothing.
                    let _ =
                        matching.impose(Condition { input, entries: head.value(entry), measured });
                }
            }
        }
    }

    /// The name of a function of the system. `F$log2` is the coefficient of Log^2 in F.
    pub fn name(&self, function: Function) -> String {
        let Problem { known, unknowns, .. } = &self.problem;
        let (name, logarithm) = match function {
            Function::Known(i) => (&known[i % known.len()].name, i / known.len()),
            Function::Unknown(i) | Function::Auxiliary(i) => {
                (&unknowns[i % unknowns.len()].name, i / unknowns.len())
            }
        };
        if logarithm == 0 { name.clone() } else { format!("{name}$log{logarithm}") }
    }

    /// The coefficients that are known exactly in the regulator, with function and index.
    pub fn first_values(&self) -> impl Iterator<Item = (Function, i64, &Constant)> {
        self.head.iter().map(|(&(function, n), value)| (function, n, value))
    }

    /// The wanted unknowns of the system, each with the highest order wanted.
    pub fn wanted(&self) -> impl Iterator<Item = (Function, i64)> {
        let orders = self.problem.unknowns.iter().cycle().take(self.system.rows.len());
        orders.enumerate().filter_map(|(i, unknown)| Some((Function::Unknown(i), unknown.order?)))
    }
}
