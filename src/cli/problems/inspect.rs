//! `sumflow inspect`: what a file holds, and what to write next.

use crate::terminal::exit::{self, Exit};
use crate::terminal::files::check_exists;
use crate::terminal::options::EngineArgs;
use crate::terminal::pass::print_output;
use std::collections::BTreeSet;
use sumflow_stages::inspect_pipeline;

#[derive(clap::Args)]
pub struct Args {
    /// A problem file, a matrix, equations, a reduction table, a list of masters or a folder of DiffExp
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

pub fn run(mut args: Args) -> Exit {
    match variables_in(&args.file) {
        Some(mut names) if args.variable.is_none() && !names.contains("x") => {
            args.variable = names.pop_first()
        }
        Some(_) => {}
        None => check_exists(&args.file)?,
    }
    let _cache = args.engine.leave_no_cache()?;
    let [variable, regulator] = [args.variable, args.regulator].map(Option::unwrap_or_default);
    let pipeline = inspect_pipeline(&args.file, &variable, &regulator, args.json);
    print_output(&args.file, pipeline, &args.engine, false, |bytes| exit::print(bytes))
}

/// If this is a folder of DiffExp: the variables that its files are named for.
fn variables_in(folder: &str) -> Option<BTreeSet<String>> {
    let variable = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        Some(name.strip_prefix('d')?.strip_suffix(".m")?.rsplit_once('_')?.0.to_owned())
    };
    let mut names =
        BTreeSet::from_iter(std::fs::read_dir(folder).ok()?.flatten().filter_map(variable));
    (names.remove("") || !names.is_empty()).then_some(names)
}
