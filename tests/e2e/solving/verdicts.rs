//! Each verdict, and the line between "proved impossible" and "could not decide".

use super::results::{solve, solve_both_ways};
use crate::support::Project;
use serde_json::{Value, json};

/// F = (1-x)^-ep F(0), and G reads it through a double pole in the regulator.
fn chain(f: &str, g: &str) -> String {
    format!(
        "unknowns = ['F', 'G']\nmatrix = '{{{{ep/(1-x), 0}}, {{1/ep^2, 0}}}}'\norder = 1\n[initial]\nF = {{ {f} }}\nG = {{ {g} }}"
    )
}

#[test]
fn each_value_is_needed_exactly_as_far_as_it_matters() {
    let needs = |f, g| solve(&chain(f, g), "auto", 4).result["needs"].take();
    let (f, g) =
        (json!({"unknown": "F", "n": 0, "order": 3}), json!({"unknown": "G", "n": 0, "order": 1}));
    assert_eq!(needs("", ""), json!([f, g]));
    assert_eq!(needs("0 = '1 + O[ep]^3'", "0 = 'O[ep]^2'"), json!([f]));
    assert_eq!(needs("0 = '1 + O[ep]^4'", "0 = 'O[ep]^1'"), json!([g]));
    solve_both_ways(&chain("0 = '1 + O[ep]^4'", "0 = 'O[ep]^2'"), 0).gives("G", -1, "1/(n*(n-1))");
}

#[test]
fn any_values_that_fix_the_solution_will_do_and_the_best_is_used() {
    // G(1) = F(0)/ep^2 fixes F(0) to ep^3, although F(0) itself is given too short.
    solve(&chain("0 = '1 + O[ep]^1'", "0 = '0', 1 = '1/ep^2 + O[ep]^2'"), "auto", 0)
        .gives("F", 1, "1/n");
}

#[test]
fn a_value_that_reaches_nothing_wanted_is_not_asked_for() {
    solve(&chain("0 = '1'", "").replace("order = 1", "order.F = 1"), "auto", 0)
        .gives("F", 1, "1/n");
}

#[test]
fn a_known_function_is_needed_to_an_order_too() {
    let problem = |tail| {
        format!(
            "matrix = '{{{{0}}}}'\nrhs = '{{B[x]/ep}}'\norder = 1\ninitial.I1.0 = '0'\nknown.B.coefficient = 'S[1,n] + O[ep]^{tail}'"
        )
    };
    assert_eq!(solve(&problem(2), "auto", 4).result["needs"], json!([{"known": "B", "order": 2}]));
    let project = Project::new();
    project.write("problem.toml", problem(3));
    let needs: Value =
        project.sumflow(&["needs", "problem.toml", "--json"]).exits(0).stdout.parse().unwrap();
    assert_eq!(
        needs["uses"],
        json!([{"unknown": "I1", "n": 0, "order": 1}, {"known": "B", "order": 2}])
    );
}

#[test]
fn a_contradiction_names_the_value_and_the_order() {
    let wrong = chain("0 = '1', 2 = 'ep/2 + ep^2 + O[ep]^3'", "0 = '0'");
    solve(&wrong, "auto", 2).explains("F[2]").explains("ep^2");
    solve(&wrong.replace(" + ep^2 + O[ep]^3", " + O[ep]^2"), "auto", 0);
}

#[test]
fn known_tails_may_meet_a_resonance() {
    // A power series needs B(0) = -C(0), which holds only as far as the two are given.
    let problem = "matrix = '{{0}}'\nrhs = '{(B[x] + C[x])/x}'\norder = 0\ninitial.I1.0 = '0'\n[known]\n\
                   B.coefficient = '1 + ep + O[ep]^2'\nC.coefficient = 'n - 1 + O[ep]^1'";
    solve_both_ways(problem, 0).gives("I1", 0, "1");
    solve(&problem.replace("n - 1", "n - 2"), "auto", 2).explains("ep^0");
}

fn recurrence(equation: &str, values: &str) -> String {
    format!("unknowns = ['F']\nequations = ['{equation}']\norder = 0\ninitial.F = {{ {values} }}")
}

#[test]
fn the_proof_is_about_these_initial_values() {
    // 2^n solves this; the other solutions are Bessel functions.
    let equation = "F[n+2] - (n+1)*F[n+1] - F[n] == (1 - 2*n)*2^n";
    solve(&recurrence(equation, "0 = '1', 1 = '2'"), "auto", 0).gives("F", 0, "2^n");
    let other = solve(&recurrence(equation, "0 = '1', 1 = '3'"), "auto", 3);
    let entry = other.explains("order 2").entry("F", 0).unwrap();
    assert!(entry["closed_form"].is_null() && entry["recurrence"].is_string());
    assert_eq!(entry["values"]["2"], "5");
}

#[test]
fn early_values_that_the_recurrence_forgets_prove_nothing() {
    // As above, but the last coefficient vanishes at n = 0: F[0] differs from 2^0 without effect.
    let equation = "F[n+2] - (n+1)*F[n+1] - n*F[n] == (2 - 3*n)*2^n";
    solve(&recurrence(equation, "0 = '7', 1 = '2'"), "auto", 0).gives("F", 0, "2^n");
}

#[test]
fn a_limit_is_undecided_and_proves_nothing() {
    // A closed form exists, over a splitting field: traces need coefficients without roots.
    let values: Vec<_> = (0..7).map(|n| format!("{n} = '{}'", n * n)).collect();
    let problem = recurrence("F[n+7] == Sqrt[2]*F[n+1] + F[n]", &values.join(", "));
    let solved = solve(&problem, "auto", 5);
    solved.explains("algebraic numbers");
    assert_eq!(solved.entry("F", 0).unwrap()["verdict"], "undecided");
}

#[test]
fn a_closed_form_with_a_million_terms_is_not_attempted() {
    for equation in ["F[n+1] == F[n] + 1/(n+10^6)", "F[n+1] == (n+10^6)*F[n]"] {
        let solved = solve(&recurrence(equation, "0 = '1'"), "auto", 5);
        assert!(
            solved.result.to_string().contains("99999")
                || solved.result.to_string().contains("1000000")
        );
    }
}

#[test]
fn poles_that_grow_with_n_are_undecided() {
    // In the last two, the growth shows only late.
    let cases = [
        ("ep*F[n+1] == F[n]", "0 = '1'"),
        ("ep*F[n+1] == F[n]", "0 = 'ep^12'"),
        ("ep*F[n+4] == F[n]", "0 = 'ep^3', 1 = '0', 2 = '0', 3 = '0'"),
    ];
    for (equation, values) in cases {
        let solved = solve(&recurrence(equation, values), "auto", 5);
        assert!(solved.result.to_string().contains("grow with n"), "{}", solved.result);
    }
    // These values avoid the growing solution.
    let bounded = recurrence("ep*F[n+2] + (1 - 2*ep)*F[n+1] == 2*F[n]", "0 = '1', 1 = '2'");
    solve(&bounded, "auto", 0).gives("F", 0, "2^n");
}

#[test]
fn dependent_equations_and_poles_are_bad_input() {
    let project = Project::new();
    let refused = |problem: &str| {
        project.write("problem.toml", problem);
        project.sumflow(&["solve", "problem.toml"]).exits(2)
    };
    refused("order = 0\nequations = ['F[n+1] == G[n]', 'F[n+2] == G[n+1]']")
        .says("not independent");
    refused(&recurrence("F[n+1] == F[n] + 1/(n-4)", "0 = '0'")).says("n = 4");
    refused(&recurrence("F[n+1] == F[n]/(n-4)", "0 = '1'")).says("n = 4");
}

#[test]
fn a_tactic_that_blows_up_is_cut_off() {
    let project = Project::new();
    project.write("problem.toml", super::results::example("sunrise"));
    project.sumflow(&["init", "problem.toml"]).exits(0);
    project.write(
        "pipeline.toml",
        project.read("pipeline.toml").replace("max_words = 2000", "max_words = 1"),
    );
    project.run().exits(3);
    assert!(project.read("out/result.json").contains("Tactic 1 was cut off"));
}

#[test]
fn an_undecided_reading_gives_its_message_as_any_result_does() {
    let result = solve("matrix = '{{Sqrt[x]}}'\ninitial.I1.0 = '1'", "auto", 5).result;
    assert_eq!(result["status"], "undecided");
    assert!(result["message"].as_str().unwrap().contains("a root of the variable"));
}
