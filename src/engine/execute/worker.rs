//! Worker processes, from both sides.
//!
//! A worker is this same program. Its standard input is a socket that carries tasks in and
//! messages out, because FLINT and plugins print to standard output. It leads its own process
//! group and kills that group when the socket closes, so nothing outlives the run that started it.

use super::pulse::Pulse;
use super::threads::{confine, on_large_stack, start_threads};
use super::work::perform::perform;
use crate::cache::store::Cache;
use crate::support::digest::{Digest, encode};
use crate::support::files::Read;
use crate::support::memory::resident_bytes;
use crate::support::process::describe_exit;
use crate::task::definition::Task;
use crate::task::report::{Failure, Report};
use crossbeam::channel::{Sender, unbounded};
use rustix::process::{self, Pid, Signal};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, BufReader, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, fs, thread};
use sumflow_stage::{Error, Registry, Result, catch_panic};

/// The hidden subcommand that must call [`serve`], with the cache's folder as its argument.
pub const WORKER_COMMAND: &str = "worker";

#[derive(Serialize, Deserialize)]
pub(crate) enum Message {
    Read(Read),
    Progress(String),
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
        let outgoing = Arc::new(Mutex::new(socket));
        let say =
            move |message| send(&outgoing.lock().unwrap_or_else(PoisonError::into_inner), &message);
        let beat = say.clone();
        let pulse = Pulse::start(move |text| drop(beat(Message::Progress(text.into()))))?;
        on_large_stack(|| {
            start_threads()?;
            tasks.iter().try_for_each(|task| {
                let mut tell = |read: &Read| drop(say(Message::Read(read.clone())));
                let work = || Ok(perform(&task, registry, cache, &mut tell));
                let report = pulse.during(|| catch_panic(work));
                say(Message::Finished(report.unwrap_or_else(|panic| Failure::Stage(panic).into())))
            })
        })?
    };
    serve().map_err(|error: io::Error| Error::Failed(format!("a worker cannot serve: {error}")))
}

/// What a worker is good for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Kind {
    /// The plugin that it loads. It runs no other code then.
    pub library: Option<Digest>,
    pub threads: usize,
}

/// A worker, as its parent holds it. Dropping it kills it and all that it started.
pub(crate) struct Worker {
    pub kind: Kind,
    child: Child,
    socket: UnixStream,
    ended: Option<String>,
}

impl Worker {
    /// Starts a worker. Its messages arrive on `news` under `id`, and then `None` when it ends.
    pub fn spawn(
        cache: &Cache,
        kind: Kind,
        id: u64,
        news: Sender<(u64, Option<Message>)>,
    ) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        let installed = env::current_exe()?;
        // This is the running program even after an upgrade has replaced its file.
        let running = Some(Path::new("/proc/self/exe")).filter(|path| path.exists());
        let mut command = Command::new(running.unwrap_or(&installed));
        confine(&mut command, kind.threads, kind.library.is_some());
        let child = command
            .arg0(&installed)
            .arg(WORKER_COMMAND)
            .arg(cache.root())
            .stdin(OwnedFd::from(theirs))
            .stdout(io::stderr())
            .process_group(0)
            .spawn()?;
        let worker = Self { kind, child, socket, ended: None };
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
