//! `sumflow eval`

use super::answering;
use crate::terminal::exit::Exit;
use crate::terminal::options;
use std::path::PathBuf;
use sumflow_analysis::Parity;
use sumflow_formats::finishing::{Place, places, places_in, values};
use sumflow_formats::syntax::Source;
use sumflow_stage::Error;
use sumflow_stages::refusal;

/// What one item of the list stands for. Under another name, clap would take it apart.
type Places = std::vec::Vec<Place>;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: answering::Args,
    /// The indices: 5, 1..20, 2,4,10..12 or 3/2+7*I [default: 1..10, if the expression has an index]
    #[arg(long, short, value_delimiter = ',', value_parser = places, allow_hyphen_values = true)]
    n: Vec<Places>,
    /// Take more points from a file: one a line, or two columns for the real and imaginary part
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// Continue from the even or the odd integers
    #[arg(long, value_parser = answering::parities())]
    parity: Option<Parity>,
    /// Give decimals, to this many significant digits [default for a continuation: 15]
    #[arg(long, value_parser = options::digits())]
    digits: Option<u32>,
}

pub fn run(args: Args) -> Exit {
    let mut places = args.n.concat();
    if let Some(path) = &args.points {
        let name = path.display().to_string();
        let unread = |error| Error::BadInput(format!("cannot read {name}: {error}"));
        let source = Source::decode_verbatim(&name, std::fs::read(path).map_err(unread)?);
        places.extend(source.and_then(|source| places_in(&source)).map_err(refusal)?);
    }
    args.input.answer(|subject| values(subject, &places, args.parity, args.digits))
}
