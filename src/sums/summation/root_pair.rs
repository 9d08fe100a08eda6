//! Functions of two independent roots r and s, and of z = b s/r in particular.
//!
//! Where b s is itself a root of r's polynomial, z is 1 on the diagonal r = b s. The ring then
//! splits by an idempotent, and z - 1 is inverted off the diagonal.

use sumflow_algebra::{AbstractRoot, Fraction, Poly, Var};

/// By power of r, a function of s.
pub(super) type Element = Vec<Poly>;

pub(super) struct RootPair {
    r: AbstractRoot,
    s: AbstractRoot,
    base: Fraction,
    /// 1 on the diagonal, and 0 off it.
    pub diagonal: Element,
    /// 1/(z - 1) off the diagonal, and 0 on it.
    inverse: Element,
}

impl RootPair {
    /// `None` if b s is a root of r's polynomial for only some s, which takes an algebraic b.
    pub fn new(r: &AbstractRoot, s: &AbstractRoot, base: &Fraction) -> Option<RootPair> {
        let (diagonal, inverse) = Default::default();
        let mut pair =
            RootPair { r: r.clone(), s: s.clone(), base: base.clone(), diagonal, inverse };
        let t = s.power(1).scale(base);
        // p(r) = (r - t) quotient(r) + rest is 0, and so 1/(t - r) = quotient/rest.
        let divide = |dividend: &[Poly]| {
            let mut quotient = dividend.to_vec();
            for i in (1..quotient.len()).rev() {
                let carry = s.times(&quotient[i], &t);
                quotient[i - 1] += carry;
            }
            (quotient.remove(0), quotient)
        };
        let p = Vec::from_iter(r.minimal().coefficients().into_iter().map(Poly::constant));
        let (mut rest, mut quotient) = divide(&p);
        let cofactor = rest.is_zero().then(|| quotient.clone());
        if let Some(cofactor) = &cofactor {
            (rest, quotient) = divide(cofactor);
        }
        let unit = [rest.inverse_mod(s.minimal())?];
        pair.diagonal = pair.times(&cofactor.unwrap_or_default(), &unit);
        let r = Vec::from_iter(r.power(1).coefficients().into_iter().map(Poly::constant));
        pair.inverse = pair.off_diagonal(&pair.times(&pair.times(&quotient, &unit), &r));
        Some(pair)
    }

    /// `element` times a function of z off the diagonal, as elements with coefficients that are
    /// free of z. `None` if the function has a pole in z other than 0 and 1.
    pub fn substitute(
        &self,
        element: &[Poly],
        function: &Fraction,
        z: Var,
    ) -> Option<Vec<(Element, Fraction)>> {
        let (above, below) = function.split(z);
        let (at_zero, less_one) = (below.valuation()?, Poly::linear((-1).into()));
        let at_one = below.multiplicity(&less_one);
        (below.degree() == at_zero + at_one).then_some(())?;
        let divided =
            (0..at_one).fold(self.off_diagonal(element), |e, _| self.times(&e, &self.inverse));
        let terms = (-at_zero..).zip(above.coefficients()).filter(|(_, c)| !c.is_zero());
        Some(
            terms
                .map(|(e, c)| (self.times(&divided, &self.power(e)), c / below.leading()))
                .collect(),
        )
    }

    fn off_diagonal(&self, element: &[Poly]) -> Element {
        let all = element.iter().cloned().chain(std::iter::repeat(Poly::zero()));
        all.zip(self.times(element, &self.diagonal)).map(|(all, part)| all - part).collect()
    }

    /// A power of z.
    fn power(&self, power: i64) -> Element {
        let inner = self.s.power(power).scale(&self.base.pow(power));
        self.r.power(-power).coefficients().iter().map(|c| inner.scale(c)).collect()
    }

    pub fn times(&self, a: &[Poly], b: &[Poly]) -> Element {
        let degree = self.r.degree() as usize;
        let mut product = vec![Poly::zero(); degree.max(a.len() + b.len())];
        for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (j, y) in b.iter().enumerate() {
                product[i + j] += x * y;
            }
        }
        let p = self.r.minimal().coefficients();
        while product.len() > degree {
            let top = product.pop().unwrap_or_default();
            let lowest = product.len() - degree;
            product[lowest..].iter_mut().zip(&p).for_each(|(slot, c)| *slot -= top.scale(c));
        }
        product.iter().map(|part| part.modulo(self.s.minimal())).collect()
    }
}
