//! What a command printed, and assertions about it.

use serde_json::Value;
use std::process::Command;

/// What a finished command, or one pass of a running one, printed.
#[derive(Debug)]
pub struct Output {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in:\n{}", self.stderr);
        self
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no `{text}` in:\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// The tasks with this outcome, as sorted `problem/stage[part]`.
    pub fn tasks(&self, outcome: &str) -> Vec<String> {
        let events = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let name = |event: Value| {
            let problem = event["problem"].as_str().map(|p| format!("{p}/")).unwrap_or_default();
            let part = event["part"].as_str().map(|p| format!("[{p}]")).unwrap_or_default();
            format!("{problem}{}{part}", event["stage"].as_str().unwrap())
        };
        let mut names: Vec<_> = events.filter(|e| e["outcome"] == outcome).map(name).collect();
        names.sort();
        names
    }

    /// Asserts which tasks ran.
    #[track_caller]
    pub fn ran(self, tasks: &[&str]) -> Self {
        assert_eq!(self.tasks("ran"), tasks, "\n{}\n{}", self.stdout, self.stderr);
        self
    }
}
