//! Integrate[t^(a-1) (1-t)^(b-1) Log[t]^i Log[1-t]^j, {t,0,1}], as a derivative of Beta[a, b].

use crate::input::{Tree, sign};
use sumflow_algebra::Fraction;

pub(super) fn euler([a, b]: [Fraction; 2], [i, j]: [i64; 2]) -> Tree {
    let mut factors = vec![Tree::Integrable(a.clone()), Tree::Integrable(b.clone())];
    let elementary = [(&a, i, &b, j), (&b, j, &a, i)]
        .into_iter()
        .find(|(own, _, other, j)| other.is_one() && *j == 0 && !own.is_zero());
    match elementary {
        Some((own, logs, ..)) => {
            let factorial: Fraction = (1..=logs).map(Fraction::from).product();
            factors.push(Tree::Rational(sign(logs) * factorial * own.pow(-logs - 1)));
        }
        None => factors.extend([Tree::beta(a.clone(), b.clone()), derivative(&a, &b, i, j)]),
    }
    Tree::Times(factors)
}

/// The derivative over Beta itself, by Leibniz's rule for B' = B Log[B]'.
fn derivative(a: &Fraction, b: &Fraction, i: i64, j: i64) -> Tree {
    match (i, j) {
        (0, 0) => return Tree::Rational(Fraction::one()),
        (0, _) => return derivative(b, a, j, 0),
        _ => {}
    }
    let term = |(p, q): (i64, i64)| {
        let mixed = Tree::Times(vec![Tree::Rational((-1).into()), Tree::PolyGamma(p + q, a + b)]);
        let logarithm = Tree::Plus(
            (q == 0).then(|| Tree::PolyGamma(p, a.clone())).into_iter().chain([mixed]).collect(),
        );
        let [ways, others] = [(i - 1, p), (j, q)].map(|(n, k)| Tree::Binomial(n.into(), k.into()));
        Tree::Times(vec![ways, others, logarithm, derivative(a, b, i - 1 - p, j - q)])
    };
    Tree::Plus((0..i).flat_map(|p| (0..=j).map(move |q| (p, q))).map(term).collect())
}
