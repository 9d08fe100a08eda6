//! Trees to rational functions.

use super::{power, product, sum};
use crate::syntax::{Fault, Kind, Node, is_standard, limits, nearest};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Integer, Var};
use sumflow_constants::radical::{imaginary_unit, numbered_root};
use sumflow_constants::{InField, is_builtin};

/// Calls that are arithmetic. `num`, `den` and `prefactor` are Kira's, `Den` is Reduze's.
const ARITHMETIC: &[&str] = &[
    "Sqrt",
    "sqrt_",
    "Den",
    "den",
    "num",
    "prefactor",
    "rat",
    "Power",
    "Rational",
    "Complex",
    "Root",
];
/// Taken for a symbol, `Sqrt(5)` would silently be a product.
const FUNCTIONS: &[&str] = &[
    "Sqrt",
    "sqrt",
    "Log",
    "log",
    "Exp",
    "exp",
    "Gamma",
    "Zeta",
    "Binomial",
    "Pochhammer",
    "Sum",
    "Product",
    "O",
    "PolyLog",
];
/// What Mathematica leaves behind when a calculation went wrong.
const FAILURES: &[&str] =
    &["Indeterminate", "ComplexInfinity", "Infinity", "Null", "$Failed", "$Aborted"];

/// What each symbol stands for.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    symbols: BTreeMap<String, Fraction>,
    /// The first symbol that was defined as each indeterminate.
    names: BTreeMap<Var, String>,
    /// The constants among the parameters.
    pub(crate) field: InField,
    /// The symbols and calls, by their spelling, that stand for such constants.
    constants: BTreeSet<String>,
    /// The calls, by their spelling, that are parameters: `Cos[theta]`.
    calls: BTreeSet<String>,
    /// Whether a polylogarithm such as `PolyLog[4,1/2]` is a constant of that name.
    pub(crate) keeps_spellings: bool,
    /// The symbols that were replaced by numbers.
    pub(crate) replaced: BTreeSet<String>,
}

impl Scope {
    /// The same scope, in which polylogarithms are reduced to the basis.
    pub(crate) fn reducing(&self) -> Scope {
        Scope { keeps_spellings: false, ..self.clone() }
    }

    /// Gives a symbol its value, in place of any earlier one. The slot is the symbol `#`.
    pub fn define(&mut self, name: &str, value: Fraction) {
        if let Some(var) = value.variables().next().filter(|&var| value == Fraction::var(var)) {
            self.names.entry(var).or_insert_with(|| name.to_owned());
        }
        if name.ends_with(']') && name.starts_with(char::is_alphabetic) {
            self.calls.insert(name.to_owned());
        }
        self.symbols.insert(name.to_owned(), value);
    }

    /// Gives a constant such as `z4` or `Log[3]` its value in the field.
    pub(crate) fn define_constant(&mut self, spelling: &str, value: Fraction) {
        self.define(spelling, value);
        self.calls.remove(spelling);
        self.constants.insert(spelling.to_owned());
    }

    /// The scope in which all constants are outside the field, if this node holds one that is not.
    pub(crate) fn without_constants(&self, node: &Node) -> Option<Scope> {
        let is_constant =
            |inner: &Node| inner.symbol().is_some_and(|name| self.constants.contains(name));
        (!self.constants.is_empty() && node.find(&is_constant).is_some()).then(|| {
            let mut symbols = self.symbols.clone();
            symbols.retain(|name, _| !self.constants.contains(name));
            Scope {
                symbols,
                names: self.names.clone(),
                calls: self.calls.clone(),
                ..Scope::default()
            }
        })
    }

    /// The name of an indeterminate.
    pub fn name(&self, var: Var) -> String {
        self.names.get(&var).cloned().unwrap_or_else(|| var.to_string())
    }

    /// A parameter's indeterminate that no symbol stands for, or holds in its value.
    pub(crate) fn unused(&self) -> Option<Var> {
        let is_held = |var| {
            self.names.contains_key(&var)
                || self.symbols.values().any(|value| value.depends_on(var))
        };
        (0..Var::PARAMETERS).rev().filter_map(Var::parameter).find(|&var| !is_held(var))
    }

    /// Forgets a symbol.
    pub fn undefine(&mut self, name: &str) {
        self.symbols.remove(name);
    }

    /// The value of a symbol.
    pub fn get(&self, name: &str) -> Option<&Fraction> {
        self.symbols.get(name)
    }

    /// The value of a call that is a parameter.
    fn parameter(&self, node: &Node) -> Option<&Fraction> {
        let (head, _) = node.call()?;
        let spelling =
            self.calls.iter().any(|it| it.starts_with(head)).then(|| node.to_string())?;
        self.get(self.calls.get(&spelling)?)
    }

    /// Whether this is made of numbers, defined symbols and arithmetic with numeric exponents:
    /// then [`Self::fraction`] is the way to read it.
    pub fn is_fraction(&self, node: &Node) -> bool {
        let all = |nodes: &[Node]| nodes.iter().all(|node| self.is_fraction(node));
        match (&node.kind, node.call()) {
            (Kind::Integer(_), _) | (_, Some(("Root", _))) => true,
            (Kind::Symbol(name), _) => *name == "I" || self.get(name).is_some(),
            (Kind::Slot, _) => self.get("#").is_some(),
            (Kind::Plus(nodes) | Kind::Times(nodes), _) => all(nodes),
            (Kind::Negative(inner) | Kind::Inverse(inner), _) => self.is_fraction(inner),
            (Kind::Power(pair), _) => self.is_fraction(&pair[0]) && self.is_number(&pair[1]),
            (_, Some((head, arguments))) => {
                ARITHMETIC.contains(&head) && all(arguments) || self.parameter(node).is_some()
            }
            _ => false,
        }
    }

    fn is_number(&self, node: &Node) -> bool {
        // An exponent that cannot be read counts, so that `fraction` reports its fault.
        node.integer().is_some()
            || self.is_fraction(node)
                && self.fraction(node).map_or(true, |value| value.as_rational().is_some())
    }

    /// The value of a rational expression, within the limits.
    pub fn fraction(&self, node: &Node) -> Result<Fraction, Fault> {
        let each =
            |nodes: &[Node]| nodes.iter().map(|node| self.fraction(node)).collect::<Result<_, _>>();
        if !self.constants.is_empty()
            && may_be_constant(node)
            && let Some(value) = self.get(&node.to_string())
        {
            return Ok(value.clone());
        }
        match &node.kind {
            Kind::Integer(digits) => match digits.parse::<i64>() {
                Ok(small) => Ok(small.into()),
                Err(_) => Integer::parse(digits)
                    .map(Fraction::from)
                    .ok_or_else(|| node.fault("expected digits")),
            },
            Kind::Symbol(name) => self.symbol(name, node),
            Kind::Slot => self.symbol("#", node),
            Kind::Plus(terms) => sum(each(terms)?, node),
            Kind::Times(factors) => product(each(factors)?, node),
            Kind::Negative(inner) => Ok(-self.fraction(inner)?),
            Kind::Inverse(inner) => self.reciprocal(inner),
            Kind::Power(pair) => power(&self.fraction(&pair[0])?, &self.fraction(&pair[1])?, node),
            Kind::Call(..) | Kind::Factorial(_) => self.call(node),
            _ => Err(node.fault("expected a rational expression")),
        }
    }

    /// The same for a function whose terms have poles at the replaced symbols' values that cancel.
    pub(crate) fn cancelled(
        &self,
        value: impl Fn(&Scope) -> Result<Fraction, Fault>,
    ) -> Result<Fraction, Fault> {
        value(self).or_else(|fault| {
            let (mut free, mut numbers) = (self.clone(), Vec::new());
            for name in &self.replaced {
                let Some((var, number)) = free.unused().zip(self.get(name)) else {
                    return Err(fault);
                };
                free.define(name, Fraction::var(var));
                numbers.push((var, number));
            }
            let at = |part: Fraction| {
                numbers.iter().try_fold(part, |it, (var, number)| it.substitute(*var, number))
            };
            let limit = |it: Fraction| Some(at(it.numerator())? * at(it.denominator())?.inverse()?);
            value(&free).ok().and_then(limit).ok_or(fault)
        })
    }

    /// The value of an expression that must be an integer no larger than [`limits::INDEX`].
    pub fn integer(&self, node: &Node) -> Result<i64, Fault> {
        let value = self.fraction(node)?;
        match value.to_i64() {
            Some(integer) if (-limits::INDEX..=limits::INDEX).contains(&integer) => Ok(integer),
            _ if value.as_rational().is_some() && value.denominator().is_one() => {
                Err(node.fault(format!("this integer is beyond the limit of {}", limits::INDEX)))
            }
            _ => Err(node.fault("expected an integer")),
        }
    }

    fn reciprocal(&self, node: &Node) -> Result<Fraction, Fault> {
        self.fraction(node)?.inverse().ok_or_else(|| node.fault("division by zero"))
    }

    fn symbol(&self, name: &str, node: &Node) -> Result<Fraction, Fault> {
        match self.get(name) {
            Some(value) => Ok(value.clone()),
            None if name == "I" => imaginary_unit(node.span),
            None => {
                check_symbol(name, node)?;
                Err(node.fault(format!("`{name}` cannot stand here")))
            }
        }
    }

    #[inline(never)]
    fn call(&self, node: &Node) -> Result<Fraction, Fault> {
        if let Some(value) = self.parameter(node) {
            return Ok(value.clone());
        }
        match node.call() {
            Some(("num" | "prefactor", [inner])) => self.fraction(inner),
            Some(("Den" | "den", [inner])) => self.reciprocal(inner),
            Some(("rat" | "Rational", [up, down])) => {
                product(vec![self.fraction(up)?, self.reciprocal(down)?], node)
            }
            Some(("Sqrt" | "sqrt_", [inner])) => {
                power(&self.fraction(inner)?, &Fraction::ratio(1, 2), node)
            }
            Some(("Power", [base, exponent])) => {
                power(&self.fraction(base)?, &self.fraction(exponent)?, node)
            }
            Some(("Complex", [real, imaginary])) => {
                Ok(self.fraction(real)? + imaginary_unit(node.span)? * self.fraction(imaginary)?)
            }
            Some(("Root", [Node { kind: Kind::Function(body), .. }, number, ..])) => {
                let mut inner = self.clone();
                inner.symbols.retain(|_, value| !value.depends_on(Var::X));
                inner.define("#", Fraction::var(Var::X));
                numbered_root(&inner.fraction(body)?, self.integer(number)?, node.span)
            }
            Some((head, _)) if ARITHMETIC.contains(&head) => {
                Err(node.fault(format!("`{head}` has the wrong arguments")))
            }
            Some((head, _)) if !FUNCTIONS.contains(&head) && !is_standard(head) && head != "S" => {
                Err(node
                    .fault(format!("unknown function `{head}`"))
                    .suggest(head, ["Sqrt", "Root"]))
            }
            _ => Err(node.fault("only rational functions are implemented here").unsupported()),
        }
    }
}

/// Whether this is a call that has no other meaning than some number, such as `Cos[theta]` or `c[1]`.
pub(crate) fn may_be_parameter(node: &Node) -> bool {
    const EXPANDED: [&str; 11] = [
        "S",
        "Sum",
        "Product",
        "RootSum",
        "Integrate",
        "Binomial",
        "Pochhammer",
        "O",
        "SeriesData",
        "HarmonicNumber",
        "HoldForm",
    ];
    node.call().is_some_and(|(head, _)| {
        let is_misspelt =
            !is_standard(head) && head.len() > 2 && nearest(head, ["Sqrt", "Root"]).is_some();
        !(ARITHMETIC.contains(&head) || EXPANDED.contains(&head) || is_misspelt)
    })
}

/// Refuses the names that are no ordinary symbols.
pub fn check_symbol(name: &str, node: &Node) -> Result<(), Fault> {
    if FUNCTIONS.contains(&name) {
        let proper = name[..1].to_uppercase() + &name[1..];
        Err(node
            .fault(format!("`{name}` is a function"))
            .help(format!("write {proper}[...], with square brackets")))
    } else if FAILURES.contains(&name) {
        Err(node.fault(format!("`{name}` is no value: the calculation that wrote it failed")))
    } else {
        Ok(())
    }
}

/// Visits the symbols of an expression, apart from `I`, the heads of calls and the bound `Infinity`.
pub fn each_symbol<'a>(
    node: &Node<'a>,
    visit: &mut impl FnMut(&'a str, &Node<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    match &node.kind {
        Kind::Symbol("I") => Ok(()),
        Kind::Symbol(name) => check_symbol(name, node).and_then(|()| visit(name, node)),
        Kind::Call(head, arguments) => {
            let ranges = arguments
                .iter()
                .skip(1)
                .filter(|_| matches!(head.symbol(), Some("Sum" | "Integrate")));
            let uppers = ranges.filter_map(|range| range.list()?.get(1..)?.last());
            let bounds = Vec::from_iter(uppers.chain(node.infinite_bound()));
            let is_bound = |it: &Node<'a>| {
                it.symbol() == Some("Infinity") && bounds.iter().any(|own| std::ptr::eq(*own, it))
            };
            let parts =
                arguments.iter().flat_map(|it| it.list().unwrap_or(std::slice::from_ref(it)));
            parts.filter(|it| !is_bound(it)).try_for_each(|part| each_symbol(part, visit))
        }
        _ => node.children().try_for_each(|child| each_symbol(child, visit)),
    }
}

/// Whether this is a call or a root that has no symbols but known numbers, as `Zeta[3]` and `Pi^(1/2)`.
pub(crate) fn may_be_constant(node: &Node) -> bool {
    let is_free = |part: &Node| {
        each_symbol(part, &mut |name, at| {
            is_builtin(name).then_some(()).ok_or_else(|| at.fault(""))
        })
        .is_ok()
    };
    let holds_constant = || node.find(&|inner| inner.symbol().is_some_and(is_builtin)).is_some();
    match (&node.kind, node.call()) {
        (_, Some(("Zeta" | "Log" | "PolyLog" | "Gamma" | "PolyGamma" | "Exp", _))) => is_free(node),
        (_, Some(("S", _))) => node.infinite_bound().is_some() && is_free(node),
        (_, Some(("H" | "HPL", [_, .., end]))) => {
            matches!(end.integer(), Some(1 | -1)) && is_free(node)
        }
        (_, Some(("Sqrt", _))) => is_free(node) && holds_constant(),
        (Kind::Power(pair), _) => pair[1].integer().is_none() && is_free(node) && holds_constant(),
        _ => false,
    }
}
