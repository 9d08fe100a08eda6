//! `sumflow simplify`

use super::expression::Args;
use crate::terminal::exit::{self, Exit};
use sumflow_formats::closed::{Failure, simplify};
use sumflow_formats::write::wrap;
use sumflow_stage::Error;
use sumflow_stages::refusal;

pub fn run(args: Args) -> Exit {
    let (source, mut output) = (args.source()?, String::new());
    for item in args.items(&source)? {
        let simplified = simplify(&source, &item.node, &item.index, &item.symbols(&[])?);
        let (text, from) = simplified.map_err(|failure| match failure {
            Failure::Input(diagnostic) => refusal(diagnostic),
            Failure::Check(why) => Error::Failed(format!("the answer failed its check: {why}")),
        })?;
        let from = from.max(item.from.unwrap_or(from));
        let range = format!("(* for {} >= {from} *)", item.index);
        output += &match (&item.name, args.json) {
            (name, true) => {
                let index = &item.index;
                let object = serde_json::json!({"name": name, "index": index, "closed_form": text, "from": from});
                format!("{object}\n")
            }
            (Some(name), _) => format!("{name} =\n  {};\n{range}\n", wrap(&text, 2)),
            (None, _) => format!("{}\n{range}\n", wrap(&text, 0)),
        };
    }
    exit::print(output)?;
    Ok(0)
}
