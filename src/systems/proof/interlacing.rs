//! Decides whether a sequence that a recursion defines is an interlacing of nested sums.
//!
//! Its sections y(m k + r) are defined by a recursion too, in which the interlacings that it reads
//! are closed. Each is solved as any other sequence, and put back into that recursion. A factor that
//! is left either asks for a multiple of m, or proves that no m will do.

use super::sequences::{Definition, Relation, Rule, Sequences, Shifts, shifted, single};
use crate::claims::Implicit;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Undecided;
use sumflow_ore::form::{self, Function};
use sumflow_ore::reach::{MAX_SOLVED_ORDER, check_reach};
use sumflow_ore::recurrence::interlacing::modulus;
use sumflow_ore::recurrence::{Outcome, Recurrence, Solver};
use sumflow_sums::{Dilator, Evaluator, Interlacing, Section, Sequence};

/// The open sequences that have turned out to be interlacings.
pub(super) struct Interlacings<K> {
    pub(super) found: BTreeMap<K, Interlacing>,
    dilator: Dilator,
}

impl<K: Ord + Copy> Interlacings<K> {
    pub(super) fn new(found: BTreeMap<K, Interlacing>) -> Self {
        Interlacings { found, dilator: Dilator::default() }
    }

    /// An open sequence in as few pieces as it takes, or `None` if that is proved impossible. The
    /// search begins with a multiple of `least` pieces.
    pub(super) fn decide(
        &mut self,
        sequences: &mut Sequences<K>,
        name: K,
        least: i64,
        start: i64,
    ) -> Result<Option<Interlacing>, Undecided> {
        let read = self.read_by(sequences, name);
        let moduli = read.iter().filter_map(|name| self.found.get(name)).map(Interlacing::modulus);
        let mut count = moduli.fold(least, num_integer::lcm);
        'modulus: while count <= Interlacing::MAX_MODULUS {
            let mut sections = self.sections(sequences, &read, count)?;
            let mut found = Interlacing { pieces: Vec::new(), from: start };
            for section in Section::all(count) {
                let own = (name, section.residue);
                let implicit = sections.implicit(own)?;
                let (closed, from) = match sections.solve(own, &implicit)? {
                    Outcome::Closed(closed, from) => (closed, from.max(0)),
                    Outcome::Outside(factor) => {
                        let Some(more) = modulus(&factor)? else { return Ok(None) };
                        count *= more;
                        continue 'modulus;
                    }
                };
                let from = from.max(closed.regular_from());
                if !sections.add_up_to(&single(own), &closed, from)? {
                    return Err(Undecided("a piece does not solve the equations".into()));
                }
                found.pieces.push(closed.clone());
                found.from = found.from.max(section.past(from));
                let first = section.first(start)..from;
                let values = first.map(|k| (k, sections.value(own, k))).collect();
                sections.close(own, Sequence { closed, from, values });
            }
            let mut found = found.merged();
            found.lower(start, |n| Some(sequences.value(name, n)), &mut Evaluator::default());
            return Ok(Some(found));
        }
        Err(Undecided(format!(
            "an interlacing would have over {} pieces",
            Interlacing::MAX_MODULUS
        )))
    }

    /// A sequence, and all that it reads short of a closed form.
    fn read_by(&self, sequences: &Sequences<K>, name: K) -> BTreeSet<K> {
        let (mut read, mut pending) = (BTreeSet::from([name]), vec![name]);
        while let Some(next) = pending.pop() {
            if let Some(rule) = sequences.rule(next).filter(|_| !self.found.contains_key(&next)) {
                pending.extend(rule.right.keys().map(|key| key.0).filter(|&it| read.insert(it)));
            }
        }
        read
    }

    /// The sections of some sequences, by name and residue.
    fn sections(
        &mut self,
        sequences: &mut Sequences<K>,
        names: &BTreeSet<K>,
        modulus: i64,
    ) -> Result<Sequences<(K, i64)>, Undecided> {
        let mut definitions = BTreeMap::new();
        for &name in names {
            let Some(definition) = sequences.definitions.get(&name).cloned() else { continue };
            let (Definition::Closed(Sequence { from, values, .. })
            | Definition::Open(Rule { from, values, .. })) = &definition;
            let lowest = values.keys().copied().fold(*from, i64::min);
            let closed = match &definition {
                Definition::Closed(sequence) => Some(sequence.into()),
                Definition::Open(_) => self.found.get(&name).cloned(),
            };
            let closed = closed.map(|it| it.refined(modulus, &mut self.dilator)).transpose()?;
            let from = closed.as_ref().map_or(*from, |it| it.from);
            check_reach(lowest, from)?;
            for section in Section::all(modulus) {
                let (first, from) = (section.first(lowest), section.first(from));
                let values = (first..from).map(|k| (k, sequences.value(name, section.index(k))));
                let values = values.collect();
                let own = match (&closed, &definition) {
                    (Some(Interlacing { pieces, .. }), _) => {
                        let closed = pieces[section.residue as usize].clone();
                        Definition::Closed(Sequence { closed, from, values })
                    }
                    (None, Definition::Open(Rule { rank, right, .. })) => Definition::Open(Rule {
                        rank: *rank,
                        right: restricted(right, section),
                        from,
                        values,
                    }),
                    (None, Definition::Closed(_)) => unreachable!("a closed form has its pieces"),
                };
                definitions.insert((name, section.residue), own);
            }
        }
        Ok(Sequences::new(definitions))
    }
}

/// Terms in n, as terms in k of the sections.
fn restricted<K: Ord + Copy>(terms: &Shifts<K>, section: Section) -> Shifts<(K, i64)> {
    let restrict = |(&(name, shift), c): (&(K, i64), _)| {
        let offset = section.residue + shift;
        let own = (name, offset.rem_euclid(section.modulus));
        ((own, offset.div_euclid(section.modulus)), section.restrict(c))
    };
    terms.iter().map(restrict).collect()
}

impl<K: Ord + Copy> Sequences<K> {
    /// A recurrence for an open sequence whose right side is closed. The values are left out.
    pub(super) fn implicit(&mut self, name: K) -> Result<Implicit, Undecided> {
        let first = self.rule(name).expect("the sequence is open").from;
        let Relation { left, right, holds_from } =
            self.relation(&single(name), first, MAX_SOLVED_ORDER)?;
        let top = *left.keys().next_back().expect("a relation is not empty");
        let left = left.into_iter().map(|(shift, weight)| ((Function::Unknown(0), shift), weight));
        let left = Recurrence::from_form(&form::shift(&left.collect(), -top));
        let (right, equal_from) = self.expression(&shifted(&right, -top));
        let right = self.workspace.expr(&right);
        let bounds = [equal_from, left.regular_from(), Some(right.regular_from())];
        let from = bounds.into_iter().flatten().fold(holds_from + top, i64::max);
        Ok(Implicit { left, right, from, values: BTreeMap::new() })
    }

    /// Runs the complete algorithm on a recurrence that a sequence obeys.
    pub(super) fn solve(&mut self, name: K, implicit: &Implicit) -> Result<Outcome, Undecided> {
        let Implicit { left, right, from, .. } = implicit;
        let mut values = |n| Ok(self.value(name, n));
        Solver::new(left.clone()).solve(right, *from, &mut values, &mut Evaluator::default())
    }
}

impl Implicit {
    /// The sequence, which begins at `start`, as an interlacing; `None` if it is proved to be none.
    pub fn interlacing(&self, start: i64) -> Result<Option<Interlacing>, Undecided> {
        if self.left.regular_from() > Some(self.from) {
            return Err(Undecided("its recurrence leaves a value free".into()));
        }
        let (own, source) = (Function::Unknown(0), Function::Known(0));
        let right =
            Sequence { closed: self.right.clone(), from: self.from, values: BTreeMap::new() };
        let mut sequences = Sequences::new([(source, Definition::Closed(right))].into());
        let mut row = self.left.to_form(own);
        row.add_term((source, 0), (-1).into());
        let rule = form::solve_for(&row, (own, 0));
        sequences.open(vec![(own, rule, self.values.clone())], self.from);
        Interlacings::new(BTreeMap::new()).decide(&mut sequences, own, 1, start)
    }
}
