//! Algebraic numbers as people write them: `Sqrt[5]`, `2^(1/3)`, `Root[#^3-#-1&, 1]`.

use crate::arithmetic::power;
use sumflow_algebra::{Fraction, Integer, Poly, Root, Undecided, Var, adjoin_root};
use sumflow_diagnostic::{Fault, Span, limits};

/// The degree past which the algebra gives up on a number anyway.
const DEGREE: i64 = 120;

pub fn undecided(place: Span) -> impl Fn(Undecided) -> Fault {
    move |reason| place.fault(reason.0).unsupported()
}

/// The principal root of this degree.
pub fn root(base: &Fraction, degree: &Integer, place: Span) -> Result<Fraction, Fault> {
    let beyond = |what: &str| Fault::beyond(place, what);
    let degree = degree
        .to_i64()
        .filter(|&degree| degree <= DEGREE)
        .ok_or_else(|| beyond("a root of such degree"))?;
    let binomial = Poly::one().times_power(degree) - Poly::constant(base.clone());
    match base.as_rational() {
        Some(number)
            if number.numerator().bits() + number.denominator().bits() > limits::RADICAND_BITS =>
        {
            Err(place.fault(format!(
                "the number under this root is larger than the limit of {} bits",
                limits::RADICAND_BITS
            )))
        }
        Some(number) if degree == 2 => Fraction::sqrt(number).map_err(undecided(place)),
        Some(number) if !number.is_negative() => {
            // The positive root's minimal polynomial is the one factor x^m - s with s > 0.
            let is_positive = |factor: &Poly| factor.coefficient(0) <= Fraction::zero();
            let factors = binomial.factor().into_iter().map(|(factor, _)| factor);
            let minimal = factors
                .filter(is_positive)
                .min_by_key(Poly::degree)
                .ok_or_else(|| beyond("this root"))?;
            let position = usize::from(minimal.degree() % 2 == 0);
            Root { minimal, position }.value().map_err(undecided(place))
        }
        None if base.depends_on(Var::X) || base.depends_on(Var::EP) => {
            Err(beyond("a root of the variable or the regulator")
                .help("change the variable or the basis so that all coefficients are rational"))
        }
        None if degree == 2 && !base.is_algebraic() => {
            // The sign is defined only if the root is a multiple of one generator.
            let root = adjoin_root(&binomial).map_err(undecided(place))?;
            let generator =
                root.variables().next_back().filter(|var| var.is_generator()).map(Fraction::var);
            match generator
                .map(|generator| &root / generator)
                .as_ref()
                .and_then(Fraction::as_rational)
            {
                Some(factor) => Ok(if factor.is_negative() { -root } else { root }),
                None => Err(beyond("a root whose sign depends on a parameter")),
            }
        }
        _ => Err(beyond("this root")),
    }
}

/// `Root[polynomial &, number]`, with the polynomial in [`Var::X`].
pub fn numbered_root(polynomial: &Fraction, number: i64, place: Span) -> Result<Fraction, Fault> {
    let polynomial =
        polynomial.to_poly(Var::X).ok_or_else(|| place.fault("Root needs a polynomial in #"))?;
    if !(1..=polynomial.degree()).contains(&number) {
        return Err(place.fault(format!("this polynomial has no root number {number}")));
    }
    if !polynomial.is_rational()
        || polynomial.degree() > DEGREE
        || !matches!(polynomial.factor()[..], [(_, 1)])
    {
        return Err(place
            .fault("Root is read only for irreducible polynomials with rational coefficients")
            .unsupported());
    }
    Root { minimal: polynomial.monic(), position: number as usize - 1 }
        .value()
        .map_err(undecided(place))
}

/// The number I.
pub fn imaginary_unit(place: Span) -> Result<Fraction, Fault> {
    power(&Fraction::from(-1), &Fraction::ratio(1, 2), place)
}
