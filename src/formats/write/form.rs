//! The result as FORM declarations and expressions, in the notation of summer and harmpol.

use super::expansion::{expansions, plain_name, stacked};
use super::{outline, symbols, wrap};
use crate::closed::Class;
use crate::syntax::{Diagnostic, Kind, Node, Source, parse};
use std::collections::BTreeSet;
use sumflow_systems::problem::Report;

/// The functions that the translation brings in, and the names that summer declares as anything but
/// a symbol. A symbol of such a name gets square brackets.
const FUNCTIONS: &str = "S R X H G GL List den sign pow fac invfac bino invbino delta Mod Sum Product \
    f f1 f2 f3 f4 RR T TT su A div addarg ln SSZZ Conj Conjp rep ipow epow acc acc1 GG InvG Num Den \
    Even Odd sum ifac num Y Z theta Gamma InvGamma powsum mpowsum powsum1 mpowsum1 \
    ii jset sumset j2mset sum2mset denset Sset signset zz pos1";

/// Summer declares these with a number behind them too.
const NUMBERED: [&str; 5] = ["sum", "sum2m", "den", "S", "sign"];

/// The symbols that summer declares, or takes for granted. A function of such a name gets brackets.
const SYMBOLS: &str = "i j k l m n x y N a ep one Mel";

fn is_function(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    NUMBERED.contains(&stem) || FUNCTIONS.split_whitespace().any(|own| own == name)
}

/// The report as a file for FORM's `#include`.
pub fn form(report: &Report) -> Result<String, Diagnostic> {
    let mut writer = Writer::new(symbols(report).regulator);
    let mut body = String::new();
    for expansion in expansions(report)? {
        let mut terms = Vec::new();
        for term in &expansion.terms {
            let source = Source::new("closed form", term.as_str());
            terms.push(wrap(&writer.sum(&parse(&source)?), 2));
        }
        let terms = stacked(&terms);
        let tail = format!(" The terms from the power {} on are left out.", expansion.precision);
        body += &expansion
            .remark
            .map(|text| "\n".to_owned() + &comment(text + &tail))
            .unwrap_or_default();
        let argument = expansion.argument.replace(['\\', '[', ']'], "");
        body += &format!("Local [{}({argument})] =\n  {terms};\n", expansion.name);
    }

    let header: String = outline::header(report).map(comment).collect();
    Ok(header + &writer.declarations() + &body)
}

pub(crate) fn comment(line: String) -> String {
    format!("* {}\n", line.replace(char::is_control, " "))
}

/// Translates trees, and gathers the names to declare.
pub(crate) struct Writer {
    regulator: String,
    symbols: BTreeSet<String>,
    functions: BTreeSet<String>,
}

impl Writer {
    pub fn new(regulator: String) -> Writer {
        Writer { regulator, symbols: BTreeSet::new(), functions: BTreeSet::new() }
    }

    pub fn declarations(self) -> String {
        let mut text = String::new();
        for (kind, names) in [("Symbols", self.symbols), ("CFunctions", self.functions)] {
            if !names.is_empty() {
                text += &format!("{kind} {};\n", Vec::from_iter(names).join(", "));
            }
        }
        text
    }

    pub fn sum(&mut self, node: &Node) -> String {
        match &node.kind {
            Kind::Plus(terms) => self.each(terms).join(" + ").replace(" + -", " - "),
            Kind::Negative(inner) if !matches!(inner.kind, Kind::Plus(_)) => {
                format!("-{}", self.sum(inner))
            }
            Kind::Negative(inner) => format!("-{}", self.factor(inner)),
            Kind::Times(factors) => {
                let factors =
                    factors.iter().enumerate().map(|(position, factor)| match &factor.kind {
                        Kind::Negative(_) if position == 0 => self.sum(factor),
                        _ => self.factor(factor),
                    });
                let text = Vec::from_iter(factors).join("*").replace("*1/", "/");
                match text.split_once("1*") {
                    Some((sign @ ("" | "-"), rest)) => format!("{sign}{rest}"),
                    _ => text,
                }
            }
            _ => self.factor(node),
        }
    }

    fn each(&mut self, nodes: &[Node]) -> Vec<String> {
        nodes.iter().map(|node| self.sum(node)).collect()
    }

    fn factor(&mut self, node: &Node) -> String {
        match &node.kind {
            Kind::Integer(digits) => (*digits).into(),
            Kind::Symbol("I") => "i_".into(),
            Kind::Symbol(name) | Kind::Text(name) => self.symbol(name),
            Kind::Slot => self.symbol("Slot"),
            Kind::Plus(_) | Kind::Negative(_) | Kind::Times(_) => format!("({})", self.sum(node)),
            Kind::Inverse(inner) => self.power(inner, -1),
            Kind::Power(pair) => match pair[1].integer() {
                Some(exponent) => self.power(&pair[0], exponent),
                None if pair[0].integer() == Some(-1) => self.apply("sign", &pair[1..]),
                None => self.apply("pow", &pair[..]),
            },
            Kind::Factorial(inner) => self.apply("fac", std::slice::from_ref(inner)),
            Kind::Function(body) => self.factor(body),
            Kind::Call(head, arguments) => self.call(&head.to_string(), arguments),
            Kind::List(elements) => self.apply("List", elements),
            _ => self.symbol(&node.to_string()),
        }
    }

    /// FORM divides only by numbers and symbols.
    fn power(&mut self, base: &Node, exponent: i64) -> String {
        let is_regulator = base.symbol() == Some(&self.regulator);
        let text = match (&base.kind, base.call()) {
            _ if is_regulator => return format!("{}^{exponent}", self.factor(base)),
            (Kind::Power(_) | Kind::Inverse(_), _) if exponent >= 0 => {
                format!("({})", self.factor(base))
            }
            _ if exponent >= 0 => self.factor(base),
            (Kind::Integer(digits), _) => format!("1/{digits}"),
            (Kind::Times(factors), _) => {
                return Vec::from_iter(factors.iter().map(|f| self.power(f, exponent))).join("*");
            }
            (Kind::Power(pair), _) => match pair[1].integer().and_then(|e| e.checked_mul(exponent))
            {
                Some(exponent) => return self.power(&pair[0], exponent),
                None => {
                    let arguments = vec![self.power(&pair[0], -1), self.sum(&pair[1])];
                    self.function("pow", arguments)
                }
            },
            (Kind::Factorial(inner), _) => self.apply("invfac", std::slice::from_ref(inner)),
            (_, Some(("Binomial", arguments))) => self.apply("invbino", arguments),
            _ => self.apply("den", std::slice::from_ref(base)),
        };
        match exponent.unsigned_abs() {
            1 => text,
            size => format!("{text}^{size}"),
        }
    }

    fn call(&mut self, head: &str, arguments: &[Node]) -> String {
        let arguments = match (head, arguments) {
            ("Piecewise", [cases]) if let Some(text) = self.pieces(cases) => return text,
            ("Binomial", _) => return self.apply("bino", arguments),
            ("S", [levels @ .., Node { kind: Kind::List(weights), .. }, upper]) => {
                let levels = levels.first().and_then(Node::list).unwrap_or(levels);
                vec![self.apply("R", levels), self.apply("X", weights), self.sum(upper)]
            }
            ("S" | "H", [indices @ .., upper]) => vec![self.apply("R", indices), self.sum(upper)],
            ("Sum" | "Product", [body, Node { kind: Kind::List(range), .. }]) => {
                [self.each(range), vec![self.sum(body)]].concat()
            }
            _ => self.each(arguments),
        };
        match SYMBOLS.split_whitespace().any(|own| own == head) {
            true => self.function(&format!("[{head}()]"), arguments),
            false => self.function(&plain_name(head), arguments),
        }
    }

    /// An interlacing, with summer's `delta` for each class.
    fn pieces(&mut self, cases: &Node) -> Option<String> {
        let cases: Vec<_> = cases.list()?.iter().map(Class::of_case).collect::<Option<_>>()?;
        let mut terms = Vec::new();
        for (piece, class) in cases {
            let arguments = vec![self.sum(class.index), self.sum(class.modulus)];
            let offset =
                format!("{} - {}", self.function("Mod", arguments), self.sum(class.residue));
            terms.push(format!("{}*({})", self.function("delta", vec![offset]), self.sum(piece)));
        }
        Some(format!("({})", terms.join(" + ")))
    }

    fn apply(&mut self, name: &str, arguments: &[Node]) -> String {
        let arguments = self.each(arguments);
        self.function(name, arguments)
    }

    fn function(&mut self, name: &str, arguments: Vec<String>) -> String {
        self.functions.insert(name.into());
        format!("{name}({})", arguments.join(","))
    }

    fn symbol(&mut self, name: &str) -> String {
        let name = match name.replace("\\[", "").replace(']', "") {
            spelt if is_function(name) || spelt != name => format!("[{spelt}]"),
            _ => plain_name(name),
        };
        self.symbols.insert(name.clone());
        name
    }
}
