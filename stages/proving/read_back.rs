//! Makes the result from the proved text, and checks that text once more by separate code.

use crate::artifacts::proving::ProvedFormsArtifact;
use crate::{BoundaryArtifact, Outcome, RecurrencesArtifact, verification};
use sumflow_stage::{Context, Parts, Result, Stage};

pub(crate) struct ReadBack;

impl Stage for ReadBack {
    const NAME: &'static str = "read-back";
    const SUMMARY: &'static str =
        "Compares each proved closed form, as text, with the exact series, and makes the result";
    const INPUTS: &'static [&'static str] = &["boundary", "recurrences", "forms"];
    type Inputs = (BoundaryArtifact, Parts<RecurrencesArtifact>, Parts<ProvedFormsArtifact>);
    type Options = ();
    type Output = Outcome;

    fn run(
        (boundary, blocks, forms): Self::Inputs,
        _: (),
        _: &mut Context,
    ) -> Result<Self::Output> {
        let blocks: Vec<_> = blocks.0.into_iter().map(|part| part.value.0).collect();
        let claims = forms.0.into_iter().flat_map(|part| part.value.0.coefficients).collect();
        verification::report(&boundary.0, &blocks, &claims).map(Outcome)
    }
}
