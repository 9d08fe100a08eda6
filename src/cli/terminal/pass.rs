//! Makes one pass over a pipeline, and reports it.

use super::exit::{self, Exit};
use super::options::EngineArgs;
use super::progress::{Detail, Progress};
use super::signals::interrupted;
use std::path::PathBuf;
use sumflow_engine::{Engine, Goal, Pipeline, Source, Summary};
use sumflow_stage::{Error, Result};

/// Makes one pass. Unless it is interrupted, `finish` may print its results.
pub fn pass(
    mut engine: Engine,
    pipeline: &Pipeline,
    goal: Goal,
    mut progress: Progress,
    finish: impl FnOnce(Summary, Progress) -> Exit,
) -> Exit {
    match engine.run(pipeline, goal, &mut |event| progress.hear(event))? {
        Some(summary) => finish(summary, progress),
        None => {
            progress.say("interrupted; finished tasks are in the cache");
            interrupted()
        }
    }
}

/// Runs a pipeline about `file`, and hands what it would write to `print`. With `json`,
/// an error that is a verdict is a result too.
pub fn print_output(
    file: &str,
    pipeline: String,
    engine: &EngineArgs,
    json: bool,
    print: fn(&[u8]) -> Result<()>,
) -> Exit {
    let source = Source { file: PathBuf::from(file), text: Some(pipeline), params: Vec::new() };
    let progress = Progress::new(Detail::Brief);
    let mut engine = engine.engine(&source)?;
    let pipeline = engine.load(&source)?;
    pass(engine, &pipeline, Goal::Collect, progress, |summary, progress| {
        summary.outputs.iter().try_for_each(|(_, file)| print(&file.bytes))?;
        let error = progress.errors.iter().find(|e| e.exit_code() == summary.exit_code);
        if let (true, [], Some(Error::Undecided(reason))) = (json, &summary.outputs[..], error) {
            let result = serde_json::json!({
                "status": "undecided", "message": reason, "reason": reason,
                "coefficients": [], "recurrences": [], "needs": [], "evidence": "none",
            });
            exit::print(format!("{result:#}\n"))?;
        }
        Ok(summary.exit_code)
    })
}
