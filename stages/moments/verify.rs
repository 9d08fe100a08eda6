//! Checks the text of each closed form against all moments, and makes the result.
//!
//! The first values are compared exactly, by direct evaluation. For the others the text is
//! brought to normal form again, and compared modulo primes.

use super::{GuessesArtifact, MomentsArtifact, Subject};
use crate::artifacts::text::recurrence_text;
use crate::verification::{Comparison, left_side, note_guess};
use crate::{Claim, ClosedFormsArtifact, Outcome};
use std::ops::Range;
use sumflow_formats::closed::{Direct, Reader, scope_of};
use sumflow_formats::print::Printer;
use sumflow_formats::syntax::{Source, parse};
use sumflow_ore::form::Function;
use sumflow_ore::guessing::first_difference;
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_sums::{Constant, Expr, IndependentSums, Interlacing, Sequence, Term};
use sumflow_systems::moments::Moments;
use sumflow_systems::problem::{Coefficient, Report, Status};
use sumflow_systems::solution::{Implicit, Obstruction};

/// How many values are compared by direct evaluation, and listed where there is no closed form.
const DIRECT: i64 = 6;

pub(crate) struct VerifyGuess;

impl Stage for VerifyGuess {
    const NAME: &'static str = "verify-guess";
    const SUMMARY: &'static str =
        "Checks each closed form against all moments, and makes the result";
    const INPUTS: &'static [&'static str] = &["moments", "guesses", "forms"];
    type Inputs = (Parts<MomentsArtifact>, Parts<GuessesArtifact>, Parts<ClosedFormsArtifact>);
    type Options = ();
    type Output = Outcome;

    fn run(
        (moments, guesses, forms): Self::Inputs,
        (): (),
        context: &mut Context,
    ) -> Result<Outcome> {
        let first = moments.0.first().ok_or_else(|| Error::failed("there are no moments"))?;
        let mut report = first.value.subject.header()?;
        if report.status != Status::Determined {
            return Ok(Outcome(report));
        }
        report.status = Status::Solved;
        for part in &moments.0 {
            let MomentsArtifact { subject, moments } = &part.value;
            let key = (Function::Unknown(subject.unknown), subject.order);
            let claim = forms.0.iter().find_map(|forms| forms.value.coefficients.get(&key));
            let guesses = guesses.0.iter().find(|guesses| guesses.name == part.name);
            let mut checker = Checker::new(subject, moments);
            let (claim, guesses) =
                claim.zip(guesses).ok_or_else(|| checker.comparison.failure("is missing"))?;
            let entry = checker.entry(claim, context)?;
            record(&mut report, subject, &guesses.value, entry);
        }
        Ok(Outcome(report))
    }
}

/// Adds one coefficient, with its recurrences and its bearing on the status.
fn record(report: &mut Report, subject: &Subject, guesses: &GuessesArtifact, entry: Coefficient) {
    for guess in guesses.found() {
        report.guessed = true;
        note_guess(report, &subject.name, guess);
    }
    if let Some(reason) = &entry.reason {
        let free = guesses.found().filter_map(|guess| guess.recurrence().regular_from());
        match free.max().filter(|&regular| regular > subject.end) {
            _ if !guesses.is_complete() => subject.lacks_moments(subject.end, reason, report),
            Some(regular) => subject.lacks_moments(regular - 1, reason, report),
            None if report.status == Status::Solved => {
                let (name, regulator) = (&subject.name, &subject.symbols.regulator);
                report.status = Status::Undecided;
                report.message = Some(format!(
                    "{name} at order {regulator}^{} is undecided: {reason}",
                    subject.order
                ));
            }
            None => (),
        }
    }
    let is_zero = entry.closed_form.iter().chain(entry.values.values()).all(|text| text == "0");
    if entry.reason.is_some() || !is_zero {
        report.coefficients.push(entry);
    }
}

struct Checker<'a> {
    subject: &'a Subject,
    moments: &'a Moments,
    direct: Direct,
    comparison: Comparison<'a>,
}

impl<'a> Checker<'a> {
    fn new(subject: &'a Subject, moments: &'a Moments) -> Self {
        let comparison = Comparison {
            formula: "formula",
            name: &subject.name,
            order: subject.order,
            reference: "moment",
        };
        Checker { subject, moments, direct: Direct::new(&scope_of(&subject.symbols)), comparison }
    }

    fn entry(&mut self, claim: &Claim, context: &mut Context) -> Result<Coefficient> {
        let (Subject { name, order, symbols, end, .. }, moments) = (self.subject, self.moments);
        let mut entry =
            Coefficient { unknown: name.clone(), order: *order, ..Coefficient::default() };
        let interlaced = self.interlaced(claim)?;
        match interlaced.as_ref().unwrap_or(claim) {
            Claim::Closed(text, from) if interlaced.is_some() => {
                self.compare(text, *from..*end, |n| moments.value(n))?;
                (entry.closed_form, entry.from) = (Some(text.clone()), *from);
            }
            Claim::Closed(text, from) => {
                self.check_closed_form(text, *from)?;
                self.warn_of_outlier(text, *from, context);
                (entry.closed_form, entry.from) = (Some(text.clone()), *from);
            }
            Claim::Open { obstruction, recurrence } => {
                let Obstruction::Undecided(reason) = obstruction else {
                    return Err(self
                        .comparison
                        .failure("is said not to exist, which no guess can prove"));
                };
                (entry.verdict, entry.reason) = (Some(Status::Undecided), Some(reason.clone()));
                entry.from = (moments.start + DIRECT).min(*end);
                if let Some((left, right, from)) =
                    recurrence.as_ref().filter(|known| known.2 < *end)
                {
                    self.compare(right, *from..from + DIRECT, |n| {
                        left_side(left, n, |n| moments.value(n))
                    })?;
                    let left = recurrence_text(left, name, symbols).map_err(Error::undecided)?;
                    (entry.recurrence, entry.from) = (Some(format!("{left} == {right}")), *from);
                }
            }
        }
        let mut printer = Printer::new(symbols);
        for n in moments.start..entry.from {
            entry.values.insert(n, printer.constant(&moments.value(n)).map_err(Error::undecided)?);
        }
        Ok(entry)
    }

    /// The claim that a sequence with no closed form in n is an interlacing, if it is one.
    fn interlaced(&self, claim: &Claim) -> Result<Option<Claim>> {
        let Claim::Open { recurrence: Some((left, right, from)), .. } = claim else {
            return Ok(None);
        };
        let (Subject { symbols, end, .. }, start) = (self.subject, self.moments.start);
        if !(start..*end).contains(from) {
            return Ok(None);
        }
        let Sequence { closed: right, from, .. } = self.comparison.read(symbols, right, *from)?;
        let values = (start..from.min(*end)).map(|n| (n, self.moments.value(n))).collect();
        let found = Implicit { left: left.clone(), right, from, values }.interlacing(start);
        let text = |found: Interlacing| {
            let text = Printer::new(symbols).interlacing(&found, &mut IndependentSums::default());
            Some(Claim::Closed(text.ok()?, found.from)).filter(|_| found.from < *end)
        };
        Ok(found.ok().flatten().and_then(text))
    }

    fn check_closed_form(&mut self, text: &str, from: i64) -> Result<()> {
        let (moments, end) = (self.moments, self.subject.end);
        if !(moments.start..end.max(moments.start + 1)).contains(&from) {
            return Err(self.comparison.failure("starts outside the moments"));
        }
        if moments.components.iter().any(|component| !component.unit.is_one()) {
            return self.compare(text, from..end, |n| moments.value(n));
        }
        let source = Source::new("closed form", text);
        let mut reader = Reader::new(&scope_of(&self.subject.symbols));
        let mut normal_form =
            |tree| reader.normal_form(&tree, "n").map_err(|fault| source.explain(fault));
        let read = parse(&source).and_then(&mut normal_form);
        let (mut rest, regular) = read.map_err(|fault| self.comparison.unreadable(fault))?;
        let first = from.max(regular).min(end);
        self.compare(text, from..first + DIRECT, |n| moments.value(n))?;
        for component in &moments.components {
            let (own, others): (Vec<_>, _) =
                rest.0.into_iter().partition(|(term, _)| term.constants == component.constants);
            let own = own
                .into_iter()
                .map(|(term, c)| (Term { constants: Default::default(), ..term }, c));
            let values = &component.values[(first - moments.start) as usize..];
            if let Some(n) = first_difference(&Expr(own.collect()), values, first) {
                return Err(self.comparison.differs(n));
            }
            rest = Expr(others.into_iter().collect());
        }
        rest.is_zero()
            .then_some(())
            .ok_or_else(|| self.comparison.failure("has a constant that no moment has"))
    }

    /// One value that is off between values that fit looks like a slip in the file.
    fn warn_of_outlier(&mut self, text: &str, from: i64, context: &mut Context) {
        let (moments, before) = (self.moments, from - 3..from - 1);
        let is_occupied = || before.clone().any(|n| !moments.value(n).is_zero());
        if self.subject.given
            && before.start >= moments.start
            && is_occupied()
            && self.compare(text, before, |n| moments.value(n)).is_ok()
        {
            context.warn(format!(
                "the moment at n = {} differs from the closed form, though those before it agree: is it right?",
                from - 1
            ));
        }
    }

    fn compare(
        &mut self,
        text: &str,
        indices: Range<i64>,
        exact: impl Fn(i64) -> Constant,
    ) -> Result<()> {
        let indices = indices.start..indices.end.min(self.subject.end);
        self.comparison.check(&mut self.direct, text, indices, exact)
    }
}
