//! Many problems in one pipeline, parameters, and the commands that look at a pipeline.

use crate::support::{Project, chain};

/// Each problem's result is its own text, followed by the results of those that it uses.
const PROJECT: &str = r#"
[params]
lines = 1
folder = "out"

[problems]
glob = "problems/*.txt"
uses = { top = ["left", "right"], left = "right" }

[stages.read]
use = "command"
options = { program = "head", args = ["-n${lines}", "${problem_file}"] }

[stages.solve]
use = "command"
inputs = { own = "read", known = "solve@uses" }
options = { program = "cat", args = ["${in.own}", "${in.known}"] }
write = "${folder}/${problem}.txt"

[stages.count]
use = "command"
inputs = { all = "read@all" }
options = { program = "sh", args = ["-c", "echo $#", "-", "${in.all}"] }
write = "${folder}/count"
"#;

fn project() -> Project {
    let project = Project::with_pipeline(PROJECT);
    for name in ["top", "left", "right"] {
        project.write(&format!("problems/{name}.txt"), format!("{name}\nmore\n"));
    }
    project.run().exits(0);
    project
}

#[test]
fn results_flow_from_problem_to_problem() {
    let project = project();
    assert_eq!(project.read("out/top.txt"), "top\nleft\nright\nright\n");
    project.write("problems/left.txt", "other\n");
    project.run().ran(&["count", "left/read", "left/solve", "top/solve"]);
    assert_eq!(project.read("out/top.txt"), "top\nother\nright\nright\n");
}

#[test]
fn the_glob_picks_up_new_files_but_no_hidden_ones() {
    let project = project();
    project.write("problems/it's ${new}.txt", "new\n");
    project.write("problems/.backup.txt", "hidden\n");
    project.run().exits(0).ran(&["count", "it's ${new}/read", "it's ${new}/solve"]);
    assert_eq!(project.read("out/count"), "4\n");
    assert_eq!(project.read("out/it's ${new}.txt"), "new\n");
}

#[test]
fn a_problem_may_be_named_by_its_folder() {
    let project = Project::with_pipeline(
        "problems.glob = '*/problem.toml'\n[stages.file]\noptions.file = '${problem_file}'",
    );
    project.run().exits(0).says("no file matches");
    project.write("box/problem.toml", "");
    project.run().exits(0).ran(&["box/file"]);
}

#[test]
fn faulty_uses_are_refused() {
    let project = project();
    project.edit("pipeline.toml", r#"left = "right""#, r#"left = "rigth""#);
    project.run().exits(2).says("unknown problem `rigth`").says("did you mean `right`?");
    project.edit("pipeline.toml", "rigth", "top");
    project.run().exits(2).says("cycle: left/solve <- top/solve <- left/solve");
}

#[test]
fn the_command_line_overrides_parameters() {
    let project = project();
    project.sumflow(&["run", "--set", "lines=2", "--set", "folder=a b"]).exits(0);
    assert_eq!(project.read("a b/right.txt"), "right\nmore\n");
    project.run().ran(&[]);
    project.sumflow(&["run", "--set", "line=2"]).exits(2).says("did you mean `lines`?");
    project.sumflow(&["run", "--set", "lines=two"]).exits(2).says("lines = 1");
}

#[test]
fn status_says_what_would_run_and_why_and_runs_nothing() {
    let project = chain();
    project.sumflow(&["status"]).exits(0).prints("all 3 tasks are up to date");
    project.write("out/first.txt", "scribble");
    project.sumflow(&["status"]).prints("would write  out/first.txt");
    project.write("in.txt", "other\n");
    project
        .sumflow(&["status"])
        .exits(0)
        .prints("would run    read: in.txt changed")
        .prints("may run      first: after read");
    assert_eq!(project.sumflow(&["status", "--json"]).tasks("due"), ["read"]);
    assert_eq!(project.read("out/first.txt"), "scribble");
    project.run().ran(&["first", "read", "upper"]);
}

#[test]
fn show_computes_only_what_it_prints() {
    let project = project();
    project.write("problems/left.txt", "other\n");
    assert_eq!(project.sumflow(&["show", "left/solve"]).exits(0).stdout, "other\nright\n");
    assert_eq!(project.read("out/left.txt"), "left\nright\n");
    project.run().ran(&["count", "top/solve"]);
    project.sumflow(&["show", "pipeline.toml", "left/slove"]).exits(2).says("`left/solve`?");
}

#[test]
fn graph_draws_in_both_languages() {
    let project = chain();
    project
        .sumflow(&["graph"])
        .exits(0)
        .prints("n0 [label=\"read\\nfile\"];")
        .prints("n1 -> n2 [label=\"file\"];");
    project
        .sumflow(&["graph", "--format", "mermaid"])
        .prints("flowchart TD")
        .prints("n2[\"first<br>command<br>writes out/first.txt\"]")
        .prints("n0 -->|\"file\"| n1");
}

#[test]
fn progress_off_a_terminal_is_plain_lines_on_standard_error() {
    let project = chain();
    project.write("in.txt", "other\n");
    let output = project.sumflow(&["run"]).says("ran upper in ").says("3 ran, 0 cached");
    assert!(output.stdout.is_empty() && !output.stderr.contains(['\x1b', '\r']));
}

#[test]
fn an_output_can_ask_for_the_figures_of_the_pass() {
    let project = chain();
    project.edit("pipeline.toml", "[stages.upper]", "write = 'figures.json'\n[stages.upper]");
    project.write("in.txt", "/*sumflow:pass*/null");
    for (ran, cached) in [(1, 0), (0, 1)] {
        project.run().exits(0);
        let figures: serde_json::Value = project.read("figures.json").parse().unwrap();
        let last = &figures["stages"][2];
        assert_eq!([&last["name"], &last["inputs"][0]], ["first", "upper"]);
        assert_eq!([&last["ran"], &last["cached"]], [ran, cached]);
    }
}

#[test]
fn a_deep_glob_passes_over_link_loops_hidden_folders_and_odd_names() {
    use std::os::unix::ffi::OsStrExt;
    let project = Project::with_pipeline(
        "problems.glob = './**/*.m'\n[stages.file]\noptions.file = '${problem_file}'",
    );
    for name in ["a.m", "x/y/b.m", ".git/c.m", "x/d.txt"] {
        project.write(name, "");
    }
    std::fs::write(project.path(std::ffi::OsStr::from_bytes(b"\xff.bak")), "").unwrap();
    std::os::unix::fs::symlink("..", project.path("x/up")).unwrap();
    project.run().exits(0).ran(&["a/file", "x/y/b/file"]);
}
