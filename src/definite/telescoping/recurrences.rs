//! From the shifts of open sums to a recurrence, and from that to a closed form.

use super::Telescoper;
use super::diagonals::opens;
use crate::forms::{Form, Key, Region, by_level, constant, lift, symbol};
use crate::input::{Outcome, Stop, beyond};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_ore::recurrence::{self, Recurrence, Solver};
use sumflow_sums::{Constant, Evaluator, Expr, Monomial, Term};
use sumflow_systems::solution::Implicit;

/// Past this order, the search for hypergeometric solutions takes minutes.
pub(super) const MAX_ORDER: i64 = 12;

pub(crate) enum Decision {
    Closed(Form),
    /// The recurrence with the values that start it, and its factor without hypergeometric solutions.
    /// It is a proof, and can be read, only in a region with one index.
    Outside(Box<Implicit>, Recurrence),
}

/// The solver takes the forms in the outer indices for constants with these names.
#[derive(Default)]
struct Names(Vec<Key>, BTreeMap<Key, usize>);

impl Names {
    fn encode(&mut self, form: &Form, level: usize) -> Expr {
        let mut total = Expr::default();
        for (rest, expr) in by_level(form, level) {
            let name = match rest == Key::default() {
                true => Monomial::default(),
                false => {
                    let number = self.1.entry(rest).or_insert_with_key(|rest| {
                        self.0.push(rest.clone());
                        self.0.len() - 1
                    });
                    Monomial::named(&format!("#{number}"))
                }
            };
            total.0.extend(expr.times_term(&Fraction::one(), &Default::default(), &name).0);
        }
        total
    }

    fn decode(&self, expr: Expr, level: usize) -> Form {
        let (mut total, one) = (Form::default(), Key::default());
        for (term, coefficient) in expr.0 {
            let number = term
                .constants
                .factors()
                .find_map(|(name, _)| name.strip_prefix('#')?.parse::<usize>().ok());
            let constants =
                term.constants.factors().filter(|(name, _)| !name.starts_with('#')).collect();
            let expr = Expr::term(Term { constants, ..term }, coefficient);
            total.extend(lift(expr, level, number.map_or(&one, |number| &self.0[number])));
        }
        total
    }
}

impl Telescoper {
    /// Decides on all the open sums in the innermost index together, since they may cancel.
    pub(crate) fn decide(&mut self, region: Region, form: &Form) -> Outcome<Decision> {
        match opens(form).into_iter().any(|open| self.diagonals.all[open].region == region) {
            true => self.solve(region, form, BTreeMap::new()),
            false => Ok(Decision::Closed(form.clone())),
        }
    }

    /// The same, but what may be an interlacing asks for the classes of residues of the index.
    pub(crate) fn decide_on_sections(&mut self, region: Region, form: &Form) -> Outcome<Decision> {
        let decision = self.decide(region, form)?;
        if let Decision::Outside(_, factor) = &decision
            && let Some(modulus) = recurrence::interlacing::modulus(factor)?
        {
            return Err(Stop::Residue(self.regions.index(region), modulus));
        }
        Ok(decision)
    }

    /// The first relation among the shifts of a form: by shift, the coefficients; and the right side.
    fn relation(
        &mut self,
        region: Region,
        form: &Form,
        mut steps: BTreeMap<usize, Form>,
    ) -> Outcome<(Combination<i64>, Form)> {
        let (mut span, mut closed, mut form) = (Span::default(), Vec::new(), form.clone());
        let level = self.regions[region].depth - 1;
        for shift in 0..=MAX_ORDER {
            let is_open =
                |key: &Key| key.open.is_some_and(|open| self.diagonals.all[open].region == region);
            let (open, rest): (Form, Form) =
                form.clone().into_iter().partition(|(key, _)| is_open(key));
            closed.push(rest);
            if let Some(left) = span.insert(shift, open) {
                let left = left.primitive();
                let right = left.image(|&shift| &closed[shift as usize]);
                return Ok((left, right));
            }
            let shifted = by_level(&form, level)
                .into_iter()
                .flat_map(|(rest, e)| lift(e.shift(1), level, &rest));
            form = self.replace(&shifted.collect(), |this, open| {
                if this.diagonals.all[open].region != region {
                    return Ok(symbol(open));
                }
                Ok(match steps.entry(open) {
                    Entry::Occupied(step) => step.get().clone(),
                    Entry::Vacant(step) => {
                        step.insert(this.closed_step(open, &BTreeSet::new())?).clone()
                    }
                })
            })?;
        }
        beyond(&format!("its recurrence has an order above {MAX_ORDER}"))
    }

    /// The form at one value of the innermost index.
    pub(crate) fn value(&mut self, region: Region, form: &Form, point: i64) -> Outcome<Form> {
        let mut total = Form::default();
        for (rest, expr) in by_level(form, self.regions[region].depth - 1) {
            let Some(value) = self.rewriter.evaluator.value(&expr, point) else {
                return beyond("a certificate has a pole at a first index");
            };
            total.extend(
                self.algebra.multiply(&constant(value), &Form::term(rest, Fraction::one()))?,
            );
        }
        self.replace(&total, |this, open| match this.diagonals.all[open].region == region {
            true => this.first_value(open, point),
            false => Ok(symbol(open)),
        })
    }

    /// The recurrence holds where all its indices are in the region. Its leading coefficient does
    /// not vanish there, so by induction the formal solution has the right value at each point.
    pub(super) fn solve(
        &mut self,
        region: Region,
        form: &Form,
        steps: BTreeMap<usize, Form>,
    ) -> Outcome<Decision> {
        self.regions.regular_form(region, form)?;
        let (left, right) = self.relation(region, form, steps)?;
        let (var, level) = (self.regions.index(region), self.regions[region].depth - 1);
        let order = left.keys().next_back().copied().unwrap_or(0);
        let backwards =
            Vec::from_iter((0..=order).rev().map(|j| left.coefficient(&j).shift(var, -order)));
        let from = self.regions[region].low + order;
        self.regions.avoid(region, &backwards[0])?;
        let left = Recurrence::new(
            backwards.iter().map(|a| a.swapped(var, Var::N).split(Var::N).0).collect(),
        );
        let mut names = Names::default();
        let right = names.encode(&right, level).shift(-order);
        let from = from.max(self.regions[region].low).max(right.regular_from());

        let mut stop = None;
        let mut solver =
            self.solvers.remove(left.coefficients()).unwrap_or_else(|| Solver::new(left.clone()));
        let mut value = |point: i64| -> Result<Constant, Undecided> {
            let value = self.value(region, form, point).map_err(|own| {
                stop = Some(own);
                Undecided(String::new())
            })?;
            Ok(names
                .encode(&value, level)
                .0
                .into_iter()
                .map(|(term, c)| (term.constants, c))
                .collect())
        };
        let values: Result<BTreeMap<_, _>, Undecided> =
            (from - order..from).map(|n| Ok((n, value(n)?))).collect();
        let outcome = values.and_then(|values| {
            Ok((solver.solve(&right, from, &mut value, &mut Evaluator::default())?, values))
        });
        self.solvers.insert(left.coefficients().to_vec(), solver);
        match outcome.map_err(|reason| stop.unwrap_or(Stop::from(reason)))? {
            (recurrence::Outcome::Outside(factor), values) => {
                Ok(Decision::Outside(Box::new(Implicit { left, right, from, values }), factor))
            }
            (recurrence::Outcome::Closed(closed, holds_from), _) => {
                if !(left.apply(&closed) - &right).is_zero() {
                    return beyond("a solution failed its check, which is a fault of this program");
                }
                let closed = if closed.has_traces() { closed.over_tower()? } else { closed };
                self.regions.start_at(region, holds_from.max(from - order))?;
                let closed = names.decode(closed, level);
                self.regions.regular_form(region, &closed)?;
                Ok(Decision::Closed(closed))
            }
        }
    }
}
