//! `sumflow cache`

use crate::terminal::exit::{self, Exit};
use crate::terminal::options::CacheArgs;
use bytesize::ByteSize;
use std::path::{Path, PathBuf};
use std::time::Duration;
use sumflow_engine::{Cache, Stats};
use sumflow_stage::{Error, Result};

#[derive(clap::Subcommand)]
pub enum Action {
    /// Count the entries and their size
    Stats(Place),
    /// Check every entry against its hash; remove damaged ones, and exit with 1 if there were any
    Verify(Place),
    /// Remove what the latest run of no existing pipeline uses
    Gc {
        #[command(flatten)]
        place: Place,
        /// Keep unused entries that are younger than this, such as 7d
        #[arg(long, value_name = "TIME", default_value = "0s", value_parser = humantime::parse_duration)]
        older_than: Duration,
    },
}

#[derive(clap::Args)]
pub struct Place {
    /// The pipeline whose cache is meant [default: the cache in the current folder]
    pipeline: Option<PathBuf>,
    #[command(flatten)]
    cache: CacheArgs,
}

impl Place {
    fn open(&self) -> Result<Cache> {
        let folder = match &self.pipeline {
            Some(file) if !file.is_file() => {
                let help = "help: `--cache` names a cache folder";
                return Err(Error::BadInput(format!(
                    "there is no file {}\n{help}",
                    file.display()
                )));
            }
            file => file.as_deref().and_then(Path::parent),
        };
        self.cache.open(folder.unwrap_or(Path::new("")))
    }
}

pub fn run(action: Action) -> Exit {
    let (Action::Stats(place) | Action::Verify(place) | Action::Gc { place, .. }) = &action;
    let cache = place.open()?;
    let root = cache.root().display();
    if !cache.exists() {
        return exit::print(format!("there is no cache at {root}\n")).map(|()| 0);
    }
    let (text, exit_code) = match action {
        Action::Stats(_) => {
            let Stats { format, artifacts, records, pipelines, bytes } = cache.stats();
            let size = ByteSize(bytes);
            let text = format!(
                "cache      {root}\nformat     {format}\nartifacts  {artifacts}\n\
                 records    {records}\npipelines  {pipelines}\nsize       {size}\n"
            );
            (text, 0)
        }
        Action::Verify(_) => {
            let swept = cache.verify()?;
            let lines = swept.removed.iter().map(|path| format!("damaged {}\n", path.display()));
            let (intact, damaged) = (swept.kept, swept.removed.len());
            let totals = format!("{intact} intact, {damaged} damaged and removed\n");
            (lines.chain([totals]).collect(), u8::from(damaged > 0))
        }
        Action::Gc { older_than, .. } => {
            let waiting = || exit::tell("waiting for the runs that use this cache");
            let swept = cache.collect_garbage(older_than, waiting)?;
            let (removed, size) = (swept.removed.len(), ByteSize(swept.bytes));
            (format!("{} kept, {removed} removed ({size})\n", swept.kept), 0)
        }
    };
    exit::print(text).map(|()| exit_code)
}
