//! Sets an expression as mathematics. LaTeX and MathML differ only in a table of templates.

use crate::closed::Class;
use crate::syntax::{Kind, Node, Source, parse};
use sumflow_constants::relations::polylogarithm_weight;

/// A sum of more bytes than this stays out of fractions, where no line can break.
const LONG: u32 = 70;
/// TeX holds a paragraph in memory, so a huge formula is cut into several.
const PARAGRAPH: usize = 4000;

/// Names that have a sign of their own: the name, the LaTeX and the character.
const SIGNS: &[(&str, &str, &str)] = &[
    ("ep", "\\varepsilon", "ε"),
    ("eps", "\\varepsilon", "ε"),
    ("Pi", "\\pi", "π"),
    ("I", "i", "i"),
    ("E", "e", "e"),
    ("Infinity", "\\infty", "∞"),
    ("EulerGamma", "\\gamma", "γ"),
    ("HeavisideTheta", "\\theta", "θ"),
    ("VarGL", "\\tau", "τ"),
    ("#", "\\varrho", "ϱ"),
    ("\\[Alpha]", "\\alpha", "α"),
    ("\\[Beta]", "\\beta", "β"),
    ("\\[Delta]", "\\delta", "δ"),
    ("\\[Epsilon]", "\\epsilon", "ϵ"),
    ("\\[Zeta]", "\\zeta", "ζ"),
    ("\\[Eta]", "\\eta", "η"),
    ("\\[Lambda]", "\\lambda", "λ"),
    ("\\[Mu]", "\\mu", "μ"),
    ("\\[Xi]", "\\xi", "ξ"),
    ("\\[Rho]", "\\rho", "ρ"),
    ("\\[Omega]", "\\omega", "ω"),
];

/// The markup of one language. Each `@` of a template takes an argument.
pub(super) struct Style {
    pub is_latex: bool,
    /// Makes any text harmless.
    pub escape: fn(&str) -> String,
    pub formula: &'static str,
    pub number: &'static str,
    pub letter: &'static str,
    pub word: &'static str,
    pub operator: &'static str,
    pub minus: &'static str,
    /// The minus of a first term.
    pub sign: &'static str,
    pub times: &'static str,
    pub fraction: &'static str,
    pub power: &'static str,
    pub subscript: &'static str,
    pub root: &'static str,
    pub binomial: &'static str,
    pub sum: &'static str,
    pub product: &'static str,
    /// An index, its residue and the modulus, after a piece of an interlacing.
    pub class: &'static str,
    pub braces: &'static str,
    pub brackets: &'static str,
    /// Brackets in which a line may break.
    pub loose_brackets: &'static str,
    pub line_break: &'static str,
    pub paragraph_break: &'static str,
}

fn fill(template: &str, arguments: &[&str]) -> String {
    let arguments = arguments.iter().copied().chain([""]);
    template.split('@').zip(arguments).flat_map(|(fixed, argument)| [fixed, argument]).collect()
}

/// How freely lines may break at a place.
#[derive(Clone, Copy, PartialEq)]
enum Room {
    Top,
    Loose,
    Tight,
}

impl Style {
    /// An expression in Mathematica syntax as a formula; `None` if the text is none.
    pub fn typeset(&self, text: &str) -> Option<String> {
        // The parser takes exact numbers alone, so a decimal passes as an integer of its length.
        let source = Source::new("closed form", text.replace('.', "0"));
        let mut node = parse(&source).ok()?;
        restore_decimals(&mut node, text);
        Some(fill(self.formula, &[&self.set(&node, Room::Top)]))
    }

    fn operator(&self, sign: &str) -> String {
        fill(self.operator, &[sign])
    }

    fn tight(&self, node: &Node) -> String {
        self.set(node, Room::Tight)
    }

    fn list(&self, nodes: &[Node]) -> String {
        Vec::from_iter(nodes.iter().map(|node| self.tight(node))).join(&self.operator(","))
    }

    fn name(&self, name: &str) -> String {
        let weight =
            name.strip_prefix('z').filter(|digits| digits.parse().is_ok_and(|w: u8| w > 1));
        match (SIGNS.iter().find(|sign| sign.0 == name), weight) {
            (Some(sign), _) => fill(self.letter, &[if self.is_latex { sign.1 } else { sign.2 }]),
            (_, Some(weight)) => {
                fill(self.subscript, &[&self.name("\\[Zeta]"), &fill(self.number, &[weight])])
            }
            _ if name.strip_prefix('r').is_some_and(|digits| digits.parse::<u8>().is_ok()) => {
                fill(self.subscript, &[&self.name("r"), &fill(self.number, &[&name[1..]])])
            }
            _ if let Some(weight) = polylogarithm_weight(name) => {
                let [weight, one, two] =
                    [weight, 1, 2].map(|k| fill(self.number, &[&k.to_string()]));
                fill(self.subscript, &[&self.name("Li"), &weight])
                    + &fill(self.brackets, &[&fill(self.fraction, &[&one, &two])])
            }
            _ if name == "ln2" => {
                self.name("ln") + &fill(self.brackets, &[&fill(self.number, &["2"])])
            }
            _ => {
                fill(if name.len() == 1 { self.letter } else { self.word }, &[&(self.escape)(name)])
            }
        }
    }

    fn set(&self, node: &Node, room: Room) -> String {
        match &node.kind {
            Kind::Integer(digits) => fill(self.number, &[digits]),
            Kind::Symbol(name) => self.name(name),
            Kind::Slot => self.name("#"),
            Kind::Plus(terms) => self.plus(terms, room),
            Kind::Times(factors) => self.times(factors, room),
            Kind::Inverse(_) => self.times(std::slice::from_ref(node), room),
            Kind::Negative(inner) => self.sign.to_owned() + &self.factor(inner, room, true),
            Kind::Power(pair) => fill(self.power, &[&self.base(&pair[0]), &self.tight(&pair[1])]),
            Kind::Factorial(inner) => self.base(inner) + &self.operator("!"),
            Kind::Function(body) => self.set(body, room),
            Kind::List(elements) => fill(self.braces, &[&self.list(elements)]),
            Kind::Equal(pair) => {
                self.set(&pair[0], room) + &self.operator("=") + &self.set(&pair[1], room)
            }
            Kind::Call(head, arguments) => self.call(&head.to_string(), arguments, room),
            _ => fill(self.word, &[&(self.escape)(&node.to_string())]),
        }
    }

    fn plus(&self, terms: &[Node], room: Room) -> String {
        let inner = if room == Room::Top { Room::Loose } else { room };
        let (mut text, mut paragraph) = (self.set(&terms[0], inner), 0);
        for term in &terms[1..] {
            if room == Room::Top && text.len() > paragraph + PARAGRAPH {
                text += self.paragraph_break;
                paragraph = text.len();
            } else if room != Room::Tight {
                text += self.line_break;
            }
            text += &match &term.kind {
                Kind::Negative(size) => self.operator(self.minus) + &self.factor(size, inner, true),
                _ => self.operator("+") + &self.set(term, inner),
            };
        }
        text
    }

    /// The leading rational factors go above the line, and the functions follow the fraction.
    fn times(&self, factors: &[Node], room: Room) -> String {
        let (mut above, mut below, mut after, mut sign) = (vec![], vec![], vec![], String::new());
        for (position, mut factor) in factors.iter().enumerate() {
            if let (Kind::Negative(inner), 0) = (&factor.kind, position) {
                (factor, sign) = (inner, self.sign.into());
            }
            let is_function =
                factor.find(&|part| matches!(part.call(), Some((head, _)) if head != "Sqrt"));
            match &factor.kind {
                Kind::Inverse(inner) => below.push(&**inner),
                _ if is_long(factor) || is_function.is_some() => after.push(factor),
                Kind::Plus(_) if factor.find(&is_quotient).is_some() => after.push(factor),
                _ if !after.is_empty() => after.push(factor),
                _ => above.push(factor),
            }
        }
        if below.is_empty() {
            return sign + &self.row(&[above, after].concat(), room);
        }
        let side = |factors: &[&Node]| match factors {
            [] => fill(self.number, &["1"]),
            [only] => self.tight(only),
            _ => self.row(factors, Room::Tight),
        };
        sign + &fill(self.fraction, &[&side(&above), &side(&below)]) + &self.row(&after, room)
    }

    fn row(&self, factors: &[&Node], room: Room) -> String {
        let mut text = String::new();
        for (position, factor) in factors.iter().enumerate() {
            let leading = std::iter::successors(Some(*factor), |node| match &node.kind {
                Kind::Power(pair) => Some(&pair[0]),
                Kind::Times(factors) => factors.first(),
                _ => None,
            });
            // Two numbers side by side would read as one.
            if position > 0 && leading.last().is_some_and(|n| matches!(n.kind, Kind::Integer(_))) {
                text += self.times;
            }
            text += &self.factor(factor, room, position + 1 == factors.len());
        }
        text
    }

    fn factor(&self, node: &Node, room: Room, is_last: bool) -> String {
        let room = if room == Room::Top { Room::Loose } else { room };
        let is_open = !is_last && matches!(node.call(), Some(("Sum" | "Product" | "RootSum", _)));
        match node.kind {
            Kind::Plus(_) | Kind::Negative(_) => self.bracketed(node, room),
            Kind::Times(ref factors) if matches!(factors[0].kind, Kind::Negative(_)) => {
                self.bracketed(node, room)
            }
            _ if is_open => self.bracketed(node, room),
            _ => self.set(node, room),
        }
    }

    fn bracketed(&self, node: &Node, room: Room) -> String {
        match is_long(node) && room != Room::Tight {
            true => fill(self.loose_brackets, &[&self.set(node, room)]),
            false => fill(self.brackets, &[&self.tight(node)]),
        }
    }

    fn base(&self, node: &Node) -> String {
        match (&node.kind, node.call()) {
            (_, Some(("Sum" | "Product" | "RootSum", _))) => self.bracketed(node, Room::Tight),
            (Kind::Integer(_) | Kind::Symbol(_) | Kind::Slot | Kind::Call(..), _) => {
                self.tight(node)
            }
            _ => self.bracketed(node, Room::Tight),
        }
    }

    /// Each piece with its class. They get lines of their own, or brackets.
    fn pieces(&self, cases: &Node, room: Room) -> Option<String> {
        let piece = |case: &Node| {
            let (piece, class) = Class::of_case(case)?;
            let class = [class.index, class.residue, class.modulus].map(|node| self.tight(node));
            Some(self.set(piece, room) + &fill(self.class, &class.each_ref().map(String::as_str)))
        };
        let pieces: Vec<_> = cases.list()?.iter().map(piece).collect::<Option<_>>()?;
        Some(match room {
            Room::Top => pieces.join(&(self.operator(";") + self.paragraph_break)),
            Room::Loose => fill(self.loose_brackets, &[&pieces.join(&self.operator(";"))]),
            Room::Tight => fill(self.brackets, &[&pieces.join(&self.operator(";"))]),
        })
    }

    /// An integer over a power of 10, with a decimal point.
    fn decimal(&self, node: &Node) -> String {
        let (text, number) = (node.to_string(), |digits: &str| fill(self.number, &[digits]));
        let parts = text.split_once("/10^").and_then(|(digits, places)| {
            let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
            Some((digits, places.parse::<usize>().ok().filter(|_| is_plain)?))
        });
        let Some((digits, places)) = parts else { return self.tight(node) };
        if places < digits.len() + 3 {
            let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
            let (whole, rest) = padded.split_at(padded.len() - places);
            return number(&format!("{whole}.{rest}"));
        }
        let mantissa = format!("{}.{}", &digits[..1], &digits[1..]);
        let exponent = self.sign.to_owned() + &number(&(places + 1 - digits.len()).to_string());
        number(mantissa.trim_end_matches('.'))
            + self.times
            + &fill(self.power, &[&number("10"), &exponent])
    }

    fn call(&self, head: &str, arguments: &[Node], room: Room) -> String {
        let of = |inside: String| fill(self.brackets, &[&inside]);
        let indexed =
            |indices: &[Node]| fill(self.subscript, &[&self.name(head), &self.list(indices)]);
        let then =
            |first: &[Node], last| self.list(first) + &self.operator(";") + &self.tight(last);
        match (head, arguments) {
            ("S", [levels @ .., Node { kind: Kind::List(weights), .. }, upper]) => {
                indexed(levels.first().and_then(Node::list).unwrap_or(levels))
                    + &of(then(weights, upper))
            }
            ("S" | "H", [indices @ .., last]) => indexed(indices) + &of(self.tight(last)),
            ("G" | "GL", [letters @ .., last]) => self.name(head) + &of(then(letters, last)),
            ("Sqrt", [inner]) => fill(self.root, &[&self.tight(inner)]),
            ("Binomial", [top, bottom]) => {
                fill(self.binomial, &[&self.tight(top), &self.tight(bottom)])
            }
            ("Pochhammer", [start, count]) => {
                fill(self.subscript, &[&of(self.tight(start)), &self.tight(count)])
            }
            ("Sum" | "Product", [body, Node { kind: Kind::List(range), .. }])
                if range.len() == 3 =>
            {
                let lower = self.tight(&range[0]) + &self.operator("=") + &self.tight(&range[1]);
                let sign = if head == "Sum" { self.sum } else { self.product };
                fill(sign, &[&lower, &self.tight(&range[2])]) + &self.factor(body, room, true)
            }
            ("RootSum", [polynomial, function]) => {
                let (left, body) = match function.call() {
                    Some(("Function", [root, body])) => {
                        (self.tight(polynomial).replace(&self.name("#"), &self.tight(root)), body)
                    }
                    _ => match &function.kind {
                        Kind::Function(body) => (self.tight(polynomial), &**body),
                        _ => (self.tight(polynomial), function),
                    },
                };
                let equation = left + &self.operator("=") + &fill(self.number, &["0"]);
                fill(self.sum, &[&equation, ""]) + &self.factor(body, room, true)
            }
            ("Piecewise", [cases]) if let Some(text) = self.pieces(cases, room) => text,
            ("Root", [polynomial, position @ ..]) => {
                indexed(position) + &of(self.tight(polynomial))
            }
            ("PolyLog", [weight, last]) => {
                fill(self.subscript, &[&self.name("Li"), &self.tight(weight)])
                    + &of(self.tight(last))
            }
            ("Around", [centre, error]) => {
                let sign = self.operator(if self.is_latex { "\\pm " } else { "±" });
                of(self.decimal(centre) + &sign + &self.decimal(error))
            }
            ("Log", [inner]) => self.name("ln") + &of(self.tight(inner)),
            _ => self.name(head) + &of(self.list(arguments)),
        }
    }
}

fn restore_decimals<'a>(node: &mut Node<'a>, text: &'a str) {
    let own = text.get(node.span.start as usize..node.span.end as usize);
    match (&mut node.kind, own) {
        (Kind::Integer(digits), Some(own)) if own.contains('.') => *digits = own,
        _ => node.children_mut().for_each(|child| restore_decimals(child, text)),
    }
}

fn is_quotient(node: &Node) -> bool {
    matches!(node.kind, Kind::Inverse(_))
}

fn is_long(node: &Node) -> bool {
    node.span.end - node.span.start > LONG
}
