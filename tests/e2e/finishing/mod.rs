//! Constants, large n, complex n, and back to x.

mod complex_n;
mod constants;
mod inputs;
mod inverse_mellin;
mod large_n;

use crate::support::{Output, Project};
use serde_json::Value;

fn sumflow(args: &[&str]) -> Output {
    Project::new().sumflow(args)
}

/// The objects that a successful command prints with `--json`.
fn objects(project: &Project, args: &[&str]) -> Vec<Value> {
    let output = project.sumflow(&[args, &["--json"]].concat()).exits(0);
    output.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
