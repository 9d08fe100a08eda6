//! The notations for sums and products: `Sum`, `Product` and `S`.

use super::compile::{Compiler, Indices};
use crate::syntax::{Fault, Kind, Node, limits};
use sumflow_algebra::Poly;
use sumflow_formulas::construct::from_one;
use sumflow_formulas::{Formula, Place};

/// Levels in one `S[...]`.
const LEVELS: usize = 100;

impl Compiler<'_> {
    /// `Sum[body, range, ...]`, outermost range first; `None` if a range is malformed.
    pub(super) fn ranges<'a>(
        &mut self,
        is_product: bool,
        body: &Node<'a>,
        ranges: &[Node<'a>],
        indices: &Indices<'_, 'a>,
        place: Place,
    ) -> Result<Option<Formula>, Fault> {
        let Some((range, inner)) = ranges.split_first() else {
            return self.formula(body, indices).map(Some);
        };
        let (index, lower, upper) = match range.list() {
            Some([index, upper]) => (index, Formula::integer(1), upper),
            Some([index, lower, upper]) => (index, self.formula(lower, indices)?, upper),
            _ => return Ok(None),
        };
        if !matches!(index.kind, Kind::Symbol(_) | Kind::Call(..)) || inner.len() > LEVELS {
            return Ok(None);
        }
        if upper.symbol() == Some("Infinity") {
            return Err(Place(upper.span)
                .beyond("an infinite product, or an infinite sum with an outer index"));
        }
        let bounds = Box::new([lower, self.formula(upper, indices)?]);
        let body = self.ranges(is_product, body, inner, &[indices, &[index]].concat(), place)?;
        Ok(body.map(|body| Formula::Fold(self.folds.number(is_product, body), bounds, place)))
    }

    /// The fold of `S[levels..., n]`; `None` if the levels are malformed.
    pub(super) fn nested_sum<'a>(
        &mut self,
        levels: &[Node<'a>],
        indices: &Indices<'_, 'a>,
    ) -> Result<Option<usize>, Fault> {
        let Some((last, powers)) = levels.split_last() else { return Ok(None) };
        let place = Place(levels[0].span.to(last.span));
        let integers = |nodes: &[Node]| -> Option<Vec<i64>> {
            let small = |node: &Node| node.integer().filter(|i| i.abs() <= limits::DEGREE);
            nodes.iter().map(small).collect::<Option<_>>().filter(|_| nodes.len() <= LEVELS)
        };
        if let Some(word) = integers(levels).filter(|word| !word.contains(&0)) {
            if !self.names.harmonic.contains_key(&word) {
                let level = |&index: &i64| (1, 0, index.abs(), Formula::integer(index.signum()));
                let number = self.levels(&Vec::from_iter(word.iter().map(level)), place);
                self.names.harmonic.insert(word.clone(), number);
            }
            return Ok(Some(self.names.harmonic[&word]));
        }
        let triples: Option<Vec<[i64; 3]>> = match powers {
            [Node { kind: Kind::List(triples), .. }] if triples.len() <= LEVELS => {
                triples.iter().map(|triple| integers(triple.list()?)?.try_into().ok()).collect()
            }
            // A negative power has no agreed meaning beside a weight.
            _ => integers(powers)
                .and_then(|all| all.iter().map(|&c| (c > 0).then_some([1, 0, c])).collect()),
        };
        let (Some(triples), Some(weights)) = (triples, last.list()) else { return Ok(None) };
        if triples.len() != weights.len() || weights.is_empty() {
            return Err(last.fault("S[...] needs one weight for each index"));
        }
        let weights = self.each(weights, indices)?;
        if weights.iter().any(|weight| self.folds.reach(weight) > 0) {
            return Err(last.fault("a weight of S[...] may not hold an index"));
        }
        let levels = triples.into_iter().zip(weights).map(|([a, b, c], z)| (a, b, c, z));
        Ok(Some(self.levels(&Vec::from_iter(levels), place)))
    }

    /// The fold whose levels are z^k/(a k + b)^c, outermost first. There is at least one.
    pub(super) fn levels(&mut self, levels: &[(i64, i64, i64, Formula)], place: Place) -> usize {
        let mut inner = None;
        for (a, b, c, z) in levels.iter().rev() {
            let linear = Formula::Polynomial(Poly::new(vec![(*b).into(), (*a).into()]));
            let mut factors = vec![linear.power(Formula::integer(-c), place)];
            if *z != Formula::integer(1) {
                factors.push(z.clone().power(Formula::Index(0), place));
            }
            factors.extend(inner.map(|number| from_one(number, Formula::Index(0), place)));
            inner = Some(self.folds.number(false, Formula::Times(factors, place)));
        }
        inner.expect("a nested sum has a level")
    }
}
