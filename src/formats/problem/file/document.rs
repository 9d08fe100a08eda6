//! TOML whose values know their place, with the messages for a wrong type or a wrong key.

use crate::syntax::{Diagnostic, Fault, Names, Source, Span, limits};
use std::sync::Arc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A value of a TOML file, with its key.
#[derive(Clone)]
pub(crate) struct Item {
    file: Source,
    /// The key; an element of a list has the list's.
    pub key: String,
    key_span: Span,
    span: Span,
    value: Value,
}

#[derive(Clone)]
enum Value {
    Text(String),
    Integer(Option<i64>),
    Float,
    Boolean(bool),
    Other,
    List(Vec<Item>),
    Table(Vec<Item>),
}

impl Item {
    /// The table that is the whole file.
    pub fn parse(file: &Source) -> Result<Self, Diagnostic> {
        let table = DeTable::parse(file.text()).map_err(|error| {
            let bytes = error.span().unwrap_or_default();
            Diagnostic::of_toml(error.message()).at(file.name(), file.text(), bytes)
        })?;
        Ok(Self::new(
            file,
            &Spanned::new(0..0, ""),
            &Spanned::new(0..0, DeValue::Table(table.into_inner())),
        ))
    }

    fn new(file: &Source, key: &Spanned<impl AsRef<str>>, value: &Spanned<DeValue>) -> Self {
        let span = |bytes: std::ops::Range<usize>| Span::new(bytes.start, bytes.end);
        let read = match value.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(digits) => {
                Value::Integer(i64::from_str_radix(digits.as_str(), digits.radix()).ok())
            }
            DeValue::Float(_) => Value::Float,
            DeValue::Boolean(truth) => Value::Boolean(*truth),
            DeValue::Datetime(_) => Value::Other,
            DeValue::Array(elements) => {
                Value::List(elements.iter().map(|element| Self::new(file, key, element)).collect())
            }
            DeValue::Table(table) => {
                let mut items: Vec<_> =
                    table.iter().map(|(key, value)| Self::new(file, key, value)).collect();
                items.sort_by_key(|item| item.key_span.start);
                Value::Table(items)
            }
        };
        let name = key.get_ref().as_ref().to_owned();
        Self {
            file: file.clone(),
            key: name,
            key_span: span(key.span()),
            span: span(value.span()),
            value: read,
        }
    }

    /// Lets the expressions in it, and in the files that it names, know the problem's names.
    pub fn set_names(&mut self, names: &Arc<Names>) {
        self.file = self.file.with_names(names);
        if let Value::List(items) | Value::Table(items) = &mut self.value {
            items.iter_mut().for_each(|item| item.set_names(names));
        }
    }

    /// The expressions in a file that this value names.
    pub fn named_file(&self, name: String, bytes: Vec<u8>) -> Result<Source, Diagnostic> {
        Ok(Source::decode(name, bytes)?.without_saved().beside(&self.file))
    }

    /// An error at the value.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.file.explain(Fault::new(self.span, message))
    }

    /// An error at the key.
    pub fn key_error(&self, message: impl Into<String>) -> Diagnostic {
        self.file.explain(Fault::new(self.key_span, message))
    }

    /// An error at a key that should be one of `names`.
    pub fn misspelt<'a>(
        &self,
        message: impl Into<String>,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        self.file.explain(Fault::new(self.key_span, message).suggest(&self.key, names))
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        self.error(format!("`{}` needs {wanted} here", self.key))
    }

    /// The entries of a table, in the order of the file.
    pub fn entries(&self) -> Result<&[Item], Diagnostic> {
        match &self.value {
            Value::Table(items) => Ok(items),
            _ => Err(self.expected("a table")),
        }
    }

    /// Whether this is a table.
    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    /// Whether this is a list.
    pub fn is_list(&self) -> bool {
        matches!(self.value, Value::List(_))
    }

    /// Checks that this is a table with no other keys than these.
    pub fn only(&self, keys: &[&str]) -> Result<(), Diagnostic> {
        match self.entries()?.iter().find(|item| !keys.contains(&item.key.as_str())) {
            Some(item) => {
                Err(item.misspelt(format!("unknown key `{}`", item.key), keys.iter().copied()))
            }
            None => Ok(()),
        }
    }

    /// An entry of a table.
    pub fn get(&self, key: &str) -> Option<&Item> {
        self.entries().ok()?.iter().find(|item| item.key == key)
    }

    /// The entries of the table under `key`; none if the key is absent.
    pub fn section(&self, key: &str) -> Result<&[Item], Diagnostic> {
        self.get(key).map_or(Ok(&[]), Item::entries)
    }

    /// The elements of a list. A single value stands for a list of one.
    pub fn elements(&self) -> &[Item] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// `true` or `false`, if it is one.
    pub fn boolean(&self) -> Option<bool> {
        if let Value::Boolean(truth) = self.value { Some(truth) } else { None }
    }

    /// Adds the entries of another table. They replace those of the same key, table by table.
    pub fn merge(&mut self, other: Item) {
        match (&mut self.value, other) {
            (Value::Table(own), Item { value: Value::Table(new), .. }) => {
                for item in new {
                    match own.iter_mut().find(|it| it.key == item.key) {
                        Some(old) => old.merge(item),
                        None => own.push(item),
                    }
                }
            }
            (_, other) => *self = other,
        }
    }

    /// A string.
    pub fn text(&self) -> Result<&str, Diagnostic> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("a string")),
        }
    }

    /// An index or an order, with or without quotes.
    pub fn integer(&self) -> Result<i64, Diagnostic> {
        let integer = match &self.value {
            Value::Integer(integer) => Some(integer.unwrap_or(i64::MAX)),
            Value::Text(text) => parse_integer(text),
            _ => None,
        };
        within_limit(integer.ok_or_else(|| self.expected("an integer"))?)
            .map_err(|message| self.error(message))
    }

    /// The key, which must be an index.
    pub fn index(&self) -> Result<i64, Diagnostic> {
        let index = parse_integer(&self.key)
            .ok_or_else(|| self.key_error("expected an index n, such as 0 or -1"))?;
        within_limit(index).map_err(|message| self.key_error(message))
    }

    /// An expression: a string, or an integer.
    pub fn expression(&self) -> Result<Source, Diagnostic> {
        match &self.value {
            Value::Text(text) => Ok(self.file.quoted(self.span.range(), text)),
            Value::Integer(Some(integer)) => {
                Ok(self.file.quoted(self.span.range(), &integer.to_string()))
            }
            Value::Float => Err(self
                .error("this is a floating-point number, and exact input is needed")
                .help("write a fraction in quotes, such as \"1/2\"")),
            _ => Err(self.expected("an expression in quotes")),
        }
    }

    /// The key as an expression.
    pub fn key_expression(&self) -> Source {
        self.file.quoted(self.key_span.range(), &self.key)
    }
}

fn parse_integer(text: &str) -> Option<i64> {
    text.trim().replace('−', "-").parse().ok()
}

fn within_limit(integer: i64) -> Result<i64, String> {
    match (-limits::INDEX..=limits::INDEX).contains(&integer) {
        true => Ok(integer),
        false => {
            Err(format!("this is beyond the limit of {} on indices and orders", limits::INDEX))
        }
    }
}

/// The keys of a problem file.
pub(crate) const KEYS: [&str; 26] = [
    "variable",
    "regulator",
    "parameters",
    "matrix",
    "matrix_file",
    "invariants",
    "rhs",
    "equations",
    "equations_file",
    "derivatives_file",
    "table_files",
    "masters_file",
    "moments_file",
    "moments_step",
    "unknowns",
    "set",
    "substitute",
    "exponent",
    "start",
    "order",
    "known",
    "initial",
    "branches",
    "combinations",
    "conditions",
    "conditions_file",
];
