//! Gives each symbol its value: a parameter, the regulator, or what `[set]` and `substitute` make of it.

use super::occurrences::Occurrences;
use super::settings::{DIMENSIONS, EPSILON, REGULATORS, Settings};
use crate::convert::Scope;
use crate::problem::file::expression::Expression;
use crate::syntax::Diagnostic;
use crate::value::field::{define_parameters, spelt};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::{InField, is_builtin};
use sumflow_ore::form::Derivation;
use sumflow_systems::problem::Symbols;

/// The meanings of the symbols in each part of the problem.
pub(crate) struct Scopes {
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
    /// Numbers the parameters, by name, and evaluates the replacements that are in use.
    pub fn scopes(
        &self,
        mut occurrences: Occurrences,
        derivation: Derivation,
    ) -> Result<Scopes, Diagnostic> {
        if let Some(substitute) = &self.substitute {
            occurrences.whole_coefficient(substitute)?;
        }
        self.add_calls(&mut occurrences);
        let (mut free, mut order) = (Occurrences::default(), Vec::new());
        for (name, place) in &occurrences.places {
            if name != "n" || derivation == Derivation::Derivative {
                self.follow(
                    name,
                    place,
                    occurrences.in_field.contains(name),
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
        values.keeps_spellings = true;
        values.define(&self.regulator, Fraction::var(Var::EP));
        let parameters = self.define_field(&free, &mut values)?;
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

    /// Makes a parameter of each call in a coefficient whose arguments stay as they are.
    fn add_calls(&self, occurrences: &mut Occurrences) {
        let moving = self.moving();
        let changes = |name: &String| {
            moving.contains(name)
                || self.sets(name)
                || ["n", EPSILON, &self.regulator].contains(&&**name)
        };
        for (spelling, (place, symbols)) in std::mem::take(&mut occurrences.calls) {
            if !symbols.iter().any(changes) {
                occurrences.add(&spelling, place);
            }
        }
    }

    /// Defines the symbols and constants that the field must hold, and gives its parameters.
    fn define_field(
        &self,
        free: &Occurrences,
        scope: &mut Scope,
    ) -> Result<Vec<String>, Diagnostic> {
        // Beside a z1, the symbol z2 is more likely a variable than a zeta value.
        let is_number = |name: &str| {
            !(self.free.contains(name) || name.starts_with('z') && free.places.contains_key("z1"))
        };
        // In a value too, a `z4` that is declared free must not turn into a power of z2.
        let is_declared = |name: &String| self.free.contains(name) && is_builtin(name);
        let names =
            free.places.keys().filter(|name| free.in_field.contains(*name) || is_declared(name));
        let constant =
            |name: &String| Some((name.clone(), spelt(name).filter(|_| is_number(name))?));
        let constants = BTreeMap::from_iter(names.clone().filter_map(constant));
        let needed = InField::needed(constants.values());
        let symbols =
            BTreeSet::from_iter(names.filter(|name| !constants.contains_key(*name)).cloned());
        if let Some(name) = symbols.intersection(&needed).next() {
            return Err(free.places[name]
                .error(format!("`{name}` is a parameter here, and a constant elsewhere"))
                .help("rename the symbol in [set]"));
        }
        let parameters = Vec::from_iter(symbols.union(&needed).cloned());
        if let Some(name) = parameters.get(Var::PARAMETERS) {
            let place = free
                .places
                .get(name)
                .or(free.places.values().next_back())
                .expect("a parameter has a place");
            return Err(place
                .error(format!("there are more than {} free parameters", Var::PARAMETERS))
                .unsupported());
        }
        define_parameters(scope, &parameters, |name| needed.contains(name));
        for (spelling, value) in constants {
            let value = scope.field.constant(value).coefficient(&Default::default());
            scope.define_constant(&spelling, value);
        }
        Ok(parameters)
    }

    /// Adds the symbols that `name` comes to, and lists each replacement after those that it uses.
    fn follow<'s>(
        &'s self,
        name: &str,
        place: &Expression,
        in_field: bool,
        path: &mut Vec<&'s str>,
        order: &mut Vec<&'s str>,
        free: &mut Occurrences,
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
            let value = self.set[name].value.with(|node| scope.fraction(node))?;
            scope.replaced.extend(value.as_rational().map(|_| name.to_owned()));
            scope.define(name, value);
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

impl Scopes {
    /// The derivative of a symbol by the variable: its factor in the chain rule.
    pub fn speed(&self, name: &str) -> Fraction {
        self.equations.get(name).map(|value| value.derivative(Var::X)).unwrap_or_default()
    }
}
