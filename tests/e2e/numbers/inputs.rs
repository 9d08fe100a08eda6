//! Decimals, and files of boundary values.

use super::balls::{Balls, exactly, numeric, run};
use crate::support::{Output, Project};

#[test]
fn the_error_of_a_decimal_reaches_the_output() {
    for (decimal, error) in
        [("0.125", "1e-3"), ("1.25e-1", "1e-3"), ("1.25`6.*^-1", "2e-7"), (".125``9", "1e-9")]
    {
        let problem =
            format!("equations = [\"F'[x] == F[x]/(1+x)\"]\ninitial.F = {{ 0 = \"{decimal}\" }}");
        let output = run("numeric", &problem, &["--at", "7", "--json"])
            .exits(4)
            .prints("least precise is in F(0)");
        let [real, _, found] = Balls::of(&output).get(0, "F", 0).unwrap().0;
        let least = exactly(error) * exactly("8");
        assert!(
            real.is_one() && least <= found && found < least * exactly("2"),
            "{decimal}: {found}"
        );
    }
}

#[test]
fn decimals_that_look_alike_do_not_cancel() {
    let problem = r#"matrix = "{{0, 0}, {0, 0}}"
combinations.F = "I1 - I2"
initial = { I1 = { 0 = "0.333" }, I2 = { 0 = "0.333" } }"#;
    let output = run("numeric", problem, &["--at", "1", "--json"]).exits(4);
    assert!(Balls::of(&output).get(0, "F", 0).unwrap().0[2] >= exactly("2e-3"));
}

#[test]
fn surplus_decimals_must_agree_within_their_errors() {
    let problem = |second| {
        format!("matrix = \"{{{{3}}}}\"\ninitial.I1 = {{ 0 = \"0.3333\", 1 = \"{second}\" }}")
    };
    run("solve", &problem("1.0000"), &[]).exits(0).prints("Around[");
    run("solve", &problem("1.0010"), &[]).exits(2);
}

/// B1 = x^-ep/x and B2 = 1 + ep x + ..., at y = 1, where two poles of a coefficient cancel.
const EQUATIONS: &str = "{Derivative[1,0][Subscript[B, 1]][x,y] == (-1/x - \\[Epsilon]/x) Subscript[B, 1][x,y],
Derivative[1,0][Subscript[B, 2]][x,y] == (1/(1-y) - y/(1-y)) \\[Epsilon]/(1+x) Subscript[B, 2][x,y]}";

fn with_file(values: &str, command: &[&str]) -> Output {
    let project = Project::new();
    project.write("equations.m", EQUATIONS);
    project.write(
        "values.m",
        values
            .replace("ep", "\\[Epsilon]")
            .replace("B1", "Subscript[B, 1]")
            .replace("B2", "Subscript[B, 2]"),
    );
    project.write("problem.toml", "equations_file = \"equations.m\"\nconditions_file = \"values.m\"\norder = 2\nset.y = \"1\"");
    project.sumflow(&[command, &["problem.toml"]].concat())
}

#[test]
fn a_file_gives_values_at_a_point_or_an_expansion() {
    let command = ["numeric", "--at", "3,-2,-1/2-I", "--digits", "20", "--json"];
    let plain = r#"matrix = "{{-(1+ep)/x, 0}, {0, ep/(1+x)}}"
order = 2
branches.a.initial.I2 = { 0 = "1" }
branches.b = { exponent = "-1-ep", initial.I1 = { 0 = "1" } }"#;
    let expansion = "{B1[0,1] == 1/x - ep Log[x]/x + ep^2 Log[x]^2/(2 x), B2[0,1] == 1}";
    let at_one = "(* ::Package:: *)\r\n{B1[1,1] == 1,\r\nB2[1,1] == 1 + 0.693147180559945309417232121458`30. ep + ep^2 Log[2]^2/2}";
    for values in [expansion, at_one, &expansion.replace("/(2 x)", "/(2 x) + 5 + O[x]^0")] {
        Balls::of(&with_file(values, &command).exits(0))
            .agrees_with(&numeric(plain, command[2], 25), values);
    }
    with_file(expansion, &["solve"]).exits(0).prints("x^(-ep)");
    with_file(&expansion.replace("/(2 x)", "/(3 x)"), &command).exits(2).prints("(ep^2 of I1)");
    with_file("{B1[1,1] == 1, B2[1,1] == 1 + ep}", &command).exits(4).prints(r#""order": 2"#);
    with_file("{B1[1,2] == 1}", &command).exits(2).says("not at this value of `y`");
    with_file("{B1[1,1] == 1, B2[2,1] == 1}", &command)
        .exits(2)
        .says("not the point of the file's first");
    with_file("{B3[1,1] == 1}", &command).exits(2).says("not among the unknowns");
}

#[test]
fn a_file_of_points_may_come_from_a_spreadsheet() {
    let (project, problem) = (Project::new(), "matrix = \"{{1}}\"\ninitial.I1 = { 0 = \"1\" }");
    project.write("problem.toml", problem);
    let run = |points: &str| {
        project.write("points", points);
        project.sumflow(&["numeric", "problem.toml", "--points", "points", "--json"])
    };
    let found = Balls::of(&run("re;im\r\n\"0.5\";\"−2\"\r\n\r\n3;0 # real\r\n").exits(0));
    found.agrees_with(&numeric(problem, "1/2-2*I,3", 20), problem);
    run("#REF!,1\n2,0\n").exits(2).says("expected one point");
}
