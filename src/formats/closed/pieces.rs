//! The notations that tell residue classes apart: `Piecewise`, `Mod`, `Floor` and `Ceiling`.

use super::compile::{Compiler, Indices};
use crate::syntax::{Fault, Kind, Node};
use sumflow_algebra::Fraction;
use sumflow_formulas::construct::{quotient, residue, times};
use sumflow_formulas::{Formula, Place};

/// Each residue is a formula of its own.
const MODULUS: i64 = 1000;

impl Compiler<'_> {
    /// `Piecewise[{{f, condition}, ...}, default]`; `None` if the list is malformed.
    pub(super) fn piecewise<'a>(
        &mut self,
        cases: &Node<'a>,
        default: Option<&Node<'a>>,
        indices: &Indices<'_, 'a>,
    ) -> Result<Option<Formula>, Fault> {
        let Some(cases) = cases.list() else { return Ok(None) };
        let default = default.map(|node| self.formula(node, indices)).transpose()?;
        // The first condition that holds decides, so each case stands before all the later ones.
        let mut later = default.unwrap_or(Formula::integer(0));
        for case in cases.iter().rev() {
            let Some([piece, condition]) = case.list() else { return Ok(None) };
            let (piece, place) = (self.formula(piece, indices)?, Place(condition.span));
            if condition.symbol() == Some("True") {
                later = piece;
                continue;
            }
            let (argument, modulus, wanted) = class(condition)
                .ok_or_else(|| place.beyond("a condition other than Mod[..., m] == r"))?;
            let selector = self.formula(argument, indices)?;
            let mut pieces = match later {
                Formula::Piecewise(own, pieces, _)
                    if *own == selector && pieces.len() == modulus as usize =>
                {
                    pieces
                }
                other => vec![other; modulus as usize],
            };
            pieces[wanted as usize] = piece;
            later = Formula::Piecewise(Box::new(selector), pieces, place);
        }
        Ok(Some(later))
    }

    /// `Mod[argument, modulus]`.
    pub(super) fn residue<'a>(
        &mut self,
        [argument, modulus]: [&Node<'a>; 2],
        indices: &Indices<'_, 'a>,
    ) -> Result<Formula, Fault> {
        let place = Place(argument.span);
        let modulus = small(modulus).ok_or_else(|| Place(modulus.span).beyond("this modulus"))?;
        Ok(residue(self.formula(argument, indices)?, modulus, place))
    }

    /// `Floor[argument]` for the sign 1, and `Ceiling[argument]` for -1.
    pub(super) fn rounded<'a>(
        &mut self,
        argument: &Node<'a>,
        sign: i64,
        indices: &Indices<'_, 'a>,
    ) -> Result<Formula, Fault> {
        let (place, formula) = (Place(argument.span), self.formula(argument, indices)?);
        let divisor = denominator(&formula).to_i64().filter(|divisor| *divisor <= MODULUS);
        let divisor = divisor.ok_or_else(|| place.beyond("rounding this"))?;
        let whole = times(vec![Formula::integer(sign * divisor), formula], place)?;
        times(vec![Formula::integer(sign), quotient(whole, divisor, place)], place)
    }
}

/// A multiple of the denominators that are written as numbers. Any other is found when it is met.
fn denominator(formula: &Formula) -> Fraction {
    match formula {
        Formula::Number(number) => number.denominator(),
        Formula::Times(factors, _) => factors.iter().map(denominator).product(),
        Formula::Plus(terms) => {
            terms.iter().map(denominator).fold(Fraction::one(), |lcm, d| &d / lcm.gcd(&d) * lcm)
        }
        _ => Fraction::one(),
    }
}

fn small(modulus: &Node) -> Option<i64> {
    modulus.integer().filter(|modulus| (1..=MODULUS).contains(modulus))
}

/// A condition `Mod[index, modulus] == residue`.
pub(crate) struct Class<'n, 'a> {
    pub index: &'n Node<'a>,
    pub modulus: &'n Node<'a>,
    pub residue: &'n Node<'a>,
}

impl<'n, 'a> Class<'n, 'a> {
    fn of(condition: &'n Node<'a>) -> Option<Self> {
        let Kind::Equal(sides) = &condition.kind else { return None };
        let ("Mod", [index, modulus]) = sides[0].call()? else { return None };
        Some(Class { index, modulus, residue: &sides[1] })
    }

    /// The piece and the class in `{piece, condition}`.
    pub fn of_case(case: &'n Node<'a>) -> Option<(&'n Node<'a>, Self)> {
        let [piece, condition] = case.list()? else { return None };
        Some((piece, Class::of(condition)?))
    }
}

/// The argument, the modulus and the residue of a condition.
fn class<'n, 'a>(condition: &'n Node<'a>) -> Option<(&'n Node<'a>, i64, i64)> {
    match condition.call() {
        Some(("EvenQ", [argument])) => Some((argument, 2, 0)),
        Some(("OddQ", [argument])) => Some((argument, 2, 1)),
        _ => {
            let Class { index, modulus, residue } = Class::of(condition)?;
            let modulus = small(modulus)?;
            Some((index, modulus, residue.integer().filter(|r| (0..modulus).contains(r))?))
        }
    }
}
