//! The steps of all sums and products between n and n - 1, and the expressions that combine them.

use super::number::Number;
use super::product::Gammas;
use super::rationals::{Linear, Table};
use sumflow_algebra::Approximation;

pub(super) enum Function<T> {
    Power(usize),
    Sum(Linear<T>),
}

impl<T: Number> Function<T> {
    fn at(&self, powers: &[T], like: &T) -> T {
        match self {
            Function::Power(place) => powers[*place].clone(),
            Function::Sum(terms) => terms.at(powers, like),
        }
    }
}

/// The values at one point, by number.
#[derive(Clone)]
pub(crate) struct State<T> {
    pub products: Vec<T>,
    pub sums: Vec<T>,
}

/// The recursions of all sums and products.
pub(crate) struct Steps<T> {
    pub(super) table: Table<T>,
    pub(super) products: Vec<(Gammas, Function<T>)>,
    pub(super) summands: Vec<(Function<T>, usize, bool)>,
    pub(super) sums: Vec<(usize, usize)>,
}

impl<T: Number> Steps<T> {
    /// The state at a point far to the right, given the sums.
    pub fn state(&self, n: &Approximation, sums: Vec<T>) -> State<T> {
        let value =
            |(h, _): &(Gammas, _)| h.at(n).map_or_else(|| sums[0].clone(), |h| T::from_ball(&h));
        State { products: self.products.iter().map(value).collect(), sums }
    }

    /// Goes from n + `count` down to n. `is_odd` says whether (-1)^n is -1.
    pub fn descend(&self, state: &mut State<T>, n: &T, count: i64, is_odd: bool) {
        let (mut powers, mut values) = (Vec::new(), Vec::new());
        for k in (1..=count).rev() {
            self.table.fill(&n.plus(&n.whole(k)), &mut powers);
            self.summands_at(&powers, state, &mut values);
            for place in (0..self.sums.len()).rev() {
                self.add_summand(place, state, &values, is_odd == (k % 2 == 1), true);
            }
            for (value, (_, ratio)) in state.products.iter_mut().zip(&self.products).skip(1) {
                *value = value.times(&ratio.at(&powers, n));
            }
        }
    }

    /// The states at 1, 2, ...
    pub fn ascend(&self, one: T) -> impl Iterator<Item = State<T>> {
        let mut sums = vec![one.whole(0); self.sums.len() + 1];
        sums[0] = one.clone();
        let mut state = State { products: vec![one.clone(); self.products.len()], sums };
        let (mut powers, mut values) = (Vec::new(), Vec::new());
        (1..).map(move |k| {
            self.table.fill(&one.whole(k), &mut powers);
            for (value, (_, ratio)) in state.products.iter_mut().zip(&self.products).skip(1) {
                *value = value.over(&ratio.at(&powers, &one));
            }
            self.summands_at(&powers, &state, &mut values);
            for place in 0..self.sums.len() {
                self.add_summand(place, &mut state, &values, k % 2 == 0, false);
            }
            state.clone()
        })
    }

    fn summands_at(&self, powers: &[T], state: &State<T>, values: &mut Vec<T>) {
        values.clear();
        values.extend(self.summands.iter().map(|(rational, product, _)| {
            let value = rational.at(powers, &state.sums[0]);
            if *product == 0 { value } else { value.times(&state.products[*product]) }
        }));
    }

    #[inline(always)]
    fn add_summand(
        &self,
        place: usize,
        state: &mut State<T>,
        values: &[T],
        is_even: bool,
        back: bool,
    ) {
        let ((summand, inner), own) = (self.sums[place], &state.sums[place + 1]);
        let term = match inner {
            0 => &values[summand],
            _ => &values[summand].times(&state.sums[inner]),
        };
        let is_negative = back != (self.summands[summand].2 && !is_even);
        state.sums[place + 1] = if is_negative { own.minus(term) } else { own.plus(term) };
    }
}

/// The expressions, as combinations of the products and sums.
pub(crate) struct Totals<T> {
    pub(super) table: Table<T>,
    pub(super) exprs: Vec<Vec<(usize, usize, Linear<T>)>>,
}

impl<T: Number> Totals<T> {
    /// The value of each expression.
    pub fn at(&self, n: &T, state: &State<T>) -> Vec<T> {
        let mut powers = Vec::new();
        self.table.fill(n, &mut powers);
        let total = |terms: &Vec<(usize, usize, Linear<T>)>| {
            let factors = Vec::from_iter(terms.iter().map(|(product, _, rational)| {
                let value = rational.at(&powers, n);
                if *product == 0 { value } else { value.times(&state.products[*product]) }
            }));
            n.dot(factors.iter().zip(terms.iter().map(|term| &state.sums[term.1])))
        };
        self.exprs.iter().map(total).collect()
    }
}
