//! `sumflow inspect`.

use crate::support::Project;
use serde_json::{Value, json};

fn inspect(contents: &str, flags: &[&str]) -> Value {
    let project = Project::new();
    project.write("file", contents);
    project
        .sumflow(&[&["inspect", "file", "--json"], flags].concat())
        .exits(0)
        .stdout
        .parse()
        .unwrap()
}

fn branches(findings: &Value) -> Value {
    let branches = findings["branches"].as_array().unwrap().iter();
    branches
        .map(|it| json!([it["exponent"], it["start"], it["dimension"], it["logarithms"]]))
        .collect()
}

#[test]
fn a_bare_matrix_gets_its_blocks_poles_and_branches() {
    // The double pole lets I3 start before the branch of I2 that drives it.
    let findings = inspect("{{0, 0, 0}, {1/(1+y^2), (1/2 - eps)/y, 0}, {0, 1/y^3, 1/(y-4)}}", &[]);
    assert_eq!((&findings["variable"], &findings["regulator"]), (&json!("y"), &json!("eps")));
    assert_eq!(findings["blocks"], json!([["I1"], ["I2"], ["I3"]]));
    assert_eq!(findings["singular_points"], json!(["0", "4", "y^2 + 1 == 0"]));
    assert_eq!(branches(&findings), json!([["0", -1, 2, 1], ["1/2 - eps", -2, 1, 0]]));
    assert_eq!(findings["remark"], Value::Null);
}

#[test]
fn a_pole_that_is_not_simple_hides_no_branch() {
    // Diag[ep, 2 ep]/x in the basis F1, F1/x^2 + F2; and then the same, coupled.
    let apparent = inspect("{{ep/x, 0}, {-(ep + 2)/x^3, 2*ep/x}}", &[]);
    assert_eq!(branches(&apparent), json!([["2*ep", 0, 1, 0], ["ep", -2, 1, 0]]));
    let coupled = inspect("{{0, 1}, {-2*ep^2/x^2, (3*ep - 1)/x}}", &[]);
    assert_eq!(branches(&coupled), json!([["2*ep", -1, 1, 0], ["ep", -1, 1, 0]]));
}

#[test]
fn solutions_that_are_on_no_branch_are_counted() {
    let findings = inspect("{x^2*F''[x] + F'[x] == 0}", &[]);
    assert_eq!(branches(&findings), json!([["0", 0, 1, 0]]));
    assert!(findings["remark"].as_str().unwrap().contains("1 of up to 2"));
}

#[test]
fn a_table_lists_its_masters() {
    let findings =
        inspect("id b(2,1) = b(1,1)*(d-3) + b(2,0)*den(s);\nid b(2,0) = b(1,0)*(d);", &[]);
    let masters: Vec<_> =
        findings["masters"].as_array().unwrap().iter().map(|it| &it["integral"]).collect();
    assert_eq!(masters, ["b[1,0]", "b[1,1]"]);
}

#[test]
fn an_ambiguous_variable_is_asked_for() {
    let project = Project::new();
    project.write("a.m", "{{(d - 4)/(s - t)}}");
    project.sumflow(&["inspect", "a.m"]).exits(2).says("--variable");
    let output = project.sumflow(&["inspect", "a.m", "--variable", "t"]).exits(0);
    output
        .prints("d = \"4 - 2*ep\"")
        .prints("free parameters: s")
        .prints("exponent = \"0\", start = 0: dimension 1");
}

#[test]
fn solve_sends_a_bare_matrix_to_inspect() {
    let project = Project::new();
    for name in ["box.m", "box.toml"] {
        project.write(name, "{{ep/(1-x)}}");
    }
    project.sumflow(&["solve", "box.m"]).exits(2).says("`sumflow inspect box.m`");
    assert!(!project.sumflow(&["solve", "box.toml"]).exits(2).stderr.contains("inspect"));
}
