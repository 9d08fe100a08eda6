//! Supplies each block's recurrences with values from the exact series.

use crate::{BoundaryArtifact, RecurrencesArtifact, ValuesArtifact};
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::solution::initial_values;

pub(crate) struct Series;

impl Stage for Series {
    const NAME: &'static str = "series";
    const SUMMARY: &'static str = "Finds how deep to solve each block, and its initial values";
    const INPUTS: &'static [&'static str] = &["boundary", "recurrences"];
    type Inputs = (BoundaryArtifact, Parts<RecurrencesArtifact>);
    type Options = ();
    type Output = Parts<ValuesArtifact>;

    fn run((boundary, Parts(parts)): Self::Inputs, _: (), _: &mut Context) -> Result<Self::Output> {
        let blocks: Vec<_> = parts.iter().map(|part| &part.value.0).collect();
        let values = initial_values(&boundary.0, &blocks).map_err(Error::undecided)?;
        let named = parts.iter().zip(values).map(|(part, values)| {
            part.with(ValuesArtifact { names: part.value.0.names.clone(), values })
        });
        Ok(Parts(named.collect()))
    }
}
