//! A page of the manual, as a user follows it.
//!
//! A `sh` block holds commands. A `console` block holds commands after `$ `, each followed by lines
//! that it must print in that order; `...` stands for any others. A command must succeed, unless it
//! ends in `# exit code N`, or in `# until Ctrl-C` for `watch`. Any other block whose first line is a
//! comment such as `# pipeline.toml` is saved under that name.

use super::{Output, Project, Running, repository};
use rustix::process::Signal;
use std::path::Path;
use std::process::Command;

/// A page, or a part of one.
pub struct Page {
    name: String,
    pub text: String,
}

/// A fenced block.
pub struct Block<'a> {
    pub language: &'a str,
    pub lines: Vec<&'a str>,
}

impl Page {
    /// The page at this path from the root of the repository.
    pub fn open(path: impl AsRef<Path>) -> Self {
        let text = std::fs::read_to_string(repository().join(&path)).unwrap();
        Self { name: path.as_ref().display().to_string(), text }
    }

    /// The commands under "Examples:" in a text of `--help`.
    pub fn of_help(help: &str) -> Self {
        let lines = help.lines().skip_while(|line| *line != "Examples:").skip(1);
        let commands: Vec<_> = lines.map_while(|line| line.strip_prefix("  ")).collect();
        assert!(!commands.is_empty(), "no example in:\n{help}");
        Self { name: "--help".into(), text: format!("\n```sh\n{}\n```", commands.join("\n")) }
    }

    /// What stands under each heading of the second level, and before the first.
    pub fn sections(&self) -> impl Iterator<Item = (&str, Page)> {
        self.text.split("\n## ").map(|text| {
            let heading = text.lines().next().unwrap();
            (heading, Page { name: format!("{}, {heading}", self.name), text: text.into() })
        })
    }

    pub fn section(&self, heading: &str) -> Page {
        self.sections().find(|section| section.0 == heading).expect(heading).1
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        self.text.split("\n```").skip(1).step_by(2).map(|block| {
            let mut lines = block.split('\n');
            Block { language: lines.next().unwrap(), lines: lines.collect() }
        })
    }

    /// The text outside the blocks.
    pub fn prose(&self) -> String {
        self.text.split("\n```").step_by(2).collect()
    }

    pub fn commands(&self) -> Vec<&str> {
        self.blocks().flat_map(|block| block.commands()).map(|command| command.0).collect()
    }

    /// Follows the page in the project's folder, with the `sumflow` under test on the path.
    pub fn follow(&self, project: &Project) {
        let folder = Path::new(env!("CARGO_BIN_EXE_sumflow")).parent().unwrap();
        self.follow_with(|| project.shell(folder));
    }

    /// Follows the page with a new `shell` for each command.
    pub fn follow_with(&self, shell: impl Fn() -> Command) {
        for block in self.blocks() {
            if let Some(file) = block.file() {
                let path = shell().get_current_dir().unwrap().join(file);
                std::fs::write(path, block.lines.join("\n") + "\n").unwrap();
            }
            for (command, expected) in block.commands() {
                let output = run(&mut shell(), command);
                let code = command.split_once("# exit code ").map_or("0", |(_, code)| code);
                let Output { stdout, stderr, .. } = &output;
                let story = format!("{}: {command}\n{stdout}\n{stderr}", self.name);
                assert_eq!(output.code, code.parse().ok(), "{story}");
                let mut printed = stdout.lines();
                for line in expected {
                    assert!(printed.any(|other| other == line), "no `{line}` from {story}");
                }
            }
        }
    }
}

impl<'a> Block<'a> {
    /// Each command, with the lines that it must print.
    fn commands(&self) -> Vec<(&'a str, Vec<&'a str>)> {
        let mut commands = Vec::<(&str, Vec<&str>)>::new();
        for &line in &self.lines {
            match (self.language, line.strip_prefix("$ ")) {
                ("sh", _) => commands.push((line, Vec::new())),
                ("console", Some(command)) => commands.push((command, Vec::new())),
                ("console", None) if line != "..." => commands.last_mut().unwrap().1.push(line),
                _ => (),
            }
        }
        commands
    }

    fn file(&self) -> Option<&'a str> {
        let (sign, name) = self.lines.first()?.split_once(' ')?;
        (["#", "//"].contains(&sign) && !name.contains(' ')).then_some(name)
    }
}

fn run(shell: &mut Command, command: &str) -> Output {
    let Some(watch) = command.strip_suffix("# until Ctrl-C") else {
        return Output::of(shell.args(["-c", command]));
    };
    // Only the events tell when a pass has ended.
    let running = Running::start(shell.args(["-c", &format!("exec {watch} --json")]));
    let pass = running.next_pass();
    running.signal(Signal::INT);
    assert_eq!(running.wait(), Some(130), "{command}");
    pass
}
