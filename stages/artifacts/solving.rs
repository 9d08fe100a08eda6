//! The artifacts that the solving stages exchange.

use super::text::{forms, list, or_failed, recurrence_text};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::Undecided;
use sumflow_formats::print::Printer;
use sumflow_ore::form::{Derivation, Function};
use sumflow_ore::recurrence::Recurrence;
use sumflow_stage::Artifact;
use sumflow_sums::IndependentSums;
use sumflow_systems::blocks::{Block, Names};
use sumflow_systems::problem::Problem;
use sumflow_systems::series::Boundary;
use sumflow_systems::solution::{Coefficient, Proved, Solution, Values};
use sumflow_systems::uncoupling::Recurrences;

/// A problem as it was read.
#[derive(Serialize, Deserialize)]
pub struct ProblemArtifact(pub Problem);

impl Artifact for ProblemArtifact {
    const TYPE: &'static str = "problem";
    const SEALED: bool = true;

    fn show(&self) -> String {
        let Problem { symbols, unknowns, known, equations, derivation, .. } = &self.0;
        let unknowns = (0..).map(Function::Unknown).zip(unknowns.iter().map(|u| u.name.clone()));
        let known = (0..).map(Function::Known).zip(known.iter().map(|k| k.name.clone()));
        let names = Names { symbols: symbols.clone(), functions: unknowns.chain(known).collect() };
        list(equations.iter().map(forms(&names, *derivation)).map(|left| left + " == 0"))
    }
}

/// A problem with the first coefficients of its solution.
#[derive(Serialize, Deserialize)]
pub struct BoundaryArtifact(pub Boundary);

impl Artifact for BoundaryArtifact {
    const TYPE: &'static str = "boundary";
    const SEALED: bool = true;

    fn show(&self) -> String {
        let mut printer = Printer::new(&self.0.problem.symbols);
        let values = self.0.first_values().map(|(function, n, value)| {
            format!("{}[{n}] -> {}", self.0.name(function), or_failed(printer.constant(value)))
        });
        format!("(* {:?} *)\n{}", self.0.verdict, list(values))
    }
}

/// One block's equations, at any step of uncoupling.
#[derive(Serialize, Deserialize)]
pub struct BlockArtifact(pub Block);

impl Artifact for BlockArtifact {
    const TYPE: &'static str = "block";

    fn show(&self) -> String {
        self.0.text_by(forms(&self.0.names, self.0.derivation))
    }
}

/// One block's scalar recurrences.
#[derive(Serialize, Deserialize)]
pub struct RecurrencesArtifact(pub Recurrences);

impl Artifact for RecurrencesArtifact {
    const TYPE: &'static str = "recurrences";

    fn show(&self) -> String {
        self.0.text_by(forms(&self.0.names, Derivation::Shift))
    }
}

/// The values that one block's recurrences start from.
#[derive(Serialize, Deserialize)]
pub struct ValuesArtifact {
    /// What to call things.
    pub names: Names,
    /// The values.
    pub values: Values,
}

impl Artifact for ValuesArtifact {
    const TYPE: &'static str = "values";

    fn show(&self) -> String {
        let (mut printer, mut lines) = (Printer::new(&self.names.symbols), Vec::new());
        for (&function, depth) in &self.values.depths {
            let name = self.names.of(function);
            lines.push(format!("Order[{name}] -> {depth}"));
            for (order, values) in self.values.first.get(&function).into_iter().flatten() {
                let rule = |(n, value)| {
                    format!("{name}[{order}][{n}] -> {}", or_failed(printer.constant(value)))
                };
                lines.extend(values.iter().map(rule));
            }
        }
        list(lines.into_iter())
    }
}

/// One block's coefficients, in the linear basis of sums.
#[derive(Serialize, Deserialize)]
pub struct SolutionArtifact {
    /// What to call things.
    pub names: Names,
    /// The highest order of each unknown that the result gives.
    pub wanted: BTreeMap<Function, i64>,
    /// The coefficients.
    pub solution: Solution,
}

impl SolutionArtifact {
    /// The coefficients that the result gives.
    pub(crate) fn into_wanted(mut self) -> Solution {
        for (unknown, orders) in &mut self.solution {
            orders.retain(|order, _| self.wanted.get(unknown) >= Some(order));
        }
        self.solution
    }
}

impl Artifact for SolutionArtifact {
    const TYPE: &'static str = "solution";

    fn show(&self) -> String {
        or_failed(print(&self.names, &self.solution).map(|forms| forms.show()))
    }
}

/// One block's coefficients as text, not yet verified.
#[derive(Serialize, Deserialize)]
pub struct ClosedFormsArtifact {
    /// What to call things.
    pub names: Names,
    /// By unknown and order. An absent one is 0.
    pub coefficients: BTreeMap<(Function, i64), Claim>,
}

/// What is claimed about one coefficient.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Claim {
    /// It equals this text from this index on.
    Closed(String, i64),
    /// It has no closed form here.
    Open {
        /// Why not.
        obstruction: sumflow_systems::solution::Obstruction,
        /// Its recurrence's left side, right side and first index, if one is known.
        recurrence: Option<(Recurrence, String, i64)>,
    },
}

impl Artifact for ClosedFormsArtifact {
    const TYPE: &'static str = "closed-forms";

    fn show(&self) -> String {
        self.text("not verified")
    }
}

impl ClosedFormsArtifact {
    pub(crate) fn text(&self, standing: &str) -> String {
        list(self.coefficients.iter().map(|(&(function, order), claim)| {
            let name = format!("{}[{order}]", self.names.of(function));
            match claim {
                Claim::Closed(text, from) => {
                    format!("{name}[n] -> {text} (* n >= {from}, {standing} *)")
                }
                Claim::Open { recurrence: None, .. } => {
                    format!("{name}[n] -> Missing[\"Undecided\"]")
                }
                Claim::Open { recurrence: Some((left, right, _)), .. } => {
                    format!(
                        "{} == {right}",
                        or_failed(recurrence_text(left, &name, &self.names.symbols))
                    )
                }
            }
        }))
    }
}

/// The text of each proved coefficient, in independent sums.
pub(crate) fn print_proved(
    names: &Names,
    proved: &Proved,
) -> Result<ClosedFormsArtifact, Undecided> {
    let mut forms = print(names, &proved.solution)?;
    let (mut sums, mut printer) = (IndependentSums::default(), Printer::new(&names.symbols));
    for (&order, interlacing) in &proved.interlacings {
        let text = printer.interlacing(interlacing, &mut sums)?;
        forms.coefficients.insert(order, Claim::Closed(text, interlacing.from));
    }
    Ok(forms)
}

/// The text of each coefficient, in independent sums.
pub(crate) fn print(names: &Names, solution: &Solution) -> Result<ClosedFormsArtifact, Undecided> {
    let (mut sums, mut printer) = (IndependentSums::default(), Printer::new(&names.symbols));
    let mut text = |expr| printer.polynomial(&sums.reduce(expr));
    let mut forms = ClosedFormsArtifact { names: names.clone(), coefficients: Default::default() };
    for (&unknown, coefficients) in solution {
        for (&order, coefficient) in coefficients {
            let claim = match coefficient {
                Coefficient::Closed(sequence) => {
                    Claim::Closed(text(&sequence.closed)?, sequence.from)
                }
                Coefficient::Open(obstruction, implicit) => {
                    let printed =
                        implicit.as_ref().map(|y| Ok((y.left.clone(), text(&y.right)?, y.from)));
                    Claim::Open {
                        obstruction: obstruction.clone(),
                        recurrence: printed.transpose()?,
                    }
                }
            };
            forms.coefficients.insert((unknown, order), claim);
        }
    }
    Ok(forms)
}
