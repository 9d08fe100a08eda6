//! A [`Fraction`] as bytes.
//!
//! Each task has its own tower, so a stored algebraic number names its generators by what they
//! are. Reading finds or adjoins them in the reader's tower.

use crate::field::fraction::Repr;
use crate::flint::quotient::{Domain, Quotient};
use crate::flint::{Exponents, MPoly, ZPoly};
use crate::{Fraction, Generator, Integer, Rational, Var};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;

type Terms = Vec<(Integer, Vec<(Var, u64)>)>;

#[derive(Serialize, Deserialize)]
enum Stored<'a> {
    Rational(Cow<'a, Integer>, Cow<'a, Integer>),
    Univariate(Var, Cow<'a, [Integer]>, Cow<'a, [Integer]>),
    Multivariate(Terms, Terms, Vec<(Var, Generator)>),
}

impl Serialize for Fraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Repr::Rational(r) => {
                Stored::Rational(Cow::Borrowed(r.numerator()), Cow::Borrowed(r.denominator()))
            }
            Repr::Univariate(var, q) if !var.is_generator() => Stored::Univariate(
                *var,
                q.numerator.coefficients().into(),
                q.denominator.coefficients().into(),
            ),
            _ => {
                let generators = self.variables().filter_map(|v| Some((v, Generator::of(v)?)));
                Stored::Multivariate(self.terms(), self.denominator().terms(), generators.collect())
            }
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let malformed = || D::Error::custom("a malformed fraction");
        match Stored::deserialize(deserializer)? {
            Stored::Rational(p, q) => {
                Rational::new(&p, &q).map(Fraction::from).ok_or_else(malformed)
            }
            Stored::Univariate(var, p, q) => {
                let (p, q) = (ZPoly::new(&p), ZPoly::new(&q));
                if q.is_zero() || var.is_generator() {
                    return Err(malformed());
                }
                Ok(Fraction::univariate(var, Quotient::new(p, q)))
            }
            Stored::Multivariate(p, q, generators) => {
                let mut images = Vec::new();
                for (var, generator) in generators {
                    images.push((var, super::root::find(&generator).map_err(D::Error::custom)?));
                }
                let inverse = assemble(q, &[]).and_then(|q| q.inverse());
                Ok(assemble(p, &images).ok_or_else(malformed)? * inverse.ok_or_else(malformed)?)
            }
        }
    }
}

/// The polynomial with these terms, each generator replaced by its image.
fn assemble(terms: Terms, images: &[(Var, Fraction)]) -> Option<Fraction> {
    let mut groups = std::collections::BTreeMap::<_, Vec<(Integer, Exponents)>>::new();
    for (coefficient, powers) in terms {
        let (algebraic, plain): (Vec<_>, Vec<_>) =
            powers.into_iter().partition(|p| p.0.is_generator());
        let mut exponents = [0; Var::COUNT];
        for (var, power) in plain {
            exponents[var.index()] = power;
        }
        groups.entry(algebraic).or_default().push((coefficient, exponents));
    }
    let mut sum = Fraction::zero();
    for (algebraic, terms) in groups {
        let mut term = match &terms[..] {
            [(integer, exponents)] if *exponents == [0; Var::COUNT] => integer.clone().into(),
            _ => Fraction::polynomial(MPoly::from_terms(terms.into_iter())),
        };
        for (var, power) in algebraic {
            term *= images.iter().find(|image| image.0 == var)?.1.pow(i64::try_from(power).ok()?);
        }
        sum += term;
    }
    Some(sum)
}
