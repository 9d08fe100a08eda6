//! Formulas to normal form.
//!
//! A sum is its antidifference and a product its ratio, up to a constant. Such identities hold only
//! from some index on, so each constant is fixed by direct evaluation past all poles and zeros.

use crate::{Direct, Folds, Formula, Function, Place};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_diagnostic::{Fault, limits};
use sumflow_sums::shift_class::representative;
use sumflow_sums::{
    Constant, Dilator, Evaluator, Expr, Interlacing, Multiplier, Sequence, Summer, Term,
};

/// The b of an argument a n + b, or of a pole in a summand. The answer has that many terms.
pub(super) const OFFSET: i64 = 500;
/// The a of such an argument.
pub(super) const SLOPE: i64 = 24;
/// The depth of a product of sums, which has exponentially many terms.
pub(super) const DEPTH: usize = 12;

/// Brings formulas to normal form, and keeps the sums that it has met.
#[derive(Default)]
pub struct Simplifier {
    pub(super) direct: Direct,
    pub(super) summer: Summer,
    pub(super) dilator: Dilator,
    multiplier: Multiplier,
    pub(super) evaluator: Evaluator,
    known: BTreeMap<Formula, Form>,
    /// Beside a fault: reading may succeed on each residue class modulo this.
    pub(super) splits_into: Option<i64>,
}

/// An expression, and an index from which it equals the formula. That index is at least 1.
#[derive(Clone)]
pub(super) struct Form {
    pub(super) expr: Expr,
    pub(super) from: i64,
}

impl Form {
    pub(super) fn new(expr: impl Into<Expr>) -> Form {
        Form { expr: expr.into(), from: 1 }
    }

    /// The only term, if there is one and it holds no sum, be it over roots.
    pub(super) fn single(&self) -> Option<(&Term, &Fraction)> {
        let mut terms = self.expr.0.iter();
        terms
            .next()
            .filter(|(term, _)| terms.len() == 0 && term.word.depth() == 0 && !term.has_traces())
    }

    pub(super) fn rational(&self) -> Option<Fraction> {
        match self.single() {
            Some((term, rational)) => (*term == Term::default()).then(|| rational.clone()),
            None => self.expr.is_zero().then(Fraction::zero),
        }
    }

    /// The a and b of a n + b.
    pub(super) fn linear(&self) -> Option<(Fraction, Fraction)> {
        let poly = self.rational()?.to_poly(Var::N).filter(|poly| poly.degree() < 2)?;
        Some((poly.coefficient(1), poly.coefficient(0)))
    }
}

impl Simplifier {
    /// The sums and products of the formulas.
    pub fn folds(&mut self) -> &mut Folds {
        &mut self.direct.folds
    }

    /// The sequence that the formula gives from `first` on, where it must have no pole.
    pub fn sequence(
        &mut self,
        formula: &Formula,
        place: Place,
        index: &str,
        first: i64,
    ) -> Result<Sequence, Fault> {
        let (closed, from) = self.lowest(formula, place, first.max(0))?;
        let mut values = BTreeMap::new();
        for n in first..from {
            let value = self.direct.at(formula, n);
            values.insert(n, value.map_err(|stop| stop.at(&format!(" at {index} = {n}")))?);
        }
        values.retain(|_, value| !value.is_zero());
        Ok(Sequence { closed, from, values })
    }

    /// The normal form, and the lowest index from `floor` on from which it equals the formula.
    pub fn lowest(
        &mut self,
        formula: &Formula,
        place: Place,
        floor: i64,
    ) -> Result<(Expr, i64), Fault> {
        let Interlacing { mut pieces, from } = self.interlacing(formula, place, floor)?;
        match pieces.len() {
            1 => Ok((pieces.remove(0), from)),
            _ => Err(place.beyond("an interlacing in this place")),
        }
    }

    pub(super) fn read(&mut self, formula: &Formula) -> Result<Form, Fault> {
        Ok(match formula {
            Formula::Number(number) => Form::new(number.clone()),
            Formula::Constant(constant) => Form::new(constant),
            Formula::Index(_) => Form::new(Fraction::var(Var::N)),
            Formula::Polynomial(poly) => Form::new(poly.to_fraction(Var::N)),
            Formula::Plus(terms) => {
                let mut total = Form::new(Expr::default());
                for term in terms {
                    let term = self.read(term)?;
                    total.expr.0.extend(term.expr.0);
                    total.from = total.from.max(term.from);
                }
                total
            }
            Formula::Times(factors, place) => {
                let factors = factors.iter().map(|factor| self.read(factor));
                let mut factors = factors.collect::<Result<Vec<_>, _>>()?;
                factors.sort_by_key(|form| (form.single().is_none(), form.expr.0.keys().len()));
                let mut total = Form::new(Fraction::one());
                for factor in factors {
                    total = self.times(&total, &factor, *place)?;
                }
                total
            }
            Formula::Piecewise(selector, pieces, place) => self.piece(selector, pieces, *place)?,
            Formula::Apply(.., place)
            | Formula::Fold(.., place)
            | Formula::Convolution(_, place) => self.special(formula, *place)?,
        })
    }

    #[inline(never)]
    fn special(&mut self, formula: &Formula, place: Place) -> Result<Form, Fault> {
        if let Some(form) = self.known.get(formula) {
            return Ok(form.clone());
        }
        let form = match formula {
            Formula::Apply(function, pair, _) if self.direct.folds.reach(formula) > 0 => {
                let pair = [self.read(&pair[0])?, self.read(&pair[1])?];
                match function {
                    Function::Power => self.power(pair, place)?,
                    _ => self.rising(formula, *function == Function::Binomial, pair, place)?,
                }
            }
            Formula::Fold(number, bounds, _) if self.direct.folds.reach(formula) > 0 => {
                self.fold(formula, *number, bounds, place)?
            }
            Formula::Convolution(sum, _) => self.convolution(formula, sum, place)?,
            _ => Form::new(&self.direct.at(formula, 0).map_err(|stop| stop.at(""))?),
        };
        within_limit(form.from, place)?;
        self.known.insert(formula.clone(), form.clone());
        Ok(form)
    }

    pub(super) fn times(&mut self, left: &Form, right: &Form, place: Place) -> Result<Form, Fault> {
        let depth = |form: &Form| form.expr.0.keys().next_back().map_or(0, |t| t.word.depth());
        let size = left.expr.0.keys().len() * right.expr.0.keys().len();
        if depth(left) + depth(right) > DEPTH || size > 1 << 22 {
            return Err(place.beyond("so large a product of sums"));
        }
        let expr = match left.single() {
            Some((term, r)) => right.expr.times_term(r, &term.product, &term.constants),
            None => {
                self.multiplier.try_multiply(&left.expr, &right.expr).map_err(refusal(place))?
            }
        };
        Ok(Form { expr, from: left.from.max(right.from) })
    }

    /// The values of a formula and of an expression at a point past the expression's poles.
    pub(super) fn both(
        &mut self,
        formula: &Formula,
        expr: &Expr,
        point: i64,
        place: Place,
    ) -> Result<[Constant; 2], Fault> {
        let wanted = self.direct.at(formula, within_limit(point, place)?);
        let wanted = wanted.map_err(|stop| stop.at(" wherever its index is large"))?;
        Ok([wanted, self.evaluator.value(expr, point).expect("the point is past the poles")])
    }
}

pub(super) fn linear(slope: i64, offset: i64) -> Fraction {
    Poly::new(vec![offset.into(), slope.into()]).to_fraction(Var::N)
}

/// The integers a and b of an argument a n + b.
pub(super) fn argument(form: &Form, place: Place) -> Result<(i64, i64), Fault> {
    match form.linear().and_then(|(a, b)| a.to_i64().zip(b.to_i64())) {
        Some((a, b)) if (-SLOPE..=SLOPE).contains(&a) && (-OFFSET..=OFFSET).contains(&b) => {
            Ok((a, b))
        }
        Some(_) => {
            Err(place.beyond(&format!("an argument past {SLOPE} times the index plus {OFFSET}")))
        }
        None => Err(place.beyond("an argument other than a*n + b with integers a and b")),
    }
}

/// The first index past the integer zeros of a rational function that is not 0.
pub(super) fn past_roots(rational: &Fraction) -> i64 {
    rational.beyond_roots().unwrap_or(0)
}

pub(super) fn check_offsets(polynomial: &Fraction, place: Place) -> Result<(), Fault> {
    let poly = sumflow_algebra::norm(&polynomial.split(Var::N).0);
    let is_far =
        |(factor, _): &(Poly, i64)| representative(factor).1.unsigned_abs() > OFFSET as u64;
    match poly.degree() > 0 && poly.factor().iter().any(is_far) {
        true => {
            Err(place.beyond(&format!("a factor whose index is shifted by more than {OFFSET}")))
        }
        false => Ok(()),
    }
}

/// The fault for a limit of the mathematics.
pub(super) fn refusal(place: Place) -> impl Fn(Undecided) -> Fault {
    move |reason| place.fault(reason.0).unsupported()
}

pub(super) fn within_limit(from: i64, place: Place) -> Result<i64, Fault> {
    match from <= limits::INDEX {
        true => Ok(from),
        false => Err(place.beyond(&format!("a pole past the index {}", limits::INDEX))),
    }
}
