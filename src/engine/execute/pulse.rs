//! Tells at a steady pace what a worker's task is at, however often or seldom the task says so.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

const INTERVAL: Duration = Duration::from_millis(500);

/// The task's last words, or `None` between tasks.
#[derive(Clone, Default)]
struct Latest(Arc<Mutex<Option<String>>>);

impl Latest {
    fn lock(&self) -> MutexGuard<'_, Option<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) struct Pulse {
    latest: Latest,
    teller: thread::Thread,
}

impl Pulse {
    /// Becomes the sink of this process's progress.
    pub fn start(tell: impl Fn(&str) + Send + 'static) -> io::Result<Self> {
        let latest = Latest::default();
        let (written, read) = (latest.clone(), latest.clone());
        sumflow_diagnostic::on_progress(move |text| {
            if let Some(slot) = &mut *written.lock() {
                *slot = text;
            }
        });
        let teller = thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(INTERVAL);
                // Under the lock, so that no word about a task follows its end.
                let is_idle = read.lock().as_deref().map(&tell).is_none();
                if is_idle {
                    thread::park();
                }
            }
        })?;
        Ok(Self { latest, teller: teller.thread().clone() })
    }

    /// Beats while `task` runs.
    pub fn during<T>(&self, task: impl FnOnce() -> T) -> T {
        *self.latest.lock() = Some(String::new());
        self.teller.unpark();
        let result = task();
        *self.latest.lock() = None;
        result
    }
}
