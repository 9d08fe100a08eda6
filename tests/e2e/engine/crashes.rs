//! Kills, interrupts, and runs that share a cache.

use crate::support::{Project, eventually, files_below};
use rustix::process::Signal;
use std::fs;
use std::path::PathBuf;
use std::time::Instant;

/// Outputs of some size, so that a kill can fall into a write.
const PIPELINE: &str = r#"
problems = { glob = "in/*.txt" }

[stages.read]
use = "file"
options = { file = "${problem_file}" }

[stages.upper]
use = "command"
inputs = { text = "read" }
options = { program = "tr", args = ["a-z", "A-Z"], stdin = "text" }
write = "out/${problem}.txt"

[stages.join]
use = "command"
inputs = { texts = "upper@all" }
options = { program = "cat", args = ["${in.texts}"] }
write = "out/all"
"#;

fn project() -> Project {
    let project = Project::with_pipeline(PIPELINE);
    for problem in 0..6 {
        project.write(&format!("in/{problem}.txt"), format!("problem {problem}\n").repeat(20_000));
    }
    project
}

fn outputs(project: &Project) -> Vec<(PathBuf, Vec<u8>)> {
    let files = files_below(&project.path("out")).into_iter();
    files.map(|path| (path.file_name().unwrap().into(), fs::read(&path).unwrap())).collect()
}

fn start_afresh(project: &Project) {
    for folder in [".sumflow", "out"] {
        fs::remove_dir_all(project.path(folder)).unwrap();
    }
}

#[test]
fn a_hundred_kills_lose_nothing() {
    let project = project();
    let start = Instant::now();
    project.run().exits(0);
    let (mut window, expected) = (start.elapsed(), outputs(&project));
    let mut random = fastrand::Rng::with_seed(4);
    let (mut kills, mut resumed) = (0, 0);
    while kills < 100 {
        start_afresh(&project);
        let run = project.start(&["run"]);
        std::thread::sleep(window.mul_f64(random.f64()));
        run.signal(Signal::KILL);
        // The window follows the machine's load, so that kills cover the whole run.
        let killed = run.wait().is_none();
        window = window.mul_f64(if killed { 1.02 } else { 0.85 });
        kills += usize::from(killed);

        eventually("no worker is left", || project.processes().is_empty());
        let left = outputs(&project);
        assert!(left.iter().all(|file| expected.contains(file)), "partial output at kill {kills}");
        project.sumflow(&["cache", "verify"]).exits(0);
        let cached = project.run().exits(0).tasks("cached").len();
        assert!(cached >= left.len(), "finished work was lost at kill {kills}");
        resumed += usize::from(killed && cached > 0);
        assert!(outputs(&project) == expected, "other bytes after kill {kills}");
        project.sumflow(&["cache", "gc"]).exits(0);
    }
    assert!(resumed >= 10, "only {resumed} kills fell into the work");
}

#[test]
fn four_runs_share_one_cache() {
    let project = project();
    project.run().exits(0);
    let expected = outputs(&project);
    for _ in 0..5 {
        start_afresh(&project);
        for run in [(); 4].map(|()| project.start(&["run"])) {
            assert_eq!(run.wait(), Some(0));
        }
        assert!(outputs(&project) == expected);
        project.sumflow(&["cache", "verify"]).exits(0);
        project.run().ran(&[]);
    }
}

#[test]
fn a_signal_stops_endless_tasks_and_the_next_run_resumes() {
    let stops = [(Signal::INT, Some(130)), (Signal::TERM, Some(143)), (Signal::KILL, None)];
    for (verb, (signal, code)) in ["run", "watch"].into_iter().flat_map(|v| stops.map(|s| (v, s))) {
        let project = project();
        project.script("hang", "trap '' INT TERM; touch started; sleep 1000 & sleep 1000");
        project.edit("pipeline.toml", r#""cat""#, r#""./hang""#);
        let run = project.start(&[verb]);
        eventually("the task starts", || project.has("started"));
        run.signal(signal);
        assert_eq!(run.wait(), code);
        eventually("no process is left", || project.processes().is_empty());
        project.script("hang", "cat \"$@\"");
        project.run().exits(0).ran(&["join"]);
    }
}

#[test]
fn a_killed_worker_fails_only_its_task() {
    let project = project();
    project.script("tool", "grep -q 'problem 3' && kill -9 $PPID; sleep 0");
    project.edit("pipeline.toml", r#""tr""#, r#""./tool""#);
    let run = project.run().exits(1).says("3/upper: the worker was killed");
    assert_eq!(
        (run.tasks("failed"), run.tasks("skipped")),
        (vec!["3/upper".into()], vec!["join".into()])
    );
    assert_eq!(outputs(&project).len(), 5);
}
