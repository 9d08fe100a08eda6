//! `sumflow graph`

use crate::terminal::exit::{self, Exit};
use crate::terminal::options::PipelineArgs;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    pipeline: PipelineArgs,
    /// The language to draw in
    #[arg(long, value_enum, default_value = "dot")]
    format: Language,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    /// For Graphviz: `sumflow graph | dot -Tpdf > graph.pdf`
    Dot,
    /// For Markdown pages
    Mermaid,
}

pub fn run(args: Args) -> Exit {
    let (_, pipeline) = args.pipeline.load()?;
    exit::print(match args.format {
        Language::Dot => pipeline.dot(),
        Language::Mermaid => pipeline.mermaid(),
    })?;
    Ok(0)
}
