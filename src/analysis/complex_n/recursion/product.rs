//! A hypergeometric product at complex n: |z|^n times Gamma functions, and a sign.

use super::number::enclose;
use sumflow_algebra::{Approximation, Classical, Fraction, Undecided, roots};
use sumflow_sums::Product;

/// The product with the size of its base, and whether it has a factor (-1)^n.
pub(crate) fn without_sign(product: &Product) -> Result<(Product, bool), Undecided> {
    let base = enclose(&product.parts().0, 256)?;
    let zero = Approximation::integer(0, 64);
    // The powers of any other base oscillate in a way that no parity takes out.
    if !base.parts().1.is_zero() || base.may_be_zero() {
        return Err(Undecided("a power z^n whose base is not real cannot be continued".into()));
    }
    Ok(match base.is_below(&zero) {
        true => (product.times(&Product::geometric(Fraction::from(-1))), true),
        false => (product.clone(), false),
    })
}

/// A product whose base is positive.
#[derive(Clone)]
pub(crate) struct Gammas {
    /// Unless the base is 1.
    base: Option<Approximation>,
    /// The a and e of each Pochhammer[a, n]^e.
    factors: Vec<(Approximation, i64)>,
    /// The product of the Gamma[a]^-e.
    scale: Approximation,
}

impl Gammas {
    pub fn new(product: &Product, bits: i64) -> Result<Gammas, Undecided> {
        let (base, u, v) = product.parts();
        let (mut factors, mut scale) = (Vec::new(), Approximation::integer(1, bits));
        for (part, sign) in [(u, 1), (v, -1)].into_iter().filter(|(part, _)| part.degree() > 0) {
            for root in roots(&part)? {
                let power = sign * part.multiplicity(&sumflow_algebra::Poly::linear(-&root));
                let start = enclose(&(Fraction::one() - root), bits)?;
                scale = scale.times(&gamma(&start).pow(-power));
                factors.push((start, power));
            }
        }
        let base = (!base.is_one()).then(|| enclose(&base, bits)).transpose()?;
        Ok(Gammas { base, factors, scale })
    }

    /// The value; `None` stands for the product 1.
    pub fn at(&self, n: &Approximation) -> Option<Approximation> {
        let power = self.base.as_ref().map(|base| base.power(n));
        let gammas = self.factors.iter().map(|(start, power)| gamma(&start.plus(n)).pow(*power));
        let product = gammas.chain(power).reduce(|product, factor| product.times(&factor));
        product.map(|product| product.times(&self.scale))
    }
}

fn gamma(argument: &Approximation) -> Approximation {
    let unbounded = || Approximation::integer(0, argument.bits()).pow(-1);
    argument.apply(Classical::Gamma).unwrap_or_else(unbounded)
}
