//! The names of convergent sums that do not reduce: closed forms that read back as themselves.

use super::growth::{Summand, summand};
use crate::relations::named;
use sumflow_algebra::{Fraction, Poly, Root, Var};
use sumflow_diagnostic::limits;
use sumflow_sums::{Constant, Letter, Product, Word};

/// The z, offset and c of a letter z^k/(k + offset)^c.
pub(super) fn level(letter: &Letter) -> Option<(Fraction, Fraction, i64)> {
    let z = Some(letter.product()).filter(|product| product.is_geometric())?.ratio();
    let below = letter.rational().inverse()?.to_poly(Var::N)?;
    let power = below.degree();
    let offset = below.coefficient(power - 1) * Fraction::from(power).inverse()?;
    (below == Poly::linear(offset.clone()).pow(power)).then(|| (z.clone(), offset, power))
}

/// A convergent sum as a multiple of a named constant.
pub(super) fn sum(word: &Word) -> Constant {
    let (scale, name) = text(word, "Infinity", 0);
    named(&name).scaled(&scale)
}

/// The constant term of a sum that may grow like a power of n, as a multiple of a named constant.
pub fn finite_part(word: &Word) -> Constant {
    let (scale, name) = text(word, "Infinity", 0);
    named(&format!("FinitePart[{name}]")).scaled(&scale)
}

/// As [`sum`], for any summand that is multiplied by a sum.
pub(super) fn sum_of(outer: &Summand, inner: &Word) -> Constant {
    let (scale, name) = long_form(outer, inner, "Infinity", 0);
    named(&name).scaled(&scale)
}

/// The text of a sum that lies `depth` deep, and the factor by which the sum differs from it.
fn text(word: &Word, upper: &str, depth: usize) -> (Fraction, String) {
    let (letter, inner) = word.split().expect("a sum has a letter");
    short_form(word, upper).unwrap_or_else(|| long_form(&summand(letter), inner, upper, depth))
}

fn short_form(word: &Word, upper: &str) -> Option<(Fraction, String)> {
    let levels: Vec<_> = word.letters().map(level).collect::<Option<_>>()?;
    let mut scale = Fraction::one();
    let (mut signed, mut powers, mut triples, mut weights) = (vec![], vec![], vec![], vec![]);
    for (z, offset, c) in &levels {
        let a = offset.denominator().to_i64().filter(|a| *a <= limits::DEGREE)?;
        scale *= Fraction::from(a).pow(*c);
        signed.push((z * Fraction::from(*c)).to_string());
        powers.push(c.to_string());
        triples.push(format!("{{{a},{},{c}}}", offset.numerator()));
        weights.push(weight(z));
    }
    let indices = if !scale.is_one() {
        format!("{{{}}},{{{}}}", triples.join(","), weights.join(","))
    } else if levels.iter().all(|(z, ..)| z.pow(2).is_one()) {
        signed.join(",")
    } else {
        format!("{},{{{}}}", powers.join(","), weights.join(","))
    };
    Some((scale, format!("S[{indices},{upper}]")))
}

/// A number, in a spelling that does not depend on how the tower was built.
fn weight(z: &Fraction) -> String {
    let Some(root) = z.is_algebraic().then(|| Root::of(z)).flatten() else { return z.to_string() };
    let centre = root.minimal.coefficient(1) * Fraction::ratio(-1, 2);
    let Some((factor, radicand)) = (z - &centre).as_square_root() else {
        return format!(
            "Root[{}&,{}]",
            polynomial(&integral(&root.minimal), "#"),
            root.position + 1
        );
    };
    let radical =
        if radicand.to_i64() == Some(-1) { "I".into() } else { format!("Sqrt[{radicand}]") };
    polynomial(&(centre + factor * Fraction::var(Var::N)), &radical)
}

fn index(depth: usize) -> String {
    ["k", "j", "i", "l", "m"].get(depth).map_or(format!("k{}", depth + 1), |name| (*name).into())
}

/// Factors with their powers. Each can stand before `^`.
type Factors = Vec<(String, i64)>;

fn long_form(outer: &Summand, inner: &Word, upper: &str, depth: usize) -> (Fraction, String) {
    let (k, mut factors) = (index(depth), Factors::new());
    let mut scale = outer.0.clone();
    for (factor, power) in irreducible(&outer.0) {
        let whole = integral(&factor);
        scale *= whole.pow(-power);
        let text = polynomial(&whole, &k);
        factors.push((if text == k { text } else { format!("({text})") }, power));
    }
    factors.extend(product(&outer.1, depth));
    if inner.depth() > 0 {
        let (factor, text) = text(inner, &k, depth + 1);
        scale *= factor;
        factors.push((text, 1));
    }
    let side = |sign: i64| {
        let own = factors.iter().filter(|factor| factor.1 * sign > 0);
        Vec::from_iter(own.map(|(base, power)| match power.abs() {
            1 => base.clone(),
            size => format!("{base}^{size}"),
        }))
    };
    let above = Some(side(1).join("*")).filter(|text| !text.is_empty()).unwrap_or("1".into());
    let body = match &side(-1)[..] {
        [] => above,
        [only] => format!("{above}/{only}"),
        several => format!("{above}/({})", several.join("*")),
    };
    (scale, format!("Sum[{body},{{{k},1,{upper}}}]"))
}

fn product(product: &Product, depth: usize) -> Factors {
    let (k, j, mut factors) = (index(depth), index(depth + 1), Factors::new());
    let (mut ratio, n) = (product.ratio().clone(), Fraction::var(Var::N));
    if ratio.is_algebraic() {
        let z = product.parts().0;
        factors.push((format!("({})^{k}", weight(&z)), 1));
        ratio *= z.pow(-1);
    }
    let half = Poly::linear(Fraction::ratio(-1, 2));
    if let Some((_, power)) = irreducible(&ratio).into_iter().find(|factor| factor.0 == half) {
        ratio *= (Fraction::from(4) * half.to_fraction(Var::N) / &n).pow(-power);
        factors.push((format!("Binomial[2*{k},{k}]"), power));
    }
    for (factor, power) in irreducible(&ratio) {
        let whole =
            if factor.degree() > 1 { integral(&factor) } else { factor.to_fraction(Var::N) };
        ratio *= whole.pow(-power);
        let text = match factor.degree() {
            _ if whole == n => format!("{k}!"),
            1 => format!("Pochhammer[{},{k}]", factor.evaluate(&Fraction::one())),
            _ => format!("Product[{},{{{j},1,{k}}}]", polynomial(&whole, &j)),
        };
        factors.push((text, power));
    }
    for (base, power) in [(ratio.numerator(), 1), (ratio.denominator(), -1)] {
        let text = if base < Fraction::zero() { format!("({base})") } else { base.to_string() };
        factors.extend((!base.is_one()).then(|| (format!("{text}^{k}"), power)));
    }
    factors
}

/// The monic factors of a rational function.
fn irreducible(rational: &Fraction) -> Vec<(Poly, i64)> {
    let (up, down) = rational.split(Var::N);
    let below = down.factor().into_iter().map(|(factor, power)| (factor, -power));
    up.factor().into_iter().chain(below).collect()
}

/// The multiple of a monic polynomial whose coefficients are coprime integers.
fn integral(poly: &Poly) -> Fraction {
    poly.to_fraction(Var::N).numerator()
}

fn polynomial(value: &Fraction, index: &str) -> String {
    value.text(&|_| index.into()).replace(' ', "")
}
