//! Upper bounds on the growth of nested sums, up to powers of Log[n].
//!
//! A sum is a constant plus one part for each prefix of its word, and that part is at most the
//! product of the prefix's letters, with a factor n for each level whose summand neither grows,
//! decays nor alternates exponentially.

use sumflow_algebra::{Approximation, Fraction, Root, Undecided, Var};
use sumflow_sums::{Letter, Product, Word};

/// A summand r(k) h(k).
pub(super) type Summand = (Fraction, Product);

pub(super) fn summand(letter: &Letter) -> Summand {
    (letter.rational().clone(), letter.product().clone())
}

/// n!^factorials base^n n^power.
#[derive(Clone)]
pub(super) struct Size {
    factorials: i64,
    base: Fraction,
    power: Fraction,
}

impl Size {
    fn one() -> Size {
        Size { factorials: 0, base: Fraction::one(), power: Fraction::zero() }
    }

    fn times(&self, (rational, product): &Summand) -> Size {
        let (z, u, v) = product.parts();
        let power = u.coefficient(u.degree() - 1) - v.coefficient(v.degree() - 1);
        Size {
            factorials: self.factorials + u.degree() - v.degree(),
            base: &self.base * z,
            power: &self.power + power + Fraction::from(rational.degree(Var::N).unwrap_or(0)),
        }
    }

    /// The size of the sum, but for its constant.
    fn summed(self) -> Size {
        let gain = self.factorials == 0 && self.base.is_one();
        Size { power: &self.power + Fraction::from(i64::from(gain)), ..self }
    }

    fn vanishes(&self) -> bool {
        let Some(excess) = excess(&self.base) else { return false };
        let parts = [self.factorials.into(), excess, self.power.clone()];
        let leading = parts.into_iter().find(|part| !part.is_zero());
        leading.is_some_and(|part| part.as_rational().is_some_and(|part| part.is_negative()))
    }
}

/// A number with the sign of |z| - 1; `None` on or near the unit circle, but for roots of unity.
fn excess(z: &Fraction) -> Option<Fraction> {
    const HIGHEST_ORDER: usize = 120;
    if !z.is_algebraic() {
        return Some(z.pow(2) - Fraction::one());
    }
    let ((re, im), one) = (Approximation::of(z, 256)?.parts(), Approximation::integer(1, 256));
    let square = re.times(&re).plus(&im.times(&im));
    if square.is_below(&one) || one.is_below(&square) {
        return Some(Fraction::from(if square.is_below(&one) { -1 } else { 1 }));
    }
    let powers = std::iter::successors(Some(z.clone()), |power| Some(power * z));
    powers.take(HIGHEST_ORDER).any(|power| power.is_one()).then(Fraction::zero)
}

/// Whether a weight of the sum is an irrational number.
pub(super) fn is_algebraic(word: &Word) -> bool {
    word.letters().any(|letter| letter.product().ratio().is_algebraic())
}

/// The size of each prefix's part, and of the constant.
fn parts(levels: &[Summand]) -> impl Iterator<Item = Size> {
    (0..=levels.len()).map(|length| {
        levels[..length].iter().rev().fold(Size::one(), |size, level| size.times(level).summed())
    })
}

/// Whether the sum converges, and with it the sum over each prefix's indices above any bound.
pub(super) fn are_convergent(levels: &[Summand]) -> bool {
    let mut tails = levels.iter().scan(Size::one(), |size, level| {
        *size = size.times(level).summed();
        Some(size.clone())
    });
    tails.all(|tail| tail.vanishes()) && parts(levels).skip(1).all(|part| part.vanishes())
}

/// Whether r(n) h(n) S_w(n) is sure to tend to 0.
pub(super) fn vanishes(factor: &Summand, word: &Word) -> Result<bool, Undecided> {
    check_product(&factor.1)?;
    Ok(parts(&levels(word)?).all(|part| part.times(factor).vanishes()))
}

/// The c of a letter that is c/k + O(1/k^2).
pub(super) fn residue(letter: &Letter) -> Option<Fraction> {
    let (up, down) = letter.rational().split(Var::N);
    (letter.product().is_one() && up.degree() + 1 == down.degree())
        .then(|| up.leading() / down.leading())
}

/// The degree of the sum as a polynomial in Log[n]; `None` if it may grow faster than that.
pub(super) fn logarithms(word: &Word) -> Result<Option<usize>, Undecided> {
    let leading = word.letters().map_while(residue).count();
    Ok(are_convergent(&levels(word)?[leading..]).then_some(leading))
}

/// Whether a sum is sure to converge. Only its weights may be irrational.
pub fn converges(word: &Word) -> Result<bool, Undecided> {
    Ok(logarithms(word)? == Some(0))
}

/// The letters, outermost first.
pub(super) fn levels(word: &Word) -> Result<Vec<Summand>, Undecided> {
    let level = |letter: &Letter| {
        check_product(letter.product())?;
        check_numbers(letter.rational()).map(|()| summand(letter))
    };
    word.letters().map(level).collect()
}

fn check_product(product: &Product) -> Result<(), Undecided> {
    match product.trace() {
        Some(_) => Err(Undecided("a sum over roots is not evaluated at infinity".into())),
        None if !product.ratio().is_algebraic() => check_numbers(product.ratio()),
        None => {
            // Programs disagree on the number of a tied root, so it makes no name.
            let z = Some(product.parts().0).filter(|z| Root::of(z).is_some_and(|it| !it.is_tied()));
            check_numbers(&(product.ratio() / z.unwrap_or_else(Fraction::one)))
        }
    }
}

fn check_numbers(rational: &Fraction) -> Result<(), Undecided> {
    match rational.variables().all(|var| var == Var::N) {
        true => Ok(()),
        false => Err(Undecided(
            "a sum with a parameter, or with this algebraic number, is not evaluated at infinity"
                .into(),
        )),
    }
}
