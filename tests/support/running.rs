//! A command that is left running.

use super::{Output, PATIENCE, eventually};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// A running `sumflow`. Dropping it kills it.
pub struct Running {
    child: Child,
    lines: Receiver<String>,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            stdout.lines().map_while(Result::ok).try_for_each(|l| sender.send(l))
        });
        Self { child, lines }
    }

    /// The events up to the next `done`, with that pass's exit code.
    #[track_caller]
    pub fn next_pass(&self) -> Output {
        let mut stdout = String::new();
        loop {
            let Ok(line) = self.lines.recv_timeout(PATIENCE) else {
                panic!("no pass ended; so far:\n{stdout}");
            };
            stdout += &format!("{line}\n");
            let event: Value = serde_json::from_str(&line).unwrap();
            if event["event"] == "done" {
                let code = event["exit_code"].as_i64().map(|code| code as i32);
                return Output { code, stdout, stderr: String::new() };
            }
        }
    }

    /// Asserts that nothing is printed for a while.
    #[track_caller]
    pub fn stays_quiet(&self, time: Duration) {
        assert_eq!(self.lines.recv_timeout(time).ok(), None);
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Waits for the end, and gives the exit code unless a signal caused it.
    #[track_caller]
    pub fn wait(mut self) -> Option<i32> {
        eventually("sumflow ends", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
