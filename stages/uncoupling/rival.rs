//! Tries Tactic 1 in one task, and only where it can win.

use crate::{BlockArtifact, Limit, RecurrencesArtifact};
use sumflow_stage::{Context, Error, Result, Stage};
use sumflow_systems::uncoupling::challenge;

pub(crate) struct Rival;

impl Stage for Rival {
    const NAME: &'static str = "rival";
    const SUMMARY: &'static str =
        "Tries Tactic 1 where it can win, and goes on with the recurrences of lower order";
    const INPUTS: &'static [&'static str] = &["block", "recurrences"];
    type Inputs = (BlockArtifact, RecurrencesArtifact);
    type Options = Limit;
    type Output = RecurrencesArtifact;

    fn run((block, held): Self::Inputs, limit: Limit, _: &mut Context) -> Result<Self::Output> {
        challenge(block.0, held.0, limit.max_words).map(RecurrencesArtifact).map_err(Error::Failed)
    }
}
