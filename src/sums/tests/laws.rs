//! The normal form against direct evaluation, on seeded random expressions of every alphabet.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::*;

fn n(offset: i64, over: i64) -> Fraction {
    Fraction::var(Var::N) + Fraction::ratio(offset, over)
}

fn product(choice: usize) -> Expr {
    let imaginary = || Fraction::sqrt(&(-1).into()).unwrap();
    let ratio = match choice {
        0..3 => Fraction::one(),
        3 => (-1).into(),
        4 => Fraction::ratio(1, 2),
        5 => Fraction::from(4) * n(-1, 2) / n(0, 1),
        6 => n(0, 1) / n(-1, 2),
        7 => n(2, 1).pow(-1),
        8 => n(1, 1).pow(2) + Fraction::one(),
        9 => n(0, 1) + imaginary(),
        _ => Fraction::var(Var::parameter(0).unwrap()),
    };
    let (rational, product) = Product::with_ratio(&ratio);
    Expr::from(product).scaled(&rational)
}

fn rational(choice: usize) -> Fraction {
    match choice {
        0 => n(0, 1).pow(-1),
        1 => n(2, 1).pow(-2),
        2 => n(3, 2).pow(-1),
        3 => n(-5, 2).pow(-1) / n(1, 1),
        4 => n(3, 1) / (n(-1, 1).pow(2) + Fraction::one()),
        5 => n(1, 3).pow(2),
        _ => Fraction::one(),
    }
}

type Recipe = Vec<(usize, usize)>;

fn recipe(depth: usize) -> impl Strategy<Value = Recipe> {
    prop::collection::vec((0usize..11, 0usize..7), 1..=depth)
}

/// r1 h1 Sum[r2 h2 Sum[...]].
fn build(recipe: &[(usize, usize)]) -> Expr {
    let outer = product(recipe[0].0).scaled(&rational(recipe[0].1));
    match &recipe[1..] {
        [] => outer,
        inner => outer * Summer::default().sum_from(&build(inner), 1).unwrap(),
    }
}

fn value(expr: &Expr, n: i64) -> Fraction {
    Evaluator::default().value(expr, n).unwrap().into_iter().map(|term| term.1).sum()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_sum_agrees_with_adding_up(f in recipe(3)) {
        let f = build(&f);
        let sum = Summer::default().sum_from(&f, 2).unwrap();
        prop_assert_eq!(value(&sum, 6), (2..=6).map(|k| value(&f, k)).sum());
        prop_assert_eq!(&sum - sum.shift(-1), f);
    }

    #[test]
fn tables_agree_with_ordinary_expressions(f in recipe(2), by in -2i64..3, r in 0usize..7) {
    let constant = |i: usize| Expr::from(&Constant::term(Monomial::named(&format!("c{i}")), Fraction::one()));
    let f = build(&f);
    // So many terms are loaded as a table.
    let f = (0..24).fold(Expr::default(), |sum, i| sum + constant(i) * &f);
    let mut workspace = Workspace::default();
    let high = f.scaled(&(n(2, 1).pow(12) / (n(0, 1) * n(-1, 2)).pow(5)));
let bulk = workspace.load(&high);
prop_assert_eq!(workspace.expr(&bulk), high);
let bulk = workspace.load(&f);
prop_assert_eq!(&workspace.expr(&bulk), &f);
    for n in -1..4 {
        prop_assert_eq!(workspace.value(&bulk, n), Evaluator::default().value(&f, n));
    }
    let applied = workspace.apply([(rational(r), &bulk, by), (Fraction::one(), &bulk, 0)].into_iter());
    prop_assert_eq!(workspace.expr(&applied), f.shift(by).scaled(&rational(r)) + &f);
    prop_assert_eq!(workspace.regular_from(&bulk), f.regular_from());
    let sum = workspace.antidifference(bulk).unwrap();
    prop_assert_eq!(workspace.expr(&sum), Summer::default().antidifference(f));
}

#[test]
fn a_difference_telescopes(f in recipe(3)) {
        let f = build(&f);
        let rest = Summer::default().antidifference(&f - f.shift(-1)) - &f;
        prop_assert_eq!(rest.shift(1), rest);
    }

    #[test]
    fn the_shift_agrees_with_evaluation(f in recipe(3), by in -2i64..3) {
        let f = build(&f);
        prop_assert_eq!(value(&f.shift(by), 5), value(&f, 5 + by));
        prop_assert_eq!(f.shift(by).shift(-by), f);
    }

    #[test]
    fn the_product_agrees_with_evaluation(f in recipe(3), g in recipe(2)) {
        let (f, g) = (build(&f), build(&g));
        prop_assert_eq!(value(&(&f * &g), 4), value(&f, 4) * value(&g, 4));
    }

    #[test]
    fn independent_sums_multiply_back(f in recipe(3)) {
        let f = build(&f);
        let mut back = Expr::default();
        for (term, coefficient) in IndependentSums::default().reduce(&f) {
            let sums = term.sums.into_iter().fold(Expr::from(term.product), |p, sum| p * Expr::from(sum));
            back.add_scaled(&sums, &coefficient);
        }
        prop_assert_eq!(back, f);
    }

    #[test]
    fn bytes_give_the_expression_back(f in recipe(3)) {
        let f = build(&f);
        prop_assert_eq!(postcard::from_bytes::<Expr>(&postcard::to_stdvec(&f).unwrap()).unwrap(), f);
    }
}

#[test]
fn a_sum_across_a_pole_has_no_value() {
    assert_eq!(Summer::default().sum_from(&n(-3, 1).pow(-1).into(), 1), None);
}

#[test]
fn harmonic_sums_have_the_known_numbers_of_lyndon_words() {
    let mut by_weight = vec![vec![Word::default()]];
    let (mut reducer, mut counts) = (IndependentSums::default(), Vec::new());
    for weight in 1..=6i16 {
        let indices = (-weight..=weight).filter_map(std::num::NonZeroI16::new);
        let words: Vec<Word> = indices
            .flat_map(|index| {
                let inner = &by_weight[(weight - index.get().abs()) as usize];
                inner.iter().map(move |word| word.prefixed(Letter::harmonic(index)))
            })
            .collect();
        let terms = words.iter().flat_map(|word| reducer.reduce(&word.clone().into()));
        let single = terms.filter(|(term, _)| term.sums.len() == 1).map(|(term, _)| term.sums);
        counts.push(single.collect::<BTreeSet<_>>().len());
        by_weight.push(words);
    }
    assert_eq!(counts, [2, 3, 8, 18, 48, 116]);
}

#[test]
fn a_table_that_is_shared_out_shifts_as_a_whole() {
    let f = build(&[(4, 3), (3, 0), (0, 2), (4, 0)]);
    let constant = |i| Monomial::named(&format!("c{i}"));
    let copies =
        (0..1500).flat_map(|i| f.times_term(&Fraction::one(), &Product::default(), &constant(i)).0);
    let (f, mut workspace) = (Expr(copies.collect()), Workspace::default());
    let bulk = workspace.load(&f);
    assert!(bulk.size() > 12_000, "{} terms are one share", bulk.size());
    let applied = workspace.apply([(n(1, 1), &bulk, -1), (Fraction::one(), &bulk, 1)].into_iter());
    assert!(workspace.expr(&applied) == f.shift(-1).scaled(&n(1, 1)) + f.shift(1));
}
