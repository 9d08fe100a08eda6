//! The keys that give the equations, with each file's format told from its content.

use std::collections::{BTreeMap, BTreeSet};

use sumflow_algebra::Fraction;
use sumflow_problem::Derivation;

use super::census::Census;
use super::derivatives::DerivativesInput;
use super::document::Item;
use super::equations::Functions;
use super::expression::{Expression, list};
use super::folder::Folder;
use super::matrix::MatrixInput;
use super::moments::moments;
use super::settings::{Scopes, Settings};
use super::system::{Head, System};
use crate::ibp::{Master, Matrices, Table, read_masters};
use crate::syntax::{Diagnostic, Kind, Node, Source, parse, parse_statements};

/// The keys of which a problem has exactly one.
pub(super) const SYSTEM_KEYS: [&str; 6] =
    ["matrix", "matrix_file", "equations", "equations_file", "derivatives_file", "moments_file"];

/// The equations, as far as they can be read before the parameters are known.
pub(super) enum Body {
    Matrix(MatrixInput),
    Equations(Vec<Expression>),
    Derivatives(DerivativesInput),
    Moments(Vec<Expression>),
}

/// The equations with their functions.
pub(super) struct Input<'s> {
    item: &'s Item,
    pub body: Body,
    rhs: Vec<Expression>,
    pub functions: Functions<'s>,
    pub census: Census,
    /// What each file was found to be.
    pub formats: Vec<String>,
}

/// What the readers of the several kinds of input share.
struct Loader<'l, 'f> {
    document: &'l Item,
    settings: &'l Settings,
    known: &'l BTreeSet<String>,
    folder: &'l mut Folder<'f>,
    formats: Vec<String>,
}

impl<'s> Input<'s> {
    pub fn read(
        document: &'s Item,
        settings: &'s Settings,
        known: &'s BTreeSet<String>,
        folder: &mut Folder,
    ) -> Result<Self, Diagnostic> {
        let item = system_key(document)?;
        let mut census = Census::default();
        let mut loader = Loader { document, settings, known, folder, formats: Vec::new() };
        let body = loader.body(item, &mut census)?;
        let declared = declared_names(document, settings, known)?;
        let (heads, derivation) = match &body {
            Body::Equations(equations) => {
                super::finder::find(equations, &declared, known, settings)?
            }
            Body::Matrix(matrix) => (loader.row_heads(matrix)?, Derivation::Derivative),
            Body::Derivatives(derivatives) => (
                derivatives.masters.iter().map(|master| head(master, &BTreeMap::new())).collect(),
                Derivation::Derivative,
            ),
            Body::Moments(_) => (vec![Head::default()], Derivation::Shift),
        };
        let functions = Functions {
            settings,
            unknowns: named(heads, &declared, document.get("unknowns").unwrap_or(item))?,
            known,
            derivation,
            bare: false,
        };
        check_keys(document, item, &body, derivation)?;
        let rhs = document.get("rhs").map(list).transpose()?.unwrap_or_default();
        if let Some(item) = document.get("rhs").filter(|_| rhs.len() != functions.unknowns.len()) {
            return Err(item.error(format!(
                "`rhs` has length {}, but the system has size {}",
                rhs.len(),
                functions.unknowns.len()
            )));
        }
        match &body {
            Body::Matrix(MatrixInput { census: own, .. })
            | Body::Derivatives(DerivativesInput { census: own, .. }) => census = own.clone(),
            Body::Equations(equations) => {
                equations.iter().try_for_each(|equation| functions.count(equation, &mut census))?
            }
            Body::Moments(_) => {}
        }
        rhs.iter().try_for_each(|entry| functions.with_bare_names().count(entry, &mut census))?;
        if let Some(place) = census
            .places
            .get("n")
            .filter(|_| derivation == Derivation::Derivative && !settings.sets("n"))
        {
            return Err(place
                .error("`n` is the index, and cannot stand in a differential equation")
                .help("replace it in [set]"));
        }
        let moving = settings.moving();
        if let Some((name, place)) = census.places.iter().find(|(name, _)| {
            derivation == Derivation::Shift
                && moving.contains(*name)
                && census.in_field.contains(*name)
        }) {
            let error = place.error(format!(
                "`{name}` is the variable of the series, and cannot stand in a recurrence"
            ));
            return Err(error.help("if it is a parameter, give `variable` another name"));
        }
        Ok(Self { item, body, rhs, functions, census, formats: loader.formats })
    }

    pub fn system(&self, scopes: &Scopes, folder: &mut Folder) -> Result<System, Diagnostic> {
        let settings = self.functions.settings;
        let mut system = match &self.body {
            Body::Moments(_) => return Ok(System::default()),
            Body::Equations(equations) => self.functions.system(equations, scopes)?,
            Body::Derivatives(derivatives) => derivatives.system(self.functions.known, scopes)?,
            Body::Matrix(matrix) => {
                let forms = matrix.forms(scopes)?;
                matrix
                    .check_variable(&forms, scopes, settings)?
                    .inspect(|warning| folder.files.warn(warning));
                System { forms, given: Vec::new() }
            }
        };
        for (row, entry) in self.rhs.iter().enumerate() {
            let form = self.functions.with_bare_names().right_side(entry, scopes, &mut system)?;
            system.forms[row]
                .add_scaled(&form, &(Fraction::from(-1) * scopes.speed(&settings.old_variable)));
        }
        let (equations, unknowns) = (system.forms.len(), self.functions.unknowns.len());
        if equations != unknowns || unknowns == 0 {
            let error = self.item.key_error(format!(
                "the number of equations, {equations}, is not that of the unknowns, {unknowns}"
            ));
            return Err(error.help("repeated equations and those by other variables do not count; a given function belongs in [known]"));
        }
        Ok(system)
    }
}

impl Loader<'_, '_> {
    fn body(&mut self, item: &Item, census: &mut Census) -> Result<Body, Diagnostic> {
        match item.key.as_str() {
            "matrix" if item.is_list() => {
                MatrixInput::from_rows(item, self.settings).map(Body::Matrix)
            }
            "matrix" => {
                let source = item.expression()?;
                self.matrices(Matrices::find(&[parse(&source)?]), &source)
            }
            "equations" => list(item).map(Body::Equations),
            "moments_file" => moments(&self.folder.source(item)?, census).map(Body::Moments),
            _ => {
                let source = self.folder.source(item)?;
                self.file(&source)
            }
        }
    }

    fn file(&mut self, source: &Source) -> Result<Body, Diagnostic> {
        if Table::is_in(source) {
            return self.derivatives(source);
        }
        if let Some(matrices) = Matrices::matrix_market(source) {
            return self.matrices(matrices, source);
        }
        let statements = parse_statements(source)?;
        let equations: Vec<&Node> = statements
            .iter()
            .flat_map(|node| node.unnamed().list().unwrap_or(std::slice::from_ref(node)))
            .collect();
        if equations.iter().any(|node| matches!(node.kind, Kind::Equal(_))) {
            self.formats.push(format!("{}: equations", source.name()));
            return Ok(Body::Equations(
                equations.iter().map(|node| Expression::new(source, node.span)).collect(),
            ));
        }
        self.matrices(Matrices::find(&statements), source)
    }

    fn matrices(
        &mut self,
        found: Result<Matrices, crate::syntax::Fault>,
        source: &Source,
    ) -> Result<Body, Diagnostic> {
        let matrices = found.map_err(|fault| source.explain(fault))?;
        self.formats.push(format!("{}: {}", source.name(), matrices.format));
        MatrixInput::from_matrices(matrices, source, self.settings).map(Body::Matrix)
    }

    fn derivatives(&mut self, source: &Source) -> Result<Body, Diagnostic> {
        let file = self.table(source.clone())?;
        let mut tables = Vec::new();
        for item in self.document.get("table_files").map_or(&[][..], Item::elements) {
            let source = self.folder.source(item)?;
            tables.push(self.table(source)?);
        }
        let masters = self.masters()?;
        DerivativesInput::new(&file, &tables, masters, self.known, self.settings, self.folder.files)
            .map(Body::Derivatives)
    }

    fn table(&mut self, source: Source) -> Result<Table, Diagnostic> {
        let table = Table::read(source)?;
        self.formats.push(format!("{}: {}", table.source.name(), table.summary()));
        table.doubts().for_each(|doubt| self.folder.files.warn(&doubt));
        Ok(table)
    }

    fn masters(&mut self) -> Result<Option<(Source, Vec<Master>)>, Diagnostic> {
        let source =
            self.document.get("masters_file").map(|item| self.folder.source(item)).transpose()?;
        source.map(|source| read_masters(&source).map(|masters| (source, masters))).transpose()
    }

    /// A masters file can name the rows of a matrix.
    fn row_heads(&mut self, matrix: &MatrixInput) -> Result<Vec<Head>, Diagnostic> {
        let families = &self.settings.families;
        let heads = |masters: &[Master]| {
            masters.iter().map(|master| head(master, families)).collect::<Vec<_>>()
        };
        let own = heads(&matrix.masters);
        let Some((source, masters)) = self.masters()? else {
            return Ok(if own.is_empty() { vec![Head::default(); matrix.size] } else { own });
        };
        let listed = heads(&masters);
        if listed.len() != matrix.size || own.iter().zip(&listed).any(|(a, b)| a.key != b.key) {
            return Err(Diagnostic::new(format!(
                "the {} masters in {} are not the {} rows of the matrix",
                listed.len(),
                source.name(),
                matrix.size
            )));
        }
        Ok(listed)
    }
}

fn head(master: &Master, families: &BTreeMap<String, String>) -> Head {
    Head {
        name: String::new(),
        key: master.integral.renamed(families).to_string(),
        integral: Some(master.name.clone()),
    }
}

fn system_key(document: &Item) -> Result<&Item, Diagnostic> {
    let given: Vec<_> = document
        .entries()?
        .iter()
        .filter(|item| SYSTEM_KEYS.contains(&item.key.as_str()))
        .collect();
    match given[..] {
        [only] => Ok(only),
        [first, second, ..] => {
            Err(second.key_error(format!("`{}` gives the equations already", first.key)))
        }
        [] => Err(document
            .error("the problem has no equations")
            .help(format!("give one of {}", SYSTEM_KEYS.join(", ")))),
    }
}

/// Refuses the keys that would have no effect.
fn check_keys(
    document: &Item,
    system: &Item,
    body: &Body,
    derivation: Derivation,
) -> Result<(), Diagnostic> {
    let (is_first_order, has_moments) =
        (matches!(body, Body::Matrix(_) | Body::Derivatives(_)), matches!(body, Body::Moments(_)));
    let is_differential = derivation == Derivation::Derivative;
    for (key, applies, what) in [
        ("rhs", is_first_order, "a matrix or derivatives"),
        ("masters_file", is_first_order, "a matrix or derivatives"),
        ("table_files", matches!(body, Body::Derivatives(_)), "rules for derivatives"),
        ("substitute", is_differential, "differential equations"),
        ("branches", is_differential, "differential equations"),
        ("moments_step", has_moments, "`moments_file`"),
        ("initial", !has_moments, "equations"),
        ("combinations", !has_moments, "equations"),
    ] {
        if let Some(item) = document.get(key).filter(|_| !applies) {
            return Err(item.key_error(format!(
                "`{key}` needs {what}, and `{}` gives something else",
                system.key
            )));
        }
    }
    Ok(())
}

fn declared_names(
    document: &Item,
    settings: &Settings,
    known: &BTreeSet<String>,
) -> Result<Vec<String>, Diagnostic> {
    let mut names = Vec::new();
    for item in document.get("unknowns").map_or(&[][..], Item::elements) {
        let name = Expression::of(item)?.symbol()?;
        if names.contains(&name)
            || known.contains(&name)
            || [&settings.variable, &settings.regulator, "n"].contains(&name.as_str())
        {
            return Err(item.error(format!("`{name}` names something else already")));
        }
        names.push(name);
    }
    Ok(names)
}

/// Gives each unknown its name. Those that have one in the equations take the declared order.
fn named(mut heads: Vec<Head>, declared: &[String], item: &Item) -> Result<Vec<Head>, Diagnostic> {
    if heads.iter().all(|head| !head.name.is_empty()) && !declared.is_empty() {
        heads.sort_by_key(|head| declared.iter().position(|name| *name == head.name));
        return match declared.iter().find(|name| heads.iter().all(|head| head.name != **name)) {
            Some(name) => Err(item
                .error(format!("`{name}` occurs in no equation"))
                .help(format!("write {name}[x] or {name}[n], with square brackets"))),
            None => Ok(heads),
        };
    }
    if !declared.is_empty() && declared.len() != heads.len() {
        return Err(item.error(format!(
            "`unknowns` has length {}, but the system has size {}",
            declared.len(),
            heads.len()
        )));
    }
    for (position, head) in heads.iter_mut().enumerate().filter(|(_, head)| head.name.is_empty()) {
        head.name = declared.get(position).cloned().unwrap_or_else(|| format!("I{}", position + 1));
    }
    let mut seen = BTreeSet::new();
    match heads
        .iter()
        .find(|head| !seen.insert(&head.name) || head.integral.is_some() && !seen.insert(&head.key))
    {
        Some(head) => Err(item.error(format!(
            "{} stands for two unknowns",
            head.integral.as_ref().unwrap_or(&head.name)
        ))),
        None => Ok(heads),
    }
}
