//! Powers, factorials and their like, from the ratio of two neighbouring values.

use super::simplifier::{Form, SLOPE, Simplifier, argument, check_offsets, linear, past_roots};
use crate::{Formula, Place};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_constants::arithmetic::power;
use sumflow_diagnostic::{Fault, limits};
use sumflow_sums::{Expr, Monomial, Product, Term};

impl Simplifier {
    pub(super) fn power(
        &mut self,
        [base, exponent]: [Form; 2],
        place: Place,
    ) -> Result<Form, Fault> {
        let (span, mut from) = (place.0, base.from.max(exponent.from));
        let (slope, offset) = exponent.linear().ok_or_else(|| place.beyond("this exponent"))?;
        if !slope.is_zero() {
            let base = base.rational().filter(|base| !base.depends_on(Var::N));
            let base = base.ok_or_else(|| place.beyond("this base of a power with the index"))?;
            if base.is_zero() {
                // 0^(a n + b) is 0 once the exponent is positive.
                power(&base, &slope, span)?;
                let zero = Poly::new(vec![offset, slope]).to_fraction(Var::N);
                return Ok(Form { expr: Expr::default(), from: from.max(past_roots(&zero)) });
            }
            let product = Product::geometric(power(&base, &slope, span)?);
            return Ok(Form {
                expr: Expr::from(product).scaled(&power(&base, &offset, span)?),
                from,
            });
        }
        let whole = offset.to_i64().ok_or_else(|| place.beyond("a root of the index"))?;
        match (base.single(), whole) {
            (Some((term, rational)), _) if whole.unsigned_abs() <= limits::DEGREE as u64 => {
                // This only checks the limits.
                power(term.product.ratio(), &offset, span)?;
                if whole < 0 {
                    from = from.max(past_roots(rational));
                }
                let (product, constants) = (term.product.pow(whole), term.constants.pow(whole));
                let term = Term { product, constants, ..Term::default() };
                Ok(Form { expr: Expr::term(term, power(rational, &offset, span)?), from })
            }
            (None, ..0) if base.expr.is_zero() => Err(place.fault("division by zero")),
            (None, ..0) => Err(place.beyond("a denominator that is no product")),
            (None, 0..=100) => (0..whole)
                .try_fold(Form { from, ..Form::new(Fraction::one()) }, |total, _| {
                    self.times(&total, &base, place)
                }),
            _ => Err(place.beyond("so high a power")),
        }
    }

    /// `Pochhammer[s, c]` is Γ(s + c)/Γ(s), and `Binomial[t, c]` is `Pochhammer[t - c + 1, c]/c!`.
    pub(super) fn rising(
        &mut self,
        formula: &Formula,
        is_binomial: bool,
        [first, count]: [Form; 2],
        place: Place,
    ) -> Result<Form, Fault> {
        let from = first.from.max(count.from);
        let (slope, offset) = argument(&count, place)?;
        let (one, count) = (Fraction::one(), linear(slope, offset));
        let first = first.rational().ok_or_else(|| place.beyond("this argument"))?;
        let start = if is_binomial { first - &count + &one } else { first };
        if slope == 0 {
            let factors = |count: i64| (count.min(0)..count.max(0)).map(Fraction::from);
            let mut value: Fraction = factors(offset).map(|k| &start + k).product();
            let from = if offset < 0 && !is_binomial { from.max(past_roots(&value)) } else { from };
            if offset < 0 && is_binomial {
                value = Fraction::zero();
            } else if offset < 0 {
                value = value.inverse().ok_or_else(|| place.fault("division by zero"))?;
            } else if is_binomial {
                value /= factors(offset).map(|k| k + &one).product::<Fraction>();
            }
            return Ok(Form { expr: value.into(), from });
        }
        let mut gammas = vec![(&start + &count, 1), (start, -1)];
        gammas.extend(is_binomial.then(|| (count + one, -1)));
        let mut factors = Vec::new();
        for (argument, power) in gammas {
            let before = argument.shift(Var::N, -1);
            let step = (&argument - &before).to_i64().filter(|step| step.abs() <= 2 * SLOPE);
            let step = step.ok_or_else(|| place.beyond("this argument"))?;
            let between = (step.min(0)..step.max(0)).map(|k| &before + Fraction::from(k));
            factors.extend(between.map(|factor| (factor, power * step.signum())));
        }
        // The count must have reached its final sign.
        let from = from.max(offset.abs() / slope.abs() + 1);
        self.hypergeometric(formula, &factors, from, place)
    }

    /// The form of a term whose ratio is the product of these powers, from `from` on.
    pub(super) fn hypergeometric(
        &mut self,
        formula: &Formula,
        factors: &[(Fraction, i64)],
        mut from: i64,
        place: Place,
    ) -> Result<Form, Fault> {
        let mut ratio = Fraction::one();
        for (factor, power) in factors {
            check_offsets(&factor.numerator(), place)?;
            check_offsets(&factor.denominator(), place)?;
            from = from.max(past_roots(factor)).max(past_roots(&factor.denominator()));
            ratio *= factor.pow(*power);
        }
        let (rational, product) = Product::with_ratio(&ratio);
        let from = from.max(past_roots(&rational)).max(past_roots(&rational.denominator()));
        let term = Expr::from(product).scaled(&rational);
        let [wanted, found] = self.both(formula, &term, from, place)?;
        let found = found.get(&Monomial::default()).expect("a product has no zero past its roots");
        Ok(Form { expr: term.times_constant(&wanted.scaled(&found.pow(-1))), from })
    }
}
