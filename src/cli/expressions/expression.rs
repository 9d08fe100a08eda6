//! What `simplify` and `eval` share: an expression from an argument, a file or standard input.

use std::io::Read;
use std::path::Path;
use sumflow_algebra::Var;
use sumflow_formats::syntax::{Kind, Node, Source, limits, parse, parse_statements};
use sumflow_formats::value;
use sumflow_stage::{Error, Result};
use sumflow_stages::refusal;
use sumflow_systems::problem::Symbols;

#[derive(clap::Args)]
pub struct Args {
    /// The expression, the path of a file that holds it, or - for standard input
    #[arg(allow_hyphen_values = true, default_value = "-")]
    expression: String,
    /// The name of the index [default: n, or N if the expression has that and no n]
    #[arg(long, value_name = "NAME")]
    index: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

/// One expression, or one of a file's definitions `name = ...`.
pub struct Item<'a> {
    pub name: Option<String>,
    pub node: Node<'a>,
    pub index: String,
}

impl Args {
    pub fn source(&self) -> Result<Source> {
        let text = self.expression.as_str();
        // No expression holds a dot outside a number or a comment, so this is a mistyped path.
        let has_extension = text.rsplit_once('.').is_some_and(|(_, extension)| {
            !extension.is_empty() && extension.chars().all(char::is_alphabetic)
        });
        let (name, reader): (_, std::io::Result<Box<dyn Read>>) = match text {
            "-" => ("standard input", Ok(Box::new(std::io::stdin()))),
            _ if has_extension || text.contains('/') && Path::new(text).is_file() => {
                (text, std::fs::File::open(text).map(|file| Box::new(file) as _))
            }
            _ => return Ok(Source::new("expression", text)),
        };
        let mut bytes = Vec::new();
        reader
            .and_then(|reader| reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::BadInput(format!("cannot read {name}: {error}")))?;
        Source::decode(name, bytes).map_err(refusal)
    }

    pub fn items<'a>(&self, source: &'a Source) -> Result<Vec<Item<'a>>> {
        let is_definition = |node: &Node| matches!(node.kind, Kind::Set(_));
        let nodes = match parse_statements(source) {
            Ok(nodes) if !nodes.is_empty() && nodes.iter().all(is_definition) => nodes,
            _ => vec![parse(source).map_err(refusal)?],
        };
        let item = |node: Node<'a>| {
            let name = node.children().next().filter(|_| is_definition(&node)).map(Node::to_string);
            let node = node.unnamed().clone();
            let usual = if is_free(&node, "N") && !is_free(&node, "n") { "N" } else { "n" };
            Item { name, node, index: self.index.clone().unwrap_or(usual.into()) }
        };
        Ok(nodes.into_iter().map(item).collect())
    }
}

/// Whether a symbol occurs other than as the index of a sum or product.
fn is_free(node: &Node, name: &str) -> bool {
    let Some(("Sum" | "Product", [body, ranges @ ..])) = node.call() else {
        return node.symbol() == Some(name) || node.children().any(|child| is_free(child, name));
    };
    for (index, bounds) in ranges.iter().filter_map(|range| range.list()?.split_first()) {
        let is_in_bounds = bounds.iter().any(|bound| is_free(bound, name));
        if is_in_bounds || index.symbol() == Some(name) {
            return is_in_bounds;
        }
    }
    is_free(body, name)
}

impl Item<'_> {
    pub fn has_index(&self) -> bool {
        is_free(&self.node, &self.index)
    }

    /// The names of the symbols that are more than factors, apart from those that are `set`.
    pub fn symbols(&self, set: &[&str]) -> Result<Symbols> {
        let mut symbols = Symbols::default();
        let names = value::parameters(&self.node).into_iter();
        let is_own = |name: &&str| ![&self.index, &symbols.regulator].contains(&&name.to_string());
        symbols.parameters =
            names.filter(is_own).filter(|name| !set.contains(name)).map(String::from).collect();
        match symbols.parameters.len() > Var::PARAMETERS {
            true => Err(Error::Undecided(format!("more than {} parameters", Var::PARAMETERS))),
            false => Ok(symbols),
        }
    }
}
