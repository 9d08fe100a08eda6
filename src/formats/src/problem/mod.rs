//! The problem file, and the files that it names, to a [`Problem`](sumflow_problem::Problem).
//!
//! Reading takes two passes. The first finds the unknowns and takes a census of the symbols, which
//! decides what is a parameter. The second converts. `docs/problem-file.md` describes the keys.

mod application;
mod assemble;
mod branch;
mod builder;
mod census;
mod derivatives;
mod document;
mod equations;
mod explicit;
mod expression;
mod finder;
mod folder;
mod input;
mod known;
mod loader;
mod matrix;
mod moments;
mod naming;
mod results;
mod scopes;
mod settings;
mod survey;
mod system;
mod unused;
mod values;

use std::collections::BTreeSet;
use std::path::Path;
use sumflow_algebra::{Fraction, Var};
use sumflow_problem::{Derivation, Function, Report};

pub use assemble::Expanded;
pub use folder::Files;
pub use moments::names_moments;
pub use survey::Survey;

use self::branch::Branch;
use self::document::Item;
use self::expression::Expression;
use self::folder::Folder;
use self::input::{Body, Input};
use self::scopes::Scopes;
use self::settings::Settings;
use self::system::{Head, System};
use self::unused::warn_of_unused;
use crate::syntax::{Diagnostic, Source};

const KEYS: [&str; 23] = [
    "variable",
    "regulator",
    "parameters",
    "matrix",
    "matrix_file",
    "rhs",
    "equations",
    "equations_file",
    "derivatives_file",
    "table_files",
    "masters_file",
    "moments_file",
    "moments_step",
    "unknowns",
    "set",
    "substitute",
    "exponent",
    "start",
    "order",
    "known",
    "initial",
    "branches",
    "combinations",
];

/// A problem whose files are read and whose equations are built. [`Reading::expand`] finishes it.
pub struct Reading {
    /// What each file was found to be, for a person.
    pub formats: Vec<String>,
    document: Item,
    scopes: Scopes,
    derivation: Derivation,
    /// The combinations come last.
    unknowns: Vec<Head>,
    /// For each combination, by how much it starts earlier than the unknowns.
    combinations: Vec<i64>,
    system: System,
    branches: Vec<Branch>,
    moments: Vec<Expression>,
    moments_step: i64,
}

impl Reading {
    /// Reads the problem file at `path`. `supplied` are other problems' results.
    pub fn open(
        path: &Path,
        supplied: &[Report],
        files: &mut dyn Files,
    ) -> Result<Self, Diagnostic> {
        let (name, bytes) = folder::read(path, files)?;
        let mut folder = Folder { path: path.parent().unwrap_or(path), files };
        let document = Item::parse(&Source::decode_verbatim(&name, bytes)?).map_err(|error| {
match path.extension().is_some_and(|extension| extension == "toml") {
true => error,
false => error.help(format!("a problem file in TOML must name a matrix or a table; `sumflow inspect {name}` says what this file holds")),
}
})?;
        Self::read(document, supplied, &mut folder)
    }

    fn read(document: Item, supplied: &[Report], folder: &mut Folder) -> Result<Self, Diagnostic> {
        document.only(&KEYS)?;
        branch::check_placement(&document)?;
        let settings = Settings::read(&document)?;
        let tables = branch::tables(&document)?;
        let mut known = BTreeSet::new();
        for table in tables {
            for item in table.section("known")? {
                known.insert(branch::function_key(item, &settings)?);
            }
        }

        let input = Input::read(&document, &settings, &known, folder)?;
        let (functions, mut census) = (input.functions.with_bare_names(), input.census.clone());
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
            .try_for_each(|combination| functions.count(combination, &mut census))?;
        let mut context = branch::Context {
            document: &document,
            settings: &settings,
            unknowns: &unknowns,
            supplied,
            folder,
            census: &mut census,
        };
        let branches =
            tables.iter().map(|table| context.branch(table)).collect::<Result<Vec<_>, _>>()?;

        let scopes = settings.scopes(census, functions.derivation)?;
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
        warn_of_unused(&document, &known, &input, &system, &scopes, folder.files)?;

        let moments_step = match document.get("moments_step") {
            Some(item) if item.integer()? < 1 => {
                return Err(item.error("the step must be at least 1"));
            }
            step => step.map_or(Ok(1), Item::integer)?,
        };
        let Input { body, formats, .. } = input;
        let moments = if let Body::Moments(moments) = body { moments } else { Vec::new() };
        let derivation = functions.derivation;
        Ok(Self {
            formats,
            document,
            scopes,
            derivation,
            unknowns,
            combinations: poles,
            system,
            branches,
            moments,
            moments_step,
        })
    }

    /// Whether these are homogeneous differential equations with no word on a branch.
    pub fn is_open(&self) -> bool {
        let silent = ["exponent", "start", "initial", "branches"]
            .iter()
            .all(|key| self.document.get(key).is_none());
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
