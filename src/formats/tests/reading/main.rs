//! Reading whole problems. Two ways to write one problem must give equal values.

mod bad_input;
mod equations;
mod ibp;
mod keys;
mod mutations;
mod syntax;
mod written;

use std::io;
use std::path::Path;
use sumflow_formats::problem::{Files, Reading};
use sumflow_formats::syntax::Diagnostic;
use sumflow_systems::problem::Problem;

/// Files by name, and the warnings.
struct Memory<'a>(Vec<(&'a str, &'a str)>, Vec<String>);

impl Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn warn(&mut self, message: &str) {
        self.1.push(message.to_owned());
    }
}

fn attempt(problem: &str, files: &[(&str, &str)]) -> Result<(Problem, Vec<String>), Diagnostic> {
    let mut memory = Memory([files, &[("p.toml", problem)]].concat(), Vec::new());
    let expanded = Reading::open(Path::new("p.toml"), &[], &mut memory)?.expand(4)?;
    Ok((expanded.problem, memory.1))
}

#[track_caller]
fn read_with(problem: &str, files: &[(&str, &str)]) -> Problem {
    match attempt(problem, files) {
        Ok((problem, _)) => problem,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn read(problem: &str) -> Problem {
    read_with(problem, &[])
}

/// Asserts that the problem is malformed, with all these words in the message.
#[track_caller]
fn assert_refused(problem: &str, files: &[(&str, &str)], words: &[&str]) {
    let Err(error) = attempt(problem, files) else { panic!("accepted: {problem} {files:?}") };
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{words:?} not in: {error}");
    assert!(!error.is_unsupported(), "{error}");
}

/// Asserts that the equations are the same, up to a factor in each.
#[track_caller]
fn assert_same_equations(left: &Problem, right: &Problem) {
    let monic = |problem: &Problem| -> Vec<_> {
        let last = |form: &sumflow_ore::form::Form| form.iter().next_back().unwrap().1.pow(-1);
        problem.equations.iter().map(|form| form.scaled(&last(form))).collect()
    };
    assert_eq!(monic(left), monic(right));
    assert_eq!(left.symbols.parameters, right.symbols.parameters);
}
