//! A right factor Q whose solutions are the conjugates t = ρ(r, n) h(n) r^n, for the roots r of an
//! irreducible polynomial of degree d. Q has order d, and its coefficients hold no root.
//!
//! Q u = v is solved by variation of constants: u = Tr[t(n) Sum[μ(r, k) v(k)/(h(k) r^k)]], where
//! Tr[μ(n) t(n - i)] is h(n) r^n for i = 0, and 0 for 0 < i < d.

use sumflow_algebra::linear::{Combination, Span};
use sumflow_algebra::{AbstractRoot, Fraction, Poly, Undecided, Var};
use sumflow_sums::{Expr, Monomial, Product, Summer};

pub(super) struct Orbit {
    pub(super) root: AbstractRoot,
    /// ρ.
    pub(super) rational: Poly,
    /// h.
    pub(super) product: Product,
    /// μ.
    dual: Poly,
}

impl Orbit {
    /// The orbit of a solution, and the q_1 to q_d of Q y = y(n) + q_1 y(n-1) + ....
    pub(super) fn new(
        root: AbstractRoot,
        rational: Poly,
        product: Product,
    ) -> (Orbit, Vec<Fraction>) {
        let degree = root.degree();
        // t(n - i)/(h(n) r^n).
        let earlier = |w: &Poly| {
            let shifted =
                w.coefficients().into_iter().map(|c| c.shift(Var::N, -1) / product.ratio());
            Some(root.times(&Poly::new(shifted.collect()), &root.power(-1)))
        };
        let shifts = std::iter::successors(Some(rational.clone()), earlier);
        let shifts = Vec::from_iter(shifts.take(degree as usize + 1));
        let (mut later, mut columns) = (Span::default(), Span::default());
        for j in 0..degree {
            later.insert(j, Combination::from(&shifts[j as usize + 1]));
            let traces = shifts.iter().map(|w| root.trace(&root.times(w, &root.power(j))));
            columns.insert(j, (0..degree).zip(traces).collect());
        }
        let solve = |span: &Span<i64, i64>, vector| {
            let found = span.express(vector).expect("powers of different roots are independent");
            Vec::from_iter((0..degree).map(|j| found.coefficient(&j)))
        };
        let coefficients = solve(&later, Combination::from(&-&rational));
        let dual = Poly::new(solve(&columns, Combination::term(0, Fraction::one())));
        (Orbit { root, rational, product, dual }, coefficients)
    }

    /// Some u with Q u = `right`.
    pub(super) fn particular(&self, right: &Expr, summer: &mut Summer) -> Result<Expr, Undecided> {
        let (one, constants) = (Fraction::one(), Monomial::default());
        let summand = right.times_term(&one, &self.product.pow(-1), &constants);
        let sum = summer.convolve(&self.root, &self.rational, &self.dual, &summand)?;
        Ok(sum.times_term(&one, &self.product, &constants))
    }

    /// The first index past the poles of ρ.
    pub(super) fn regular_from(&self) -> Option<i64> {
        self.rational.coefficients().iter().filter_map(|c| c.denominator().beyond_roots()).max()
    }
}
