//! The functions, sums and integrals that an input may hold.

use super::compile::Compiler;
use crate::syntax::{Fault, Kind, Node};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::series::tail;
use sumflow_definite::{Ending, Level, Range, Sum, Tree};

/// The weight of a nested sum or a polylogarithm, and the order of `PolyGamma`.
const WEIGHT: i64 = 100;

/// The calls, with the way to write each.
const CALLS: &[(&str, &str)] = &[
    ("Sum", "Sum[f, {j, 0, n}, {k, 1, Infinity}]"),
    ("Product", "Product[f, {k, 1, n}]"),
    ("Integrate", "Integrate[f, {u, 0, 1}, {v, 0, 1}]"),
    ("S", "S[2,-1,n], S[2,1,{1/2,3},n] or S[{{2,1,3},{1,0,1}},{-1,1},n]"),
    ("Gamma", "Gamma[n+ep]"),
    ("Beta", "Beta[n+ep, 1-ep]"),
    ("Binomial", "Binomial[n,k]"),
    ("Pochhammer", "Pochhammer[1+ep,n]"),
    ("PolyGamma", "PolyGamma[n+ep] or PolyGamma[1,n+ep]"),
    ("HarmonicNumber", "HarmonicNumber[n+ep] or HarmonicNumber[n+ep,2]"),
    ("HypergeometricPFQ", "HypergeometricPFQ[{a,b,c}, {d,e}, 1]"),
    ("Hypergeometric2F1", "Hypergeometric2F1[a,b,c,x]"),
    ("Log", "Log[1-x]"),
    ("PolyLog", "PolyLog[2,x] or PolyLog[1,2,x]"),
    ("H", "H[0,1,-1,x]"),
    ("HPL", "HPL[{2,-1},x]"),
];

impl Compiler<'_> {
    #[inline(never)]
    pub(super) fn call(&mut self, node: &Node) -> Result<Tree, Fault> {
        let (head, arguments) = node.call().unwrap_or_default();
        let usage = CALLS.iter().find(|call| call.0 == head);
        match (self.known_call(head, arguments, node)?, usage) {
            (Some(tree), _) => Ok(tree),
            (None, _) if self.is_constant(node) && head != "Integrate" => self.value(node),
            (None, Some((_, usage))) => Err(node
                .fault(format!("`{head}` has the wrong arguments"))
                .help(format!("write {usage}"))),
            (None, None) => Err(Fault::beyond(node.span, &format!("`{head}` in this place"))
                .suggest(head, CALLS.iter().map(|call| call.0))),
        }
    }

    /// `None` if the head or the arguments are not known.
    fn known_call(
        &mut self,
        head: &str,
        arguments: &[Node],
        node: &Node,
    ) -> Result<Option<Tree>, Fault> {
        let one = Fraction::one();
        Ok(Some(match (head, arguments) {
            ("Sum" | "Product" | "Integrate", [body, ranges @ ..]) if !ranges.is_empty() => {
                return self.ranges(head, body, ranges, node);
            }
            ("S", [levels @ .., upper]) => return self.nested(levels, upper),
            ("H" | "HPL" | "PolyLog", [indices @ .., point]) => {
                let Some(letters) = letters(head, indices) else { return Ok(None) };
                Tree::Polylogarithm(letters, self.fraction(point)?)
            }
            ("Log", [point]) => Tree::logarithm(self.fraction(point)?),
            ("Gamma", [a]) => Tree::Gamma(self.fraction(a)?, 1),
            ("Factorial", [a]) => Tree::Gamma(self.fraction(a)? + one, 1),
            ("Factorial2", [a]) => Tree::DoubleFactorial(self.fraction(a)?),
            ("Beta", [a, b]) => Tree::beta(self.fraction(a)?, self.fraction(b)?),
            ("Binomial", [a, b]) => Tree::Binomial(self.fraction(a)?, self.fraction(b)?),
            ("Pochhammer", [a, b]) => Tree::Pochhammer(self.fraction(a)?, self.fraction(b)?),
            ("Power", [base, exponent]) => self.power(base, self.fraction(exponent)?, node)?,
            ("Sqrt", [base]) => self.power(base, Fraction::ratio(1, 2), node)?,
            ("HoldForm", [inner]) => self.tree(inner)?,
            ("PolyGamma", [order @ .., a]) => match optional(order, 0) {
                Some(order) => Tree::PolyGamma(order, self.fraction(a)?),
                None => return Ok(None),
            },
            ("HarmonicNumber", [a, weight @ ..]) => match optional(weight, 1) {
                Some(weight) => self.harmonic_number(self.fraction(a)?, weight),
                None => return Ok(None),
            },
            ("Exp", [z]) => return self.hypergeometric(&[], &[], z, node),
            ("Hypergeometric2F1", [upper @ .., c, z]) if upper.len() == 2 => {
                return self.hypergeometric(upper, std::slice::from_ref(c), z, node);
            }
            ("HypergeometricPFQ", [upper, lower, z]) => match (upper.list(), lower.list()) {
                (Some(upper), Some(lower)) => return self.hypergeometric(upper, lower, z, node),
                _ => return Ok(None),
            },
            ("SeriesData", _) => {
                let (terms, precision) = self.expander.series_data(node)?;
                let mut all = vec![Tree::Value(tail(precision))];
                for (coefficient, power) in Vec::from_iter(terms) {
                    all.push(Tree::product(vec![Tree::Rational(power), self.tree(coefficient)?]));
                }
                Tree::Plus(all)
            }
            _ => return Ok(None),
        }))
    }

    /// Away from 1, a function of numbers alone stays a constant that is known by its spelling.
    fn hypergeometric(
        &mut self,
        upper: &[Node],
        lower: &[Node],
        z: &Node,
        node: &Node,
    ) -> Result<Option<Tree>, Fault> {
        let each = |nodes: &[Node]| nodes.iter().map(|it| self.fraction(it)).collect();
        let (upper, lower): (Result<Vec<_>, _>, Result<Vec<_>, _>) = (each(upper), each(lower));
        let (upper, lower, z) = (upper?, lower?, self.fraction(z)?);
        let has_regulator = upper.iter().chain(&lower).any(|a| a.depends_on(Var::EP));
        let is_number = self.is_constant(node) && !has_regulator && !z.is_one();
        Ok((!is_number).then(|| Tree::Hypergeometric(upper, lower, z, self.place(node))))
    }

    fn harmonic_number(&self, argument: Fraction, weight: i64) -> Tree {
        let is_integer =
            argument.denominator().is_one() && argument.variables().all(|var| self.moves(var));
        match is_integer {
            true => Tree::Nested(vec![level([1, 0, weight], Fraction::one())], argument),
            false => Tree::harmonic_number(argument, weight),
        }
    }

    fn nested(&mut self, levels: &[Node], upper: &Node) -> Result<Option<Tree>, Fault> {
        let Some((last, powers)) = levels.split_last() else { return Ok(None) };
        let upper = self.fraction(upper)?;
        let Some(weights) = last.list() else {
            let word = integers(levels).filter(|word| !word.contains(&0));
            return Ok(word.map(|word| match word[..] {
                [weight @ 1..=WEIGHT] if upper.depends_on(Var::EP) => {
                    Tree::harmonic_number(upper, weight)
                }
                _ => {
                    let levels = word.iter().map(|i| level([1, 0, i.abs()], i.signum().into()));
                    Tree::Nested(levels.collect(), upper)
                }
            }));
        };
        let triples: Option<Vec<[i64; 3]>> = match powers {
            [Node { kind: Kind::List(triples), .. }] => {
                triples.iter().map(|triple| integers(triple.list()?)?.try_into().ok()).collect()
            }
            _ => integers(powers)
                .and_then(|all| all.iter().map(|&c| (c > 0).then_some([1, 0, c])).collect()),
        };
        let fits = |all: &Vec<[i64; 3]>| {
            all.len() == weights.len() && all.iter().all(|[a, b, _]| (*a, *b) != (0, 0))
        };
        let Some(triples) = triples.filter(fits) else { return Ok(None) };
        let mut levels = Vec::new();
        for (triple, weight) in triples.into_iter().zip(weights) {
            let value = self.fraction(weight)?;
            if value.variables().any(|var| var == Var::EP || self.moves(var)) {
                return Err(Fault::beyond(weight.span, "an index or the regulator in a weight"));
            }
            levels.push(level(triple, value));
        }
        Ok(Some(Tree::Nested(levels, upper)))
    }

    /// The first range is the outermost.
    fn ranges(
        &mut self,
        head: &str,
        body: &Node,
        ranges: &[Node],
        node: &Node,
    ) -> Result<Option<Tree>, Fault> {
        let Some((range, inner)) = ranges.split_first() else { return self.tree(body).map(Some) };
        let (name, lower, upper) = match range.list() {
            Some([name, upper]) if head != "Integrate" => (name, Fraction::one(), upper),
            Some([name, lower, upper]) => (name, self.fraction(lower)?, upper),
            _ => return Ok(None),
        };
        let Some(name) = name.symbol() else {
            return Err(Fault::beyond(name.span, "an index that is no symbol"));
        };
        let upper = match upper.call() {
            _ if upper.symbol() == Some("Infinity") => None,
            Some(("Floor", [bound])) if head != "Integrate" => Some(self.fraction(bound)?),
            _ => Some(self.fraction(upper)?),
        };
        let (outer, index) = (self.scope.clone(), self.next_variable(node)?);
        // Any interval is mapped onto the unit interval, so a simplex becomes the cube.
        let length = upper.as_ref().map(|upper| upper - &lower).filter(|length| {
            let variables = length.variables().chain(lower.variables());
            variables.into_iter().all(|var| self.continuous[1..].contains(&var))
                && !length.is_zero()
        });
        let value = match (head, &length) {
            ("Integrate", Some(length)) => &lower + length * Fraction::var(index),
            ("Integrate", None) => return Err(Fault::beyond(range.span, "this interval")),
            _ => Fraction::var(index),
        };
        self.scope.define(name, value);
        self.continuous.extend((head == "Integrate").then_some(index));
        let body = self.ranges(head, body, inner, node);
        self.continuous.retain(|var| *var != index);
        (self.scope, self.depth) = (outer, self.depth - 1);
        let (Some(body), place) = (body?, self.place(node)) else { return Ok(None) };
        let range = Range { index, lower, upper };
        Ok(Some(match (head, body) {
            ("Sum", body) => Tree::Sum(Box::new(Sum {
                range,
                body,
                ending: Ending::Converges,
                place: Some(place),
            })),
            ("Product", Tree::Rational(factor)) => Tree::Product(range, factor),
            ("Product", _) => return Err(Fault::beyond(node.span, "this product")),
            (_, body) => {
                let body = Tree::product(vec![Tree::Rational(length.unwrap_or_default()), body]);
                Tree::Integral(vec![index], Box::new(body), place)
            }
        }))
    }
}

/// The summand z^k/(a k + b)^c.
fn level([a, b, c]: [i64; 3], weight: Fraction) -> Level {
    let linear = Fraction::var(Var::N) * Fraction::from(a) + Fraction::from(b);
    Level { weight, rational: linear.pow(-c), is_strict: false }
}

fn integers(nodes: &[Node]) -> Option<Vec<i64>> {
    let small = |node: &Node| node.integer().filter(|i| i.abs() <= WEIGHT);
    nodes.iter().map(small).collect::<Option<_>>().filter(|_| nodes.len() as i64 <= WEIGHT)
}

/// An integer argument that is at least `least`, and is that if it is left out.
fn optional(nodes: &[Node], least: i64) -> Option<i64> {
    match integers(nodes)?[..] {
        [] => Some(least),
        [given] if given >= least => Some(given),
        _ => None,
    }
}

/// The letters of a harmonic polylogarithm. The index m stands for m - 1 zeros and a 1.
fn letters(head: &str, indices: &[Node]) -> Option<Vec<Fraction>> {
    let listed = if let [only] = indices { only.list() } else { None };
    let indices = match (head, &integers(listed.unwrap_or(indices))?[..]) {
        ("PolyLog", &[weight @ 1..=WEIGHT]) => vec![weight],
        ("PolyLog", &[zeros @ 1..=WEIGHT, ones @ 1..=WEIGHT]) => {
            [vec![0; zeros as usize], vec![1; ones as usize]].concat()
        }
        ("PolyLog", _) | (_, []) => return None,
        (_, indices) => indices.to_vec(),
    };
    let spelt = |index: i64| {
        std::iter::repeat_n(0, (index.abs() - 1).max(0) as usize).chain([index.signum()])
    };
    Some(indices.into_iter().flat_map(spelt).map(Fraction::from).collect())
}
