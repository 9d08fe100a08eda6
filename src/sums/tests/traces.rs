//! Traces against the recurrence that defines them, and against the roots written out.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Var, reset};
use sumflow_sums::*;

/// A root, a weight, a product and a rational function for each level, innermost first.
type Recipe = Vec<(usize, i64, usize, usize)>;

fn recipe(roots: usize, depth: usize) -> impl Strategy<Value = Recipe> {
    prop::collection::vec((0..roots, 0i64..3, 0usize..7, 0usize..6), 1..=depth)
}

fn root(choice: usize) -> AbstractRoot {
    let all: [&[i64]; 5] =
        [&[-1, 1], &[-1, -3, 0, 1], &[-1, -3, 0, 1], &[1, 0, 0, 0, 1], &[-2, 1, 0, 0, 0, 3]];
    Poly::new(all[choice].iter().map(|&c| c.into()).collect()).monic().into()
}

fn factor(product: usize, rational: usize) -> (Fraction, Product) {
    let n = |offset, over| Fraction::var(Var::N) + Fraction::ratio(offset, over);
    let ratios = [(-1).into(), Fraction::ratio(1, 2), n(-1, 2) / n(0, 1), n(0, 1) / n(-1, 2)];
    let rationals = [
        n(0, 1).pow(-1),
        n(2, 1).pow(-2),
        n(-5, 2).pow(-1),
        n(1, 3).pow(2),
        (n(1, 1).pow(2) + Fraction::one()).pow(-1),
    ];
    let product =
        Product::with_ratio(&ratios.get(product).cloned().unwrap_or_else(Fraction::one)).1;
    (rationals.get(rational).cloned().unwrap_or_else(Fraction::one), product)
}

/// The sum of the recipe's last level for the weight r^`power`, and its summand.
fn build(recipe: &[(usize, i64, usize, usize)], power: i64) -> (Expr, Expr) {
    let Some((&(choice, _, product, rational), inner)) = recipe.split_last() else {
        return (Fraction::one().into(), Expr::default());
    };
    let (rational, product) = factor(product, rational);
    let inner = build(inner, inner.last().map_or(0, |level| level.1)).0;
    let (root, summand) =
        (root(choice), inner.times_term(&rational, &product, &Monomial::default()));
    (
        Summer::default().convolve(&root, &root.power(power), &Poly::one(), &summand).unwrap(),
        summand,
    )
}

fn value(expr: &Expr, n: i64) -> Constant {
    Evaluator::default().value(expr, n).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_convolution_obeys_its_recurrence(f in recipe(5, 2), power in -1i64..3) {
        let ((sum, summand), next) = (build(&f, power), build(&f, power + 1).0);
        let step = summand.scaled(&root(f[f.len() - 1].0).power_sum(power));
        prop_assert!((&sum - next.shift(-1) - &step).0.is_zero());
        let mut expected = value(&next, 5);
        expected.extend(value(&step, 6));
        prop_assert_eq!(value(&sum, 6), expected);
    }

    #[test]
    fn the_shift_agrees_with_evaluation(f in recipe(5, 2), by in -2i64..3) {
        let f = build(&f, 1).0;
        prop_assert_eq!(value(&f.shift(by), 5), value(&f, 5 + by));
        prop_assert_eq!(postcard::from_bytes::<Expr>(&postcard::to_stdvec(&f).unwrap()).unwrap(), f);
    }

    #[test]
    fn the_roots_written_out_give_the_same(f in recipe(3, 2), base in 1i64..4) {
        reset();
        let power = Product::geometric((-base).into());
        let f = build(&f, 1).0.times_term(&Fraction::one(), &power, &Monomial::default());
        let (named, settled) = (f.over_tower().unwrap(), f.clone().settled().unwrap());
        prop_assert!(!named.has_traces());
        prop_assert_eq!(value(&named, 4), value(&f, 4));
        prop_assert_eq!(value(&settled, 4), value(&f, 4));
        prop_assert!((&settled - &named).is_zero() && (&settled - &f).is_zero());
        prop_assert!(f.is_zero() || !(&settled + &named).is_zero());
    }
}
