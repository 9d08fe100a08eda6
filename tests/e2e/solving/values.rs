//! Boundary values: Gamma functions, several branches, and none at all.

use super::ibp::{assert_closed_form, coefficient};
use crate::support::{Output, Project};

/// Solved by 1, and by the integral of x^(-1-ep)/(1-x).
const TWO_BRANCHES: &str = "matrix = '{{0, 1/x}, {0, -ep/x + 1/(1-x)}}'\norder = 1\n";

fn solve(project: &Project, problem: &str, flags: &[&str]) -> Output {
    project.write("problem.toml", problem);
    project.sumflow(&[&["solve", "problem.toml", "--json"], flags].concat())
}

#[test]
fn gamma_functions_are_expanded_as_far_as_needed() {
    // I2[1] = I1[0]/ep^5 at order 1 needs z2^3 from Pi ep/Sin[Pi ep].
    let problem = "matrix = '{{0, 0}, {1/(ep^5*(1-x)), 0}}'\norder = 1\n[initial]\nI2.0 = 0\nI1.0 = 'Gamma[1+ep]*Gamma[1-ep]'";
    let project = Project::new();
    let result = solve(&project, problem, &[]).exits(0).stdout;
    assert_closed_form(&project, &coefficient(&result, "I2", 1), "31*Pi^6/(15120*n)");
    let truncated = problem.replace("-ep]'", "-ep]*(1 + O[ep]^6)'");
    solve(&project, &truncated, &[]).exits(4).prints("\"order\": 6");
}

#[test]
fn one_problem_holds_several_branches() {
    let project = Project::new();
    let branches =
        "[branches.hard]\ninitial.I1.0 = 'z3'\n[branches.soft]\nexponent = '-ep'\ninitial.I2.0 = 1";
    let output = solve(&project, &format!("{TWO_BRANCHES}{branches}"), &[]).exits(0);
    let result = output.prints(r#""exponent": "-ep""#).stdout;
    assert_eq!(coefficient(&result, "I1hard", 0)["values"]["0"], "z3");
    assert_eq!(coefficient(&result, "I1soft", -1)["values"]["0"], "-1");
    assert_closed_form(&project, &coefficient(&result, "I1soft", 1), "1/n^2");
}

#[test]
fn the_general_solution_covers_every_branch() {
    let project = Project::new();
    solve(&project, TWO_BRANCHES, &[]).exits(4);
    let result = solve(&project, TWO_BRANCHES, &["--general"])
        .exits(0)
        .says("C1 = I1a[0], C2 = I1b[0]")
        .stdout;
    assert_eq!(coefficient(&result, "I1a", 0)["values"]["0"], "C1");
    assert_closed_form(&project, &coefficient(&result, "I1b", 1), "-C2/n");
    solve(&project, "matrix = '{{1/x^2}}'", &["--general"]).exits(5);
}

#[test]
fn the_general_solution_has_its_logarithms() {
    let project = Project::new();
    let result =
        solve(&project, "matrix = '{{0, 0}, {1/(x*(1-x)), 0}}'", &["--general"]).exits(0).stdout;
    assert_eq!(coefficient(&result, "I2", 0)["values"]["0"], "C1*Log[x] + C2");
    assert!(result.contains("the constants stand for C1 = I1[0], C2 = I2[0]"));
    assert_closed_form(&project, &coefficient(&result, "I2", 0), "C1/n");
}

#[test]
fn input_past_a_limit_is_refused_and_input_past_the_implementation_is_undecided() {
    let project = Project::new();
    for entry in ["(".repeat(100_000), "x^(10^9)".into(), "9^9^9".into()] {
        let output = solve(&project, &format!("matrix = '{{{{{entry}}}}}'"), &[]);
        assert!(output.exits(2).says("limit").says("problem.toml:1:").stderr.len() < 400);
    }
    let deepest =
        format!("matrix = '{{{{{}1{}}}}}'\ninitial.I1.0 = 1", "(".repeat(998), "*1+0)".repeat(998));
    solve(&project, &deepest, &[]).exits(0);
    solve(&project, "matrix = '{{Sqrt[1-x]}}'", &[]).exits(5).prints("undecided");
}
