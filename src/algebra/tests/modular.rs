//! The vectorized loops agree with one product at a time.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sumflow_algebra::modular::{LANES, Prime};

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default()
    })]

    /// Small negative numbers have the largest residues, which come nearest to an overflow.
    #[test]
    fn a_combination_is_the_sum_of_its_multiples(
        terms in prop::collection::vec((-3..3i64, prop::array::uniform32(-3..3i64)), 0..70),
        scale in prop_oneof![Just(1), 1..1i64 << 40],
        bound in prop_oneof![Just(1 << 31), (1 << 30) + 100..1u32 << 31],
    ) {
        let p = Prime::below(bound).next().unwrap();
        let residue = |value: i64| p.reduce(value * scale);
        let (weights, rows): (Vec<_>, Vec<_>) =
            terms.iter().map(|(weight, row)| (residue(*weight), row.map(residue))).unzip();
        let mut found = [residue(-1); LANES];
        p.add_combination(&mut found, &weights, &rows);
        for (lane, &entry) in found.iter().enumerate() {
            let products = weights.iter().zip(&rows).map(|(&weight, row)| p.mul(weight, row[lane]));
            prop_assert_eq!(entry, products.fold(residue(-1), |sum, product| p.add(sum, product)));
        }
    }
}
