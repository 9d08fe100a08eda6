//! Worker processes, from both sides.
//!
//! A worker is this same program. Its standard input is a socket that carries tasks in and
//! messages out, because FLINT and plugins print to standard output. It leads its own process
//! group and kills that group when the socket closes, so nothing outlives the run that started it.

use super::work::perform::perform;
use crate::cache::store::Cache;
use crate::support::digest::encode;
use crate::support::files::Read;
use crate::support::process::{describe_exit, resident_bytes};
use crate::task::definition::Task;
use crate::task::report::{Failure, Report};
use crossbeam::channel::{Sender, unbounded};
use rustix::process::{self, Pid, Resource, Signal};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, BufReader, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command};
use std::{env, fs, thread};
use sumflow_stage::{Error, Registry, Result, catch_panic};

/// The hidden subcommand that must call [`serve`], with the cache's folder as its argument.
pub const WORKER_COMMAND: &str = "worker";

#[derive(Serialize, Deserialize)]
pub(crate) enum Message {
    Read(Read),
    Finished(Report),
}

fn send(mut socket: &UnixStream, message: &impl Serialize) -> io::Result<()> {
    let body = encode(message);
    socket.write_all(&[&(body.len() as u64).to_le_bytes(), &body[..]].concat())
}

/// The messages on a socket, until it closes.
fn receive<T: DeserializeOwned>(socket: UnixStream) -> impl Iterator<Item = T> {
    use io::Read;
    let mut socket = BufReader::new(socket);
    std::iter::from_fn(move || {
        let mut length = [0; 8];
        socket.read_exact(&mut length).ok()?;
        let mut body = Vec::new();
        let mut frame = socket.by_ref().take(u64::from_le_bytes(length));
        frame.read_to_end(&mut body).ok()?;
        postcard::from_bytes(&body).ok()
    })
}

/// Runs `work` on a thread whose stack suits deeply nested expressions.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    // Only touched pages cost memory, but `ulimit -v` counts them all.
    let allowed = process::getrlimit(Resource::As).current.unwrap_or(u64::MAX);
    let builder = thread::Builder::new().stack_size((allowed / 16).min(1 << 30) as usize);
    thread::scope(|scope| {
        let thread = builder.spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Serves tasks until the process that started this one goes away.
pub fn serve(registry: &Registry, cache: &Cache) -> Result<()> {
    let serve = || {
        let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
        // Refuses anything but a socket, as when a person types the subcommand.
        socket.local_addr()?;
        rustix::stdio::dup2_stdin(fs::File::open("/dev/null")?)?;
        let (sender, tasks) = unbounded::<Task>();
        let incoming = socket.try_clone()?;
        thread::Builder::new().spawn(move || {
            let _ = receive(incoming).try_for_each(|task| sender.send(task).ok());
            let _ = process::kill_process_group(process::getpid(), Signal::KILL);
        })?;
        on_large_stack(|| {
            tasks.iter().try_for_each(|task| {
                let mut tell = |read: &Read| drop(send(&socket, &Message::Read(read.clone())));
                let report = catch_panic(|| Ok(perform(&task, registry, cache, &mut tell)));
                let report = report.unwrap_or_else(|panic| Failure::Stage(panic).into());
                send(&socket, &Message::Finished(report))
            })
        })?
    };
    serve().map_err(|error: io::Error| Error::Failed(format!("a worker cannot serve: {error}")))
}

/// A worker, as its parent holds it. Dropping it kills it and all that it started.
pub(crate) struct Worker {
    child: Child,
    socket: UnixStream,
    ended: Option<String>,
}

impl Worker {
    /// Starts a worker. Its messages arrive on `news` under `id`, and then `None` when it ends.
    pub fn spawn(cache: &Cache, id: u64, news: Sender<(u64, Option<Message>)>) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        let installed = env::current_exe()?;
        // This is the running program even after an upgrade has replaced its file.
        let running = Some(Path::new("/proc/self/exe")).filter(|path| path.exists());
        let child = Command::new(running.unwrap_or(&installed))
            .arg0(&installed)
            .arg(WORKER_COMMAND)
            .arg(cache.root())
            .stdin(OwnedFd::from(theirs))
            .stdout(io::stderr())
            .process_group(0)
            .spawn()?;
        let worker = Self { child, socket, ended: None };
        let incoming = worker.socket.try_clone()?;
        thread::Builder::new().spawn(move || {
            let mut messages = receive(incoming).map(Some).chain([None]);
            messages.try_for_each(|message| news.send((id, message)).ok())
        })?;
        Ok(worker)
    }

    /// Hands over a task. If the worker has died, the news of that follows.
    pub fn assign(&self, task: &Task) {
        let _ = send(&self.socket, task);
    }

    /// The resident bytes of the worker and its descendants.
    pub fn memory(&self) -> u64 {
        resident_bytes(self.child.id())
    }

    /// Kills the process group, and says how the worker ended.
    pub fn end(&mut self) -> &str {
        self.ended.get_or_insert_with(|| {
            // Before the wait, so that the group's number cannot have been given out again.
            let _ = process::kill_process_group(Pid::from_child(&self.child), Signal::KILL);
            let status = self.child.wait();
            status.map_or_else(|error| format!("was lost: {error}"), describe_exit)
        })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.end();
    }
}
