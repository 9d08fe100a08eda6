//! Formulas that differ between residue classes. Each class is read on its own, in k = (n - r)/m.

use super::simplifier::{Form, Simplifier, argument, linear, refusal, within_limit};
use crate::{Fold, Formula, Place};
use sumflow_algebra::{Poly, Var};
use sumflow_constants::with_normal_constants;
use sumflow_diagnostic::Fault;
use sumflow_sums::{Interlacing, Section};

impl Simplifier {
    /// The normal form in as few pieces as it takes, from the lowest index that is at least `floor`.
    pub fn interlacing(
        &mut self,
        formula: &Formula,
        place: Place,
        floor: i64,
    ) -> Result<Interlacing, Fault> {
        let mut modulus = 1;
        let mut found = loop {
            match (self.in_pieces(formula, modulus, place), self.splits_into.take()) {
                (Err(_), Some(more)) if modulus * more <= Interlacing::MAX_MODULUS => {
                    modulus *= more
                }
                (found, _) => break found?.merged(),
            }
        };
        within_limit(found.from, place)?;
        found.lower(floor, |n| self.direct.at(formula, n).ok(), &mut self.evaluator);
        Ok(found)
    }

    fn in_pieces(
        &mut self,
        formula: &Formula,
        modulus: i64,
        place: Place,
    ) -> Result<Interlacing, Fault> {
        let mut found = Interlacing { pieces: Vec::new(), from: 0 };
        for section in Section::all(modulus) {
            let form = match modulus {
                1 => self.read(formula)?,
                _ => self.restricted(formula, 0, section).and_then(|own| self.read(&own))?,
            };
            let expr = with_normal_constants(form.expr).settled().map_err(refusal(place))?;
            found.from = found.from.max(section.past(form.from.max(expr.regular_from())));
            found.pieces.push(expr);
        }
        Ok(found)
    }

    /// The piece that holds at every index. If there is none, the caller is asked for more classes.
    pub(super) fn piece(
        &mut self,
        selector: &Formula,
        pieces: &[Formula],
        place: Place,
    ) -> Result<Form, Fault> {
        let (selector, count) = (self.read(selector)?, pieces.len() as i64);
        let (slope, offset) = argument(&selector, place)?;
        match (1..=count).find(|classes| classes * slope % count == 0) {
            Some(1) => {
                let form = self.read(&pieces[offset.rem_euclid(count) as usize])?;
                Ok(Form { from: form.from.max(selector.from), ..form })
            }
            classes => Err(self.split(classes, place)),
        }
    }

    fn split(&mut self, classes: Option<i64>, place: Place) -> Fault {
        self.splits_into = classes;
        place.beyond(&format!("an interlacing of more than {} pieces", Interlacing::MAX_MODULUS))
    }

    /// A sum or product, as one over each class of its own index. The bounds are a n + b.
    pub(super) fn by_classes(
        &mut self,
        fold: &Fold,
        [lower, upper]: [(i64, i64); 2],
        modulus: i64,
        place: Place,
    ) -> Result<Form, Fault> {
        let divides = |more: &i64| more * lower.0 % modulus == 0 && more * upper.0 % modulus == 0;
        if !divides(&1) {
            return Err(self.split((1..=modulus).find(divides), place));
        }
        let mut parts = Vec::new();
        for section in Section::all(modulus) {
            let bound = |slope: i64, offset| {
                Formula::Polynomial(linear(slope / modulus, offset).split(Var::N).0)
            };
            let bounds = [
                bound(lower.0, section.first(lower.1)),
                bound(upper.0, section.first(upper.1 + 1) - 1),
            ];
            let body = self.restricted(&fold.body, 0, section)?;
            let number = self.direct.folds.number(fold.is_product, body);
            parts.push(Formula::Fold(number, Box::new(bounds), place));
        }
        self.read(&if fold.is_product {
            Formula::Times(parts, place)
        } else {
            Formula::Plus(parts)
        })
    }

    /// The formula with m k + r for the index at this level.
    fn restricted(
        &mut self,
        formula: &Formula,
        level: usize,
        section: Section,
    ) -> Result<Formula, Fault> {
        let mut each = |parts: &[Formula]| -> Result<Vec<_>, Fault> {
            parts.iter().map(|part| self.restricted(part, level, section)).collect()
        };
        let pair = |parts: Vec<Formula>| parts.try_into().expect("a pair stays one");
        Ok(match formula {
            Formula::Index(own) if *own == level => {
                let multiple = vec![formula.clone(); section.modulus as usize];
                Formula::Plus([multiple, vec![Formula::integer(section.residue)]].concat())
            }
            Formula::Polynomial(poly) if level == 0 => {
                let own = section.restrict(&poly.to_fraction(Var::N));
                Formula::Polynomial(own.to_poly(Var::N).unwrap_or_else(Poly::zero))
            }
            Formula::Convolution(_, place) if level == 0 => {
                return Err(place.beyond("a sum over roots in an interlacing"));
            }
            Formula::Plus(terms) => Formula::Plus(each(terms)?),
            Formula::Times(factors, place) => Formula::Times(each(factors)?, *place),
            Formula::Apply(function, both, place) => {
                Formula::Apply(*function, pair(each(&both[..])?), *place)
            }
            Formula::Piecewise(selector, pieces, place) => {
                let selector = each(std::slice::from_ref(selector))?.remove(0);
                Formula::Piecewise(Box::new(selector), each(pieces)?, *place)
            }
            Formula::Fold(number, bounds, place) => {
                let (bounds, fold) = (pair(each(&bounds[..])?), self.direct.folds.fold(*number));
                let body = self.restricted(&fold.body, level + 1, section)?;
                Formula::Fold(self.direct.folds.number(fold.is_product, body), bounds, *place)
            }
            _ => formula.clone(),
        })
    }
}
