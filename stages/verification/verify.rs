//! Checks every claim against the problem itself, so no earlier stage needs to be trusted.

use crate::{BoundaryArtifact, ClosedFormsArtifact, Outcome, RecurrencesArtifact, verification};
use sumflow_stage::{Context, Parts, Result, Stage};

pub(crate) struct Verify;

impl Stage for Verify {
    const NAME: &'static str = "verify";
    const SUMMARY: &'static str =
        "Checks each closed form against the exact series, and makes the result";
    const INPUTS: &'static [&'static str] = &["boundary", "recurrences", "forms"];
    type Inputs = (BoundaryArtifact, Parts<RecurrencesArtifact>, Parts<ClosedFormsArtifact>);
    type Options = ();
    type Output = Outcome;

    fn run((boundary, blocks, forms): Self::Inputs, _: (), _: &mut Context) -> Result<Outcome> {
        let blocks: Vec<_> = blocks.0.into_iter().map(|part| part.value.0).collect();
        let claims = forms.0.into_iter().flat_map(|part| part.value.coefficients).collect();
        verification::verify(&boundary.0, &blocks, &claims).map(Outcome)
    }
}
