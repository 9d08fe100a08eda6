//! Large moments: `moments_file`, `--tactic moments` and `sumflow guess`.

use super::results::{Solved, example, solve};
use crate::support::Project;
use serde_json::{Value, json};
use sumflow_algebra::Fraction;

const PROBLEM: &str = "unknowns = ['F']\nmoments_file = 'moments.txt'\nstart = 1\n";

/// S[indices, n] at n = 1, 2, ...
fn harmonic(indices: &[i64], count: i64) -> Vec<Fraction> {
    let Some((&outer, inner)) = indices.split_first() else {
        return vec![1.into(); count as usize];
    };
    let terms = (1..).zip(harmonic(inner, count)).map(|(k, inner)| {
        inner * Fraction::from(outer.signum()).pow(k) / Fraction::from(k).pow(outer.abs())
    });
    terms
        .scan(Fraction::zero(), |sum, term| {
            *sum += term;
            Some(sum.clone())
        })
        .collect()
}

fn lines(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

fn project(keys: &str, moments: &[String]) -> Project {
    let project = Project::new();
    project.write("problem.toml", format!("{PROBLEM}{keys}"));
    project.write("moments.txt", moments.join("\n"));
    project
}

#[track_caller]
fn from_moments(keys: &str, moments: &[String], code: i32) -> Solved {
    let file = project(keys, moments);
    let path = json!(file.path("moments.txt"));
    solve(&format!("{PROBLEM}{keys}").replace("'moments.txt'", &path.to_string()), "auto", code)
}

#[test]
fn each_order_and_constant_has_its_own_guess() {
    let pairs = (1..).zip(harmonic(&[-2, 1], 90)).zip(harmonic(&[1], 90));
    let moments =
        pairs.map(|((n, a), b)| format!("({a})*cf/ep + ({b})*z3*nf + Sqrt[2]/{n} + O[ep]^1"));
    let solved = from_moments("order = 0", &lines(moments.clone()), 0);
    solved.gives("F", -1, "cf*S[-2,1,n]").gives("F", 0, "z3*nf*S[1,n] + Sqrt[2]/n");
    assert_eq!(solved.result["guessed"], true);
    assert!((10..90).contains(&solved.result["confirming_moments"].as_i64().unwrap()));
    let short = from_moments("order = 1", &lines(moments), 4);
    assert_eq!(short.result["needs"][0], json!({"unknown": "F", "n": 1, "order": 1}));
}

#[test]
fn a_result_that_uses_a_guessed_one_is_guessed_too() {
    let project = Project::new();
    let guessed = from_moments("", &lines(harmonic(&[1], 40)), 0).result;
    let upper = format!(
        "matrix = '{{{{0}}}}'\nrhs = '{{B[x]}}'\norder = 0\ninitial.I1.0 = '0'\nknown.B = {{ result = {}, unknown = 'F' }}",
        json!(project.path("lower.json"))
    );
    let mut derived = guessed.clone();
    derived
        .as_object_mut()
        .unwrap()
        .retain(|key, _| !["guessed", "confirming_moments"].contains(&key.as_str()));
    for lower in [guessed, derived] {
        project.write("lower.json", lower.to_string());
        let solved = solve(&upper, "auto", 0);
        solved.gives("I1", 0, "S[1,n-1]/n");
        assert_eq!(solved.result["guessed"], lower["guessed"]);
        assert_eq!(solved.result["confirming_moments"], lower["confirming_moments"]);
    }
}

#[test]
fn moments_with_gamma_functions_are_expanded_as_far_as_the_order_needs() {
    let moments = lines((1..30).map(|n| format!("Gamma[1 + ep]*Exp[EulerGamma*ep]/({n}*ep^5)")));
    from_moments("order = 0", &moments, 0).gives("F", -3, "z2/(2*n)").gives(
        "F",
        0,
        "-(z5/5 + z2*z3/6)/n",
    );
}

#[test]
fn too_few_moments_need_values() {
    let moments = lines(harmonic(&[2, 1, 1], 120));
    for count in [1, 12, 30] {
        let result = from_moments("", &moments[..count], 4).result;
        assert_eq!(result["needs"], json!([{"unknown": "F", "n": count + 1, "order": 0}]));
        assert!(result["coefficients"][0]["closed_form"].is_null());
    }
    from_moments("", &moments, 0).gives("F", 0, "S[2,1,1,n]");
    from_moments("", &lines([0; 5]), 4);
    assert_eq!(from_moments("", &lines([0; 15]), 0).result["coefficients"], json!([]));
    project("", &moments[..30]).sumflow(&["needs", "problem.toml"]).exits(4).prints("n = 31");
    project("", &moments).sumflow(&["needs", "problem.toml"]).exits(0);
}

#[test]
fn a_value_that_the_recurrence_leaves_free_is_asked_for() {
    let result = from_moments("", &lines((1..=30).map(|n| n - 50)), 4).result;
    assert_eq!(result["needs"][0]["n"], 51);
    // The tactic goes on by itself.
    let problem = "equations = ['F[n] == B[n]']\nknown.B.coefficient = 'n - 150'";
    solve(problem, "moments", 0).gives("F", 0, "n - 150");
}

#[test]
fn leading_zeros_and_moments_at_every_other_index_are_fine() {
    let mut moments = lines(harmonic(&[2, 1], 160));
    let odd = lines(moments.iter().step_by(2));
    from_moments("moments_step = 2", &odd, 0).gives("F", 0, "(1 - (-1)^n)/2*S[2,1,n]");
    moments[..3].fill("0".into());
    let solved = from_moments("", &moments, 0);
    assert_eq!(solved.gives("F", 0, "S[2,1,n]").entry("F", 0).unwrap()["from"], 4);
    moments.iter_mut().step_by(2).for_each(|moment| *moment = "0".into());
    from_moments("", &moments, 0).gives("F", 0, "(1 + (-1)^n)/2*S[2,1,n]");
}

#[test]
fn a_wrong_moment_is_never_covered_by_a_formula() {
    let spoilt = |position: usize| {
        let mut moments = lines(harmonic(&[1], 80));
        moments[position] += " + 1/7";
        project("", &moments).sumflow(&["solve", "problem.toml", "--json"])
    };
    spoilt(19).exits(0).prints("\"from\": 21").says("the moment at n = 20 differs");
    spoilt(60).exits(4);
    spoilt(79).exits(4);
}

#[test]
fn a_malformed_moment_is_shown() {
    let mut moments = lines(harmonic(&[1], 30));
    moments[7] = "1/0".into();
    project("", &moments).sumflow(&["solve", "problem.toml"]).exits(2).says("moments.txt:8");
}

#[test]
fn guess_prints_just_the_recurrence() {
    let project = project("", &lines(harmonic(&[1], 30)));
    let recurrence = "n*F[n] - (2*n - 1)*F[n-1] + (n - 1)*F[n-2] == 0";
    let text = project
        .sumflow(&["guess", "problem.toml"])
        .exits(0)
        .prints(recurrence)
        .prints("A guess")
        .stdout;
    assert_eq!(project.sumflow(&["guess", "moments.txt", "--start", "1"]).exits(0).stdout, text);
    let result: Value =
        project.sumflow(&["guess", "problem.toml", "--json"]).exits(0).stdout.parse().unwrap();
    let listed = &result["recurrences"][0];
    assert_eq!(
        json!([listed["order"], listed["degree"], listed["from"], listed["recurrence"]]),
        json!([2, 1, 3, recurrence])
    );
    project.sumflow(&["guess", "problem.toml", "--start", "1"]).exits(2);
    project.write("moments.txt", "1\n2\n");
    assert_eq!(project.sumflow(&["guess", "moments.txt"]).exits(4).says("too few").stdout, "");
}

#[test]
fn the_tactic_agrees_with_uncoupling() {
    for name in ["hypergeometric", "aliens"] {
        let [guessed, derived] =
            ["moments", "2"].map(|tactic| solve(&example(name), tactic, 0).result);
        assert_eq!(guessed["coefficients"], derived["coefficients"]);
        assert_eq!((&guessed["guessed"], &derived["guessed"]), (&json!(false), &Value::Null));
    }
}

#[test]
fn the_tactic_keeps_the_verdicts_on_values() {
    let problem = "matrix = '{{1/(1-x)}}'\n";
    assert_eq!(solve(problem, "moments", 4).result["needs"][0]["n"], 0);
    solve(&format!("{problem}initial.I1 = {{ 0 = '1', 1 = '2' }}"), "moments", 2);
}

#[test]
fn the_tactic_uncouples_where_nothing_can_be_guessed() {
    let parameter = "matrix = '{{a/(1-x)}}'\ninitial.I1.0 = '1'";
    solve(parameter, "moments", 0).gives("I1", 0, "Pochhammer[a,n]/n!");
    let project = guessing_only(parameter);
    project.run().exits(5);
    assert!(project.read("out/result.json").contains("free parameter"));
}

/// A project whose pipeline takes moments, and never uncouples.
fn guessing_only(problem: &str) -> Project {
    let project = Project::new();
    project.write("problem.toml", problem);
    project.sumflow(&["init", "problem.toml", "--tactic", "moments"]).exits(0);
    let stage = "use = \"prove-guess\"";
    project.edit("pipeline.toml", stage, &format!("{stage}\noptions = {{ uncouple = false }}"));
    project
}

#[test]
fn an_elliptic_part_cancels_in_a_combination_and_proves_nothing_alone() {
    let elliptic =
        "equations = [\"x*(x-1)*(x-9)*J''[x] + (3*x^2-20*x+9)*J'[x] + (x-3)*J[x] == -6\"]
        initial.J.0 = 's0'
        combinations.F = \"(x*(x-1)*(x-9)*J''[x] + (3*x^2-20*x+9)*J'[x] + (x-3)*J[x])/(1-2*x)\"\n";
    solve(&format!("{elliptic}order.F = 0"), "moments", 0).gives("F", 0, "-6*2^n");
    let project = guessing_only(&format!("{elliptic}order = 0"));
    project.run().exits(5);
    assert!(project.read("out/result.json").contains("proves nothing"));
    let solved = solve(&format!("{elliptic}order = 0"), "moments", 3);
    let entry = solved.gives("F", 0, "-6*2^n").entry("J", 0).unwrap();
    assert!(
        entry["closed_form"].is_null() && entry["recurrence"].as_str().unwrap().contains("J[n-2]")
    );
}

#[test]
fn options_set_the_number_of_moments_and_the_method() {
    let project = guessing_only(&example("hypergeometric"));
    project.run().exits(0);
    let by_ansatz = project.read("out/result.json");
    project.edit(
        "pipeline.toml",
        "\"solve-guess\"",
        "\"solve-guess\"\noptions = { method = 'factor' }",
    );
    project.run().exits(0);
    assert_eq!(project.read("out/result.json"), by_ansatz);
    project.edit(
        "pipeline.toml",
        "[stages.moments]",
        "[stages.moments]\noptions = { fewest = 14, most = 14 }",
    );
    project.run().exits(5);
    let shown = project.sumflow(&["show", "moments"]).exits(0).stdout;
    assert_eq!(shown.lines().take_while(|line| !line.ends_with('}')).count(), 14);
}

#[test]
fn a_false_closed_form_is_caught_at_a_late_moment() {
    // The guess is made from moments that differ from the true ones only at n = 50.
    let mut moments = lines(harmonic(&[1], 60));
    let project = project("", &moments);
    moments[49] = "1".into();
    project.write("true.txt", moments.join("\n"));
    project.write("true.toml", PROBLEM.replace("moments.txt", "true.txt"));
    project.sumflow(&["init", "problem.toml"]).exits(0);
    project.edit(
        "pipeline.toml",
        "\"read\", guesses = \"guess\", forms",
        "\"true\", guesses = \"guess\", forms",
    );
    let pipeline = project.read("pipeline.toml");
    project.write(
        "pipeline.toml",
        pipeline + "[stages.true]\nuse = 'read-moments'\noptions.file = 'true.toml'\n",
    );
    project.sumflow(&["run"]).exits(1).says("differs from the moment at n = 50");
    assert!(!project.has("out/result.json"));
}
