//! Any one input file, read without a problem file: what `sumflow inspect` starts from.

use super::Reading;
use super::file::document::{Item, KEYS};
use super::file::folder::{Files, Folder};
use super::symbols::settings::{DIMENSIONS, REGULATORS};
use super::written::sides::is_equation;
use crate::ibp::{Matrices, Table, read_masters};
use crate::syntax::{Diagnostic, Dialect, Kind, Node, Parser, Source, Token, parse_statements};
use std::collections::BTreeSet;
use std::path::Path;

/// What a file turned out to be.
pub enum Survey {
    /// A problem; for a bare system, with the problem file that was assumed for it.
    System(Box<Reading>, Option<String>),
    /// A reduction table or a list of masters: a description, and the masters.
    Integrals(String, Vec<String>),
}

impl Survey {
    /// Reads a problem file, a system, a table or a list of masters. The names of a bare system's
    /// variable and regulator are guessed unless they are given.
    pub fn open(
        path: &Path,
        variable: Option<&str>,
        regulator: Option<&str>,
        files: &mut dyn Files,
    ) -> Result<Self, Diagnostic> {
        let read = super::file::folder::read(path, files);
        let mut folder = Folder { path: path.parent().unwrap_or(path), files };
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let Ok((name, bytes)) = read else {
            // It may be a folder of DiffExp, whose reader knows.
            let (variable, regulator) = (variable.unwrap_or("x"), regulator.unwrap_or("ep"));
            return Self::assuming(keys("matrix_file", &file, variable, regulator), &mut folder);
        };
        let verbatim = Source::decode_verbatim(&name, bytes)?;
        let document = Item::parse(&verbatim);
        let has_keys = document
            .as_ref()
            .is_ok_and(|document| KEYS.iter().any(|key| document.get(key).is_some()));
        if has_keys || path.extension().is_some_and(|extension| extension == "toml") {
            if variable.or(regulator).is_some() {
                return Err(Diagnostic::new(
                    "a problem file names its variable and its regulator itself",
                ));
            }
            return Ok(Self::System(Box::new(Reading::read(document?, &[], &mut folder)?), None));
        }
        let source = verbatim.respelt().without_saved();
        let named = if Table::is_in(&source) {
            let table = Table::read(source.clone())?;
            if table.derivatives.is_empty() {
                table.doubts().for_each(|doubt| folder.files.warn(&doubt));
                let masters = table.masters()?.iter().map(ToString::to_string).collect();
                return Ok(Self::Integrals(format!("{name}: {}", table.summary()), masters));
            }
            table.derivatives.iter().map(|derivative| derivative.variable.clone()).collect()
        } else if let Ok(masters) = read_masters(&source) {
            return Ok(Self::Integrals(
                format!("{name}: a list of masters"),
                masters.into_iter().map(|master| master.name).collect(),
            ));
        } else {
            named_variables(&source)?
        };
        Self::assuming(assumed_problem(&file, &source, &named, variable, regulator)?, &mut folder)
    }

    fn assuming(assumed: String, folder: &mut Folder) -> Result<Self, Diagnostic> {
        let document = Item::parse(&Source::decode_verbatim(
            "the assumed problem file",
            assumed.clone().into_bytes(),
        )?)?;
        Ok(Self::System(Box::new(Reading::read(document, &[], folder)?), Some(assumed)))
    }
}

/// The variables that a file of matrices or equations names.
fn named_variables(source: &Source) -> Result<Vec<String>, Diagnostic> {
    if Matrices::matrix_market(source).or(Matrices::in_columns(source)).is_some() {
        return Ok(Vec::new());
    }
    let statements = parse_statements(source)?;
    let equation = statements.iter().find_map(|node| node.find(&is_equation));
    let is_derivative = |node: &Node| {
        matches!(node.call(), Some(("D", _)))
            || matches!(&node.kind, Kind::Call(head, _) if head.symbol().is_none())
    };
    if let Some(equation) = equation {
        let arguments =
            equation.find(&is_derivative).into_iter().flat_map(|call| call.children().skip(1));
        let names: Vec<_> = arguments
            .filter_map(|it| it.list().and_then(<[_]>::first).unwrap_or(it).symbol())
            .map(str::to_owned)
            .collect();
        return Ok(if names.is_empty() { vec!["x".to_owned()] } else { names });
    }
    let matrices = Matrices::find(&statements).map_err(|fault| source.explain(fault))?.matrices;
    Ok(matrices
        .iter()
        .filter_map(|matrix| matrix.variable.as_ref()?.symbol())
        .map(str::to_owned)
        .collect())
}

/// The symbols that are neither called nor assigned to.
fn symbols(source: &Source) -> BTreeSet<&str> {
    let mut symbols = BTreeSet::new();
    for line in source.lines().filter(|line| !source.text()[line.range()].starts_with('%')) {
        // A line can end inside a string or a comment; its symbols up to there are enough for a guess.
        let Ok(mut parser) = Parser::new(source, line, Dialect::Mathematica) else { continue };
        while let (token, text) = parser.peek()
            && token != Token::End
            && parser.advance().is_ok()
        {
            if token == Token::Symbol && !matches!(parser.peek().0, Token::Mark(b'[' | b'=')) {
                symbols.insert(text);
            }
        }
    }
    symbols
}

fn assumed_problem(
    file: &str,
    source: &Source,
    named: &[String],
    variable: Option<&str>,
    regulator: Option<&str>,
) -> Result<String, Diagnostic> {
    let mut symbols = symbols(source);
    let regulator =
        regulator.or(REGULATORS.into_iter().find(|name| symbols.contains(name))).unwrap_or("ep");
    let dimension = DIMENSIONS
        .into_iter()
        .find(|name| symbols.contains(name) && ![variable, Some(regulator)].contains(&Some(name)));
    symbols.retain(|name| {
        ![regulator, super::symbols::settings::EPSILON, "I", "Automatic"].contains(name)
            && Some(*name) != dimension
    });
    let candidates: Vec<&str> = if named.is_empty() {
        symbols.into_iter().collect()
    } else {
        named.iter().map(String::as_str).collect()
    };
    let variable = match (variable, &candidates[..]) {
        (Some(variable), _) => variable,
        (_, all) if all.is_empty() || all.contains(&"x") => "x",
        (_, [first, rest @ ..]) if rest.is_empty() || !named.is_empty() => first,
        _ => {
            let error = Diagnostic::new(format!(
                "{} does not say which of {} is the variable",
                source.name(),
                candidates.join(", ")
            ));
            return Err(error.help("name it with --variable"));
        }
    };
    let key = if Table::is_in(source) {
        "derivatives_file"
    } else if parse_statements(source)
        .is_ok_and(|all| all.iter().any(|it| it.find(&is_equation).is_some()))
    {
        "equations_file"
    } else {
        "matrix_file"
    };
    let mut text = keys(key, file, variable, regulator);
    if let Some(dimension) = dimension {
        text += &format!("set = {{ {dimension} = {} }}\n", quoted(&format!("4 - 2*{regulator}")));
    }
    Ok(text)
}

fn keys(key: &str, file: &str, variable: &str, regulator: &str) -> String {
    let [file, variable, regulator] = [file, variable, regulator].map(quoted);
    format!("{key} = {file}\nvariable = {variable}\nregulator = {regulator}\n")
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
