use super::*;
use crate::Parity;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::infinity::nested_sum;
use sumflow_constants::relations::{number, zeta};
use sumflow_sums::Expr;

fn linear(slope: i64, offset: i64) -> Fraction {
    Fraction::var(Var::N) * Fraction::from(slope) + Fraction::from(offset)
}

fn harmonic(indices: &[i64]) -> Expr {
    let level = |index: &i64| (index.signum().into(), linear(1, 0).pow(-index.abs()));
    nested_sum(&Vec::from_iter(indices.iter().map(level))).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_moments_of_an_inverse_are_the_sequence(
        indices in prop::collection::vec(prop::sample::select(&[1, -1, 2, -2][..]), 1..4),
        (slope, offset, power) in (1..3_i64, -2..4_i64, 0..3_i64),
        is_even: bool,
    ) {
        let expr = harmonic(&indices).scaled(&linear(slope, offset).pow(-power));
        let parity = Some(if is_even { Parity::Even } else { Parity::Odd });
        let mut distribution = inverse(&expr, parity).unwrap();
        prop_assert!(has_moments(&distribution, &expr, parity).unwrap());
        distribution.plus.push(number(1.into()));
        prop_assert!(!has_moments(&distribution, &expr, parity).unwrap());
    }
}

#[test]
fn the_first_harmonic_sum_is_a_plus_distribution() {
    let distribution = inverse(&harmonic(&[1]).shift(-1), None).unwrap();
    assert_eq!(distribution.plus, [number((-1).into())]);
    assert!(distribution.delta.is_zero() && distribution.regular[&1.into()].is_empty());
}

#[test]
fn a_parity_is_needed_only_where_it_matters() {
    assert!(matches!(inverse(&harmonic(&[-2]), None), Err(Obstacle::NeedsParity)));
    let even = inverse(&harmonic(&[-2]), Some(Parity::Even)).unwrap();
    assert!(!has_moments(&even, &harmonic(&[-2]), Some(Parity::Odd)).unwrap());
    assert!(inverse(&harmonic(&[2, 1]), None).is_ok());
}

#[test]
fn powers_of_n_are_taken_where_the_growth_cancels() {
    let tail = harmonic(&[3]) - Expr::from(&zeta(3));
    let expr = tail.scaled(&linear(1, 0).pow(2));
    let distribution = inverse(&expr, None).unwrap();
    assert_eq!(distribution.delta, number(Fraction::ratio(-1, 2)));
    assert!(has_moments(&distribution, &expr, None).unwrap());
    assert!(matches!(inverse(&tail.scaled(&linear(1, 0).pow(3)), None), Err(Obstacle::Beyond(_))));
}
