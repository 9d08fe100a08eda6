//! `sumflow watch`

use crate::terminal::exit::{self, Exit};
use crate::terminal::options::interval;
use crate::terminal::signals::interrupted;
use crate::terminal::slurm::ExecutorArgs;
use std::time::Duration;
use sumflow_engine::{Event, WatchSettings};
use sumflow_stage::Error;

#[derive(clap::Args)]
#[group(id = "watch")]
pub struct Args {
    #[command(flatten)]
    run: super::run::Args,
    /// How long a changed file must stay as it is before it is read
    #[arg(long, value_name = "TIME", default_value = "300ms", value_parser = interval)]
    settle: Duration,
    /// How often to look at all files, for changes that raise no event, as on NFS
    #[arg(long, value_name = "TIME", default_value = "2s", value_parser = interval)]
    poll: Duration,
    /// Ask the kernel for no file events, and only poll
    #[arg(long)]
    no_events: bool,
}

pub fn run(args: Args, executor: &ExecutorArgs) -> Exit {
    let (mut engine, source) = args.run.pipeline.open(Some(executor))?;
    // A mistyped name would be waited for in vain.
    if !source.file.is_file() {
        return Err(Error::BadInput(format!("there is no file {}", source.file.display())));
    }
    let settings = WatchSettings { settle: args.settle, poll: args.poll, events: !args.no_events };
    let mut progress = args.run.progress();
    progress.say(format!("watching {}; Ctrl-C stops", source.file.display()));
    let bell = engine.bell();
    engine.watch(&source, settings, &mut |event| {
        let done = matches!(event, Event::Done(_));
        progress.hear(event);
        // The pass was worth finishing, but `watch --json | head` should end.
        if done && exit::reader_is_gone() {
            bell.stop();
        }
    });
    interrupted()
}
