//! `sumflow numeric`: a problem's solution at some points.

use crate::terminal::exit::{self, Exit};
use crate::terminal::files::check_exists;
use crate::terminal::options::{EngineArgs, assignment, digits};
use crate::terminal::pass::print_output;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sumflow_formats::numbers::Layout;
use sumflow_stages::{NumericOptions, numeric_pipeline};

#[derive(clap::Args)]
pub struct Args {
    /// The problem file
    problem: String,
    /// The points: -5/2, 0.3+2*I, 2+Sqrt[3], Infinity, or a range such as 1..4; may be repeated
    #[arg(long, value_name = "X", allow_hyphen_values = true, required_unless_present = "points")]
    at: Vec<String>,
    /// Cut each range into this many steps [default: 10, or steps of 1 between integers]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    steps: Option<u32>,
    /// Take more points from a file: one a line, or two columns for the real and imaginary part
    #[arg(long, value_name = "FILE")]
    points: Option<String>,
    /// Significant digits
    #[arg(long, default_value_t = 15, value_parser = digits())]
    digits: u32,
    /// Give a parameter an exact value, such as m2=3/7; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Print the values as JSON
    #[arg(long)]
    json: bool,
    /// Print the values in this format
    #[arg(long, value_parser = layouts(), default_value = "text", conflicts_with = "json")]
    format: Layout,
    #[command(flatten)]
    engine: EngineArgs,
}

fn layouts() -> impl TypedValueParser<Value = Layout> {
    PossibleValuesParser::new(["text", "csv", "json"])
        .try_map(|name| serde_json::from_value(name.into()))
}

pub fn run(args: Args) -> Exit {
    check_exists(&args.problem)?;
    let options = NumericOptions {
        file: args.problem.clone().into(),
        at: args.at.join(","),
        points: args.points.unwrap_or_default(),
        steps: args.steps,
        digits: args.digits,
        set: args.set.into_iter().collect(),
        format: if args.json { Layout::Json } else { args.format },
    };
    let (pipeline, json) = (numeric_pipeline(&options), options.format == Layout::Json);
    print_output(&args.problem, pipeline, &args.engine, json, |bytes| exit::print(bytes))
}
