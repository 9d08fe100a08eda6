//! An answer about one expression, in a form that every writer takes.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// An expansion, a value or a distribution. Expressions are text, in Mathematica's syntax.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// The name of the definition that it is about.
    pub name: Option<String>,
    /// The keys of its JSON object, but for `name`.
    pub fields: Map<String, Value>,
    /// What the other formats say.
    pub lines: Vec<Line>,
}

/// One statement of an [`Answer`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Line {
    /// A person reads `label: text`, and a program gets `text` as the value of name`part`[`argument`].
    Formula {
        /// What the expression is, or nothing.
        label: String,
        /// Letters and digits that tell it from the answer's other expressions, or nothing.
        part: String,
        /// The index, the variable or the point.
        argument: String,
        /// The expression.
        text: String,
    },
    /// The value at one point. A program gets the last of the `texts`.
    Value {
        /// Which point it is, or nothing.
        label: String,
        /// The point.
        argument: String,
        /// The same number, exactly or in decimals.
        texts: Vec<String>,
    },
    /// A remark.
    Note(String),
}

impl Answer {
    /// An answer with the keys of a JSON object.
    pub fn new(object: Value, lines: Vec<Line>) -> Answer {
        let fields = if let Value::Object(fields) = object { fields } else { Map::new() };
        Answer { name: None, fields, lines }
    }

    /// What stands for an expression that is beyond the implementation, among others that are not.
    pub fn undecided(reason: &str) -> Answer {
        let object = serde_json::json!({"status": "undecided", "message": reason});
        Answer::new(object, vec![Line::Note(format!("undecided: {reason}"))])
    }

    /// Whether this is [`Answer::undecided`].
    pub fn is_undecided(&self) -> bool {
        self.fields.get("status").is_some_and(|status| status == "undecided")
    }

    /// The JSON object.
    pub fn json(&self) -> Value {
        let mut fields = self.fields.clone();
        fields.insert("name".into(), self.name.clone().into());
        Value::Object(fields)
    }
}

impl Line {
    /// A [`Line::Formula`].
    pub fn formula(label: &str, part: &str, argument: &str, text: &str) -> Line {
        let [label, part, argument, text] = [label, part, argument, text].map(String::from);
        Line::Formula { label, part, argument, text }
    }
}
