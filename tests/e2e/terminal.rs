//! What a person sees of long tasks and of large results.

use crate::support::{Project, Terminal, eventually};
use std::fs::File;

/// F(n) = c, for a number c of so many digits.
fn with_digits(digits: usize) -> (Project, String) {
    let (project, number) = (Project::new(), "7".repeat(digits));
    let equation = "equations = ['F[n+1] == F[n]']\norder = 1";
    project.write("problem.toml", format!("{equation}\ninitial.F.0 = '{number}/ep + ep'"));
    (project, number)
}

#[test]
fn a_terminal_gets_a_summary_of_a_large_result() {
    let (project, number) = with_digits(300_000);
    let on_terminal = |args: &[&str]| Terminal::start(project.command(args)).finish();
    for format in ["text", "mathematica"] {
        let shown = on_terminal(&["solve", "problem.toml", "--format", format]);
        for part in ["solved: ", "  F  ep^-1 to ep^1, 300.0 kB\n", "`> FILE`"] {
            assert!(shown.contains(part) && !shown.contains("7777777"), "{shown:.2000}");
        }
    }
    assert!(on_terminal(&["solve", "problem.toml", "--json"]).contains(&number));
    assert!(project.sumflow(&["solve", "problem.toml"]).exits(0).stdout.contains(&number));

    project.sumflow(&["init", "problem.toml"]).exits(0);
    let shown = on_terminal(&["show", "solve"]);
    assert!(
        shown.contains("777 ...\n") && shown.contains("the beginning of 300."),
        "{shown:.2000}"
    );
    assert!(project.sumflow(&["show", "solve"]).exits(0).stdout.contains(&number));
}

#[test]
fn a_terminal_gets_the_whole_of_a_small_result() {
    let (project, _) = with_digits(1000);
    let piped = project.sumflow(&["solve", "problem.toml"]).exits(0).stdout;
    assert!(
        Terminal::start(project.command(&["solve", "problem.toml"])).finish().ends_with(&piped)
    );
}

#[test]
fn the_bar_shows_what_a_long_task_is_at() {
    let project = Project::new();
    let equation = "equations = ['(n+1)^9*F[n+1] == ((n+2)^9 + ep)*F[n]']";
    project.write("problem.toml", format!("{equation}\norder = 30\ninitial.F.0 = '1'"));
    project.sumflow(&["init", "problem.toml", "--tactic", "moments"]).exits(0);
    project.edit("pipeline.toml", "[stages.moments]", "[stages.moments]\noptions.fewest = 2000");
    Terminal::start(project.command(&["run"])).shows("moments: series of a block, at n = ");
}

#[test]
fn a_long_task_gets_a_line_in_a_log_and_no_event() {
    let project =
        Project::with_pipeline("[stages.job]\nuse = 'command'\noptions.program = './tool'");
    project.script("tool", "until [ -e go ]; do sleep 0.05; done");
    let mut command = project.command(&["run", "--json"]);
    let [log, events] = ["log", "events"].map(|name| File::create(project.path(name)).unwrap());
    let mut run = command.stderr(log).stdout(events).spawn().unwrap();
    eventually("a line is there", || project.read("log").starts_with("running job for "));
    project.write("go", "");
    assert!(run.wait().unwrap().success());
    assert_eq!(project.read("events").lines().count(), 2);
}
