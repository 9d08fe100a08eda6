//! Keeps the terms with traces independent, and writes them out root by root where that fails.
//!
//! The base of a level is the product of the bases from the outside down to it. Terms are
//! independent if that base is 1 on each level with a trace, and on no other level a root of a
//! polynomial that is summed over: irreducible polynomials share no root.

use crate::{Expr, Letter, Product, Term, Trace, Word};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Undecided, roots};

impl Expr {
    /// The same sequence in independent terms. Only an expression with traces can change: after a
    /// product with z^n, or a sum with terms that name the roots.
    pub fn settled(self) -> Result<Expr, Undecided> {
        if !self.has_traces() {
            return Ok(self);
        }
        let (mut settled, mut summed, mut named) =
            (Expr::default(), BTreeSet::new(), BTreeSet::new());
        for (term, coefficient) in self.0.iter() {
            let (mut base, mut factor, mut products) =
                (Fraction::one(), Fraction::one(), Vec::new());
            for own in levels(term) {
                // What the root above has taken in, this level divides by.
                let taken = products.last().and_then(Product::trace);
                let mut product = taken.map_or_else(|| own.clone(), |_| times_base(own, &base));
                base *= own.base();
                match product.trace().cloned() {
                    None => named.extend(base.is_algebraic().then(|| base.clone())),
                    Some(_) if base.is_algebraic() => return self.over_tower(),
                    Some(Trace { root, .. }) if base.is_one() => drop(summed.insert(root)),
                    Some(Trace { root, power }) => {
                        let root = root.scaled(&base);
                        product = times_base(&product, &base.pow(-1)).traced(&root, power);
                        factor *= base.pow(-power);
                        summed.insert(root);
                    }
                }
                products.push(product);
            }
            settled.0.add_term(with_levels(term, products), coefficient * factor);
        }
        let is_summed = |base| summed.iter().any(|root| root.minimal().evaluate(base).is_zero());
        if named.iter().any(is_summed) { self.over_tower() } else { Ok(settled) }
    }

    /// The same sequence without traces. This builds the splitting fields.
    pub fn over_tower(&self) -> Result<Expr, Undecided> {
        let (mut known, mut result) = (BTreeMap::new(), Expr::default());
        for (term, coefficient) in self.0.iter() {
            // The products so far, the root of the last level, and the weight.
            let mut choices = vec![(Vec::new(), Fraction::one(), Fraction::one())];
            for product in levels(term) {
                let (values, power) = match product.trace() {
                    None => (vec![Fraction::one()], 0),
                    Some(Trace { root, power }) => {
                        if !known.contains_key(root) {
                            known.insert(root.clone(), roots(root.minimal())?);
                        }
                        (known[root].clone(), *power)
                    }
                };
                let pairs =
                    choices.iter().flat_map(|choice| values.iter().map(move |r| (choice, r)));
                choices = Vec::from_iter(pairs.map(|((products, above, weight), r)| {
                    let own = times_base(&product.untraced(), &(r / above));
                    ([&products[..], &[own]].concat(), r.clone(), weight * r.pow(power))
                }));
            }
            for (products, _, weight) in choices {
                result.0.add_term(with_levels(term, products), coefficient * weight);
            }
        }
        Ok(result)
    }
}

impl Term {
    /// The roots that the term is summed over, outermost first.
    pub fn traces(&self) -> impl Iterator<Item = &Trace> {
        levels(self).filter_map(Product::trace)
    }
}

fn levels(term: &Term) -> impl Iterator<Item = &Product> {
    std::iter::once(&term.product).chain(term.word.letters().map(Letter::product))
}

/// The letters stay in the basis, since each has the same values as before, root by root.
fn with_levels(term: &Term, mut products: Vec<Product>) -> Term {
    if levels(term).eq(&products) {
        return term.clone();
    }
    let letters = products.split_off(1).into_iter().zip(term.word.letters());
    let letters = letters.map(|(product, old)| Letter::new(product, old.rational().clone()));
    let word = Word::from(Vec::from_iter(letters));
    Term { word, product: products.remove(0), constants: term.constants.clone() }
}

fn times_base(product: &Product, base: &Fraction) -> Product {
    product.times(&Product::geometric(base.clone()))
}
