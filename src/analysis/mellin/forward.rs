//! The moments of a distribution as nested sums. This is the proof of an inverse transform, and
//! takes no step of it: it integrates by parts, and sums in the normal form.
//!
//! With A(n) = M[x^a G](n) and B(n) = M[x^(a+1) G/(1 - z x)](n) for an iterated integral G,
//! (n + a) A(n) = G(1) - M[x^(a+1) G'](n), and B(n - 1) - z B(n) = A(n). Each integral stands for
//! its constant term at the upper limit, which for Log[1 - x]^k/(1 - x) is the plus prescription.

use super::Distribution;
use crate::Parity;
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_constants::infinity::integral_at_one;
use sumflow_constants::{normal, with_normal_constants};
use sumflow_sums::integrals::{
    Branch, Function, IntegralTerm, Kernel, NearOne, derivative, linear_factor, times_powers,
};
use sumflow_sums::{Constant, Expr, Monomial, PartialFractions, Product, Summer, Term};

/// A for a term if z is 0, and otherwise B.
type Basic = (IntegralTerm, Fraction);

struct Transformer {
    basics: BTreeMap<Basic, Rc<Expr>>,
    summer: Summer,
    near_one: NearOne,
}

/// Whether the distribution exists, and its moments are the expression at large n of this parity.
pub fn has_moments(
    distribution: &Distribution,
    expr: &Expr,
    parity: Option<Parity>,
) -> Result<bool, Undecided> {
    let near_one = NearOne::new(integral_at_one);
    let mut transformer =
        Transformer { basics: BTreeMap::new(), summer: Summer::default(), near_one };
    let mut difference = Expr::from(&distribution.delta) - expr;
    let mut parts = Vec::new();
    for (end, regular) in &distribution.regular {
        let mut functions = BTreeMap::<Monomial, Function>::new();
        for (term, factor) in regular {
            for (constants, rational) in factor.iter() {
                functions
                    .entry(constants.clone())
                    .or_default()
                    .add_term(term.clone(), rational.clone());
            }
        }
        if !transformer.is_integrable(&functions)? {
            return Ok(false);
        }
        parts.extend(functions.into_iter().map(|(constants, f)| (end.clone(), constants, f)));
    }
    let mut factor = linear_factor(&Fraction::one()).pow(-1);
    for (k, coefficient) in (0..).zip(&distribution.plus) {
        let term = IntegralTerm::new(vec![Kernel::plain(1.into()); k as usize], Branch::default());
        let function = |c| Function::term(term.clone(), c * &factor);
        parts.extend(coefficient.iter().map(|(own, c)| (1.into(), own.clone(), function(c))));
        factor *= Fraction::from(-k - 1);
    }
    for (end, constants, function) in parts {
        let moments = transformer.moments(&function)?;
        difference.0.extend(moments.times_term(&1.into(), &Product::geometric(end), &constants).0);
    }
    let terms = with_normal_constants(difference).0.into_iter();
    Ok(Expr(terms.map(|(term, rational)| at_parity(term, rational, parity)).collect()).is_zero())
}

fn at_parity(term: Term, rational: Fraction, parity: Option<Parity>) -> (Term, Fraction) {
    match (parity, term.product.ratio().as_rational().filter(|z| z.is_negative())) {
        (Some(parity), Some(z)) => {
            let product = Product::geometric((-z).into());
            (Term { product, ..term }, rational * Fraction::from(parity.sign()))
        }
        _ => (term, rational),
    }
}

impl Transformer {
    /// Whether the poles at 1 cancel.
    fn is_integrable(&mut self, parts: &BTreeMap<Monomial, Function>) -> Result<bool, Undecided> {
        let mut poles = Combination::default();
        for (constants, function) in parts {
            for ((power, logarithms, own), factor) in self.near_one.expand(function, 0)? {
                let (scale, constants) = normal(&own.times(constants));
                poles.add_term((power, logarithms, constants), factor * scale);
            }
        }
        Ok(poles.is_zero())
    }

    fn moments(&mut self, function: &Function) -> Result<Expr, Undecided> {
        let (mut pending, mut primitive) = (function.clone(), Function::default());
        let mut by_shift = BTreeMap::<i64, Combination<Basic>>::new();
        while let Some((term, rational)) = pending.pop_last() {
            let (parts, origin) = (PartialFractions::of(&rational), Fraction::zero());
            let mut powers = Vec::from_iter((0..).zip(parts.polynomial.coefficients()));
            for (factor, pole) in parts.poles {
                let zero = -factor.coefficient(0);
                if factor.degree() > 1 || is_inside(&zero) {
                    return Err(Undecided("a pole is not rational, or lies in the range".into()));
                }
                let residues = pole.numerator.translate(&zero).coefficients();
                for (power, c) in (-pole.order..).zip(residues).filter(|it| !it.1.is_zero()) {
                    match zero.inverse() {
                        None => powers.push((power, c)),
                        Some(z) if power == -1 => {
                            by_shift
                                .entry(-1)
                                .or_default()
                                .add_term((term.clone(), z.clone()), -c * z);
                        }
                        // A higher pole is a derivative, but for lower poles and shorter words.
                        Some(_) => {
                            let linear = factor.to_fraction(Var::X);
                            let raised = &c * linear.pow(power + 1) / Fraction::from(power + 1);
                            let part = Function::term(term.clone(), raised);
                            pending.add_term(term.clone(), c * linear.pow(power));
                            pending.add_scaled(&derivative(&part), &(-1).into());
                            primitive.extend(part);
                        }
                    }
                }
            }
            for (power, c) in powers {
                by_shift.entry(power).or_default().add_term((term.clone(), origin.clone()), c);
            }
        }
        let mut total =
            if primitive.is_zero() { Expr::default() } else { self.by_parts(&primitive)? };
        for (shift, basics) in by_shift {
            let mut sum = Expr::default();
            for (basic, factor) in basics {
                sum.add_scaled(&*self.basic(basic)?, &factor);
            }
            total.0.extend(sum.shift(shift).0);
        }
        Ok(total)
    }

    /// M[F'](n) is the constant term of x^(n-1) F at 1, less (n - 1) M[F](n - 1).
    fn by_parts(&mut self, primitive: &Function) -> Result<Expr, Undecided> {
        let less = |by: i64| Fraction::var(Var::N) - Fraction::from(by);
        let mut total = self.moments(primitive)?.shift(-1).scaled(&-less(1));
        for ((power, logarithms, constants), factor) in self.near_one.expand(primitive, 1)? {
            let binomial: Fraction = (1..=-power).map(|j| -less(j) / Fraction::from(j)).product();
            let term = Term { constants, ..Term::default() };
            total.0.extend((logarithms == 0).then(|| (term, factor * binomial)));
        }
        Ok(total)
    }

    fn basic(&mut self, basic: Basic) -> Result<Rc<Expr>, Undecided> {
        if let Some(known) = self.basics.get(&basic) {
            return Ok(known.clone());
        }
        let ((term, z), one) = (&basic, Monomial::default());
        let power = term.branch.power_of_x().filter(|power| power.as_rational().is_some());
        let power = power.ok_or_else(|| Undecided("a root is not one of x".into()))?;
        let moments = if z.is_zero() {
            let own =
                Function::term(IntegralTerm::new(term.word.clone(), Branch::default()), 1.into());
            let slope = times_powers(&derivative(&own), &[(0.into(), &power + Fraction::one())]);
            let moments = Expr::from(&value(&term.word)?) - self.moments(&slope)?;
            moments.scaled(&(Fraction::var(Var::N) + power).pow(-1))
        } else {
            let kernel = Kernel { branch: term.branch.clone(), pole: z.clone(), subtracted: false };
            let first = value(&[&[kernel.into()], &term.word[..]].concat())?;
            let geometric = Product::geometric(z.clone());
            let summand =
                self.basic((term.clone(), 0.into()))?.times_term(&z.pow(-1), &geometric, &one);
            let sum = self.summer.sum_from(&summand, 1);
            let sum = sum.ok_or_else(|| Undecided("a first moment diverges".into()))?;
            (Expr::from(&first) - sum).times_term(&1.into(), &geometric.pow(-1), &one)
        };
        Ok(self.basics.entry(basic).or_insert(with_normal_constants(moments).into()).clone())
    }
}

fn is_inside(point: &Fraction) -> bool {
    point.as_rational().is_none_or(|point| *point > 0.into() && *point < 1.into())
}

fn value(word: &[Rc<Kernel>]) -> Result<Constant, Undecided> {
    match word.iter().filter_map(|kernel| kernel.pole.inverse()).any(|zero| is_inside(&zero)) {
        true => Err(Undecided("an iterated integral has a pole in the range".into())),
        false => integral_at_one(word),
    }
}
