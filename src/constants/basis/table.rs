//! The value of every word of one level and weight.

use super::elimination::Unknowns;
use super::generators::{self, Generator, UNNAMED};
use super::identities::{self, Identity, Side};
use super::words::Level;
use crate::relations::normal;
use std::collections::BTreeSet;
use std::sync::OnceLock;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Integer, Rational};
use sumflow_sums::{Constant, Monomial};

/// A product of generators: the power of each, in [`POWER_BITS`] bits. To multiply is to add.
type Powers = u128;
const POWER_BITS: usize = 4;

#[derive(Default)]
pub(super) struct Table {
    /// Of this weight and below.
    pub generators: Vec<Generator>,
    /// The products of this weight, ascending.
    pub basis: Vec<Powers>,
    /// For each word, a vector over the basis.
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Table {
    pub fn of(level: Level, weight: usize) -> &'static Table {
        static TABLES: [[OnceLock<Table>; 11]; 4] = [const { [const { OnceLock::new() }; 11] }; 4];
        TABLES[usize::from(level.0 / 2)][weight].get_or_init(|| match weight {
            0 => Table {
                basis: vec![0],
                numerators: vec![1.into()],
                denominator: 1.into(),
                ..Table::default()
            },
            _ => Table::derive(level, weight),
        })
    }

    fn derive(level: Level, weight: usize) -> Table {
        let unknowns = Unknowns::new(level, weight);
        let mut generators = Table::of(level, weight - 1).generators.clone();
        let selected = select(level, weight, &unknowns, &mut generators);
        assert!(generators.len() * POWER_BITS <= Powers::BITS as usize, "the generators are few");

        let side = |identity: &Identity| match &identity.side {
            Side::Zero => Combination::default(),
            Side::Generator(number) => {
                Combination::term(1 << (POWER_BITS * number), generators[*number].multiple.into())
            }
            Side::Product(left, right) => {
                let (left, right) = (value(level, left), value(level, right));
                let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
                pairs.map(|((a, c), (b, d))| (a + b, c * d)).collect()
            }
        };
        let sides = Vec::from_iter(unknowns.shuffles.iter().flatten().chain(&selected).map(side));
        let mut basis = BTreeSet::from_iter(sides.iter().flat_map(Combination::keys).copied());
        // No zeta value has weight 1, but a vector needs an entry.
        basis.extend(basis.is_empty().then_some(0));
        let entries = sides.iter().flat_map(|side| {
            basis.iter().map(|key| side.get(key).and_then(Fraction::as_rational).cloned())
        });
        let entries = Vec::from_iter(entries.map(Option::unwrap_or_default));
        let (numerators, denominator) = unknowns.solve(&selected, &entries, basis.len());
        Table { generators, basis: Vec::from_iter(basis), numerators, denominator }
    }
}

/// Identities that fix all words. Lyndon words that nothing else fixes become generators.
fn select(
    level: Level,
    weight: usize,
    unknowns: &Unknowns,
    generators: &mut Vec<Generator>,
) -> Vec<Identity> {
    let definition = |generator: Generator| {
        (Identity::new(level, generator.words.clone(), Side::Zero), Some(generator))
    };
    let unnamed = unknowns.lyndon_words.iter().map(|word| Generator {
        name: format!("{UNNAMED}{}{word:?}", level.0),
        is_imaginary: false,
        multiple: 1,
        words: vec![(word.clone(), 1)],
    });
    let candidates = (generators::named(level, weight).into_iter().map(definition))
        .chain(identities::all(level, weight).map(|identity| (identity, None)))
        .chain(unnamed.map(definition));
    let (mut selection, mut selected) = (unknowns.selection(), Vec::new());
    for (mut identity, generator) in candidates {
        if selection.accepts(&identity) {
            if let Some(generator) = generator {
                identity.side = Side::Generator(generators.len());
                generators.push(generator);
            }
            selected.push(identity);
        }
        if selection.missing == 0 {
            break;
        }
    }
    selected
}

fn value(level: Level, word: &[u8]) -> Combination<Powers> {
    let table = Table::of(level, word.len());
    let numerators = &table.numerators[level.position(word) * table.basis.len()..];
    let entry = |numerator| Rational::new(numerator, &table.denominator).unwrap_or_default().into();
    table.basis.iter().copied().zip(numerators.iter().map(entry)).collect()
}

/// The value of a word, as the parts without and with a factor I; `None` if it is too long.
pub(crate) fn reduce(level: Level, word: &[u8]) -> Option<[Constant; 2]> {
    let weight = Some(word.len()).filter(|weight| *weight <= level.highest_weight())?;
    let mut parts = [Constant::default(), Constant::default()];
    for (powers, factor) in value(level, word) {
        let (mut factors, mut turns) = (Vec::new(), 0);
        for (number, generator) in Table::of(level, weight).generators.iter().enumerate() {
            if let power @ 1.. = (powers >> (POWER_BITS * number)) as i64 & ((1 << POWER_BITS) - 1)
            {
                factors.push((generator.name.as_str(), power));
                turns += power * i64::from(generator.is_imaginary);
            }
        }
        let (scale, monomial) = normal(&Monomial::from_iter(factors));
        let sign = Fraction::from(-1).pow(turns / 2);
        parts[turns as usize % 2].add_term(monomial, factor * scale * sign);
    }
    Some(parts)
}
