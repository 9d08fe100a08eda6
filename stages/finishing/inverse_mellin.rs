//! Takes closed forms back to x.

use super::{Answers, Expressions};
use serde::{Deserialize, Serialize};
use sumflow_analysis::Parity;
use sumflow_formats::finishing::inverse_mellin;
use sumflow_stage::{Context, Result, Stage};

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    parity: Option<Parity>,
}

pub(crate) struct InverseMellin;

impl Stage for InverseMellin {
    const NAME: &'static str = "inverse-mellin";
    const SUMMARY: &'static str = "Finds the distributions in x whose moments are the closed forms";
    const INPUTS: &'static [&'static str] = &["expressions"];
    type Inputs = Expressions;
    type Options = Options;
    type Output = Answers;

    fn run(expressions: Expressions, options: Options, _: &mut Context) -> Result<Answers> {
        expressions.answer(|subject| inverse_mellin(subject, options.parity))
    }
}
