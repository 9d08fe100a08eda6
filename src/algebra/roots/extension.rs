//! Adjoining roots, and factoring over the tower by norms (Trager, SYMSAC 1976).

use super::root::last_root;
use crate::field::tower::{self, Generator};
use crate::{Fraction, Poly, Root, Undecided, Var};

/// Room for the splitting field of a quintic.
const MAX_TOWER_DEGREE: i64 = 120;
/// Past this degree, a norm takes minutes to compute and to factor.
const MAX_NORM_DEGREE: i64 = 400;

/// A monic multiple of `poly` that is free of algebraic numbers: a product of its conjugates.
pub fn norm(poly: &Poly) -> Poly {
    norm_down(poly, false)
}

/// The norm from the whole tower, or only from the levels that occur.
fn norm_down(poly: &Poly, whole: bool) -> Poly {
    let mut product = poly.to_fraction(Var::X).general().numerator.clone();
    for level in tower::levels().iter().rev() {
        if whole || product.degree(level.var) > 0 {
            product = tower::reduce(product.resultant(&level.relation, level.var));
        }
    }
    Fraction::polynomial(product).split(Var::X).0.monic()
}

/// The degree of the field of all algebraic numbers so far.
pub fn tower_degree() -> i64 {
    tower::levels().iter().map(|level| level.generator.minimal.degree()).product()
}

/// The monic factors that are irreducible over the numbers adjoined so far, lowest degree first.
pub fn factor_over_tower(poly: &Poly) -> Result<Vec<(Poly, i64)>, Undecided> {
    let parts = match poly.is_algebraic() {
        true => vec![poly.div_rem(&poly.gcd(&poly.derivative())).0.monic()],
        false => poly.factor().into_iter().map(|(factor, _)| factor).collect(),
    };
    let mut factors = Vec::new();
    for part in parts.into_iter().filter(|part| part.degree() > 0) {
        for factor in factor_squarefree(part)? {
            let multiplicity = poly.multiplicity(&factor);
            factors.push((factor, multiplicity));
        }
    }
    factors.sort_by(|a, b| (a.0.degree(), a).cmp(&(b.0.degree(), b)));
    Ok(factors)
}

fn factor_squarefree(poly: Poly) -> Result<Vec<Poly>, Undecided> {
    let levels = tower::levels();
    if poly.degree() == 1 || levels.is_empty() {
        return Ok(vec![poly]);
    }
    for root in tower::remembered() {
        let linear = Poly::linear(-root);
        if let Some(rest) = poly.divide(&linear) {
            return Ok([vec![linear], factor_squarefree(rest)?].concat());
        }
    }
    if poly.degree() * tower_degree() > MAX_NORM_DEGREE {
        return Err(too_large());
    }
    for step in 1i64.. {
        // Nearly every combination of the generators makes the norm squarefree.
        let weighted = levels.iter().zip(1..).map(|(level, i)| {
            Fraction::from(step + 1).pow(i - 1) * Fraction::from(step) * Fraction::var(level.var)
        });
        let offset: Fraction = weighted.sum();
        let moved = poly.translate(&offset);
        let parts = norm_down(&moved, true).factor();
        if parts.len() == 1 && parts[0].1 == 1 {
            break;
        }
        if parts.iter().all(|part| part.1 == 1) {
            return Ok(parts.iter().map(|part| part.0.gcd(&moved).translate(&-&offset)).collect());
        }
    }
    Ok(vec![poly])
}

fn too_large() -> Undecided {
    Undecided(format!("the result needs algebraic numbers of degree above {MAX_TOWER_DEGREE}"))
}

/// One root of a polynomial of positive degree; the tower grows as little as it can.
pub fn adjoin_root(poly: &Poly) -> Result<Fraction, Undecided> {
    let factors = factor_over_tower(poly)?;
    let (factor, _) = factors.first().ok_or_else(|| Undecided("a constant has no root".into()))?;
    adjoin_irreducible(factor)
}

/// All distinct roots; the tower grows to hold them.
pub fn roots(poly: &Poly) -> Result<Vec<Fraction>, Undecided> {
    let (mut found, mut rest) = (Vec::new(), poly.clone());
    while rest.degree() > 0 {
        let root = adjoin_root(&rest)?;
        let linear = Poly::new(vec![-&root, Fraction::one()]);
        while let Some(quotient) = rest.divide(&linear) {
            rest = quotient;
        }
        found.push(root);
    }
    Ok(found)
}

/// A root of a monic polynomial that is irreducible over the tower.
pub(crate) fn adjoin_irreducible(poly: &Poly) -> Result<Fraction, Undecided> {
    match poly.degree() {
        1 => Ok(-poly.coefficient(0)),
        2 => {
            // Adjoin a plain square root: Sqrt[5] reads better than the golden ratio.
            let half = poly.coefficient(1) / Fraction::from(2);
            let (outside, inside) = extract_squares(&(&half * &half - poly.coefficient(0)));
            let pure = Poly::new(vec![-inside, Fraction::zero(), Fraction::one()]);
            let offset = outside * extend(&pure, None)?;
            tower::remember(&(-&offset - &half));
            tower::remember(&(&offset - &half));
            Ok(offset - half)
        }
        _ => extend(poly, None),
    }
}

/// Writes a value as outside^2 * inside, with a polynomial inside.
fn extract_squares(value: &Fraction) -> (Fraction, Fraction) {
    let (content, factors) = (value.numerator() * value.denominator()).factor();
    let square = Fraction::from(content.numerator().square_part());
    let halves = factors.iter().map(|(factor, power)| factor.pow(power / 2));
    let outside = square * halves.product::<Fraction>() / value.denominator();
    let inside = value / outside.pow(2);
    (outside, inside)
}

/// Adds a level for a monic irreducible polynomial, and returns the `wanted` root or any.
pub(crate) fn extend(poly: &Poly, wanted: Option<&Root>) -> Result<Fraction, Undecided> {
    if poly.degree() * tower_degree() > MAX_TOWER_DEGREE {
        return Err(too_large());
    }
    // The generator is scale * root, whose minimal polynomial has no denominators.
    let scale = Fraction::content(&poly.coefficients()).denominator();
    let rescale = |poly: &Poly| {
        let powers = poly.coefficients().into_iter().zip((0..=poly.degree()).rev());
        Poly::new(powers.map(|(c, power)| c * scale.pow(power)).collect())
    };
    let minimal = rescale(poly);
    let named = match wanted {
        Some(root) => Some(Root { minimal: rescale(&root.minimal), position: root.position }),
        None => last_root(&minimal),
    };
    let root = tower::push(Generator { minimal, number: named })? / scale;
    tower::remember(&root);
    Ok(root)
}

impl Fraction {
    /// The principal square root of a rational number.
    pub fn sqrt(value: &crate::Rational) -> Result<Fraction, Undecided> {
        if value.is_zero() {
            return Ok(Fraction::zero());
        }
        let (outside, inside) = extract_squares(&value.clone().into());
        if inside.is_one() {
            return Ok(outside);
        }
        let minimal = Poly::new(vec![-inside, Fraction::zero(), Fraction::one()]);
        Ok(outside * Root { minimal, position: 1 }.value()?)
    }
}
