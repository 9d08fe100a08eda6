//! The options that several commands share.

use super::signals::bell_on_signals;
use super::slurm::ExecutorArgs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;
use sumflow_engine::{Cache, Engine, Pipeline, Pool, Source};
use sumflow_stage::Result;

#[derive(clap::Args)]
pub struct CacheArgs {
    /// The cache folder [default: $SUMFLOW_CACHE, or .sumflow beside the pipeline file or else here]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
}

impl CacheArgs {
    /// The cache for a pipeline in `folder`.
    pub fn open(&self, folder: &Path) -> Result<Cache> {
        let variable = std::env::var_os("SUMFLOW_CACHE").filter(|value| !value.is_empty());
        let chosen = self.cache.clone().or(variable.map(PathBuf::from));
        Cache::new(&chosen.unwrap_or_else(|| folder.join(".sumflow")))
    }
}

#[derive(clap::Args)]
pub struct EngineArgs {
    #[command(flatten)]
    cache: CacheArgs,
    /// How many tasks run at once, and the most threads of each [default: the number of CPUs]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl EngineArgs {
    /// An engine for `source` that stops on Ctrl-C.
    pub fn engine(&self, source: &Source) -> Result<Engine> {
        self.engine_on(None, source)
    }

    /// Moves the cache to a folder that lasts as long as the returned value, unless `--cache` is given.
    pub fn leave_no_cache(&mut self) -> Result<Option<impl Sized + use<>>> {
        let folder = self.cache.cache.is_none().then(Cache::temporary_folder).transpose()?;
        self.cache.cache = self.cache.cache.take().or(folder.as_ref().map(|it| it.as_ref().into()));
        Ok(folder)
    }

    fn engine_on(&self, executor: Option<&ExecutorArgs>, source: &Source) -> Result<Engine> {
        let beside = source.file.parent().filter(|_| source.text.is_none());
        let cache = self.cache.open(beside.unwrap_or(Path::new("")))?;
        let pool = Pool::new(cache.clone(), self.jobs.unwrap_or_else(sumflow_engine::cpus));
        let executor = match executor {
            Some(args) => args.executor(&cache, pool)?,
            None => Box::new(pool),
        };
        Ok(Engine::new(sumflow_stages::registry(), cache, executor, bell_on_signals()?))
    }
}

#[derive(clap::Args)]
pub struct PipelineArgs {
    /// The pipeline file
    #[arg(default_value = "pipeline.toml")]
    pipeline: PathBuf,
    /// Override one of the pipeline's [params]; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    #[command(flatten)]
    engine: EngineArgs,
}

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().into(), value.into()))
}

impl PipelineArgs {
    pub fn open(&self, executor: Option<&ExecutorArgs>) -> Result<(Engine, Source)> {
        let source = Source { file: self.pipeline.clone(), text: None, params: self.set.clone() };
        Ok((self.engine.engine_on(executor, &source)?, source))
    }

    pub fn load(&self) -> Result<(Engine, Pipeline)> {
        let (mut engine, source) = self.open(None)?;
        let pipeline = engine.load(&source)?;
        Ok((engine, pipeline))
    }
}

pub fn interval(text: &str) -> Result<Duration, String> {
    let time = humantime::parse_duration(text).map_err(|error| error.to_string())?;
    (time <= Duration::from_hours(24)).then_some(time).ok_or("expected at most a day".into())
}

/// Reads the value of `--digits`.
pub fn digits() -> impl clap::builder::TypedValueParser<Value = u32> {
    clap::value_parser!(u32).range(1..=sumflow_formats::syntax::limits::DIGITS as i64)
}
