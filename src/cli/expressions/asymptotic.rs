//! `sumflow asymptotic`

use super::answering;
use crate::terminal::exit::Exit;
use crate::terminal::options;
use sumflow_analysis::Parity;
use sumflow_formats::finishing::{TERMS, asymptotic};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: answering::Args,
    /// Give every power down to n^-K
    #[arg(long, value_name = "K", default_value_t = TERMS)]
    terms: u32,
    /// Take the even or the odd integers alone, and put in the value of (-1)^n
    #[arg(long, value_parser = answering::parities())]
    parity: Option<Parity>,
    /// Give the coefficients as decimals, to this many significant digits
    #[arg(long, value_parser = options::digits())]
    digits: Option<u32>,
}

pub fn run(args: Args) -> Exit {
    args.input.answer(|subject| asymptotic(subject, args.terms, args.parity, args.digits))
}
