//! Decimals as they are written: `1.25`, `1.25e-3`, `1.25*^-3`, and Mathematica's ``1.25`20``.

use sumflow_algebra::{Fraction, Integer};

/// The parts of a number without a sign. An integer is one too.
pub struct Decimal<'t> {
    /// The digits before the point.
    pub whole: &'t str,
    /// Those after it, if there is a point.
    pub places: Option<&'t str>,
    /// One mark states a precision, and two an accuracy.
    pub marks: usize,
    /// The whole digits after the marks.
    pub count: &'t str,
    /// The power of 10.
    pub exponent: i64,
    /// Of the text that all this takes.
    pub length: usize,
}

impl<'t> Decimal<'t> {
    /// The number at the start of a text. Its exponent begins with one of `signs`, such as `e`.
    pub fn at_start(text: &'t str, signs: &[&str]) -> Option<Decimal<'t>> {
        let mut rest = text;
        let whole = digits(&mut rest);
        // Two points make a range.
        let places = (!rest.starts_with("..") && eat(&mut rest, ".")).then(|| digits(&mut rest));
        (!whole.is_empty() || places.is_some_and(|it| !it.is_empty())).then_some(())?;
        let marks = usize::from(eat(&mut rest, "`")) + usize::from(eat(&mut rest, "`"));
        let count = if marks > 0 { digits(&mut rest) } else { "" };
        if marks > 0 && eat(&mut rest, ".") {
            digits(&mut rest);
        }
        let (mut after, mut exponent) = (rest, 0);
        if signs.iter().any(|sign| eat(&mut after, sign)) {
            let sign = if !eat(&mut after, "+") && eat(&mut after, "-") { -1 } else { 1 };
            if let size @ 1.. = digits(&mut { after }).len() {
                (exponent, rest) = (sign * after[..size].parse::<i64>().ok()?, &after[size..]);
            }
        }
        Some(Decimal { whole, places, marks, count, exponent, length: text.len() - rest.len() })
    }

    /// All its digits, and the power of 10 that belongs to the last.
    pub fn digits(&self) -> (String, i64) {
        let places = self.places.unwrap_or_default();
        (format!("{}{places}", self.whole), self.exponent.saturating_sub(places.len() as i64))
    }

    /// The fraction that it spells. The caller limits the exponent.
    pub fn value(&self) -> Fraction {
        let (digits, power) = self.digits();
        Fraction::from(Integer::parse(&digits).expect("there is a digit"))
            * Fraction::from(10).pow(power)
    }
}

/// Takes the digits at the start.
fn digits<'t>(rest: &mut &'t str) -> &'t str {
    let taken;
    (taken, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    taken
}

/// Takes a mark, if it is there.
fn eat(rest: &mut &str, mark: &str) -> bool {
    rest.strip_prefix(mark).map(|after| *rest = after).is_some()
}
