//! The memory of another process: from `/proc` on Linux, and from `ps` elsewhere.

use std::fs;
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Starting `ps` is slow, so its table serves all workers for this long.
const TABLE_LASTS: Duration = Duration::from_millis(500);

/// The resident bytes of a process and its descendants.
pub(crate) fn resident_bytes(pid: u32) -> u64 {
    if cfg!(target_os = "linux") { from_proc(pid) } else { from_ps(pid) }
}

fn from_proc(pid: u32) -> u64 {
    let mut pending = vec![pid.to_string()];
    let mut pages = 0;
    while let Some(pid) = pending.pop() {
        let sizes = fs::read_to_string(format!("/proc/{pid}/statm")).unwrap_or_default();
        let resident = sizes.split(' ').nth(1).and_then(|n| n.parse::<u64>().ok());
        pages += resident.unwrap_or(0);
        let threads = fs::read_dir(format!("/proc/{pid}/task"));
        for thread in threads.into_iter().flatten().flatten() {
            let children = fs::read_to_string(thread.path().join("children"));
            let children = children.unwrap_or_default();
            pending.extend(children.split_whitespace().map(String::from));
        }
    }
    pages * rustix::param::page_size() as u64
}

pub(crate) fn from_ps(pid: u32) -> u64 {
    static TABLE: Mutex<Option<(Instant, Vec<[u64; 3]>)>> = Mutex::new(None);
    let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
    table.take_if(|(made, _)| made.elapsed() >= TABLE_LASTS);
    let (_, rows) = table.get_or_insert_with(|| (Instant::now(), processes()));
    let (mut pending, mut kibibytes) = (vec![u64::from(pid)], 0);
    while let Some(wanted) = pending.pop() {
        for &[pid, parent, resident] in rows.iter() {
            if pid == wanted {
                kibibytes += resident;
            } else if parent == wanted {
                pending.push(pid);
            }
        }
    }
    kibibytes * 1024
}

/// Each process, with its parent and its resident KiB.
fn processes() -> Vec<[u64; 3]> {
    let output =
        Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid=", "-o", "rss="]).output();
    let text = output.map(|output| output.stdout).unwrap_or_default();
    let row = |line: &str| {
        Vec::from_iter(line.split_whitespace().map_while(|word| word.parse().ok())).try_into().ok()
    };
    String::from_utf8_lossy(&text).lines().filter_map(row).collect()
}
