//! Following jobs. Results come from their folders; Slurm is asked only what became of a job.

use super::cluster::Cluster;
use super::jobs::client::{self, Ceiling};
use super::jobs::ending::{Ending, is_held_up};
use super::jobs::job::{Job, Slot};
use super::pace::{Backoff, FIRST_LOOK, FIRST_POLL};
use crate::execute::interface::Update;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::support::files::{Read, Stamp, State};
use crate::task::definition::Task;
use crate::task::report::{Failure, Report};
use std::time::{Duration, Instant};
use sumflow_stage::Error;

/// What each job adds to the pause between two looks at the folders.
const LOOK_PER_JOB: Duration = Duration::from_millis(10);
/// The pause when nothing happens.
const IDLE_LOOK: Duration = Duration::from_secs(2);

impl Cluster {
    pub(super) fn collect(&mut self, bell: &Bell) {
        if self.jobs.is_empty() || !self.look.is_due() && !self.poll.is_due() {
            return;
        }
        // Slurm first: the folder of a job that had ended by then is complete.
        if self.poll.is_due() {
            self.ask_slurm(bell);
            self.poll.lengthen(self.settings.poll);
        }
        let before = self.updates.len();
        for mut job in std::mem::take(&mut self.jobs) {
            let had_exited = job.exit.is_some();
            job.look(&mut self.updates);
            self.take_results(&mut job);
            if !job.slots.is_empty() {
                if let Some(ending) = job.conclusion(self.settings.latency) {
                    self.conclude(job, &ending, bell);
                    continue;
                }
                if job.exit.is_some() && !had_exited {
                    self.poll.shorten(FIRST_POLL);
                }
            }
            self.jobs.push(job);
        }
        let for_jobs = LOOK_PER_JOB * self.jobs.len() as u32;
        match self.updates.len() > before {
            true => self.look = Backoff::new(FIRST_LOOK + for_jobs),
            false => self.look.lengthen(IDLE_LOOK + for_jobs),
        }
    }

    fn ask_slurm(&mut self, bell: &Bell) {
        let open: Vec<_> = self.jobs.iter_mut().filter(|job| job.ended.is_none()).collect();
        if open.is_empty() {
            return;
        }
        let names: Vec<_> = open.iter().map(|job| job.name.as_str()).collect();
        let mut note = |job: &Job, message: String| {
            let slot = job.slots.values().next();
            self.updates.extend(slot.map(|slot| (slot.key, Update::Note(message))));
        };
        let mut answer = match client::list(&names, bell) {
            Ok(answer) => answer,
            // A silent controller says nothing about the jobs, which run on without it.
            Err(why) => {
                return note(open[0], format!("cannot ask Slurm, and will try again: {why}"));
            }
        };
        for job in open {
            let Some(listed) = answer.remove(&job.name) else {
                job.ended = Some((Ending::Lost, Instant::now()));
                continue;
            };
            job.ended = Ending::of_state(&listed).map(|ending| (ending, Instant::now()));
            job.listed = listed;
            if is_held_up(&job.listed) {
                note(job, format!("{} waits: {}", job.title(), job.listed.reason));
            }
        }
    }

    /// Passes on the reports that hold however the job ends.
    fn take_results(&mut self, job: &mut Job) {
        let slots = std::mem::take(&mut job.slots);
        for (place, mut slot) in slots {
            let task = &self.entries[&slot.key].task;
            let sound = |(report, _): &mut (Report, Duration)| {
                let complete = match &report.outcome {
                    Ok(record) => {
                        record.output.iter().all(|part| self.cache.has_arrived(part.value))
                            && self.cache.holds(record)
                    }
                    // What made it fail in an earlier run may have been mended since.
                    Err(failure) => !job.adopted && !may_be_from_outside(failure),
                };
                complete && stale_file(task, report).is_none()
            };
            let Some((report, time)) = slot.report.take_if(sound) else {
                job.slots.insert(place, slot);
                continue;
            };
            if let Ok(record) = &report.outcome {
                self.timings.record(&task.name.stage, time);
                // NFS may hide the node's record from the next pass. At worst that costs a rerun.
                let _ = self.cache.remember(slot.key, &report.reads, record);
            }
            self.updates.push((slot.key, Update::Took(time)));
            self.finish(slot.key, report);
        }
    }

    /// Settles the tasks that an ended job has left open.
    fn conclude(&mut self, mut job: Job, ending: &Ending, bell: &Bell) {
        let lacking = matches!(ending, Ending::OutOfTime | Ending::OutOfMemory);
        let ceiling = match job.listed.partition.as_str() {
            partition if lacking && !partition.is_empty() => client::ceiling(partition, bell),
            _ => Ceiling::default(),
        };
        let slots = std::mem::take(&mut job.slots);
        let reached = |slot: &Slot| slot.started || slot.report.is_some();
        let any_reached = slots.values().any(reached);
        // A batch that outgrew its time has made progress, and the rest gets the whole time again.
        let shared_its_time = *ending == Ending::OutOfTime
            && slots.first_key_value().is_some_and(|(&place, _)| job.ran_another_before(place));
        if let (true, Some(slot)) = (shared_its_time, slots.values().next()) {
            let story = format!("{} {}", job.title(), ending.describe());
            self.note(slot.key, format!("{story}; its remaining tasks are sent again"));
        }
        let mut troubled = *ending != Ending::Completed;
        for slot in slots.into_values() {
            let (key, spared) = (slot.key, any_reached && !reached(&slot));
            let report = slot.report.map(|(report, _)| report);
            let task = &self.entries[&key].task;
            let stale = report.as_ref().and_then(|report| stale_file(task, report));
            let failure = report.as_ref().and_then(|report| report.outcome.as_ref().err());
            let own_ending = match (stale, failure, ending) {
                (Some(file), ..) => Some(Ending::Stale(file)),
                (None, Some(failure), Ending::Completed) => Ending::of_failure(failure),
                _ => Some(ending.clone()),
            };
            if shared_its_time || job.adopted && (report.is_some() || *ending == Ending::Lost) {
                self.enqueue(key);
            } else if spared {
                // It never began, but most likely needs what its neighbour needed.
                self.entries.entry(key).and_modify(|entry| {
                    let _ = entry.attempts.raise(&entry.task, &job, ending, ceiling);
                });
                self.enqueue(key);
            } else if let Some(ending) = own_ending {
                troubled = true;
                self.retry(key, &job, &ending, ceiling);
            } else if let Some(report) = report {
                self.finish(key, report);
            }
        }
        match troubled && !job.needs_cancelling() {
            true => job.close(),
            false => self.jobs.push(job),
        }
    }

    fn retry(&mut self, key: Digest, job: &Job, ending: &Ending, ceiling: Ceiling) {
        let Some(entry) = self.entries.get_mut(&key) else {
            return;
        };
        if let (Ending::IllegalInstruction, Some(node)) = (ending, job.node()) {
            self.unfit.entry(entry.task.name.stage.clone()).or_default().insert(node.into());
        }
        match entry.attempts.blame(&entry.task, job, ending, ceiling) {
            Ok(notice) => {
                self.note(key, notice);
                self.enqueue(key);
            }
            Err(error) => self.fail(key, error),
        }
    }
}

/// Whether a failure could be Slurm's doing, which kills a job's processes in any order.
fn may_be_from_outside(failure: &Failure) -> bool {
    matches!(failure, Failure::Crashed(_) | Failure::Stage(Error::Failed(_)))
}

/// A file that the task read, and that holds something else here and now.
fn stale_file(task: &Task, report: &Report) -> Option<String> {
    let differs = |read: &&Read| {
        let path = task.folder.join(&read.path);
        Stamp::of(&path) != read.state.stamp && State::of(&path).digest != read.state.digest
    };
    let stale = report.reads.iter().find(differs).filter(|_| report.rewritten.is_empty());
    stale.map(|read| read.path.display().to_string())
}
