//! A solution's values as text, CSV or JSON.

use super::Place;
use serde::{Deserialize, Serialize};
use sumflow_algebra::Undecided;
use sumflow_analysis::numbers::{Table, Values};
use sumflow_constants::around::Rounded;
use sumflow_systems::problem::{Need, Status, Symbols};

/// How the values are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    /// A table for each point.
    #[default]
    Text,
    /// A line for each value.
    Csv,
    /// One object.
    Json,
}

/// The fields are the keys of the JSON output.
#[derive(Default, Serialize)]
pub struct Numbers {
    /// `determined` if every value has its digits.
    pub status: Status,
    /// Why not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The values that are missing or too short.
    pub needs: Vec<Need>,
    /// Whether a known function rests on a guessed recurrence.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub guessed: bool,
    variable: String,
    regulator: String,
    points: Vec<AtPoint>,
}

#[derive(Serialize)]
struct AtPoint {
    at: String,
    /// Whether the values are limits.
    singular: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    values: Vec<Value>,
}

/// All three numbers are `None` where there is no limit.
#[derive(Serialize)]
struct Value {
    unknown: String,
    order: i64,
    re: Option<String>,
    im: Option<String>,
    error: Option<String>,
}

impl Numbers {
    /// A verdict without values.
    pub fn new(symbols: &Symbols, status: Status, message: Option<String>) -> Numbers {
        let (variable, regulator) = (symbols.variable.clone(), symbols.regulator.clone());
        Numbers { status, message, variable, regulator, ..Numbers::default() }
    }

    /// Adds the values of the unknowns with these names, to so many digits.
    pub fn add(
        &mut self,
        table: &Table,
        places: &[Place],
        names: &[String],
        digits: u32,
    ) -> Result<(), Undecided> {
        for (found, place) in table.points.iter().zip(places) {
            let mut values = Vec::new();
            for entry in &found.entries {
                let [re, im, error] =
                    match entry.value.as_ref().map(|it| Rounded::of(it, digits)).transpose()? {
                        Some(Rounded { real, imaginary, error }) => {
                            [real, imaginary, error].map(Some)
                        }
                        None => [None, None, None],
                    };
                values.push(Value {
                    unknown: names[entry.unknown].clone(),
                    order: entry.order,
                    re,
                    im,
                    error,
                });
            }
            let (at, notes) = (place.text.clone(), notes(found));
            self.points.push(AtPoint { at, singular: found.is_limit, notes, values });
        }
        Ok(())
    }

    /// What a table in CSV has no place for.
    pub fn remarks(&self) -> Vec<String> {
        let notes = self.points.iter().flat_map(|point| {
            point.notes.iter().map(|note| format!("at {} = {}: {note}", self.variable, point.at))
        });
        self.verdict().into_iter().chain(notes).collect()
    }

    fn verdict(&self) -> Vec<String> {
        let status = serde_json::to_value(self.status).unwrap_or_default();
        let verdict = self
            .message
            .iter()
            .map(|why| format!("{}: {why}", status.as_str().unwrap_or_default()));
        let needs = self
            .needs
            .iter()
            .map(|need| format!("  needed: {}", crate::write::need(need, &self.regulator)));
        let guess = self.guessed.then(|| "A known function rests on a guessed recurrence.".into());
        verdict.chain(needs).chain(guess).collect()
    }

    /// The text of a file.
    pub fn written(&self, layout: Layout) -> String {
        match layout {
            Layout::Text => self.text(),
            Layout::Csv => self.csv(),
            Layout::Json => {
                serde_json::to_string_pretty(self).expect("the keys are strings") + "\n"
            }
        }
    }

    fn text(&self) -> String {
        let mut lines = self.verdict();
        for point in &self.points {
            let limits = if point.singular { ", a singular point: these are limits" } else { "" };
            lines.extend((!lines.is_empty()).then(String::new));
            lines.push(format!("{} = {}{limits}", self.variable, point.at));
            lines.extend(point.notes.iter().map(|note| format!("  ({note})")));
            let row = |value: &Value| {
                let signed =
                    |it: &str| if it.starts_with('-') { it.to_owned() } else { format!(" {it}") };
                let [re, im, error] =
                    [(&value.re, "no limit"), (&value.im, ""), (&value.error, "")]
                        .map(|(number, or)| signed(number.as_deref().unwrap_or(or)));
                [
                    value.unknown.clone(),
                    format!("{}^{}", self.regulator, value.order),
                    re,
                    im,
                    error,
                ]
            };
            let heading = ["", "", " real part", " imaginary part", " error"].map(String::from);
            let rows = Vec::from_iter([heading].into_iter().chain(point.values.iter().map(row)));
            let widths = Vec::from_iter(
                (0..5).map(|i| rows.iter().map(|row| row[i].chars().count()).fold(0, usize::max)),
            );
            for row in rows.iter().filter(|_| !point.values.is_empty()) {
                let cells = row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}"));
                lines.push(String::from_iter(cells).trim_end().into());
            }
            lines.extend(point.values.is_empty().then(|| "  all wanted orders are 0".into()));
        }
        crate::write::harmless(&lines)
    }

    fn csv(&self) -> String {
        let quoted = |cell: &str| match cell.contains([',', '"']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell.to_owned(),
        };
        let mut lines = vec!["at,unknown,order,re,im,error".to_owned()];
        for point in &self.points {
            lines.extend(point.values.iter().map(|Value { unknown, order, re, im, error }| {
                let numbers = [re, im, error].map(|number| number.as_deref().unwrap_or_default());
                format!("{},{},{order},{}", quoted(&point.at), quoted(unknown), numbers.join(","))
            }));
        }
        crate::write::harmless(&lines)
    }
}

fn notes(found: &Values) -> Vec<String> {
    let neglected = found.neglected.iter().map(|bound| {
        let bound = Rounded::above(bound);
        format!("terms that would diverge are taken for 0, which is not proved: their coefficients are below {bound}")
    });
    let blocked = found
        .is_blocked
        .then(|| "the line from 0 meets a singular point, and passes it on its own left".into());
    neglected.chain(blocked).collect()
}
