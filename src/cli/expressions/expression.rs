//! What the commands for expressions share: the items of an argument, a file or standard input.

use crate::terminal::exit;
use crate::terminal::options::assignment;
use std::io::Read;
use std::path::Path;
use sumflow_formats::convert::definitions::{self, Choice, Definitions};
use sumflow_formats::syntax::{Source, limits};
use sumflow_stage::{Error, Result};
use sumflow_stages::refusal;
use sumflow_systems::problem::Symbols;

#[derive(clap::Args)]
pub struct Args {
    /// The expression, the path of a file that holds it, or - for standard input
    #[arg(allow_hyphen_values = true, default_value = "-")]
    expression: String,
    /// Take only this definition of the file, or this unknown of a result
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// Let a symbol stand for an expression, such as eta=1/(N*(N+1)); may be repeated
    #[arg(long, value_name = "NAME=EXPR", value_parser = assignment)]
    define: Vec<(String, String)>,
    /// The name of the index [default: n, or N if the expression has that and no n]
    #[arg(long, value_name = "NAME")]
    index: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

/// An item whose limits are a command's errors.
pub struct Item<'a>(pub definitions::Item<'a>);

impl<'a> std::ops::Deref for Item<'a> {
    type Target = definitions::Item<'a>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Item<'_> {
    pub fn symbols(&self, set: &[&str]) -> Result<Symbols> {
        self.0.symbols(set).map_err(Error::undecided)
    }
}

impl Args {
    pub fn source(&self) -> Result<Definitions> {
        let (name, bytes) = self.bytes()?;
        let mut definitions = Definitions::decode(name, bytes).map_err(refusal)?;
        for (name, value) in &self.define {
            definitions.define(name, Source::new(format!("--define {name}"), value.as_str()));
        }
        Ok(definitions)
    }

    fn bytes(&self) -> Result<(&str, Vec<u8>)> {
        let text = self.expression.as_str();
        // No expression holds a dot outside a number or a comment, so this is a mistyped path.
        let has_extension = text.rsplit_once('.').is_some_and(|(stem, extension)| {
            !extension.is_empty()
                && !stem.ends_with('.')
                && extension.chars().all(char::is_alphabetic)
        });
        let (name, reader): (_, std::io::Result<Box<dyn Read>>) = match text {
            "-" => ("standard input", Ok(Box::new(std::io::stdin()))),
            _ if has_extension || text.contains('/') && Path::new(text).is_file() => {
                (text, std::fs::File::open(text).map(|file| Box::new(file) as _))
            }
            _ => return Ok(("expression", text.into())),
        };
        let mut bytes = Vec::new();
        reader
            .and_then(|reader| reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::BadInput(format!("cannot read {name}: {error}")))?;
        Ok((name, bytes))
    }

    /// The chosen items. Their warnings go to standard error.
    pub fn items<'a>(&self, source: &'a Definitions) -> Result<Vec<Item<'a>>> {
        let choice = Choice { name: self.name.as_deref(), index: self.index.as_deref() };
        let found = source.items(choice).map_err(refusal)?;
        found.warnings.iter().for_each(|warning| exit::tell(format!("warning: {warning}")));
        Ok(found.items.into_iter().map(Item).collect())
    }
}
