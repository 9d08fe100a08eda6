//! `${name}` in the strings of a pipeline.
//!
//! Parameters are filled in at once. Names whose values come later, such as `problem`, become
//! marks, so that no text is ever scanned for `${` twice.

use super::document::{Checked, Fault, Item, Kind, Span, Word, entries};
use crate::task::marks::{MARK, mark};
use serde_json::Value;
use std::mem::discriminant;

/// The names that the engine fills in, and where each has a value.
const RESERVED: [(&str, &str); 5] = [
    ("problem", "in `options` and `write`, if there is a table [problems]"),
    ("problem_file", "in `options` and `write`, if there is a table [problems]"),
    ("part", "in `write`"),
    ("out", "in the `args` of a command"),
    ("in", "in the `args` of a command, as `${in.NAME}` for one of its inputs"),
];

pub(crate) struct Params(Vec<(String, Item)>);

impl Params {
    /// The table `[params]`, with the command line's values in place of its own.
    pub fn new(table: Option<&Item>, overrides: &[(String, String)]) -> Checked<Self> {
        let mut params = Vec::new();
        for (name, value) in entries(table)? {
            if RESERVED.iter().any(|reserved| reserved.0 == name.text) {
                return Err(name.fault(format!("the name `{}` is reserved", name.text)));
            }
            // A value may use the parameters above it.
            let mut value = Self(params.clone()).expand(value, &[])?;
            if let Some((_, text)) = overrides.iter().rfind(|set| set.0 == name.text) {
                value = replacement(&name.text, &value, text)?;
            }
            params.push((name.text.clone(), value));
        }
        let params = Self(params);
        match overrides.iter().find(|set| params.get(&set.0).is_none()) {
            None => Ok(params),
            Some((name, _)) => {
                Err(Fault::nowhere(format!("--set: the pipeline has no parameter `{name}`"))
                    .choose_from(name, params.names()))
            }
        }
    }

    fn get(&self, name: &str) -> Option<&Item> {
        self.0.iter().find(|param| param.0 == name).map(|p| &p.1)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|param| param.0.as_str())
    }

    /// Fills parameters into every string of `item`, and marks the names in `later`.
    pub fn expand(&self, item: &Item, later: &[String]) -> Checked<Item> {
        let kind = match &item.kind {
            Kind::Text(text) => {
                // A parameter that stands alone keeps its type.
                let name = text.strip_prefix("${").and_then(|t| t.strip_suffix('}'));
                match name.and_then(|name| self.get(name)) {
                    Some(value) => return Ok(moved(value, &item.span)),
                    None => Kind::Text(self.fill(text, item, later)?),
                }
            }
            Kind::Plain(_) => item.kind.clone(),
            Kind::List(items) => {
                let items = items.iter().map(|item| self.expand(item, later));
                Kind::List(items.collect::<Checked<_>>()?)
            }
            Kind::Table(entries) => {
                let entries = entries.iter();
                let entries =
                    entries.map(|(key, item)| Ok((key.clone(), self.expand(item, later)?)));
                Kind::Table(entries.collect::<Checked<_>>()?)
            }
        };
        let span = item.span.clone();
        Ok(Item { span, kind })
    }

    fn fill(&self, mut rest: &str, item: &Item, later: &[String]) -> Checked<String> {
        const ESCAPE: &str = "write `$${` for a plain `${`";
        if rest.contains(MARK) {
            return Err(item.fault("a string cannot hold the character U+0000"));
        }
        let mut filled = String::new();
        while let Some((before, after)) = rest.split_once("${") {
            filled += before;
            if before.ends_with('$') {
                filled.push('{');
                rest = after;
                continue;
            }
            let unclosed = || item.fault("`${` is not closed").help(ESCAPE);
            let name;
            (name, rest) = after.split_once('}').ok_or_else(unclosed)?;
            let family = name.split('.').next();
            filled += &match self.get(name).map(|value| &value.kind) {
                Some(Kind::Text(text)) => text.clone(),
                Some(Kind::Plain(value)) => value.to_string(),
                Some(_) => return Err(item.fault(format!("`${{{name}}}` must stand alone"))),
                None if later.iter().any(|known| known == name) => mark(name),
                None => {
                    let fault = item.fault(format!("`${{{name}}}` has no value here"));
                    let names = self.names().chain(later.iter().map(String::as_str));
                    return Err(match RESERVED.iter().find(|r| Some(r.0) == family) {
                        Some((_, place)) => fault.help(format!("it has one {place}")),
                        None => fault.choose_from(name, names).help(ESCAPE),
                    });
                }
            };
        }
        Ok(filled + rest)
    }
}

/// The value of `--set name=text`, which must be of the default's kind.
fn replacement(name: &str, default: &Item, text: &str) -> Checked<Item> {
    if let Kind::Text(_) = default.kind {
        let (span, kind) = (default.span.clone(), Kind::Text(text.into()));
        return Ok(Item { span, kind });
    }
    let parsed = Item::parse(&format!("value = {text}")).ok();
    let value = parsed.as_ref().and_then(|table| table.fields(["value"]).ok()?[0]);
    let alike =
        |value: &&Item| discriminant::<Value>(&value.json()) == discriminant(&default.json());
    let unlike = || default.fault(format!("--set {name}={text}: expected a value like this one"));
    Ok(moved(value.filter(alike).ok_or_else(unlike)?, &default.span))
}

/// A copy of `item` whose errors point at `span`.
fn moved(item: &Item, span: &Span) -> Item {
    let kind = match &item.kind {
        Kind::List(items) => Kind::List(items.iter().map(|item| moved(item, span)).collect()),
        Kind::Table(entries) => {
            let entries = entries.iter().map(|(key, item)| {
                let (text, at) = (key.text.clone(), span.clone());
                (Word { text, span: at }, moved(item, span))
            });
            Kind::Table(entries.collect())
        }
        kind => kind.clone(),
    };
    let span = span.clone();
    Item { span, kind }
}
