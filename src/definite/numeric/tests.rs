use super::{Verdict, compare};
use crate::input::{Ending, Place, Range, Tree, slot};
use sumflow_algebra::{Approximation, Classical, Fraction, Var};
use sumflow_constants::Series;
use sumflow_constants::decimal::of_symbol;
use sumflow_constants::relations::named;

fn variable(depth: usize) -> (Var, Fraction) {
    let var = slot(depth, 0).unwrap();
    (var, Fraction::var(var))
}

/// The verdict at n = 2 on a sum of constants with their factors. The empty name is 1.
fn verdict(tree: &Tree, terms: &[(&str, Fraction)], precision: Option<i64>) -> Verdict {
    let term = |(name, factor): &(&str, Fraction)| match *name {
        "" => sumflow_constants::series::rational(factor.clone()).value,
        name => named(name).scaled(factor),
    };
    let value = Series { value: terms.iter().flat_map(term).collect(), precision };
    compare(tree, (2, &value), &[], of_symbol)
}

fn integral(var: Var, factors: Vec<Tree>) -> Tree {
    Tree::Integral(vec![var], Box::new(Tree::Times(factors)), Place::default())
}

#[test]
fn a_quadrature_sees_a_wrong_order_behind_a_pole() {
    let (n, (var, t), ep) = (variable(0).1, variable(1), Fraction::var(Var::EP));
    let one = Fraction::one();
    // Beta[3, -ep] = -1/ep - 3/2 - 7 ep/4 + ..., which converges only for a negative regulator.
    let tree = integral(var, vec![Tree::Power(t.clone(), n), Tree::Power(&one - t, -&ep - one)]);
    let with = |last| [("", -ep.pow(-1) - Fraction::ratio(3, 2) - &ep * Fraction::ratio(last, 4))];
    assert_eq!(verdict(&tree, &with(7), Some(2)), Verdict::Agrees);
    assert_eq!(verdict(&tree, &with(8), Some(2)), Verdict::Differs);
    assert_eq!(verdict(&tree, &with(8), Some(1)), Verdict::Agrees);
}

#[test]
fn polylogarithms_are_right_up_to_both_ends() {
    let (var, t) = variable(1);
    // Over t, the integral of H[w, t] is H[0, w, 1].
    for (letters, factor) in [([1, 1], (1, 1)), ([1, 0], (-2, 1)), ([0, -1], (3, 4))] {
        let word = Tree::Polylogarithm(letters.map(Fraction::from).into(), t.clone());
        let tree = integral(var, vec![word, Tree::Rational(t.pow(-1))]);
        let factor = Fraction::ratio(factor.0, factor.1);
        assert_eq!(verdict(&tree, &[("z3", factor.clone())], None), Verdict::Agrees);
        let near = [("z3", factor), ("", Fraction::ratio(1, 100_000))];
        assert_eq!(verdict(&tree, &near, None), Verdict::Differs);
    }
}

#[test]
fn an_extrapolation_tells_the_limit_from_a_near_miss() {
    let (n, (index, k)) = (variable(0).1, variable(1));
    let range = Range { index, lower: Fraction::one(), upper: None };
    let sum = |body| Tree::sum(range.clone(), Tree::Rational(body), Ending::Converges);
    let tree = sum((&k + &n).pow(-2));
    let with = |rational| [("z2", Fraction::one()), ("", Fraction::ratio(rational, 4000))];
    assert_eq!(verdict(&tree, &with(-5000), None), Verdict::Agrees);
    assert_eq!(verdict(&tree, &with(-5001), None), Verdict::Differs);
    assert_eq!(verdict(&sum((k + n).pow(-1)), &with(0), None), Verdict::Unknown);
}

#[test]
fn a_parameter_has_its_value_inside_the_name_of_a_constant() {
    let ((var, t), a) = (variable(1), Fraction::var(Var::parameter(0).unwrap()));
    let tree = integral(var, vec![Tree::Rational(&a / (Fraction::one() + &a * t))]);
    let logarithm: super::Named = |name, bits| {
        let (up, down) = name.strip_prefix("Log[(")?.strip_suffix(")+1]")?.split_once('/')?;
        let value = Fraction::ratio(up.parse().ok()?, down.parse().ok()?) + Fraction::one();
        Approximation::of(&value, bits)?.apply(Classical::Log)
    };
    for (factor, expected) in [(1, Verdict::Agrees), (2, Verdict::Differs)] {
        let value = Series { value: named("Log[a+1]").scaled(&factor.into()), precision: None };
        assert_eq!(compare(&tree, (2, &value), &["a".into()], logarithm), expected);
    }
}
