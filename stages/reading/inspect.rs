//! Says what a file holds: unknowns, blocks, singular points and branches.

use super::files::Recorded;
use super::values::obstacle;
use crate::refusal;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use sumflow_algebra::{Poly, Var};
use sumflow_formats::print::Printer;
use sumflow_formats::problem::{Reading, Survey};
use sumflow_ore::form::Derivation;
use sumflow_stage::{Context, Error, File, Result, Stage};
use sumflow_systems::points::FirstOrder;
use sumflow_systems::problem::Problem;
use sumflow_systems::series::{Family, Free, Local};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Options {
    /// A problem file, a system, a table or a list of masters.
    file: PathBuf,
    /// For a bare system; guessed if empty.
    variable: String,
    /// For a bare system; guessed if empty.
    regulator: String,
    json: bool,
}

/// The fields are the keys of the JSON output.
#[derive(Default, Serialize)]
pub(super) struct Findings {
    pub files: Vec<String>,
    /// The problem file that was assumed for a bare system.
    pub assumed: Option<String>,
    pub variable: String,
    pub regulator: String,
    pub parameters: Vec<String>,
    pub masters: Vec<Master>,
    pub blocks: Vec<Vec<String>>,
    pub singular_points: Vec<String>,
    pub regularity: Vec<Regularity>,
    pub branches: Vec<Branch>,
    /// Why the branches are not all solutions, or are not given.
    pub remark: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Master {
    pub name: Option<String>,
    pub integral: Option<String>,
}

/// A point at which regularity would fix something.
#[derive(Serialize)]
pub(super) struct Regularity {
    pub at: String,
    /// The dimensions that it takes from the solutions on all branches together, if they were counted.
    pub conditions: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct Branch {
    pub exponent: String,
    pub start: i64,
    pub dimension: usize,
    /// The highest power of the logarithm.
    pub logarithms: i64,
    pub free_values: Vec<String>,
}

pub(crate) struct Inspect;

impl Stage for Inspect {
    const NAME: &'static str = "inspect";
    const SUMMARY: &'static str = "Shows a file's masters, blocks, singular points and branches";
    const INPUTS: &'static [&'static str] = &[];
    type Inputs = ();
    type Options = Options;
    type Output = File;

    fn run((): (), options: Options, context: &mut Context) -> Result<File> {
        let [variable, regulator] = [&options.variable, &options.regulator]
            .map(|name| Some(name.as_str()).filter(|name| !name.is_empty()));
        let findings =
            match Survey::open(&options.file, variable, regulator, &mut Recorded(context))
                .map_err(refusal)?
            {
                Survey::System(reading, assumed) => Findings { assumed, ..Findings::of(&reading)? },
                Survey::Integrals(file, integrals) => {
                    let masters = integrals
                        .into_iter()
                        .map(|integral| Master { name: None, integral: Some(integral) });
                    Findings {
                        files: vec![file],
                        masters: masters.collect(),
                        ..Findings::default()
                    }
                }
            };
        Ok(File::new(match options.json {
            true => serde_json::to_string_pretty(&findings).map_err(Error::failed)? + "\n",
            false => findings.text(),
        }))
    }
}

impl Findings {
    fn of(reading: &Reading) -> Result<Self> {
        let problem = reading.homogeneous();
        let Problem { symbols, unknowns, .. } = &problem;
        let masters = unknowns.iter().map(|unknown| Master {
            name: Some(unknown.name.clone()),
            integral: unknown.integral.clone(),
        });
        let mut findings = Findings {
            files: reading.formats.clone(),
            variable: if problem.derivation == Derivation::Shift {
                "n".into()
            } else {
                symbols.variable.clone()
            },
            regulator: symbols.regulator.clone(),
            parameters: symbols.parameters.clone(),
            masters: masters.collect(),
            ..Findings::default()
        };
        if !problem.equations.is_empty() {
            let local = Local::new(&problem).map_err(obstacle)?;
            let names =
                |block: &Vec<usize>| block.iter().map(|&i| unknowns[i].name.clone()).collect();
            findings.blocks = local.blocks().iter().map(names).collect();
            match findings.add_solutions(&local, &problem) {
                Err(Error::Undecided(reason)) => {
                    findings.remark = Some(format!("The branches are not decided: {reason}."))
                }
                outcome => outcome?,
            }
        }
        Ok(findings)
    }

    fn add_solutions(&mut self, local: &Local, problem: &Problem) -> Result<()> {
        let mut printer = Printer::with_index(&problem.symbols, &self.variable);
        let mut print = |value: &_| printer.fraction(value).map_err(Error::undecided);
        let branch = |exponent, start, logarithms, free: &[Free]| {
            let free_values = free.iter().map(|free| free.describe(problem)).collect();
            Branch { exponent, start, dimension: free.len(), logarithms, free_values }
        };
        if problem.derivation == Derivation::Shift {
            let family = Family::new(problem.clone()).map_err(obstacle)?;
            self.branches.push(branch("0".into(), problem.start, 0, &family.free));
            return Ok(());
        }
        let mut factors = Vec::from_iter(local.singular_points());
        factors.sort_by_key(|factor| (factor.degree(), -factor.coefficient(0)));
        for factor in &factors {
            self.singular_points.push(match factor.degree() {
                1 => print(&-factor.coefficient(0))?,
                _ => format!("{} == 0", print(&factor.to_fraction(Var::X).numerator())?),
            });
        }
        if let Ok(system) = FirstOrder::new(problem, &[]) {
            let points = factors.iter().map(Some).zip(self.singular_points.iter().cloned());
            // Values at 0 are given by branch, and a condition's point is free of the regulator.
            let is_fixed = |it: &Poly| {
                it.valuation() == Some(0) && !it.to_fraction(Var::X).depends_on(Var::EP)
            };
            let points = points.filter(|(factor, _)| factor.is_some_and(is_fixed));
            let counted = points.chain([(None, "Infinity".into())]).map(|(factor, at)| {
                Regularity { at, conditions: system.regularity_conditions(factor) }
            });
            self.regularity = counted.filter(|it| it.conditions != Some(0)).collect();
        }
        for found in local.branches().map_err(obstacle)? {
            // As people write it: a + b*ep.
            let whole = found.exponent.at(Var::EP, 0).unwrap_or_default();
            let parts = [&whole, &(&found.exponent - &whole)]
                .map(|part| (!part.is_zero()).then(|| print(part)));
            let parts = parts.into_iter().flatten().collect::<Result<Vec<_>>>()?;
            let exponent =
                if parts.is_empty() { "0".into() } else { parts.join(" + ").replace("+ -", "- ") };
            self.branches.push(branch(exponent, found.start, found.logarithms, &found.free));
        }
        let (found, order) = (
            self.branches.iter().map(|branch| branch.dimension as i64).sum::<i64>(),
            local.order(),
        );
        self.remark = (found < order).then(|| {
            format!(
                "These are {found} of up to {order} solutions. Any others have an essential singularity at 0, \
                 or an exponent that is irrational or has a pole in {}.",
                self.regulator
            )
        });
        Ok(())
    }
}
