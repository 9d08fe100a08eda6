//! What the executable provides by itself: examples, man pages and completions.

use crate::support::{Project, files_below};

#[test]
fn each_example_runs_from_an_empty_folder() {
    let list = Project::new().sumflow(&["example"]).exits(0).prints("box").stdout;
    for name in list.lines().filter_map(|line| line.split(' ').next()) {
        let project = Project::new();
        let advice = project.sumflow(&["example", name]).exits(0).stderr;
        let command: Vec<_> = advice.split('`').nth(1).unwrap().split(' ').skip(1).collect();
        let run = project.sumflow(&command);
        assert!(matches!(run.code, Some(0 | 3)), "{name}: {run:?}");
    }
}

#[test]
fn an_example_overwrites_nothing() {
    let project = Project::new();
    project.write("mine/problem.toml", "my work");
    project.sumflow(&["example", "box", "mine"]).exits(2).says("exists and differs");
    assert_eq!(files_below(&project.path("mine")).len(), 1);
    assert_eq!(project.read("mine/problem.toml"), "my work");
    project.sumflow(&["example", "box"]).exits(0);
    project.sumflow(&["example", "box"]).exits(0);
    project.sumflow(&["example", "bx"]).exits(2).says("`box`");
}

#[test]
fn man_pages_and_completions_cover_the_public_commands() {
    let project = Project::new();
    project.sumflow(&["man", "man1"]).exits(0);
    assert!(project.read("man1/sumflow-run.1").contains("executor"));
    assert!(project.has("man1/sumflow-cache-gc.1") && !project.has("man1/sumflow-worker.1"));
    for shell in ["bash", "zsh", "fish"] {
        let script = project.sumflow(&["completions", shell]).exits(0).prints("executor").stdout;
        assert!(!script.contains("worker"));
    }
}
