//! The `sumflow` command. Each subcommand has a file with its `Args` and its `run`.

mod expressions;
mod manual;
mod pipelines;
mod problems;
mod terminal;

use clap::{CommandFactory, Parser, Subcommand};
use expressions::{asymptotic, eval, inverse_mellin, simplify};
use pipelines::{cache, graph, new_plugin, run, show, stages, status, watch, worker};
use problems::{example, guess, init, inspect, numeric, solve};
use std::process::ExitCode;
use sumflow_stage::{Error, catch_panic};
use terminal::help::{VERDICTS, examples};
use terminal::{cpu, exit, slurm};

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Closed forms in nested sums for coupled systems of Feynman integrals.
#[derive(Parser)]
#[command(name = "sumflow", version, after_help = examples(&["sumflow example box", "sumflow solve box/problem.toml"]) + VERDICTS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve one problem with the standard pipeline, and print the result
    #[command(after_help = examples(&["sumflow solve problem.toml", "sumflow solve problem.toml --x-space --format mathematica > result.m"]) + VERDICTS)]
    Solve(solve::Args),
    /// Say which initial values a problem needs, and to which order, without solving
    #[command(after_help = examples(&["sumflow needs problem.toml"]))]
    Needs(solve::ProblemArgs),
    /// Give the values of a problem's solution at any points, with error bounds
    #[command(after_help = examples(&["sumflow numeric problem.toml --at -5/2 --digits 30", "sumflow numeric problem.toml --at 1/2..3/2+I --steps 4 --format csv"]))]
    Numeric(numeric::Args),
    /// Show what a file holds: masters, blocks, singular points and branches
    #[command(after_help = examples(&["sumflow inspect problem.toml"]))]
    Inspect(inspect::Args),
    /// Guess the recurrence of some moments, and print it without solving it
    #[command(after_help = examples(&["sumflow guess problem.toml", "seq 0 30 > values.txt && sumflow guess values.txt"]))]
    Guess(guess::Args),
    /// Write pipeline.toml: the pipeline that `solve` runs, ready to edit
    #[command(after_help = examples(&["sumflow init problem.toml --tactic 2 --force"]))]
    Init(init::Args),
    /// Run the tasks of a pipeline that are out of date
    #[command(after_help = examples(&["sumflow run pipeline.toml --jobs 4"]) + VERDICTS)]
    Run {
        #[command(flatten)]
        args: run::Args,
        #[command(flatten)]
        executor: slurm::ExecutorArgs,
    },
    /// Run a pipeline, and again whenever a file that it read changes
    #[command(after_help = examples(&["sumflow watch pipeline.toml --settle 2s    # until Ctrl-C"]))]
    Watch {
        #[command(flatten)]
        args: watch::Args,
        #[command(flatten)]
        executor: slurm::ExecutorArgs,
    },
    /// Bring nested sums, definite sums and integrals to normal form
    #[command(after_help = examples(&["sumflow simplify 'Sum[S[1,k]/(k + 1), {k,1,n}]'", "sumflow simplify 'Integrate[t^n*(1-t)^ep, {t,0,1}]' --order 1"]))]
    Simplify(simplify::Args),
    /// Give the values of an expression in nested sums, at integers or at complex n
    #[command(after_help = examples(&["sumflow eval 'z2*S[-2,1,n]' --n 1..5 --digits 20", "sumflow eval 'S[-2,1,n]' --n '3/2+7*I' --parity even --digits 30"]))]
    Eval(eval::Args),
    /// Expand an expression in nested sums at large n
    #[command(after_help = examples(&["sumflow asymptotic 'S[-2,1,n]' --terms 4"]))]
    Asymptotic(asymptotic::Args),
    /// Give the distribution in x whose moments are an expression in nested sums
    #[command(after_help = examples(&["sumflow inverse-mellin 'S[1,n]/n + S[-2,n]' --parity even"]))]
    InverseMellin(inverse_mellin::Args),
    /// Say what `run` would do, and why
    #[command(after_help = examples(&["sumflow status pipeline.toml"]))]
    Status(run::Args),
    /// Print the output of any stage, computing it if need be
    #[command(after_help = examples(&["sumflow show uncouple", "sumflow show pipeline.toml 'recurrences[F,G]'"]))]
    Show(show::Args),
    /// Draw a pipeline, in DOT or Mermaid
    #[command(after_help = examples(&["sumflow graph > pipeline.dot"]))]
    Graph(graph::Args),
    /// List the built-in stages with their types and options
    #[command(after_help = examples(&["sumflow stages --json"]))]
    Stages(stages::Args),
    /// Measure, check or clean the cache
    #[command(subcommand)]
    #[command(after_help = examples(&["sumflow cache gc --older-than 7d"]))]
    Cache(cache::Action),
    /// Make a Rust crate for a plugin stage
    #[command(after_help = examples(&["sumflow new-plugin my-stage"]))]
    NewPlugin(new_plugin::Args),
    /// List the examples, or write one to a folder
    #[command(after_help = examples(&["sumflow example", "sumflow example kira-bubble"]))]
    Example(example::Args),
    /// Write the man pages to a folder
    #[command(after_help = examples(&["sumflow man man1"]))]
    Man(manual::ManArgs),
    /// Print a shell's completion script
    #[command(after_help = examples(&["sumflow completions bash > sumflow.bash"]))]
    Completions(manual::CompletionsArgs),
    #[command(hide = true, name = sumflow_engine::WORKER_COMMAND)]
    Worker(worker::Args),
    #[command(hide = true, name = sumflow_engine::BATCH_COMMAND)]
    Batch(worker::BatchArgs),
}

fn dispatch() -> exit::Exit {
    let command = Cli::parse().command;
    // A pipeline may run on other machines, and reports a task that meets too old a CPU by itself.
    use Command::{Batch, Run, Watch, Worker};
    if !matches!(command, Run { .. } | Watch { .. } | Worker(_) | Batch(_)) {
        cpu::check()?;
    }
    // Every other command leaves the mathematics to workers.
    use Command::{Asymptotic, Eval, InverseMellin, Simplify};
    if matches!(command, Simplify(_) | Eval(_) | Asymptotic(_) | InverseMellin(_)) {
        sumflow_engine::start_threads().map_err(Error::failed)?;
    }
    match command {
        Command::Solve(args) => solve::run(args),
        Command::Needs(args) => solve::needs(args),
        Command::Numeric(args) => numeric::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Guess(args) => guess::run(args),
        Command::Init(args) => init::run(args),
        Command::Run { args, executor } => run::run(args, &executor),
        Command::Watch { args, executor } => watch::run(args, &executor),
        Command::Simplify(args) => simplify::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Asymptotic(args) => asymptotic::run(args),
        Command::InverseMellin(args) => inverse_mellin::run(args),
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
