//! How a job ended: from Slurm's state, the script's exit status and the log, whichever there are.

use super::client::Listed;
use crate::task::report::Failure;
use rustix::process::Signal;

/// Why a job gave no result for a task.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It ran to its end.
    Completed,
    Cancelled,
    Preempted,
    OutOfTime,
    OutOfMemory,
    IllegalInstruction,
    NodeFailed,
    /// Slurm does not know it, and it left no word.
    Lost,
    /// With the script's exit status, if that is known.
    Failed(Option<i32>),
    /// It would be pending for ever, for this reason.
    Impossible(String),
    /// It read another version of this file than the driver sees.
    Stale(String),
}

impl Ending {
    /// What `squeue` says, if the job is over. Any state not named here is a passing one.
    pub fn of_state(listed: &Listed) -> Option<Self> {
        Some(match listed.state.as_str() {
            "COMPLETED" => Self::Completed,
            "CANCELLED" => Self::Cancelled,
            "PREEMPTED" => Self::Preempted,
            "TIMEOUT" => Self::OutOfTime,
            "OUT_OF_MEMORY" => Self::OutOfMemory,
            "NODE_FAIL" | "BOOT_FAIL" => Self::NodeFailed,
            "FAILED" | "DEADLINE" | "SPECIAL_EXIT" => Self::Failed(None),
            // With several partitions, the reason speaks of only one.
            "PENDING" if is_impossible(&listed.reason) && !listed.partition.contains(',') => {
                Self::Impossible(listed.reason.clone())
            }
            _ => return None,
        })
    }

    /// Adds what the job's folder tells. Slurm shows a job that it killed for its memory as failed
    /// or cancelled unless it uses cgroups, and soon forgets any job.
    pub fn refine(self, status: Option<i32>, log: &str) -> Self {
        let from_slurm = log.lines().filter(|line| line.contains("error: "));
        let notes = from_slurm.collect::<String>().to_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| notes.contains(phrase));
        match (&self, status) {
            (Self::Lost | Self::Failed(_) | Self::Cancelled, _)
                if says(&["exceeded memory limit", "job memory limit", "oom-kill", "oom_kill"]) =>
            {
                Self::OutOfMemory
            }
            (Self::Lost, _) if says(&["due to time limit"]) => Self::OutOfTime,
            (Self::Lost, _) if says(&["due to preemption"]) => Self::Preempted,
            (Self::Lost, _) if says(&["due to node failure"]) => Self::NodeFailed,
            (Self::Lost, _) if says(&["cancelled at"]) => Self::Cancelled,
            (Self::Lost, Some(0)) => Self::Completed,
            (Self::Lost | Self::Failed(_), Some(status)) => match status - 128 {
                signal if signal == Signal::ILL.as_raw() => Self::IllegalInstruction,
                signal if signal == Signal::KILL.as_raw() => Self::OutOfMemory,
                _ => Self::Failed(Some(status)),
            },
            _ => self,
        }
    }

    /// The ending that a task's failure points to, if the node may be to blame and not the task.
    pub fn of_failure(failure: &Failure) -> Option<Self> {
        match failure.is_by(Signal::ILL) {
            true => Some(Self::IllegalInstruction),
            false => failure.is_by(Signal::KILL).then_some(Self::OutOfMemory),
        }
    }

    /// As the rest of a sentence about the job.
    pub fn describe(&self) -> String {
        match self {
            Self::Completed => "completed, but left no valid result".into(),
            Self::Cancelled => "was cancelled".into(),
            Self::Preempted => "was preempted".into(),
            Self::OutOfTime => "ran out of time".into(),
            Self::OutOfMemory => "ran out of memory".into(),
            Self::IllegalInstruction => "met an instruction that the node's CPU lacks".into(),
            Self::NodeFailed => "was lost when its node failed".into(),
            Self::Lost => "was lost: Slurm does not know it, and it left no result".into(),
            Self::Failed(Some(status)) => format!("failed with exit code {status}"),
            Self::Failed(None) => "failed".into(),
            Self::Impossible(reason) => format!("can never start: {reason}"),
            Self::Stale(file) => format!("read another version of {file}"),
        }
    }
}

/// Whether a pending job asks for more than any one job may have.
fn is_impossible(reason: &str) -> bool {
    ["PartitionTimeLimit", "PartitionConfig", "BadConstraints", "InvalidQOS"].contains(&reason)
        || reason.contains("Max") && (reason.contains("PerJob") || reason.contains("PerNode"))
        || reason == "MaxMemPerLimit"
}

/// Whether a pending job waits for a person, and not for its turn.
pub(crate) fn is_held_up(listed: &Listed) -> bool {
    let causes =
        ["Held", "Down", "Inactive", "Invalid", "NodeLimit", "NotAvail", "DRAINED", "held"];
    // These pass only if somebody changes the job, or the rules of its account or its QOS.
    let refusals = ["QOSMin", "QOSNotAllowed", "AccountNotAllowed"];
    listed.state == "PENDING"
        && causes.iter().chain(&refusals).any(|cause| listed.reason.contains(cause))
}
