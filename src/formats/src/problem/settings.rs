//! What the symbols mean: `variable`, `regulator`, `parameters`, `[set]` and `substitute`.

use std::collections::{BTreeMap, BTreeSet};

use sumflow_algebra::{Fraction, Var};
use sumflow_problem::{Derivation, Symbols};

use super::census::Census;
use super::document::Item;
use super::expression::Expression;
use crate::convert::Scope;
use crate::syntax::{Diagnostic, Kind, limits};

/// The regulator as it is typeset, whatever its name.
pub(super) const EPSILON: &str = "\\[Epsilon]";
/// Names that stand for the regulator far more often than for a parameter.
pub(super) const REGULATORS: [&str; 7] = ["ep", "eps", "epsilon", "Ep", "Eps", "Epsilon", "EPS"];
/// The same for the dimension.
pub(super) const DIMENSIONS: [&str; 5] = ["d", "D", "dim", "Dim", "dimS"];

/// The keys that give symbols a meaning.
pub(super) struct Settings {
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
    set: BTreeMap<String, Replacement>,
}

struct Replacement {
    value: Expression,
    symbols: Census,
}

/// The meanings of the symbols in each part of the problem.
pub(super) struct Scopes {
    pub symbols: Symbols,
    /// For the equations, with `[set]` and `substitute`, or with the index in a recurrence.
    pub equations: Scope,
    /// For what is free of the variable.
    pub values: Scope,
    /// The symbols that depend on the variable.
    pub moving: BTreeSet<String>,
    /// The symbols that occur, directly or through `[set]`.
    pub used: BTreeSet<String>,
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
        let mut symbols = Census::default();
        symbols.whole_coefficient(&value)?;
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

    /// Numbers the parameters, by name, and evaluates the replacements that are in use.
    pub fn scopes(&self, mut census: Census, derivation: Derivation) -> Result<Scopes, Diagnostic> {
        if let Some(substitute) = &self.substitute {
            census.whole_coefficient(substitute)?;
        }
        let (mut free, mut order) = (Census::default(), Vec::new());
        for (name, place) in &census.places {
            if name != "n" || derivation == Derivation::Derivative {
                self.follow(
                    name,
                    place,
                    census.in_field.contains(name),
                    &mut Vec::new(),
                    &mut order,
                    &mut free,
                )?;
            }
        }
        let used = free
            .places
            .keys()
            .cloned()
            .chain(order.iter().map(|name| (*name).to_owned()))
            .collect();
        let moving = self.moving();
        let aliases_regulator = !self.free.contains(EPSILON) && !moving.contains(EPSILON);
        let is_plain = |name: &str| {
            name != self.regulator
                && name != "n"
                && !moving.contains(name)
                && (name != EPSILON || !aliases_regulator)
        };
        free.places.retain(|name, _| is_plain(name));
        free.places.iter().try_for_each(|(name, place)| self.check_free(name, place))?;

        let mut values = Scope::default();
        values.define(&self.regulator, Fraction::var(Var::EP));
        let parameters: Vec<String> =
            free.places.keys().filter(|name| free.in_field.contains(*name)).cloned().collect();
        for (number, name) in parameters.iter().enumerate() {
            let too_many = || {
                free.places[name]
                    .error(format!("there are more than {} free parameters", Var::PARAMETERS))
                    .unsupported()
            };
            values.define(name, Fraction::var(Var::parameter(number).ok_or_else(too_many)?));
        }
        if aliases_regulator {
            values.define(EPSILON, Fraction::var(Var::EP));
        }
        let (later, first): (Vec<&str>, Vec<&str>) =
            order.iter().partition(|name| moving.contains(**name));
        self.apply(&first, &mut values)?;
        let mut equations = values.clone();
        values.undefine("n");
        match derivation {
            Derivation::Shift => equations.define("n", Fraction::var(Var::N)),
            Derivation::Derivative => self
                .change_variable(&mut equations)
                .and_then(|()| self.apply(&later, &mut equations))?,
        }
        let symbols = Symbols {
            variable: self.variable.clone(),
            regulator: self.regulator.clone(),
            parameters,
        };
        Ok(Scopes { symbols, equations, values, moving, used })
    }

    /// Adds the symbols that `name` comes to, and lists each replacement after those that it uses.
    fn follow<'s>(
        &'s self,
        name: &str,
        place: &Expression,
        in_field: bool,
        path: &mut Vec<&'s str>,
        order: &mut Vec<&'s str>,
        free: &mut Census,
    ) -> Result<(), Diagnostic> {
        // In its own replacement, a symbol is itself.
        match self.set.get_key_value(name).filter(|_| path.last() != Some(&name)) {
            Some(_) if order.contains(&name) => {}
            Some(_) if path.contains(&name) => {
                return Err(place.error(format!("[set] goes round in a circle through `{name}`")));
            }
            Some((name, replacement)) => {
                path.push(name);
                for (inner, place) in &replacement.symbols.places {
                    self.follow(inner, place, true, path, order, free)?;
                }
                order.extend(path.pop());
            }
            None if in_field => free.add(name, place.clone()),
            None => drop(free.places.entry(name.to_owned()).or_insert_with(|| place.clone())),
        }
        Ok(())
    }

    fn apply(&self, names: &[&str], scope: &mut Scope) -> Result<(), Diagnostic> {
        for &name in names {
            scope.define(name, self.set[name].value.with(|node| scope.fraction(node))?);
        }
        Ok(())
    }

    fn change_variable(&self, scope: &mut Scope) -> Result<(), Diagnostic> {
        scope.define(&self.variable, Fraction::var(Var::X));
        if let Some(substitute) = &self.substitute {
            let image = substitute.with(|node| scope.fraction(node))?;
            if !image.depends_on(Var::X) {
                let error = substitute
                    .error(format!("this does not depend on the variable, `{}`", self.variable));
                return Err(error.help("`variable` names the new variable"));
            }
            scope.define(&self.old_variable, image);
        }
        Ok(())
    }

    /// Refuses a symbol that was hardly meant to stay free.
    fn check_free(&self, name: &str, place: &Expression) -> Result<(), Diagnostic> {
        let regulator = &self.regulator;
        let (message, help) = match name {
            _ if self.free.contains(name) || self.sets(name) => return Ok(()),
            _ if REGULATORS.contains(&name) => (
                format!(
                    "`{name}` would be a free parameter, because the regulator is `{regulator}`"
                ),
                format!("write regulator = \"{name}\", or add {name} = \"{regulator}\" to [set]"),
            ),
            _ if DIMENSIONS.contains(&name) => (
                format!("`{name}` would be a free parameter, because nothing sets it"),
                format!("if it is the dimension, add {name} = \"4 - 2*{regulator}\" to [set]"),
            ),
            _ => return Ok(()),
        };
        Err(place
            .error(message)
            .help(help)
            .help(format!("if it is a parameter, write parameters = [\"{name}\"]")))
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

impl Scopes {
    /// The derivative of a symbol by the variable: its factor in the chain rule.
    pub fn speed(&self, name: &str) -> Fraction {
        self.equations.get(name).map(|value| value.derivative(Var::X)).unwrap_or_default()
    }
}
