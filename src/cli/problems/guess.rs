//! `sumflow guess`: the recurrence of some moments, without solving it.

use crate::terminal::exit::{self, Exit};
use crate::terminal::files::check_exists;
use crate::terminal::options::EngineArgs;
use crate::terminal::pass::print_output;
use crate::terminal::screen;
use std::path::Path;
use sumflow_stage::Error;
use sumflow_stages::{MomentsSource, guess_pipeline};

#[derive(clap::Args)]
pub struct Args {
    /// A problem file (*.toml), or a file with one exact value a line
    file: String,
    /// For a file of values: the index of the first [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    start: Option<i64>,
    /// For a file of values: the distance between their indices [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i64).range(1..))]
    step: Option<i64>,
    /// For a file of values: the highest power of ep [default: 0]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    order: Option<i64>,
    /// Print the recurrences as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineArgs,
}

pub fn run(args: Args) -> Exit {
    check_exists(&args.file)?;
    let Args { file, start, step, order, json, engine } = args;
    let source = match Path::new(&file).extension().is_some_and(|extension| extension == "toml") {
        true if start.or(step).or(order).is_some() => {
            return Err(Error::bad_input(
                "a problem file has its own `start`, `moments_step` and `order`",
            ));
        }
        true => MomentsSource::of(&file),
        false => MomentsSource::Values {
            start: start.unwrap_or(0),
            step: step.unwrap_or(1),
            order: order.unwrap_or(0),
        },
    };
    let print = if json { |bytes: &[u8]| exit::print(bytes) } else { screen::print };
    print_output(&file, guess_pipeline(&file, source, json), &engine, json, print)
}
