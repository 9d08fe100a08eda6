//! What `--help` says after the options.

pub const VERDICTS: &str = "

Exit codes:
  0  Solved: proved for all n, unless the result says that it is guessed
  1  A stage, a plugin or the machine failed
  2  The input is malformed, or its values contradict the equations
  3  Proved: some coefficient has no closed form
  4  Values are missing, or not expanded far enough
  5  Undecided, which proves nothing";

/// A test runs each of these commands.
pub fn examples(commands: &[&str]) -> String {
    format!("Examples:\n  {}", commands.join("\n  "))
}
