//! Rational functions as text, in factors.

use super::numbers::{Atom, Numbers};
use super::quotient::{Quotient, push_sign};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;
use sumflow_algebra::subfield::Powers;
use sumflow_algebra::{Fraction, Integer, Poly, Root, Undecided, Var};
use sumflow_systems::problem::Symbols;

/// Numerators of more words than this are left expanded: they hardly ever have factors.
const FACTORED: usize = 32;

/// A coefficient, and the variables and atoms that it multiplies.
type Row = (Integer, Powers, Vec<Atom>);

/// Writes fractions, and factors each denominator once.
pub(crate) struct Speller {
    pub symbols: Symbols,
    /// The variable that is written `#`.
    pub slot: Option<Var>,
    /// The variables that stand for roots, with their names.
    pub roots: BTreeMap<Var, String>,
    pub numbers: Numbers,
    factored: BTreeMap<Fraction, Vec<(Fraction, i64)>>,
}

impl Speller {
    pub fn new(symbols: &Symbols) -> Speller {
        let slot = Var::parameter(symbols.parameters.len());
        Speller {
            symbols: symbols.clone(),
            slot,
            roots: BTreeMap::new(),
            numbers: Default::default(),
            factored: BTreeMap::new(),
        }
    }

    /// The factors of a value that is not 0, with `index` as the name of its variable.
    pub fn quotient(&mut self, value: &Fraction, index: &str) -> Result<Quotient, Undecided> {
        let mut quotient = Quotient::default();
        let (plain, rest) = match value.is_algebraic() {
            true => self.algebraic(value, index)?,
            false => (value.clone(), Quotient::default()),
        };
        let (top, bottom) = (plain.numerator(), plain.denominator());
        let (up, down) = (content(&top), content(&bottom));
        quotient.negative = up.is_negative();
        let size = if up.is_negative() { -&up } else { up.clone() };
        quotient.above.extend((!size.is_one()).then(|| size.to_string()));
        quotient.below.extend((!down.is_one()).then(|| down.to_string()));
        if value.as_rational().is_some() {
            return Ok(quotient);
        }
        for (part, content, sign) in [(top, up, 1), (bottom, down, -1)] {
            for (factor, power) in self.factors(part / Fraction::from(content), sign < 0) {
                let mut rows = rows(&factor);
                if rows[0].0.is_negative() {
                    rows.iter_mut().for_each(|row| row.0 = -&row.0);
                    quotient.negative ^= power % 2 == 1;
                }
                let text = self.expanded(&rows, index)?;
                quotient.bracketed |=
                    rows.len() > 1 && sign * power == 1 && quotient.above.is_empty();
                let text = if rows.len() > 1 { format!("({text})") } else { text };
                quotient.push(&text, sign * power);
            }
        }
        quotient.bracketed |= quotient.above.is_empty() && rest.bracketed;
        Ok(quotient.times(&rest))
    }

    /// The factors of a primitive polynomial, in reading order.
    fn factors(&mut self, poly: Fraction, is_denominator: bool) -> Vec<(Fraction, i64)> {
        if poly.is_one() {
            return Vec::new();
        }
        // The weights of several roots are often a product of one for each.
        if !is_denominator && self.roots.len() < 2 && poly.size() > FACTORED {
            let power = poly.valuation(Var::N).unwrap_or(0);
            let index = Fraction::var(Var::N);
            let factors = [(index.clone(), power), (poly * index.pow(-power), 1)];
            return factors.into_iter().filter(|(f, power)| *power > 0 && !f.is_one()).collect();
        }
        let sorted = |poly: &Fraction| {
            let mut factors = poly.factor().1;
            factors.sort_by_cached_key(|(factor, _)| {
                let dense = factor.split(Var::N).0;
                let coefficients = Vec::from_iter(dense.coefficients().into_iter().rev());
                (dense.degree(), !dense.coefficient(0).is_zero(), coefficients)
            });
            factors
        };
        self.factored.entry(poly).or_insert_with_key(sorted).clone()
    }

    /// Splits a value into a part without algebraic numbers, and a primitive sum of the others.
    fn algebraic(
        &mut self,
        value: &Fraction,
        index: &str,
    ) -> Result<(Fraction, Quotient), Undecided> {
        let spelt = self.numbers.spell(value)?;
        let mut common = spelt.content();
        let mut rows: Vec<Row> = Vec::new();
        for (atoms, coefficient) in spelt {
            let terms = (coefficient / &common).terms().into_iter();
            rows.extend(terms.map(|(c, powers)| (c, powers, atoms.clone())));
        }
        rows.sort_by_cached_key(|(_, powers, atoms)| (descending(powers), atoms.clone()));
        if rows[0].0.is_negative() {
            rows.iter_mut().for_each(|row| row.0 = -&row.0);
            common = -common;
        }
        let text = self.expanded(&rows, index)?;
        let bracketed = rows.len() > 1;
        let above = vec![if bracketed { format!("({text})") } else { text }];
        Ok((common, Quotient { above, bracketed, ..Default::default() }))
    }

    fn expanded(&mut self, rows: &[Row], index: &str) -> Result<String, Undecided> {
        let mut text = String::new();
        for (coefficient, powers, atoms) in rows {
            push_sign(&mut text, coefficient.is_negative());
            let start = text.len();
            let size = if coefficient.is_negative() { -coefficient } else { coefficient.clone() };
            if !size.is_one() || powers.is_empty() && atoms.is_empty() {
                let _ = write!(text, "{size}");
            }
            let mut push = |name: &str, power: i64| {
                text += if text.len() > start { "*" } else { "" };
                text += name;
                if power > 1 {
                    let _ = write!(text, "^{power}");
                }
            };
            for atom in atoms {
                let (name, power) = self.atom(atom)?;
                push(&name, power);
            }
            for &(var, power) in powers {
                match var {
                    Var::N => push(index, power as i64),
                    _ if self.roots.contains_key(&var) => push(&self.roots[&var], power as i64),
                    _ if Some(var) == self.slot => push("#", power as i64),
                    _ => push(&self.symbols.name(var, index), power as i64),
                }
            }
        }
        Ok(text)
    }

    fn atom(&mut self, atom: &Atom) -> Result<(String, i64), Undecided> {
        Ok(match atom {
            Atom::Radical(radicand) if (-radicand).is_one() => ("I".into(), 1),
            Atom::Radical(radicand) if radicand.is_negative() => {
                (format!("I*Sqrt[{}]", -radicand), 1)
            }
            Atom::Radical(radicand) => (format!("Sqrt[{radicand}]"), 1),
            Atom::Sqrt(radicand) => (format!("Sqrt[{}]", self.quotient(radicand, "")?.text()), 1),
            Atom::Root(root, power) => (self.root(root)?, *power),
            Atom::Moved(root, 0, power) => (format!("(1/{})", self.root(root)?), *power),
            Atom::Moved(root, offset, power) => {
                (format!("(1/{} - {offset})", self.root(root)?), *power)
            }
        })
    }

    fn root(&mut self, root: &Root) -> Result<String, Undecided> {
        Ok(format!("Root[{}, {}]", self.function(&root.minimal)?, root.position + 1))
    }

    /// `p(#)&`, without denominators.
    pub fn function(&mut self, poly: &Poly) -> Result<String, Undecided> {
        Ok(self.expanded(&rows(&poly.to_fraction(Var::X)), "#")? + "&")
    }
}

/// The terms of a polynomial, highest power of the index first.
fn rows(poly: &Fraction) -> Vec<Row> {
    let mut rows = Vec::from_iter(poly.terms().into_iter().map(|(c, powers)| (c, powers, vec![])));
    rows.sort_by_key(|(_, powers, _)| descending(powers));
    rows
}

fn descending(powers: &Powers) -> Reverse<u64> {
    Reverse(powers.iter().find(|power| power.0 == Var::N).map_or(0, |power| power.1))
}

/// The gcd of a polynomial's coefficients, with the sign of the leading one.
pub(crate) fn content(poly: &Fraction) -> Integer {
    if let Some(number) = poly.as_rational() {
        return number.numerator().clone();
    }
    let terms = poly.terms();
    let size = terms.iter().fold(Integer::default(), |gcd, (c, _)| gcd.gcd(c));
    if terms[0].0.is_negative() { -size } else { size }
}
