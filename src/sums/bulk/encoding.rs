//! An expression as bytes: each letter, word, product and monomial once, and the terms by number.

use super::numbering::{Numbered, Words};
use crate::{Expr, Letter, Monomial, Product, Term, Word};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sumflow_algebra::{Fraction, Var};

#[derive(Serialize, Deserialize)]
struct Stored<C> {
    letters: Vec<Letter>,
    /// As in [`Words::parts`].
    words: Vec<(u32, u32)>,
    products: Vec<Product>,
    constants: Vec<Monomial>,
    terms: Vec<([u32; 3], C)>,
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut words, mut products, mut constants) =
            (Words::default(), Numbered::default(), Numbered::default());
        let terms = self.0.iter().map(|(term, c)| {
            (
                [
                    words.number(&term.word),
                    products.number(&term.product),
                    constants.number(&term.constants),
                ],
                c,
            )
        });
        let terms = terms.collect();
        Stored {
            letters: words.letters.values,
            words: words.parts,
            products: products.values,
            constants: constants.values,
            terms,
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?
            .assemble()
            .ok_or_else(|| D::Error::custom("a malformed expression"))
    }
}

impl Stored<Fraction> {
    fn assemble(self) -> Option<Expr> {
        // Every identity among sums needs this, and the bytes may come from a plugin.
        let is_unit = |poly: Fraction| poly.beyond_roots().is_none_or(|beyond| beyond <= 1);
        let ratios =
            self.letters.iter().map(Letter::product).chain(&self.products).map(Product::ratio);
        let is_regular = |ratio: &Fraction| {
            !ratio.is_zero()
                && (!ratio.depends_on(Var::N)
                    || is_unit(ratio.numerator()) && is_unit(ratio.denominator()))
        };
        let poles = std::collections::BTreeSet::from_iter(
            self.letters.iter().map(|a| a.rational().denominator()),
        );
        (ratios.into_iter().all(is_regular) && poles.into_iter().all(is_unit)).then_some(())?;

        let mut words = vec![Word::default()];
        for (letter, inner) in self.words {
            words.push(
                words.get(inner as usize)?.prefixed(self.letters.get(letter as usize)?.clone()),
            );
        }
        let terms = self.terms.into_iter().map(|([word, product, constants], c)| {
            let (word, product) =
                (words.get(word as usize)?.clone(), self.products.get(product as usize)?.clone());
            Some((
                Term { word, product, constants: self.constants.get(constants as usize)?.clone() },
                c,
            ))
        });
        terms.collect::<Option<_>>().map(Expr)
    }
}
