//! Solves Y(n) - r Y(n-1) = f(n) for an abstract root r, and sums over the roots. For r = 1 this is
//! the indefinite sum of terms with traces.
//!
//! On a term with the root s, whose product has the base b, this is a summation with the base
//! z = b s/r. So the usual reduction is made once with z as a symbol, and once at z = 1 for the
//! pairs of roots at which z is 1. Its letters go under one more root. That is complete if the
//! reduction has no other pole in z, as for geometric products and Binomial[2*n,n]. Otherwise the
//! roots are written out.

use super::partial_fractions::Factored;
use super::root_pair::{Element, RootPair};
use crate::{Constant, Evaluator, Expr, Letter, Monomial, PartialFractions, Product, Summer, Term};
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Undecided, Var, roots};

/// Rational functions of n, by the powers of r and s that they multiply.
type Grid = Combination<(i64, i64)>;

/// What telescopes, and the constant coefficients of the letters, by their rational factor.
type Reduced = (Grid, BTreeMap<Fraction, Grid>);

impl Summer {
    /// [`Summer::antidifference`], with an error where that would panic.
    pub fn try_antidifference(&mut self, summand: Expr) -> Result<Expr, Undecided> {
        match summand.has_traces() {
            true => self.convolve(&AbstractRoot::one(), &Poly::one(), &Poly::one(), &summand),
            false => Ok(self.antidifference(summand)),
        }
    }

    /// Tr[`outer` Y] for some Y with Y(n) - r Y(n-1) = `inner` `summand`. The two weights are
    /// functions of r whose coefficients may hold n.
    pub fn convolve(
        &mut self,
        root: &AbstractRoot,
        outer: &Poly,
        inner: &Poly,
        summand: &Expr,
    ) -> Result<Expr, Undecided> {
        if let Some(sum) = self.convolve_traces(root, outer, inner, summand) {
            return Ok(sum);
        }
        let (summand, one, mut total) =
            (summand.over_tower()?, Monomial::default(), Expr::default());
        for r in roots(root.minimal())? {
            let power = Product::geometric(r.clone());
            let sum =
                self.antidifference(summand.times_term(&inner.evaluate(&r), &power.pow(-1), &one));
            total.0.extend(sum.times_term(&outer.evaluate(&r), &power, &one).0);
        }
        Ok(total)
    }

    fn convolve_traces(
        &mut self,
        root: &AbstractRoot,
        outer: &Poly,
        inner: &Poly,
        summand: &Expr,
    ) -> Option<Expr> {
        let mut pending = BTreeMap::new();
        for (term, coefficient) in summand.0.iter() {
            enqueue(&mut pending, term, inner, coefficient);
        }
        let weights = Vec::from_iter((0..root.degree()).map(|i| root.times(outer, &root.power(i))));
        let traces = Vec::from_iter(weights.iter().map(|weight| root.trace(weight)));
        let (one, mut sum) = (AbstractRoot::one(), Expr::default());
        let (mut pairs, mut factored) = (BTreeMap::new(), Factored::new());
        while let Some((term, grid)) = pending.pop_last() {
            let own = term.product.trace().map_or(&one, |trace| &trace.root);
            let product = term.product.untraced();
            let (g, letters) = if root.degree() == 1 && own.degree() == 1 {
                let (g, letters) = self.reduce(&grid.coefficient(&(0, 0)), &product);
                let letters =
                    letters.into_iter().map(|(a, c)| (a.rational().clone(), Grid::term((0, 0), c)));
                (Grid::term((0, 0), g), letters.collect())
            } else {
                let base = product.base();
                let pair = pairs.entry((own.clone(), base.clone()));
                let pair = pair.or_insert_with(|| RootPair::new(root, own, &base)).as_ref()?;
                let product = product.times(&Product::geometric(base.pow(-1)));
                self.reduce_grid(pieces(&grid, &mut factored), &product, pair)?
            };
            for (rational, grid) in letters {
                let mut columns = BTreeMap::<i64, Poly>::new();
                for ((i, j), c) in grid {
                    *columns.entry(j).or_default() += weights[i as usize].scale(&c);
                }
                for (j, weight) in columns {
                    let letter = Letter::new(product.traced(own, j), rational.clone());
                    let (word, constants) = (term.word.prefixed(letter), term.constants.clone());
                    let term = Term { word, product: Product::default(), constants };
                    sum.0.extend(term.weighted(root, &weight).0);
                }
            }
            let mut before = vec![Fraction::zero(); weights.len()];
            for ((i, j), g) in g {
                before[i as usize] += &g * own.power_sum(j - 1);
                sum.0.add_term(term.traced(own, j), g * &traces[i as usize]);
            }
            if let Some((letter, shorter)) = term.peel() {
                let before = Poly::new(before.iter().map(|g| g.shift(Var::N, -1)).collect());
                let factor = -letter.rational() / product.ratio();
                enqueue(&mut pending, &shorter, &root.times(&before, &root.power(1)), &factor);
            }
        }
        Some(sum)
    }

    /// Reduces the `pieces` times z^n h(n).
    fn reduce_grid(
        &mut self,
        pieces: BTreeMap<Fraction, Element>,
        product: &Product,
        pair: &RootPair,
    ) -> Option<Reduced> {
        let is_free = |z: &Var| pieces.keys().chain([product.ratio()]).all(|f| !f.depends_on(*z));
        let z = [Var::EP].into_iter().chain((0..).map_while(Var::parameter)).find(is_free)?;
        let generic = product.times(&Product::geometric(Fraction::var(z)));
        // The letters for a general z must also span at each pair of roots.
        let (_, u, v) = product.parts();
        for power in 0..u.degree().max(v.degree()) {
            let summand = Fraction::var(Var::N).pow(power) / u.to_fraction(Var::N);
            for (_, factor) in self.reduce(&summand, &generic).1 {
                pair.substitute(&[], &factor, z)?;
            }
        }
        let (mut g, mut letters) = Reduced::default();
        for (piece, element) in pieces {
            let on_diagonal = pair.times(&element, &pair.diagonal);
            if on_diagonal.iter().any(|part| !part.is_zero()) {
                let (own_g, own_letters) = self.reduce(&piece, product);
                add(&mut g, &on_diagonal, &own_g);
                for (letter, factor) in own_letters {
                    add(
                        letters.entry(letter.rational().clone()).or_default(),
                        &on_diagonal,
                        &factor,
                    );
                }
            }
            let add_values = |grid: &mut Grid, function: &Fraction| {
                let terms = pair.substitute(&element, function, z)?;
                terms.iter().for_each(|(element, factor)| add(grid, element, factor));
                Some(())
            };
            let (own_g, own_letters) = self.reduce(&piece, &generic);
            add_values(&mut g, &own_g)?;
            for (letter, factor) in own_letters {
                add_values(letters.entry(letter.rational().clone()).or_default(), &factor)?;
            }
        }
        Some((g, letters))
    }
}

/// Adds `factor` `weight`(r) `term`. Terms that differ only in the power of s share a grid.
fn enqueue(pending: &mut BTreeMap<Term, Grid>, term: &Term, weight: &Poly, factor: &Fraction) {
    let (key, j) = match term.product.trace() {
        Some(trace) => (term.traced(&trace.root, 0), trace.power),
        None => (term.clone(), 0),
    };
    if !weight.is_zero() {
        let entries = (0..).zip(weight.coefficients()).map(|(i, c)| ((i, j), c * factor));
        pending.entry(key).or_default().extend(entries);
    }
}

/// The partial fractions in a grid, with their coefficients.
fn pieces(grid: &Grid, factored: &mut Factored) -> BTreeMap<Fraction, Element> {
    let (n, mut pieces) = (Fraction::var(Var::N), BTreeMap::<_, Element>::new());
    for (&(i, j), rational) in grid.iter() {
        let mut parts = PartialFractions::default();
        parts.add(rational, factored);
        let poles = parts.poles.into_iter().map(|(factor, pole)| {
            let below = factor.to_fraction(Var::N).pow(-pole.order);
            (pole.numerator, below)
        });
        for (above, below) in poles.chain([(parts.polynomial, Fraction::one())]) {
            for (power, c) in Combination::from(&above) {
                let element = pieces.entry(n.pow(power) * &below).or_default();
                element.resize(element.len().max(i as usize + 1), Poly::zero());
                element[i as usize] += Poly::constant(c).times_power(j);
            }
        }
    }
    pieces
}

fn add(grid: &mut Grid, element: &[Poly], factor: &Fraction) {
    for (i, row) in (0..).zip(element) {
        grid.extend((0..).zip(row.coefficients()).map(|(j, c)| ((i, j), c * factor)));
    }
}

impl Evaluator {
    /// `particular` plus that Tr[c(r) `weight` h r^n] which gives it the `wanted` values, one for
    /// each root, from `first` on. There the terms must be regular, and these solutions independent.
    pub fn match_values(
        &mut self,
        mut particular: Expr,
        (root, weight, product): (&AbstractRoot, &Poly, &Product),
        first: i64,
        wanted: &[Constant],
    ) -> Expr {
        let mut value = |expr: &Expr, n| self.value(expr, n).expect("the index is past the poles");
        let (term, mut span) =
            (Term { product: product.clone(), ..Term::default() }, Span::default());
        let solutions =
            (0..root.degree()).map(|j| term.weighted(root, &root.times(weight, &root.power(j))));
        let solutions = Vec::from_iter(solutions);
        for (j, solution) in solutions.iter().enumerate() {
            let at = |n| (n, value(solution, n).coefficient(&Monomial::default()));
            span.insert(j, (first..first + root.degree()).map(at).collect());
        }
        let mut lacking = BTreeMap::<Monomial, Combination<i64>>::new();
        for (n, wanted) in (first..).zip(wanted) {
            let mut difference = wanted.clone();
            difference.add_scaled(&value(&particular, n), &(-1).into());
            difference
                .into_iter()
                .for_each(|(name, c)| lacking.entry(name).or_default().add_term(n, c));
        }
        for (constants, values) in lacking {
            for (j, c) in span.express(values).expect("the solutions are independent") {
                particular.0.extend(solutions[j].times_term(&c, &Product::default(), &constants).0);
            }
        }
        particular
    }
}
