//! Field laws on seeded random fractions, in each representation, and the tower's behaviour.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumflow_algebra::{
    Fraction, Integer, Laurent, Poly, Root, Var, factor_over_tower, reset, roots,
};

fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| c.into()).collect())
}

fn sqrt(value: i64) -> Fraction {
    Fraction::sqrt(&value.into()).unwrap()
}

type Recipe = Vec<(i64, usize, usize)>;

fn recipe() -> impl Strategy<Value = Recipe> {
    prop::collection::vec((-4i64..5, 0usize..6, 0usize..3), 2..6)
}

fn build(recipe: &Recipe) -> Fraction {
    let big = Integer::parse("-123456789012345678901234567890").unwrap().into();
    let parameter = Fraction::var(Var::parameter(0).unwrap());
    let atoms =
        [Fraction::one(), Fraction::var(Var::X), big, Fraction::var(Var::EP), parameter, sqrt(5)];
    let sum = |terms: &[(i64, usize, usize)]| -> Fraction {
        terms.iter().map(|&(c, a, b)| Fraction::from(c) * &atoms[a] * &atoms[b]).sum()
    };
    let (above, below) = recipe.split_at(recipe.len() / 2);
    sum(above) * sum(below).inverse().unwrap_or_else(Fraction::one)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn fractions_form_a_differential_field(a in recipe(), b in recipe(), c in recipe()) {
        let (a, b, c) = (build(&a), build(&b), build(&c));
        prop_assert_eq!((&a + &b) * &c, &a * &c + &b * &c);
        prop_assert_eq!(&a - &b + &b, a.clone());
        prop_assert!(b.is_zero() || &a / &b * &b == a);
        let d = |f: &Fraction| f.derivative(Var::X);
        prop_assert_eq!(d(&(&a * &b)), d(&a) * &b + &a * d(&b));
        let moved = a.substitute(Var::X, &(Fraction::var(Var::X) + Fraction::from(3)));
        prop_assert_eq!(moved, Some(a.shift(Var::X, 3)));
    }

    #[test]
    fn factors_multiply_back(a in recipe()) {
        let a = build(&a);
        let (content, factors) = a.factor();
        let product: Fraction = factors.iter().map(|(f, e)| f.pow(*e)).product();
        prop_assert_eq!(product * Fraction::from(content), a);
    }

    #[test]
    fn bytes_survive_another_tower(a in recipe()) {
        reset();
        let bytes = postcard::to_stdvec(&build(&a)).unwrap();
        reset();
        let _ = (sqrt(2), sqrt(10));
        prop_assert_eq!(postcard::from_bytes::<Fraction>(&bytes).unwrap(), build(&a));
        reset();
    }

    #[test]
    fn division_leaves_the_remainder(a in recipe(), b in recipe()) {
        let (a, b) = (build(&a).split(Var::X).0, build(&b).split(Var::X).0);
        prop_assume!(b.degree() > 0);
        let (quotient, remainder) = a.div_rem(&b);
        prop_assert!(remainder.degree() < b.degree());
        prop_assert_eq!(quotient * &b + remainder, a.clone());
        match a.inverse_mod(&b) {
            Some(inverse) => prop_assert_eq!((inverse * a).modulo(&b), Poly::one()),
            None => prop_assert!(a.gcd(&b).degree() > 0),
        }
    }

    #[test]
    fn series_are_right_as_far_as_they_claim(a in recipe(), b in recipe()) {
        let (a, b) = (build(&a), build(&b));
        let (s, t) = (Laurent::expand(&a, 3), Laurent::expand(&b, 4));
        let (rough, fine) = (&s * &t - &s, Laurent::expand(&(&a * &b - &a), 14));
        for power in -4..6 {
            prop_assert!(rough.coefficient(power).is_none_or(|c| Some(c) == fine.coefficient(power)));
        }
    }
}

#[test]
fn square_roots_are_principal_and_dependent_ones_are_recognized() {
    assert_eq!(sqrt(2) * sqrt(3), sqrt(6));
    assert_eq!(sqrt(-2) * sqrt(-3), -sqrt(6));
    assert_eq!(sqrt(12), Fraction::from(2) * sqrt(3));
    assert_eq!(Root::of(&-sqrt(2)), Some(Root { minimal: poly(&[-2, 0, 1]), position: 0 }));
}

#[test]
fn a_quartic_splits_into_its_four_named_roots() {
    let quartic = poly(&[2, -1, 0, 0, 3]);
    let found = roots(&quartic).unwrap();
    assert_eq!(found.iter().map(|r| Poly::linear(-r)).product::<Poly>(), quartic.monic());
    for position in 0..4 {
        let root = Root { minimal: quartic.monic(), position };
        assert_eq!(Root::of(&root.value().unwrap()), Some(root));
    }
}

#[test]
fn a_polynomial_stays_whole_until_a_root_is_adjoined() {
    let golden = poly(&[-1, -1, 1]);
    assert_eq!(factor_over_tower(&golden).unwrap().len(), 1);
    sqrt(5);
    assert_eq!(factor_over_tower(&golden).unwrap().len(), 2);
}

#[test]
fn roots_may_depend_on_a_parameter() {
    let z = Fraction::var(Var::parameter(0).unwrap());
    let found = roots(&Poly::new(vec![z.pow(-1), (-1).into(), 1.into()])).unwrap();
    let bytes = postcard::to_stdvec(&found).unwrap();
    reset();
    let found: Vec<Fraction> = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(&found[0] * &found[1], z.pow(-1));
}

#[test]
fn integer_roots_hold_for_every_value_of_the_regulator() {
    let resonant = Poly::linear(Fraction::var(Var::EP) - Fraction::from(2));
    assert_eq!((resonant * poly(&[-3, 1]) * poly(&[1, 2])).integer_roots(), [3]);
}

#[test]
fn rationals_near_the_size_of_a_word_agree_with_integers() {
    let sizes = [0, 1, 6, (1 << 31) + 1, 3 << 60, (1 << 62) - 1, 1 << 62, i64::MAX];
    let signed = sizes.into_iter().flat_map(|p: i64| [p, -p]).chain([i64::MIN]);
    let pairs = Vec::from_iter(signed.flat_map(|p| sizes[1..].iter().map(move |&q| (p, q))));
    let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
    // FLINT itself reduces this quotient.
    let exact = |p: i128, q: i128| {
        let [p, q] = [p, q].map(|part| Integer::parse(&part.to_string()).unwrap());
        Fraction::from(sumflow_algebra::Rational::new(&p, &q).unwrap())
    };
    for (&(p, q), &(r, s)) in pairs.iter().flat_map(|a| pairs.iter().map(move |b| (a, b))) {
        let (a, b) = (exact(p.into(), q.into()), exact(r.into(), s.into()));
        assert_eq!(&a + &b, exact(wide(p, s) + wide(r, q), wide(q, s)));
        assert_eq!(-&a * &b, exact(-wide(p, r), wide(q, s)));
        assert_eq!(a.cmp(&b), wide(p, s).cmp(&wide(r, q)));
        assert_eq!(Fraction::from(p), exact(p.into(), 1));
    }
}
