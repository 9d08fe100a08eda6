//! The `sumflow` command. Each subcommand has a file with its `Args` and its `run`.

mod cache;
mod eval;
mod example;
mod exit;
mod expression;
mod files;
mod graph;
mod guess;
mod init;
mod inspect;
mod manual;
mod new_plugin;
mod options;
mod pass;
mod progress;
mod run;
mod show;
mod signals;
mod simplify;
mod slurm;
mod solve;
mod stages;
mod status;
mod watch;
mod worker;

use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;
use sumflow_stage::{Error, catch_panic};

/// Closed forms in nested sums for coupled systems of Feynman integrals.
#[derive(Parser)]
#[command(name = "sumflow", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve one problem with the standard pipeline, and print the result
    Solve(solve::Args),
    /// Say which initial values a problem needs, and to which order, without solving
    Needs(solve::ProblemArgs),
    /// Show what a file holds: masters, blocks, singular points and branches
    Inspect(inspect::Args),
    /// Guess the recurrence of some moments, and print it without solving it
    Guess(guess::Args),
    /// Write pipeline.toml: the pipeline that `solve` runs, ready to edit
    Init(init::Args),
    /// Run the tasks of a pipeline that are out of date
    Run {
        #[command(flatten)]
        args: run::Args,
        #[command(flatten)]
        executor: slurm::ExecutorArgs,
    },
    /// Run a pipeline, and again whenever a file that it read changes
    Watch {
        #[command(flatten)]
        args: watch::Args,
        #[command(flatten)]
        executor: slurm::ExecutorArgs,
    },
    /// Bring an expression in nested sums to normal form
    Simplify(expression::Args),
    /// Give the exact or decimal values of an expression in nested sums
    Eval(eval::Args),
    /// Say what `run` would do, and why
    Status(run::Args),
    /// Print the output of any stage, computing it if need be
    Show(show::Args),
    /// Draw a pipeline, in DOT or Mermaid
    Graph(graph::Args),
    /// List the built-in stages with their types and options
    Stages(stages::Args),
    /// Measure, check or clean the cache
    #[command(subcommand)]
    Cache(cache::Action),
    /// Make a Rust crate for a plugin stage
    NewPlugin(new_plugin::Args),
    /// List the examples, or write one to a folder
    Example(example::Args),
    /// Write the man pages to a folder
    Man(manual::ManArgs),
    /// Print a shell's completion script
    Completions(manual::CompletionsArgs),
    #[command(hide = true, name = sumflow_engine::WORKER_COMMAND)]
    Worker(worker::Args),
    #[command(hide = true, name = sumflow_engine::BATCH_COMMAND)]
    Batch(worker::BatchArgs),
}

fn dispatch() -> exit::Exit {
    match Cli::parse().command {
        Command::Solve(args) => solve::run(args),
        Command::Needs(args) => solve::needs(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Guess(args) => guess::run(args),
        Command::Init(args) => init::run(args),
        Command::Run { args, executor } => run::run(args, &executor),
        Command::Watch { args, executor } => watch::run(args, &executor),
        Command::Simplify(args) => simplify::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Status(args) => status::run(args),
        Command::Show(args) => show::run(args),
        Command::Graph(args) => graph::run(args),
        Command::Stages(args) => stages::run(args),
        Command::Cache(action) => cache::run(action),
        Command::NewPlugin(args) => new_plugin::run(args),
        Command::Example(args) => example::run(args),
        Command::Man(args) => manual::man(args, Cli::command()),
        Command::Completions(args) => manual::completions(args, Cli::command()),
        Command::Worker(args) => worker::run(args),
        Command::Batch(args) => worker::batch(args),
    }
}

fn main() -> ExitCode {
    let exit = sumflow_engine::on_large_stack(|| catch_panic(dispatch));
    exit::finish(exit.map_err(Error::failed).flatten())
}
