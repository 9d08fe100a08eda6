//! Slurm's commands, as the manuals of version 22.05 describe them. `sacct` is never needed.
//!
//! Jobs are known by their names, which are unique. Ids are reused, and a driver that is killed
//! during `sbatch` never learns one.

use super::call::{NO_ANSWER, command, run};
use crate::support::bell::Bell;
use crate::task::command::locate;
use crate::task::resources::Request;
use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use sumflow_stage::Error;

/// What `sbatch` says when the controller is busy or the user's queue is full.
const PASSING: [&str; 8] = [
    "timed out",
    "Unable to contact",
    "emporarily",
    "Zero Bytes",
    "in standby",
    "ate limit exceeded",
    "SubmitJob",
    NO_ANSWER,
];

/// With a suffix and no width, nothing is cut or padded. The memory comes from `tres-alloc`, since
/// `MinMemory` may be per CPU and does not say so.
const FIELDS: &str =
    "--Format=Name:|,JobID:|,State:|,Partition:|,TimeLimit:|,tres-alloc:|,NodeList:|,Reason:";

/// A job as `squeue` lists it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Listed {
    pub id: String,
    pub state: String,
    pub partition: String,
    pub minutes: Option<u64>,
    pub mebibytes: Option<u64>,
    pub node: String,
    pub reason: String,
}

/// The most that a partition gives one job.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ceiling {
    pub minutes: Option<u64>,
    pub mebibytes: Option<u64>,
}

pub(crate) fn check_installed() -> Result<(), Error> {
    match ["sbatch", "squeue", "scancel"].into_iter().find(|name| locate(name).is_none()) {
        None => Ok(()),
        Some(name) => Err(Error::Failed(format!(
            "no `{name}` is on PATH\nhelp: `--executor slurm` needs a machine that can submit jobs"
        ))),
    }
}

/// Submits a script, and gives the job's id.
pub(crate) fn submit(
    name: &str,
    request: &Request,
    script: &Path,
    log: &Path,
    bell: &Bell,
) -> Result<String, String> {
    let option = |name: &str, value: &OsStr| OsString::from_iter([OsStr::new(name), value]);
    let mut sbatch = command("sbatch");
    // Retries are the driver's, so that they are counted.
    sbatch.args(["--parsable", "--no-requeue", "--nodes=1", "--ntasks=1"]);
    sbatch.arg(format!("--job-name={name}")).args(request.options());
    sbatch.arg(option("--chdir=", script.parent().unwrap_or(script).as_os_str()));
    sbatch.args(["--output=", "--error="].map(|name| option(name, &literal_pattern(log))));
    let answer = run(sbatch.arg(script), bell)?;
    // The cluster's name may follow the id, and a site's wrapper may print other lines.
    let ids = answer.lines().filter_map(|line| line.split(';').next()?.trim().parse::<u64>().ok());
    let unexpected = || format!("sbatch {NO_ANSWER} with a job id: {}", answer.trim());
    ids.map(|id| id.to_string()).next_back().ok_or_else(unexpected)
}

/// Whether a refusal of `sbatch` may pass by itself. The job may then exist all the same.
pub(crate) fn may_pass(refusal: &str) -> bool {
    PASSING.iter().any(|words| refusal.contains(words))
}

/// The file name pattern that means exactly `path`. `%` starts a replacement, unless there is a
/// backslash anywhere; then backslashes are what must be doubled.
fn literal_pattern(path: &Path) -> OsString {
    let bytes = path.as_os_str().as_bytes();
    let special = if bytes.contains(&b'\\') { b'\\' } else { b'%' };
    let doubled = |&byte| std::iter::repeat_n(byte, if byte == special { 2 } else { 1 });
    OsString::from_vec(bytes.iter().flat_map(doubled).collect())
}

/// The named jobs that the controller remembers. It forgets one `MinJobAge` after its end.
pub(crate) fn list(names: &[&str], bell: &Bell) -> Result<HashMap<String, Listed>, String> {
    let mut squeue = command("squeue");
    squeue.args(["--noheader", "--all", "--states=all", FIELDS]);
    squeue.args([user(), format!("--name={}", names.join(","))]);
    let parse = |line: &str| {
        let fields: Vec<_> = line.splitn(8, '|').map(str::trim).collect();
        let [name, id, state, partition, time, given, node, reason] = fields[..] else {
            return None;
        };
        let [name, id, state, partition, node, reason] =
            [name, id, state, partition, node, reason].map(String::from);
        let memory = given.split(',').find_map(|pair| pair.strip_prefix("mem="));
        let (minutes, mebibytes) = (minutes(time), memory.and_then(mebibytes));
        Some((name, Listed { id, state, partition, minutes, mebibytes, node, reason }))
    };
    Ok(run(&mut squeue, bell)?.lines().filter_map(parse).collect())
}

/// Cancels jobs by their ids. One that has ended is no error.
pub(crate) fn cancel(ids: &[&str], bell: &Bell) -> Result<(), String> {
    run(command("scancel").arg("--quiet").args(ids), bell).map(drop)
}

pub(crate) fn cancel_named(name: &str, bell: &Bell) -> Result<(), String> {
    run(command("scancel").args(["--quiet", &user(), &format!("--name={name}")]), bell).map(drop)
}

/// A partition's limits, as far as `scontrol` tells.
pub(crate) fn ceiling(partition: &str, bell: &Bell) -> Ceiling {
    let answer = run(
        command("scontrol").args(["--all", "--oneliner", "show", "partition", partition]),
        bell,
    );
    let answer = answer.unwrap_or_default();
    let value = |key: &str| answer.split_whitespace().find_map(|pair| pair.strip_prefix(key));
    Ceiling {
        minutes: value("MaxTime=").and_then(minutes),
        mebibytes: value("MaxMemPerNode=").and_then(mebibytes),
    }
}

fn user() -> String {
    format!("--user={}", rustix::process::getuid().as_raw())
}

/// Reads `[[days-]hours:]minutes:seconds`. `UNLIMITED` and `NOT_SET` give `None`.
fn minutes(text: &str) -> Option<u64> {
    let mut seconds = 0u64;
    for (field, unit) in text.rsplit([':', '-']).zip([1, 60, 3600, 86400]) {
        seconds += u64::from(field.parse::<u32>().ok()?) * unit;
    }
    Some(seconds.div_ceil(60)).filter(|&minutes| minutes > 0)
}

/// Reads a size such as `500M` or `1.50G`. Zero stands for no limit.
fn mebibytes(text: &str) -> Option<u64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let power = ["M", "G", "T"].iter().position(|unit| unit.starts_with(&text[number.len()..]))?;
    let size = number.parse::<f64>().ok()? * 1024f64.powi(power as i32);
    Some(size.ceil() as u64).filter(|&size| size > 0)
}
