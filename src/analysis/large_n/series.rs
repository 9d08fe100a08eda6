//! Series in x = 1/n whose coefficients are polynomials in L, a logarithm of n.

use sumflow_algebra::{Approximation, Fraction, Poly, Var};

/// A coefficient: exact for an expansion that is printed, and a ball for one that is evaluated.
pub(crate) trait Scalar: Clone {
    /// An integer, with the precision of this.
    fn whole(&self, value: i64) -> Self;
    /// Whether this is exactly 0.
    fn vanishes(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    /// The sum of the products, with the precision of this.
    fn dot<'a>(&'a self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self;
}

impl Scalar for Fraction {
    fn whole(&self, value: i64) -> Self {
        value.into()
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn dot<'a>(&'a self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        pairs.map(|(a, b)| a * b).sum()
    }
}

impl Scalar for Approximation {
    fn whole(&self, value: i64) -> Self {
        Approximation::integer(value, self.bits())
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.plus(other)
    }
    fn minus(&self, other: &Self) -> Self {
        self.minus(other)
    }
    fn times(&self, other: &Self) -> Self {
        self.times(other)
    }
    fn over(&self, other: &Self) -> Self {
        self.over(other)
    }
    fn dot<'a>(&'a self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        Approximation::dot(pairs, self.bits())
    }
}

/// The sum of `row[m] L^m/m!`, so that d/dL moves the row by one place. Its last entry is not 0.
pub(crate) type Row<T> = Vec<T>;

/// The sum of some multiples of rows.
pub(crate) fn combine<'a, T: Scalar + 'a>(
    parts: impl Iterator<Item = (&'a T, &'a [T])> + Clone,
) -> Row<T> {
    let Some((like, _)) = parts.clone().next() else { return Row::new() };
    let length = parts.clone().map(|(_, row)| row.len()).max().unwrap_or(0);
    let entry = |m| like.dot(parts.clone().filter_map(|(c, row)| Some((c, row.get(m)?))));
    trimmed((0..length).map(entry).collect())
}

pub(crate) fn trimmed<T: Scalar>(mut row: Row<T>) -> Row<T> {
    while row.pop_if(|last| last.vanishes()).is_some() {}
    row
}

/// The sum of `rows[j] x^(low + j)`.
#[derive(Clone, Debug)]
pub(crate) struct Series<T> {
    pub low: i64,
    pub rows: Vec<Row<T>>,
}

impl<T: Scalar> Series<T> {
    /// The first power after its rows.
    pub fn end(&self) -> i64 {
        self.low + self.rows.len() as i64
    }

    /// The coefficient of any power of x.
    pub fn row(&self, power: i64) -> &[T] {
        usize::try_from(power - self.low).ok().and_then(|j| self.rows.get(j)).map_or(&[], |row| row)
    }

    /// The most entries in a row.
    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// What is [combined](combine) to a coefficient of the product with a polynomial in x.
    pub fn pairs<'a>(
        &'a self,
        poly: &'a [T],
        power: i64,
    ) -> impl Iterator<Item = (&'a T, &'a [T])> + Clone {
        (0..).zip(poly).map(move |(i, c)| (c, self.row(power - i)))
    }

    /// The powers below `end` of the product with a rational function.
    pub fn times(&self, factor: &Quotient<T>, end: i64) -> Series<T> {
        let mut product = Series { low: self.low + factor.low, rows: Vec::new() };
        for power in product.low..end {
            let above = self.pairs(&factor.top, power - factor.low);
            let row = combine(above.chain(product.pairs(&factor.feedback, power - 1)));
            product.rows.push(row);
        }
        product
    }

    /// Adds c x^power L^m/m!.
    pub fn add_term(&mut self, power: i64, m: usize, c: T) {
        while self.low > power {
            self.rows.insert(0, Row::new());
            self.low -= 1;
        }
        let place = (power - self.low) as usize;
        self.rows.resize(self.rows.len().max(place + 1), Row::new());
        let row = &mut self.rows[place];
        row.resize(row.len().max(m), c.whole(0));
        match row.get_mut(m) {
            Some(entry) => *entry = entry.plus(&c),
            None => row.push(c),
        }
    }
}

impl<T> Default for Series<T> {
    fn default() -> Self {
        Series { low: 0, rows: Vec::new() }
    }
}

/// The rational function x^low top(x)/(1 - x feedback(x)).
#[derive(Clone, Debug)]
pub(crate) struct Quotient<T> {
    pub low: i64,
    pub top: Vec<T>,
    pub feedback: Vec<T>,
}

impl Quotient<Fraction> {
    /// A rational function of n.
    pub fn of(rational: &Fraction) -> Self {
        let (top, bottom) = rational.split(Var::N);
        Quotient::between(&top, &bottom)
    }

    /// The quotient of two polynomials in n.
    pub fn between(top: &Poly, bottom: &Poly) -> Self {
        let unit = bottom.leading().pow(-1);
        let reversed = |poly: Poly| trimmed(poly.coefficients().into_iter().rev().collect());
        let feedback = reversed(bottom.scale(&-&unit)).split_off(1);
        Quotient { low: bottom.degree() - top.degree(), top: reversed(top.scale(&unit)), feedback }
    }

    /// The same with other coefficients.
    pub fn converted<T, E>(
        &self,
        convert: impl Fn(&Fraction) -> Result<T, E>,
    ) -> Result<Quotient<T>, E> {
        let all = |poly: &[Fraction]| poly.iter().map(&convert).collect::<Result<_, _>>();
        Ok(Quotient { low: self.low, top: all(&self.top)?, feedback: all(&self.feedback)? })
    }
}
