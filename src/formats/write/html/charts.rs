//! The plots of a page, as numbers that its script draws.

use super::{escape, formula};
use serde_json::{Value, json};
use sumflow_analysis::samples::{Complex, Curve};

/// An unknown has at most so many plots of each kind.
const MOST: usize = 24;

/// One order of an unknown.
pub struct Chart {
    /// The unknown, or the branches that are added up. The plot stands with the last.
    pub unknowns: Vec<String>,
    /// The power of the regulator.
    pub order: i64,
    /// The symbols that the numbers are the factor of, if there are any.
    pub factor: Option<String>,
    /// The numbers.
    pub curve: Curve,
}

/// All that a page plots.
#[derive(Default)]
pub struct Plots {
    /// The coefficients.
    pub in_n: Vec<Chart>,
    /// The functions.
    pub in_x: Vec<Chart>,
    /// The singular points that are numbers, and the polynomials of the others. Those of the
    /// sources are among them only if there are functions.
    pub singular: Option<(Vec<Complex>, Vec<String>)>,
    /// What is not plotted, and why.
    pub notes: Vec<String>,
}

impl Plots {
    /// The two rows of plots of an unknown.
    pub(super) fn of(&self, name: &str, regulator: &str, x: &str) -> String {
        let singular = self.singular.iter().flat_map(|singular| &singular.0);
        let cuts = Vec::from_iter(singular.filter(|point| point[1] == 0.0).map(|point| point[0]));
        let is_own = |chart: &&Chart| chart.unknowns.last().is_some_and(|last| last == name);
        let in_n = format!("The coefficients of {name} against n.");
        let sum = self.in_x.iter().find(is_own).map(|chart| chart.unknowns.join(" + "));
        let in_x = format!(
            "The whole function {} at {x} + i0, from the differential equations. \
             Dotted lines mark singular points.",
            sum.unwrap_or_default()
        );
        let row = |charts: &[Chart], caption: &str, kind: &str, axis: &str| {
            let mut own = Vec::from_iter(charts.iter().filter(is_own));
            own.sort_by_key(|chart| chart.order);
            let figure = |chart: &&Chart| {
                let power = format!("{regulator}^({})", chart.order);
                let label =
                    chart.factor.as_ref().map_or(power.clone(), |it| format!("{power}*{it}"));
                let points = Vec::from_iter(chart.curve.iter().map(|(at, value)| {
                    json!([short(*at), value.map(|it| short(it[0])), value.map(|it| short(it[1]))])
                }));
                let data = json!({ "kind": kind, "axis": axis, "points": points, "cuts": cuts });
                plot(&data, &format!("factor of {}", formula(&label)))
            };
            let rest = (own.len() > MOST).then(|| format!(" The first {MOST} of {}.", own.len()));
            (!own.is_empty()).then(|| {
                format!(
                    "<p class=\"caption\">{}{} <span class=\"re\">Real part</span>, \
                     <span class=\"im\">imaginary part</span>.</p>\n<div class=\"plots\">{}</div>\n",
                    escape(caption),
                    rest.unwrap_or_default(),
                    String::from_iter(own.iter().take(MOST).map(figure)),
                )
            })
        };
        let rows = [row(&self.in_n, &in_n, "sequence", "n"), row(&self.in_x, &in_x, "function", x)];
        rows.into_iter().flatten().collect()
    }

    /// The complex plane.
    pub(super) fn plane(&self, x: &str) -> String {
        let Some((points, others)) = &self.singular else { return String::new() };
        let points = Vec::from_iter(points.iter().map(|point| point.map(short)));
        let which = if self.in_x.is_empty() { "homogeneous equations" } else { "equations" };
        let mut caption = format!("The finite singular points of the {which}, in {x}.");
        if points.is_empty() && others.is_empty() {
            caption += " There are none.";
        }
        caption = escape(&caption);
        if !others.is_empty() {
            let others = Vec::from_iter(others.iter().map(|poly| formula(poly)));
            caption += &format!(" Not drawn: the roots of {}.", others.join(", "));
        }
        plot(&json!({ "kind": "plane", "axis": x, "points": points }), &caption)
    }
}

fn plot(data: &Value, caption: &str) -> String {
    let data = escape(&data.to_string());
    format!("<figure data-plot=\"{data}\"><figcaption>{caption}</figcaption></figure>\n")
}

/// No more digits than a picture needs.
fn short(number: f64) -> f64 {
    format!("{number:.4e}").parse().unwrap_or(number)
}
