//! The hidden commands that sumflow starts itself.

use crate::terminal::exit::Exit;
use crate::terminal::signals::{bell_on_signals, interrupted};
use std::path::PathBuf;
use std::time::Duration;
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
    /// How many seconds an input may take to appear
    latency: u32,
}

pub fn run(args: Args) -> Exit {
    sumflow_engine::serve(&sumflow_stages::registry(), &Cache::new(&args.cache)?).map(|()| 0)
}

pub fn batch(args: BatchArgs) -> Exit {
    Batch::new(args.batch).run(
        &Cache::new(&args.cache)?,
        Duration::from_secs(args.latency.into()),
        &bell_on_signals()?,
    )?;
    interrupted()
}
