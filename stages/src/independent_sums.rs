//! Reduces to algebraically independent sums, and writes the closed forms out.

use crate::{Claim, ClosedFormsArtifact, SolutionArtifact};
use sumflow_algebra::Undecided;
use sumflow_formats::closed::Printer;
use sumflow_ore::solution::Coefficient;
use sumflow_problem::Function;
use sumflow_stage::{Context, Error, Result, Stage};
use sumflow_sums::IndependentSums;

pub(crate) struct Independent;

impl Stage for Independent {
    const NAME: &'static str = "independent-sums";
    const SUMMARY: &'static str = "Rewrites a block's solution in algebraically independent sums";
    const INPUTS: &'static [&'static str] = &["solution"];
    type Inputs = SolutionArtifact;
    type Options = ();
    type Output = ClosedFormsArtifact;

    fn run(solution: SolutionArtifact, _: (), _: &mut Context) -> Result<Self::Output> {
        print(&solution, |unknown| solution.wanted.get(&unknown).copied()).map_err(Error::undecided)
    }
}

/// The text of each coefficient up to its unknown's `highest` order.
pub(crate) fn print(
    block: &SolutionArtifact,
    highest: impl Fn(Function) -> Option<i64>,
) -> Result<ClosedFormsArtifact, Undecided> {
    let (mut sums, mut printer) = (IndependentSums::default(), Printer::new(&block.names.symbols));
    let mut text = |expr| printer.polynomial(&sums.reduce(expr));
    let mut forms =
        ClosedFormsArtifact { names: block.names.clone(), coefficients: Default::default() };
    for (&unknown, coefficients) in &block.solution {
        for (&order, coefficient) in
            coefficients.iter().filter(|(j, _)| Some(**j) <= highest(unknown))
        {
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
