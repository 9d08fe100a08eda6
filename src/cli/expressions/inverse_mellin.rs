//! `sumflow inverse-mellin`

use super::answering;
use crate::terminal::exit::Exit;
use sumflow_algebra::Undecided;
use sumflow_analysis::Parity;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: answering::Args,
    /// Take the even or the odd integers alone
    #[arg(long, value_parser = answering::parities())]
    parity: Option<Parity>,
}

pub fn run(args: Args) -> Exit {
    args.input.answer(|_| Err(Undecided("this is not implemented yet".into()).into()))
}
