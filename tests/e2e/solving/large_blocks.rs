//! Dense blocks, which are uncoupled modulo primes. The moments know nothing of uncoupling.

use super::results::solve;
use crate::support::Project;
use serde_json::Value;

/// I_i' = (Sum[(1 + ep c(i,j)) I_j, j] - 2 I_i)/(1 - x).
fn problem(coupling: impl Fn(usize, usize) -> usize) -> String {
    let entry = |i: usize, j: usize| {
        format!("({} + {}*ep)/(1-x)", 1 - 2 * i64::from(i == j), coupling(i, j))
    };
    let row = |i| format!("{{{}}}", Vec::from_iter((0..5).map(|j| entry(i, j))).join(","));
    let values = (1..=5).map(|i| format!("initial.I{i}.0 = '{}'\n", i * i));
    format!(
        "matrix = '{{{}}}'\norder = 1\n{}",
        Vec::from_iter((0..5).map(row)).join(","),
        String::from_iter(values)
    )
}

#[test]
fn dense_blocks_give_what_their_moments_give() {
    // With equal rows, the first companion block closes before it has taken in all functions.
    for problem in [problem(|i, j| (i * i + 2 * j + i * j) % 4), problem(|_, _| 1)] {
        let expected = solve(&problem, "moments", 0).result["coefficients"].take();
        for (tactic, regulator) in [("1", "expand"), ("2", "expand"), ("1", "keep"), ("2", "keep")]
        {
            let project = Project::new();
            project.write("problem.toml", &problem);
            project.sumflow(&["init", "problem.toml", "--tactic", tactic]).exits(0);
            let options = format!("[stages.right-sides]\noptions.regulator = '{regulator}'");
            project.edit("pipeline.toml", "[stages.right-sides]", &options);
            project.run().exits(0);
            let result: Value = project.read("out/result.json").parse().unwrap();
            assert_eq!(result["coefficients"], expected, "Tactic {tactic}, {regulator}");
        }
    }
}
