//! Regularity, and values away from 0.

use super::balls::{numeric, run};
use crate::support::{Project, repository};

fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join("pipelines").join(name).join("problem.toml")).unwrap()
}

/// I1 is a constant, plus Sum[S[1,n] x^n/n^2].
fn driven(conditions: &str) -> String {
    let known = r#"known.B = { coefficient = "S[1,n]/n", from = 1 }"#;
    format!("matrix = \"{{{{0}}}}\"\nrhs = [\"B/x\"]\n{known}\nconditions = [{conditions}]")
}

#[test]
fn regularity_gives_the_constant_of_the_box() {
    let [by_hand, by_regularity] =
        ["box", "regular-box"].map(|name| run("solve", &example(name), &[]).exits(0));
    assert_eq!(by_hand.stdout, by_regularity.stdout);
    let open = example("regular-box").replace("initial.BubbleT", "# ");
    let needs = run("needs", &open, &["--json"]).exits(4).stdout;
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&needs).unwrap()["needs"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn constants_are_exact_where_they_reduce() {
    run("solve", &driven(r#"{ at = "1", values = { I1 = "0" } }"#), &[])
        .exits(0)
        .prints("n = 0:   -2*z3\n");
    run("solve", &driven(r#"{ at = "-1", values = { I1 = "0" } }"#), &[])
        .exits(0)
        .prints("n = 0:   5*z3/8\n");
}

#[test]
fn other_constants_are_named_with_their_error() {
    let problem = driven(r#"{ at = "3+I", values = { I1 = "1/4" } }"#);
    run("solve", &problem, &[]).exits(0).prints("Around[c, e] is a constant").prints("I*Around[");
    numeric(&problem, "3+I", 60).has(0, "I1", 0, ["0.25", "0"]);
}

#[test]
fn exact_and_numeric_constants_agree() {
    // A letter with cubic roots, which nothing reads, takes the exact way away.
    let exact = example("regular-box");
    let inexact = exact
        .replace("\"Box\"]", "\"Box\", \"Idle\"]")
        .replace("0},", "0, 0},")
        .replace("))}}", ")), 0}, {0, 0, 0, ep/(2+x^3)}}");
    let inexact = inexact.replace("regular = true", "regular = [\"Box\"]");
    run("solve", &inexact, &[]).exits(0).prints("Around[");
    numeric(&exact, "2,-3", 25).agrees_with(&numeric(&inexact, "2,-3", 25), &inexact);
}

#[test]
fn regularity_can_be_asked_at_infinity_and_at_zero() {
    let decaying = r#"equations = ["F'[x] == F[x]/(1+x) + 1/(1+x)^2"]
conditions = [{ at = "Infinity", regular = true }]"#;
    run("solve", decaying, &[]).exits(0).prints("-(-1)^n/2");
    let elliptic = r#"equations = ["x*(1-x)*F''[x] + (1-2*x)*F'[x] == F[x]/4"]
conditions = [{ at = "1/2", values = { F = "Gamma[1/4]^2/(4*Sqrt[Pi])" } }]"#;
    run("numeric", elliptic, &["--at", "0"]).exits(4);
    let regular = elliptic.replace("} }]", "} }, { at = \"0\", regular = true }]");
    numeric(&regular, "0", 25).has(0, "F", 0, ["1.57079632679489661923", "0"]);
}

#[test]
fn the_general_solution_obeys_the_conditions() {
    let problem = r#"equations = ["F''[x] == 0"]
conditions = [{ at = "2", values = { F = "1" } }]"#;
    let general = run("solve", problem, &["--general"]).exits(0).prints("C1 = F[").stdout;
    assert!(general.contains("n = 0:   1 - 2*C1\n    n = 1:   C1\n"), "{general}");
    assert!(!general.contains("C2"), "{general}");
}

#[test]
fn contradicting_conditions_are_inconsistent() {
    let problem =
        driven(r#"{ at = "1", values = { I1 = "0" } }, { at = "3", values = { I1 = "0" } }"#);
    for (command, options) in
        [("solve", &["--json"][..]), ("needs", &["--json"]), ("numeric", &["--json", "--at", "2"])]
    {
        run(command, &problem, options).exits(2).prints(r#""status": "inconsistent""#);
    }
    run("solve", &driven(r#"{ at = "1", regular = true }"#), &[])
        .exits(2)
        .prints("the regularity of I1 at x = 1");
    let project = Project::new();
    project.write("problem.toml", &problem);
    project.sumflow(&["init", "problem.toml"]).exits(0);
    project.sumflow(&["run"]).exits(2);
    assert!(project.read("out/result.json").contains(r#""status": "inconsistent""#));
}

#[test]
fn the_digits_of_constants_are_checked() {
    let project = Project::new();
    project.write("problem.toml", driven(r#"{ at = "1", values = { I1 = "0" } }"#));
    project
        .write("pipeline.toml", "[stages.read]\noptions = { file = \"problem.toml\", digits = 0 }");
    project.sumflow(&["run"]).exits(2).says("`digits` must be from 1");
}

#[test]
fn a_malformed_condition_is_named() {
    for (condition, message) in [
        (r#"{ regular = true }"#, "has no `at`"),
        (r#"{ at = "1" }"#, "asks for nothing"),
        (r#"{ at = "ep", regular = true }"#, "cannot depend on the regulator"),
        (r#"{ at = "1", regular = ["I2"] }"#, "not among the unknowns"),
        (r#"{ at = "1", regluar = true }"#, "did you mean `regular`"),
        (r#"{ at = "1", values = { I1 = "Log[x]" } }"#, "cannot hold Log[x]"),
    ] {
        run("solve", &format!("order = 0\n{}", driven(condition)), &[]).exits(2).says(message);
    }
}

#[test]
fn exact_constants_come_from_beyond_singular_points() {
    let chain = |at: &str, letters: [&str; 3]| {
        let [a, b, c] = letters;
        let equations =
            format!("[\"A'[x] == 1/({a})\", \"B'[x] == A[x]/({b})\", \"F'[x] == B[x]/({c})\"]");
        let condition =
            format!("{{ at = \"{at}\", values = {{ A = \"0\", B = \"0\", F = \"0\" }} }}");
        format!("equations = {equations}\nconditions = [{condition}]")
    };
    let solved = run("solve", &chain("2", ["1-x", "x", "x"]), &[]).exits(0).prints("-I*Pi").stdout;
    assert!(!solved.contains("Around") && !solved.contains("Infinity]"), "{solved}");
    for (at, letters) in [
        ("2", ["1-x", "x", "x"]),
        ("-2", ["1+x", "1+x", "x"]),
        ("3", ["x", "1-x", "2-x"]),
        ("-3/2", ["1-x", "x", "1+x"]),
        ("4", ["2-x", "1+x", "2-x"]),
    ] {
        let problem = chain(at, letters);
        assert!(!run("solve", &problem, &[]).exits(0).stdout.contains("Around"), "{problem}");
        // The numbers share nothing with the iterated integrals.
        numeric(&problem, at, 25).has(0, "B", 0, ["0", "0"]).has(0, "F", 0, ["0", "0"]);
    }
}
