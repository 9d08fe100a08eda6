//! The series of a solution in a disc, with a bound on all that they leave out.
//!
//! In the variable u of its `chart` each node obeys q u y' = Sum[p y]. The coefficients are computed one
//! after another and rounded, so the polynomial fails the equations by a small residual r, which
//! holds the rounding and the truncation alike. The error e then obeys q u e' = Sum[p e] - r.
//!
//! - At an ordinary point, Gronwall's inequality gives |e| <= Exp[M] (|e(0)| + |r/q|).
//! - At x = 0 the first n coefficients stay balls, so e has the factor u^(n + offset), and
//!   (n + offset) |e| <= M |e| + |r/q|.

mod chart;
pub(super) mod enclosure;
mod inflow;
mod majorant;
mod recursion;
mod tail;

pub(super) use chart::INSIDE;
pub(super) use majorant::{largest, small};

use chart::{Chart, REACH};
use enclosure::{Named, enclosed};
use inflow::{Fixed, Inflow};
use majorant::{Majorant, quotients};
use recursion::{Recursion, Scaled};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Approximation as Ball, Classical, Poly, Undecided, Var, norm};
use sumflow_systems::points::Large;
use tail::continued;

/// A disc is halved until it takes no more terms than this for the series to begin to fall.
const RISING_TERMS: i64 = 96;
const MOST_HALVINGS: usize = 400;

/// A large system at one precision.
pub(super) struct Equations<'a> {
    pub system: &'a Large,
    polynomials: Vec<Vec<Ball>>,
    centres: Vec<Fixed>,
    /// By denominator: the power of 1 - bend u that clears its equation. Two of them come from dx/du.
    degrees: BTreeMap<usize, usize>,
    /// Whether the diagonal has at most simple poles at infinity, so that a bend may bring that near.
    is_tame: bool,
    /// All but 0.
    pub singular: Vec<Ball>,
    pub is_singular_at_zero: bool,
    pub bits: i64,
}

#[derive(Clone)]
pub(super) struct Disc {
    pub chart: Chart,
    /// By node, from its offset on.
    series: Vec<Vec<Ball>>,
    offsets: Vec<i64>,
    errors: Vec<Ball>,
}

/// The roots of irreducible polynomials, apart from 0.
pub(super) fn roots<'a>(
    factors: impl IntoIterator<Item = &'a Poly>,
    bits: i64,
    named: Named,
) -> Result<Vec<Ball>, Undecided> {
    let factors = factors.into_iter().filter(|factor| factor.valuation() == Some(0));
    let mut all = Vec::new();
    for factor in factors {
        let coefficients = factor
            .coefficients()
            .iter()
            .map(|c| enclosed(c, bits, named))
            .collect::<Result<Vec<_>, _>>()?;
        if factor.to_fraction(Var::X).variables().any(|var| var.as_parameter().is_some()) {
            all.extend(by_formula(&coefficients)?);
            continue;
        }
        let value = |x: &Ball| {
            coefficients.iter().rev().fold(Ball::integer(0, bits), |sum, c| sum.times(x).plus(c))
        };
        // The norm has the roots of the conjugates too.
        let parts =
            if factor.is_rational() { vec![(factor.clone(), 1)] } else { norm(factor).factor() };
        let roots =
            parts.iter().flat_map(|(part, _)| Ball::roots(part, bits).expect("it is rational"));
        all.extend(roots.filter(|root| value(root).may_be_zero()));
    }
    Ok(all)
}

/// The roots of a polynomial that holds a constant such as Pi.
fn by_formula(coefficients: &[Ball]) -> Result<Vec<Ball>, Undecided> {
    let roots = match coefficients {
        [b, a] => Some(vec![b.negated().over(a)]),
        [c, b, a] => {
            let half = b.over(&a.times(&small(-2)));
            let root = half.times(&half).minus(&c.over(a)).apply(Classical::Sqrt);
            root.map(|root| vec![half.plus(&root), half.minus(&root)])
        }
        _ => None,
    };
    let why = "a constant stands in a singular point of degree above 2";
    roots.ok_or_else(|| Undecided(why.into()))
}

impl<'a> Equations<'a> {
    pub fn new(system: &'a Large, bits: i64, named: Named) -> Result<Equations<'a>, Undecided> {
        let exactly = |poly: &Poly| {
            poly.coefficients().iter().map(|c| enclosed(c, 4 * bits, named)).collect()
        };
        let polynomials: Vec<Vec<Ball>> =
            system.polynomials.iter().map(|it| exactly(&it.0)).collect::<Result<_, _>>()?;
        let denominators = BTreeSet::from_iter(
            system.nodes.iter().map(|it| &system.polynomials[it.denominator].0),
        );
        let factors =
            BTreeSet::from_iter(denominators.iter().flat_map(|it| it.factor()).map(|it| it.0));
        let is_singular_at_zero = factors.iter().any(|factor| factor.valuation() > Some(0));
        let mut degrees = BTreeMap::new();
        for (position, (poly, denominator)) in system.polynomials.iter().enumerate() {
            let own = poly.degree() as usize + if position == *denominator { 0 } else { 2 };
            degrees.entry(*denominator).and_modify(|it| *it = own.max(*it)).or_insert(own);
        }
        let degree = |position: usize| system.polynomials[position].0.degree();
        let is_tame = system.nodes.iter().enumerate().all(|(node, own)| {
            own.terms.iter().all(|term| term.1 != node || degree(term.0) < degree(own.denominator))
        });
        Ok(Equations {
            is_tame,
            degrees,
            system,
            centres: polynomials.iter().map(|it| Fixed::centres(it)).collect(),
            polynomials,
            singular: roots(&factors, bits, named)?,
            is_singular_at_zero,
            bits,
        })
    }

    /// A short number that is safely below the distance to each singular point, and at most `most`.
    pub fn radius(&self, centre: &Ball, most: &Ball) -> Ball {
        let zero = Some(small(0)).filter(|_| self.is_singular_at_zero && !centre.is_zero());
        let inverse = self.singular.iter().chain(&zero).map(|point| {
            small(1).over(&point.minus(centre).times(&Ball::exactly([REACH, 0.0], 32)))
        });
        small(1)
            .over(&largest(inverse.chain([small(1).over(most)])))
            .midpoint(5)
            .with_bits(self.bits)
    }

    /// The polynomials in u. At 0, `is_origin` takes their powers of u out.
    fn scaled(&self, chart: &Chart, is_origin: bool) -> Vec<Scaled> {
        let width =
            24 + (chart.centre.exponent().max(chart.radius.exponent()) - chart.radius.exponent());
        let mut powers = BTreeMap::new();
        let own = self.system.polynomials.iter().zip(&self.polynomials).enumerate();
        let scale =
            |(position, ((exact, denominator), balls)): (usize, (&(Poly, usize), &Vec<Ball>))| {
                let is_numerator = position != *denominator;
                let n = self.degrees[denominator] - 2 * usize::from(is_numerator);
                let bits = self.bits + width * (n as i64 + 1);
                let powers =
                    &powers.entry(n).or_insert_with(|| chart.powers(n, bits))[..balls.len()];
                let coefficient = |k: usize| {
                    let pairs = balls.iter().zip(powers).filter(|(c, _)| !c.is_zero());
                    let sum =
                        Ball::dot(pairs.filter_map(|(c, power)| Some((c, power.get(k)?))), bits);
                    if is_numerator { sum.times(&chart.radius) } else { sum }.with_bits(self.bits)
                };
                let valuation = exact.valuation().filter(|_| is_origin).unwrap_or(0);
                let length = powers.iter().map(Vec::len).fold(0, usize::max);
                let coefficients = (valuation as usize..length).map(coefficient).collect();
                Scaled { valuation: valuation + i64::from(is_numerator), coefficients }
            };
        own.map(scale).collect()
    }

    /// The polynomials and their bounds, in the first chart in which they are moderate.
    fn bounded(
        &self,
        charts: impl Iterator<Item = Chart>,
        offsets: Option<&[i64]>,
    ) -> Result<(Chart, Vec<Scaled>, Majorant<'a>), Undecided> {
        let zeros = vec![0; self.system.nodes.len()];
        let most = RISING_TERMS + offsets.map_or(Ok(0), |it| self.exact_terms(it))? * 2;
        for chart in charts.take(MOST_HALVINGS) {
            let scaled = self.scaled(&chart, offsets.is_some());
            let polynomials = Vec::from_iter(scaled.iter().map(|it| &it.coefficients[..]));
            let majorant =
                quotients(self.system, &polynomials).map(|it| Majorant::new(self.system, it));
            let is_moderate =
                |it: &Majorant| it.dominant(offsets.unwrap_or(&zeros)).is_some_and(|n| n <= most);
            if let Some(majorant) = majorant.filter(is_moderate) {
                return Ok((chart, scaled, majorant));
            }
        }
        Err(Undecided("the equations have no useful bound near a point of the path".into()))
    }

    /// How many coefficients at 0 the recursion may fail to give. Later ones are past its resonances.
    pub fn exact_terms(&self, offsets: &[i64]) -> Result<i64, Undecided> {
        // Within a component, a term of x D that reads the same level has its lowest power of x.
        let lead = |position: usize| {
            let power = self.system.polynomials[position].0.valuation().unwrap_or(0);
            (power, &self.polynomials[position][power as usize])
        };
        let mut bounds = vec![small(0); self.polynomials.len()];
        for (node, offset) in self.system.nodes.iter().zip(offsets) {
            let (below, unit) = lead(node.denominator);
            for &(own, column) in &node.terms {
                if offsets[column] + lead(own).0 + 1 == offset + below {
                    bounds[own] = lead(own).1.with_bits(32).over(unit).size();
                }
            }
        }
        let terms = Majorant::new(self.system, bounds).dominant(offsets).filter(|&n| n < 5000);
        terms.ok_or_else(|| Undecided("the exponents at a singular point are too large".into()))
    }

    /// The disc around an ordinary point, from each node's value there. A path may go on from it in
    /// a `direction` of size 1.
    pub fn disc(
        &self,
        centre: Ball,
        most: &Ball,
        direction: Option<&Ball>,
        values: &[Ball],
    ) -> Result<Disc, Undecided> {
        let radius = self.radius(&centre, most);
        let (plain, zero) =
            (Chart::plain(centre, radius), Some(small(0)).filter(|_| self.is_singular_at_zero));
        let bent = direction
            .filter(|_| self.is_tame)
            .and_then(|it| plain.bent(self.singular.iter().chain(&zero), it));
        let (chart, scaled, majorant) =
            self.bounded(bent.into_iter().chain(plain.halvings()), None)?;
        let offsets = vec![0; values.len()];
        let head = values.iter().map(|value| vec![value.clone()]).collect();
        let head = Recursion::new(self.system, self.bits, &scaled, &offsets, head);
        let inflow = Inflow::new(&self.centres, &self.degrees, &offsets, &chart);
        let (series, residuals) = continued(&head, inflow, &majorant);
        let source = majorant.divided(&residuals).zip(values).zip(&series);
        let source = source.map(|((r, value), own)| r.plus(&value.minus(&own.ball(0, 2)).size()));
        let errors = majorant.exponential(source.collect()).expect("the bounds are moderate");
        let series = series.iter().map(|own| self.joined(Vec::new(), own)).collect();
        Ok(Disc { chart, series, offsets, errors })
    }

    /// Some first coefficients, and the later ones of a polynomial.
    fn joined(&self, mut head: Vec<Ball>, rest: &Fixed) -> Vec<Ball> {
        head.extend((head.len()..rest.coefficients.len()).map(|level| rest.ball(level, self.bits)));
        head
    }

    /// The disc around 0, from each node's [first coefficients](Self::exact_terms).
    pub fn origin(
        &self,
        most: &Ball,
        offsets: &[i64],
        mut head: Vec<Vec<Ball>>,
    ) -> Result<Disc, Undecided> {
        let centre = Ball::integer(0, self.bits);
        let radius = self.radius(&centre, most);
        let (chart, scaled, majorant) =
            self.bounded(Chart::plain(centre, radius).halvings(), Some(offsets))?;
        for (own, &offset) in head.iter_mut().zip(offsets) {
            own.iter_mut().zip(offset..).for_each(|(c, n)| *c = c.times(&chart.radius.pow(n)));
        }
        let exact = head.first().map_or(0, Vec::len) as i64;
        let n = majorant.dominant(offsets).expect("the bounds are moderate").max(exact);
        let mut head = Recursion::new(self.system, self.bits, &scaled, offsets, head);
        head.extend(n as usize);
        let inflow = Inflow::new(&self.centres, &self.degrees, offsets, &chart);
        let (series, mut residuals) = continued(&head, inflow, &majorant);
        residuals.iter_mut().zip(head.spill(&series)).for_each(|(r, own)| *r = r.plus(&own));
        let errors = majorant.solve(n, offsets, &Vec::from_iter(majorant.divided(&residuals)));
        let series = head.series.into_iter().zip(&series).map(|(head, own)| self.joined(head, own));
        Ok(Disc { chart, series: series.collect(), offsets: offsets.into(), errors })
    }
}

impl Disc {
    /// The number of all its coefficients.
    pub fn terms(&self) -> usize {
        self.series.iter().map(Vec::len).sum()
    }

    /// The value of a node at each point of the disc, which [`Self::powers`] stands for.
    pub fn value(&self, node: usize, powers: &[Ball]) -> Ball {
        let sum = Ball::dot(self.series[node].iter().zip(powers), self.chart.radius.bits());
        let sum = sum.widened(&self.errors[node]);
        if self.offsets[node] == 0 { sum } else { sum.times(&powers[1].pow(self.offsets[node])) }
    }

    /// The powers of u at a point inside.
    pub fn powers(&self, x: &Ball) -> Vec<Ball> {
        assert!(self.chart.contains(x), "the point lies in the disc");
        let u = self.chart.variable(x);
        let mut powers = vec![Ball::integer(1, u.bits()), u];
        // By halves: a chain of complex products would widen the balls at every step.
        for n in 2..self.series.iter().map(Vec::len).fold(0, usize::max) {
            powers.push(powers[n / 2].times(&powers[n - n / 2]));
        }
        powers
    }
}
