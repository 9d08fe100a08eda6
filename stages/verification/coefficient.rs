//! Checks one coefficient's claim at every index, and writes its entry. The explicit values are
//! taken from the exact series.

use super::{Claims, Comparison, left_side};
use crate::Claim;
use crate::artifacts::text::recurrence_text;
use std::ops::Range;
use sumflow_formats::closed::{Direct, agrees_modulo_prime, scope_of};
use sumflow_formats::print::{Combination, Printer};
use sumflow_ore::form::Function;
use sumflow_stage::{Error, Result};
use sumflow_systems::problem::{Coefficient, Status};
use sumflow_systems::series::{Boundary, Series};
use sumflow_systems::solution::Obstruction;

/// A text of so many bytes is read back modulo a prime. It is proved already.
const LONG: usize = 400;

pub(super) struct Checker<'a> {
    boundary: &'a Boundary,
    series: &'a Series,
    claims: &'a Claims,
    indices: Range<i64>,
    direct: Direct,
    printer: Printer,
}

/// One order of an unknown.
struct Subject<'a> {
    unknown: usize,
    name: &'a str,
    order: i64,
}

impl<'a> Subject<'a> {
    fn comparison(&self, formula: &'a str) -> Comparison<'a> {
        Comparison { formula, name: self.name, order: self.order, reference: "exact series" }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        boundary: &'a Boundary,
        series: &'a Series,
        claims: &'a Claims,
        end: i64,
    ) -> Self {
        let symbols = &boundary.problem.symbols;
        let (direct, printer) = (Direct::new(&scope_of(symbols)), Printer::new(symbols));
        Checker { boundary, series, claims, indices: boundary.problem.start..end, direct, printer }
    }

    /// The entries of all wanted coefficients that are not 0.
    pub(super) fn all(&mut self) -> Result<Vec<Coefficient>> {
        let (unknowns, mut entries) = (&self.boundary.problem.unknowns, Vec::new());
        for (index, unknown) in unknowns.iter().enumerate() {
            let Some(highest) = unknown.order else { continue };
            let parts = Vec::from_iter(self.boundary.parts(index));
            let seen = self.boundary.lowest_order(self.series, index, self.indices.end);
            let claimed =
                self.claims.keys().filter(|(part, _)| parts.contains(part)).map(|key| key.1);
            for order in claimed.chain(seen).fold(highest + 1, i64::min)..=highest {
                entries.extend(self.entry(&Subject {
                    unknown: index,
                    name: &unknown.name,
                    order,
                })?);
            }
        }
        Ok(entries)
    }

    fn entry(&mut self, subject: &Subject) -> Result<Option<Coefficient>> {
        let Subject { unknown, name, order } = *subject;
        let mut entry = Coefficient {
            unknown: name.into(),
            order,
            from: self.indices.start,
            ..Default::default()
        };
        let (logarithm, mut sum) =
            (self.boundary.problem.symbols.logarithm(), Combination::default());
        let claims = (0..)
            .zip(self.boundary.parts(unknown))
            .filter_map(|(k, part)| Some((k, part, self.claims.get(&(part, order))?)));
        let mut claims: Vec<_> = claims.collect();
        // A proof for one part is a proof for the whole.
        claims.sort_by_key(|claim| {
            !matches!(claim.2, Claim::Open { obstruction: Obstruction::Proved(_), .. })
        });
        for (power, part, claim) in claims {
            let Claim::Closed(text, from) = claim else {
                return self.open_entry(subject, part, claim, entry).map(Some);
            };
            entry.from = entry.from.max(*from);
            match power {
                _ if text == "0" => (),
                0 => sum.add(text),
                1 => sum.add_multiple(&logarithm, text),
                _ => sum.add_multiple(&format!("{logarithm}^{power}"), text),
            }
        }
        let text = sum.to_string();
        let exact = |n| self.boundary.value(self.series, unknown, n, order);
        let (indices, symbols) = (entry.from..self.indices.end, &self.boundary.problem.symbols);
        let agrees = |from| {
            agrees_modulo_prime(&text, from, &Vec::from_iter(indices.clone().map(exact)), symbols)
        };
        if text.len() < LONG || !usize::try_from(entry.from).is_ok_and(agrees) {
            subject.comparison("closed form").check(&mut self.direct, &text, indices, exact)?;
        }
        self.add_values(subject, entry.from, &mut entry)?;
        let is_zero = text == "0" && entry.values.values().all(|value| value == "0");
        Ok((!is_zero).then_some(Coefficient { closed_form: Some(text), ..entry }))
    }

    fn open_entry(
        &mut self,
        subject: &Subject,
        part: Function,
        claim: &Claim,
        mut entry: Coefficient,
    ) -> Result<Coefficient> {
        let Claim::Open { obstruction, recurrence } = claim else { return Ok(entry) };
        let name = self.boundary.name(part);
        let text = |left| {
            recurrence_text(left, &name, &self.boundary.problem.symbols).map_err(Error::undecided)
        };
        (entry.verdict, entry.reason) = match obstruction {
            Obstruction::Undecided(reason) => (Some(Status::Undecided), Some(reason.clone())),
            Obstruction::Proved(factor) => {
                entry.remaining_factor = Some(text(factor)?);
                let reason = format!(
                    "a factor of order {} of its recurrence has no hypergeometric solution, and \
                     no nested sum, nor an interlacing of such, solves it with these initial values",
                    factor.order()
                );
                (Some(Status::NoClosedForm), Some(reason))
            }
        };
        entry.from = self.indices.end;
        if let Some((left, right, from)) = recurrence {
            (entry.recurrence, entry.from) = (Some(format!("{} == {right}", text(left)?)), *from);
            let exact = |n| left_side(left, n, |n| self.series.value(part, n, subject.order));
            subject.comparison("recurrence").check(
                &mut self.direct,
                right,
                *from..self.indices.end,
                exact,
            )?;
        }
        self.add_values(subject, self.indices.end, &mut entry)?;
        Ok(entry)
    }

    fn add_values(&mut self, subject: &Subject, end: i64, entry: &mut Coefficient) -> Result<()> {
        for n in self.indices.start..end {
            let value = self.boundary.value(self.series, subject.unknown, n, subject.order);
            entry.values.insert(n, self.printer.constant(&value).map_err(Error::undecided)?);
        }
        Ok(())
    }
}
