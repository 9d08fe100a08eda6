//! The local executor: a pool of long-lived worker processes.

use super::interface::{Executor, Update};
use super::threads;
use super::worker::{Kind, Message, Worker};
use crate::cache::store::Cache;
use crate::support::bell::Bell;
use crate::support::digest::Digest;
use crate::task::definition::Task;
use crate::task::report::{Failure, Report};
use crossbeam::channel::{Receiver, Sender, at, never, select, unbounded};
use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};
use sumflow_stage::Error;

/// How often the memory of a task with a limit is measured.
const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// A worker retires after a task this long, since FLINT keeps freed memory. A start costs about
/// a thousandth of this.
const RETIRE_AFTER: Duration = Duration::from_secs(2);

/// It also retires if it holds this many bytes after a task that is long enough for a look.
const RETIRE_ABOVE: u64 = 64 << 20;
const LOOK_AFTER: Duration = Duration::from_millis(50);

struct Idle {
    id: u64,
    worker: Worker,
}

struct Busy {
    worker: Worker,
    key: Digest,
    task: Task,
    since: Instant,
    doubted: bool,
}

impl Busy {
    fn is_worn(&self) -> bool {
        let time = self.since.elapsed();
        time >= RETIRE_AFTER || time >= LOOK_AFTER && self.worker.memory() > RETIRE_ABOVE
    }
}

/// Runs tasks on this machine, and enforces their limits.
pub struct Pool {
    cache: Cache,
    jobs: usize,
    /// The CPUs that the tasks share.
    cpus: usize,
    /// By stage, and then by age. So a problem is finished before the next is begun, and a chain of
    /// parts that wait for each other goes before the later stages of its first parts.
    order: BTreeMap<(usize, u64), Digest>,
    submitted: u64,
    queued: HashMap<Digest, Task>,
    idle: Vec<Idle>,
    busy: HashMap<u64, Busy>,
    spawned: u64,
    sender: Sender<(u64, Option<Message>)>,
    news: Receiver<(u64, Option<Message>)>,
    updates: Vec<(Digest, Update)>,
}

impl Pool {
    /// A pool that runs up to `jobs` tasks at once, on no more CPUs than that. Workers start when
    /// they are first needed.
    pub fn new(cache: Cache, jobs: NonZeroUsize) -> Self {
        let (sender, news) = unbounded();
        Self {
            cache,
            jobs: jobs.get(),
            cpus: jobs.min(threads::cpus()).get(),
            order: BTreeMap::new(),
            submitted: 0,
            queued: HashMap::new(),
            idle: Vec::new(),
            busy: HashMap::new(),
            spawned: 0,
            sender,
            news,
            updates: Vec::new(),
        }
    }

    /// A pool that runs one task at a time, on all CPUs.
    pub(crate) fn one_by_one(cache: Cache) -> Self {
        Self { cpus: threads::cpus().get(), ..Self::new(cache, NonZeroUsize::MIN) }
    }

    /// Runs tasks to their ends, and hands over each report. Returns early if the bell is stopped.
    pub fn run_all(
        mut self,
        tasks: Vec<Task>,
        bell: &Bell,
        mut finished: impl FnMut(Digest, Report),
    ) {
        self.submit(tasks);
        while !(self.queued.is_empty() && self.busy.is_empty() || bell.is_stopped()) {
            for (key, update) in self.wait(bell, None) {
                if let Update::Finished(report) = update {
                    finished(key, report);
                }
            }
        }
    }

    fn start_tasks(&mut self) {
        while self.busy.values().filter(|busy| !busy.doubted).count() < self.jobs
            && let Some((_, key)) = self.order.pop_first()
        {
            let Some(task) = self.queued.remove(&key) else {
                continue;
            };
            let update = match self.worker_for(&task) {
                Ok((id, worker)) => {
                    worker.assign(&task);
                    let busy = Busy { worker, key, task, since: Instant::now(), doubted: false };
                    self.busy.insert(id, busy);
                    Update::Started
                }
                Err(error) => {
                    let error = Error::Failed(format!("cannot start a worker: {error}"));
                    Update::Finished(Failure::Stage(error).into())
                }
            };
            self.updates.push((key, update));
        }
    }

    fn worker_for(&mut self, task: &Task) -> std::io::Result<(u64, Worker)> {
        let tasks = self.jobs.min(1 + self.busy.len() + self.queued.len());
        let kind = Kind { library: task.code.library(), threads: threads::share(self.cpus, tasks) };
        // What earlier tasks left in memory must not count against a limit.
        let fits = |idle: &Idle| idle.worker.kind == kind && task.limits.memory.is_none();
        if let Some(at) = self.idle.iter().rposition(fits) {
            let idle = self.idle.remove(at);
            return Ok((idle.id, idle.worker));
        }
        self.spawned += 1;
        let worker = Worker::spawn(&self.cache, kind, self.spawned, self.sender.clone())?;
        Ok((self.spawned, worker))
    }

    fn hear(&mut self, id: u64, message: Option<Message>) {
        let Some(mut busy) = self.busy.remove(&id) else {
            self.idle.retain(|idle| idle.id != id);
            return;
        };
        let key = busy.key;
        let update = match message {
            Some(Message::Read(read)) => {
                self.busy.insert(id, busy);
                Update::Read(read)
            }
            Some(Message::Progress(text)) => {
                self.busy.insert(id, busy);
                Update::Progress(text)
            }
            Some(Message::Finished(report)) => {
                // After a failure the worker's state is suspect.
                if report.outcome.is_ok() && !busy.is_worn() {
                    self.rest(id, busy.worker);
                }
                Update::Finished(report)
            }
            None => Update::Finished(Failure::Crashed(busy.worker.end().into()).into()),
        };
        self.updates.push((key, update));
    }

    fn rest(&mut self, id: u64, worker: Worker) {
        // Room for a set of plain workers and a set for a plugin; older plugins' workers go.
        if self.idle.len() >= 2 * self.jobs {
            self.idle.remove(0);
        }
        self.idle.push(Idle { id, worker });
    }

    /// Stops the tasks that are past a limit, and says when to look again.
    fn enforce_limits(&mut self) -> Option<Instant> {
        self.busy.retain(|_, busy| {
            let limits = busy.task.limits;
            let late = limits.time.filter(|&time| busy.since.elapsed() >= time);
            let large = limits.memory.filter(|&bytes| busy.worker.memory() > bytes);
            let failure = late.map(Failure::OutOfTime);
            let Some(failure) = failure.or(large.map(Failure::OutOfMemory)) else {
                return true;
            };
            let update = Update::Finished(failure.into());
            self.updates.push((busy.key, update));
            false
        });
        let checks = self.busy.values().flat_map(|Busy { task, since, .. }| {
            let memory = task.limits.memory.map(|_| Instant::now() + MEMORY_INTERVAL);
            [memory, task.limits.time.and_then(|t| since.checked_add(t))]
        });
        checks.flatten().min()
    }
}

impl Executor for Pool {
    fn submit(&mut self, tasks: Vec<Task>) {
        for task in tasks {
            let (key, rank) = (task.key(), (task.position, self.submitted));
            self.submitted += 1;
            if let Some(busy) = self.busy.values_mut().find(|busy| busy.key == key) {
                (busy.task, busy.doubted) = (task, false);
            } else if self.queued.insert(key, task).is_none() {
                self.order.insert(rank, key);
            }
        }
    }

    fn doubt_all(&mut self) {
        self.order.clear();
        self.queued.clear();
        self.busy.values_mut().for_each(|busy| busy.doubted = true);
    }

    fn cancel(&mut self, key: Digest) {
        self.queued.remove(&key);
        self.busy.retain(|_, busy| busy.key != key);
    }

    fn wait(&mut self, bell: &Bell, deadline: Option<Instant>) -> Vec<(Digest, Update)> {
        // News comes first: a task that ended in time is not late because this process was busy.
        while let Ok((id, message)) = self.news.try_recv() {
            self.hear(id, message);
        }
        let check = self.enforce_limits();
        if self.updates.is_empty() {
            self.start_tasks();
        }
        if self.updates.is_empty() {
            let alarm = deadline.into_iter().chain(check).min();
            let news = select! {
                recv(self.news) -> news => news.ok(),
                recv(bell.rings()) -> _ => None,
                recv(alarm.map_or_else(never, at)) -> _ => None,
            };
            if let Some((id, message)) = news {
                self.hear(id, message);
            }
        }
        std::mem::take(&mut self.updates)
    }
}
