//! Names for algebraic numbers that do not depend on the order in which they were adjoined.

use super::speller::content;
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::subfield::{Field, Powers, collect, complexity};
use sumflow_algebra::{Fraction, Generator, Integer, Root, Undecided, Var};

/// Something that is printed as a factor, and has no simpler form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Atom {
    /// The principal square root of a squarefree integer.
    Radical(Integer),
    /// A square root of a polynomial in the parameters.
    Sqrt(Fraction),
    /// A power of a root.
    Root(Root, i64),
    /// A power of 1/root - offset, for a number whose own position programs disagree about.
    Moved(Root, i64, i64),
}

/// Spells values in square roots where it can, and otherwise in the first roots that it meets.
#[derive(Default)]
pub(crate) struct Numbers {
    radicals: BTreeMap<Powers, Option<(Fraction, Vec<Atom>)>>,
    field: Field,
    /// What was adjoined to `field`, each to the first power.
    atoms: Vec<Atom>,
}

/// A sum of products of atoms, with coefficients that are not algebraic.
pub(crate) type Spelt = Combination<Vec<Atom>>;

impl Numbers {
    /// Starts anew, with the simplest of these numbers as the roots to spell others in.
    pub fn prefer(&mut self, numbers: impl IntoIterator<Item = Fraction>) {
        (self.field, self.atoms) = Default::default();
        let numbers = numbers.into_iter().filter(|number| self.in_radicals(number).is_none());
        let numbers: std::collections::BTreeSet<_> = numbers.collect();
        let mut named: Vec<_> =
            numbers.into_iter().filter_map(|number| Some((Root::of(&number)?, number))).collect();
        named.sort_by_cached_key(|(root, _)| (complexity(&root.minimal), root.clone()));
        for (_, number) in named {
            self.adjoin(&number);
        }
    }

    pub fn spell(&mut self, value: &Fraction) -> Result<Spelt, Undecided> {
        if let Some(spelt) = self.in_radicals(value) {
            return Ok(spelt);
        }
        if self.field.express(value).is_none() {
            // The denominator's content depends on the generators, and its other factors do not.
            let numerator = value.numerator() / Fraction::from(content(&value.denominator()));
            for (_, number) in collect(&numerator, |var| !var.is_generator()) {
                self.adjoin(&number);
            }
        }
        let terms = self.field.express(value).ok_or_else(|| {
            Undecided("an algebraic function of the parameters has no name to print".into())
        })?;
        let atoms = |powers: &[i64]| {
            let present = self.atoms.iter().zip(powers).filter(|(_, power)| **power > 0);
            Vec::from_iter(present.map(|(atom, &power)| match atom.clone() {
                Atom::Root(root, _) => Atom::Root(root, power),
                Atom::Moved(root, offset, _) => Atom::Moved(root, offset, power),
                square_root => square_root,
            }))
        };
        Ok(terms.into_iter().map(|(powers, c)| (atoms(powers), c)).collect())
    }

    fn adjoin(&mut self, number: &Fraction) {
        let is_new = self.field.express(number).is_none();
        let Some(root) = is_new.then(|| Root::of(number)).flatten() else { return };
        let centred = number + root.minimal.coefficient(1) / Fraction::from(2);
        let (number, atom) = match centred.as_square_root() {
            Some((factor, radicand)) => (centred / factor, Atom::Radical(radicand)),
            None if !root.is_tied() => (number.clone(), Atom::Root(root, 1)),
            None => {
                let moved = |offset: i64| {
                    let root = Root::of(&(number + Fraction::from(offset)).pow(-1))?;
                    (!root.is_tied()).then_some(Atom::Moved(root, offset, 1))
                };
                (number.clone(), (0..).find_map(moved).expect("few offsets leave a tie"))
            }
        };
        self.field.adjoin(&number);
        self.atoms.push(atom);
    }

    fn in_radicals(&mut self, value: &Fraction) -> Option<Spelt> {
        let mut spelt = Spelt::default();
        for (powers, coefficient) in collect(value, Var::is_generator) {
            let known = self.radicals.entry(powers.clone()).or_insert_with(|| radical(powers));
            let (factor, atoms) = known.clone()?;
            spelt.add_term(atoms, coefficient * factor);
        }
        Some(spelt)
    }
}

/// A product of generators as a multiple of square roots.
fn radical(powers: Powers) -> Option<(Fraction, Vec<Atom>)> {
    let (mut number, mut atoms) = (Fraction::one(), Vec::new());
    for (var, power) in powers {
        match Generator::of(var)? {
            Generator { number: Some(_), .. } => number *= Fraction::monomial(&[(var, power)]),
            Generator { minimal, .. } if minimal.degree() == 2 => {
                atoms.push(Atom::Sqrt(-minimal.coefficient(0)));
            }
            _ => return None,
        }
    }
    let (factor, radicand) = number.as_square_root()?;
    atoms.extend((!radicand.is_one()).then_some(Atom::Radical(radicand)));
    atoms.sort();
    Some((factor, atoms))
}
