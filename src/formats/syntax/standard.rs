//! The functions of SymPy, Maple, Maxima and FORM (with summer and harmpol), as Mathematica's.

use super::{Kind, Node, Span};

/// Functions that can have one argument: Mathematica's name, and the others.
const UNARY: &[(&str, &[&str])] = &[
    ("Abs", &["abs", "abs_"]),
    ("ArcCos", &["acos", "arccos", "acos_"]),
    ("ArcCosh", &["acosh", "arccosh"]),
    ("ArcSin", &["asin", "arcsin", "asin_"]),
    ("ArcSinh", &["asinh", "arcsinh"]),
    ("ArcTan", &["atan", "arctan", "atan_"]),
    ("ArcTanh", &["atanh", "arctanh"]),
    ("BellB", &["bell"]),
    ("BernoulliB", &["bernoulli", "bern"]),
    ("CatalanNumber", &["catalan"]),
    ("Ceiling", &["ceil", "ceiling"]),
    ("Cos", &["cos", "cos_"]),
    ("Cosh", &["cosh", "cosh_"]),
    ("Cot", &["cot"]),
    ("Coth", &["coth"]),
    ("Csc", &["csc"]),
    ("DiracDelta", &["Dirac"]),
    ("Erf", &["erf"]),
    ("EulerE", &["euler"]),
    ("Exp", &["exp", "exp_"]),
    ("Factorial", &["factorial", "fac", "fac_"]),
    ("Factorial2", &["factorial2", "doublefactorial", "double_factorial"]),
    ("Fibonacci", &["fibonacci", "fib"]),
    ("Floor", &["floor"]),
    ("Gamma", &["gamma", "GAMMA"]),
    ("HarmonicNumber", &["harmonic", "harmonic_number"]),
    ("HeavisideTheta", &["Heaviside"]),
    ("KroneckerDelta", &["delta", "delta_", "kron_delta"]),
    ("Log", &["log", "ln", "ln_"]),
    ("LogGamma", &["loggamma", "lnGAMMA", "log_gamma"]),
    ("LucasL", &["lucas"]),
    ("O", &["Order"]),
    ("PolyGamma", &["polygamma", "digamma", "Psi", "psi"]),
    ("Sec", &["sec"]),
    ("Sign", &["signum", "sig_"]),
    ("Sin", &["sin", "sin_"]),
    ("Sinh", &["sinh", "sinh_"]),
    ("Sqrt", &["sqrt", "sqrt_"]),
    ("Subfactorial", &["subfactorial"]),
    ("Tan", &["tan", "tan_"]),
    ("Tanh", &["tanh", "tanh_"]),
    ("UnitStep", &["theta", "theta_"]),
    ("Zeta", &["zeta"]),
];

/// Functions of several arguments. Their comma shows that they are calls.
const SEVERAL: &[(&str, &[&str])] = &[
    ("Beta", &["beta"]),
    ("Binomial", &["binomial", "bino", "binom_"]),
    ("HypergeometricPFQ", &["hyper", "hypergeom", "hypergeometric"]),
    ("Mod", &["mod", "mod_"]),
    ("Pochhammer", &["pochhammer", "rf", "RisingFactorial"]),
    ("PolyLog", &["polylog"]),
];

/// Functions of one argument that become arithmetic.
const ARITHMETIC: &[&str] = &[
    "den", "Den", "num", "sign", "sign_", "invfac", "invfac_", "thetap", "thetap_", "deltap",
    "deltap_", "Integer",
];

/// Whether this is Mathematica's name of a standard function that can have one argument.
pub fn is_standard(name: &str) -> bool {
    UNARY.iter().any(|(own, _)| *own == name)
}

/// Whether `name(a)` is a call in one of the programs.
pub(super) fn is_unary(name: &str) -> bool {
    ARITHMETIC.contains(&name) || own_name(UNARY, name).is_some()
}

fn own_name(table: &[(&'static str, &[&str])], name: &str) -> Option<&'static str> {
    table.iter().find(|(own, others)| *own == name || others.contains(&name)).map(|row| row.0)
}

/// Makes nodes that stand where a call was written.
#[derive(Clone, Copy)]
pub(crate) struct At(pub Span);

impl At {
    pub fn node(self, kind: Kind) -> Node {
        Node { kind, span: self.0 }
    }

    pub fn call<'a>(self, head: &'a str, arguments: Vec<Node<'a>>) -> Node<'a> {
        self.node(Kind::Call(Box::new(self.node(Kind::Symbol(head))), arguments))
    }

    pub fn integer(self, digits: &str) -> Node<'_> {
        self.node(Kind::Integer(digits))
    }

    fn negative(self, inner: Node) -> Node {
        self.node(Kind::Negative(Box::new(inner)))
    }

    fn inverse(self, inner: Node) -> Node {
        self.node(Kind::Inverse(Box::new(inner)))
    }

    fn factorial(self, inner: Node) -> Node {
        self.node(Kind::Factorial(Box::new(inner)))
    }

    fn power<'a>(self, base: Node<'a>, exponent: Node<'a>) -> Node<'a> {
        self.node(Kind::Power(Box::new([base, exponent])))
    }

    fn one_minus(self, inner: Node) -> Node {
        self.node(Kind::Plus(vec![self.integer("1"), self.negative(inner)]))
    }

    fn list(self, elements: Vec<Node>) -> Node {
        self.node(Kind::List(elements))
    }
}

/// Translates all the calls of a tree in FORM's syntax.
pub(crate) fn translate_form(node: &mut Node) {
    node.children_mut().for_each(translate_form);
    match &mut node.kind {
        Kind::Symbol(name @ "i_") => *name = "I",
        Kind::Symbol(name @ "pi_") => *name = "Pi",
        Kind::Call(head, arguments) => {
            if let Some(name) = head.symbol() {
                *node = translated(name, std::mem::take(arguments), node.span);
            }
        }
        _ => {}
    }
}

/// Writes the steps and deltas whose argument passes `test` as binomials, which closed forms have:
/// for an integer m, Binomial[m,m] is 1 from m = 0 on, and Binomial[0,m] is 1 only there.
pub(crate) fn steps_as_binomials(node: &mut Node, test: &impl Fn(&Node) -> bool) {
    fn is_integral(node: &Node) -> bool {
        match node.kind {
            Kind::Integer(_) | Kind::Symbol(_) => true,
            Kind::Plus(_) | Kind::Times(_) | Kind::Negative(_) => node.children().all(is_integral),
            _ => false,
        }
    }
    let at = At(node.span);
    let (is_delta, argument) = match node.call() {
        Some(("UnitStep", [only])) => (false, only.clone()),
        Some(("KroneckerDelta", [only])) => (true, only.clone()),
        Some(("KroneckerDelta", [first, second])) => {
            (true, at.node(Kind::Plus(vec![first.clone(), at.negative(second.clone())])))
        }
        _ => return node.children_mut().for_each(|child| steps_as_binomials(child, test)),
    };
    if is_integral(&argument) && test(&argument) {
        let top = if is_delta { at.integer("0") } else { argument.clone() };
        *node = at.call("Binomial", vec![top, argument]);
    }
}

/// What `name(arguments)` means.
pub(super) fn translated<'a>(name: &'a str, arguments: Vec<Node<'a>>, span: Span) -> Node<'a> {
    let at = At(span);
    let special = match &arguments[..] {
        [only] => of_one(name, only, at),
        [first, second] => of_two(name, first, second, at),
        _ => None,
    };
    let special = special
        .or_else(|| with_word(name, &arguments, at))
        .or_else(|| with_range(name, &arguments, at))
        .or_else(|| derivative(name, &arguments, at));
    special.unwrap_or_else(|| match name {
        "List" => at.list(arguments),
        _ => at.call(own_name(UNARY, name).or(own_name(SEVERAL, name)).unwrap_or(name), arguments),
    })
}

fn of_one<'a>(name: &str, argument: &Node<'a>, at: At) -> Option<Node<'a>> {
    let inner = || argument.clone();
    Some(match name.trim_end_matches('_') {
        "den" | "Den" => at.inverse(inner()),
        "num" | "Integer" => at.node(inner().kind),
        "S" if argument.integer().is_some() => at.node(inner().kind),
        "sign" => at.power(at.negative(at.integer("1")), inner()),
        "factorial" | "fac" => at.factorial(inner()),
        "invfac" => at.inverse(at.factorial(inner())),
        "thetap" => at.one_minus(at.call("UnitStep", vec![at.negative(inner())])),
        "deltap" => at.one_minus(at.call("KroneckerDelta", vec![inner()])),
        // Beside harmonic polylogarithms, this is the distribution at x = 1.
        "delta" if argument.to_string() == "1-x" => at.call("DiracDelta", vec![inner()]),
        _ => return None,
    })
}

fn of_two<'a>(name: &str, first: &Node<'a>, second: &Node<'a>, at: At) -> Option<Node<'a>> {
    let both = || [first.clone(), second.clone()];
    Some(match name {
        "pow" | "Pow" => at.power(first.clone(), second.clone()),
        "rat" | "Rational" => at.node(Kind::Times(vec![first.clone(), at.inverse(second.clone())])),
        "invbino" => at.inverse(at.call("Binomial", both().into())),
        "ff" | "FallingFactorial" => at.node(Kind::Times(vec![
            at.call("Binomial", both().into()),
            at.factorial(second.clone()),
        ])),
        "log" => at.node(Kind::Times(vec![
            at.call("Log", vec![first.clone()]),
            at.inverse(at.call("Log", vec![second.clone()])),
        ])),
        "gen_harmonic_number" => at.call("HarmonicNumber", vec![second.clone(), first.clone()]),
        "Eq" => at.node(Kind::Equal(Box::new(both()))),
        _ => return None,
    })
}

/// `S(R(1,-2),N)`, `S(R(1,2),X(2,1),N)` and `H(R(-2,0),x)`.
fn with_word<'a>(name: &'a str, arguments: &[Node<'a>], at: At) -> Option<Node<'a>> {
    let ([word, between @ .., last], "S" | "H") = (arguments, name) else { return None };
    let ("R", word) = word.call()? else { return None };
    let mut own = Vec::new();
    match (name, between) {
        (_, []) if word.is_empty() => return Some(at.integer("1")),
        ("S", []) => own.extend_from_slice(word),
        ("S", [weights]) => {
            let ("X", weights) = weights.call()? else { return None };
            match word.first()?.list() {
                Some(_) => own.push(at.list(word.to_vec())),
                None => own.extend_from_slice(word),
            }
            own.push(at.list(weights.to_vec()));
        }
        ("H", []) => {
            // An index of size m stands for m - 1 zeros before its sign.
            for index in word {
                let index = index.integer().filter(|index| index.abs() <= 100)?;
                own.extend((1..index.abs()).map(|_| at.integer("0")));
                let letter = at.integer(if index == 0 { "0" } else { "1" });
                own.push(if index < 0 { at.negative(letter) } else { letter });
            }
        }
        _ => return None,
    }
    own.push(last.clone());
    Some(at.call(name, own))
}

/// Sums, products and integrals. SymPy's `(k, 1, n)` and Maple's `k = 1..n` are lists already.
fn with_range<'a>(name: &str, arguments: &[Node<'a>], at: At) -> Option<Node<'a>> {
    let head = match name {
        "Sum" | "sum" | "sum_" | "summation" | "add" => "Sum",
        "Product" | "product" | "mul" => "Product",
        "Integrate" | "Integral" | "integrate" | "Int" | "int" => "Integrate",
        _ => return None,
    };
    let (body, mut ranges) = match arguments {
        [body, ranges @ ..] if ranges.iter().all(|range| range.list().is_some()) => {
            // SymPy has the innermost range first.
            let is_sympy = |range: &Node| !matches!(range.list(), Some([_, _]));
            let mut ranges = ranges.to_vec();
            if ranges.iter().all(is_sympy) {
                ranges.reverse();
            }
            (body, ranges)
        }
        [range @ .., body] if range.len() == 3 && ["Sum", "sum_", "Product"].contains(&name) => {
            (body, vec![at.list(range.to_vec())])
        }
        [body, range @ ..] if range.len() == 3 => (body, vec![at.list(range.to_vec())]),
        _ => return None,
    };
    for bound in ranges.iter_mut().flat_map(|range| range.children_mut().skip(1)) {
        if let Kind::Symbol(name @ ("oo" | "inf" | "infinity")) = &mut bound.kind {
            *name = "Infinity";
        }
    }
    ranges.insert(0, body.clone());
    Some(at.call(head, ranges))
}

/// `diff(f, x, x)`, `diff(f, x, 2)`, `diff(f, (x, 2))` and Maple's `diff(f, x$2)`.
fn derivative<'a>(name: &str, arguments: &[Node<'a>], at: At) -> Option<Node<'a>> {
    let ("diff" | "Diff" | "Derivative", [inner, steps @ ..]) = (name, arguments) else {
        return None;
    };
    let mut own = vec![inner.clone()];
    for step in steps {
        let step = match (&step.kind, step.symbol().and_then(|name| name.split_once('$'))) {
            (Kind::Integer(_), _) if own.len() > 1 => at.list(vec![own.pop()?, step.clone()]),
            (_, Some((variable, order))) if order.parse::<u32>().is_ok() => {
                at.list(vec![at.node(Kind::Symbol(variable)), at.integer(order)])
            }
            _ => step.clone(),
        };
        own.push(step);
    }
    (own.len() > 1).then(|| at.call("D", own))
}
