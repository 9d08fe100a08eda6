//! TOML values that remember where they were written.

use serde_json::Value;
use std::ops::Range;
use sumflow_diagnostic::{Diagnostic, nearest};
use sumflow_stage::Error;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(crate) type Span = Range<usize>;
pub(crate) type Checked<T> = Result<T, Fault>;

/// What is wrong in a pipeline file, and where.
pub(crate) struct Fault(Option<Span>, Diagnostic);

impl Fault {
    pub fn new(span: &Span, message: impl Into<String>) -> Self {
        Self(Some(span.clone()), Diagnostic::new(message))
    }

    pub fn nowhere(message: impl Into<String>) -> Self {
        Self(None, Diagnostic::new(message))
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self(self.0, self.1.help(help))
    }

    /// Suggests the name nearest to what was written, or else lists them if they are few.
    pub fn choose_from<'a>(self, written: &str, names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: Vec<&str> = names.into_iter().collect();
        match nearest(written, names.iter().copied()) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None if names.is_empty() => self.help("there are none"),
            None if names.len() > 40 => self,
            None => self.help(format!("choose from `{}`", names.join("`, `"))),
        }
    }

    pub fn render(self, file: &str, text: &str) -> Error {
        Error::bad_input(match self.0 {
            Some(span) => self.1.at(file, text, span),
            None => self.1,
        })
    }
}

/// A key or a string.
#[derive(Clone)]
pub(crate) struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(&self.span, message)
    }

    /// The position of this word among `names`. `what` names them in the message.
    pub fn among<'a>(
        &self,
        what: &str,
        names: impl IntoIterator<Item = &'a str, IntoIter: Clone>,
    ) -> Checked<usize> {
        let names = names.into_iter();
        let found = names.clone().position(|name| name == self.text);
        found.ok_or_else(|| {
            let fault = self.fault(format!("unknown {what} `{}`", self.text));
            fault.choose_from(&self.text, names)
        })
    }
}

#[derive(Clone)]
pub(crate) struct Item {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Text(String),
    /// A number or a boolean.
    Plain(Value),
    List(Vec<Item>),
    Table(Vec<(Word, Item)>),
}

impl Item {
    pub fn parse(text: &str) -> Checked<Self> {
        let table = DeTable::parse(text)
            .map_err(|error| Fault(error.span(), Diagnostic::of_toml(error.message())))?;
        Self::convert(Spanned::new(0..0, DeValue::Table(table.into_inner())))
    }

    fn convert(value: Spanned<DeValue>) -> Checked<Self> {
        let span = value.span();
        let number = |number: Option<Value>| {
            let out_of_range = || Fault::new(&span, "this number is out of range");
            number.map(Kind::Plain).ok_or_else(out_of_range)
        };
        let kind = match value.into_inner() {
            // A path that was decoded amiss would name another file.
            DeValue::String(text) if text.contains(char::REPLACEMENT_CHARACTER) => {
                return Err(
                    Fault::new(&span, "this is not in UTF-8").help("save the file as UTF-8")
                );
            }
            DeValue::String(text) => Kind::Text(text.into()),
            DeValue::Datetime(date) => Kind::Text(date.to_string()),
            DeValue::Boolean(flag) => Kind::Plain(flag.into()),
            DeValue::Integer(n) => {
                number(i64::from_str_radix(n.as_str(), n.radix()).ok().map(Value::from))?
            }
            DeValue::Float(x) => {
                let finite = x.as_str().parse::<f64>().ok().filter(|x| x.is_finite());
                number(finite.map(Value::from))?
            }
            DeValue::Array(items) => {
                Kind::List(items.into_iter().map(Self::convert).collect::<Checked<_>>()?)
            }
            DeValue::Table(table) => {
                let entries = table.into_iter().map(|(key, value)| {
                    let (span, text) = (key.span(), key.into_inner().into());
                    Ok((Word { text, span }, Self::convert(value)?))
                });
                Kind::Table(entries.collect::<Checked<_>>()?)
            }
        };
        Ok(Self { span, kind })
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(&self.span, message)
    }

    pub fn entries(&self) -> Checked<&[(Word, Item)]> {
        match &self.kind {
            Kind::Table(entries) => Ok(entries),
            _ => Err(self.fault("expected a table")),
        }
    }

    /// The values of these keys. Any other key is an error.
    pub fn fields<const N: usize>(&self, keys: [&str; N]) -> Checked<[Option<&Item>; N]> {
        let mut fields = [None; N];
        for (key, value) in self.entries()? {
            fields[key.among("key", keys)?] = Some(value);
        }
        Ok(fields)
    }

    pub fn word(&self) -> Checked<Word> {
        match &self.kind {
            Kind::Text(text) => Ok(Word { text: text.clone(), span: self.span.clone() }),
            _ => Err(self.fault("expected a string")),
        }
    }

    /// One string, or a list of them.
    pub fn words(&self) -> Checked<Vec<Word>> {
        match &self.kind {
            Kind::List(items) => items.iter().map(Self::word).collect(),
            _ => Ok(vec![self.word()?]),
        }
    }

    pub fn json(&self) -> Value {
        match &self.kind {
            Kind::Text(text) => text.as_str().into(),
            Kind::Plain(value) => value.clone(),
            Kind::List(items) => items.iter().map(Self::json).collect(),
            Kind::Table(entries) => {
                let entries = entries.iter();
                entries.map(|(key, item)| (&key.text, item.json())).collect()
            }
        }
    }
}

/// The entries of a table that may be left out.
pub(crate) fn entries(table: Option<&Item>) -> Checked<&[(Word, Item)]> {
    table.map_or(Ok(&[]), Item::entries)
}
