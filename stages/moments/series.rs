//! Computes the exact moments of a system.

use super::MomentsArtifact;
use crate::{BoundaryArtifact, verification};
use serde::{Deserialize, Serialize};
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::moments::series::{MOST_MOMENTS, Table, computed};
use sumflow_systems::problem::Status;

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    /// Each coefficient gets at least this many moments.
    fewest: u32,
    /// It gets more until they suffice for a guess, but never more than this.
    most: u32,
}

impl Default for Options {
    fn default() -> Self {
        Options { fewest: 0, most: MOST_MOMENTS }
    }
}

pub(crate) struct ComputeMoments;

impl Stage for ComputeMoments {
    const NAME: &'static str = "moments";
    const SUMMARY: &'static str = "Computes as many exact series coefficients as guessing needs";
    const INPUTS: &'static [&'static str] = &["boundary"];
    type Inputs = BoundaryArtifact;
    type Options = Options;
    type Output = Parts<MomentsArtifact>;

    fn run(
        BoundaryArtifact(boundary): BoundaryArtifact,
        options: Options,
        _: &mut Context,
    ) -> Result<Self::Output> {
        let Options { fewest, most } = options;
        if most < fewest.max(1) {
            return Err(Error::bad_input(
                "the option `most` must be at least 1, and at least `fewest`",
            ));
        }
        let mut header = verification::on_values(&boundary)?;
        let table = match header.status {
            Status::Determined => computed(&boundary, fewest.into(), most.into()),
            _ => Ok(Table::new()),
        };
        // A later stage may decide without moments.
        let table = table.unwrap_or_else(|why| {
            (header.status, header.message) = (Status::Undecided, Some(why.0));
            Table::new()
        });
        MomentsArtifact::parts(&boundary.problem, &header, table)
    }
}
