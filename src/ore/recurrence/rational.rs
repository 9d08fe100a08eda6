//! All rational solutions of L r = f, by Abramov's universal denominator (1989). Complete.
//!
//! Within a shift class, a pole of r can only begin where a_0 vanishes or f has a pole, and only
//! end where a_d vanishes or f has one.

use super::Recurrence;
use super::polynomial::{MAX_DEGREE, PolynomialSolver};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use sumflow_algebra::{Fraction, Poly, Undecided, Var, norm};
use sumflow_sums::shift_class::product_representative;

/// For each class's representative p, the multiplicity of each p(n + s), by s.
pub(crate) type Places = BTreeMap<Poly, BTreeMap<i64, i64>>;

/// Where a polynomial vanishes. With algebraic coefficients, the multiplicities are upper bounds.
pub(crate) fn places(poly: &Poly) -> Places {
    let mut places = Places::new();
    let monic = poly.monic();
    let plain = if monic.is_algebraic() { norm(&monic) } else { monic };
    for (factor, multiplicity) in plain.factor() {
        let (class, shift) = product_representative(&factor);
        places.entry(class).or_default().insert(shift, multiplicity);
    }
    places
}

pub(crate) struct RationalSolver {
    recurrence: Recurrence,
    leading: Places,
    trailing: Places,
    /// The universal denominator for each denominator of f.
    denominators: BTreeMap<Poly, Poly>,
    /// For each universal denominator U: m and a solver for M, where L(p/U) = m M(p).
    numerators: BTreeMap<Poly, (Fraction, PolynomialSolver)>,
}

impl RationalSolver {
    pub(crate) fn new(recurrence: Recurrence) -> RationalSolver {
        let (leading, trailing) = (places(recurrence.leading()), places(recurrence.trailing()));
        let (denominators, numerators) = Default::default();
        RationalSolver { recurrence, leading, trailing, denominators, numerators }
    }

    /// A basis of the solutions of L r = 0.
    pub(crate) fn kernel(&mut self) -> Result<Vec<Fraction>, Undecided> {
        let (denominator, (_, solver)) = self.numerator_solver(Poly::one())?;
        Ok(solver.kernel.iter().map(|p| p.to_fraction(Var::N) / &denominator).collect())
    }

    /// One solution, if there is any.
    pub(crate) fn solve(&mut self, right: &Fraction) -> Result<Option<Fraction>, Undecided> {
        let (denominator, (multiplier, solver)) =
            self.numerator_solver(right.split(Var::N).1.monic())?;
        let Some(right) = (right / &*multiplier).to_poly(Var::N) else { return Ok(None) };
        Ok(solver.solve(right)?.map(|p| p.to_fraction(Var::N) / denominator))
    }

    fn numerator_solver(
        &mut self,
        poles: Poly,
    ) -> Result<(Fraction, &mut (Fraction, PolynomialSolver)), Undecided> {
        if !self.denominators.contains_key(&poles) {
            self.denominators.insert(poles.clone(), self.universal_denominator(&places(&poles))?);
        }
        let universal = self.denominators[&poles].clone();
        let denominator = universal.to_fraction(Var::N);
        let solver = match self.numerators.entry(universal) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let over =
                    |(i, a): (i64, &Poly)| a.to_fraction(Var::N) / denominator.shift(Var::N, -i);
                let coefficients: Vec<_> =
                    (0..).zip(self.recurrence.coefficients()).map(over).collect();
                let (multiplier, recurrence) = Recurrence::primitive(&coefficients);
                slot.insert((multiplier, PolynomialSolver::new(&recurrence)?))
            }
        };
        Ok((denominator, solver))
    }

    fn universal_denominator(&self, poles: &Places) -> Result<Poly, Undecided> {
        let (order, none, mut universal) = (self.recurrence.order(), BTreeMap::new(), Poly::one());
        for class in
            self.leading.keys().chain(poles.keys().filter(|p| !self.leading.contains_key(p)))
        {
            let [leading, trailing, poles] = [&self.leading, &self.trailing, poles]
                .map(|places| places.get(class).unwrap_or(&none));
            let highest = leading.keys().chain(poles.keys()).max();
            let lowest = trailing.keys().chain(poles.keys()).min().map(|s| s + order);
            let Some((lowest, &highest)) = lowest.zip(highest) else { continue };
            if highest - lowest > MAX_DEGREE {
                return Err(Undecided(format!("singular indices lie {} apart", highest - lowest)));
            }
            let bound = |zeros: &BTreeMap<i64, i64>, running: &mut i64, s: i64| {
                *running =
                    zeros.get(&s).unwrap_or(&0) + (*running).max(*poles.get(&s).unwrap_or(&0));
                Some(*running)
            };
            let from_above: Vec<_> =
                (lowest..=highest).rev().scan(0, |m, s| bound(leading, m, s)).collect();
            let from_below = (lowest..=highest).scan(0, |m, s| bound(trailing, m, s - order));
            for ((s, below), above) in (lowest..).zip(from_below).zip(from_above.into_iter().rev())
            {
                universal *= class.shift(s).pow(below.min(above));
            }
        }
        Ok(universal)
    }
}
