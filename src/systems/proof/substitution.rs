//! Puts a block's claims back into its equations, level by level.
//!
//! The poles are bounded, so the claims' error, if there is one, has a lowest level. There it solves a
//! layer's homogeneous recursion, and vanishes below the index at which that takes over. So it is 0.
//! Where a member has no closed form, the recursion itself defines it, and each claim about it is
//! tested against that.

use super::Induction;
use super::interlacing::Interlacings;
use super::layers::{Layer, Order};
use super::poles::growth;
use super::sequences::{Definition, Sequences, Shifts, single};
use crate::claims::{Coefficient, Implicit, Obstruction, Proved, READS_INTERLACING, Solution};
use crate::series::Boundary;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Undecided;
use sumflow_diagnostic::progress;
use sumflow_ore::form::{self, Form, Function};
use sumflow_ore::recurrence::Outcome;
use sumflow_ore::recurrence::interlacing::modulus;
use sumflow_sums::{Expr, Interlacing, Sequence};

/// Why there is no proof.
#[derive(Debug)]
pub enum Failure {
    /// This claim is false.
    Refuted(String),
    /// Nothing can be said about the block.
    Undecided(Undecided),
}

impl From<Undecided> for Failure {
    fn from(undecided: Undecided) -> Self {
        Failure::Undecided(undecided)
    }
}

/// What is proved about a block.
#[derive(Clone, Serialize, Deserialize)]
pub struct Proof {
    /// The highest order of each unknown that is covered.
    depths: BTreeMap<Function, i64>,
    /// The highest order of each unknown that the result gives.
    pub wanted: BTreeMap<Function, i64>,
    /// The block's coefficients that are not 0, and all that those without a closed form read.
    sequences: BTreeMap<Order, Definition<Order>>,
    open: BTreeMap<Order, Coefficient>,
    /// Those of `sequences` that are open, and yet have a closed form on each residue class.
    interlacings: BTreeMap<Order, Interlacing>,
}

impl Proof {
    /// The wanted coefficients. A claim that could not be decided has become undecided.
    pub fn into_proved(self) -> Proved {
        let Proof { wanted, sequences, open, mut interlacings, .. } = self;
        let closed = sequences.into_iter().filter_map(|(order, definition)| match definition {
            Definition::Closed(sequence) => Some((order, Coefficient::Closed(sequence))),
            Definition::Open(_) => None,
        });
        let is_wanted = |(function, order): &Order| wanted.get(function) >= Some(order);
        let mut solution = Solution::from_iter(wanted.keys().map(|&f| (f, BTreeMap::new())));
        for ((function, order), coefficient) in closed.chain(open).filter(|it| is_wanted(&it.0)) {
            solution.entry(function).or_default().insert(order, coefficient);
        }
        interlacings.retain(|order, _| is_wanted(order));
        Proved { solution, interlacings }
    }
}

/// Proves the claims about all blocks, and gives the wanted coefficients.
pub fn prove_all(boundary: &Boundary, mut claims: Solution) -> Result<Proved, Failure> {
    let mut proofs: Vec<Proof> = Vec::new();
    for induction in Induction::all(boundary)? {
        let own = induction.depths.keys().filter_map(|f| claims.remove_entry(f)).collect();
        let is_read =
            |proof: &&Proof| proof.depths.keys().any(|f| induction.names.functions.contains_key(f));
        let below = proofs.iter().filter(is_read).cloned().collect();
        proofs.push(prove(&induction, own, below)?);
    }
    let mut all = Proved::default();
    for Proved { solution, interlacings } in proofs.into_iter().map(Proof::into_proved) {
        all.solution.extend(solution);
        all.interlacings.extend(interlacings);
    }
    Ok(all)
}

/// Proves the claims about one block, given the proofs for the blocks that it reads.
pub fn prove(induction: &Induction, claims: Solution, below: Vec<Proof>) -> Result<Proof, Failure> {
    let claims = claims.into_iter().flat_map(|(function, orders)| {
        orders.into_iter().map(move |(order, claim)| ((function, order), claim))
    });
    let claims = claims.filter(|((f, order), _)| induction.depths.get(f) >= Some(order)).collect();
    let covered: BTreeMap<_, _> = below
        .iter()
        .flat_map(|proof| proof.depths.clone())
        .chain(induction.depths.clone())
        .collect();
    let known = induction.known.iter().map(|(&order, it)| (order, Definition::Closed(it.clone())));
    let interlacings =
        Interlacings::new(below.iter().flat_map(|it| it.interlacings.clone()).collect());
    let sources = known.chain(below.into_iter().flat_map(|proof| proof.sequences)).collect();
    let mut work = Work {
        induction,
        claims,
        sequences: Sequences::new(sources),
        open: BTreeMap::new(),
        interlacings,
    };
    work.check_poles()?;

    let layers = induction
        .layers
        .iter()
        .filter_map(|layer| Some((layer, layer.top_level(&induction.depths)?)));
    let layers = Vec::from_iter(layers);
    for &(layer, top) in &layers {
        let is_missing = |&&(f, offset): &&Order| {
            matches!(f, Function::Unknown(_)) && covered.get(&f) < Some(&(top + offset))
        };
        if let Some(&(function, offset)) = layer.sources().iter().find(is_missing) {
            return Err(work.refuted((function, top + offset), "proof", "is missing"));
        }
    }
    let highest = layers.iter().map(|&(_, top)| top).max().unwrap_or(i64::MIN);
    for level in work.lowest_level().into_iter().flat_map(|lowest| lowest..=highest) {
        for (layer, _) in layers.iter().filter(|&&(_, top)| level <= top) {
            let (function, order) = layer.order(Function::Auxiliary(0), level);
            progress(|| format!("{} at order {order}", induction.names.of(function)));
            work.layer(layer, level)?;
        }
    }

    let Work { sequences: Sequences { mut definitions, .. }, open, interlacings, .. } = work;
    let mut interlacings = interlacings.found;
    let is_own = |(function, _): &Order| induction.depths.contains_key(function);
    if open.is_empty() && !interlacings.keys().any(is_own) {
        definitions.retain(|order, _| is_own(order));
        interlacings.clear();
    }
    Ok(Proof {
        depths: induction.depths.clone(),
        wanted: induction.wanted.clone(),
        sequences: definitions,
        open,
        interlacings,
    })
}

struct Work<'a> {
    induction: &'a Induction,
    /// Those that are not proved yet. An absent one claims 0.
    claims: BTreeMap<Order, Coefficient>,
    /// The true coefficients so far.
    sequences: Sequences<Order>,
    open: BTreeMap<Order, Coefficient>,
    interlacings: Interlacings<Order>,
}

impl Work<'_> {
    fn refuted(&self, (function, order): Order, what: &str, fault: &str) -> Failure {
        let name = self.induction.names.of(function);
        Failure::Refuted(format!("the {what} for {name} at order {order} {fault}"))
    }

    /// Where poles can grow, each unknown must be exactly what is claimed, or exactly 0, at large n.
    fn check_poles(&self) -> Result<(), Undecided> {
        let Some((definitions, settled)) = &self.induction.exact else { return Ok(()) };
        let mut exact = Sequences::new(definitions.clone());
        for &function in self.induction.depths.keys() {
            let (mut total, mut from) = (Expr::default(), *settled);
            for ((_, order), claim) in
                self.claims.range((function, i64::MIN)..=(function, i64::MAX))
            {
                if let Coefficient::Closed(sequence) = claim {
                    total.add_scaled(&sequence.closed, &form::regulator_power(*order));
                    from = from.max(sequence.from);
                }
            }
            if exact.add_up_to(&single(function), &total, from.max(total.regular_from()))
                != Ok(true)
            {
                let names = &self.induction.names;
                return Err(growth(&names.of(function), &names.symbols.regulator));
            }
        }
        Ok(())
    }

    /// Below this level the claims, the base and the sources are all 0.
    fn lowest_level(&self) -> Option<i64> {
        let occupied = self
            .claims
            .keys()
            .chain(self.induction.base.keys())
            .chain(self.sequences.definitions.keys());
        let occupied = BTreeSet::from_iter(occupied.copied());
        let read = self
            .induction
            .layers
            .iter()
            .flat_map(|layer| layer.members().iter().chain(layer.sources()));
        let levels = read.filter_map(|&(f, offset)| {
            Some(occupied.range((f, i64::MIN)..=(f, i64::MAX)).next()?.1 - offset)
        });
        levels.min()
    }

    fn layer(&mut self, layer: &Layer, level: i64) -> Result<(), Failure> {
        let (recursion, zero) =
            (&layer.recursion, Sequence { from: self.induction.start, ..Sequence::default() });
        let at_level = |form: &Form| -> Shifts<Order> {
            form.iter()
                .map(|(&(f, shift), c)| ((layer.order(f, level), shift), c.clone()))
                .collect()
        };
        let members = recursion.unknowns.iter().map(|&member| layer.order(member, level));
        let claim = |order| {
            (order, self.claims.remove(&order).unwrap_or(Coefficient::Closed(zero.clone())))
        };
        let mut claims = Vec::from_iter(members.map(claim));

        if claims.iter().all(|(_, claim)| matches!(claim, Coefficient::Closed(_))) {
            for (order, claim) in &mut claims {
                let Coefficient::Closed(sequence) = claim else { continue };
                self.start_from(*order, std::mem::take(sequence), recursion.regular_from)?;
            }
            let mut rows = recursion.original.iter().map(|row| at_level(&row.form));
            let holds = rows.try_fold(true, |holds, row| {
                Ok(holds
                    && self.sequences.add_up_to(&row, &Expr::default(), recursion.regular_from)?)
            });
            match holds {
                Ok(true) => return Ok(()),
                Ok(false) => {
                    return Err(self.refuted(
                        claims[0].0,
                        "closed form",
                        "does not solve the equations",
                    ));
                }
                Err(why) => claims.iter_mut().for_each(|(_, claim)| *claim = undecided(&why)),
            }
        }

        let rules = recursion.solved().map(|(member, rule)| {
            let order = layer.order(member, level);
            (order, at_level(&rule), self.induction.base.get(&order).cloned().unwrap_or_default())
        });
        self.sequences.open(rules.collect(), recursion.regular_from);
        // Closed forms first: the other claims may rest on them.
        claims.sort_by_key(|(_, claim)| matches!(claim, Coefficient::Open(..)));
        for (order, claim) in claims {
            match self.against_recursion(order, claim) {
                Ok(Coefficient::Closed(sequence)) => self.sequences.close(order, sequence),
                Ok(Coefficient::Open(obstruction, implicit)) => {
                    let open = self.unless_interlaced(order, obstruction, implicit.clone());
                    let limit = |Undecided(why)| {
                        Some(Coefficient::Open(Obstruction::Undecided(why), implicit))
                    };
                    self.open.extend(open.unwrap_or_else(limit).map(|open| (order, open)));
                }
                Err(Failure::Undecided(why)) => drop(self.open.insert(order, undecided(&why))),
                Err(refuted) => return Err(refuted),
            }
        }
        Ok(())
    }

    /// Takes a claim for true from now on, if it starts as the exact series does.
    fn start_from(&mut self, order: Order, claim: Sequence, end: i64) -> Result<(), Failure> {
        let Induction { start, base, .. } = self.induction;
        let is_early = claim.values.keys().chain([&claim.from]).any(|n| n < start);
        self.sequences.close(order, claim);
        if is_early || !self.sequences.is_regular(order) {
            return Err(self.refuted(
                order,
                "closed form",
                "is said to hold where it has no value",
            ));
        }
        let exact =
            |n| base.get(&order).and_then(|values| values.get(&n)).cloned().unwrap_or_default();
        match (*start..end).find(|&n| self.sequences.value(order, n) != exact(n)) {
            Some(n) => Err(self.refuted(
                order,
                "closed form",
                &format!("differs from the exact series at n = {n}"),
            )),
            None => Ok(()),
        }
    }

    /// Tests a claim about a sequence that its recursion defines.
    fn against_recursion(
        &mut self,
        order: Order,
        claim: Coefficient,
    ) -> Result<Coefficient, Failure> {
        let (obstruction, implicit) = match claim {
            Coefficient::Closed(sequence) => {
                let first = |n| sequence.values.get(&n).cloned().unwrap_or_default();
                let start = self.induction.start;
                let holds = sequence.values.keys().chain([&sequence.from]).all(|&n| n >= start)
                    && sequence.closed.regular_from() <= sequence.from.max(0)
                    && (start..sequence.from).all(|n| self.sequences.value(order, n) == first(n))
                    && self.sequences.add_up_to(&single(order), &sequence.closed, sequence.from)?;
                let refuted = || self.refuted(order, "closed form", "does not solve the equations");
                return holds.then_some(Coefficient::Closed(sequence)).ok_or_else(refuted);
            }
            Coefficient::Open(Obstruction::Undecided(_), None) => return Ok(claim),
            Coefficient::Open(_, None) => {
                return Err(self.refuted(order, "verdict", "comes without a recurrence"));
            }
            Coefficient::Open(obstruction, Some(implicit)) => (obstruction, implicit),
        };
        let Implicit { left, right, from, .. } = &implicit;
        let terms = left.to_form(order.0).into_iter().map(|((_, shift), c)| ((order, shift), c));
        if right.regular_from() > (*from).max(0)
            || !self.sequences.add_up_to(&terms.collect(), right, *from)?
        {
            return Err(self.refuted(order, "recurrence", "does not follow from the equations"));
        }
        if let Obstruction::Undecided(_) = obstruction {
            return Ok(Coefficient::Open(obstruction, Some(implicit)));
        }
        // Only the complete algorithm can tell that there is no closed form.
        match self.sequences.solve(order, &implicit)? {
            Outcome::Outside(factor) => {
                Ok(Coefficient::Open(Obstruction::Proved(factor), Some(implicit)))
            }
            Outcome::Closed(..) => {
                Err(self.refuted(order, "closed form", "is said not to exist, but does"))
            }
        }
    }

    /// Tries the residue classes for a coefficient that is no nested sum in n, or that the solver
    /// left to them. Gives what is to be said if it stays open.
    fn unless_interlaced(
        &mut self,
        order: Order,
        obstruction: Obstruction,
        implicit: Option<Implicit>,
    ) -> Result<Option<Coefficient>, Undecided> {
        let least = match &obstruction {
            Obstruction::Proved(factor) => modulus(factor)?,
            Obstruction::Undecided(reason) => (reason == READS_INTERLACING).then_some(1),
        };
        let Some(least) = least else { return Ok(Some(Coefficient::Open(obstruction, implicit))) };
        let start = self.induction.start;
        match self.interlacings.decide(&mut self.sequences, order, least, start)? {
            Some(Interlacing { mut pieces, from }) if pieces.len() == 1 => {
                let values = (start..from).map(|n| (n, self.sequences.value(order, n)));
                let values = values.filter(|(_, value)| !value.is_zero()).collect();
                self.sequences.close(order, Sequence { closed: pieces.remove(0), from, values });
            }
            Some(found) => drop(self.interlacings.found.insert(order, found)),
            None if least > 1 => return Ok(Some(Coefficient::Open(obstruction, implicit))),
            None => {
                let implicit = self.sequences.implicit(order)?;
                let Outcome::Outside(factor) = self.sequences.solve(order, &implicit)? else {
                    unreachable!("a nested sum is an interlacing");
                };
                return Ok(Some(Coefficient::Open(Obstruction::Proved(factor), Some(implicit))));
            }
        }
        Ok(None)
    }
}

fn undecided(why: &Undecided) -> Coefficient {
    Coefficient::Open(
        Obstruction::Undecided(format!("what was found could not be proved: {why}")),
        None,
    )
}
