//! `sumflow eval`

use super::expression;
use crate::terminal::exit::{self, Exit};
use crate::terminal::options::assignment;
use std::ops::RangeInclusive;
use sumflow_formats::closed::{Direct, scope_of};
use sumflow_formats::print::Printer;
use sumflow_formats::syntax::{Source, limits, parse};
use sumflow_stage::Error;
use sumflow_stages::refusal;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    expression: expression::Args,
    /// The indices: 5, 1..20 or 2,4,10..12 [default: 1..10, if the expression has an index]
    #[arg(long, short, value_delimiter = ',', value_parser = indices, allow_hyphen_values = true)]
    n: Vec<RangeInclusive<i64>>,
    /// Give decimals too, to this many significant digits
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=limits::DIGITS as i64))]
    digits: Option<u32>,
    /// Give a symbol an exact value, such as a=3/7; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

fn indices(text: &str) -> Result<RangeInclusive<i64>, String> {
    let index = |text: &str| {
        let index =
            text.trim().parse().ok().filter(|n| (-limits::INDEX..=limits::INDEX).contains(n));
        index
            .ok_or(format!("expected an integer up to {}, or a range such as 1..20", limits::INDEX))
    };
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let range = index(first)?..=index(last)?;
    if range.is_empty() { Err("the range is empty".into()) } else { Ok(range) }
}

pub fn run(args: Args) -> Exit {
    let source = args.expression.source()?;
    for item in args.expression.items(&source)? {
        let symbols = item.symbols(&Vec::from_iter(args.set.iter().map(|set| set.0.as_str())))?;
        let mut scope = scope_of(&symbols);
        for (name, text) in &args.set {
            if *name == item.index {
                return Err(Error::BadInput(format!("{name} is the index: give it with --n")));
            }
            let value = Source::new(format!("--set {name}"), text.as_str());
            let number = scope.fraction(&parse(&value).map_err(refusal)?);
            scope.define(name, number.map_err(|fault| refusal(value.explain(fault)))?);
        }
        let is_sequence = !args.n.is_empty() || item.has_index();
        let points = match &args.n[..] {
            [] => Vec::from_iter(1..=if is_sequence { 10 } else { 1 }),
            ranges => ranges.iter().cloned().flatten().collect(),
        };
        let values = Direct::new(&scope).values(&item.node, &item.index, &points);
        let values = values.map_err(|fault| refusal(source.explain(fault)))?;
        let mut printer = Printer::new(&symbols);
        for (n, value) in points.into_iter().zip(values) {
            let exact = value.as_ref().map(|value| printer.constant(value));
            let decimal =
                value.zip(args.digits).map(|(value, digits)| printer.decimal(&value, digits));
            let exact = exact.transpose().map_err(Error::undecided)?;
            let decimal = decimal.transpose().map_err(Error::undecided)?;
            exit::print(if args.expression.json {
                let (name, n) = (&item.name, is_sequence.then_some(n));
                let object =
                    serde_json::json!({"name": name, "n": n, "value": exact, "decimal": decimal});
                format!("{object}\n")
            } else {
                let place = is_sequence.then(|| format!("{} = {n}", item.index));
                let labels = item.name.iter().chain(&place).map(|label| format!("{label}: "));
                let values = [exact.or(Some("undefined (a pole)".into())), decimal];
                let values = Vec::from_iter(values.into_iter().flatten()).join(" = ");
                format!("{}{values}\n", String::from_iter(labels))
            })?;
        }
    }
    Ok(0)
}
