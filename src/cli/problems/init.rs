//! `sumflow init`

use super::solve::MethodArgs;
use crate::terminal::exit::{self, Exit};
use crate::terminal::files::{self, check_exists};
use std::fs;
use sumflow_stage::Error;
use sumflow_stages::inputs::with_stages;
use sumflow_stages::{Format, MomentsSource, Request, standard_pipeline};

const FILE: &str = "pipeline.toml";

#[derive(clap::Args)]
pub struct Args {
    /// The problem file
    problem: String,
    #[command(flatten)]
    method: MethodArgs,
    /// Replace an existing pipeline.toml
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args) -> Exit {
    check_exists(&args.problem)?;
    if fs::canonicalize(&args.problem).ok() == fs::canonicalize(FILE).ok() {
        return Err(Error::BadInput(format!("the problem file may not be named {FILE}")));
    }
    let source = MomentsSource::of(&args.problem);
    let request = Request { format: Format::Json, source, ..args.method.request() };
    let text = with_stages(standard_pipeline(&args.problem, &request), &args.problem);
    let differs = || !fs::read(FILE).is_ok_and(|old| old == text.as_bytes());
    if !args.force && fs::symlink_metadata(FILE).is_ok() && differs() {
        return Err(Error::BadInput(format!("{FILE} exists\nhelp: `--force` replaces it")));
    }
    files::write(FILE.as_ref(), &text)?;
    exit::tell(format!("wrote {FILE}; `sumflow run {FILE}` runs it"));
    Ok(0)
}
