//! Recurrences as they are asked about. The values are those of running each by hand.

use crate::support::{Output, Project};

fn solve(equations: &str, rest: &str) -> (Project, Output) {
    let project = Project::new();
    project.write("p.toml", format!("equations = [{equations}]\n{rest}"));
    let output = project.sumflow(&["solve", "p.toml", "--json"]);
    (project, output)
}

/// The values of the result at these indices.
#[track_caller]
fn values(equations: &str, rest: &str, indices: &str) -> String {
    let (project, output) = solve(equations, rest);
    project.write("result.json", output.exits(0).stdout);
    let values = project.sumflow(&["eval", "result.json", "--n", indices]).exits(0).stdout;
    Vec::from_iter(values.lines().map(|line| line.rsplit(": ").next().unwrap())).join(", ")
}

#[test]
fn values_stand_among_the_equations_in_any_index() {
    assert_eq!(values("'a(k+1) = 3*a(k) + k', 'a(0) = 1'", "", "0..4"), "1, 3, 10, 32, 99");
    assert_eq!(values("'a[N] == a[N-1] + a[N-2]', 'a[1] == a[2] == 1'", "", "0,10"), "0, 55");
    let steps = "'F(n+1) = F(n) + theta(n-2) + 5*delta(n-1)', 'F(0) = 0'";
    assert_eq!(values(steps, "", "0..4"), "0, 0, 5, 6, 7");
}

#[test]
fn a_sum_may_run_over_all_earlier_terms() {
    for (equation, first, expected) in [
        ("n - 1 + Sum[F[k] + F[n-1-k], {k,0,n-1}]/n", 0, "0, 0, 1, 8/3, 29/6, 37/5"),
        ("Sum[F[k], {k,0,n-1}]", 1, "1, 1, 2, 4, 8, 16"),
        ("Sum[k*F[n-k], {k,1,n}]", 1, "1, 1, 3, 8, 21, 55"),
        ("1 + Sum[F[k]/k, {k,1,n-1}]", 7, "7, 1, 2, 3, 4, 5"),
        ("1 + Sum[(n-k)*F[k] + k, {k,n-1}]", 7, "7, 1, 3, 9, 25, 67"),
        ("Sum[F[k-1], {k,1,n}] - Sum[F[k], {k,n-1,n-1}]", 1, "1, 0, 1, 1, 2, 3"),
    ] {
        let equations = format!("'F[n] == {equation}', 'F[0] == {first}'");
        assert_eq!(values(&equations, "", "0..5"), expected, "{equation}");
    }
    for summand in ["2^(n-k)*F[k]", "F[k]/(n+k+1)", "F[2*k]"] {
        solve(&format!("'F[n+1] == Sum[{summand}, {{k,0,n}}]', 'F[0] == 1'"), "").1.exits(5);
    }
}

#[test]
fn a_function_of_a_constant_is_a_parameter() {
    let (_, output) = solve("'F[n+1] == Cos[theta]*F[n]/(n+1)', 'F[0] == cos(theta)'", "");
    output.exits(0).prints("\"Cos[theta]*Cos[theta]^n/n!\"");
}

#[test]
fn a_later_start_is_proposed_where_it_helps() {
    for equation in ["n*F[n]", "F[n]/n", "F[n] + 1/n", "n*F[n] + 1"] {
        let equations = format!("'F[n+1] == {equation}', 'F[1] == 1'");
        let (_, output) = solve(&equations, "");
        assert!((output.stdout + &output.stderr).contains("write start = 1"), "{equation}");
        solve(&equations, "start = 1").1.exits(0);
    }
    let (_, output) = solve("'F[n+1] == n*F[n]', 'F[1] == 1', 'F[2] == 5'", "");
    assert!(!output.exits(2).stdout.contains("start ="));
}

#[test]
fn warnings_reach_the_user_of_every_command() {
    let sum = "S[{{2,1,-2}},{1},n] + harmonc(n)";
    let (project, solved) = solve(&format!("'F[n+1] == F[n] + {sum}', 'F[0] == 0'"), "");
    let evaluated = project.sumflow(&["eval", sum, "--n", "2"]).prints("34 + 2*harmonc");
    for output in [solved, evaluated, project.sumflow(&["simplify", sum])] {
        let output = output.exits(0).says("the polynomial (2*k+1)^2").says("(-1)^k/(2*k+1)^2");
        output.says("`harmonc(...)` is read as a product");
    }
}
