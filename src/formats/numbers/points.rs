//! Values of the variable as people write them: `-5/2`, `0.3+2*I`, `2+Sqrt[3]`, `1..4`, `Infinity`.

use crate::convert::Scope;
use crate::convert::decimals::with_exact_decimals;
use crate::finishing::{self, places, places_in};
use crate::print::Printer;
use crate::syntax::{Diagnostic, Source, limits, parse};
use sumflow_algebra::Fraction;
use sumflow_systems::points::Point;
use sumflow_systems::problem::Symbols;

/// Into how many steps a range is cut, unless its ends are integers.
const STEPS: i64 = 10;

/// A point with its name in the table.
#[derive(Clone)]
pub struct Place {
    /// Exactly what was written: a decimal is a rational number.
    pub point: Point,
    /// In Mathematica's syntax.
    pub text: String,
}

/// Points and ranges, with commas between them. A range has `steps` equal steps and both its ends.
pub fn listed(text: &str, steps: Option<u32>) -> Result<Vec<Place>, Diagnostic> {
    let (mut depth, mut all) = (0, Vec::new());
    let is_separator = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        c == ',' && depth == 0
    };
    for item in text.split(is_separator).map(str::trim) {
        match item.split_once("..") {
            Some((first, last)) => all.extend(range(number(first)?, number(last)?, steps)?),
            None if ["Infinity", "infinity", "inf"].contains(&item) => {
                all.push(Place { point: Point::Infinity, text: "Infinity".into() });
            }
            None => all.push(Place { point: Point::At(number(item)?), text: item.into() }),
        }
    }
    Ok(all)
}

/// The points of a file: one a line, or the real and the imaginary part in two columns.
pub fn listed_in(source: &Source) -> Result<Vec<Place>, Diagnostic> {
    let place = |it: finishing::Place| Ok(Place { point: Point::At(complex(&it)?), text: it.text });
    places_in(source)?.into_iter().map(place).collect()
}

fn complex(place: &finishing::Place) -> Result<Fraction, Diagnostic> {
    let [real, imaginary] =
        [&place.point.real, &place.point.imaginary].map(|it| Fraction::from(it.clone()));
    Ok(if imaginary.is_zero() { real } else { real + imaginary * algebraic("I")? })
}

fn number(text: &str) -> Result<Fraction, Diagnostic> {
    match places(text).as_deref() {
        Ok([place]) => complex(place),
        _ => algebraic(text),
    }
}

fn algebraic(text: &str) -> Result<Fraction, Diagnostic> {
    let source = with_exact_decimals(&Source::new("the point", text));
    let value = parse(&source)
        .and_then(|node| Scope::default().fraction(&node).map_err(|it| source.explain(it)));
    let help =
        "a point is a number such as -5/2, 0.3+2*I or 2+Sqrt[3], a range such as 1..4, or Infinity";
    value.map_err(|error| error.help(help))
}

fn range(first: Fraction, last: Fraction, steps: Option<u32>) -> Result<Vec<Place>, Diagnostic> {
    let length = &last - &first;
    let whole = first.to_i64().and(length.to_i64()).map(i64::saturating_abs);
    let steps = steps.map(i64::from).or(whole).unwrap_or(STEPS);
    if steps > limits::INDEX {
        return Err(Diagnostic::new(format!("a range has at most {} steps", limits::INDEX)));
    }
    let mut printer = Printer::new(&Symbols::default());
    let place = |step| {
        let x = &first + &length * Fraction::ratio(step, steps.max(1));
        let text = printer.fraction(&x).map_err(|why| Diagnostic::new(why.0).unsupported())?;
        Ok(Place { point: Point::At(x), text })
    };
    (0..=steps).map(place).collect()
}
