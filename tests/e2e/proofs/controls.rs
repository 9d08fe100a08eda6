//! Negative controls: a plugin in place of `solve` makes mistakes, and the proof must refuse each.

use crate::solving::results::example;
use crate::support::{Output, Project, repository};

const PROBLEM: &str =
    "unknowns = ['F']\nmatrix = '{{ep/(1-x)}}'\norder = 3\ninitial.F.0 = '1 + z2*ep'";

/// Runs the pipeline that `init` writes, or the one that the first release wrote.
fn run(problem: &str, fault: &str, is_old: bool) -> Output {
    let project = Project::new();
    project.write("problem.toml", problem);
    if is_old {
        let stored = repository().join("tests/fixtures/release-0.1.0/pipeline.toml");
        project.write("pipeline.toml", std::fs::read(stored).unwrap());
    } else {
        project.sumflow(&["init", "problem.toml"]).exits(0);
    }
    let library = std::env::current_exe().unwrap().with_file_name("libsumflow_wrong_solver.so");
    let plugin = format!("[stages.solve]\nplugin = {library:?}\noptions.fault = '{fault}'");
    project.edit("pipeline.toml", "[stages.solve]", &plugin);
    let output = project.run();
    assert_eq!(project.has("out/result.json"), output.code != Some(1));
    output
}

#[test]
fn a_wrong_solution_is_refused_and_a_right_one_is_not() {
    for is_old in [false, true] {
        run(PROBLEM, "none", is_old).exits(0);
        for fault in ["late", "drop", "constant"] {
            run(PROBLEM, fault, is_old)
                .exits(1)
                .says("for F at order 3 does not solve the equations");
        }
        run(PROBLEM, "impossible", is_old).exits(1).says("is said not to exist, but does");
    }
}

#[test]
fn a_wrong_recurrence_for_an_elliptic_coefficient_is_refused() {
    for is_old in [false, true] {
        run(&example("sunrise"), "none", is_old).exits(3);
        run(&example("sunrise"), "late", is_old)
            .exits(1)
            .says("does not follow from the equations");
        run(&example("sunrise"), "drop", is_old).exits(1).says("verification failed");
    }
}
