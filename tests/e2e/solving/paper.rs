//! The examples of arXiv:1608.05376, section 2.2.1, with its formulas as the answers.

use super::results::{Solved, solve, solve_both_ways};
use crate::support::Project;

fn problem(denominator: &str) -> String {
    format!(
        "unknowns = ['H']\nequations = ['H[x] == B[x]/({denominator})']\norder = 0\n\
         known.B.coefficient = 'S[2,1,n]'"
    )
}

fn convolution(denominator: &str) -> Solved {
    solve_both_ways(&problem(denominator), 0)
}

#[test]
fn linear_denominators() {
    convolution("1 - 0*x").gives("H", 0, "S[2,1,n]");
    convolution("1 - x").gives("H", 0, "(n+1)*S[2,1,n] - S[2,n]/2 - S[1,n]^2/2");
    for a in [-1, 2, 3] {
        let formula = format!("({a})^(n+1)/({a}-1)*S[2,1,{{1/({a}),1}},n] - S[2,1,n]/({a}-1)");
        convolution(&format!("1 - ({a})*x")).gives("H", 0, &formula);
    }
}

#[test]
fn the_golden_ratio() {
    let formula = "(3*Sqrt[5]-5)/10*(-1)^n*Phi^(-n-1)*S[2,1,{-Phi,1},n] \
                   + (5+3*Sqrt[5])/10*phi^(-n-1)*S[2,1,{phi,1},n] - S[2,1,n]";
    let formula = formula.replace("Phi", "((Sqrt[5]+1)/2)").replace("phi", "((Sqrt[5]-1)/2)");
    convolution("1 - x - x^2").gives("H", 0, &formula);
}

#[test]
fn gcd_reduction_lowers_the_order_and_decides_the_tactic() {
    let solved = solve(&problem("(1-x)^2*(1+x)"), "auto", 0);
    let recurrence = &solved.result["recurrences"][0];
    assert_eq!((&recurrence["order_before_gcd"], &recurrence["order"]), (&3.into(), &0.into()));
    assert_eq!(solved.result["blocks"][0]["reason"], "no recurrence is above order 1");
    let reason = solve(&super::results::example("sunrise"), "auto", 3).result["blocks"].to_string();
    assert!(reason.contains(", against ") && reason.contains(" by Tactic "), "{reason}");
}

/// Runs the pipeline of Tactic 2 for an example, with one piece of its text replaced.
fn variant(example: &str, old: &str, new: &str) {
    let project = Project::new();
    project.write("problem.toml", super::results::example(example));
    project.sumflow(&["init", "problem.toml", "--tactic", "2"]).exits(0);
    let coefficients = || {
        project.run().exits(0);
        project.read("out/result.json").parse::<serde_json::Value>().unwrap()["coefficients"].take()
    };
    let standard = coefficients();
    project.edit("pipeline.toml", old, new);
    assert_eq!(coefficients(), standard);
}

#[test]
fn the_improvements_change_the_cost_and_not_the_result() {
    variant("aliens", r#"block = "filter-aliens""#, r#"block = "reduce-gcd""#);
    variant("aliens", r#"block = "reduce-gcd""#, r#"block = "uncouple""#);
}

#[test]
fn uncoupling_over_the_regulator_gives_the_same() {
    let stage = r#"use = "right-sides""#;
    variant("hypergeometric", stage, &format!("{stage}\noptions = {{ regulator = 'keep' }}"));
}
