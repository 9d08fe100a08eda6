//! The printed balls, as exact numbers.

use crate::support::{Output, Project};
use serde_json::Value;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Integer};

/// The real part, the imaginary part and the error.
#[derive(Clone, Debug, Default)]
pub struct Ball(pub [Fraction; 3]);

/// By the number of the point, the unknown and the order. `None` has no limit.
pub struct Balls(pub BTreeMap<(usize, String, i64), Option<Ball>>);

pub fn exactly(decimal: &str) -> Fraction {
    let (digits, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let power = exponent.parse::<i64>().unwrap() - places.len() as i64;
    Fraction::from(Integer::parse(&format!("{whole}{places}")).unwrap())
        * Fraction::from(10).pow(power)
}

impl Ball {
    pub fn overlaps(&self, other: &Ball) -> bool {
        let ([a, b, r], [c, d, s]) = (&self.0, &other.0);
        (a - c).pow(2) + (b - d).pow(2) <= (r + s).pow(2)
    }
}

/// Runs a command on a problem.
pub fn run(command: &str, problem: &str, options: &[&str]) -> Output {
    let project = Project::new();
    project.write("problem.toml", problem);
    project.sumflow(&[&[command, "problem.toml"], options].concat())
}

#[track_caller]
pub fn numeric(problem: &str, at: &str, digits: u32) -> Balls {
    Balls::of(
        &run("numeric", problem, &["--at", at, "--digits", &digits.to_string(), "--json"]).exits(0),
    )
}

impl Balls {
    pub fn of(output: &Output) -> Balls {
        let (result, mut balls) =
            (serde_json::from_str::<Value>(&output.stdout).unwrap(), BTreeMap::new());
        for (number, point) in result["points"].as_array().unwrap().iter().enumerate() {
            for value in point["values"].as_array().unwrap() {
                let parts =
                    || ["re", "im", "error"].map(|key| exactly(value[key].as_str().unwrap()));
                let key = (
                    number,
                    value["unknown"].as_str().unwrap().into(),
                    value["order"].as_i64().unwrap(),
                );
                balls.insert(key, value["re"].is_string().then(|| Ball(parts())));
            }
        }
        Balls(balls)
    }

    pub fn get(&self, point: usize, unknown: &str, order: i64) -> Option<Ball> {
        self.0.get(&(point, unknown.into(), order)).cloned().unwrap_or(Some(Ball::default()))
    }

    /// Asserts a value, whose parts are right to 20 places.
    #[track_caller]
    pub fn has(
        &self,
        point: usize,
        unknown: &str,
        order: i64,
        [real, imaginary]: [&str; 2],
    ) -> &Self {
        let (found, error) = (self.get(point, unknown, order).unwrap(), exactly("2e-20"));
        assert!(found.0[2] < error, "{found:?}");
        assert!(found.overlaps(&Ball([exactly(real), exactly(imaginary), error])), "{found:?}");
        self
    }

    /// Asserts that each ball meets the other's, and that some value is not 0.
    #[track_caller]
    pub fn agrees_with(&self, other: &Balls, about: &str) {
        assert!(self.0.values().flatten().any(|ball| !ball.overlaps(&Ball::default())), "{about}");
        for key @ (point, unknown, order) in self.0.keys().chain(other.0.keys()) {
            match [self, other].map(|it| it.get(*point, unknown, *order)) {
                [Some(a), Some(b)] => {
                    assert!(a.overlaps(&b), "{key:?}: {a:?} and {b:?} in\n{about}")
                }
                [a, b] => assert!(a.is_none() && b.is_none(), "{key:?} in\n{about}"),
            }
        }
    }
}
