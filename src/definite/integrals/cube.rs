//! An integral over the unit cube as sums of Beta functions.
//!
//! The binomial theorem and the power series leave only powers and logarithms of the t and 1 - t.
//! Each series converges inside the cube, so by Abel's theorem it can be integrated term by term.
//! Singularities of the terms at one end may cancel. The sums are then cut off, which is the same
//! as ending the integral before that point, and the logarithms of the cutoff must cancel too.
//!
//! Over one variable, it is the alternative to creative telescoping on the integrand itself.

use super::euler::euler;
use super::line::{has_plain_constants, moments};
use super::pieces::Piece;
use super::polynomials::Domain;
use super::power_series::{Function, PowerSeries, product};
use crate::input::{Ending, Failure, Outcome, Place, Range, Stop, Sum, Tree, beyond, slot};
use crate::iterated::{has_no_zero, letters_of};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};

/// Logarithms of one variable in a term.
const LOGARITHMS: usize = 8;
/// The order of a pole that is parted from another.
const SPLITS: i64 = 4;

/// The variables of the field that a tree leaves for new indices.
pub(super) fn unused(parameters: usize, is_used: impl Fn(Var) -> bool) -> Vec<Var> {
    (0..).map_while(|depth| slot(depth, parameters)).filter(|&var| !is_used(var)).collect()
}

/// Replaces each integral and each hypergeometric function by sums and moments.
pub(crate) fn as_sums(tree: &mut Tree, names: &[String]) -> Outcome<()> {
    let parameters = names.len();
    match &*tree {
        Tree::Integral(variables, body, place) => {
            *tree = integral(variables, body, *place, names)
                .map_err(|stop| stop.at(*place, "integral"))?;
        }
        Tree::Hypergeometric(upper, lower, z, place) => {
            let Some(&index) = unused(parameters, |var| tree.mentions(var)).first() else {
                return beyond("there are too many indices and parameters");
            };
            let function = Function::Hypergeometric(upper.clone(), lower.clone());
            let body = PowerSeries { function, scale: z.clone(), monomial: Fraction::one() }
                .coefficient(&Fraction::var(index));
            // Away from 1, the function goes on where its series ends.
            let ending = if z.is_one() { Ending::Converges } else { Ending::Abel };
            // A series that ends does not reach the poles of its lower parameters.
            let has_poles = lower.iter().any(|b| is_natural(&-b, parameters));
            let last = upper.iter().map(|a| -a).find(|m| has_poles && is_natural(m, parameters));
            let guard = last.clone().map(Tree::Natural);
            let range = Range { index, lower: Fraction::zero(), upper: last };
            let sum = Tree::Sum(Box::new(Sum { range, body, ending, place: Some(*place) }));
            *tree = Tree::product(guard.into_iter().chain([sum]).collect());
        }
        _ => {}
    }
    tree.children_mut().iter_mut().try_for_each(|child| as_sums(child, names))
}

fn integral(variables: &[Var], body: &Tree, place: Place, names: &[String]) -> Outcome<Tree> {
    let mut domain =
        Domain { variables: variables.to_vec(), is_cube: true, keeps_polylogarithms: false };
    let mut factors: Vec<Tree> = body.factors().into_iter().cloned().collect();
    while let Some(at) =
        factors.iter().position(|f| matches!(f, Tree::Integral(..)) && domain.holds(f))
    {
        let Tree::Integral(inner, body, _) = factors.remove(at) else { break };
        if inner.iter().any(|var| domain.variables.contains(var)) {
            return beyond("it multiplies two integrals that hold its variables");
        }
        domain.variables.extend(inner);
        factors.extend(body.factors().into_iter().cloned());
    }
    let direct = match domain.variables[..] {
        [var] => moments(var, body, names).ok().flatten(),
        _ => None,
    };
    let direct = direct.map(|terms| Tree::Integrated(Box::new(terms), place, false));
    match (direct, series(factors, &domain, body, place, names.len())) {
        (Some(direct), Ok(series)) if has_plain_constants(&direct) => {
            Ok(Tree::Either(vec![direct, series]))
        }
        (Some(direct), Ok(series)) => Ok(Tree::Either(vec![series, direct])),
        (Some(direct), Err(stop)) if stop.is_undecided() => Ok(direct),
        (_, series) => series,
    }
}

/// The integral of the product of the `factors`, which is the `body`.
fn series(
    mut factors: Vec<Tree>,
    domain: &Domain,
    body: &Tree,
    place: Place,
    parameters: usize,
) -> Outcome<Tree> {
    let is_used = |var| domain.variables.contains(&var) || body.mentions(var);
    if let Some(&index) = unused(parameters, is_used).last() {
        divide_out(&mut factors, index, domain, parameters);
    }
    let pieces = domain.pieces(&Tree::Times(factors))?;
    let is_sole = matches!(&pieces[..], [only] if only.sums.is_empty() && only.logarithms.is_empty() && only.series.is_empty());
    let is_pole = |(factor, power): (&Fraction, &Fraction)| {
        let in_t = domain.variables.iter().map(|&var| factor.swapped(var, Var::X));
        let mut alone = in_t.filter(|it| it.variables().eq([Var::X]) && !domain.is_face(factor));
        power.as_rational().is_some()
            && *power <= Fraction::from(-1)
            && (domain.changes_sign(factor)
                || alone.any(|it| !has_no_zero(&letters_of(&it).1[0].0)))
    };
    if is_sole && pieces[0].powers.iter().any(is_pole) {
        let message = "this integral runs across a pole".into();
        return Err(Stop::Failed(Failure { place, message, undecided: false }));
    }
    let mut cube = Cube { domain, parameters, is_sole, may_cancel: false, cut: None };
    let terms = pieces.into_iter().flat_map(|piece| split_poles(piece, domain)).map(|piece| {
        let free = unused(parameters, |var| {
            is_used(var) || piece.sums.iter().any(|sum| sum.0.index == var)
        });
        cube.integrate(piece, &free)
    });
    let terms = Tree::Plus(terms.collect::<Outcome<_>>()?);
    Ok(Tree::Integrated(Box::new(terms), place, is_sole && !cube.may_cancel))
}

/// Parts a regulated pole at an end from a denominator p, by 1 = p/p(end) + (1 - p/p(end)). Beside
/// a hypergeometric function, the series of 1/p would have no majorant at that pole.
fn split_poles(piece: Piece, domain: &Domain) -> Vec<Piece> {
    let is_hypergeometric = |it: &PowerSeries| matches!(it.function, Function::Hypergeometric(..));
    let (&[var], true) = (&domain.variables[..], piece.series.iter().any(is_hypergeometric)) else {
        return vec![piece];
    };
    let (t, one) = (Fraction::var(var), Fraction::one());
    let is_low = |e: &Fraction| e.to_i64().is_some_and(|e| (-SPLITS..0).contains(&e));
    let end = [(0, t.clone()), (1, &one - t)].into_iter().find(|(_, face)| {
        let exponent = piece.powers.coefficient(face);
        exponent.depends_on(Var::EP) && exponent.at(Var::EP, 0).is_some_and(|head| is_low(&head))
    });
    let is_denominator = |(p, e): &(&Fraction, &Fraction)| {
        is_low(e) && !domain.is_face(p) && p.variables().eq([var])
    };
    let unit = end.zip(piece.powers.iter().find(is_denominator));
    let Some(unit) = unit.and_then(|((end, _), (p, _))| Some(p * p.at(var, end)?.inverse()?))
    else {
        return vec![piece];
    };
    let part = |factor: Fraction| {
        let mut piece = piece.clone();
        piece.raise(&factor, &one, domain);
        split_poles(piece, domain)
    };
    [&one - &unit, unit].into_iter().flat_map(part).collect()
}

/// Writes a factor c (A^m - B^m) as c (A - B) Sum[A^j B^(m-1-j), {j, 0, m-1}], where A - B has a
/// factor in common with a denominator, as in an operator insertion.
fn divide_out(factors: &mut [Tree], index: Var, domain: &Domain, parameters: usize) {
    let parts = |term: &Tree| {
        let (mut scale, mut base, mut exponent) = (Fraction::one(), Fraction::one(), None);
        for factor in term.factors() {
            match factor {
                Tree::Rational(value) => scale *= value,
                Tree::Power(own, e) if exponent.get_or_insert(e.clone()) == e => base *= own,
                _ => return None,
            }
        }
        Some((scale, base, exponent))
    };
    let denominator = |tree: &Tree| {
        if let Tree::Rational(value) = tree { value.denominator() } else { Fraction::one() }
    };
    let denominator: Fraction = factors.iter().map(denominator).product();
    for factor in factors {
        let Tree::Plus(terms) = &*factor else { continue };
        let [Some((c, a, m)), Some((d, b, other))] = &Vec::from_iter(terms.iter().map(parts))[..]
        else {
            continue;
        };
        let Some(m) = m.as_ref().or(other.as_ref()).filter(|m| other.iter().all(|e| e == *m))
        else {
            continue;
        };
        if (c + d).is_zero()
            && is_natural(m, parameters)
            && domain.moves(&(a - b).numerator().gcd(&denominator))
        {
            let (j, last) = (Fraction::var(index), m - Fraction::one());
            let body = Tree::Times(vec![
                Tree::Power(a.clone(), j.clone()),
                Tree::Power(b.clone(), &last - j),
            ]);
            let sum = Tree::sum(
                Range { index, lower: Fraction::zero(), upper: Some(last) },
                body,
                Ending::Converges,
            );
            *factor = Tree::Times(vec![Tree::Natural(m.clone()), Tree::Rational(c * (a - b)), sum]);
            return;
        }
    }
}

/// Whether an exponent is an integer that is not negative, or one that grows with an index.
fn is_natural(exponent: &Fraction, parameters: usize) -> bool {
    let is_index = |var: Var| var.as_parameter().is_some_and(|number| number >= parameters);
    let grows = exponent.variables().any(|var| exponent.derivative(var) > Fraction::zero());
    exponent.denominator().is_one()
        && exponent.variables().all(is_index)
        && (grows || exponent.to_i64() >= Some(0))
}

struct Cube<'d> {
    domain: &'d Domain,
    parameters: usize,
    is_sole: bool,
    /// Whether infinite sums stand beside those of the binomial theorem, whose terms may cancel.
    may_cancel: bool,
    /// The factor at whose zero the integral is cut off.
    cut: Option<Fraction>,
}

impl Cube<'_> {
    fn integrate(&mut self, mut piece: Piece, mut free: &[Var]) -> Outcome<Tree> {
        let mut take = || match free.split_off_first() {
            Some(&index) => Ok((index, free)),
            None => beyond("there are too many indices and parameters"),
        };
        let mut guards = Vec::new();
        self.domain
            .variables
            .iter()
            .for_each(|&var| substitute_power(&mut piece, var, self.domain));
        while let Some(polynomial) = piece
            .powers
            .keys()
            .filter(|p| !self.domain.is_face(p))
            .max_by_key(|p| p.terms().len())
            .cloned()
        {
            let exponent = piece.powers.remove(&polynomial).unwrap_or_default();
            if is_natural(&exponent, self.parameters) {
                let (index, [a, b]) = (take()?.0, self.domain.two_terms(&polynomial));
                let k = Fraction::var(index);
                guards.push((piece.sums.len(), Tree::Natural(exponent.clone())));
                piece.sums.push((
                    Range { index, lower: Fraction::zero(), upper: Some(exponent.clone()) },
                    Ending::Converges,
                    None,
                ));
                piece.raise(&a, &k, self.domain);
                piece.raise(&b, &(&exponent - &k), self.domain);
                piece.factors.push(Tree::Binomial(exponent, k));
                continue;
            }
            let is_denominator = exponent.to_i64().is_some();
            if let Some(multiple) = self.domain.cyclotomic(&polynomial).filter(|_| is_denominator) {
                let (_, scale, monomial) = self.domain.binomial(&multiple, false, &[])?;
                piece.series.push(PowerSeries::binomial(&exponent, scale, monomial));
                piece.raise(&(multiple / polynomial), &-exponent, self.domain);
                continue;
            }
            let is_steep = exponent.variables().any(|var| var != Var::EP);
            match self.domain.binomial(&polynomial, is_steep, &piece.series) {
                Ok((corner, scale, monomial)) => {
                    piece.series.push(PowerSeries::binomial(&exponent, scale, monomial));
                    piece.factors.push(Tree::Power(corner, exponent));
                }
                // Any other polynomial p is c (1 - q), and the powers of q are polynomials again.
                Err(_) => {
                    let Some(ceiling) = self.domain.ceiling(&polynomial) else {
                        return beyond("a factor holds a parameter, or may vanish inside the cube");
                    };
                    let (index, small) = (take()?.0, Fraction::one() - polynomial / &ceiling);
                    let range = Range { index, lower: Fraction::zero(), upper: None };
                    piece.sums.push((range, Ending::Abel, None));
                    let (series, k) = (
                        PowerSeries::binomial(&exponent, Fraction::one(), small),
                        Fraction::var(index),
                    );
                    piece.raise(&series.monomial, &k, self.domain);
                    piece.factors.extend([series.coefficient(&k), Tree::Power(ceiling, exponent)]);
                }
            }
        }
        let is_infinite =
            !piece.series.is_empty() || piece.sums.iter().any(|it| it.0.upper.is_none());
        self.may_cancel |= is_infinite && !guards.is_empty();
        let ending = self.move_singularities(&mut piece);
        let is_dominated = piece.series.len() > 1 && self.dominate(&mut piece);
        let mut groups = BTreeMap::<Fraction, Vec<PowerSeries>>::new();
        for series in std::mem::take(&mut piece.series) {
            groups.entry(series.monomial.clone()).or_default().push(series);
        }
        // Inside the others, a singular series has the simplest summand to bound.
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|(_, series)| series.iter().any(PowerSeries::is_singular));
        for (monomial, series) in groups {
            let is_singular = series.iter().any(PowerSeries::is_singular);
            let ending = if is_singular && !is_dominated { ending } else { Ending::Uniform };
            let (index, free) = take()?;
            let (first, coefficient) = product(&series, &Fraction::var(index), free)?;
            piece.sums.push((Range { index, lower: first.into(), upper: None }, ending, None));
            piece.factors.push(coefficient);
            piece.raise(&monomial, &Fraction::var(index), self.domain);
        }
        for &var in &self.domain.variables {
            let faces = [Fraction::var(var), Fraction::one() - Fraction::var(var)];
            let logs = faces
                .each_ref()
                .map(|face| piece.logarithms.iter().filter(|own| *own == face).count());
            if logs[0] + logs[1] > LOGARITHMS {
                return beyond("a power of a logarithm is too high");
            }
            let exponents = faces.map(|face| piece.powers.coefficient(&face) + Fraction::one());
            piece.factors.push(euler(exponents, logs.map(|count| count as i64)));
        }
        let mut tree = Tree::Times(piece.factors);
        for (position, (range, ending, place)) in piece.sums.into_iter().enumerate().rev() {
            let guard = guards.pop_if(|guard| guard.0 == position).map(|guard| guard.1);
            tree = Tree::Times(
                guard
                    .into_iter()
                    .chain([Tree::Sum(Box::new(Sum { range, body: tree, ending, place }))])
                    .collect(),
            );
        }
        Ok(tree)
    }

    /// Moves a pole at an end that no regulator and no series makes integrable into the series.
    fn move_singularities(&mut self, piece: &mut Piece) -> Ending {
        let mut ending = Ending::Abel;
        let faces = self.domain.variables.iter().map(|&var| Fraction::var(var));
        for face in faces.flat_map(|t| [Fraction::one() - &t, t]) {
            let (exponent, far) = (piece.powers.coefficient(&face), Fraction::one() - &face);
            if self.is_sole || exponent.as_rational().is_none() || exponent > Fraction::from(-1) {
                continue;
            }
            // Log[1 - t] vanishes at 0, which its series shows.
            logarithms_as_series(piece, &far);
            let vanishes = |series: &PowerSeries| {
                matches!(series.function, Function::Polylogarithm(_))
                    && self.domain.moves(&series.monomial.gcd(&face))
            };
            if piece.series.iter().any(vanishes) {
                continue;
            }
            logarithms_as_series(piece, &face);
            piece.powers.remove(&face);
            piece.series.push(PowerSeries::binomial(&exponent, Fraction::one(), far.clone()));
            let is_plain = |series: &PowerSeries| {
                series.monomial == far
                    && !matches!(&series.function, Function::Hypergeometric(a, b) if a.iter().chain(b).any(|p| p.depends_on(Var::EP)) && series.scale.is_one())
            };
            if self.domain.variables.len() == 1
                && piece.series.iter().all(is_plain)
                && piece.sums.iter().all(|sum| sum.0.upper.is_some())
                && *self.cut.get_or_insert(face.clone()) == face
            {
                ending = Ending::Cutoff;
            }
        }
        ending
    }

    /// Whether one integrable function bounds the piece for all small values of the regulator, so
    /// that it may be expanded under the integral. If so, it gets guards for what that assumes.
    fn dominate(&self, piece: &mut Piece) -> bool {
        let guard = |exponent: &Fraction| {
            let head = exponent.at(Var::EP, 0)?;
            let rest = head.variables().try_fold(head.clone(), |it, var| it.at(var, 0))?;
            let moving = head - &rest;
            (rest > Fraction::from(-1) && is_natural(&moving, self.parameters))
                .then_some(Tree::Natural(moving))
        };
        let guards: Option<Vec<_>> = piece.powers.iter().map(|it| guard(it.1)).collect();
        let is_slow = piece.series.iter().all(PowerSeries::is_slow)
            && piece.sums.iter().all(|sum| sum.0.upper.is_some());
        guards.filter(|_| is_slow).map(|guards| piece.factors.extend(guards)).is_some()
    }
}

/// Takes t^m for the variable t, if that stands only in t^a (1 - t^m)^b and b is no integer.
fn substitute_power(piece: &mut Piece, var: Var, domain: &Domain) {
    let (t, one) = (Fraction::var(var), Fraction::one());
    let (a, b) = (piece.powers.coefficient(&t), piece.powers.coefficient(&(&one - &t)));
    let others = piece.powers.iter().filter(|(p, _)| p.depends_on(var) && **p != t);
    let (others, exponents): (Vec<_>, Vec<_>) = others.map(|(p, e)| (p.clone(), e.clone())).unzip();
    let product: Fraction = others.iter().cloned().product();
    let m = product.degree(var).unwrap_or(0);
    if m > 1
        && product == &one - t.pow(m)
        && exponents.iter().all(|e| *e == b)
        && b.to_i64().is_none()
        && !piece.logarithms.iter().any(|it| it.depends_on(var) && *it != t)
        && piece.series.is_empty()
    {
        let logs = piece.logarithms.iter().filter(|it| **it == t).count() as i64;
        piece.factors.push(Tree::Rational(Fraction::from(m).pow(-1 - logs)));
        piece.raise(&((&one - &t) / product), &b, domain);
        piece.powers.add_term(t, (&a + &one) / Fraction::from(m) - one - a);
    }
}

/// Log[face] = -PolyLog[1, 1 - face].
fn logarithms_as_series(piece: &mut Piece, face: &Fraction) {
    for _ in piece.logarithms.extract_if(.., |own| own == face) {
        piece.series.push(PowerSeries::logarithm(Fraction::one(), Fraction::one() - face));
        piece.factors.push(Tree::Rational((-1).into()));
    }
}
