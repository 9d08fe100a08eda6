//! Takes expressions from a result, a file of definitions, or the pipeline file itself.

use super::answers::{Answers, failure};
use crate::artifacts::outcome::Outcome;
use crate::reading::files::refusal;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_formats::closed::Failure;
use sumflow_formats::convert::definitions::{Choice, Definitions, Found};
use sumflow_formats::finishing::{Answer, Subject, answers};
use sumflow_formats::syntax::Source;
use sumflow_stage::{Artifact, Context, Error, Result, Stage};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Options {
    file: String,
    expression: String,
    /// One definition, or one unknown of a result.
    name: String,
    index: String,
    /// Expressions that symbols stand for.
    define: BTreeMap<String, String>,
    /// Exact values of symbols.
    set: BTreeMap<String, String>,
}

/// Some expressions. They stay the user's own text, so that a later error can point into it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Expressions {
    origin: String,
    bytes: Vec<u8>,
    options: Options,
}

impl Artifact for Expressions {
    const TYPE: &'static str = "expressions";

    fn show(&self) -> String {
        let shown = self.with_items(|_, found| {
            let items = found.items.iter();
            let name = |name: &Option<String>| name.clone().unwrap_or("f".into());
            Ok(items.map(|item| format!("{} = {};\n", name(&item.name), item.node)).collect())
        });
        shown.unwrap_or_else(|error| error.to_string())
    }
}

impl Expressions {
    fn with_items<T>(&self, work: impl FnOnce(&Source, Found) -> Result<T>) -> Result<T> {
        let Options { name, index, define, .. } = &self.options;
        let mut source = Definitions::decode(&self.origin, self.bytes.clone()).map_err(refusal)?;
        for (name, value) in define {
            source.define(name, Source::new(format!("define.{name}"), value.as_str()));
        }
        let [name, index] = [name, index].map(|text| (!text.is_empty()).then_some(text.as_str()));
        work(&source, source.items(Choice { name, index }).map_err(refusal)?)
    }

    /// Asks a question of each expression.
    pub fn answer(
        &self,
        question: impl Fn(&Subject) -> Result<Vec<Answer>, Failure>,
    ) -> Result<Answers> {
        let set = Vec::from_iter(self.options.set.clone());
        self.with_items(|source, found| {
            let items = Vec::from_iter(&found.items);
            answers(source, &items, &set, question).map(Answers).map_err(failure)
        })
    }
}

pub(crate) struct ReadExpressions;

impl Stage for ReadExpressions {
    const NAME: &'static str = "expressions";
    const SUMMARY: &'static str = "Takes closed forms from a result, a file or an option";
    const INPUTS: &'static [&'static str] = &["result"];
    type Inputs = Option<Outcome>;
    type Options = Options;
    type Output = Expressions;

    fn run(
        result: Option<Outcome>,
        options: Options,
        context: &mut Context,
    ) -> Result<Expressions> {
        let (origin, bytes) = match (result, options.file.as_str(), options.expression.as_str()) {
            (Some(result), "", "") => {
                ("the result", serde_json::to_vec_pretty(&result.0).map_err(Error::failed)?)
            }
            (None, file, "") if !file.is_empty() => {
                let unread = |error| Error::BadInput(format!("cannot read {file}: {error}"));
                (file, context.read(file).map_err(unread)?)
            }
            (None, "", text) if !text.is_empty() => ("expression", text.into()),
            _ => {
                return Err(Error::bad_input(
                    "the stage `expressions` needs just one of the input `result` and the options \
                     `file` and `expression`",
                ));
            }
        };
        let expressions = Expressions { origin: origin.into(), bytes, options };
        let warnings = expressions.with_items(|_, found| Ok(found.warnings))?;
        warnings.iter().for_each(|warning| context.warn(warning.to_string()));
        Ok(expressions)
    }
}
