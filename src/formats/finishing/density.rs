//! Reads the regular part of a distribution back: a linear combination of `H`, `G` and `GL`.

use crate::closed::Direct;
use crate::convert::Scope;
use crate::print::integrals::INNER;
use crate::syntax::{Fault, Kind, Node};
use std::collections::BTreeMap;
use std::rc::Rc;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};
use sumflow_analysis::mellin::Regular;
use sumflow_constants::normal;
use sumflow_sums::Monomial;
use sumflow_sums::integrals::{
    Branch, Function, IntegralTerm, Kernel, linear_factor, times_powers,
};

/// By an iterated integral's word, a power of the variable, and constants.
type Terms = Combination<(Vec<Rc<Kernel>>, Fraction, Monomial)>;

pub(super) struct Densities<'a> {
    scope: Scope,
    constants: Direct,
    variable: &'a str,
}

impl<'a> Densities<'a> {
    pub fn new(scope: &Scope, variable: &'a str) -> Self {
        let (constants, mut scope) = (Direct::new(scope), scope.clone());
        scope.define(INNER, Fraction::var(Var::X));
        Densities { scope, constants, variable }
    }

    /// By each end r, the function of x/r that has the factor `HeavisideTheta[1 - x/r]`.
    pub fn by_end(&mut self, node: &Node) -> Result<BTreeMap<Fraction, Regular>, Fault> {
        let (mut parts, x) = (BTreeMap::<_, Regular>::new(), Fraction::var(Var::X));
        let summands = match &node.kind {
            Kind::Plus(terms) => &terms[..],
            _ => std::slice::from_ref(node),
        };
        for summand in summands {
            let mut factors = Vec::new();
            let sign = signed_factors(summand, &mut factors);
            let step = factors.iter().enumerate().find_map(|(at, factor)| match factor.call()? {
                ("HeavisideTheta", [step]) => Some((at, step)),
                _ => None,
            });
            let end = match step {
                Some((at, step)) => {
                    factors.remove(at);
                    self.scope.define(self.variable, x.clone());
                    let end = (Fraction::one() - self.scope.fraction(step)?).inverse();
                    let end = end.map(|it| it * &x).filter(|end| end.as_rational().is_some());
                    end.ok_or_else(|| step.fault("expected 1 - x/r"))?
                }
                None => Fraction::one(),
            };
            self.scope.define(self.variable, &x * &end);
            let regular = parts.entry(end).or_default();
            for ((word, power, constants), rational) in self.product(sign, factors, summand)? {
                let function = Function::term(IntegralTerm::new(word, Branch::default()), rational);
                for (term, rational) in times_powers(&function, &[(0.into(), power)]) {
                    regular.entry(term).or_default().add_term(constants.clone(), rational);
                }
            }
        }
        Ok(parts)
    }

    fn product<'n>(
        &mut self,
        sign: i64,
        factors: impl IntoIterator<Item = &'n Node<'n>>,
        node: &Node,
    ) -> Result<Terms, Fault> {
        let sign = Terms::term((Vec::new(), 0.into(), Monomial::default()), sign.into());
        factors.into_iter().try_fold(sign, |product, it| times(&product, &self.terms(it)?, node))
    }

    fn terms(&mut self, node: &Node) -> Result<Terms, Fault> {
        let plain =
            |word, power, rational| Terms::term((word, power, Monomial::default()), rational);
        if !node.mentions(self.variable) && !node.mentions(INNER) {
            let terms = self.constants.constant(node)?.into_iter();
            return Ok(terms
                .map(|(constants, c)| ((Vec::new(), 0.into(), constants), c))
                .collect());
        }
        match (&node.kind, node.call()) {
            (Kind::Symbol(_), _) => Ok(plain(Vec::new(), 0.into(), self.scope.fraction(node)?)),
            (Kind::Plus(terms), _) => terms.iter().try_fold(Terms::default(), |mut sum, term| {
                sum.extend(self.terms(term)?);
                Ok(sum)
            }),
            (Kind::Times(factors), _) => self.product(1, factors, node),
            (Kind::Negative(inner), _) => Ok(self.terms(inner)?.scaled(&(-1).into())),
            (Kind::Inverse(inner), _) => self.power(inner, (-1).into()),
            (Kind::Power(pair), _) => self.power(&pair[0], self.scope.fraction(&pair[1])?),
            (_, Some(("Sqrt", [inner]))) => self.power(inner, Fraction::ratio(1, 2)),
            (_, Some((head @ ("H" | "G" | "GL"), [letters @ .., upper])))
                if self.scope.fraction(upper)? == Fraction::var(Var::X) =>
            {
                let (mut word, mut scale) = (Vec::new(), Fraction::one());
                for letter in letters.first().and_then(Node::list).unwrap_or(letters) {
                    let (kernel, factor) = self.letter(head, letter)?;
                    word.push(kernel.into());
                    scale *= factor;
                }
                Ok(plain(word, 0.into(), scale))
            }
            _ => Err(node.fault("expected an iterated integral")),
        }
    }

    /// A power of one term without an integral, or any power of the variable.
    fn power(&mut self, base: &Node, exponent: Fraction) -> Result<Terms, Fault> {
        let ((power, constants), rational) = self.monomial(base)?;
        let (power, constants, rational) = match exponent.to_i64() {
            Some(whole) => (power * exponent, constants.pow(whole), rational.pow(whole)),
            None if power.is_zero() && constants.is_one() && rational == Fraction::var(Var::X) => {
                (exponent, constants, Fraction::one())
            }
            None => return Err(base.fault("expected the variable under this root")),
        };
        Ok(Terms::term((Vec::new(), power, constants), rational))
    }

    fn monomial(&mut self, node: &Node) -> Result<((Fraction, Monomial), Fraction), Fault> {
        let mut terms = self.terms(node)?;
        let only = terms.pop_last().filter(|((word, ..), _)| terms.is_zero() && word.is_empty());
        let ((_, power, constants), rational) =
            only.ok_or_else(|| node.fault("expected one term"))?;
        Ok(((power, constants), rational))
    }

    /// A letter as a multiple of a kernel.
    fn letter(&mut self, head: &str, node: &Node) -> Result<(Kernel, Fraction), Fault> {
        let x = Fraction::var(Var::X);
        let ((power, constants), rational) = match (head, node.integer()) {
            ("GL", _) => self.monomial(node)?,
            ("H", Some(1)) => (Default::default(), (Fraction::one() - &x).pow(-1)),
            _ => (Default::default(), (&x - self.scope.fraction(node)?).pow(-1)),
        };
        let below = rational.pow(-1);
        let first = below.at(Var::X, 0).and_then(|first| first.inverse()).unwrap_or_default();
        let pole = -below.derivative(Var::X) * first;
        let factor = rational * linear_factor(&pole);
        if factor.depends_on(Var::X) || pole.depends_on(Var::X) || !constants.is_one() {
            return Err(node.fault("expected a letter with one pole"));
        }
        let branch = Branch(Combination::term(Fraction::zero(), power));
        Ok((Kernel { branch, pole, subtracted: false }, factor))
    }
}

/// Gathers the factors of a summand, and gives its sign.
fn signed_factors<'n, 'a>(node: &'n Node<'a>, factors: &mut Vec<&'n Node<'a>>) -> i64 {
    match &node.kind {
        Kind::Negative(inner) => -signed_factors(inner, factors),
        Kind::Times(all) => all.iter().map(|factor| signed_factors(factor, factors)).product(),
        _ => {
            factors.push(node);
            1
        }
    }
}

fn times(left: &Terms, right: &Terms, node: &Node) -> Result<Terms, Fault> {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    let product = pairs.map(|(((u, p, a), r), ((v, q, b), s))| {
        let (scale, constants) = normal(&a.times(b));
        (u.is_empty() || v.is_empty())
            .then(|| (([&u[..], v].concat(), p + q, constants), scale * r * s))
            .ok_or_else(|| node.fault("expected no product of iterated integrals"))
    });
    product.collect()
}
