//! Reporting a pass: a bar on a terminal, plain lines elsewhere, and JSON events on request.

use super::exit;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};
use sumflow_engine::{Event, Name, Outcome, Summary};
use sumflow_stage::Error;

/// A task that takes this long gets a line even where the quick ones do not.
const NOTABLE: Duration = Duration::from_secs(1);

/// Off a terminal, a running task gets a line after this long, and then after pauses that double.
const FIRST_LINE: Duration = Duration::from_secs(3);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);

/// How much is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Errors, warnings, slow tasks and totals: for commands that print a result.
    Brief,
    /// Off a terminal, also each task that ran, and why.
    Tasks,
    /// The same, and events on standard output.
    Json,
}

struct Running {
    name: Name,
    /// What it is at.
    text: String,
    /// The running time at which its next line is due.
    due: Duration,
}

impl Running {
    fn at(&self) -> String {
        if self.text.is_empty() { String::new() } else { format!(": {}", self.text) }
    }
}

pub struct Progress {
    detail: Detail,
    bar: Option<ProgressBar>,
    running: Vec<Running>,
    began: Instant,
    /// Many parts often have the same thing to say.
    said: HashSet<String>,
    /// The errors so far in this pass.
    pub errors: Vec<Error>,
}

impl Progress {
    pub fn new(detail: Detail) -> Self {
        Self {
            detail,
            bar: None,
            running: Vec::new(),
            began: Instant::now(),
            said: HashSet::new(),
            errors: Vec::new(),
        }
    }

    /// Writes a line to standard error, above the bar.
    pub fn say(&self, line: impl AsRef<str>) {
        self.beside_bar(|| exit::tell(line));
    }

    fn beside_bar(&self, print: impl FnOnce()) {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn emit(&self, event: impl FnOnce() -> Value) {
        if self.detail == Detail::Json {
            // A listener that has gone away is no reason to drop the work.
            self.beside_bar(|| drop(exit::print(format!("{}\n", event()))));
        }
    }

    pub fn hear(&mut self, event: Event) {
        match event {
            Event::Planned(tasks) => self.bar().iter().for_each(|b| b.set_length(tasks as u64)),
            Event::Started(name) => {
                self.running.push(Running {
                    name: name.clone(),
                    text: String::new(),
                    due: FIRST_LINE,
                });
                self.show_running();
            }
            Event::Progress(name, text, time) => self.goes_on(name, text, time),
            Event::Ended(name, outcome) => self.ended(name, outcome),
            Event::Warning(name, message) => {
                if self.said.insert(format!("{:?} {message}", name.map(|name| &name.problem))) {
                    let place = name.map(|name| format!("{name}: ")).unwrap_or_default();
                    self.say(format!("warning: {place}{message}"));
                }
            }
            Event::Wrote(path) => self.say(format!("wrote {}", path.display())),
            Event::Changed(paths) => {
                *self = Self::new(self.detail);
                let here = std::env::current_dir().unwrap_or_default();
                for path in paths {
                    self.say(format!(
                        "changed {}",
                        path.strip_prefix(&here).unwrap_or(path).display()
                    ));
                }
            }
            Event::Broken(error) => self.say(exit::describe(error)),
            Event::Done(summary) => self.done(summary),
        }
    }

    fn bar(&mut self) -> Option<&ProgressBar> {
        if self.bar.is_none() && has_terminal() {
            let template = "{spinner} {elapsed:>3} [{bar:24}] {pos}/{len} {wide_msg}";
            let style = ProgressStyle::with_template(template).ok()?.progress_chars("=> ");
            let bar = self.bar.insert(ProgressBar::no_length().with_style(style));
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        self.bar.as_ref()
    }

    fn show_running(&self) {
        if let Some(bar) = &self.bar {
            let tasks =
                self.running.iter().take(8).map(|task| format!("{}{}", task.name, task.at()));
            bar.set_message(Vec::from_iter(tasks).join("; "));
        }
    }

    fn goes_on(&mut self, name: &Name, text: &str, time: Duration) {
        let Some(task) = self.running.iter_mut().find(|task| task.name == *name) else {
            return;
        };
        // It may hold names from input files, and an escape would drive the terminal.
        task.text = text.replace(char::is_control, " ");
        if self.bar.is_none() && time >= task.due {
            task.due = time + time.min(LONGEST_PAUSE);
            exit::tell(format!("running {name} for {} s{}", time.as_secs(), task.at()));
        }
        self.show_running();
    }

    fn ended(&mut self, name: &Name, outcome: &Outcome) {
        self.running.retain(|task| task.name != *name);
        self.bar().iter().for_each(|bar| bar.inc(1));
        self.show_running();
        self.emit(|| task_event(name, outcome));
        match outcome {
            Outcome::Ran(reason, time) => {
                if *time >= NOTABLE || self.detail != Detail::Brief && self.bar.is_none() {
                    self.say(format!("ran {name} in {:.3} s: {reason}", time.as_secs_f64()));
                }
            }
            Outcome::Failed(error) => {
                // A message about input names its own file and line.
                let placed = matches!(error, Error::BadInput(text) if text.contains("--> "));
                let described = exit::describe(error);
                let line = described.replacen(": ", &format!(": {name}: "), 1);
                self.say(if placed && name.problem.is_none() { described } else { line });
                self.errors.push(error.clone());
            }
            Outcome::Cached | Outcome::Skipped(_) | Outcome::Due(_) => {}
        }
    }

    fn done(&mut self, summary: &Summary) {
        self.clear_bar();
        let Summary { ran, cached, failed, skipped, exit_code, .. } = *summary;
        let mut totals = format!("{ran} ran, {cached} cached");
        if failed > 0 {
            totals += &format!(", {failed} failed, {skipped} skipped");
        }
        if failed == 0 || self.detail != Detail::Brief {
            self.say(format!("{totals} in {:.2} s", self.began.elapsed().as_secs_f64()));
        }
        self.emit(|| {
            json!({"event": "done", "ran": ran, "cached": cached, "failed": failed,
                   "skipped": skipped, "exit_code": exit_code})
        });
    }

    fn clear_bar(&mut self) {
        self.bar.take().inspect(|bar| bar.finish_and_clear());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear_bar();
    }
}

fn has_terminal() -> bool {
    static ANSWER: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
    });
    *ANSWER
}

/// The JSON object for one task.
pub fn task_event(name: &Name, outcome: &Outcome) -> Value {
    let mut event = match outcome {
        Outcome::Ran(reason, time) => {
            json!({"outcome": "ran", "reason": reason, "seconds": time.as_secs_f64()})
        }
        Outcome::Cached => json!({"outcome": "cached"}),
        Outcome::Failed(error) => json!({"outcome": "failed", "error": error.to_string()}),
        Outcome::Skipped(cause) => json!({"outcome": "skipped", "needs": cause.to_string()}),
        Outcome::Due(reason) => json!({"outcome": "due", "reason": reason}),
    };
    event["event"] = "stage".into();
    event["stage"] = name.stage.as_str().into();
    for (key, value) in [("problem", &name.problem), ("part", &name.part)] {
        if let Some(value) = value {
            event[key] = value.as_str().into();
        }
    }
    event
}
