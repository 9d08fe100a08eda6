//! The values of a printed closed form modulo a prime, with a fixed residue for each name.
//!
//! This reads megabytes in the time that [`Direct`](super::Direct) takes for kilobytes. It can only
//! confirm: whatever it does not know, or finds different, is left to `Direct`.

mod field;

use crate::syntax::{Kind, Node, Source, parse};
use field::{Complex, Field, Real, Residue};
use rayon::prelude::*;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use sumflow_sums::Constant;
use sumflow_systems::problem::Symbols;

/// About so many bytes are one tree.
const PIECE: usize = 1 << 16;

/// The values at 0, 1, 2 and so on, or one value for all of them.
#[derive(Clone)]
enum Values<F> {
    Fixed(Residue<F>),
    Each(Vec<Residue<F>>),
}

impl<F: Field> Values<F> {
    fn at(&self, point: usize) -> Residue<F> {
        match self {
            Values::Fixed(value) => *value,
            Values::Each(values) => values[point],
        }
    }

    fn map(mut self, map: impl Fn(usize, Residue<F>) -> Residue<F>) -> Values<F> {
        match &mut self {
            Values::Fixed(value) => *value = map(0, *value),
            Values::Each(values) => (0..).zip(values).for_each(|(n, it)| *it = map(n, *it)),
        }
        self
    }

    /// For an operation that commutes.
    fn combine(
        self,
        other: Values<F>,
        operation: impl Fn(Residue<F>, Residue<F>) -> Residue<F>,
    ) -> Values<F> {
        let (long, short) = if let Values::Each(_) = self { (self, other) } else { (other, self) };
        long.map(|n, value| operation(value, short.at(n)))
    }
}

struct Reading<'a, F> {
    text: &'a str,
    /// The number of points.
    end: usize,
    /// The indices of the sums around a node, outermost first.
    indices: Vec<&'a str>,
    /// What `#` stands for.
    slot: Option<Residue<F>>,
    /// By index and text.
    calls: HashMap<(&'a str, &'a str), Values<F>>,
}

/// Whether a closed form in `n` is seen to agree, modulo the prime, with the values from `from` on.
pub fn agrees_modulo_prime(text: &str, from: usize, exact: &[Constant], symbols: &Symbols) -> bool {
    let exact = exact.iter().map(|value| plain_text(value, symbols)).collect::<Option<Vec<_>>>();
    exact.is_some_and(|exact| {
        agrees::<Real>(text, from, &exact) || agrees::<Complex>(text, from, &exact)
    })
}

fn agrees<F: Field>(text: &str, from: usize, exact: &[String]) -> bool {
    let values = |text: &str| {
        let source = Source::new("closed form", text);
        let (tree, end) = (parse(&source).ok()?, from + exact.len());
        let (text, indices) = (source.text(), vec!["n"]);
        Reading::<F> { text, end, indices, slot: None, calls: HashMap::new() }.read(&tree)
    };
    let exact = exact.iter().map(|value| Some(values(value)?.at(0)));
    let Some(exact) = exact.collect::<Option<Vec<_>>>() else { return false };
    let plus = |a: Values<F>, b| Some(a.combine(b, Residue::plus));
    let found = summands(text)
        .into_par_iter()
        .map(values)
        .try_reduce(|| Values::Fixed(Residue::of(0)), plus);
    let differences = |found: Values<F>| {
        (from..).zip(exact).map(move |(n, exact)| exact.negated().plus(found.at(n)))
    };
    found.is_some_and(|found| differences(found).all(Residue::is_zero))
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

impl<'a, F: Field> Reading<'a, F> {
    fn read(&mut self, node: &Node<'a>) -> Option<Values<F>> {
        Some(match &node.kind {
            Kind::Integer(digits) => Values::Fixed(Residue::of_digits(digits)),
            Kind::Slot => Values::Fixed(self.slot?),
            Kind::Symbol("I") => Values::Fixed(Residue::of(-1).root()?),
            Kind::Symbol(_) if self.is_index(node) => self.each(Residue::of),
            Kind::Symbol(name) if !self.indices.contains(name) => named(name),
            Kind::Plus(terms) => self.fold(terms, Residue::plus)?,
            Kind::Times(factors) => self.fold(factors, Residue::times)?,
            Kind::Negative(inner) => self.read(inner)?.map(|_, it| it.negated()),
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

    fn call(&mut self, node: &Node<'a>) -> Option<Values<F>> {
        if let Some(("Sqrt", [radicand])) = node.call()
            && let Some(radicand) = radicand.integer()
        {
            return Residue::radical(radicand).map(Values::Fixed);
        }
        if !self.indices.iter().any(|index| node.mentions(index)) {
            let name = node.to_string();
            return (self.slot.is_none() || !name.contains('#')).then(|| named(&name));
        }
        match node.call()? {
            ("RootSum", [polynomial, body]) => {
                let [first, second] = self.quadratic_roots(polynomial)?;
                Some(self.apply(body, first)?.combine(self.apply(body, second)?, Residue::plus))
            }
            ("S", [levels @ .., upper]) if self.is_index(upper) => self.nested_sum(levels),
            (head @ ("Sum" | "Product"), [body, range]) => {
                let [index, lower, upper] = range.list()? else { return None };
                (lower.integer() == Some(1) && self.is_index(upper)).then_some(())?;
                self.indices.push(index.symbol()?);
                let body = self.read(body);
                self.indices.pop();
                Some(match head {
                    "Sum" => self.running(&body?, Residue::of(0), Residue::plus),
                    _ => self.running(&body?, Residue::of(1), Residue::times),
                })
            }
            ("Pochhammer", [start, length]) if self.is_index(length) => {
                let Values::Fixed(start) = self.read(start)? else { return None };
                Some(self.running(
                    &self.each(|k| start.plus(Residue::of(k - 1))),
                    Residue::of(1),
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

    /// A pure function at a point.
    fn apply(&self, function: &Node<'a>, point: Residue<F>) -> Option<Values<F>> {
        let Kind::Function(body) = &function.kind else { return None };
        let (indices, calls) = (self.indices.clone(), HashMap::new());
        Reading { indices, slot: Some(point), calls, ..*self }.read(body)
    }

    /// The zeros of a function, if it is quadratic as far as a fourth point tells.
    fn quadratic_roots(&self, function: &Node<'a>) -> Option<[Residue<F>; 2]> {
        let at = |point| match self.apply(function, point)? {
            Values::Fixed(value) => Some(value),
            Values::Each(_) => None,
        };
        let (half, c) = (Residue::of(2).pow(-1), at(Residue::of(0))?);
        let b = at(Residue::of(1))?.plus(at(Residue::of(-1))?.negated()).times(half);
        let (a, r) = (at(Residue::of(1))?.plus(b.plus(c).negated()), named("#").at(0));
        at(r)?.negated().plus(a.times(r).plus(b).times(r).plus(c)).is_zero().then_some(())?;
        let root = b.times(b).plus(a.times(c).times(Residue::of(-4))).root()?;
        Some([root, root.negated()].map(|root| root.plus(b.negated()).times(half).times(a.pow(-1))))
    }

    /// The sum with the summands z^k/(a k + b)^c, in any of its three notations.
    fn nested_sum(&mut self, arguments: &[Node<'a>]) -> Option<Values<F>> {
        let (levels, weights) =
            match arguments.split_last().and_then(|(last, rest)| Some((rest, last.list()?))) {
                Some(([triples], weights)) if triples.list().is_some() => {
                    (triples.list()?, Some(weights))
                }
                Some((powers, weights)) => (powers, Some(weights)),
                None => (arguments, None),
            };
        weights.is_none_or(|weights| weights.len() == levels.len()).then_some(())?;
        let mut sum = Values::Fixed(Residue::of(1));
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
            let (mut power, mut total) = (Residue::of(1), Residue::of(0));
            let partial = |k| {
                power = power.times(z);
                let summand = power.times(Residue::of(a * k as i64 + b).pow(-c.abs()));
                total = total.plus(summand.times(sum.at(k)));
                total
            };
            sum = Values::Each(
                [Residue::of(0)].into_iter().chain((1..self.end).map(partial)).collect(),
            );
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

    fn each(&self, value: impl Fn(i64) -> Residue<F>) -> Values<F> {
        Values::Each((0..self.end as i64).map(value).collect())
    }

    /// The sums or products from 1 up to each point.
    fn running(
        &self,
        body: &Values<F>,
        mut total: Residue<F>,
        operation: fn(Residue<F>, Residue<F>) -> Residue<F>,
    ) -> Values<F> {
        let partial = |k| {
            total = if k > 0 { operation(total, body.at(k)) } else { total };
            total
        };
        Values::Each((0..self.end).map(partial).collect())
    }

    fn fold(
        &mut self,
        nodes: &[Node<'a>],
        operation: impl Fn(Residue<F>, Residue<F>) -> Residue<F> + Copy,
    ) -> Option<Values<F>> {
        let (first, rest) = nodes.split_first()?;
        let first = self.read(first)?;
        rest.iter().try_fold(first, |total, node| Some(total.combine(self.read(node)?, operation)))
    }
}

fn factorial<F: Field>(n: i64) -> Residue<F> {
    (1..=n).map(Residue::of).fold(Residue::of(1), Residue::times)
}

/// The residue that stands for a parameter or a constant.
fn named<F: Field>(name: &str) -> Values<F> {
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    Values::Fixed(Residue::of(hasher.finish() as i64))
}
