//! `sumflow run`

use crate::terminal::exit::Exit;
use crate::terminal::options::PipelineArgs;
use crate::terminal::pass::pass;
use crate::terminal::progress::{Detail, Progress};
use crate::terminal::slurm::ExecutorArgs;
use sumflow_engine::Goal;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    pub pipeline: PipelineArgs,
    /// Print a JSON object for each task, and one after each pass
    #[arg(long)]
    pub json: bool,
}

impl Args {
    pub fn progress(&self) -> Progress {
        Progress::new(if self.json { Detail::Json } else { Detail::Tasks })
    }
}

pub fn run(args: Args, executor: &ExecutorArgs) -> Exit {
    let progress = args.progress();
    let (mut engine, source) = args.pipeline.open(Some(executor))?;
    let pipeline = engine.load(&source)?;
    pass(engine, &pipeline, Goal::Write, progress, |summary, _| Ok(summary.exit_code))
}
