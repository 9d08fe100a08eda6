//! Expands printed iterated integrals at 0, straight from their definitions.

use super::{Direct, scope_of};
use crate::convert::Scope;
use crate::print::integrals::INNER;
use crate::syntax::{Diagnostic, Fault, Kind, Node, Source, parse};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::normal;
use sumflow_sums::integrals::Puiseux;
use sumflow_sums::{Constant, Monomial};
use sumflow_systems::problem::Symbols;

/// A series for each product of constants.
type Series = BTreeMap<Monomial, Puiseux>;

pub(super) struct Expander {
    variable: String,
    scope: Scope,
    constants: Direct,
    /// The number of terms in each series.
    length: i64,
    /// By head and letters.
    integrals: BTreeMap<Vec<String>, Puiseux>,
}

impl Expander {
    pub fn new(symbols: &Symbols) -> Expander {
        let (mut scope, variable) = (scope_of(symbols), symbols.variable.clone());
        let constants = Direct::new(&scope);
        scope.define(&variable, Fraction::var(Var::X));
        scope.define(INNER, Fraction::var(Var::X));
        Expander { variable, scope, constants, length: 0, integrals: BTreeMap::new() }
    }

    /// The coefficients that are not 0, of the powers below `end`.
    pub fn coefficients(
        &mut self,
        text: &str,
        end: i64,
    ) -> Result<BTreeMap<i64, Constant>, Diagnostic> {
        let source = Source::new("function", text);
        let node = parse(&source)?;
        let mut lacking = end.max(1) - self.length;
        loop {
            if lacking > 0 {
                self.length += lacking + 4;
                self.integrals.clear();
            }
            let series = self.power(&node, &Fraction::one()).map_err(|f| source.explain(f))?;
            let mut coefficients = BTreeMap::<i64, Constant>::new();
            lacking = 0;
            for (constants, series) in series {
                let known = series.known().ok_or_else(|| source.explain(mixed(&node)))?;
                let (factor, constants) = normal(&constants);
                lacking = lacking.max(end - known.end);
                for n in known.start..end {
                    let coefficient = series.coefficient(n) * &factor;
                    coefficients.entry(n).or_default().add_term(constants.clone(), coefficient);
                }
            }
            if lacking == 0 {
                coefficients.retain(|_, value| !value.is_zero());
                return Ok(coefficients);
            }
        }
    }

    /// Whether a tree is more than a constant, as which `Log[x]` counts.
    fn varies(&self, node: &Node) -> bool {
        match (node.symbol(), node.call()) {
            (Some(name), _) => name == self.variable || name == INNER,
            (_, Some((head, _))) if !["H", "G", "GL", "Sqrt"].contains(&head) => false,
            _ => node.children().any(|child| self.varies(child)),
        }
    }

    fn is_rational(&self, node: &Node) -> bool {
        let is_root = |part: &Node| match (&part.kind, part.call()) {
            (Kind::Power(pair), _) => pair[1].integer().is_none(),
            (_, call) => matches!(call, Some(("Sqrt", _))) && self.varies(part),
        };
        self.scope.is_fraction(node) && node.find(&is_root).is_none()
    }

    fn rational(&self, value: &Fraction) -> Series {
        plain(Puiseux::rational(value, self.length))
    }

    /// The series of node^exponent.
    fn power(&mut self, node: &Node, exponent: &Fraction) -> Result<Series, Fault> {
        if self.is_rational(node) {
            let base = self.scope.fraction(node)?;
            let slope = base.derivative(Var::X);
            let z = if base == Fraction::var(Var::X) { Fraction::zero() } else { -slope };
            return match exponent.to_i64() {
                Some(_) => Ok(self.rational(&crate::convert::power(&base, exponent, node)?)),
                None if base == sumflow_sums::integrals::linear_factor(&z)
                    && !z.depends_on(Var::X) =>
                {
                    Ok(plain(Puiseux::binomial(&z, exponent, self.length)))
                }
                None => Err(node.fault("expected 1 - z*x under this root")),
            };
        }
        match (&node.kind, node.call()) {
            _ if exponent.is_one() && !self.varies(node) => {
                let terms = self.constants.constant(node)?.into_iter();
                Ok(terms.map(|(name, c)| (name, Puiseux::rational(&c, self.length))).collect())
            }
            (Kind::Times(factors), _) => {
                let mut product = self.rational(&Fraction::one());
                for factor in factors {
                    let (left, right) =
                        (std::mem::take(&mut product), self.power(factor, exponent)?);
                    for ((a, r), (b, s)) in
                        left.iter().flat_map(|l| right.iter().map(move |r| (l, r)))
                    {
                        add(&mut product, a.times(b), r.times(s), node)?;
                    }
                }
                Ok(product)
            }
            (Kind::Inverse(inner), _) => self.power(inner, &-exponent),
            (Kind::Power(pair), _) => {
                self.power(&pair[0], &(self.scope.fraction(&pair[1])? * exponent))
            }
            (_, Some(("Sqrt", [inner]))) if self.varies(inner) => {
                self.power(inner, &(exponent / Fraction::from(2)))
            }
            (Kind::Symbol(_) | Kind::Call(..), _) if !self.varies(node) => {
                let whole =
                    exponent.to_i64().ok_or_else(|| node.fault("expected an integer power"))?;
                let terms = Vec::from_iter(self.constants.constant(node)?);
                let [(name, c)] = &terms[..] else {
                    return Err(node.fault("expected one constant"));
                };
                Ok([(name.pow(whole), Puiseux::rational(&c.pow(whole), self.length))].into())
            }
            _ if !exponent.is_one() => Err(node.fault("expected no power of this")),
            (Kind::Negative(inner), _) => {
                let terms = self.power(inner, exponent)?.into_iter();
                Ok(terms.map(|(name, series)| (name, series.scaled(&(-1).into()))).collect())
            }
            (Kind::Plus(terms), _) => {
                let mut sum = Series::new();
                for term in terms {
                    for (name, series) in self.power(term, exponent)? {
                        add(&mut sum, name, series, term)?;
                    }
                }
                Ok(sum)
            }
            (_, Some((head, [letters @ .., upper]))) if upper.symbol() == Some(&self.variable) => {
                let letters = letters.first().and_then(Node::list).unwrap_or(letters);
                self.integral(head, letters).map(plain)
            }
            _ => Err(node.fault("expected an iterated integral")),
        }
    }

    fn integral(&mut self, head: &str, letters: &[Node]) -> Result<Puiseux, Fault> {
        let Some((letter, inner)) = letters.split_first() else {
            return Ok(Puiseux::rational(&Fraction::one(), self.length));
        };
        let key = Vec::from_iter(letters.iter().map(Node::to_string).chain([head.into()]));
        if let Some(known) = self.integrals.get(&key) {
            return Ok(known.clone());
        }
        let x = Fraction::var(Var::X);
        let mut kernel = match (head, letter.integer()) {
            ("H", Some(1)) => self.rational(&(Fraction::one() - x).pow(-1)),
            ("H" | "G", _) => self.rational(&(x - self.scope.fraction(letter)?).pow(-1)),
            _ => self.power(letter, &Fraction::one())?,
        };
        let kernel = kernel.remove(&Monomial::default()).filter(|_| kernel.is_empty());
        let kernel = kernel.ok_or_else(|| letter.fault("expected a letter without constants"))?;
        let series = kernel.times(&self.integral(head, inner)?).integral();
        let series = series.ok_or_else(|| letter.fault("this integral diverges at 0"))?;
        self.integrals.insert(key, series.clone());
        Ok(series)
    }
}

fn plain(series: Puiseux) -> Series {
    [(Monomial::default(), series)].into()
}

fn mixed(node: &Node) -> Fault {
    node.fault("this lies on another branch than the series")
}

fn add(sum: &mut Series, name: Monomial, series: Puiseux, node: &Node) -> Result<(), Fault> {
    let total = match sum.get(&name) {
        Some(before) => before.plus(&series).ok_or_else(|| mixed(node))?,
        None => series,
    };
    sum.insert(name, total);
    Ok(())
}
