//! A sum of terms c(n) y(n + s) that should cancel, without shifting any large y far.
//!
//! With x for the shift by -1, the sum is Sum[P(x) n^m y], and the P of a derivative is the equation's
//! denominator Q. Each factor x - a would be one more shift of every term. By partial fractions the sum
//! is Q D, where each pole of D takes one summation. If the sum is 0, then Q kills D, so D is tiny.
//! Each step is multiplied back, so the result is the sum whatever the summation gives.

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Var, factor_over_tower};
use sumflow_sums::{Bulk, Product, Workspace};

/// With fewer terms or fewer roots, shifts are faster.
const MANY_TERMS: usize = 1000;
const MANY_ROOTS: i64 = 10;

/// The terms c(n) y(n + s), as c, y and s.
pub(super) type Terms<'a> = [(Fraction, &'a Bulk, i64)];

/// The same as [`Workspace::apply`]; `None` where this way does not suit.
pub(super) fn by_division(terms: &Terms, workspace: &mut Workspace) -> Option<Bulk> {
    terms.iter().any(|(_, y, _)| y.size() >= MANY_TERMS).then_some(())?;
    let top = terms.iter().map(|term| term.2).max()?;
    let mut operators = operators(terms, top)?;
    let leading = &operators.iter().max_by_key(|it| (it.power, it.sequence.size()))?.operator;
    (leading.degree() >= MANY_ROOTS).then_some(())?;
    let mut factors = factor_over_tower(leading).ok()?;
    factors.retain(|(factor, _)| factor.degree() == 1 && factor.valuation() == Some(0));
    let denominator = factors.iter().fold(Poly::one(), |all, (factor, k)| all * factor.pow(*k));
    (denominator.degree() >= MANY_ROOTS).then_some(())?;

    let mut whole = Vec::new();
    for it in &mut operators {
        let quotient;
        (quotient, it.operator) = it.operator.div_rem(&denominator);
        whole.extend((0..).zip(quotient.coefficients()).map(|(back, c)| it.term(c, back)));
    }
    let mut quotient = workspace.apply(whole.into_iter());
    for (factor, multiplicity) in factors {
        let (root, mut pole) = (-factor.coefficient(0), Bulk::default());
        let unit = denominator.divide(&factor.pow(multiplicity))?.evaluate(&root).inverse()?;
        for order in (1..=multiplicity).rev() {
            let cofactor = denominator.divide(&factor.pow(order))?;
            let mut cluster = vec![(Fraction::one(), &pole, 0)];
            for it in &mut operators {
                let digit =
                    it.operator.divide(&factor.pow(multiplicity - order))?.evaluate(&root) * &unit;
                it.operator = &it.operator - &cofactor.scale(&digit);
                cluster.push(it.term(digit, 0));
            }
            let cluster = workspace.apply(cluster.into_iter());
            pole = divide(cluster, &root, workspace)?;
        }
        workspace.add_times(&mut quotient, &pole, &Fraction::one(), &Product::default());
    }
    operators.iter().all(|it| it.operator.is_zero()).then_some(())?;
    let product = (0..).zip(denominator.coefficients()).map(|(back, c)| (c, &quotient, top - back));
    Some(workspace.apply(product))
}

/// P(x) n^m y.
struct Operator<'a> {
    operator: Poly,
    power: i64,
    sequence: &'a Bulk,
}

impl<'a> Operator<'a> {
    /// c x^back n^m y.
    fn term(&self, c: Fraction, back: i64) -> (Fraction, &'a Bulk, i64) {
        (c * Fraction::var(Var::N).shift(Var::N, -back).pow(self.power), self.sequence, -back)
    }
}

/// The terms, shifted back by `top`. `None` unless each c is a polynomial.
fn operators<'a>(terms: &Terms<'a>, top: i64) -> Option<Vec<Operator<'a>>> {
    let mut operators = BTreeMap::new();
    for &(ref c, sequence, shift) in terms {
        let number = terms.iter().position(|term| std::ptr::eq(term.1, sequence));
        for (power, c) in (0..).zip(c.shift(Var::N, -shift).to_poly(Var::N)?.coefficients()) {
            let empty = Operator { operator: Poly::zero(), power, sequence };
            let own = &mut operators.entry((number, power)).or_insert(empty).operator;
            *own = &*own + &Poly::constant(c).times_power(top - shift);
        }
    }
    Some(operators.into_values().filter(|it| !it.operator.is_zero()).collect())
}

/// A v with v(n - 1) - `root` v(n) = `right`.
fn divide(right: Bulk, root: &Fraction, workspace: &mut Workspace) -> Option<Bulk> {
    let (mut summand, power) = (Bulk::default(), Product::geometric(root.clone()));
    workspace.add_times(&mut summand, &right, &-root.pow(-1), &power);
    let sum = workspace.antidifference(summand).ok()?;
    let v = workspace.times(sum, &Fraction::one(), &power.pow(-1));
    let rest = [(Fraction::one(), &v, -1), (-root, &v, 0), ((-1).into(), &right, 0)];
    workspace.apply(rest.into_iter()).is_zero().then_some(v)
}

#[cfg(test)]
mod tests {
    use super::*;
    use sumflow_sums::{Expr, Term};

    #[test]
    fn it_gives_what_shifts_give() {
        let (workspace, n) = (&mut Workspace::default(), Fraction::var(Var::N));
        let mut y = workspace.load(&Expr::term(Term::default(), Fraction::one()));
        for _ in 0..5 {
            let mut summand = Bulk::default();
            for base in [1, -1, 2, 3] {
                workspace.add_times(&mut summand, &y, &n.pow(-1), &Product::geometric(base.into()));
            }
            let sum = workspace.antidifference(summand).unwrap();
            y = workspace.reloaded(sum);
        }
        let roots = [1, 1, -1, 2, 3, -2, 4, 5, 6, 7].map(|a| Poly::linear(a.into()));
        let denominator = roots.iter().fold(Poly::one(), |all, factor| all * factor);
        let derivative = (0..).zip(denominator.coefficients()).map(|(k, c)| (c * &n, &y, 2 - k));
        let mut terms = Vec::from_iter(derivative);
        terms.extend([(3.into(), &y, 3), (Fraction::ratio(1, 2), &y, -4)]);

        let divided = by_division(&terms, workspace).unwrap();
        let shifted = workspace.apply(terms.into_iter());
        assert!(!shifted.is_zero());
        assert!(workspace.expr(&divided) == workspace.expr(&shifted));
    }
}
