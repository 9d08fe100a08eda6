//! `sumflow inspect`: what a file holds, and what to write next.

use crate::terminal::exit::{self, Exit};
use crate::terminal::files::check_exists;
use crate::terminal::options::EngineArgs;
use crate::terminal::pass::print_output;
use sumflow_stages::inspect_pipeline;

#[derive(clap::Args)]
pub struct Args {
    /// A problem file, a matrix, equations, a reduction table or a list of masters
    file: String,
    /// The variable of a bare system; guessed if left out
    #[arg(long)]
    variable: Option<String>,
    /// The regulator of a bare system; guessed if left out
    #[arg(long)]
    regulator: Option<String>,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineArgs,
}

pub fn run(args: Args) -> Exit {
    check_exists(&args.file)?;
    let [variable, regulator] = [args.variable, args.regulator].map(Option::unwrap_or_default);
    let pipeline = inspect_pipeline(&args.file, &variable, &regulator, args.json);
    print_output(&args.file, pipeline, &args.engine, false, |bytes| exit::print(bytes))
}
