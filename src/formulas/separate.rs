//! Takes an outer index out of a summand, as in Sum[2^(n-k)/k] = 2^n Sum[2^-k/k].

use crate::{Folds, Formula, Function, Place};

/// Products that a summand may be multiplied out to.
const PARTS: usize = 256;

/// A factor in the outer indices, counted from outside the sum, and one in the sum's own.
type Parts = Vec<(Formula, Formula)>;

impl Folds {
    /// The same sum in sums whose summands hold only their own index; `None` if it does not split.
    pub fn separate(
        &mut self,
        number: usize,
        bounds: &[Formula; 2],
        place: Place,
    ) -> Option<Formula> {
        let fold = Some(self.fold(number)).filter(|fold| !fold.is_product)?;
        let terms = self.parts(&fold.body, place)?.into_iter().map(|(outer, inner)| {
            let sum = Formula::Fold(self.number(false, inner), Box::new(bounds.clone()), place);
            Formula::Times(vec![outer, sum], place)
        });
        Some(Formula::Plus(terms.collect()))
    }

    fn parts(&mut self, formula: &Formula, place: Place) -> Option<Parts> {
        let one = Formula::integer(1);
        if self.reach(formula) <= 1 {
            return Some(vec![(one, formula.clone())]);
        }
        if let Some(outer) = self.outside(formula) {
            return Some(vec![(outer, one)]);
        }
        let factors = match formula {
            Formula::Plus(terms) => {
                let parts = terms.iter().map(|term| self.parts(term, place));
                return Some(parts.collect::<Option<Vec<_>>>()?.concat());
            }
            Formula::Fold(number, bounds, _) if self.fold(*number).reach > 0 => {
                vec![self.separate(*number, bounds, place)?]
            }
            Formula::Times(factors, _) => factors.clone(),
            Formula::Apply(Function::Power, pair, _) => match &**pair {
                [base, Formula::Plus(terms)] if self.reach(base) == 0 => {
                    terms.iter().map(|term| base.clone().power(term.clone(), place)).collect()
                }
                [base, Formula::Number(power)] => {
                    vec![
                        base.clone();
                        power.to_i64().filter(|power| (0..=8).contains(power))? as usize
                    ]
                }
                _ => return None,
            },
            _ => return None,
        };
        let times = |a: &Formula, b: &Formula| Formula::Times(vec![a.clone(), b.clone()], place);
        factors.iter().try_fold(vec![(one.clone(), one)], |left, factor| {
            let right =
                self.parts(factor, place).filter(|right| left.len() * right.len() <= PARTS)?;
            let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
            Some(pairs.map(|(a, b)| (times(&a.0, &b.0), times(&a.1, &b.1))).collect())
        })
    }

    /// The formula as it reads outside the innermost sum, unless it holds that sum's index.
    fn outside(&self, formula: &Formula) -> Option<Formula> {
        let each =
            |parts: &[Formula]| parts.iter().map(|part| self.outside(part)).collect::<Option<_>>();
        let both = |[a, b]: &[Formula; 2]| Some(Box::new([self.outside(a)?, self.outside(b)?]));
        Some(match formula {
            Formula::Number(_) | Formula::Constant(_) => formula.clone(),
            Formula::Index(level) => Formula::Index(level.checked_sub(1)?),
            Formula::Plus(terms) => Formula::Plus(each(terms)?),
            Formula::Times(factors, place) => Formula::Times(each(factors)?, *place),
            Formula::Apply(function, pair, place) => Formula::Apply(*function, both(pair)?, *place),
            Formula::Piecewise(selector, pieces, place) => {
                Formula::Piecewise(Box::new(self.outside(selector)?), each(pieces)?, *place)
            }
            Formula::Fold(number, bounds, place) if self.fold(*number).reach == 0 => {
                Formula::Fold(*number, both(bounds)?, *place)
            }
            Formula::Polynomial(_) | Formula::Fold(..) | Formula::Convolution(..) => return None,
        })
    }
}
