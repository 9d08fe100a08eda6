//! The way in which memory is measured where there is no `/proc`.

#[path = "../support/memory.rs"]
mod source;

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

#[test]
fn ps_counts_the_memory_of_a_grandchild() {
    const HELD: u64 = 50 << 20;
    let hold = format!("python3 -c 'held = b\"x\" * {HELD}; print(flush=True); input()'; true");
    let mut shell = Command::new("sh");
    shell.args(["-c", &hold]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut shell = shell.spawn().unwrap();
    BufReader::new(shell.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let measured = [source::from_ps(shell.id()), source::resident_bytes(shell.id())];
    shell.wait().unwrap();
    assert!(measured.iter().all(|bytes| (HELD..2 * HELD).contains(bytes)), "{measured:?}");
    assert_eq!(source::from_ps(u32::MAX), 0);
}
