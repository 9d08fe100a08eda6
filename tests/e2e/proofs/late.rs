//! What no window of indices shows.

use crate::solving::results::{solve, solve_both_ways};
use crate::support::Project;
use serde_json::json;

const TACTICS: [&str; 4] = ["auto", "1", "2", "moments"];

#[test]
fn a_missing_value_that_arrives_late_is_needed() {
    let problem = "matrix = '{{0, 0, ep*x^30}, {x^30, 0, 0}, {0, x^30, 0}}'\norder.I3 = 0\ninitial = { I2.0 = '0', I3.0 = '0' }";
    let result = solve(problem, "auto", 4).result;
    assert_eq!(result["needs"], json!([{"unknown": "I1", "n": 0, "order": 0}]));
    assert_eq!(result["evidence"], "two-solutions");
}

/// G is the remainder of a Padé approximant of Exp[x]: it starts at x^5.
fn remainder(value: &str) -> String {
    format!(
        "matrix = '{{{{0, 0}}, {{1, 1}}}}'\norder.G = 5\ninitial = {{ I1.0 = '{value}', I2.0 = '0' }}\n\
         combinations.G = '(12 - 6*x + x^2)*I2 - 12*x*I1'"
    )
}

#[test]
fn a_tail_that_cancels_in_the_first_coefficients_still_counts() {
    assert_eq!(solve(&remainder("1 + O[ep]^5"), "auto", 4).result["needs"][0]["order"], 5);
    for tactic in TACTICS {
        solve(&remainder("Exp[ep]"), tactic, 0).gives("G", 5, "(n - 3)*(n - 4)/(120*n!)");
    }
}

#[test]
fn tails_that_cancel_at_every_index_cost_no_order() {
    // I2 - I3 is ep^2 times what a single path gives.
    let problem = |tail: i64| {
        format!(
            "matrix = '{{{{0, 0, 0}}, {{1/(1-x), 0, 0}}, {{(1 + ep^2)/(1-x), 0, 0}}}}'\norder.G = 3\n\
             rhs = ['0', 'B', '(1 + ep)*B']\ncombinations.G = 'I3 - I2'\nknown.B = '1 + O[ep]^{}'\n\
             initial = {{ I1.0 = '1 + O[ep]^{tail}', I2.0 = '0', I3.0 = '0' }}",
            tail + 1
        )
    };
    solve_both_ways(&problem(2), 0).gives("G", 2, "1/n");
    let needs = json!([{"unknown": "I1", "n": 0, "order": 1}, {"known": "B", "order": 2}]);
    assert_eq!(solve(&problem(1), "auto", 4).result["needs"], needs);
}

#[test]
fn a_combination_needs_only_its_own_values() {
    let problem = "matrix = '{{1, 0}, {0, 1}}'\norder.G = 1\ncombinations.G = 'I1 + I2'";
    assert_eq!(
        solve(problem, "auto", 4).result["needs"],
        json!([{"unknown": "G", "n": 0, "order": 1}])
    );
    solve_both_ways(&format!("{problem}\ninitial.G.0 = 'ep'"), 0).gives("G", 1, "1/n!");
}

fn equation(equation: &str, values: &str) -> String {
    format!("unknowns = ['F']\nequations = [\"{equation}\"]\norder = 1\ninitial.F = {{ {values} }}")
}

#[test]
fn poles_that_grow_late_are_undecided_by_every_tactic() {
    let cases = [
        ("F'[x] == ep^90/(x^2 - ep)", "0 = '0'"),
        ("ep*F'[x] == x*F[x] + ep^70", "0 = '0'"),
        ("ep*F[n+1] == F[n]", "0 = 'O[ep]^100'"),
    ];
    for ((text, values), tactic) in
        cases.iter().flat_map(|case| TACTICS.map(|tactic| (*case, tactic)))
    {
        assert_eq!(
            solve(&equation(text, values), tactic, 5).explains("poles").result["evidence"],
            "none"
        );
    }
}

#[test]
fn an_apparent_singularity_near_the_origin_lets_no_pole_grow() {
    // F = (x + ep)^2 (1 - x)^-ep/ep, and only F(0) to ep^3 reaches ep^1.
    let problem = equation("F'[x] == (2/(x + ep) + ep/(1 - x))*F[x]", "0 = 'ep + O[ep]^4'");
    solve_both_ways(&problem, 0).gives("F", 0, "1/(n - 2)");
    solve(&problem.replace("^4", "^3"), "auto", 4);
    solve(&problem.replace("(2/", "(-2/"), "auto", 5).explains("poles");
}

#[test]
fn a_surplus_value_is_compared_as_far_as_the_result_goes() {
    let problem = |last: &str| {
        let series = format!("1 + ep + ep^2/2 + ep^3/6 + ep^4/24 + ep^5/120 + {last}*ep^6");
        equation("F'[x] == F[x]", &format!("0 = '{series}', 2 = 'Exp[ep]/2'"))
            .replace("order = 1", "order = 6")
    };
    solve(&problem("1/720"), "auto", 0);
    assert_eq!(
        solve(&problem("1/721"), "auto", 2).explains("ep^6").result["evidence"],
        "contradiction"
    );
}

#[test]
fn a_guess_is_proved_and_a_misleading_one_takes_more_moments() {
    let problem = equation("F[n] == 2*F[n-1] + Binomial[n,75]*2^n", "0 = '1'");
    let solved = solve(&problem, "moments", 0);
    assert_eq!(
        (&solved.result["guessed"], &solved.result["evidence"]),
        (&json!(false), &json!("induction"))
    );
    assert_eq!(solved.form("F", 0), solve(&problem, "2", 0).form("F", 0));
}

/// A and B are elliptic, and differ by a logarithm.
const ELLIPTIC: &str = "unknowns = ['A', 'B']\norder.G = 0\ncombinations.G = 'B - A'\n\
    equations = ['(n+1)^2*A[n+1] == (11*n^2 + 11*n + 3)*A[n] + n^2*A[n-1]', 'B[n+1] - B[n] == A[n+1] - A[n] + 1/(n+1)']\n\
    initial = { A = { 0 = '1', 1 = '3' }, B.0 = '1' }";

#[test]
fn a_coefficient_that_reads_elliptic_ones_is_proved() {
    for tactic in TACTICS {
        assert_eq!(
            solve(ELLIPTIC, tactic, 0).gives("G", 0, "S[1,n]").result["evidence"],
            "induction"
        );
    }
}

#[test]
fn each_format_names_the_evidence() {
    let project = Project::new();
    project.write("problem.toml", ELLIPTIC);
    for format in ["text", "html", "latex", "mathematica", "form"] {
        project
            .sumflow(&["solve", "problem.toml", "--format", format])
            .exits(0)
            .prints("Evidence: substitution");
    }
    project.write("moments.txt", (0..30).map(|n| format!("{}\n", n * n)).collect::<String>());
    project.write("problem.toml", "moments_file = 'moments.txt'");
    project.sumflow(&["solve", "problem.toml"]).exits(0).prints("which is no proof");
    project.sumflow(&["solve", "problem.toml", "--json"]).prints("\"evidence\": \"guess\"");
}
