//! Solving a problem, and comparing its closed forms with formulas.

use crate::support::{Project, repository};
use serde_json::Value;

pub struct Solved {
    project: Project,
    pub result: Value,
}

/// Solves the problem with this text, and expects an exit code.
#[track_caller]
pub fn solve(problem: &str, tactic: &str, code: i32) -> Solved {
    let project = Project::new();
    project.write("problem.toml", problem);
    let output = project.sumflow(&["solve", "problem.toml", "--json", "--tactic", tactic]);
    assert_eq!(output.code, Some(code), "\n{problem}\n{}\n{}", output.stdout, output.stderr);
    Solved { result: output.stdout.parse().unwrap(), project }
}

/// Solves by both tactics, which must print the same coefficients.
#[track_caller]
pub fn solve_both_ways(problem: &str, code: i32) -> Solved {
    let [first, second] = ["1", "2"].map(|tactic| solve(problem, tactic, code));
    let closed = |solved: &Solved| -> Vec<Value> {
        let all = solved.result["coefficients"].as_array().unwrap().iter();
        all.filter(|entry| !entry["closed_form"].is_null()).cloned().collect()
    };
    assert_eq!(closed(&first), closed(&second), "\n{problem}");
    second
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join("pipelines").join(name).join("problem.toml")).unwrap()
}

impl Solved {
    pub fn entry(&self, unknown: &str, order: i64) -> Option<&Value> {
        let mut all = self.result["coefficients"].as_array().unwrap().iter();
        all.find(|entry| entry["unknown"] == unknown && entry["order"] == order)
    }

    #[track_caller]
    pub fn form(&self, unknown: &str, order: i64) -> &str {
        self.entry(unknown, order).map_or("0", |entry| entry["closed_form"].as_str().unwrap())
    }

    /// Asserts that two expressions have the same exact values at n = 5 to 12.
    #[track_caller]
    pub fn assert_equal(&self, found: &str, expected: &str) {
        let values = |text: &str| {
            self.project.sumflow(&["eval", &format!("({text})"), "--n", "5..12"]).exits(0).stdout
        };
        assert_eq!(values(&format!("{found} - ({expected})")), values("0"), "{found}");
    }

    #[track_caller]
    pub fn gives(&self, unknown: &str, order: i64, expected: &str) -> &Self {
        self.assert_equal(self.form(unknown, order), expected);
        self
    }

    #[track_caller]
    pub fn explains(&self, text: &str) -> &Self {
        assert!(self.result["message"].as_str().unwrap().contains(text), "{}", self.result);
        self
    }
}
