//! Nested sums as text, each under its most familiar name.

use super::Printer;
use super::pieces::Bound;
use super::speller::content;
use std::fmt::Write;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_sums::Word;
use sumflow_sums::conjugates::Factor;

/// A letter, with all that any sum needs to know of it.
pub(super) struct WrittenLetter {
    factor: Factor,
    /// The a, b and c of z^k/(k + b/a)^c, and the text of z.
    level: Option<((i64, i64, i64), String)>,
    weight: i64,
}

pub(super) struct WrittenSum {
    /// The weight, the depth and the text, by which sums are sorted.
    pub key: (i64, usize, String),
    /// The factor by which the normal form's sum differs from the text.
    pub scale: Fraction,
}

type Letters = [Rc<WrittenLetter>];

impl Printer {
    /// A sum without algebraic numbers.
    pub(super) fn plain_sum(&mut self, word: &Word) -> Result<WrittenSum, Undecided> {
        let mut letters = Vec::with_capacity(word.depth());
        for letter in word.letters() {
            if !self.letters.contains_key(&letter.address()) {
                let written = self.letter(Factor::letter(letter))?;
                self.letters.insert(letter.address(), (letter.clone(), written));
            }
            letters.push(self.letters[&letter.address()].1.clone());
        }
        self.outer_sum(&letters)
    }

    pub(super) fn any_sum(&mut self, word: Vec<Factor>) -> Result<WrittenSum, Undecided> {
        let letters: Result<Vec<_>, _> = word.into_iter().map(|it| self.letter(it)).collect();
        self.outer_sum(&letters?)
    }

    fn letter(&mut self, factor: Factor) -> Result<Rc<WrittenLetter>, Undecided> {
        let level = level(&factor)
            .map(|level| Ok((level, self.speller.quotient(&factor.base, "")?.text())));
        let weight = (-factor.rational.degree(Var::N).unwrap_or(0)).max(1);
        Ok(Rc::new(WrittenLetter { level: level.transpose()?, factor, weight }))
    }

    fn outer_sum(&mut self, word: &Letters) -> Result<WrittenSum, Undecided> {
        let (scale, text) = self.sum(word, &self.bound.clone(), 0)?;
        Ok(WrittenSum {
            key: (word.iter().map(|letter| letter.weight).sum(), word.len(), text),
            scale,
        })
    }

    /// The name of the index of a sum that lies `depth` deep.
    pub(super) fn inner_index(&self, depth: usize) -> String {
        let letters = ["k", "j", "i", "l", "m"].into_iter().map(String::from);
        let names = letters.chain((6..).map(|number| format!("k{number}")));
        let symbols = &self.speller.symbols;
        let is_taken = |name: &String| {
            [&self.bound.index, &symbols.regulator].contains(&name)
                || symbols.parameters.contains(name)
        };
        names.filter(|name| !is_taken(name)).nth(depth).unwrap_or_default()
    }

    /// The text of a sum up to a bound, and the factor by which the word's sum differs from it.
    fn sum(
        &mut self,
        word: &Letters,
        bound: &Bound,
        depth: usize,
    ) -> Result<(Fraction, String), Undecided> {
        let index = bound.times(1);
        if let Some(levels) =
            word.iter().map(|letter| letter.level.as_ref()).collect::<Option<Vec<_>>>()
        {
            let scale = levels.iter().map(|((a, _, c), _)| Fraction::from(*a).pow(*c)).product();
            return Ok((scale, format!("S[{},{index}]", indices(&levels))));
        }
        let (letter, own) = (&word[0].factor, self.inner_index(depth));
        let part = |poly: Fraction| Fraction::from(content(&poly));
        let mut scale = part(letter.rational.numerator()) / part(letter.rational.denominator());
        // A letter is monic, so 1/(a k + 2) has gained a factor a.
        let above = (&letter.rational / &scale).split(Var::N).0;
        if !above.is_algebraic() {
            scale *= Fraction::content(&above.coefficients());
        }
        let mut summand = self.speller.quotient(&(&letter.rational / &scale), &own)?;
        summand = summand.times(&self.product(letter, &Bound::plain(&own), depth + 1)?);
        if word.len() > 1 {
            let (factor, inner) = self.sum(&word[1..], &Bound::plain(&own), depth + 1)?;
            scale *= factor;
            summand.push(&inner, 1);
        }
        Ok((scale, format!("Sum[{}, {{{own},1,{index}}}]", summand.text())))
    }
}

/// The indices of a harmonic, generalized or cyclotomic sum.
fn indices(levels: &[&((i64, i64, i64), String)]) -> String {
    let is_plain = levels.iter().all(|((a, ..), _)| *a == 1);
    let is_harmonic = is_plain && levels.iter().all(|(_, z)| z == "1" || z == "-1");
    let (mut own, mut weights) = (String::new(), String::new());
    for ((a, b, c), z) in levels {
        let _ = match (is_plain, is_harmonic && z == "-1") {
            (true, true) => write!(own, ",-{c}"),
            (true, false) => write!(own, ",{c}"),
            (false, _) => write!(own, ",{{{a},{b},{c}}}"),
        };
        weights.extend([",", z]);
    }
    let (own, weights) = (&own[1..], &weights[1..]);
    match (is_harmonic, is_plain) {
        (true, _) => own.into(),
        (_, true) => format!("{own},{{{weights}}}"),
        _ => format!("{{{own}}},{{{weights}}}"),
    }
}

/// The a, b and c of a letter z^k/(k + b/a)^c.
fn level(letter: &Factor) -> Option<(i64, i64, i64)> {
    let poly = letter.rational.inverse().filter(|_| letter.is_geometric())?.to_poly(Var::N)?;
    let power = poly.degree();
    let offset = poly.coefficient(power - 1) * Fraction::from(power).inverse()?;
    let (a, b) = (offset.denominator().to_i64()?, offset.numerator().to_i64()?);
    let is_readable = a <= crate::syntax::limits::DEGREE;
    (is_readable && poly == Poly::linear(offset).pow(power)).then_some((a, b, power))
}
