//! How many threads a worker computes on, and how large their stacks are.

use rustix::process::{Resource, getrlimit};
use std::num::NonZeroUsize;
use std::process::Command;
use std::{env, io, thread};

/// Each copy of rayon reads this, and a plugin has its own.
const THREADS: &str = "RAYON_NUM_THREADS";

fn number_in(variable: &str) -> Option<NonZeroUsize> {
    env::var(variable).ok()?.parse().ok()
}

/// The CPUs of this process. Not every Slurm confines a job to those that it gave it.
pub fn cpus() -> NonZeroUsize {
    let given = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"].into_iter().filter_map(number_in);
    given.fold(thread::available_parallelism().unwrap_or(NonZeroUsize::MIN), Ord::min)
}

/// The threads for one of `tasks` tasks that share `cpus`.
///
/// It gets twice its share, since most tasks use one thread or end soon. Rounding to a power of
/// two leaves few kinds of workers, so that they can be used again.
pub(crate) fn share(cpus: usize, tasks: usize) -> usize {
    if tasks <= 2 { cpus } else { 1 << (2 * cpus / tasks).max(1).ilog2() }
}

fn address_space() -> u64 {
    getrlimit(Resource::As).current.unwrap_or(u64::MAX)
}

/// Suits deeply nested expressions. Only touched pages cost memory, but `ulimit -v` counts them all.
fn stack_bytes() -> u64 {
    (address_space() / 16).min(1 << 30)
}

/// As many of these threads as the user allows, and as have room for their stacks.
fn allowed(threads: usize) -> usize {
    let room = usize::try_from(address_space() / 4 / stack_bytes()).unwrap_or(usize::MAX);
    threads.min(room).min(number_in(THREADS).map_or(threads, NonZeroUsize::get))
}

/// Makes a worker keep to this many threads.
pub(crate) fn confine(worker: &mut Command, threads: usize, for_plugin: bool) {
    let threads = allowed(threads);
    worker.env(THREADS, threads.to_string());
    if for_plugin {
        let open_mp = number_in("OMP_NUM_THREADS").map_or(threads, |own| own.get().min(threads));
        worker.env("OMP_NUM_THREADS", open_mp.to_string());
        worker.env("RUST_MIN_STACK", stack_bytes().to_string());
    }
}

/// Runs `work` on a thread whose stack suits deeply nested expressions.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    let builder = thread::Builder::new().stack_size(stack_bytes() as usize);
    thread::scope(|scope| {
        let thread = builder.spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Makes rayon's global pool, of this thread and others with large stacks. Call it once, before
/// the mathematics.
pub fn start_threads() -> io::Result<()> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(allowed(cpus().get()));
    let builder = builder.stack_size(stack_bytes() as usize).use_current_thread();
    builder.build_global().map_err(io::Error::other)
}
