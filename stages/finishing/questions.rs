//! The stages that ask what the commands `simplify`, `asymptotic` and `eval` ask.

use super::answers::Answers;
use super::expressions::Expressions;
use crate::reading::files::{checked_digits, refusal, verbatim};
use serde::{Deserialize, Serialize};
use sumflow_analysis::Parity;
use sumflow_formats::finishing::{TERMS, asymptotic, places, places_in, reduced, values};
use sumflow_stage::{Context, Error, Result, Stage};

pub(crate) struct Simplify;

impl Stage for Simplify {
    const NAME: &'static str = "simplify";
    const SUMMARY: &'static str = "Reduces the constants and the sums of expressions to a basis";
    const INPUTS: &'static [&'static str] = &["expressions"];
    type Inputs = Expressions;
    type Options = ();
    type Output = Answers;

    fn run(expressions: Expressions, _: (), _: &mut Context) -> Result<Answers> {
        expressions.answer(reduced)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Expansion {
    terms: u32,
    parity: Option<Parity>,
    digits: Option<u32>,
}

impl Default for Expansion {
    fn default() -> Self {
        Expansion { terms: TERMS, parity: None, digits: None }
    }
}

pub(crate) struct Asymptotic;

impl Stage for Asymptotic {
    const NAME: &'static str = "asymptotic";
    const SUMMARY: &'static str = "Expands expressions at large n";
    const INPUTS: &'static [&'static str] = &["expressions"];
    type Inputs = Expressions;
    type Options = Expansion;
    type Output = Answers;

    fn run(expressions: Expressions, options: Expansion, _: &mut Context) -> Result<Answers> {
        let digits = checked_digits(options.digits)?;
        expressions.answer(|subject| asymptotic(subject, options.terms, options.parity, digits))
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Evaluation {
    /// Points and ranges, with commas between them.
    n: String,
    /// A file of more points.
    points: String,
    parity: Option<Parity>,
    digits: Option<u32>,
}

pub(crate) struct Eval;

impl Stage for Eval {
    const NAME: &'static str = "eval";
    const SUMMARY: &'static str = "Gives the values of expressions, at integers or at complex n";
    const INPUTS: &'static [&'static str] = &["expressions"];
    type Inputs = Expressions;
    type Options = Evaluation;
    type Output = Answers;

    fn run(
        expressions: Expressions,
        options: Evaluation,
        context: &mut Context,
    ) -> Result<Answers> {
        let (mut all, digits, file) =
            (Vec::new(), checked_digits(options.digits)?, &options.points);
        for text in options.n.split(',').filter(|_| !options.n.is_empty()) {
            all.extend(
                places(text).map_err(|why| Error::BadInput(format!("`{text}` in n: {why}")))?,
            );
        }
        if !file.is_empty() {
            all.extend(places_in(&verbatim(file, context)?).map_err(refusal)?);
        }
        expressions.answer(|subject| values(subject, &all, options.parity, digits))
    }
}
