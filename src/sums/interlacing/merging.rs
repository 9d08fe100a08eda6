//! Joins the pieces of an interlacing wherever powers of roots of unity can tell them apart.
//!
//! A product h(k) is a product in n = m k + r exactly if its factors come in the full sets of Gauss's
//! multiplication formula. Dilation makes no other products, so pieces with any other stay apart.

use super::sections::{Interlacing, Section};
use crate::shift_class::product_representative;
use crate::{Dilator, Evaluator, Expr, Monomial, Product, Summer, Word};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Undecided, Var, roots, tentatively};

impl Interlacing {
    /// The same sequence in as few pieces as can be found. `from` may rise.
    pub fn merged(mut self) -> Interlacing {
        for factor in 2..=self.modulus() {
            while self.modulus() % factor == 0 {
                // Past a limit of the tower, the pieces are as right as they are.
                let Ok(Some(fewer)) = tentatively(|| self.merged_by(factor)) else { break };
                self = fewer;
            }
        }
        self
    }

    fn merged_by(&self, factor: i64) -> Result<Option<Interlacing>, Undecided> {
        let modulus = self.modulus() / factor;
        let (mut merger, mut pieces) = (Merger::default(), vec![Expr::default(); modulus as usize]);
        let plain =
            |piece: &Expr| if piece.has_traces() { piece.over_tower() } else { Ok(piece.clone()) };
        let own: Vec<_> = self.pieces.iter().map(plain).collect::<Result<_, _>>()?;
        for (position, piece) in (0..).zip(&own) {
            let section = Section { modulus: factor, residue: position / modulus };
            let Some(spread) = merger.spread(piece, section)? else { return Ok(None) };
            pieces[(position % modulus) as usize] += spread;
        }
        let bounds = Section::all(modulus).zip(&pieces).map(|(s, p)| s.past(p.regular_from()));
        let merged = Interlacing { from: bounds.fold(self.from, i64::max), pieces };
        // The way back is the proof, and tells from where it holds.
        let Interlacing { pieces, from } = merged.refined(self.modulus(), &mut merger.dilator)?;
        let agrees = pieces.iter().zip(&own).all(|(found, own)| (found - own).is_zero());
        Ok(agrees.then_some(Interlacing { from, ..merged }))
    }
}

#[derive(Default)]
struct Merger {
    dilator: Dilator,
    summer: Summer,
    evaluator: Evaluator,
    sums: BTreeMap<(Word, i64), Expr>,
}

impl Merger {
    /// The expression in n that is this one in k on a section, and 0 elsewhere.
    fn spread(&mut self, expr: &Expr, section: Section) -> Result<Option<Expr>, Undecided> {
        let mut total = Expr::default();
        for (term, coefficient) in expr.0.iter() {
            let Some(products) = self.product(&term.product, section)? else { return Ok(None) };
            let Some(sum) = self.sum(&term.word, section)? else { return Ok(None) };
            let coefficient = section.extend(coefficient);
            for (rational, product) in products {
                total.0.extend(
                    sum.times_term(&(rational * &coefficient), &product, &term.constants).0,
                );
            }
        }
        Ok(Some(total))
    }

    /// The terms that add up to h(k) on a section, and to 0 elsewhere.
    fn product(
        &mut self,
        product: &Product,
        section: Section,
    ) -> Result<Option<Vec<(Fraction, Product)>>, Undecided> {
        let Section { modulus, residue } = section;
        let (_, up, down) = product.parts();
        if up.is_algebraic() || down.is_algebraic() {
            return Ok(None);
        }
        let mut powers = BTreeMap::<Poly, i64>::new();
        for (poly, sign) in [(up, 1), (down, -1)] {
            for (factor, power) in
                section.extend(&poly.to_fraction(Var::N)).split(Var::N).0.factor()
            {
                *powers.entry(product_representative(&factor).0).or_default() += sign * power;
            }
        }
        let ratio =
            powers.iter().map(|(class, power)| class.to_fraction(Var::N).pow(power / modulus));
        let root = Product::with_ratio(&ratio.product()).1;
        let (dilated, _) = self.dilator.dilate(&Expr::from(root.clone()).shift(residue), modulus);
        let (term, rational) = dilated.0.into_iter().next().expect("a product is not 0");
        let rest = product.times(&term.product.pow(-1));
        if !rest.is_geometric() {
            return Ok(None);
        }
        // z^k on the section is the mean of w^(n - residue) over the roots of w^m = z.
        let bases =
            roots(&(Poly::one().times_power(modulus) - Poly::constant(rest.ratio().clone())))?;
        let share = (section.extend(&rational) * Fraction::from(modulus)).pow(-1);
        let terms = bases
            .into_iter()
            .map(|w| (w.pow(-residue) * &share, root.times(&Product::geometric(w))));
        Ok(Some(terms.collect()))
    }

    /// An expression in n that is S_w(k) on a section.
    fn sum(&mut self, word: &Word, section: Section) -> Result<Option<Expr>, Undecided> {
        let Some((letter, inner)) = word.split() else { return Ok(Some(Fraction::one().into())) };
        let key = (word.clone(), section.residue);
        if !self.sums.contains_key(&key) {
            let summand = Expr::from(inner.clone());
            let summand =
                summand.times_term(letter.rational(), letter.product(), &Monomial::default());
            let Some(summand) = self.spread(&summand, section)? else { return Ok(None) };
            let settled = summand.regular_from();
            let sum = self.summer.antidifference(summand);
            let k = section.first(settled.max(sum.regular_from())).max(0);
            let found =
                self.evaluator.value(&sum, section.index(k)).expect("the index is past the poles");
            let wanted = self.evaluator.sum(word, k as usize);
            self.sums.insert(key.clone(), sum + Expr::from(wanted) - Expr::from(&found));
        }
        Ok(Some(self.sums[&key].clone()))
    }
}
