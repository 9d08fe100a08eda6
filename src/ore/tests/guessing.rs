//! A guess gives back the recurrence that made the moments, or nothing.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::num::NonZeroI16;
use sumflow_algebra::{Fraction, Poly, Rational, Var};
use sumflow_ore::guessing::{CONFIRMATIONS, Guess, first_difference, guess, suffice};
use sumflow_sums::{Evaluator, Expr, Letter, Monomial, Word};

fn rationals(values: impl IntoIterator<Item = Fraction>) -> Vec<Rational> {
    values.into_iter().map(|value| value.as_rational().unwrap().clone()).collect()
}

fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| c.into()).collect())
}

fn harmonic(indices: &[i16]) -> Expr {
    let letter = |&index: &i16| Letter::harmonic(NonZeroI16::new(index).unwrap());
    Word::from(indices.iter().map(letter).collect::<Vec<_>>()).into()
}

/// The values at n = 1, 2, ...
fn moments_of(expr: &Expr, count: i64) -> Vec<Rational> {
    let mut evaluator = Evaluator::default();
    let value = |n| evaluator.value(expr, n).unwrap().remove(&Monomial::default());
    rationals((1..=count).map(value).map(Option::unwrap_or_default))
}

/// Checks in exact arithmetic, which the guesser never uses for this.
fn holds(guess: &Guess, moments: &[Rational], start: i64) -> bool {
    let windows = (start..).zip(moments.windows(guess.order() + 1));
    windows.filter(|&(n, _)| n >= guess.from).all(|(n, window)| {
        let term = |(p, f): (&Poly, &Rational)| p.evaluate(&n.into()) * Fraction::from(f.clone());
        guess.coefficients.iter().zip(window).map(term).sum::<Fraction>().is_zero()
    })
}

/// Sums with rational factors, whose recurrence has many apparent singularities.
fn mixed_sums() -> Expr {
    let n = Fraction::var(Var::N);
    let over = |shift: i64, power: i64| (&n + Fraction::from(shift)).pow(-power);
    harmonic(&[2, 1]).scaled(&over(1, 2)) + harmonic(&[-2, 1]).scaled(&over(0, 1))
        - harmonic(&[1, 1, 1]).scaled(&(over(2, 3) + over(0, 2)))
        + harmonic(&[-3])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_random_recurrence_is_found_again(
        rows in prop::collection::vec(prop::collection::vec(1..1_000_000_000_000i64, 4), 2..6),
        start in 0..5i64,
    ) {
        let operator: Vec<_> = rows.iter().map(|row| poly(row)).collect();
        let (leading, lower) = operator.split_last().unwrap();
        let mut values: Vec<Fraction> = (1..=lower.len() as i64).map(Fraction::from).collect();
        for (i, n) in (start..start + 50).map(Fraction::from).enumerate() {
            let sum: Fraction = lower.iter().zip(&values[i..]).map(|(p, f)| p.evaluate(&n) * f).sum();
            values.push(-sum / leading.evaluate(&n));
        }
        let found = guess(&rationals(values), start).unwrap();
        let monic = |l: &[Poly]| -> Vec<_> {
            l.iter().map(|p| p.scale(&l[l.len() - 1].leading().pow(-1))).collect()
        };
        prop_assert_eq!(monic(&found.coefficients), monic(&operator));
        prop_assert_eq!(found.from, start);
    }

    #[test]
    fn noise_has_no_recurrence(noise in prop::collection::vec(any::<i64>(), 0..150)) {
        prop_assert_eq!(guess(&rationals(noise.into_iter().map(Fraction::from)), 0), None);
    }
}

#[test]
fn fewer_moments_than_the_minimal_recurrence_has_coefficients_are_enough() {
    let moments = moments_of(&mixed_sums(), 500);
    let found = guess(&moments, 1).unwrap();
    assert!(holds(&found, &moments, 1));
    let coefficients = (found.order() + 1) * (found.degree() as usize + 1);
    assert!(coefficients > moments.len());
    assert_eq!(guess(&moments[..450], 1).unwrap().coefficients, found.coefficients);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let moments = moments_of(&mixed_sums(), 500);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| guess(&moments, 1)).unwrap()
    };
    assert_eq!([on(3), on(16)], [on(1), on(1)]);
}

#[test]
fn any_number_of_moments_gives_a_true_recurrence_or_none() {
    let moments = moments_of(&(harmonic(&[-2, 1]) + harmonic(&[3])), 130);
    let guesses: Vec<_> = (0..100).filter_map(|count| guess(&moments[..count], 1)).collect();
    assert!((10..90).contains(&guesses.len()));
    assert!(guesses.iter().all(|g| holds(g, &moments, 1) && g.confirming >= CONFIRMATIONS));
    assert!(suffice(&moments, 1, 500) && !suffice(&moments[..20], 1, 500));
}

#[test]
fn leading_zeros_and_exceptions_only_move_the_start() {
    let plain = moments_of(&harmonic(&[2, 1]), 120);
    let expected = guess(&plain, 1).unwrap().coefficients;
    for (count, filler) in [(70, 0), (1, 17), (9, 5)] {
        let mut moments = plain.clone();
        moments[..count].fill(filler.into());
        let found = guess(&moments, 1).unwrap();
        assert_eq!((&found.coefficients, found.from), (&expected, count as i64 + 1));
    }
}

#[test]
fn every_other_moment_may_be_zero() {
    for parity in 0..2 {
        let mut moments = moments_of(&harmonic(&[-2, 1]), 160);
        moments.iter_mut().skip(parity).step_by(2).for_each(|moment| *moment = 0.into());
        let found = guess(&moments, 1).unwrap();
        assert!(holds(&found, &moments, 1) && found.from <= 2);
        assert!(found.coefficients.iter().skip(1).step_by(2).all(Poly::is_zero));
        assert!(found.confirming < 80);
    }
}

#[test]
fn long_calm_stretches_confirm_nothing() {
    let squares = (0..440i64).map(|n| i64::from(n.isqrt().pow(2) == n).into());
    assert_eq!(guess(&rationals(squares), 0), None);
    assert_eq!(guess(&rationals((0..440i64).map(|n| n.isqrt().into())), 0), None);
    let polynomial = guess(&rationals((0..30).map(|n| (5 - n).max(0).into())), 0).unwrap();
    assert_eq!((polynomial.order(), polynomial.from), (0, 5));
}

#[test]
fn a_wrong_last_moment_is_not_overlooked() {
    let mut moments = moments_of(&harmonic(&[1]), 60);
    moments[59] = &moments[59] + Rational::from(1);
    assert_eq!(guess(&moments, 1), None);
}

#[test]
fn unlucky_primes_are_passed_over() {
    let prime = Fraction::from((1 << 31) - 1);
    for ratio in [prime.clone(), prime.pow(-1), &prime + Fraction::one()] {
        let moments = rationals((0..40).map(|n| ratio.pow(n) + Fraction::one()));
        let found = guess(&moments, 0).unwrap();
        assert!(holds(&found, &moments, 0) && found.from == 0 && found.order() == 2);
    }
}

#[test]
fn a_closed_form_is_compared_with_every_moment() {
    let (closed, moments) = (mixed_sums(), moments_of(&mixed_sums(), 90));
    assert_eq!(first_difference(&closed, &moments, 1), None);
    for wrong in [0, 3, 4, 89] {
        let mut moments = moments.clone();
        moments[wrong] = -&moments[wrong];
        assert_eq!(first_difference(&closed, &moments, 1), Some(wrong as i64 + 1));
    }
}
