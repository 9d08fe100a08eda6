//! Stopping on Ctrl-C and SIGTERM.

use super::exit::Exit;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use std::sync::atomic::{AtomicU8, Ordering};
use std::thread;
use sumflow_engine::Bell;
use sumflow_stage::{Error, Result};

/// The exit code that a shell gives for the signal that arrived.
static SIGNALLED: AtomicU8 = AtomicU8::new(0);

/// The exit code after the engine has stopped for a signal.
pub fn interrupted() -> Exit {
    Ok(SIGNALLED.load(Ordering::SeqCst))
}

/// The first signal lets the executor cancel its tasks. A second one ends the process at once.
pub fn bell_on_signals() -> Result<Bell> {
    let bell = Bell::default();
    let rung = bell.clone();
    let mut signals = Signals::new([SIGINT, SIGTERM]).map_err(Error::failed)?;
    let listen = move || {
        for signal in &mut signals {
            if SIGNALLED.swap(128 + signal as u8, Ordering::SeqCst) != 0 {
                std::process::exit(128 + signal);
            }
            rung.stop();
        }
    };
    thread::Builder::new().spawn(listen).map_err(Error::failed)?;
    Ok(bell)
}
