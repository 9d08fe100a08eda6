use super::elimination::Unknowns;
use super::table::Table;
use super::{Level, generators, identities};

/// The dimension of each weight, products included, if all identities leave only the generators.
fn dimensions(level: Level, weights: std::ops::RangeInclusive<usize>) -> Vec<usize> {
    let dimension = |weight| {
        let mut selection = Unknowns::new(level, weight).selection();
        identities::all(level, weight).for_each(|identity| _ = selection.accepts(&identity));
        let (table, below) = (Table::of(level, weight), Table::of(level, weight - 1));
        assert_eq!(selection.missing, table.generators.len() - below.generators.len());
        if level.0 < 4 {
            assert_eq!(selection.missing, generators::named(level, weight).len());
        }
        table.basis.len()
    };
    weights.map(dimension).collect()
}

#[test]
fn zeta_values_have_their_dimensions() {
    assert_eq!(dimensions(Level(1), 2..=10), [1, 1, 1, 2, 2, 3, 4, 5, 7]);
}

#[test]
fn alternating_sums_have_their_dimensions() {
    assert_eq!(dimensions(Level(2), 1..=7), [1, 2, 3, 5, 8, 13, 21]);
}

#[test]
fn sums_at_fourth_roots_of_unity_have_their_dimensions() {
    assert_eq!(dimensions(Level(4), 1..=4), [2, 4, 8, 16]);
}

#[test]
fn sums_at_sixth_roots_of_unity_have_their_dimensions() {
    assert_eq!(dimensions(Level(6), 1..=2), [3, 8]);
    assert!(Table::of(Level(6), Level(6).highest_weight()).basis.len() >= 55);
}
