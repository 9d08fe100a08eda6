//! `sumflow show`

use crate::terminal::exit::Exit;
use crate::terminal::options::PipelineArgs;
use crate::terminal::pass::pass;
use crate::terminal::progress::{Detail, Progress};
use crate::terminal::screen;
use sumflow_engine::Goal;
use sumflow_stage::Error;

#[derive(clap::Args)]
#[command(allow_missing_positional = true)]
pub struct Args {
    #[command(flatten)]
    pipeline: PipelineArgs,
    /// Whose output to print: STAGE or PROBLEM/STAGE, with [PART] after it for one part only
    stage: String,
}

pub fn run(args: Args) -> Exit {
    let with_part = args.stage.strip_suffix(']').and_then(|text| text.split_once('['));
    let (stage, wanted) =
        with_part.map_or((&*args.stage, None), |(stage, part)| (stage, Some(part)));
    let (engine, pipeline) = args.pipeline.load()?;
    let pipeline = pipeline.showing(stage, &sumflow_stages::registry())?;
    pass(engine, &pipeline, Goal::Collect, Progress::new(Detail::Brief), |summary, progress| {
        let failure = progress.errors.first().map_or(0, Error::exit_code);
        let Some(wanted) = wanted else {
            let mut text = Vec::new();
            for (name, file) in summary.outputs {
                name.part.iter().for_each(|part| text.extend(format!("(* {part} *)\n").bytes()));
                text.extend(file.bytes);
            }
            return screen::print(&text).map(|()| failure);
        };
        match summary.outputs.iter().find(|(name, _)| name.part.as_deref() == Some(wanted)) {
            Some((_, file)) => screen::print(&file.bytes).map(|()| 0),
            None if failure != 0 => Ok(failure),
            None => {
                let parts = summary.outputs.iter().filter_map(|(name, _)| name.part.as_deref());
                let parts = parts.collect::<Vec<_>>().join(" ");
                let help = if parts.is_empty() { "none" } else { &parts };
                Err(Error::BadInput(format!(
                    "`{stage}` has no part `{wanted}`\nhelp: it has {help}"
                )))
            }
        }
    })
}
