//! The reductions are compared with enclosures, which sum the series and know no relation.

use super::*;
use crate::decimal::{enclosure, of_symbol};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumflow_algebra::{Approximation, Classical, Fraction, Var};
use sumflow_sums::{Constant, Expr, Monomial, Product, Summer};

const BITS: i64 = 160;

/// A level z^k r(k) (Binomial[2k,k]/4^k)^e, as (z, r, e).
type Level = (Fraction, Fraction, i64);

fn level(z: (i64, i64), slope: i64, offset: i64, power: i64, binomials: i64) -> Level {
    let linear = Fraction::var(Var::N) * Fraction::from(slope) + Fraction::from(offset);
    (Fraction::ratio(z.0, z.1), linear.pow(-power), binomials)
}

fn harmonic_levels(indices: &[i64]) -> Vec<Level> {
    indices.iter().map(|index| level((index.signum(), 1), 1, 0, index.abs(), 0)).collect()
}

fn sums(levels: &[Level]) -> Expr {
    let n = Fraction::var(Var::N);
    levels.iter().rev().fold(Fraction::one().into(), |inner: Expr, (z, rational, binomials)| {
        let ratio = z * ((&n - Fraction::ratio(1, 2)) / &n).pow(*binomials);
        let summand =
            inner.times_term(rational, &Product::with_ratio(&ratio).1, &Monomial::default());
        Summer::default().sum_from(&summand, 1).unwrap()
    })
}

/// `None` if a constant is not one of the basis.
fn in_basis(value: &Constant) -> Option<Approximation> {
    let generator = |name: &str| {
        if name == "Log[3]" {
            return Approximation::integer(3, BITS).apply(Classical::Log);
        }
        let indices = name.strip_prefix("S[")?.strip_suffix(",Infinity]")?;
        ["5,3", "7,3", "-5,-1", "-5,1,1", "5,-1,-1"].contains(&indices).then_some(())?;
        let indices = Vec::from_iter(indices.split(',').map(|index| index.parse().unwrap()));
        enclose_limit(&sums(&harmonic_levels(&indices)), BITS)
    };
    enclosure(value, BITS, &|name, bits| of_symbol(name, bits).or_else(|| generator(name)))
}

fn agrees(value: &Constant, sums: &Expr) -> bool {
    let found = in_basis(value).unwrap_or_else(|| panic!("{value:?} is not in the basis"));
    let difference = found.minus(&enclose_limit(sums, BITS).unwrap());
    let small = Approximation::of(&Fraction::from(10).pow(-25), BITS).unwrap();
    assert!(difference.size().is_below(&small) == difference.may_be_zero());
    difference.may_be_zero()
}

fn reduces(levels: &[Level]) -> bool {
    let sums = sums(levels);
    agrees(&limit(&sums).unwrap().unwrap(), &sums)
}

/// A convergent word, cut off at this weight.
fn indices(entries: &'static [i64], weight: i64) -> impl Strategy<Value = Vec<i64>> {
    let words = prop::collection::vec(prop::sample::select(entries), 10).prop_map(move |all| {
        let mut total = 0;
        let fits = |index: &i64| {
            total += index.abs();
            total <= weight
        };
        Vec::from_iter(all.into_iter().take_while(fits))
    });
    words.prop_filter("it diverges", |word| word[0] != 1)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn zeta_values_reduce(word in indices(&[1, 1, 2, 3, 4], 10)) {
        prop_assert!(reduces(&harmonic_levels(&word)));
    }

    #[test]
    fn alternating_sums_reduce(word in indices(&[1, -1, -1, 2, -2, 3, -3], 7)) {
        prop_assert!(reduces(&harmonic_levels(&word)));
    }

    #[test]
    fn sums_over_odd_numbers_reduce(word in indices(&[1, -1, 2, -2], 5)) {
        let levels = word.iter().map(|&i| level((1, 1), 1 + i64::from(i < 0), (i < 0).into(), i.abs(), 0));
        prop_assume!(word[0] != -1);
        prop_assert!(reduces(&Vec::from_iter(levels)));
    }
}

#[test]
fn other_alphabets_reduce() {
    let plain = |power| level((1, 1), 1, 0, power, 0);
    for levels in [
        vec![level((1, 2), 1, 0, 2, 0), plain(1), plain(2)],
        vec![level((1, 2), 1, 0, 1, 0), level((2, 1), 1, 0, 2, 0), plain(1)],
        vec![level((-1, 1), 2, 1, 2, 0)],
        vec![level((-1, 1), 2, 1, 1, 0), plain(1)],
        vec![level((1, 1), 1, 0, 2, -1)],
        vec![level((1, 1), 1, 0, 3, -1), plain(1)],
        vec![level((1, 1), 1, 0, 2, 1), plain(1)],
        vec![level((1, 1), 2, 1, 1, 1)],
        vec![level((1, 1), 1, 0, 1, 1), level((1, 1), 1, 0, 2, -1)],
    ] {
        assert!(reduces(&levels), "{levels:?}");
    }
}

#[test]
fn sums_of_one_level_reduce() {
    for (slope, offset, sign) in
        [(2, 1, -1), (3, 1, 1), (3, 2, -1), (4, 3, 1), (6, 1, 1), (6, 5, 1)]
    {
        for power in [1, 3, 5] {
            let mut sums = sums(&[level((sign, 1), slope, offset, power, 0)]);
            if (sign, power) == (1, 1) {
                sums.add_scaled(&self::sums(&harmonic_levels(&[1])), &Fraction::ratio(-1, slope));
            }
            let value = limit(&sums).unwrap().unwrap();
            assert!(agrees(&value, &sums), "{slope} k + {offset}, to the power {power}");
        }
    }
}

#[test]
fn a_wrong_value_is_seen() {
    let mut value = harmonic(&[2, -1]).unwrap();
    value.add_term(Monomial::default(), Fraction::from(10).pow(-20));
    assert!(!agrees(&value, &sums(&harmonic_levels(&[2, -1]))));
}

#[test]
fn divergent_sums_have_their_constant_terms() {
    let zeta = |weight, factor| crate::relations::zeta(weight).scaled(&Fraction::ratio(1, factor));
    assert_eq!(harmonic(&[1]).unwrap(), Constant::default());
    assert_eq!(harmonic(&[1, 1]).unwrap(), zeta(2, 2));
    assert_eq!(harmonic(&[1, 1, 1]).unwrap(), zeta(3, 3));
    assert_eq!(limit(&sums(&harmonic_levels(&[1, 2]))).unwrap(), None);
    assert_eq!(limit(&sums(&[level((2, 1), 1, 0, 2, 0)])).unwrap(), None);
}

/// Sum[2^k/k^2 (S[1,{1/2},k] - ln2)] converges, though each of its two parts grows.
#[test]
fn growth_that_cancels_leaves_the_limit() {
    let (outer, inner) = (level((2, 1), 1, 0, 2, 0), level((1, 2), 1, 0, 1, 0));
    let constant =
        |levels: &[Level]| at_infinity(&sums(levels).0.keys().next().unwrap().word).unwrap();
    let mut value = constant(&[outer.clone(), inner]);
    let ln2 = crate::relations::named("ln2");
    value.add_scaled(&crate::relations::times(&ln2, &constant(&[outer])), &(-1).into());
    // The order of summation reversed: -Sum[2^-j/j Sum[2^k/k^2, {k, 1, j - 1}]].
    let reversed = sums(&[level((1, 2), 1, 0, 1, 0), level((2, 1), 1, 0, 2, 0)]);
    assert!(agrees(&value, &(sums(&harmonic_levels(&[3])) - reversed)));
}
