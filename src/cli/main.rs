//! The `sumflow` command. Each subcommand has a file with its `Args` and its `run`.

mod cache;
mod exit;
mod graph;
mod init;
mod inspect;
mod new_plugin;
mod progress;
mod run;
mod session;
mod show;
mod solve;
mod stages;
mod status;
mod watch;
mod worker;

use clap::{Parser, Subcommand};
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
    /// Write pipeline.toml: the pipeline that `solve` runs, ready to edit
    Init(init::Args),
    /// Run the tasks of a pipeline that are out of date
    Run(run::Args),
    /// Run a pipeline, and again whenever a file that it read changes
    Watch(watch::Args),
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
    #[command(hide = true, name = sumflow_engine::WORKER_COMMAND)]
    Worker(worker::Args),
    #[command(hide = true)]
    Batch(worker::BatchArgs),
}

fn dispatch() -> exit::Exit {
    match Cli::parse().command {
        Command::Solve(args) => solve::run(args),
        Command::Needs(args) => solve::needs(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Init(args) => init::run(args),
        Command::Run(args) => run::run(args),
        Command::Watch(args) => watch::run(args),
        Command::Status(args) => status::run(args),
        Command::Show(args) => show::run(args),
        Command::Graph(args) => graph::run(args),
        Command::Stages(args) => stages::run(args),
        Command::Cache(action) => cache::run(action),
        Command::NewPlugin(args) => new_plugin::run(args),
        Command::Worker(args) => worker::run(args),
        Command::Batch(args) => worker::batch(args),
    }
}

fn main() -> ExitCode {
    let exit = sumflow_engine::on_large_stack(|| catch_panic(dispatch));
    exit::finish(exit.map_err(Error::failed).flatten())
}
