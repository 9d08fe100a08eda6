//! A double sum in the other order, in which its inner sum may have a closed form.

use crate::input::{Ending, Range, Sum, Tree};
use sumflow_algebra::Fraction;

/// The sum of the product of `body`, if the indices run over a triangle or a rectangle. That may be
/// infinite in the outer index.
pub(super) fn exchanged(
    Sum { range: outer, ending, place, .. }: &Sum,
    body: &[&Tree],
) -> Option<Tree> {
    let (position, inner) = body.iter().enumerate().find_map(|(position, tree)| match tree {
        Tree::Sum(sum) => Some((position, &**sum)),
        _ => None,
    })?;
    let Sum { range, body: summand, .. } = inner;
    let others = body.iter().enumerate().filter(|it| it.0 != position).map(|it| (*it.1).clone());
    let summand = Tree::product(others.chain([summand.clone()]).collect());
    let is_fixed = |bound: &Fraction| !bound.depends_on(outer.index);
    if outer.upper.is_none() && is_fixed(&range.lower) && is_fixed(range.upper.as_ref()?) {
        // A place makes it a sum that has to converge.
        let inner = Sum { range: outer.clone(), body: summand, ending: *ending, place: *place };
        return Some(Tree::sum(range.clone(), Tree::Sum(Box::new(inner)), Ending::Converges));
    }
    // k runs from a to b, and j from c to d.
    let (k, j) = (Fraction::var(outer.index), Fraction::var(range.index));
    let (a, b, c, d) = (&outer.lower, outer.upper.as_ref()?, &range.lower, range.upper.as_ref()?);
    if ![a, b, c, d].iter().all(|bound| bound.denominator().is_one()) {
        return None;
    }
    let sum = |[c, d]: [Fraction; 2], [a, b]: [Fraction; 2]| {
        let over = |index, lower, upper, body| {
            Tree::sum(Range { index, lower, upper: Some(upper) }, body, Ending::Converges)
        };
        over(range.index, c, d, over(outer.index, a, b, summand.clone()))
    };
    let at = |bound: &Fraction, k: &Fraction| bound.substitute(outer.index, k);
    let is_below = |x: &Fraction, y: &Fraction| (y - x).to_i64() >= Some(0);
    let (whole, one) = ([a.clone(), b.clone()], Fraction::one());
    Some(match [c, d].map(|bound| bound.derivative(outer.index).to_i64()) {
        [Some(0), Some(0)] => sum([c.clone(), d.clone()], whole),
        [Some(0), Some(1)] => {
            let (corner, back) = (at(d, a)?, [j + k - d, b.clone()]);
            match (&corner - c).to_i64()? {
                ..=0 => sum([c.clone(), at(d, b)?], back),
                _ => {
                    let strip = sum([c.clone(), &corner - one], whole);
                    Tree::Plus(vec![strip, sum([corner, at(d, b)?], back)])
                }
            }
        }
        [Some(0), Some(-1)] if is_below(&at(d, b)?, c) => {
            sum([c.clone(), at(d, a)?], [a.clone(), d + k - j])
        }
        [Some(1), Some(0)] if is_below(d, &at(c, b)?) => {
            sum([at(c, a)?, d.clone()], [a.clone(), j + k - c])
        }
        _ => return None,
    })
}
