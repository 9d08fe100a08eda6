//! Runs one of Slurm's commands: apart from the user's settings, and for a bounded time.

use crate::support::bell::Bell;
use crate::support::process::describe_exit;
use std::io::{self, Read, Seek};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

/// Slurm's commands give up on a silent controller well before this.
const PATIENCE: Duration = Duration::from_secs(120);

/// How long a command may go on after Ctrl-C: a submission must end before it can be cancelled.
const GRACE: Duration = Duration::from_secs(5);

/// Variables that would hide jobs, spare them from `scancel`, or change what `sbatch` submits.
const MEDDLING: [&str; 5] =
    ["SQUEUE_", "SCANCEL_", "SBATCH_ARRAY_INX", "SBATCH_CLUSTERS", "SBATCH_WAIT"];

pub(super) const NO_ANSWER: &str = "gave no answer";

pub(super) fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        if MEDDLING.iter().any(|prefix| name.as_bytes().starts_with(prefix.as_bytes())) {
            command.env_remove(name);
        }
    }
    // In a group of its own, the terminal's Ctrl-C does not reach it.
    command.stdin(Stdio::null()).process_group(0);
    command
}

/// The command's output, or else what it said was wrong.
pub(super) fn run(command: &mut Command, bell: &Bell) -> Result<String, String> {
    let program = command.get_program().display().to_string();
    let mut attempt = || -> io::Result<_> {
        let files = [tempfile::tempfile()?, tempfile::tempfile()?];
        command.stdout(files[0].try_clone()?).stderr(files[1].try_clone()?);
        let mut child = command.spawn()?;
        let mut deadline = Instant::now() + PATIENCE;
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            if bell.is_stopped() {
                deadline = deadline.min(Instant::now() + GRACE);
            }
            if Instant::now() >= deadline {
                child.kill()?;
                child.wait()?;
                return Ok(Err(format!("{program} {NO_ANSWER}")));
            }
            thread::sleep(Duration::from_millis(5));
        };
        let (mut file, mut bytes) = (&files[usize::from(!status.success())], Vec::new());
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        let text = String::from_utf8_lossy(&bytes);
        Ok(match text.trim() {
            _ if status.success() => Ok(text.into()),
            "" => Err(format!("{program} {}", describe_exit(status))),
            said => Err(said.replace(&format!("{program}: error: "), "").replace('\n', "; ")),
        })
    };
    attempt().unwrap_or_else(|error| Err(format!("cannot run {program}: {error}")))
}
