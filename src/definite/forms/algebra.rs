//! Products of forms, level by level.

use super::{Form, Key, index};
use crate::input::{Outcome, beyond};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::normal;
use sumflow_sums::{Multiplier, Product, Word};

/// Pairs of terms in one product.
const PAIRS: usize = 1 << 24;

type Terms = Rc<Vec<(Word, Product, Fraction)>>;

/// Multiplies forms, and keeps the products of words.
#[derive(Default)]
pub(crate) struct Algebra {
    multiplier: Multiplier,
    words: BTreeMap<(usize, Word, Word), Terms>,
}

impl Algebra {
    pub(crate) fn multiply(&mut self, left: &Form, right: &Form) -> Outcome<Form> {
        if left.keys().len() * right.keys().len() > PAIRS {
            return beyond("a product has too many terms");
        }
        let mut terms = Vec::new();
        for ((a, r), (b, s)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let factor = r * s;
            terms.extend(self.keys(a, b)?.into_iter().map(|(key, own)| (key, own * &factor)));
        }
        Ok(terms.into_iter().collect())
    }

    fn keys(&mut self, a: &Key, b: &Key) -> Outcome<Vec<(Key, Fraction)>> {
        if a.open.is_some() && b.open.is_some() {
            return beyond("it multiplies two sums that have no closed form");
        }
        let (factor, constants) = normal(&a.constants.times(&b.constants));
        let mut terms =
            vec![(Key { open: a.open.or(b.open), levels: a.levels.clone(), constants }, factor)];
        for (&level, (word, product)) in &b.levels {
            let Some((own_word, own_product)) = a.levels.get(&level) else {
                for (key, _) in &mut terms {
                    key.levels.insert(level, (word.clone(), product.clone()));
                }
                continue;
            };
            let (parts, product) = (self.words(level, own_word, word), product.times(own_product));
            let mut longer = Vec::new();
            for ((key, factor), part) in
                terms.iter().flat_map(|t| parts.iter().map(move |p| (t, p)))
            {
                let (mut key, product) = (key.clone(), part.1.times(&product));
                match part.0.depth() == 0 && product.is_one() {
                    true => key.levels.remove(&level),
                    false => key.levels.insert(level, (part.0.clone(), product)),
                };
                longer.push((key, factor * &part.2));
            }
            terms = longer;
        }
        Ok(terms)
    }

    fn words(&mut self, level: usize, a: &Word, b: &Word) -> Terms {
        let multiply = || {
            let terms =
                self.multiplier.multiply(&a.clone().into(), &b.clone().into()).0.into_iter();
            Rc::new(
                terms.map(|(t, c)| (t.word, t.product, c.swapped(Var::N, index(level)))).collect(),
            )
        };
        self.words.entry((level, a.clone(), b.clone())).or_insert_with(multiply).clone()
    }
}
