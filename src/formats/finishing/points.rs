//! Values of the index as people write them: `5`, `1..20`, `3/2+7*I`, `1.5-2e-3j`.

use crate::syntax::{Diagnostic, Source, Span, limits};
use sumflow_algebra::{Fraction, Integer, Rational};
use sumflow_analysis::complex_n::Point;
use sumflow_constants::written::Decimal;

/// The largest exponent of a decimal.
const EXPONENT: i64 = 1000;

/// A point, with its text in Mathematica's syntax.
#[derive(Clone, Debug)]
pub struct Place {
    /// Exactly what was written: a decimal is a rational number.
    pub point: Point,
    /// Its name in answers.
    pub text: String,
    /// Its value, if it was written as an integer.
    pub integer: Option<i64>,
}

/// A point, or a range of integers.
pub fn places(text: &str) -> Result<Vec<Place>, String> {
    let is_integer = |text: &str| Integer::parse(text.trim().trim_start_matches('+')).is_some();
    let Some((first, last)) = text.split_once("..").or(is_integer(text).then_some((text, text)))
    else {
        let expected = "expected an integer, a range such as 1..20, or a point such as 3/2+7*I";
        return place(text).map(|place| vec![place]).ok_or(expected.into());
    };
    let index = |text: &str| {
        let index =
            text.trim().parse().ok().filter(|n| (-limits::INDEX..=limits::INDEX).contains(n));
        index.ok_or(format!(
            "expected an integer up to {}, or a range such as 1..20; write 100000.0 for the \
             continuation to a larger one",
            limits::INDEX
        ))
    };
    let whole = |n: i64| {
        let point = Point { real: n.into(), ..Point::default() };
        Place { point, text: n.to_string(), integer: Some(n) }
    };
    let all = Vec::from_iter((index(first)?..=index(last)?).map(whole));
    if all.is_empty() { Err("the range is empty".into()) } else { Ok(all) }
}

/// The points of a file: one a line, or the real and the imaginary part in two columns.
pub fn places_in(source: &Source) -> Result<Vec<Place>, Diagnostic> {
    let (mut all, mut start) = (Vec::new(), 0);
    for line in source.text().split_inclusive('\n') {
        let span = Span::new(start, start + line.trim_end().len());
        start += line.len();
        // A spreadsheet's error, such as #REF!, is no remark.
        let is_error = |rest: &str| {
            rest.len() > 1 && rest.bytes().take(2).all(|it| it.is_ascii_uppercase() || it == b'/')
        };
        let line = line.split_once('#').filter(|it| !is_error(it.1)).map_or(line, |it| it.0);
        let line = line.replace('"', "").replace('−', "-");
        let line = line.trim();
        let is_header = |word: &str| word.len() < 10 && word.chars().all(char::is_alphabetic);
        let columns = line.split([' ', '\t', ',', ';']).filter(|column| !column.is_empty());
        if all.is_empty()
            && place(line).is_none()
            && columns.clone().all(is_header)
            && !line.to_lowercase().contains("inf")
        {
            continue;
        }
        let found = match Vec::from_iter(columns)[..] {
            [] => continue,
            [real, imaginary] if !line.contains(['I', 'i', 'j']) => {
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                place(&format!("{real}{sign}{imaginary}*I"))
            }
            _ => place(line),
        };
        let fault = || span.fault("expected one point, such as `3/2+7*I` or `1.5 7.0`");
        all.push(found.ok_or_else(|| source.explain(fault()))?);
    }
    match all.is_empty() {
        true => Err(Diagnostic::new(format!("{} holds no point", source.name()))),
        false => Ok(all),
    }
}

/// A real term, an imaginary term, or one of each.
fn place(text: &str) -> Option<Place> {
    let text = text.trim();
    let mut rest = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(text);
    let (mut parts, mut text) = ([None, None], String::new());
    while !rest.is_empty() {
        let is_negative = eat(&mut rest, &["-"]);
        if !is_negative && !eat(&mut rest, &["+"]) && !text.is_empty() {
            return None;
        }
        text += if is_negative {
            "-"
        } else if text.is_empty() {
            ""
        } else {
            "+"
        };
        let (value, is_imaginary) = term(&mut rest, &mut text)?;
        let value = if is_negative { -value } else { value };
        if parts[usize::from(is_imaginary)].replace(value.as_rational()?.clone()).is_some() {
            return None;
        }
    }
    let [real, imaginary] = parts.map(Option::<Rational>::unwrap_or_default);
    (!text.is_empty()).then_some(Place { point: Point { real, imaginary }, text, integer: None })
}

/// Numbers and at most one I, joined by `*` and `/`.
fn term(rest: &mut &str, text: &mut String) -> Option<(Fraction, bool)> {
    const UNIT: [&str; 3] = ["I", "i", "j"];
    let (mut value, mut is_imaginary, mut divides) = (Fraction::one(), false, false);
    loop {
        if !is_imaginary && !divides && eat(rest, &UNIT) {
            is_imaginary = true;
            *text += "I";
        } else {
            let number = number(rest, text)?;
            value *= if divides { number.inverse()? } else { number };
        }
        divides = eat(rest, &["/"]);
        if !divides && !eat(rest, &["*"]) && !UNIT.iter().any(|unit| rest.starts_with(unit)) {
            return Some((value, is_imaginary));
        }
        *text += if divides { "/" } else { "*" };
    }
}

fn number(rest: &mut &str, text: &mut String) -> Option<Fraction> {
    let own = Decimal::at_start(rest, &["e", "E", "*^", "*10^"])?;
    let exponent = Some(own.exponent).filter(|it| own.marks == 0 && it.abs() <= EXPONENT)?;
    *text += own.whole;
    text.extend(own.places.map(|places| format!(".{places}")));
    text.extend((exponent != 0).then(|| format!("*10^{exponent}")));
    // After a division, an exponent would mean something else in the text that is printed.
    if exponent != 0 && text.trim_end_matches(|c: char| "0123456789.*^-".contains(c)).ends_with('/')
    {
        return None;
    }
    *rest = rest[own.length..].trim_start();
    Some(own.value())
}

/// Takes one of the marks, and the spaces around it.
fn eat(rest: &mut &str, marks: &[&str]) -> bool {
    let after = marks.iter().find_map(|mark| rest.trim_start().strip_prefix(mark));
    *rest = after.unwrap_or(rest).trim_start();
    after.is_some()
}
