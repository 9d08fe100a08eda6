//! The folder of one user's jobs, inside the cache: a folder for each job, and the executable.
//!
//! A driver locks the folders of its jobs. The kernel lifts the locks when it dies, and a later
//! driver that needs the same tasks then adopts those jobs.

use super::job::{Job, SCRIPT};
use crate::cache::store::{self, Cache};
use crate::execute::batch::{BATCH_COMMAND, Batch, Mark};
use crate::support::atomic;
use crate::support::digest::Digest;
use crate::task::definition::Task;
use std::collections::HashMap;
use std::fs::{self, File, Permissions, TryLockError};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::time::Duration;
use std::{env, io};
use sumflow_stage::Result;

const LOCK: &str = "lock";

pub(crate) struct Spool {
    cache: Cache,
    folder: PathBuf,
    program: Option<PathBuf>,
    /// For each task of the jobs that were here at the start: the job's name, and the task's place
    /// in it. A key leaves out the pipeline's folder, from which a task reads its files.
    earlier: HashMap<(Digest, PathBuf), Vec<(String, usize)>>,
}

impl Spool {
    pub fn open(cache: Cache) -> Self {
        let folder = cache.scratch().join(format!("slurm-{}", rustix::process::getuid().as_raw()));
        let mut earlier = HashMap::<_, Vec<_>>::new();
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let (batch, name) = (Batch::new(entry.path()), entry.file_name());
            let listing = batch.list();
            for (place, task) in batch.tasks().into_iter().flatten().enumerate() {
                if !listing.has(place, Mark::Withdrawn) {
                    let jobs = earlier.entry((task.key(), task.folder)).or_default();
                    jobs.push((name.to_string_lossy().into(), place));
                }
            }
        }
        Self { cache, folder, program: None, earlier }
    }

    /// Whether a job of an earlier run may hold the task.
    pub fn may_hold(&self, task: &Task) -> bool {
        !self.earlier.is_empty() && self.earlier.contains_key(&(task.key(), task.folder.clone()))
    }

    /// Follows the task in a job of an earlier run, if there is one and its driver is dead.
    pub fn adopt(&mut self, task: &Task, jobs: &mut Vec<Job>) -> bool {
        let key = task.key();
        let holders = self.earlier.remove(&(key, task.folder.clone())).unwrap_or_default();
        for (name, place) in holders {
            if !jobs.iter().any(|job| job.name == name) {
                jobs.extend(self.claim(&name));
            }
            if let Some(job) = jobs.iter_mut().find(|job| job.name == name) {
                job.follow(place, key);
                return true;
            }
        }
        false
    }

    fn claim(&self, name: &str) -> Option<Job> {
        let folder = self.folder.join(name);
        let lock = File::options().append(true).open(folder.join(LOCK)).ok()?;
        let lock = match lock.try_lock() {
            Ok(()) => Some(lock),
            Err(TryLockError::WouldBlock) => return None,
            // Without locks the driver may be alive, so its job is followed but never cancelled.
            Err(TryLockError::Error(_)) => None,
        };
        let batch = Batch::new(folder);
        let size = batch.tasks()?.len();
        Some(Job::new(batch, size, lock, true))
    }

    /// Writes all that a job for these tasks needs.
    pub fn prepare(&mut self, tasks: &[&Task], latency: Duration) -> Result<Job> {
        let stage = tasks.first().map_or("", |task| &task.name.stage);
        let (folder, lock) = self
            .make_folder(stage, latency)
            .map_err(|error| store::trouble(self.cache.root(), &error))?;
        let mut job = Job::new(Batch::new(folder), tasks.len(), Some(lock), false);
        job.batch.write(tasks)?;
        tasks.iter().enumerate().for_each(|(place, task)| job.follow(place, task.key()));
        Ok(job)
    }

    fn make_folder(&mut self, stage: &str, latency: Duration) -> io::Result<(PathBuf, File)> {
        let program = self.program()?;
        let stage: String = stage.chars().filter(char::is_ascii).take(24).collect();
        let prefix = format!("sumflow-{stage}-");
        let folder =
            tempfile::Builder::new().prefix(&prefix).rand_bytes(10).tempdir_in(&self.folder)?;
        let lock = File::create(folder.path().join(LOCK))?;
        let _ = lock.try_lock();
        let latency = latency.as_secs().to_string();
        let variables = [
            ("program", program.as_os_str().as_bytes()),
            ("command", BATCH_COMMAND.as_bytes()),
            ("cache", self.cache.root().as_os_str().as_bytes()),
            ("batch", folder.path().as_os_str().as_bytes()),
            ("latency", latency.as_bytes()),
        ];
        let mut script = b"#!/bin/sh\n".to_vec();
        for (name, value) in variables {
            let pieces: Vec<_> = value.split(|&byte| byte == b'\'').collect();
            script.extend([name.as_bytes(), b"='", &pieces.join(&b"'\\''"[..]), b"'\n"].concat());
        }
        script.extend([b"\n", &include_bytes!("job.sh")[..]].concat());
        fs::write(folder.path().join(SCRIPT), script)?;
        Ok((folder.keep(), lock))
    }

    /// A copy of this executable. Nodes see it wherever the original is, and it stays as it is
    /// when the original is rebuilt or upgraded.
    fn program(&mut self) -> io::Result<PathBuf> {
        if let Some(path) = self.program.as_ref().filter(|path| path.exists()) {
            return Ok(path.clone());
        }
        let bytes = fs::read("/proc/self/exe").or_else(|_| fs::read(env::current_exe()?))?;
        let path = self.folder.join(format!("sumflow.{:.16}", Digest::of(&bytes).to_string()));
        if !atomic::holds(&path, &bytes) {
            atomic::write(&path, &bytes, &self.folder)?;
        }
        fs::set_permissions(&path, Permissions::from_mode(0o755))?;
        Ok(self.program.insert(path).clone())
    }
}
