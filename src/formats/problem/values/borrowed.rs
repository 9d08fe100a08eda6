//! Known functions that are taken from another problem's result.

use crate::closed::{Direct, Reader};
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::file::folder::Folder;
use crate::problem::symbols::heads::key;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::Settings;
use crate::syntax::{Diagnostic, Source, limits};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::series;
use sumflow_sums::Sequence;
use sumflow_systems::problem::known::combine;
use sumflow_systems::problem::{Coefficient, Known, Report, Status, Wanted};

/// `{ unknown = "I1" }` for a result that the pipeline supplies, with `result = "file"` for a file.
pub(crate) struct Borrowed {
    item: Item,
    /// The unknowns of that name, each with its result.
    candidates: Vec<(Report, Wanted)>,
}

impl Borrowed {
    pub fn read(
        item: &Item,
        supplied: &[Report],
        settings: &Settings,
        folder: &mut Folder,
        occurrences: &mut Occurrences,
    ) -> Result<Self, Diagnostic> {
        let reports = match (item.get("result"), item.get("input")) {
            (Some(file), _) => vec![from_file(file, folder)?],
            (_, Some(input)) => {
                let chosen = usize::try_from(input.integer()? - 1)
                    .ok()
                    .and_then(|position| supplied.get(position));
                let absent = || {
                    input.error(format!(
                        "the pipeline supplies {} results, counted from 1",
                        supplied.len()
                    ))
                };
                vec![chosen.ok_or_else(absent)?.clone()]
            }
            _ if supplied.is_empty() => {
                return Err(item.error("no other problem's result is at hand").help(
                    "name a file with `result = \"result.json\"`, or let the pipeline supply it",
                ));
            }
            _ => supplied.to_vec(),
        };
        let key_of =
            |source| Expression::whole(source).with(|node| Ok(key(node, &settings.families)));
        let sought = key_of(
            item.get("unknown").map_or_else(|| Ok(item.key_expression()), Item::expression)?,
        )?
        .unwrap_or_default();
        let mut candidates = Vec::new();
        for report in &reports {
            if !matches!(report.status, Status::Solved | Status::NoClosedForm) {
                return Err(item
                    .error("the result that this needs is not solved")
                    .help(report.message.as_deref().unwrap_or("solve that problem first")));
            }
            for wanted in &report.ansatz.unknowns {
                let own =
                    wanted.integral.as_ref().and_then(|name| key_of(Source::new("", name)).ok()?);
                if wanted.name == sought || own.as_ref() == Some(&sought) {
                    report.ansatz.parameters.iter().for_each(|name| {
                        occurrences.add(name, Expression::whole(item.key_expression()))
                    });
                    candidates.push((report.clone(), wanted.clone()));
                }
            }
        }
        if candidates.is_empty() {
            let names: Vec<_> = reports
                .iter()
                .flat_map(|report| &report.ansatz.unknowns)
                .map(|wanted| wanted.name.as_str())
                .take(20)
                .collect();
            return Err(item
                .error(format!("the result has no unknown `{sought}`"))
                .help(format!("`unknown` can be one of {}", names.join(", "))));
        }
        let borrowed = Self { item: item.clone(), candidates };
        if borrowed.confirming_moments().is_some() {
            folder.files.warn(&format!(
                "`{}` rests on a guessed recurrence, and so does this result",
                item.key
            ));
        }
        Ok(borrowed)
    }

    /// How many moments confirm it, if it rests on a guess.
    pub fn confirming_moments(&self) -> Option<usize> {
        let guessed = self.candidates.iter().filter(|(report, _)| report.guessed);
        guessed.map(|(report, _)| report.confirming_moments.unwrap_or(0)).min()
    }

    /// The function, and the power of the variable that brings it to the branch `exponent`.
    pub fn known(&self, exponent: &Fraction, scopes: &Scopes) -> Result<(Known, i64), Diagnostic> {
        let mut fitting = Vec::new();
        for (report, wanted) in &self.candidates {
            let text = wanted.exponent.as_ref().unwrap_or(&report.ansatz.exponent);
            let mut scope = scopes.values.clone();
            scope.define(&report.ansatz.regulator, Fraction::var(Var::EP));
            let offset = self.text(text).with(|node| scope.fraction(node))? - exponent;
            fitting.extend(
                offset
                    .to_i64()
                    .filter(|offset| offset.unsigned_abs() <= limits::INDEX as u64)
                    .map(|offset| (report, wanted, offset)),
            );
        }
        let (report, wanted, offset) = match fitting[..] {
            [only] => only,
            [] => {
                return Err(self.item.error(
                    "that result is on another branch: the exponents must differ by an integer",
                ));
            }
            _ => {
                return Err(self
                    .item
                    .error("several results have this unknown")
                    .help("choose one by its position among those supplied, as in `input = 2`"));
            }
        };
        if report.ansatz.variable != scopes.symbols.variable {
            return Err(self.item.error(format!(
                "that result is a series in {}, and not in {}",
                report.ansatz.variable, scopes.symbols.variable
            )));
        }
        let entries = || report.coefficients.iter().filter(|entry| entry.unknown == wanted.name);
        // The result says nothing past its order, or past a coefficient that has no closed form.
        let open = entries().filter(|entry| entry.closed_form.is_none()).map(|entry| entry.order);
        let precision = open.chain([wanted.order.saturating_add(1)]).min().unwrap_or_default();
        let numbers = entries().flat_map(|entry| {
            [entry.order, entry.from].into_iter().chain(entry.values.keys().copied())
        });
        if numbers
            .chain([precision, report.ansatz.start])
            .any(|number| number.unsigned_abs() > limits::INDEX as u64)
        {
            return Err(self.item.error(format!(
                "that result has an index or an order beyond the limit of {}",
                limits::INDEX
            )));
        }
        let (mut reader, mut direct) = (Reader::new(&scopes.values), Direct::new(&scopes.values));
        let one = self.text("1");
        let mut parts = vec![(
            series::tail(precision),
            one.with(|node| reader.sequence(node, "n", report.ansatz.start))?,
        )];
        for entry in entries().filter(|entry| entry.order < precision) {
            let power = series::rational(Fraction::var(Var::EP).pow(entry.order));
            parts.push((power, self.sequence(entry, &mut reader, &mut direct)?));
        }
        Ok((one.with(|node| combine(&parts, report.ansatz.start, node.span))?, offset))
    }

    fn sequence(
        &self,
        entry: &Coefficient,
        reader: &mut Reader,
        direct: &mut Direct,
    ) -> Result<Sequence, Diagnostic> {
        let closed = self.text(entry.closed_form.as_deref().unwrap_or("0"));
        let mut sequence = closed.with(|node| reader.sequence(node, "n", entry.from))?;
        let value = |(n, text): (&i64, &String)| {
            Ok((*n, self.text(text).with(|node| direct.constant(node))?))
        };
        sequence.values.extend(
            entry
                .values
                .range(..entry.from)
                .map(value)
                .collect::<Result<BTreeMap<_, _>, Diagnostic>>()?,
        );
        Ok(sequence)
    }

    fn text(&self, text: &str) -> Expression {
        Expression::whole(Source::new(format!("the result for {}", self.item.key), text))
    }
}

fn from_file(file: &Item, folder: &mut Folder) -> Result<Report, Diagnostic> {
    let (name, bytes) = folder.bytes(file)?;
    let source = Source::decode_verbatim(&name, bytes)?;
    serde_json::from_str(source.text()).map_err(|error| {
        file.error(format!("{name} is no result of `sumflow solve --json`: {error}"))
    })
}
