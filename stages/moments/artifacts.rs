//! The artifacts that the moments stages exchange.

use crate::artifacts::text::{list, or_failed, recurrence_text};
use serde::{Deserialize, Serialize};
use sumflow_algebra::Undecided;
use sumflow_formats::print::Printer;
use sumflow_ore::guessing::Guess;
use sumflow_stage::{Artifact, Error, Part, Parts, Result};
use sumflow_sums::Constant;
use sumflow_systems::moments::Moments;
use sumflow_systems::moments::series::Table;
use sumflow_systems::problem::{Need, Problem, Report, Status, Symbols};

/// One order of one unknown, and what the result needs to know of its problem.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    /// The names of the indeterminates.
    pub symbols: Symbols,
    /// The unknown's position in the problem.
    pub unknown: usize,
    /// The unknown's name.
    pub name: String,
    /// The power of the regulator.
    pub order: i64,
    /// The index after the last moment.
    pub end: i64,
    /// Whether the user gave the moments, and so could give more.
    pub given: bool,
    /// The ansatz and the verdict on the problem's values, as JSON.
    header: String,
}

impl Subject {
    /// The report as far as the problem's values decide it.
    pub(super) fn header(&self) -> Result<Report> {
        serde_json::from_str(&self.header).map_err(Error::failed)
    }

    /// Marks a report as short of moments, up to the one at `n`.
    pub(super) fn lacks_moments(&self, n: i64, reason: &str, report: &mut Report) {
        let regulator = &self.symbols.regulator;
        report.message =
            Some(format!("{} at order {regulator}^{}: {reason}", self.name, self.order));
        report.status = if self.given { Status::NeedsValues } else { Status::Undecided };
        if self.given {
            let n = report.needs.pop().and_then(|need| need.n).max(Some(n));
            report.needs.push(Need {
                unknown: Some(self.name.clone()),
                known: None,
                n,
                order: self.order,
            });
        }
    }

    /// Why there is no guess.
    pub(super) fn too_few(&self) -> &'static str {
        match self.given {
            true => {
                "the moments are too few to guess and confirm a recurrence, or a late one is wrong"
            }
            false => "no recurrence was found within `most` moments",
        }
    }
}

/// The exact moments of one order of one unknown.
#[derive(Serialize, Deserialize)]
pub struct MomentsArtifact {
    /// Whose they are.
    pub subject: Subject,
    /// The moments.
    pub moments: Moments,
}

impl MomentsArtifact {
    /// A part for each entry of the table. Without any, one without moments carries the header.
    pub(super) fn parts(
        problem: &Problem,
        header: &Report,
        mut table: Table,
    ) -> Result<Parts<Self>> {
        if table.is_empty() {
            table.insert((0, 0), Moments { start: problem.start, components: Vec::new() });
        }
        let header = serde_json::to_string(header).map_err(Error::failed)?;
        let part = |((unknown, order), moments): ((usize, i64), Moments)| {
            let (symbols, name) = (problem.symbols.clone(), problem.unknowns[unknown].name.clone());
            let (end, given, header) =
                (moments.end(), problem.equations.is_empty(), header.clone());
            let label = format!("{name}:{order}");
            let subject = Subject { symbols, unknown, name, order, end, given, header };
            Part {
                name: label,
                depends_on: Vec::new(),
                value: MomentsArtifact { subject, moments },
            }
        };
        Ok(Parts(table.into_iter().map(part).collect()))
    }
}

impl Artifact for MomentsArtifact {
    const TYPE: &'static str = "moments";
    const SEALED: bool = true;

    /// A list, which `moments_file` can read.
    fn show(&self) -> String {
        let mut printer = Printer::new(&self.subject.symbols);
        let indices = self.moments.start..self.moments.end();
        let values = list(indices.map(|n| or_failed(printer.constant(&self.moments.value(n)))));
        format!("(* start = {} *) {values}", self.moments.start)
    }
}

/// The guessed recurrences of one order of one unknown.
#[derive(Serialize, Deserialize)]
pub struct GuessesArtifact {
    /// Whose they are.
    pub subject: Subject,
    /// For each component of the moments: its constant factor, and a guess unless they are too few.
    pub guesses: Vec<(Constant, Option<Guess>)>,
}

/// A guess as users see it.
#[derive(Serialize)]
pub(super) struct Listed {
    unknown: String,
    /// The power of the regulator and the constants that the sequence multiplies.
    coefficient_of: String,
    order: usize,
    degree: i64,
    /// The index from which `recurrence` holds.
    from: i64,
    confirming_moments: usize,
    recurrence: String,
}

impl std::fmt::Display for Listed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Listed { unknown, coefficient_of, order, degree, from, confirming_moments, recurrence } =
            self;
        write!(
            f,
            "(* {unknown}, coefficient of {coefficient_of}: order {order}, degree {degree}, for n >= {from}. \
             A guess, which {confirming_moments} unused moments confirm. *)\n{recurrence}"
        )
    }
}

impl GuessesArtifact {
    /// The guesses that were found.
    pub(super) fn found(&self) -> impl Iterator<Item = &Guess> {
        self.guesses.iter().filter_map(|(_, guess)| guess.as_ref())
    }

    /// Whether each component has a guess.
    pub(super) fn is_complete(&self) -> bool {
        self.found().count() == self.guesses.len()
    }

    pub(super) fn listed(&self) -> Result<Vec<Listed>, Undecided> {
        let Subject { symbols, name, order, .. } = &self.subject;
        let mut listed = Vec::new();
        for (factor, guess) in &self.guesses {
            let Some(guess) = guess else { continue };
            let power = format!("{}^{order}", symbols.regulator);
            let factor = Printer::new(symbols).constant(factor)?;
            listed.push(Listed {
                unknown: name.clone(),
                coefficient_of: if factor == "1" { power } else { format!("{power}*{factor}") },
                order: guess.order(),
                degree: guess.degree(),
                from: guess.from + guess.order() as i64,
                confirming_moments: guess.confirming,
                recurrence: format!(
                    "{} == 0",
                    recurrence_text(&guess.recurrence(), name, symbols)?
                ),
            });
        }
        Ok(listed)
    }
}

impl Artifact for GuessesArtifact {
    const TYPE: &'static str = "guesses";

    fn show(&self) -> String {
        or_failed(self.listed().map(|all| list(all.iter().map(Listed::to_string))))
    }
}
