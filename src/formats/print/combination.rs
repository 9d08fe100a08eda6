//! Sums of printed expressions times factors, without idle signs and brackets.

use super::quotient::push_sign;
use std::fmt;

/// The text of a sum, which grows term by term.
#[derive(Default)]
pub struct Combination(String);

impl Combination {
    /// Adds an expression.
    pub fn add(&mut self, text: &str) {
        push_sign(&mut self.0, text.starts_with('-'));
        self.0 += text.strip_prefix('-').unwrap_or(text);
    }

    /// Adds an operator's coefficient times a function, such as `F[n-1]`.
    pub fn add_applied(&mut self, coefficient: &str, function: &str) {
        self.add_product(coefficient, function, |factors| factors.len());
    }

    /// Adds an expression times a constant, which only numbers and plain powers precede.
    pub fn add_multiple(&mut self, constant: &str, text: &str) {
        let is_plain = |factor: &&&str| !factor.contains([' ', '[']);
        self.add_product(text, constant, |factors| factors.iter().take_while(is_plain).count());
    }

    /// Adds a term of a series.
    pub fn add_order(&mut self, text: &str, regulator: &str, order: i64) {
        let size = order.unsigned_abs();
        let factor = if size == 1 { regulator.into() } else { format!("{regulator}^{size}") };
        match order {
            0 => self.add(text),
            1.. => self.add_multiple(&factor, text),
            _ => self.add_quotient(text, &factor),
        }
    }

    /// Ends a series.
    pub fn add_remainder(&mut self, regulator: &str, order: i64) {
        self.add(&power(&format!("O[{regulator}]"), &order.to_string()));
    }

    fn add_quotient(&mut self, text: &str, divisor: &str) {
        let (negative, size) = signed(text);
        push_sign(&mut self.0, negative);
        self.0 += &match outer(&size, b"/")[..] {
            [at] if outer(&size[at..], b"*").is_empty() => {
                let (above, below) = (&size[..at], &size[at + 1..]);
                let inside = below.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
                let is_product = |inside: &&str| {
                    outer(below, b"^").is_empty() && outer(inside, b"+-/").is_empty()
                };
                format!("{above}/({}*{divisor})", inside.filter(is_product).unwrap_or(below))
            }
            _ => format!("{size}/{divisor}"),
        };
    }

    /// `place` says where the factor goes among the others above the line.
    fn add_product(&mut self, text: &str, factor: &str, place: impl Fn(&[&str]) -> usize) {
        let (negative, size) = signed(text);
        let (above, below) = size.split_at(*outer(&size, b"/").first().unwrap_or(&size.len()));
        let (mut factors, mut start) = (Vec::new(), 0);
        for end in outer(above, b"*").into_iter().chain([above.len()]) {
            factors.extend(Some(&above[start..end]).filter(|it| *it != "1"));
            start = end + 1;
        }
        factors.insert(place(&factors), factor);
        push_sign(&mut self.0, negative);
        self.0.extend([&factors.join("*"), below]);
    }
}

impl fmt::Display for Combination {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if self.0.is_empty() { "0" } else { &self.0 })
    }
}

/// A power of something that can stand before `^`.
pub(crate) fn power(base: &str, exponent: &str) -> String {
    let is_name = exponent.starts_with(char::is_alphabetic);
    match exponent.chars().all(|c| c.is_ascii_digit() || is_name && c.is_alphabetic()) {
        true => format!("{base}^{exponent}"),
        false => format!("{base}^({exponent})"),
    }
}

/// Whether an expression has a minus sign to pull out, and the rest as a product.
fn signed(text: &str) -> (bool, String) {
    let size = text.strip_prefix('-').unwrap_or(text);
    let (negative, signs) = (text.starts_with('-'), outer(size, b"+-"));
    let is_spaced = |&at: &usize| size[..at].ends_with(' ') && size[at + 1..].starts_with(' ');
    if signs.is_empty() {
        (negative, size.to_owned())
    } else if negative && signs.iter().all(is_spaced) {
        let mut bytes = size.as_bytes().to_vec();
        signs.iter().for_each(|&at| bytes[at] = if bytes[at] == b'+' { b'-' } else { b'+' });
        (true, format!("({})", String::from_utf8_lossy(&bytes)))
    } else {
        (false, format!("({text})"))
    }
}

/// Where these operators stand outside all brackets.
pub(super) fn outer(text: &str, operators: &[u8]) -> Vec<usize> {
    let mut depth = 0;
    let is_outer = |&(_, byte): &(usize, u8)| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        depth == 0 && operators.contains(&byte)
    };
    text.bytes().enumerate().filter(is_outer).map(|(at, _)| at).collect()
}

#[cfg(test)]
mod tests {
    use super::Combination;

    #[test]
    fn signs_come_out_and_idle_brackets_go() {
        for (text, applied, multiple) in [
            ("1", "a + F", "a + F"),
            ("-2", "a - 2*F", "a - 2*F"),
            ("-1/(2*n)", "a - F/(2*n)", "a - F/(2*n)"),
            ("-(-1)^n*S[1,n]/n", "a - (-1)^n*S[1,n]*F/n", "a - (-1)^n*F*S[1,n]/n"),
            ("-2*n + (n - 1)^2 - 1", "a - (2*n - (n - 1)^2 + 1)*F", "a - F*(2*n - (n - 1)^2 + 1)"),
            ("-n^-1+1", "a + (-n^-1+1)*F", "a + (-n^-1+1)*F"),
        ] {
            let [mut first, mut second] = [(); 2].map(|()| Combination("a".into()));
            first.add_applied(text, "F");
            second.add_multiple("F", text);
            assert_eq!([first.to_string(), second.to_string()], [applied, multiple]);
        }
    }

    #[test]
    fn a_series_has_no_idle_brackets() {
        for (text, order, expected) in [
            ("1", -1, "a + 1/ep"),
            ("-1/n", -2, "a - 1/(n*ep^2)"),
            ("z2/(2*n)", -1, "a + z2/(2*n*ep)"),
            ("1/(n + 1)", -1, "a + 1/((n + 1)*ep)"),
            ("1/(2*n)^(n/2)", -1, "a + 1/((2*n)^(n/2)*ep)"),
            ("-1/n + z2", -1, "a - (1/n - z2)/ep"),
            ("-1/n + z2", 0, "a - 1/n + z2"),
            ("-1/n + z2", 1, "a - ep*(1/n - z2)"),
            ("-1", 2, "a - ep^2"),
        ] {
            let mut series = Combination("a".into());
            series.add_order(text, "ep", order);
            assert_eq!(series.to_string(), expected);
        }
    }
}
