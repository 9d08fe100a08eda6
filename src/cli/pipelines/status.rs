//! `sumflow status`

use super::run;
use crate::terminal::exit::{self, Exit};
use crate::terminal::progress::task_event;
use crate::terminal::signals::interrupted;
use serde_json::json;
use sumflow_engine::{Event, Goal, Outcome, Summary};

pub fn run(args: run::Args) -> Exit {
    let (mut engine, pipeline) = args.pipeline.load()?;
    let mut lines = Vec::new();
    let mut hear = |event: Event| match event {
        Event::Warning(None, message) => exit::tell(format!("warning: {message}")),
        _ if args.json => lines.extend(json_line(&event)),
        _ => lines.extend(text_line(&event)),
    };
    let Some(summary) = engine.run(&pipeline, Goal::Explain, &mut hear)? else {
        return interrupted();
    };
    exit::print(lines.join("\n") + "\n")?;
    Ok(u8::from(summary.failed > 0))
}

fn text_line(event: &Event) -> Option<String> {
    Some(match event {
        Event::Ended(name, Outcome::Due(reason)) => format!("would run    {name}: {reason}"),
        Event::Ended(name, Outcome::Skipped(cause)) => {
            format!("may run      {name}: after {cause}")
        }
        Event::Ended(name, Outcome::Failed(error)) => format!("would fail   {name}: {error}"),
        Event::Wrote(path) => format!("would write  {}", path.display()),
        Event::Done(Summary { ran, cached, skipped, failed, .. }) => match ran + skipped + failed {
            0 => format!("all {cached} tasks are up to date"),
            _ => format!("{cached} up to date, {} would run, {skipped} may run", ran + failed),
        },
        _ => return None,
    })
}

fn json_line(event: &Event) -> Option<String> {
    let object = match event {
        Event::Ended(name, outcome) => task_event(name, outcome),
        Event::Wrote(path) => json!({"event": "write", "path": path.to_string_lossy()}),
        Event::Done(Summary { ran, cached, skipped, failed, .. }) => json!({
            "event": "done", "due": ran, "cached": cached, "failed": failed, "skipped": skipped,
        }),
        _ => return None,
    };
    Some(object.to_string())
}
