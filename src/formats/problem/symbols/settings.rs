//! The keys about symbols: `variable`, `regulator`, `parameters`, `[set]` and `substitute`.

use super::occurrences::Occurrences;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::syntax::{Diagnostic, Kind, limits};
use std::collections::{BTreeMap, BTreeSet};

/// The regulator as it is typeset, whatever its name.
pub(crate) const EPSILON: &str = "\\[Epsilon]";
/// Names that stand for the regulator far more often than for a parameter.
pub(crate) const REGULATORS: [&str; 7] = ["ep", "eps", "epsilon", "Ep", "Eps", "Epsilon", "EPS"];
/// The same for the dimension.
pub(crate) const DIMENSIONS: [&str; 5] = ["d", "D", "dim", "Dim", "dimS"];

/// The keys that give symbols a meaning.
pub(crate) struct Settings {
    pub variable: String,
    pub regulator: String,
    /// The variable of the equations as they are written: the left side of `substitute`.
    pub old_variable: String,
    /// New names of families of integrals.
    pub families: BTreeMap<String, String>,
    /// The symbols that the user declares to be free.
    pub free: BTreeSet<String>,
    /// The right side of `substitute`.
    pub substitute: Option<Expression>,
    pub set: BTreeMap<String, Replacement>,
}

pub(crate) struct Replacement {
    pub value: Expression,
    pub symbols: Occurrences,
}

impl Settings {
    pub fn read(document: &Item) -> Result<Self, Diagnostic> {
        let name = |key: &str, default: &str| match document.get(key) {
            Some(item) => match Expression::of(item)?.symbol()? {
                name if name == "n" || name == "I" => Err(item
                    .error(format!("`{name}` is reserved, and cannot be the {key}"))
                    .help("the index is always `n`, and `I` is the imaginary unit")),
                name => Ok(name),
            },
            None => Ok(default.to_owned()),
        };
        let (variable, regulator) = (name("variable", "x")?, name("regulator", "ep")?);
        if let Some(item) =
            document.get("regulator").or(document.get("variable")).filter(|_| variable == regulator)
        {
            return Err(item.error("the variable and the regulator need different names"));
        }
        let free = document.get("parameters").map_or(&[][..], Item::elements).iter();
        let free = free.map(|item| Expression::of(item)?.symbol()).collect::<Result<_, _>>()?;
        let (old_variable, substitute) = match document.get("substitute") {
            Some(item) => substitution(&Expression::of(item)?, &regulator)
                .map(|(old, new)| (old, Some(new)))?,
            None => (variable.clone(), None),
        };
        let mut settings = Self {
            variable,
            regulator,
            old_variable,
            families: BTreeMap::new(),
            free,
            substitute,
            set: BTreeMap::new(),
        };
        document.section("set")?.iter().try_for_each(|item| settings.add_replacement(item))?;
        if let Some(item) = document.get("set").filter(|_| settings.set.len() > limits::NESTING) {
            return Err(item.key_error(format!(
                "[set] has more entries than the limit of {}",
                limits::NESTING
            )));
        }
        Ok(settings)
    }

    /// A name that is replaced by a name may be a symbol's or a family's.
    fn add_replacement(&mut self, item: &Item) -> Result<(), Diagnostic> {
        let (key, value) = (Expression::whole(item.key_expression()), Expression::of(item)?);
        let name = plain_name(&key)?
            .ok_or_else(|| item.key_error("expected the name of a symbol or of a family"))?;
        if name == self.variable || name == self.old_variable {
            return Err(item
                .key_error("[set] cannot replace the variable")
                .help("use `substitute`, which applies the chain rule"));
        }
        self.families.extend(plain_name(&value)?.map(|new| (name.clone(), new)));
        let mut symbols = Occurrences::default();
        symbols.whole_coefficient(&value)?;
        if let Some((place, _)) = symbols.calls.values().next() {
            return Err(place.error("a replacement must be rational").unsupported());
        }
        match self.set.insert(name, Replacement { value, symbols }) {
            Some(_) => Err(item.key_error("this symbol is set twice")),
            None => Ok(()),
        }
    }

    /// Whether the symbol is replaced.
    pub fn sets(&self, name: &str) -> bool {
        self.set.contains_key(name)
    }

    /// The variable, and the symbols that are replaced by functions of it.
    pub fn moving(&self) -> BTreeSet<String> {
        let mut moving = BTreeSet::from([self.variable.clone(), self.old_variable.clone()]);
        loop {
            let moves = |(name, entry): &(&String, &Replacement)| {
                !moving.contains(*name) && !entry.symbols.in_field.is_disjoint(&moving)
            };
            let Some((name, _)) = self.set.iter().find(moves) else {
                return moving;
            };
            moving.insert(name.clone());
        }
    }
}

fn plain_name(expression: &Expression) -> Result<Option<String>, Diagnostic> {
    expression.with(|node| match node.kind {
        Kind::Symbol(name) | Kind::Integer(name) => Ok(Some(name.to_owned())),
        _ => Ok(None),
    })
}

/// The two sides of `old -> function of the variable`.
fn substitution(rule: &Expression, regulator: &str) -> Result<(String, Expression), Diagnostic> {
    rule.with(|node| {
        if let Kind::Rule(sides) = &node.kind
            && let Some(old) = sides[0].symbol().filter(|&old| old != regulator)
        {
            return Ok((old.to_owned(), rule.part(&sides[1])));
        }
        Err(node.fault("expected a change of variable, such as \"x -> 1/x\""))
    })
}
