//! The shortcuts for large polynomials, against the answers from which their inputs were built.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumflow_algebra::linear::determinant;
use sumflow_algebra::modular::eliminate;
use sumflow_algebra::{Fraction, Laurent, Poly, Var};

fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| c.into()).collect())
}

/// Monic, and irreducible by Eisenstein's criterion at 2.
fn irreducible(coefficients: &[i64]) -> Poly {
    let even = coefficients.iter().map(|c| 2 * c);
    poly(&Vec::from_iter([2].into_iter().chain(even).chain([1])))
}

fn bivariate(coefficients: &[i64]) -> Fraction {
    let rows = coefficients.chunks(12).map(|row| poly(row).to_fraction(Var::EP));
    Poly::new(rows.collect()).to_fraction(Var::X)
}

fn numbers(count: usize) -> impl Strategy<Value = Vec<i64>> {
    prop::collection::vec(-1_000_000..1_000_000i64, count)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn factors_and_integer_roots_are_complete(a in numbers(30), b in numbers(25), far in 1i64 << 20..1 << 40) {
        let (a, b) = (irreducible(&a), irreducible(&b));
        let linear = [poly(&[3, 1]), poly(&[-1, 2]).monic(), poly(&[-far, 1])];
        // The later products hold shifts of a polynomial that was met before.
        for large in [vec![a.clone()], vec![a.shift(-1), a.shift(70), b.clone()], vec![b.shift(2), a]] {
            for count in [2, 3] {
                let mut factors: Vec<_> = large.iter().chain(&linear[..count]).cloned().zip(1..).collect();
                let product: Poly = factors.iter().map(|(factor, power)| factor.pow(*power)).product();
                factors.sort();
                prop_assert_eq!(product.factor(), factors);
                prop_assert_eq!(product.integer_roots(), &[-3, far][..count - 1]);
            }
        }
    }

    #[test]
    fn division_modulo_a_polynomial_undoes_multiplication(a in numbers(40), b in numbers(35), m in numbers(30)) {
        let (a, b, m) = (poly(&a).monic(), poly(&b).monic(), irreducible(&m).scale(&Fraction::ratio(2, 3)));
        prop_assert_eq!((a.divide_mod(&b, &m).unwrap() * &b).modulo(&m), a.modulo(&m));
        prop_assert_eq!(a.divide_mod(&(b * &m), &m), None);
    }

    #[test]
    fn dense_products_and_quotients_are_right(a in numbers(200), b in numbers(130), short in 1..30usize) {
        for (a, b) in [(bivariate(&a), bivariate(&b)), (bivariate(&a[..short]), bivariate(&b))] {
            let at = |f: &Fraction| f.at(Var::X, 1_000_003).unwrap().at(Var::EP, -77).unwrap();
            prop_assert_eq!(at(&(&a * &b)), at(&a) * at(&b));
            prop_assert_eq!((&a * &b).divide_exactly(&b), a);
        }
    }

    #[test]
    fn a_sum_of_products_keeps_values_and_precision(all in numbers(24)) {
        let series = all.chunks(4).map(|c| {
            let value = poly(&c[..2]).to_fraction(Var::EP) / poly(&[c[2].abs() + 1, c[3] % 2]).to_fraction(Var::EP);
            Laurent::expand(&(value * Fraction::var(Var::EP).pow(c[0] % 3)), 3 + c[1].abs() % 3)
        });
        let series: Vec<_> = series.collect();
        let pairs: Vec<_> = series.chunks(2).map(|pair| (&pair[0], &pair[1])).collect();
        let expected = pairs.iter().fold(Laurent::default(), |sum, &(a, b)| sum + a * b);
        prop_assert_eq!(Laurent::sum_of_products(&pairs), expected);
    }

    #[test]
    fn minors_modulo_primes_are_those_of_bareiss(entries in prop::collection::vec(numbers(26), 12)) {
        let factor = Fraction::var(Var::X) + Fraction::var(Var::parameter(0).unwrap());
        let entry = |numbers: &Vec<i64>| bivariate(numbers) * &factor * Fraction::from(1 << 40);
        let rows = Vec::from_iter(entries.chunks(4).map(|row| Vec::from_iter(row.iter().map(entry))));
        let found = eliminate(&rows, &[factor.clone(), Fraction::var(Var::EP)]).unwrap();

        let combined = |j: usize| found[2..].iter().zip(&rows).map(|(w, row)| w * &row[j]).sum();
        let columns: Vec<Fraction> = (0..4).map(combined).collect();
        prop_assert_eq!(&columns, &[0.into(), 0.into(), found[0].clone(), found[1].clone()]);
        prop_assert!(Fraction::content(&found).is_one());
        let leading = rows[..2].iter().map(|row| row[..2].iter().cloned().enumerate().collect());
        let ratio = determinant(leading).unwrap() / &found[4] / factor.pow(2);
        prop_assert!(ratio.as_rational().is_some());
    }
}
