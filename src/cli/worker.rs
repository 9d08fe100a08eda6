//! The hidden commands that sumflow starts itself.

use crate::exit::Exit;
use crate::session;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use sumflow_engine::{Batch, Cache};

#[derive(clap::Args)]
pub struct Args {
    /// The cache folder
    cache: PathBuf,
}

#[derive(clap::Args)]
pub struct BatchArgs {
    /// The cache folder
    cache: PathBuf,
    /// The folder with the list of tasks, and for their reports
    batch: PathBuf,
    /// How many tasks run at once
    #[arg(long, default_value = "1")]
    jobs: NonZeroUsize,
}

pub fn run(args: Args) -> Exit {
    sumflow_engine::serve(&sumflow_stages::registry(), &Cache::new(&args.cache)?).map(|()| 0)
}

pub fn batch(args: BatchArgs) -> Exit {
    Batch::new(args.batch).run(
        &Cache::new(&args.cache)?,
        args.jobs,
        &session::bell_on_signals()?,
    )?;
    session::interrupted()
}
