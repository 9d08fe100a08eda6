//! `sumflow stages`

use crate::terminal::exit::{self, Exit};
use sumflow_stage::{Mode, Port, Registry, Signature};

#[derive(clap::Args)]
pub struct Args {
    /// Print a JSON list of signatures
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Exit {
    let registry = sumflow_stages::registry();
    let signatures = sumflow_engine::signatures(&registry);
    let texts = signatures.iter().map(|signature| describe(signature, &registry));
    exit::print(match args.json {
        true => format!("{:#}\n", serde_json::json!(signatures)),
        false => texts.collect::<Vec<_>>().join("\n"),
    })?;
    Ok(0)
}

fn describe(signature: &Signature, registry: &Registry) -> String {
    let Signature { name, summary, inputs, output, parts, options, .. } = signature;
    let mut text = format!("{name}\n  {summary}\n");
    for Port { name, artifact, mode } in inputs {
        let remark = match mode {
            Mode::One => "",
            Mode::Optional => ", optional",
            Mode::Many => ", any number",
            Mode::Parts => ", all parts",
            Mode::Below => ", its own outputs for the parts below; not wired",
        };
        text += &format!("  input   {name}: {artifact}{remark}\n");
    }
    let parts = if *parts { ", in parts" } else { "" };
    let sealed = registry.artifact(output).is_some_and(|artifact| artifact.sealed);
    let sealed = if sealed { ", which no plugin may make" } else { "" };
    text += &format!("  output  {output}{parts}{sealed}\n");
    for (name, default) in options {
        text += &match default.is_null() {
            true => format!("  option  {name}, unset\n"),
            false => format!("  option  {name} = {default}\n"),
        };
    }
    text
}
