//! `sumflow simplify`

use super::expression;
use crate::terminal::exit::{self, Exit};
use sumflow_formats::definite::{Simplified, simplify};
use sumflow_formats::write::wrap;
use sumflow_stages::finishing::failure;
use sumflow_systems::problem::Status;

#[derive(clap::Args)]
#[group(id = "simplify")]
pub struct Args {
    #[command(flatten)]
    expression: expression::Args,
    /// Expand in the regulator ep, up to this power
    #[arg(long, allow_negative_numbers = true, value_parser = clap::value_parser!(i64).range(-24..=24))]
    order: Option<i64>,
}

pub fn run(Args { expression: args, order }: Args) -> Exit {
    let (source, mut output, mut status) = (args.source()?, String::new(), Status::Solved);
    for item in args.items(&source)? {
        let (name, index, symbols) = (&item.name, &item.index, item.symbols(&[])?);
        let holding = |from: i64| from.max(item.from.unwrap_or(from));
        output += &match simplify(&source, &item.node, index, &symbols, order, item.from)
            .map_err(failure)?
        {
            Simplified::Closed(text, from) => {
                let from = holding(from);
                let range = format!("(* for {index} >= {from} *)");
                match (name, args.json) {
                    (_, true) => {
                        let object = serde_json::json!({"name": name, "index": index, "closed_form": text, "from": from});
                        format!("{object}\n")
                    }
                    (Some(name), _) => format!("{name} =\n  {};\n{range}\n", wrap(&text, 2)),
                    (None, _) => format!("{}\n{range}\n", wrap(&text, 0)),
                }
            }
            Simplified::Outside { order, recurrence, from, values } => {
                let from = holding(from);
                status = Status::NoClosedForm;
                if args.json {
                    let object = serde_json::json!({
                        "name": name, "index": index, "status": "no-closed-form", "closed_form": null,
                        "order": order, "recurrence": recurrence, "from": from, "values": values,
                    });
                    format!("{object}\n")
                } else {
                    let (name, regulator) =
                        (name.as_deref().unwrap_or("the input"), &symbols.regulator);
                    let subject = match item.node.mentions(regulator) {
                        true => format!("the coefficient of {regulator}^{order} in {name}"),
                        false => name.into(),
                    };
                    let values =
                        String::from_iter(values.iter().map(|(n, it)| format!("F[{n}] == {it}\n")));
                    let recurrence = wrap(&recurrence, 0);
                    format!(
                        "(* {subject} has no closed form; as F it obeys, for {index} >= {from}: *)\n{recurrence}\n{values}"
                    )
                }
            }
        };
    }
    exit::print(output)?;
    Ok(status.exit_code())
}
