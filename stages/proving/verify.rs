//! The proof and the result in one task, for pipelines whose text comes from an untrusted stage.
//!
//! The text gives only the wanted orders, and a proof needs all that they read. So this solves the
//! recurrences again, puts the text in the place of its own answers, and proves that.

use crate::artifacts::solving::{print, print_proved};
use crate::verification::{self, Claims, read_claim, unproved};
use crate::{BoundaryArtifact, Claim, ClosedFormsArtifact, Outcome, RecurrencesArtifact};
use sumflow_stage::{Context, Error, Parts, Result, Stage};
use sumflow_systems::proof::prove_all;
use sumflow_systems::series::Boundary;
use sumflow_systems::solution::{Coefficient, Solution, solve_blocks};

pub(crate) struct Verify;

impl Stage for Verify {
    const NAME: &'static str = "verify";
    const SUMMARY: &'static str =
        "Proves closed forms that are given as text, and makes the result";
    const INPUTS: &'static [&'static str] = &["boundary", "recurrences", "forms"];
    type Inputs = (BoundaryArtifact, Parts<RecurrencesArtifact>, Parts<ClosedFormsArtifact>);
    type Options = ();
    type Output = Outcome;

    fn run(
        (BoundaryArtifact(boundary), blocks, forms): Self::Inputs,
        _: (),
        _: &mut Context,
    ) -> Result<Self::Output> {
        let blocks: Vec<_> = blocks.0.into_iter().map(|part| part.value.0).collect();
        let mut claims: Claims =
            forms.0.into_iter().flat_map(|part| part.value.coefficients).collect();
        if !blocks.is_empty() {
            let found =
                solve_blocks(&boundary, &Vec::from_iter(&blocks)).map_err(Error::undecided)?;
            let mut proved =
                prove_all(&boundary, with_claims(&boundary, found, &claims)?).map_err(unproved)?;
            // The proof has the last word on whatever was not claimed as a closed form.
            claims.retain(|_, claim| matches!(claim, Claim::Closed(..)));
            for (&function, orders) in &mut proved.solution {
                orders.retain(|&order, it| {
                    matches!(it, Coefficient::Open(..)) || !claims.contains_key(&(function, order))
                });
            }
            let forms = print_proved(&boundary.names(), &proved).map_err(Error::undecided)?;
            claims.extend(forms.coefficients);
        }
        verification::report(&boundary, &blocks, &claims).map(Outcome)
    }
}

/// The solution with the claims as its wanted orders.
fn with_claims(boundary: &Boundary, mut solution: Solution, claims: &Claims) -> Result<Solution> {
    for (function, highest) in boundary.wanted() {
        let orders = solution.entry(function).or_default();
        let deeper = orders.split_off(&(highest + 1));
        let mut found = Solution::from([(function, std::mem::replace(orders, deeper))]);
        let printed =
            print(&boundary.names(), &found).map(|forms| forms.coefficients).unwrap_or_default();
        let is_printed = |order, claim: &Claim| printed.get(&(function, order)) == Some(claim);
        for (&(_, order), claim) in claims.range((function, i64::MIN)..=(function, highest)) {
            let same = found
                .get_mut(&function)
                .and_then(|own| own.remove(&order))
                .filter(|_| is_printed(order, claim));
            orders.insert(
                order,
                same.map_or_else(|| read_claim(boundary, function, order, claim), Ok)?,
            );
        }
    }
    Ok(solution)
}
