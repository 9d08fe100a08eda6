//! Reports on the values alone.

use crate::{BoundaryArtifact, Outcome, verification};
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::problem::Report;

pub(crate) struct Needs;

impl Stage for Needs {
    const NAME: &'static str = "needs";
    const SUMMARY: &'static str = "Says which values are needed, and to which order";
    const INPUTS: &'static [&'static str] = &["boundary"];
    type Inputs = BoundaryArtifact;
    type Options = ();
    type Output = Outcome;

    fn run(boundary: BoundaryArtifact, _: (), _: &mut Context) -> Result<Outcome> {
        Ok(Outcome(Report { uses: boundary.0.uses(), ..verification::on_values(&boundary.0)? }))
    }
}
