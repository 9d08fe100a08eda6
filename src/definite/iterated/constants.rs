//! The integrals without an index that Hermite reduction leaves, as far as they are known constants.

use super::Ends;
use super::cyclotomic::cyclotomic;
use crate::input::{Outcome, beyond, sign};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::arithmetic::power;
use sumflow_constants::infinity::integral_at_one;
use sumflow_constants::relations::{logarithm_of_size, named, number, times};
use sumflow_sums::integrals::Kernel;
use sumflow_sums::{Constant, Monomial};

/// Larger numbers are not factored for their logarithms.
const BITS: u64 = 64;

pub(super) fn unknown<T>() -> Outcome<T> {
    beyond("an initial value of its recurrence is no known constant")
}

fn root(value: &Fraction) -> Outcome<Fraction> {
    Ok(power(&value.clone().max(-value), &Fraction::ratio(1, 2), Default::default())?)
}

/// dLog[letter]/dt.
fn form(letter: &Fraction) -> Fraction {
    letter.derivative(Var::X) / letter
}

/// value^k/k!.
pub(super) fn divided_power(value: &Constant, k: i64) -> Constant {
    (1..=k).fold(number(Fraction::one()), |it, j| times(&it, value).scaled(&Fraction::ratio(1, j)))
}

impl Ends {
    /// A constant that is known by its spelling, which is that of the reader.
    fn spelt(&self, before: &str, argument: &Fraction, after: &str) -> Constant {
        let name = |var: Var| {
            var.as_parameter().and_then(|it| self.parameters.get(it)).cloned().unwrap_or_default()
        };
        let text = format!("{before}{}{after}", argument.text(&name).replace(' ', ""));
        Constant::term(Monomial::named(&text), Fraction::one())
    }

    pub(super) fn logarithm(&self, value: &Fraction) -> Outcome<Constant> {
        match value.as_rational() {
            Some(it) if it.is_negative() => beyond("the argument of a logarithm is negative"),
            Some(it) if it.numerator().bits() + it.denominator().bits() < BITS => {
                Ok(logarithm_of_size(it))
            }
            None if !value.is_algebraic() => Ok(self.spelt("Log[", value, "]")),
            _ => unknown(),
        }
    }

    /// The finite part of a word at 1.
    pub(super) fn at_one(&self, word: &[Fraction]) -> Outcome<Constant> {
        let t = Fraction::var(Var::X);
        if word.iter().all(|letter| *letter == word[0]) {
            return match word[0].at(Var::X, 1).filter(|value| !value.is_zero()) {
                Some(value) => Ok(divided_power(&self.logarithm(&value)?, word.len() as i64)),
                None => Ok(Constant::default()),
            };
        }
        if word.iter().any(|letter| letter.degree(Var::X) > Some(1)) {
            return cyclotomic(&Vec::from_iter(word.iter().map(form)));
        }
        // The letters are t and 1 - z t.
        let pole = |p: &Fraction| if *p == t { Fraction::zero() } else { -p.derivative(Var::X) };
        let poles = Vec::from_iter(word.iter().map(pole));
        let others = Vec::from_iter((0..).zip(&poles).filter(|(_, z)| !z.is_zero()));
        if poles.iter().all(|z| z.as_rational().is_some()) {
            let kernels = Vec::from_iter(poles.iter().cloned().map(Kernel::plain));
            return Ok(integral_at_one(&kernels)?.scaled(&others.iter().map(|it| -it.1).product()));
        }
        match others[..] {
            [(before, z)] => {
                let (weight, after) = (word.len(), word.len() as i64 - 1 - before);
                let ways: Fraction = (1..=after).map(|j| Fraction::ratio(before + j, j)).product();
                let value = self.spelt(&format!("PolyLog[{weight},"), z, "]");
                Ok(value.scaled(&(ways * sign(after + 1))))
            }
            _ => unknown(),
        }
    }

    /// The finite part of the integral of Product[p^e] r L_w, where r is t^j, or t^j/p for a
    /// further letter of a degree above j.
    pub(crate) fn master(
        &self,
        powers: &Combination<Fraction>,
        rational: &Fraction,
        word: &[Fraction],
    ) -> Outcome<Constant> {
        let is_conic = powers.iter().all(|(_, exponent)| *exponent == Fraction::ratio(-1, 2));
        let (up, down) = rational.split(Var::X);
        if powers.is_zero() && down.degree() == 1 {
            let letter = super::letters_of(rational).1.remove(0).0;
            let scale = rational * &letter / letter.derivative(Var::X);
            return Ok(self.at_one(&[&[letter], word].concat())?.scaled(&scale));
        }
        if powers.is_zero() && (down.degree() > 2 || down.degree() == 2 && !word.is_empty()) {
            let forms = std::iter::once(rational.clone()).chain(word.iter().map(form));
            return cyclotomic(&Vec::from_iter(forms));
        }
        let quadric = match powers.is_zero() {
            true => down,
            false if is_conic && rational.is_one() => {
                powers.keys().cloned().product::<Fraction>().to_poly(Var::X).unwrap_or_default()
            }
            false => return unknown(),
        };
        if !word.is_empty() || quadric.degree() != 2 || !quadric.is_rational() {
            return unknown();
        }
        let ([a, b, c], two) = ([0, 1, 2].map(|j| quadric.coefficient(j)), Fraction::from(2));
        let last = &a + &b + &c;
        if !powers.is_zero() {
            // An antiderivative of 1/Sqrt[q] is the angle of (q', Sqrt[4 c q]), over Sqrt[c].
            let angle = |slope: &Fraction, value: &Fraction| {
                self.angle(slope, &(value * &c * Fraction::from(4)), c < Fraction::zero())
            };
            let mut value = angle(&(&c * &two + &b), &last)?;
            value.add_scaled(&angle(&b, &a)?, &(-1).into());
            return Ok(value.scaled(&root(&c)?.pow(-1)));
        }
        // The numerator is a multiple of q', plus a number.
        let discriminant = b.pow(2) - &a * &c * Fraction::from(4);
        let share = up.coefficient(1) / (&c * &two);
        let side = (&a * &two + &b) * Fraction::from(if a < Fraction::zero() { -1 } else { 1 });
        let scale = (up.coefficient(0) - &share * b) * two / root(&discriminant)?;
        let scale = if a < Fraction::zero() { -scale } else { scale };
        let mut value = self.logarithm(&(last / a))?.scaled(&share);
        value.add_scaled(
            &self.angle(&side, &discriminant, discriminant < Fraction::zero())?,
            &scale,
        );
        Ok(value)
    }

    /// The angle of the point (x, Sqrt[-square]), or else the real part of ArcTanh[Sqrt[square]/x].
    fn angle(&self, x: &Fraction, square: &Fraction, is_circular: bool) -> Outcome<Constant> {
        let (one, is_left) = (Fraction::one(), *x < Fraction::zero());
        let Some(slope) = x.inverse().map(|inverse| square.clone().max(-square) * inverse.pow(2))
        else {
            return Ok(named("Pi").scaled(&Fraction::ratio(i64::from(is_circular), 2)));
        };
        let turns = [(0, 1, 0), (1, 3, 2), (1, 1, 3), (3, 1, 4)];
        let turn = turns.into_iter().find(|(up, down, _)| slope == Fraction::ratio(*up, *down));
        let angle = match (is_circular, turn) {
            (true, Some((.., twelfths))) => named("Pi").scaled(&Fraction::ratio(twelfths, 12)),
            (true, None) => self.spelt("ArcTan[Sqrt[", &slope, "]]"),
            (false, _) if slope.is_zero() => Constant::default(),
            (false, _) => {
                let slope = slope.pow(-1).min(slope);
                match root(&slope)? {
                    it if it.is_algebraic() => self.spelt("ArcTanh[Sqrt[", &slope, "]]"),
                    it => self
                        .logarithm(&((&one + &it) / (&one - it)))?
                        .scaled(&Fraction::ratio(1, 2)),
                }
            }
        };
        let mut angle = angle.scaled(&sign(i64::from(is_left)));
        angle.extend(named("Pi").scaled(&i64::from(is_left && is_circular).into()));
        Ok(angle)
    }
}
