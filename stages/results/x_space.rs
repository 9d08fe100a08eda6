//! Adds each coefficient's generating function, in iterated integrals, to a result.

use crate::Outcome;
use sumflow_formats::closed::XSpace;
use sumflow_formats::write::symbols;
use sumflow_stage::{Context, Error, Result, Stage};

pub(crate) struct ToXSpace;

impl Stage for ToXSpace {
    const NAME: &'static str = "x-space";
    const SUMMARY: &'static str = "Sums each series to iterated integrals, and expands those back";
    const INPUTS: &'static [&'static str] = &["result"];
    type Inputs = Outcome;
    type Options = ();
    type Output = Outcome;

    fn run(Outcome(mut report): Outcome, _: (), context: &mut Context) -> Result<Outcome> {
        let mut x_space = XSpace::new(&symbols(&report), report.ansatz.start);
        let mut left_out = 0;
        for entry in &mut report.coefficients {
            let function = x_space.function(entry).map_err(|error| {
                let (name, order) = (&entry.unknown, entry.order);
                Error::Failed(format!("{name} at order {order} failed its check: {error}"))
            })?;
            left_out += usize::from(function.is_err() && entry.closed_form.is_some());
            entry.x_space_reason = function.as_ref().err().map(ToString::to_string);
            entry.x_space = function.ok();
        }
        if left_out > 0 {
            context.warn(format!(
                "no iterated integrals were found for {left_out} of the closed forms"
            ));
        }
        Ok(Outcome(report))
    }
}
