//! A pseudo-terminal, for what a command does only when a person is looking.

use super::PATIENCE;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{Winsize, tcsetwinsize};
use std::fs::File;
use std::io::Read;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Instant;

/// A command whose standard output and error are a terminal. Dropping it kills the command.
pub struct Terminal {
    child: Child,
    chunks: Receiver<Vec<u8>>,
    shown: Vec<u8>,
    deadline: Instant,
}

impl Terminal {
    pub fn start(mut command: Command) -> Self {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let ours = pty::openpt(flags).unwrap();
        pty::unlockpt(&ours).unwrap();
        let theirs = pty::ioctl_tiocgptpeer(&ours, flags).unwrap();
        let size = Winsize { ws_row: 40, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        tcsetwinsize(&theirs, size).unwrap();
        command.env("TERM", "xterm").stdout(theirs.try_clone().unwrap()).stderr(theirs);
        let (sender, chunks) = channel();
        std::thread::spawn(move || {
            let (mut ours, mut buffer) = (File::from(ours), [0; 4096]);
            while let Ok(count @ 1..) = ours.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let (child, deadline) = (command.spawn().unwrap(), Instant::now() + PATIENCE);
        Self { child, chunks, shown: Vec::new(), deadline }
    }

    /// Takes the next output, unless there will be none.
    fn read(&mut self) -> bool {
        let Some(left) = self.deadline.checked_duration_since(Instant::now()) else { return false };
        self.chunks.recv_timeout(left).map(|chunk| self.shown.extend(chunk)).is_ok()
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.shown).replace("\r\n", "\n")
    }

    /// Waits until `text` has been shown.
    #[track_caller]
    pub fn shows(&mut self, text: &str) {
        while !self.text().contains(text) {
            assert!(self.read(), "no `{text}` in:\n{}", self.text());
        }
    }

    /// All that the command shows. It must succeed.
    #[track_caller]
    pub fn finish(mut self) -> String {
        while self.read() {}
        assert!(Instant::now() < self.deadline, "it does not end:\n{}", self.text());
        assert!(self.child.wait().unwrap().success(), "{}", self.text());
        self.text()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
