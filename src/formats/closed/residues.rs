//! The values of a printed closed form modulo a prime, with a fixed residue for each name.
//!
//! This reads megabytes in the time that [`Direct`](super::Direct) takes for kilobytes. It can only
//! confirm: whatever it does not know, or finds different, is left to `Direct`.

use crate::syntax::{Kind, Node, Source, parse};
use rayon::prelude::*;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use sumflow_sums::Constant;
use sumflow_systems::problem::Symbols;

const PRIME: u64 = (1 << 61) - 1;
/// About so many bytes are one tree.
const PIECE: usize = 1 << 16;

/// A numerator and a denominator, so that nothing is inverted. The denominator of a pole is 0.
#[derive(Clone, Copy)]
struct Residue(u64, u64);

const ZERO: Residue = Residue(0, 1);
const ONE: Residue = Residue(1, 1);

fn reduced(value: u128) -> u64 {
    let folded = (value as u64 & PRIME) + (value >> 61) as u64;
    let folded = (folded & PRIME) + (folded >> 61);
    if folded >= PRIME { folded - PRIME } else { folded }
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Residue {
    fn of(value: i64) -> Residue {
        Residue(value.rem_euclid(PRIME as i64) as u64, 1)
    }

    fn plus(self, other: Residue) -> Residue {
        let numerator = wide(self.0, other.1) + wide(other.0, self.1);
        Residue(reduced(numerator), reduced(wide(self.1, other.1)))
    }

    fn times(self, other: Residue) -> Residue {
        Residue(reduced(wide(self.0, other.0)), reduced(wide(self.1, other.1)))
    }

    fn pow(self, power: i64) -> Residue {
        match power {
            // A pole stays one.
            ..0 => Residue(self.1, self.0).times(Residue(self.1, self.1)).pow(-power),
            0 => Residue(self.1, self.1),
            1 => self,
            _ => self.times(self).pow(power / 2).times(self.pow(power % 2)),
        }
    }
}

/// The values at 0, 1, 2 and so on, or one value for all of them.
#[derive(Clone)]
enum Values {
    Fixed(Residue),
    Each(Vec<Residue>),
}

impl Values {
    fn at(&self, point: usize) -> Residue {
        match self {
            Values::Fixed(value) => *value,
            Values::Each(values) => values[point],
        }
    }

    fn map(mut self, map: impl Fn(usize, Residue) -> Residue) -> Values {
        match &mut self {
            Values::Fixed(value) => *value = map(0, *value),
            Values::Each(values) => (0..).zip(values).for_each(|(n, it)| *it = map(n, *it)),
        }
        self
    }

    /// For an operation that commutes.
    fn combine(self, other: Values, operation: impl Fn(Residue, Residue) -> Residue) -> Values {
        let (long, short) = if let Values::Each(_) = self { (self, other) } else { (other, self) };
        long.map(|n, value| operation(value, short.at(n)))
    }
}

struct Reading<'a> {
    text: &'a str,
    /// The number of points.
    end: usize,
    /// The indices of the sums around a node, outermost first.
    indices: Vec<&'a str>,
    /// By index and text.
    calls: HashMap<(&'a str, &'a str), Values>,
}

/// Whether a closed form in `n` is seen to agree, modulo the prime, with the values from `from` on.
pub fn agrees_modulo_prime(text: &str, from: usize, exact: &[Constant], symbols: &Symbols) -> bool {
    let values = |text: &str| {
        let source = Source::new("closed form", text);
        let (tree, end) = (parse(&source).ok()?, from + exact.len());
        Reading { text: source.text(), end, indices: vec!["n"], calls: HashMap::new() }.read(&tree)
    };
    let exact = exact.iter().map(|value| Some(values(&plain_text(value, symbols)?)?.at(0)));
    let Some(exact) = exact.collect::<Option<Vec<_>>>() else { return false };
    let plus = |a: Values, b| Some(a.combine(b, Residue::plus));
    let found = summands(text).into_par_iter().map(values).try_reduce(|| Values::Fixed(ZERO), plus);
    let differences = |found: Values| {
        (from..).zip(exact).map(move |(n, exact)| exact.times(Residue::of(-1)).plus(found.at(n)))
    };
    found.is_some_and(|found| differences(found).all(|it| matches!(it, Residue(0, 1..))))
}

/// Cuts a long text before signs outside all brackets. If each piece is an expression, so that no
/// sign follows an operator, then the text is their sum.
fn summands(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'+' | b'-' if depth == 0 && at - start >= PIECE => {
                pieces.push(&text[start..at]);
                start = at;
            }
            _ => (),
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// An exact value, written without the printer, unless it is algebraic.
fn plain_text(value: &Constant, symbols: &Symbols) -> Option<String> {
    let mut text = String::from("0");
    for (constants, scalar) in value.iter() {
        (!scalar.is_algebraic()).then_some(())?;
        text += &format!("+({})", scalar.text(&|var| symbols.name(var, "n")));
        constants.factors().for_each(|(name, power)| text += &format!("*{name}^({power})"));
    }
    Some(text)
}

impl<'a> Reading<'a> {
    fn read(&mut self, node: &Node<'a>) -> Option<Values> {
        Some(match &node.kind {
            Kind::Integer(digits) => {
                let append = |value, digit| reduced(wide(value, 10) + u128::from(digit - b'0'));
                Values::Fixed(Residue(digits.bytes().fold(0, append), 1))
            }
            Kind::Symbol(_) if self.is_index(node) => self.each(Residue::of),
            Kind::Symbol(name) if !self.indices.contains(name) => named(name),
            Kind::Plus(terms) => self.fold(terms, Residue::plus)?,
            Kind::Times(factors) => self.fold(factors, Residue::times)?,
            Kind::Negative(inner) => self.read(inner)?.map(|_, it| it.times(Residue::of(-1))),
            Kind::Inverse(inner) => self.read(inner)?.map(|_, it| it.pow(-1)),
            Kind::Power(pair) => match (self.read(&pair[0])?, pair[1].integer()) {
                (base, Some(power)) => base.map(|_, it| it.pow(power)),
                (Values::Fixed(base), None) if self.is_index(&pair[1]) => {
                    self.each(|n| base.pow(n))
                }
                _ => return None,
            },
            Kind::Factorial(inner) if self.is_index(inner) => self.each(factorial),
            Kind::Call(..) => {
                let key = (*self.indices.last()?, &self.text[node.span.range()]);
                if let Some(known) = self.calls.get(&key) {
                    return Some(known.clone());
                }
                let values = self.call(node)?;
                self.calls.entry(key).or_insert(values).clone()
            }
            _ => return None,
        })
    }

    fn call(&mut self, node: &Node<'a>) -> Option<Values> {
        if !self.indices.iter().any(|index| node.mentions(index)) {
            return Some(named(&node.to_string()));
        }
        match node.call()? {
            ("S", [levels @ .., upper]) if self.is_index(upper) => self.nested_sum(levels),
            (head @ ("Sum" | "Product"), [body, range]) => {
                let [index, lower, upper] = range.list()? else { return None };
                (lower.integer() == Some(1) && self.is_index(upper)).then_some(())?;
                self.indices.push(index.symbol()?);
                let body = self.read(body);
                self.indices.pop();
                Some(match head {
                    "Sum" => self.running(&body?, ZERO, Residue::plus),
                    _ => self.running(&body?, ONE, Residue::times),
                })
            }
            ("Pochhammer", [start, length]) if self.is_index(length) => {
                let Values::Fixed(start) = self.read(start)? else { return None };
                Some(self.running(
                    &self.each(|k| start.plus(Residue::of(k - 1))),
                    ONE,
                    Residue::times,
                ))
            }
            ("Binomial", [top, bottom]) => {
                let (a, b) =
                    self.multiple(top).zip(self.multiple(bottom)).filter(|(a, b)| a >= b)?;
                let below = |n| factorial(b * n).times(factorial((a - b) * n));
                Some(self.each(|n| factorial(a * n).times(below(n).pow(-1))))
            }
            _ => None,
        }
    }

    /// The sum with the summands z^k/(a k + b)^c, in any of its three notations.
    fn nested_sum(&mut self, arguments: &[Node<'a>]) -> Option<Values> {
        let (levels, weights) =
            match arguments.split_last().and_then(|(last, rest)| Some((rest, last.list()?))) {
                Some(([triples], weights)) if triples.list().is_some() => {
                    (triples.list()?, Some(weights))
                }
                Some((powers, weights)) => (powers, Some(weights)),
                None => (arguments, None),
            };
        weights.is_none_or(|weights| weights.len() == levels.len()).then_some(())?;
        let mut sum = Values::Fixed(ONE);
        for (place, level) in levels.iter().enumerate().rev() {
            let (a, b, c) = match level.list() {
                Some([a, b, c]) => (a.integer()?, b.integer()?, c.integer()?),
                _ => (1, 0, level.integer()?),
            };
            let z = match weights.map(|weights| self.read(&weights[place])) {
                None if c != 0 => Residue::of(c.signum()),
                Some(Some(Values::Fixed(z))) if c > 0 => z,
                _ => return None,
            };
            let (mut power, mut total) = (ONE, ZERO);
            let partial = |k| {
                power = power.times(z);
                let summand = power.times(Residue::of(a * k as i64 + b).pow(-c.abs()));
                total = total.plus(summand.times(sum.at(k)));
                total
            };
            sum = Values::Each([ZERO].into_iter().chain((1..self.end).map(partial)).collect());
        }
        Some(sum)
    }

    fn is_index(&self, node: &Node) -> bool {
        node.symbol() == self.indices.last().copied()
    }

    /// The a of a*n.
    fn multiple(&self, node: &Node) -> Option<i64> {
        match &node.kind {
            Kind::Times(pair) if pair.len() == 2 && self.is_index(&pair[1]) => {
                pair[0].integer().filter(|a| (1..=8).contains(a))
            }
            _ => self.is_index(node).then_some(1),
        }
    }

    fn each(&self, value: impl Fn(i64) -> Residue) -> Values {
        Values::Each((0..self.end as i64).map(value).collect())
    }

    /// The sums or products from 1 up to each point.
    fn running(
        &self,
        body: &Values,
        mut total: Residue,
        operation: fn(Residue, Residue) -> Residue,
    ) -> Values {
        let partial = |k| {
            total = if k > 0 { operation(total, body.at(k)) } else { total };
            total
        };
        Values::Each((0..self.end).map(partial).collect())
    }

    fn fold(
        &mut self,
        nodes: &[Node<'a>],
        operation: impl Fn(Residue, Residue) -> Residue + Copy,
    ) -> Option<Values> {
        let (first, rest) = nodes.split_first()?;
        let first = self.read(first)?;
        rest.iter().try_fold(first, |total, node| Some(total.combine(self.read(node)?, operation)))
    }
}

fn factorial(n: i64) -> Residue {
    (1..=n).map(Residue::of).fold(ONE, Residue::times)
}

/// The residue that stands for a parameter or a constant.
fn named(name: &str) -> Values {
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    Values::Fixed(Residue(hasher.finish() % PRIME, 1))
}
