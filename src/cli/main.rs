//! The `sumflow` command. Each subcommand has a file with its `Args` and its `run`.

mod exit;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Closed forms in nested sums for coupled systems of Feynman integrals.
#[derive(Parser)]
#[command(name = "sumflow", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in stages with their types and options
    Stages,
}

fn main() -> ExitCode {
    exit::finish(match Cli::parse().command {
        Command::Stages => {
            let registry = sumflow_stages::registry();
            let names = registry.stages().iter();
            exit::print(
                names
                    .map(|s| format!("{}\n", s.signature.name))
                    .collect::<String>(),
            )
            .map(|()| 0)
        }
    })
}
