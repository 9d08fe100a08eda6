//! An expression for SymPy. Nested sums are written out, since it has no name for them.

use crate::closed::Class;
use crate::syntax::{Kind, Node};
use std::collections::BTreeSet;
use sumflow_constants::is_builtin;
use sumflow_constants::relations::polylogarithm_weight;

/// The names that SymPy has too.
const NAMES: [(&str, &str); 17] = [
    ("I", "I"),
    ("E", "E"),
    ("Pi", "pi"),
    ("EulerGamma", "EulerGamma"),
    ("Catalan", "Catalan"),
    ("Infinity", "oo"),
    ("Sqrt", "sqrt"),
    ("Log", "log"),
    ("Exp", "exp"),
    ("Gamma", "gamma"),
    ("PolyGamma", "polygamma"),
    ("PolyLog", "polylog"),
    ("Zeta", "zeta"),
    ("Binomial", "binomial"),
    ("Pochhammer", "rf"),
    ("Sum", "Sum"),
    ("Product", "Product"),
];

/// Statements that define `result`. `None` for a `Root`, since SymPy numbers roots otherwise.
pub(crate) fn python(node: &Node) -> Option<String> {
    let mut writer = Writer::default();
    let body = writer.sum(node)?;
    let define = |name: &String| format!("{name} = sp.Symbol(\"{name}\")\n");
    let symbols = String::from_iter(writer.symbols.iter().map(define));
    Some(format!("import sympy as sp\n{symbols}result = {body}\n"))
}

#[derive(Default)]
struct Writer {
    symbols: BTreeSet<String>,
}

fn sympy(name: &str) -> Option<String> {
    NAMES.iter().find(|pair| pair.0 == name).map(|pair| format!("sp.{}", pair.1))
}

/// Whether Python would take this for one of its own integers, which it divides inexactly.
fn is_native(node: &Node) -> bool {
    match node.kind {
        Kind::Integer(_) => true,
        Kind::Plus(_) | Kind::Times(_) | Kind::Negative(_) | Kind::Power(_) => {
            node.children().all(is_native)
        }
        _ => false,
    }
}

impl Writer {
    fn sum(&mut self, node: &Node) -> Option<String> {
        Some(match &node.kind {
            // Python nests a chain of operators, and refuses a long one.
            Kind::Plus(terms) if terms.len() > 100 => format!("sp.Add({})", self.list(terms)?),
            Kind::Plus(terms) => self.each(terms)?.join(" + ").replace(" + -", " - "),
            Kind::Negative(inner) if matches!(inner.kind, Kind::Plus(_)) => {
                format!("-{}", self.atom(inner)?)
            }
            Kind::Negative(inner) => format!("-{}", self.sum(inner)?),
            Kind::Times(factors) => self.product(factors)?,
            Kind::Inverse(_) => self.product(std::slice::from_ref(node))?,
            Kind::Power(pair) if is_native(node) && pair[1].integer().is_none_or(|k| k < 0) => {
                format!("sp.Pow({})", self.list(&pair[..])?)
            }
            Kind::Power(pair) => format!("{}**{}", self.atom(&pair[0])?, self.atom(&pair[1])?),
            _ => self.atom(node)?,
        })
    }

    fn product(&mut self, factors: &[Node]) -> Option<String> {
        let mut text = String::new();
        for (position, factor) in factors.iter().enumerate() {
            let (operator, own) = match &factor.kind {
                Kind::Inverse(inner) => ("/", &**inner),
                _ => ("*", factor),
            };
            let is_bare = match &own.kind {
                Kind::Negative(_) => position == 0 && operator == "*",
                kind => matches!(kind, Kind::Power(_)),
            };
            let next = if is_bare { self.sum(own)? } else { self.atom(own)? };
            text = match (operator, text.as_str()) {
                ("*", "") => next,
                ("/", _) if is_native(own) && factors[..position].iter().all(is_native) => {
                    format!("sp.Rational({}, {next})", if position == 0 { "1" } else { &text })
                }
                (_, "") => format!("1/{next}"),
                _ => text + operator + &next,
            };
        }
        Some(text)
    }

    fn atom(&mut self, node: &Node) -> Option<String> {
        Some(match &node.kind {
            Kind::Integer(digits) => (*digits).into(),
            Kind::Symbol(name) => self.name(name),
            Kind::Slot => self.name("#"),
            Kind::Plus(_)
            | Kind::Times(_)
            | Kind::Negative(_)
            | Kind::Inverse(_)
            | Kind::Power(_) => {
                format!("({})", self.sum(node)?)
            }
            Kind::Factorial(inner) => format!("sp.factorial({})", self.sum(inner)?),
            Kind::List(elements) => format!("sp.Tuple({})", self.list(elements)?),
            Kind::Equal(pair) => format!("sp.Eq({})", self.list(&pair[..])?),
            _ => node.call().and_then(|(head, arguments)| self.call(head, arguments))?,
        })
    }

    fn each(&mut self, nodes: &[Node]) -> Option<Vec<String>> {
        nodes.iter().map(|node| self.sum(node)).collect()
    }

    fn list(&mut self, nodes: &[Node]) -> Option<String> {
        Some(self.each(nodes)?.join(", "))
    }

    fn name(&mut self, name: &str) -> String {
        // No keyword of Python is a letter and digits.
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        match (sympy(name).filter(|_| is_builtin(name) || name.starts_with('I')), name) {
            (Some(own), _) => own,
            (_, "ln2") => "sp.log(2)".into(),
            _ if let Some(weight) = polylogarithm_weight(name) => {
                format!("sp.polylog({weight}, sp.Rational(1, 2))")
            }
            _ if is_builtin(name) => format!("sp.zeta({})", &name[1..]),
            _ if stem.len() == 1 && stem.starts_with(char::is_alphabetic) => {
                self.symbols.insert(name.into());
                name.into()
            }
            _ => format!("sp.Symbol({name:?})"),
        }
    }

    fn call(&mut self, head: &str, arguments: &[Node]) -> Option<String> {
        Some(match (head, arguments) {
            ("Root", _) => return None,
            ("S", [levels @ .., upper]) => self.nested_sum(levels, upper)?,
            ("RootSum", [Node { kind: Kind::Function(polynomial), .. }, function]) => {
                let (root, body) = match (&function.kind, function.call()) {
                    (Kind::Function(body), _) => (self.name("#"), &**body),
                    (_, Some(("Function", [root, body]))) => (self.atom(root)?, body),
                    _ => return None,
                };
                let (polynomial, body) = (self.sum(polynomial)?, self.sum(body)?);
                format!(
                    "sum(sp.Lambda({root}, {body})(r) for r in sp.Poly({polynomial}).all_roots())"
                )
            }
            ("Piecewise", [cases]) => {
                let mut pieces = Vec::new();
                for case in cases.list()? {
                    let (piece, Class { index, modulus, residue }) = Class::of_case(case)?;
                    let [piece, n, m, r] = [piece, index, modulus, residue].map(|it| self.sum(it));
                    pieces.push(format!("({}, sp.Eq(sp.Mod({}, {}), {}))", piece?, n?, m?, r?));
                }
                format!("sp.Piecewise({})", pieces.join(", "))
            }
            _ => {
                // With three arguments, `PolyLog` is Nielsen's.
                let own = sympy(head).filter(|_| arguments.len() <= 2);
                let own = own.unwrap_or_else(|| format!("sp.Function({head:?})"));
                format!("{own}({})", self.list(arguments)?)
            }
        })
    }

    /// The levels z^k/(a k + b)^c, in any of the three notations.
    fn nested_sum(&mut self, arguments: &[Node], upper: &Node) -> Option<String> {
        let (levels, weights) = match arguments {
            [levels @ .., Node { kind: Kind::List(weights), .. }] => {
                (levels.first().and_then(Node::list).unwrap_or(levels), &weights[..])
            }
            _ => (arguments, &[][..]),
        };
        // No symbol of an input starts with an underscore.
        let index = |depth: usize| format!("_k{}", depth + 1);
        let mut text = String::new();
        for (depth, level) in levels.iter().enumerate().rev() {
            let k = index(depth);
            let (linear, c) = match level.list() {
                Some([a, b, c]) => {
                    (format!("({}*{k} + {})", a.integer()?, b.integer()?), c.integer()?)
                }
                _ => (k.clone(), level.integer()?),
            };
            let above = match weights.get(depth) {
                Some(z) if z.integer() != Some(1) => format!("{}**{k}", self.atom(z)?),
                None if c < 0 => format!("(-1)**{k}"),
                _ => "1".into(),
            };
            let bound = if depth == 0 { self.sum(upper)? } else { index(depth - 1) };
            let inner = if text.is_empty() { text } else { format!("*{text}") };
            text = format!("sp.Sum({above}/{linear}**{}{inner}, ({k}, 1, {bound}))", c.abs());
            self.symbols.insert(k);
        }
        Some(text)
    }
}
