//! `sumflow solve` and `sumflow needs`: the standard pipeline, with its output printed.

use crate::terminal::exit::{self, Exit};
use crate::terminal::files::check_exists;
use crate::terminal::options::EngineArgs;
use crate::terminal::pass::print_output;
use crate::terminal::screen;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sumflow_stages::inputs::with_stages;
use sumflow_stages::{
    Format, MomentsSource, Request, Tactic, standard_pipeline, summarizing_pipeline,
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    method: MethodArgs,
}

#[derive(clap::Args)]
pub struct ProblemArgs {
    /// The problem file
    problem: String,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print the result in this format
    #[arg(long, value_parser = formats(), default_value = "text", conflicts_with = "json")]
    format: Format,
    #[command(flatten)]
    engine: EngineArgs,
}

/// The options that shape the standard pipeline.
#[derive(clap::Args)]
pub struct MethodArgs {
    /// How to solve; ignored where there is nothing to choose
    #[arg(long, value_enum, default_value = "auto")]
    tactic: TacticName,
    /// Also sum each series to iterated integrals in the variable
    #[arg(long)]
    x_space: bool,
    /// Give the general solution, with constants C1, C2, ... for the values that are not given
    #[arg(long)]
    general: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TacticName {
    /// Choose for each block
    Auto,
    /// Turn the system into recurrences, then uncouple those
    #[value(name = "1")]
    One,
    /// Uncouple the differential equations, then turn them into recurrences
    #[value(name = "2")]
    Two,
    /// Guess recurrences from moments
    Moments,
}

/// Reads a format's name as a pipeline file would.
fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["text", "json", "mathematica", "form", "latex", "html"])
        .try_map(|name| serde_json::from_value(name.into()))
}

impl MethodArgs {
    pub fn request(&self) -> Request {
        let tactic = match self.tactic {
            TacticName::Auto => Tactic::Auto,
            TacticName::One => Tactic::One,
            TacticName::Two => Tactic::Two,
            TacticName::Moments => Tactic::Moments,
        };
        Request { tactic, x_space: self.x_space, general: self.general, ..Request::default() }
    }
}

pub fn run(args: Args) -> Exit {
    print_result(&args.problem, args.method.request())
}

pub fn needs(args: ProblemArgs) -> Exit {
    print_result(&args, Request { needs_only: true, ..Request::default() })
}

fn print_result(args: &ProblemArgs, mut request: Request) -> Exit {
    check_exists(&args.problem)?;
    request.source = MomentsSource::of(&args.problem);
    request.format = if args.json { Format::Json } else { args.format };
    let json = request.format == Format::Json;
    let pipeline = match screen::limit().filter(|_| !json) {
        Some(bytes) => summarizing_pipeline(&args.problem, &request, bytes),
        None => standard_pipeline(&args.problem, &request),
    };
    let pipeline = with_stages(pipeline, &args.problem);
    print_output(&args.problem, pipeline, &args.engine, json, |bytes| exit::print(bytes))
}
