//! What the commands that take a closed form further share: values for symbols, and the output.

use super::expression;
use crate::terminal::exit::{self, Exit};
use crate::terminal::options::assignment;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sumflow_analysis::Parity;
use sumflow_formats::closed::Failure;
use sumflow_formats::finishing::{Answer, Subject, answers};
use sumflow_stages::Format;
use sumflow_stages::finishing::{Answers, failure};

#[derive(clap::Args)]
#[group(id = "answering")]
pub struct Args {
    #[command(flatten)]
    expression: expression::Args,
    /// Give a symbol an exact value, such as a=3/7; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Print the result in this format
    #[arg(long, value_parser = formats(), default_value = "text", conflicts_with = "json")]
    format: Format,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["text", "json", "mathematica", "form", "latex", "html"])
        .try_map(|name| serde_json::from_value(name.into()))
}

pub fn parities() -> impl TypedValueParser<Value = Parity> {
    PossibleValuesParser::new(["even", "odd"]).try_map(|name| serde_json::from_value(name.into()))
}

impl Args {
    /// Asks the question of each expression, and prints the answers.
    pub fn answer(&self, question: impl Fn(&Subject) -> Result<Vec<Answer>, Failure>) -> Exit {
        let source = self.expression.source()?;
        let items = self.expression.items(&source)?;
        let items = Vec::from_iter(items.iter().map(|item| &item.0));
        let answers = Answers(answers(&source, &items, &self.set, question).map_err(failure)?);
        exit::print(match self.expression.json || self.format == Format::Json {
            true => answers.0.iter().map(|answer| format!("{}\n", answer.json())).collect(),
            false => answers.written(self.format)?,
        })?;
        Ok(answers.exit_code())
    }
}
