//! A fraction as plain text, multiplied out.

use super::fraction::Fraction;
use crate::Var;
use std::fmt;

impl Fraction {
    /// The expanded quotient in Mathematica syntax. A name that is no atom needs its own brackets.
    pub fn text(&self, name: &dyn Fn(Var) -> String) -> String {
        if let Some(rational) = self.as_rational() {
            return rational.to_string();
        }
        let (numerator, denominator) = (polynomial_text(self, name), self.denominator());
        match denominator.as_rational() {
            Some(_) if denominator.is_one() => numerator,
            Some(number) => format!("({numerator})/{number}"),
            None => format!("({numerator})/({})", polynomial_text(&denominator, name)),
        }
    }
}

fn polynomial_text(poly: &Fraction, name: &dyn Fn(Var) -> String) -> String {
    let mut text = String::new();
    for (coefficient, powers) in poly.terms() {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let size = if coefficient.is_negative() { -coefficient } else { coefficient };
        let number = (!size.is_one() || powers.is_empty()).then(|| size.to_string());
        let powers = powers.iter().map(|&(var, power)| match power {
            1 => name(var),
            _ => format!("{}^{power}", name(var)),
        });
        text += &number.into_iter().chain(powers).collect::<Vec<_>>().join("*");
    }
    text
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(&|var| var.to_string()))
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
