//! Interlacings as text: `Piecewise`, whose sums and products run to (n - r)/m.

use super::Printer;
use sumflow_algebra::Undecided;
use sumflow_sums::{IndependentSums, Interlacing, Section};

/// The upper bound of a sum or product: an index, or the k of a section in terms of it.
#[derive(Clone)]
pub(crate) struct Bound {
    pub index: String,
    pub section: Section,
}

impl Bound {
    pub const WHOLE: Section = Section { modulus: 1, residue: 0 };

    pub fn plain(index: &str) -> Bound {
        Bound { index: index.into(), section: Bound::WHOLE }
    }

    /// A multiple of it, as an argument.
    pub fn times(&self, factor: i64) -> String {
        let (Section { modulus, residue }, index) = (self.section, &self.index);
        let common = num_integer::gcd(factor, modulus);
        let (up, down) = (factor / common, modulus / common);
        let mut text = if residue == 0 { index.clone() } else { format!("{index} - {residue}") };
        if residue > 0 && up * down > 1 {
            text = format!("({text})");
        }
        let text = if up > 1 { format!("{up}*{text}") } else { text };
        if down > 1 { format!("{text}/{down}") } else { text }
    }

    /// As an exponent, or before `!`.
    pub fn atom(&self) -> String {
        if self.section == Bound::WHOLE {
            self.index.clone()
        } else {
            format!("({})", self.times(1))
        }
    }
}

impl Printer {
    /// A closed form in independent sums. One piece needs no `Piecewise`.
    pub fn interlacing(
        &mut self,
        all: &Interlacing,
        sums: &mut IndependentSums,
    ) -> Result<String, Undecided> {
        if let [only] = &all.pieces[..] {
            return self.polynomial(&sums.reduce(only));
        }
        let mut cases = Vec::new();
        for (section, piece) in all.sections() {
            // The reader finds sums over roots only up to a plain index.
            let piece = if piece.has_traces() { piece.over_tower()? } else { piece.clone() };
            let bound = Bound { index: self.bound.index.clone(), section };
            let text =
                Printer::up_to(&self.speller.symbols, bound).polynomial(&sums.reduce(&piece))?;
            cases.push((section, text));
        }
        Ok(piecewise(&cases, &self.bound.index))
    }
}

/// The text that has these texts on these sections.
pub(crate) fn piecewise(cases: &[(Section, String)], index: &str) -> String {
    let case = |(Section { modulus, residue }, text): &(Section, String)| {
        format!("{{{text}, Mod[{index},{modulus}] == {residue}}}")
    };
    format!("Piecewise[{{{}}}]", Vec::from_iter(cases.iter().map(case)).join(", "))
}
