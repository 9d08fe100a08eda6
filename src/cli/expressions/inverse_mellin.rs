//! `sumflow inverse-mellin`

use super::answering;
use crate::terminal::exit::Exit;
use sumflow_analysis::Parity;
use sumflow_formats::finishing::inverse_mellin;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: answering::Args,
    /// Take the even or the odd integers alone
    #[arg(long, value_parser = answering::parities())]
    parity: Option<Parity>,
}

pub fn run(args: Args) -> Exit {
    args.input.answer(|subject| inverse_mellin(subject, args.parity))
}
