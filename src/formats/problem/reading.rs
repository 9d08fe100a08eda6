//! Reads the keys of a problem file in order, and builds its equations.

use super::equations::keys::{Body, Input};
use super::equations::system::System;
use super::file::document::{Item, KEYS};
use super::file::expression::Expression;
use super::file::folder::{self, Files, Folder};
use super::symbols::scopes::Scopes;
use super::symbols::settings::Settings;
use super::unused::warn_of_unused;
use super::values::branch::{self, Branch};
use super::values::conditions::Conditions;
use super::values::initial::Values;
use super::values::inputs::Inputs;
use super::values::moments::Moments;
use super::written::names;
use crate::convert::decimals::with_exact_decimals;
use crate::problem::symbols::heads::Head;
use crate::syntax::{Diagnostic, Source};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Derivation, Function};
use sumflow_systems::points::Condition;
use sumflow_systems::problem::Report;

/// A problem whose files are read and whose equations are built. [`Reading::expand`] finishes it.
pub struct Reading {
    /// What each file was found to be, for a person.
    pub formats: Vec<String>,
    pub(super) document: Item,
    pub(super) scopes: Scopes,
    pub(super) derivation: Derivation,
    /// The combinations come last, and after them the sums over earlier terms.
    pub(super) unknowns: Vec<Head>,
    /// For each combination and each such sum, by how much it starts earlier than the unknowns.
    pub(super) combinations: Vec<i64>,
    /// The number of those sums. They are 0 at `start`, and no result shows them.
    pub(super) sums: usize,
    pub(super) system: System,
    pub(super) branches: Vec<Branch>,
    pub(super) moments: Vec<Expression>,
    pub(super) moments_step: i64,
    conditions: Conditions,
}

impl Reading {
    /// Reads the problem file at `path`. `supplied` are other problems' results.
    pub fn open(
        path: &Path,
        supplied: &[Report],
        files: &mut dyn Files,
    ) -> Result<Self, Diagnostic> {
        Self::open_with(path, supplied, &[], files)
    }

    /// The same, with values for some symbols, which take the place of those in `[set]`.
    pub fn open_with(
        path: &Path,
        supplied: &[Report],
        set: &[(String, String)],
        files: &mut dyn Files,
    ) -> Result<Self, Diagnostic> {
        let (name, bytes) = folder::read(path, files)?;
        let mut folder = Folder { path: path.parent().unwrap_or(path), files };
        let is_toml = path.extension().is_some_and(|extension| extension == "toml");
        let help = format!(
            "a problem file in TOML must name a matrix or a table; \
             `sumflow inspect {name}` says what this file holds"
        );
        let mut document = Item::parse(&Source::decode_verbatim(&name, bytes)?)
            .map_err(|error| if is_toml { error } else { error.help(help) })?;
        document.section("set")?;
        for (name, value) in set {
            let value = with_exact_decimals(&Source::new("--set", value));
            let [name, value] = [name.as_str(), value.text()].map(serde_json::Value::from);
            let line = format!("set.{name} = {value}").into_bytes();
            document.merge(Item::parse(&Source::decode_verbatim("--set", line)?)?);
        }
        let reading = Self::read(document, supplied, &mut folder)?;
        let is_used =
            |name: &String| reading.scopes.used.contains(Source::new("--set", name).text());
        match set.iter().find(|(name, _)| !is_used(name)) {
            Some((name, _)) => Err(Diagnostic::new(format!("`{name}` is set, and occurs nowhere"))),
            None => Ok(reading),
        }
    }

    pub(super) fn read(
        mut document: Item,
        supplied: &[Report],
        folder: &mut Folder,
    ) -> Result<Self, Diagnostic> {
        document.only(&KEYS)?;
        branch::check_placement(&document)?;
        let declared = Arc::new(names::declared(&document));
        document.set_names(&declared);
        let settings = Settings::read(&document)?;
        let mut known = BTreeSet::new();
        for table in branch::tables(&document)? {
            for item in table.section("known")? {
                known.insert(branch::function_key(item, &settings)?);
            }
        }

        let input = Input::read(&document, &settings, &known, declared, folder)?;
        let mut document = document.clone();
        document.set_names(&input.names);
        for warning in names::warnings(&document, &input.expressions()) {
            folder.files.warn(&warning.to_string());
        }
        let (functions, mut occurrences) =
            (input.functions.with_bare_names(), input.occurrences.clone());
        let mut unknowns = functions.unknowns.clone();
        let mut combinations = Vec::new();
        for item in document.section("combinations")? {
            let name = Expression::whole(item.key_expression()).symbol()?;
            if known.contains(&name) || unknowns.iter().any(|head| head.is(&name)) {
                return Err(item.key_error(format!("`{name}` names something else already")));
            }
            unknowns.push(Head { name, ..Head::default() });
            combinations.push(Expression::of(item)?);
        }
        combinations
            .iter()
            .try_for_each(|combination| functions.count(combination, &mut occurrences))?;
        let mut context = branch::Context {
            document: &document,
            settings: &settings,
            unknowns: &unknowns,
            supplied,
            folder,
            occurrences: &mut occurrences,
        };
        let mut branches = branch::tables(&document)?
            .iter()
            .map(|table| context.branch(table))
            .collect::<Result<Vec<_>, _>>()?;
        for stated in &input.stated {
            context.add_stated(stated, &mut branches[0], functions.derivation)?;
        }
        let stated =
            ["conditions", "conditions_file"].into_iter().find_map(|key| document.get(key));
        if let Some(item) = stated.filter(|_| functions.derivation == Derivation::Shift) {
            return Err(item
                .key_error("only differential equations have conditions at a point")
                .help("give a sequence its values in [initial]"));
        }
        let conditions = context.conditions(functions.unknowns.len(), &input.expressions())?;

        let mut scopes = settings.scopes(occurrences, functions.derivation)?;
        if !conditions.is_empty() {
            // Conditions bring in constants of the basis, to which a spelling may be related.
            (scopes.values, scopes.equations) =
                (scopes.values.reducing(), scopes.equations.reducing());
        }
        let mut system = input.system(&scopes, folder)?;
        let mut poles = Vec::new();
        for combination in &combinations {
            let mut form = functions.right_side(combination, &scopes, &mut system)?;
            let pole = form
                .iter()
                .filter_map(|(&(_, order), coefficient)| {
                    Some(order - coefficient.valuation(Var::X)?)
                })
                .max();
            poles.push(
                pole.filter(|_| functions.derivation == Derivation::Derivative).unwrap_or(0).max(0),
            );
            form.add_term((Function::Unknown(system.forms.len()), 0), Fraction::from(-1));
            system.forms.push(form);
        }
        let sums = system.append_sums();
        let is_taken =
            |name: &String| known.contains(name) || functions.unknowns.iter().any(|it| it.is(name));
        let free_names =
            (1..).map(|number| format!("PartialSum{number}")).filter(|it| !is_taken(it));
        unknowns.extend(free_names.take(sums).map(|name| Head { name, ..Head::default() }));
        poles.extend(vec![0; sums]);
        warn_of_unused(&document, &known, &input, &system, &scopes, folder.files)?;

        let Input { body, formats, .. } = input;
        let moments = if let Body::Moments(moments) = body { moments } else { Moments::default() };
        let (start, moments_step) = moments.placed(&document)?;
        branches.iter_mut().for_each(|branch| branch.start = start.unwrap_or(branch.start));
        let derivation = functions.derivation;
        Ok(Self {
            formats,
            document,
            scopes,
            derivation,
            unknowns,
            combinations: poles,
            sums,
            system,
            branches,
            moments: moments.values,
            moments_step,
            conditions,
        })
    }

    /// The constants that stand in the equations, and so are among the parameters.
    pub fn field(&self) -> &sumflow_constants::InField {
        &self.scopes.values.field
    }

    /// Whether anything is said of other points, or of all branches together.
    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// Whether that includes an expansion at 0, which names no branch.
    pub fn has_expansion(&self) -> bool {
        self.conditions.files.iter().any(|file| file.is_expansion)
    }

    /// Those conditions, with Gamma functions and the like expanded to `terms` terms.
    pub fn conditions(&self, terms: i64) -> Result<Vec<Condition>, Diagnostic> {
        self.conditions.expanded(&Values::new(&self.scopes, terms, &mut Inputs::up_to(terms)))
    }

    /// The names of the unknowns, without a branch.
    pub fn names(&self) -> Vec<String> {
        self.unknowns.iter().map(|head| head.name.clone()).collect()
    }

    /// Wants each unknown on all branches to the highest order that any branch wants, since their
    /// sum is asked for. Gives those orders.
    pub fn level_orders(&mut self) -> Vec<Option<i64>> {
        let own = |branch: &Branch, i: usize| branch.orders.as_ref().map_or(Some(0), |it| it[i]);
        let highest = |i| self.branches.iter().filter_map(|branch| own(branch, i)).max();
        let orders = Vec::from_iter((0..self.unknowns.len() - self.sums).map(highest));
        self.branches.iter_mut().for_each(|branch| branch.orders = Some(orders.clone()));
        orders
    }

    /// Whether these are homogeneous differential equations with no word on a branch.
    pub fn is_open(&self) -> bool {
        let silent = ["exponent", "start", "initial", "branches"]
            .iter()
            .all(|key| self.document.get(key).is_none())
            && self.branches[0].initial.is_empty();
        silent && self.derivation == Derivation::Derivative && self.system.given.is_empty()
    }

    /// Puts an open problem on these branches, each an exponent and a start. Several are named
    /// `a`, `b`, ..., `z`, `za`, ...
    pub fn use_branches(&mut self, branches: impl ExactSizeIterator<Item = (Fraction, i64)>) {
        let several = branches.len() > 1;
        let named = branches.zip(0_usize..).map(|((exponent, start), number)| {
            let name =
                "z".repeat(number / 26) + &char::from(b'a' + (number % 26) as u8).to_string();
            self.branches[0].found(if several { name } else { String::new() }, exponent, start)
        });
        let named: Vec<_> = named.collect();
        if !named.is_empty() {
            self.branches = named;
        }
    }

    /// Checks that the problem says how far to expand, unless it has no regulator.
    pub fn require_order(&self) -> Result<(), Diagnostic> {
        let has_regulator = self.scopes.used.iter().any(|name| {
            self.scopes.values.get(name).is_some_and(|value| value.depends_on(Var::EP))
        });
        let borrows = |branch: &Branch| {
            branch.known.values().any(|known| matches!(known, branch::Definition::Borrowed(_)))
        };
        if self
            .branches
            .iter()
            .any(|branch| branch.orders.is_none() && (has_regulator || borrows(branch)))
        {
            let error = self.document.error("the problem has no `order`");
            return Err(error.help(format!(
                "write order = 2 for the coefficients up to {}^2",
                self.scopes.symbols.regulator
            )));
        }
        Ok(())
    }
}
