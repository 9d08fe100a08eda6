//! A nested sum or a product at a bound that moves with the indices in its letters, or at infinity.

use super::Telescoper;
use super::moments::Hyperexponential;
use super::natural::NaturalSum;
use super::recurrences::Decision;
use crate::forms::{Form, Key, Region, rational, symbol};
use crate::input::{Ending, Outcome, beyond};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Fraction;
use sumflow_sums::{Expr, Product, Term, Word};

/// Diagonals of one depth that the shifts of one may reach.
const REACH: usize = 200;

/// The region's innermost index occurs.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Diagonal {
    pub region: Region,
    subject: Subject,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    /// With its bound. Either the word or the product is 1.
    Sum(Word, Product, Option<Fraction>),
    /// A master integral.
    Moment(Hyperexponential, Vec<Fraction>),
    /// So many indices ahead.
    Natural(NaturalSum, i64),
}

#[derive(Default)]
pub(super) struct Diagonals {
    pub all: Vec<Diagonal>,
    numbers: BTreeMap<Diagonal, usize>,
    /// The closed form, or the diagonal's own symbol if none was found.
    values: BTreeMap<usize, Form>,
    pub steps: BTreeMap<usize, Form>,
    first: BTreeMap<(usize, i64), Form>,
}

impl Diagonals {
    pub(super) fn number(&mut self, region: Region, subject: Subject) -> usize {
        *self.numbers.entry(Diagonal { region, subject }).or_insert_with_key(|diagonal| {
            self.all.push(diagonal.clone());
            self.all.len() - 1
        })
    }

    pub(super) fn value(&self, number: usize) -> Option<Form> {
        self.values.get(&number).cloned()
    }
}

/// The open sums in a form.
pub(super) fn opens(form: &Form) -> BTreeSet<usize> {
    form.keys().filter_map(|key| key.open).collect()
}

impl Telescoper {
    /// h(bound) S_w(bound), in closed form as far as it has one, or else as a symbol.
    pub(super) fn diagonal(
        &mut self,
        region: Region,
        word: &Word,
        product: &Product,
        bound: Option<&Fraction>,
        is_symbolic: bool,
    ) -> Outcome<Form> {
        if word.depth() == 0 && product.is_one() {
            return Ok(rational(Fraction::one()));
        }
        let expr = Expr::term(
            Term { word: word.clone(), product: product.clone(), ..Term::default() },
            Fraction::one(),
        );
        let own = self
            .regions
            .innermost(region, |var| expr.nests(var) || bound.is_some_and(|b| b.depends_on(var)));
        if self.regions[own].depth == 0 {
            return bound.map_or_else(
                || super::infinity::at_infinity(word),
                |_| unreachable!("a diagonal's bound moves"),
            );
        }
        let number =
            self.diagonals.number(own, Subject::Sum(word.clone(), product.clone(), bound.cloned()));
        if let Some(value) = self.diagonals.value(number) {
            return Ok(value);
        }
        let var = self.regions.index(own);
        if let Some(bound) =
            bound.filter(|b| (*b - Fraction::var(var)).to_i64().is_some() && !expr.nests(var))
        {
            let value = self.at(own, &expr, bound)?;
            self.diagonals.values.insert(number, value.clone());
            return Ok(value);
        }
        self.regions.regular_term(own, word, product, bound)?;
        if is_symbolic && own == region { Ok(symbol(number)) } else { self.close(number) }
    }

    /// Solves for a diagonal together with those that its shifts lead to and come back from.
    pub(super) fn close(&mut self, number: usize) -> Outcome<Form> {
        if let Some(value) = self.diagonals.values.get(&number) {
            return Ok(value.clone());
        }
        let Diagonal { region, subject } = self.diagonals.all[number].clone();
        let (group, mut steps) = (self.group(number)?, BTreeMap::new());
        for &member in &group {
            steps.insert(member, self.closed_step(member, &group)?);
        }
        let is_foreign =
            |open: usize| !group.contains(&open) && self.diagonals.all[open].region == region;
        let decision = match steps.values().flat_map(opens).any(is_foreign) {
            true => None,
            false => Some(self.solve(region, &symbol(number), steps)?),
        };
        let value = match (decision, subject) {
            (Some(Decision::Closed(form)), _) => form,
            (_, Subject::Sum(word, _, None)) if !self.converges(region, &word)? => {
                return beyond("it holds a divergent sum that has no closed form");
            }
            // Another method can still be tried if an initial value is out of reach.
            (_, Subject::Moment(..)) => {
                for &member in &group {
                    self.first_value(member, self.regions[region].low)?;
                }
                symbol(number)
            }
            _ => symbol(number),
        };
        self.diagonals.values.insert(number, value.clone());
        Ok(value)
    }

    fn group(&mut self, number: usize) -> Outcome<BTreeSet<usize>> {
        let (mut edges, mut pending) = (BTreeMap::new(), vec![number]);
        while let Some(next) = pending.pop() {
            if edges.len() > REACH {
                return beyond("no recurrence of a reasonable order was found");
            }
            if !edges.contains_key(&next) && !self.diagonals.values.contains_key(&next) {
                let targets = opens(&self.step(next)?);
                pending.extend(&targets);
                edges.insert(next, targets);
            }
        }
        let mut group = BTreeSet::from([number]);
        while let Some((&member, _)) =
            edges.iter().find(|(from, to)| !group.contains(from) && !to.is_disjoint(&group))
        {
            group.insert(member);
        }
        Ok(group)
    }

    /// The step, with closed forms for the diagonals that have one and are not kept.
    pub(super) fn closed_step(&mut self, number: usize, kept: &BTreeSet<usize>) -> Outcome<Form> {
        let step = self.step(number)?;
        self.replace(&step, |this, open| match kept.contains(&open) {
            true => Ok(symbol(open)),
            false => this.close(open),
        })
    }

    /// Puts a form in the place of each open sum.
    pub(super) fn replace(
        &mut self,
        form: &Form,
        mut image: impl FnMut(&mut Self, usize) -> Outcome<Form>,
    ) -> Outcome<Form> {
        let mut factors = BTreeMap::<Option<usize>, Form>::new();
        for (key, coefficient) in form.iter() {
            factors
                .entry(key.open)
                .or_default()
                .add_term(Key { open: None, ..key.clone() }, coefficient.clone());
        }
        let mut total = factors.remove(&None).unwrap_or_default();
        for (open, factor) in factors.into_iter().filter_map(|(open, factor)| Some((open?, factor)))
        {
            let image = image(self, open)?;
            total.extend(self.algebra.multiply(&image, &factor)?);
        }
        Ok(total)
    }

    /// The diagonal at the next value of its index, wherever both values are in its region.
    fn step(&mut self, number: usize) -> Outcome<Form> {
        if let Some(step) = self.diagonals.steps.get(&number) {
            return Ok(step.clone());
        }
        let Diagonal { region, subject } = self.diagonals.all[number].clone();
        let var = self.regions.index(region);
        let change = (var, Fraction::var(var) + Fraction::one());
        let step = match subject {
            Subject::Natural(..) => unreachable!("it comes with its step"),
            Subject::Moment(factor, word) => {
                self.moment(region, &factor.with(|e| e.shift(var, 1)), &word, Some(word.len()))?
            }
            Subject::Sum(word, product, None) => {
                let expr = self.rewriter.term(&word, &product, &change)?.0;
                self.limit(region, &expr, Ending::Converges, Some(word.depth()))?
            }
            Subject::Sum(word, product, Some(bound)) => {
                let (expr, from) = self.rewriter.term(&word, &product, &change)?;
                self.regions.require(region, &bound, from)?;
                let slope = bound.derivative(var).to_i64().expect("a bound has integer slopes");
                self.on_diagonal(region, &expr.shift(slope), &bound, Some(word.depth()))?
            }
        };
        self.diagonals.steps.insert(number, step.clone());
        Ok(step)
    }

    /// The diagonal at one value of its index, which is a definite sum in the outer ones.
    pub(super) fn first_value(&mut self, number: usize, point: i64) -> Outcome<Form> {
        if let Some(value) = self.diagonals.first.get(&(number, point)) {
            return Ok(value.clone());
        }
        let Diagonal { region, subject } = self.diagonals.all[number].clone();
        let (var, parent) = (self.regions.index(region), self.regions[region].parent);
        let at = |linear: &Fraction| linear.at(var, point).expect("a linear form has no pole");
        let value = match subject {
            Subject::Natural(sum, ahead) => rational(sum.value(point + ahead)),
            Subject::Moment(factor, word) => self.moment(parent, &factor.with(at), &word, None)?,
            Subject::Sum(word, product, bound) => {
                self.first_sum(region, (&word, &product), bound.as_ref().map(at), point)?
            }
        };
        self.regions.regular_form(parent, &value)?;
        self.diagonals.first.insert((number, point), value.clone());
        Ok(value)
    }

    fn first_sum(
        &mut self,
        region: Region,
        (word, product): (&Word, &Product),
        bound: Option<Fraction>,
        point: i64,
    ) -> Outcome<Form> {
        let (var, parent) = (self.regions.index(region), self.regions[region].parent);
        if let Some(end) = bound.as_ref().and_then(Fraction::to_i64) {
            let (evaluator, end) = (&mut self.rewriter.evaluator, end.max(0) as usize);
            return match (evaluator.sum(word, end) * evaluator.product(product, end)).at(var, point)
            {
                Some(value) => Ok(rational(value)),
                None => beyond("a certificate has a pole at a first index"),
            };
        }
        let (expr, from) = self.rewriter.term(word, product, &(var, point.into()))?;
        match bound {
            None => self.limit(parent, &expr, Ending::Converges, None),
            Some(bound) => {
                self.regions.require(parent, &bound, from)?;
                self.at(parent, &expr, &bound)
            }
        }
    }
}
