//! Signs, factors and brackets: the text of products and of their sums.

/// A signed quotient of factors. Each factor binds at least as tightly as a product.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quotient {
    pub negative: bool,
    pub above: Vec<String>,
    pub below: Vec<String>,
    /// Whether the first factor above is a sum in round brackets.
    pub bracketed: bool,
}

impl Quotient {
    /// Multiplies by a power of something that can stand before `^`.
    pub fn push(&mut self, base: &str, power: i64) {
        let side = if power < 0 { &mut self.below } else { &mut self.above };
        match power.abs() {
            0 => (),
            1 => side.push(base.into()),
            size => side.push(format!("{base}^{size}")),
        }
    }

    /// Multiplies by another quotient.
    pub fn times(mut self, other: &Quotient) -> Quotient {
        self.negative ^= other.negative;
        self.above.extend_from_slice(&other.above);
        self.below.extend_from_slice(&other.below);
        self
    }

    /// The sum of several, as one factor.
    pub fn of_sum(mut terms: Vec<Quotient>) -> Quotient {
        match terms.len() {
            1 => terms.remove(0),
            _ => {
                let above = vec![format!("({})", Quotient::sum(&terms))];
                Quotient { above, bracketed: true, ..Default::default() }
            }
        }
    }

    /// The same with the sign of the first term pulled out, as it suits a part of a product.
    pub fn of_signed_sum(mut terms: Vec<Quotient>) -> Quotient {
        let negative = terms.first().is_some_and(|first| first.negative);
        terms.iter_mut().for_each(|term| term.negative ^= negative);
        Quotient { negative, ..Quotient::of_sum(terms) }
    }

    /// A sum times some factors, as the terms of a larger sum.
    pub fn distributed(terms: Vec<Quotient>, factors: &Quotient) -> Vec<Quotient> {
        match factors.above.is_empty() && factors.below.is_empty() && !factors.negative {
            true => terms,
            false => vec![Quotient::of_signed_sum(terms).times(factors)],
        }
    }

    /// The text of a sum.
    pub fn sum(terms: &[Quotient]) -> String {
        let mut text = String::new();
        for term in terms {
            let is_bare = term.bracketed && !term.negative && term.below.is_empty();
            if let ([only], true) = (&term.above[..], is_bare) {
                let inside = &only[1..only.len() - 1];
                push_sign(&mut text, inside.starts_with('-'));
                text += inside.strip_prefix('-').unwrap_or(inside);
                continue;
            }
            push_sign(&mut text, term.negative);
            text += &if term.above.is_empty() { "1".into() } else { term.above.join("*") };
            match &term.below[..] {
                [] => (),
                [only] => text += &format!("/{only}"),
                several => text += &format!("/({})", several.join("*")),
            }
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// The text of this alone.
    pub fn text(self) -> String {
        Quotient::sum(&[self])
    }
}

pub(crate) fn push_sign(text: &mut String, negative: bool) {
    *text += match (text.is_empty(), negative) {
        (true, true) => "-",
        (true, false) => "",
        (false, true) => " - ",
        (false, false) => " + ",
    };
}
