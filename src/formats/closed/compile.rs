//! Trees to formulas: the syntax of closed forms.

use super::root_sum::RootSum;
use crate::convert::{Scope, sum};
use crate::syntax::{Fault, Kind, Node, limits};
use crate::value;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Integer, Poly};
use sumflow_formulas::construct::{double_factorial, factorial, from_one, leaf, raise, times};
use sumflow_formulas::{Folds, Formula, Function, Place};

/// The calls that closed forms have of their own, with the way to write each.
const CALLS: &[(&str, &str)] = &[
    ("S", "S[2,-1,n], S[2,1,{1/2,3},n] or S[{{2,1,3},{1,0,1}},{-1,1},n]"),
    ("Sum", "Sum[f, {k, 1, n}]"),
    ("Product", "Product[f, {k, 1, n}]"),
    ("Binomial", "Binomial[2*n,n]"),
    ("Pochhammer", "Pochhammer[1/3,n]"),
    ("Factorial", "Factorial[n]"),
    ("HarmonicNumber", "HarmonicNumber[n] or HarmonicNumber[n,2]"),
    ("RootSum", "RootSum[#^3-#-1&, #^n&] or RootSum[#^3-#-1&, Function[r, r^n]]"),
    ("HoldForm", "HoldForm[f]"),
    ("Piecewise", "Piecewise[{{f, Mod[n,2] == 0}, {g, Mod[n,2] == 1}}]"),
    ("Mod", "Mod[n,2]"),
    ("Floor", "Floor[n/2]"),
    ("Ceiling", "Ceiling[n/2]"),
    ("Factorial2", "n!!"),
];

/// What the names in closed forms stand for.
pub(super) struct Names {
    pub scope: Scope,
    /// Large results repeat a few harmonic sums and constants thousands of times.
    pub harmonic: BTreeMap<Vec<i64>, usize>,
    pub constants: BTreeMap<String, Formula>,
    /// The names of the roots that are being summed one by one.
    pub roots: Vec<String>,
}

impl Names {
    pub fn new(scope: &Scope) -> Names {
        Names {
            scope: scope.clone(),
            harmonic: BTreeMap::new(),
            constants: BTreeMap::new(),
            roots: Vec::new(),
        }
    }

    /// The formula of a tree. Every call must pass the same `folds`.
    pub fn compile(
        &mut self,
        folds: &mut Folds,
        node: &Node,
        index: Option<&str>,
    ) -> Result<Formula, Fault> {
        let index = index.map(|name| Node { kind: Kind::Symbol(name), span: node.span });
        Compiler { names: self, folds }.formula(node, &Vec::from_iter(&index))
    }
}

pub(super) struct Compiler<'c> {
    pub names: &'c mut Names,
    pub folds: &'c mut Folds,
}

/// An index: a symbol, or something like `Subscript[\[Tau], 1]`.
pub(super) type Indices<'n, 'a> = [&'n Node<'a>];

impl Compiler<'_> {
    pub(super) fn formula<'a>(
        &mut self,
        node: &Node<'a>,
        indices: &Indices<'_, 'a>,
    ) -> Result<Formula, Fault> {
        let place = Place(node.span);
        if let Some(level) = indices.iter().rev().position(|index| *index == node) {
            return Ok(Formula::Index(level));
        }
        match &node.kind {
            Kind::Integer(_) | Kind::Slot => self.names.scope.fraction(node).map(Formula::Number),
            Kind::Symbol(name) => self.symbol(name, node),
            Kind::Plus(terms) => self.plus(node, terms, indices),
            Kind::Times(factors) => times(self.each(factors, indices)?, place),
            Kind::Negative(inner) => {
                times(vec![Formula::integer(-1), self.formula(inner, indices)?], place)
            }
            Kind::Inverse(inner) => {
                raise(self.formula(inner, indices)?, Formula::integer(-1), place)
            }
            Kind::Power(pair) => match self.formula(&pair[0], indices)? {
                base if (matches!(base, Formula::Constant(_))
                    || self.names.scope.without_constants(node).is_some())
                    && pair[1].integer().is_none()
                    && !mentions(node, indices) =>
                {
                    self.constant(node)
                }
                base => raise(base, self.formula(&pair[1], indices)?, place),
            },
            Kind::Factorial(inner) => Ok(factorial(self.formula(inner, indices)?, place)),
            Kind::Call(..) => self.call(node, indices),
            _ => Err(node.fault("expected a closed form")),
        }
    }

    pub(super) fn each<'a>(
        &mut self,
        nodes: &[Node<'a>],
        indices: &Indices<'_, 'a>,
    ) -> Result<Vec<Formula>, Fault> {
        nodes.iter().map(|node| self.formula(node, indices)).collect()
    }

    fn symbol(&mut self, name: &str, node: &Node) -> Result<Formula, Fault> {
        if !self.names.constants.contains_key(name) {
            self.names
                .constants
                .insert(name.into(), leaf(value::constant(node, &self.names.scope)?));
        }
        Ok(self.names.constants[name].clone())
    }

    fn plus<'a>(
        &mut self,
        node: &Node<'a>,
        terms: &[Node<'a>],
        indices: &Indices<'_, 'a>,
    ) -> Result<Formula, Fault> {
        let (mut coefficients, mut numbers, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for term in terms {
            match indices.last().and_then(|index| monomial(term, index)) {
                Some((coefficient, degree)) => {
                    coefficients.resize(coefficients.len().max(degree + 1), Fraction::zero());
                    coefficients[degree] += Fraction::from(coefficient);
                }
                None => match self.formula(term, indices)? {
                    Formula::Number(number) => numbers.push(number),
                    other => others.push(other),
                },
            }
        }
        let polynomial = Poly::new(coefficients);
        match polynomial.degree() {
            ..=0 => numbers.push(polynomial.leading()),
            _ => others.push(Formula::Polynomial(polynomial)),
        }
        let number = sum(numbers, node)?;
        others.extend((!number.is_zero() || others.is_empty()).then_some(Formula::Number(number)));
        Ok(if others.len() == 1 { others.remove(0) } else { Formula::Plus(others) })
    }

    #[inline(never)]
    fn call<'a>(&mut self, node: &Node<'a>, indices: &Indices<'_, 'a>) -> Result<Formula, Fault> {
        let place = Place(node.span);
        if node.infinite_bound().is_some() && !is_inside_of(node, indices) {
            return self.constant(node);
        }
        let (head, arguments) = node.call().unwrap_or_default();
        let usage = CALLS.iter().find(|call| call.0 == head).map(|call| call.1);
        let misused = || {
            let fault = node.fault(format!("`{head}` has the wrong arguments"));
            fault.help(format!("write {}", usage.unwrap_or_default()))
        };
        // `Floor[a]` is a constant like any other.
        let is_symbolic = |part: &Node| part.find(&|it| it.symbol().is_some()).is_some();
        let needs_integers = matches!(head, "Mod" | "Floor" | "Ceiling" | "Factorial2");
        if (usage.is_none() || needs_integers && arguments.iter().any(is_symbolic))
            && !mentions(node, indices)
        {
            return self.constant(node);
        }
        match (head, arguments) {
            ("S", [levels @ .., upper]) => {
                let number = self.nested_sum(levels, indices)?.ok_or_else(misused)?;
                Ok(from_one(number, self.formula(upper, indices)?, place))
            }
            ("HarmonicNumber", [upper, weight @ ..]) if weight.len() < 2 => {
                let weight = weight.first().map_or(Ok(1), |node| self.names.scope.integer(node))?;
                let number = self.levels(&[(1, 0, weight, Formula::integer(1))], place);
                Ok(from_one(number, self.formula(upper, indices)?, place))
            }
            ("Sum" | "Product", [body, ranges @ ..]) if !ranges.is_empty() => {
                self.ranges(head == "Product", body, ranges, indices, place)?.ok_or_else(misused)
            }
            ("Binomial" | "Pochhammer" | "Power", [first, second]) => {
                let pair = [self.formula(first, indices)?, self.formula(second, indices)?];
                let function = match head {
                    "Binomial" => Function::Binomial,
                    "Pochhammer" => Function::Pochhammer,
                    _ => Function::Power,
                };
                Ok(Formula::Apply(function, Box::new(pair), place))
            }
            ("Factorial", [inner]) => Ok(factorial(self.formula(inner, indices)?, place)),
            ("Gamma", [inner]) => {
                let terms = vec![self.formula(inner, indices)?, Formula::integer(-1)];
                Ok(factorial(Formula::Plus(terms), place))
            }
            ("Sqrt", [inner]) => {
                raise(self.formula(inner, indices)?, Formula::Number(Fraction::ratio(1, 2)), place)
            }
            ("HoldForm", [inner]) => self.formula(inner, indices),
            ("RootSum", _) => self.root_sum(&RootSum::of(node).ok_or_else(misused)?, indices),
            ("Piecewise", [cases, default @ ..]) if default.len() < 2 => {
                self.piecewise(cases, default.first(), indices)?.ok_or_else(misused)
            }
            ("Mod", [argument, modulus]) => self.residue([argument, modulus], indices),
            ("Floor", [argument]) => self.rounded(argument, 1, indices),
            ("Ceiling", [argument]) => self.rounded(argument, -1, indices),
            ("Factorial2", [inner]) => Ok(double_factorial(self.formula(inner, indices)?, place)),
            _ if usage.is_some() => Err(misused()),
            ("Log" | "Exp" | "PolyGamma" | "Zeta", _) => {
                Err(place.beyond(&format!("`{head}` of an index")))
            }
            _ => Err(node
                .fault(format!("unknown function `{head}` of an index"))
                .suggest(head, CALLS.iter().map(|call| call.0))),
        }
    }
}

pub(super) fn mentions<'a>(node: &Node<'a>, indices: &Indices<'_, 'a>) -> bool {
    node.find(&|part| indices.contains(&part)).is_some()
}

/// Whether a sum holds one of these indices, other than under the name of its own.
fn is_inside_of<'a>(sum: &Node<'a>, indices: &Indices<'_, 'a>) -> bool {
    let Some(("Sum", [_, range, ..])) = sum.call() else { return mentions(sum, indices) };
    let Some([own, bounds @ ..]) = range.list() else { return mentions(sum, indices) };
    let others = Vec::from_iter(indices.iter().copied().filter(|index| *index != own));
    mentions(sum, &others) || bounds.iter().any(|bound| mentions(bound, indices))
}

/// Reads c index^d with a literal c, of which large results mostly consist.
fn monomial<'a>(node: &Node<'a>, index: &Node<'a>) -> Option<(Integer, usize)> {
    match &node.kind {
        _ if node == index => Some((1.into(), 1)),
        Kind::Integer(digits) => Some((Integer::parse(digits)?, 0)),
        Kind::Negative(inner) => monomial(inner, index).map(|(c, degree)| (-c, degree)),
        Kind::Power(pair) if pair[0] == *index => {
            let degree = pair[1].integer().filter(|d| (1..=limits::DEGREE).contains(d))?;
            Some((1.into(), degree as usize))
        }
        Kind::Times(pair) if pair.len() == 2 && pair[0].call().is_none() => {
            let ((a, 0), (b, degree)) = (monomial(&pair[0], index)?, monomial(&pair[1], index)?)
            else {
                return None;
            };
            Some((a * b, degree))
        }
        _ => None,
    }
}
