//! A project in a temporary folder, and ways to run `sumflow` in it.

mod output;
mod page;
mod running;
mod terminal;

pub use output::Output;
pub use page::Page;
pub use running::Running;
pub use terminal::Terminal;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Far longer than anything should take. It turns a hang into a failure, and measures nothing.
const PATIENCE: Duration = Duration::from_secs(60);

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Waits until `condition` holds.
#[track_caller]
pub fn eventually(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Every file below `folder`, sorted.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}

pub struct Project {
    folder: tempfile::TempDir,
}

impl Project {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap() }
    }

    /// A project with this `pipeline.toml`.
    pub fn with_pipeline(text: &str) -> Self {
        let project = Self::new();
        project.write("pipeline.toml", text);
        project
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Writes an executable shell script.
    pub fn script(&self, name: &str, body: &str) {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// Replaces the one occurrence of `old` in a file.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert_eq!(text.matches(old).count(), 1, "`{old}` in {name}:\n{text}");
        self.write(name, text.replace(old, new));
    }

    /// Copies the files below `source` into the project.
    pub fn copy(&self, source: &Path) {
        for file in files_below(source) {
            let name = file.strip_prefix(source).unwrap();
            if !name.starts_with(".sumflow") && !name.starts_with("out") {
                self.write(name.to_str().unwrap(), fs::read(&file).unwrap());
            }
        }
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// `program`, to be run in the project's folder.
    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env_remove("SUMFLOW_CACHE").stdin(Stdio::null());
        command
    }

    /// A shell in the project's folder, with `programs` first on its path.
    pub fn shell(&self, programs: &Path) -> Command {
        let mut shell = self.program("sh");
        shell.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
        shell
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_sumflow"));
        command.args(args);
        command
    }

    /// Runs `sumflow` to its end.
    pub fn sumflow(&self, args: &[&str]) -> Output {
        Output::of(&mut self.command(args))
    }

    /// Runs `pipeline.toml` with `--json`.
    pub fn run(&self) -> Output {
        self.sumflow(&["run", "pipeline.toml", "--json"])
    }

    /// Starts `sumflow` and leaves it running.
    pub fn start(&self, args: &[&str]) -> Running {
        Running::start(&mut self.command(args))
    }

    /// The live processes whose current folder is in the project: runs, workers and commands.
    pub fn processes(&self) -> Vec<i32> {
        let root = self.path("").canonicalize().unwrap();
        let inside = |entry: &fs::DirEntry| {
            fs::read_link(entry.path().join("cwd")).is_ok_and(|cwd| cwd.starts_with(&root))
        };
        let entries = fs::read_dir("/proc").unwrap().flatten().filter(inside);
        entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
    }
}

/// A pipeline without mathematics: `in.txt` in capitals, and then its first line.
pub const CHAIN: &str = r#"
[stages.read]
use = "file"
options = { file = "in.txt" }

[stages.upper]
use = "command"
inputs = { text = "read" }
options = { program = "tr", args = ["a-z", "A-Z"], stdin = "text" }

[stages.first]
use = "command"
inputs = { text = "upper" }
options = { program = "head", args = ["-n", "1", "${in.text}"] }
write = "out/first.txt"
"#;

/// A project that has run [`CHAIN`] once.
pub fn chain() -> Project {
    let project = Project::with_pipeline(CHAIN);
    project.write("in.txt", "one\ntwo\n");
    project.run().exits(0).ran(&["first", "read", "upper"]);
    assert_eq!(project.read("out/first.txt"), "ONE\n");
    project
}
