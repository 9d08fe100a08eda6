//! Chooses between the tactics, as the paper's conclusion suggests.

use crate::RecurrencesArtifact;
use sumflow_stage::{Context, Result, Stage};
use sumflow_systems::uncoupling::choose;

pub(crate) struct Choose;

impl Stage for Choose {
    const NAME: &'static str = "choose";
    const SUMMARY: &'static str =
        "Goes on with the recurrences of lower order; at a tie, with the second";
    const INPUTS: &'static [&'static str] = &["first", "second"];
    type Inputs = (RecurrencesArtifact, RecurrencesArtifact);
    type Options = ();
    type Output = RecurrencesArtifact;

    fn run((first, second): Self::Inputs, _: (), _: &mut Context) -> Result<Self::Output> {
        Ok(RecurrencesArtifact(choose(first.0, second.0)))
    }
}
