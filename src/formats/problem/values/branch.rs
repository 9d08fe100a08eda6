//! The keys of one branch: `exponent`, `start`, `order`, `[initial]` and `[known]`.

use super::borrowed::Borrowed;
use super::initial::indexed;
use super::known::Explicit;
use crate::problem::file::document::{Item, KEYS};
use crate::problem::file::expression::Expression;
use crate::problem::file::folder::Folder;
use crate::problem::symbols::heads::{Head, key};
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::scopes::Scopes;
use crate::problem::symbols::settings::Settings;
use crate::problem::written::sides::Stated;
use crate::syntax::{Diagnostic, limits};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::Derivation;
use sumflow_systems::problem::Report;

const BRANCH_KEYS: [&str; 5] = ["exponent", "start", "order", "initial", "known"];

/// An entry of `[known]`.
pub(crate) enum Definition {
    Explicit(Explicit),
    Borrowed(Borrowed),
}

/// One branch, as it is written.
pub(crate) struct Branch {
    /// Empty if the problem has no `[branches]`.
    pub name: String,
    exponent: Option<Expression>,
    /// The exponent if none is written.
    default_exponent: Fraction,
    pub start: i64,
    /// By unknown; `None` if the key is absent.
    pub orders: Option<Vec<Option<i64>>>,
    pub initial: Vec<(usize, i64, Expression)>,
    pub known: BTreeMap<String, Definition>,
}

/// The tables that describe the branches: those in `[branches]`, or the document itself.
pub(crate) fn tables(document: &Item) -> Result<&[Item], Diagnostic> {
    let Some(branches) = document.get("branches") else {
        return Ok(std::slice::from_ref(document));
    };
    if let Some(item) =
        ["exponent", "initial", "known"].into_iter().find_map(|key| document.get(key))
    {
        return Err(
            item.key_error(format!("with [branches], each branch has its own `{}`", item.key))
        );
    }
    if !branches.is_table() || branches.entries()?.is_empty() {
        return Err(branches
            .key_error("expected named branches, such as [branches.hard] and [branches.soft]"));
    }
    for branch in branches.entries()? {
        if !branch.key.starts_with(|first: char| first.is_ascii_alphabetic())
            || !branch.key.bytes().all(|byte| byte.is_ascii_alphanumeric())
        {
            return Err(
                branch.key_error("a branch's name is a letter, and then letters and digits")
            );
        }
        branch.only(&BRANCH_KEYS)?;
    }
    branches.entries()
}

/// The function that a key of `[known]`, `[initial]` or `[order]` names.
pub(crate) fn function_key(item: &Item, settings: &Settings) -> Result<String, Diagnostic> {
    Expression::whole(item.key_expression()).with(|node| {
        key(node, &settings.families)
            .ok_or_else(|| node.fault("expected the name of a function or an integral"))
    })
}

/// In TOML, a key that follows a table's header belongs to that table.
pub(crate) fn check_placement(document: &Item) -> Result<(), Diagnostic> {
    let sections = ["set", "known", "initial", "order", "combinations"]
        .into_iter()
        .filter_map(|key| document.get(key));
    for section in sections.filter(|section| section.is_table()) {
        if let Some(item) = section.entries()?.iter().find(|item| KEYS.contains(&item.key.as_str()))
        {
            return Err(item
                .key_error(format!("here, `{}` is a part of [{}]", item.key, section.key))
                .help("move it above the first table"));
        }
    }
    Ok(())
}

/// What all branches need to be read.
pub(crate) struct Context<'c, 'f> {
    pub document: &'c Item,
    pub settings: &'c Settings,
    pub unknowns: &'c [Head],
    pub supplied: &'c [Report],
    pub folder: &'c mut Folder<'f>,
    pub occurrences: &'c mut Occurrences,
}

impl Context<'_, '_> {
    pub fn branch(&mut self, table: &Item) -> Result<Branch, Diagnostic> {
        let shared = |key| table.get(key).or(self.document.get(key));
        let exponent = table.get("exponent").map(Expression::of).transpose()?;
        exponent.iter().try_for_each(|exponent| self.occurrences.whole_coefficient(exponent))?;
        let start = shared("start").map(Item::integer).transpose()?.unwrap_or(0);
        let orders = shared("order").map(|item| self.orders(item)).transpose()?;
        let initial = self.initial(table.section("initial")?, start)?;
        let mut known = BTreeMap::new();
        for item in table.section("known")? {
            let key = function_key(item, self.settings)?;
            if self.unknowns.iter().any(|head| head.is(&key)) || known.contains_key(&key) {
                return Err(item.key_error(format!("`{key}` is an unknown, or is known already")));
            }
            known.insert(key, self.definition(item)?);
        }
        Ok(Branch {
            name: table.key.clone(),
            exponent,
            default_exponent: Fraction::zero(),
            start,
            orders,
            initial,
            known,
        })
    }

    /// Adds a value that stood among the equations.
    pub fn add_stated(
        &mut self,
        stated: &Stated,
        branch: &mut Branch,
        derivation: Derivation,
    ) -> Result<(), Diagnostic> {
        let Stated { name, derivative, point, value, place } = stated;
        let is_taylor = branch.start == 0
            && ["exponent", "substitute", "branches"]
                .iter()
                .all(|key| self.document.get(key).is_none());
        let (n, value) = match (derivation, derivative, point) {
            (Derivation::Shift, 0, _) => (*point, value.clone()),
            (Derivation::Shift, ..) => return Err(place.error("a recurrence has no derivatives")),
            (_, 0 | 1, 0) if is_taylor => (*derivative, value.clone()),
            (_, 2..=limits::DERIVATIVE, 0) if is_taylor => {
                (*derivative, value.over_factorial(*derivative))
            }
            _ => {
                return Err(place
                    .error("among differential equations, only a value at 0 of a plain power series can stand")
                    .help("give values in [initial], by power of the variable"));
            }
        };
        let unknown =
            self.unknowns.iter().position(|head| head.is(name)).expect("it is an unknown");
        self.occurrences.whole_value(&value)?;
        if n.abs() > limits::INDEX {
            return Err(place.error(format!("this index is beyond the limit of {}", limits::INDEX)));
        } else if branch.initial.iter().any(|given| (given.0, given.1) == (unknown, n)) {
            return Err(place.error("this value is given twice"));
        } else if n >= branch.start {
            branch.initial.push((unknown, n, value));
        } else {
            let error =
                place.error(format!("this index is below `start`, which is {}", branch.start));
            return Err(error.help(format!("write start = {n}")));
        }
        Ok(())
    }

    fn definition(&mut self, item: &Item) -> Result<Definition, Diagnostic> {
        const EXPLICIT: [&str; 3] = ["coefficient", "from", "values"];
        const BORROWED: [&str; 3] = ["result", "input", "unknown"];
        if item.is_table() {
            item.only(&[EXPLICIT, BORROWED].concat())?;
        }
        match [EXPLICIT, BORROWED].map(|keys| keys.into_iter().find_map(|key| item.get(key))) {
            [Some(explicit), Some(borrowed)] => Err(explicit
                .key_error(format!("`{}` does not go with `{}`", explicit.key, borrowed.key))),
            [_, Some(_)] => {
                Borrowed::read(item, self.supplied, self.settings, self.folder, self.occurrences)
                    .map(Definition::Borrowed)
            }
            _ => Explicit::read(item, self.occurrences).map(Definition::Explicit),
        }
    }

    /// The position of the unknown that a key names.
    pub fn position(&self, item: &Item) -> Result<usize, Diagnostic> {
        let key = function_key(item, self.settings)?;
        self.unknowns.iter().position(|head| head.is(&key)).ok_or_else(|| {
            let names: Vec<_> = self.unknowns.iter().map(|head| head.name.as_str()).collect();
            let listed = if names.len() > 8 {
                format!("{}, ..., {}", names[0], names[names.len() - 1])
            } else {
                names.join(", ")
            };
            item.misspelt(format!("`{}` is not among the unknowns, {listed}", item.key), names)
        })
    }

    fn orders(&self, item: &Item) -> Result<Vec<Option<i64>>, Diagnostic> {
        if !item.is_table() {
            return Ok(vec![Some(item.integer()?); self.unknowns.len()]);
        }
        let mut orders = vec![None; self.unknowns.len()];
        for entry in item.entries()? {
            if orders[self.position(entry)?].replace(entry.integer()?).is_some() {
                return Err(entry.key_error("this unknown has two orders"));
            }
        }
        if item.entries()?.is_empty() {
            Err(item.key_error("`order` names no unknown"))
        } else {
            Ok(orders)
        }
    }

    fn initial(
        &mut self,
        entries: &[Item],
        start: i64,
    ) -> Result<Vec<(usize, i64, Expression)>, Diagnostic> {
        let mut initial = BTreeMap::new();
        for entry in entries {
            let unknown = self.position(entry)?;
            for (item, n, value) in indexed(entry, self.occurrences)? {
                match n >= start {
                    true if initial.insert((unknown, n), value).is_some() => {
                        return Err(item.key_error("this value is given twice"));
                    }
                    false if value_is_not_zero(&item)? => {
                        return Err(item
                            .key_error(format!("this index is below `start`, which is {start}"))
                            .help(format!("write start = {n}")));
                    }
                    _ => {}
                }
            }
        }
        Ok(initial.into_iter().map(|((unknown, n), value)| (unknown, n, value)).collect())
    }
}

fn value_is_not_zero(item: &Item) -> Result<bool, Diagnostic> {
    Expression::of(item)?.with(|node| Ok(node.integer() != Some(0)))
}

impl Branch {
    /// A branch without values, which is wanted to the same orders as this one.
    pub fn found(&self, name: String, exponent: Fraction, start: i64) -> Self {
        let (initial, known) = Default::default();
        Self {
            name,
            exponent: None,
            default_exponent: exponent,
            start,
            orders: self.orders.clone(),
            initial,
            known,
        }
    }

    /// The exponent: free of the variable, and regular where the regulator vanishes.
    pub fn exponent(&self, scopes: &Scopes) -> Result<Fraction, Diagnostic> {
        let Some(expression) = &self.exponent else {
            return Ok(self.default_exponent.clone());
        };
        let exponent = expression.with(|node| scopes.values.fraction(node))?;
        match exponent.at(Var::EP, 0) {
            None => Err(expression.error("the exponent has a pole in the regulator")),
            Some(head)
                if head.as_rational().is_some()
                    && head.clone().max(-&head) > limits::INDEX.into() =>
            {
                Err(expression
                    .error(format!("the exponent is beyond the limit of {}", limits::INDEX)))
            }
            Some(_) => Ok(exponent),
        }
    }

    /// The lowest index with a value, if it is above `start`.
    pub fn later_start(&self) -> Option<i64> {
        self.initial.iter().map(|given| given.1).min().filter(|&n| n > self.start)
    }

    /// An error at the exponent.
    pub fn exponent_error(&self, message: String) -> Diagnostic {
        self.exponent
            .as_ref()
            .map_or_else(|| Diagnostic::new(&message), |exponent| exponent.error(&message))
    }
}
