//! Reads the files that give the equations, each in the format that its content shows.

use super::derivatives::DerivativesInput;
use super::keys::Body;
use super::matrix::MatrixInput;
use super::names::head;
use crate::ibp::{Master, Matrices, Table, read_masters};
use crate::problem::file::diffexp;
use crate::problem::file::document::Item;
use crate::problem::file::expression::{Expression, list};
use crate::problem::file::folder::Folder;
use crate::problem::symbols::heads::Head;
use crate::problem::symbols::occurrences::Occurrences;
use crate::problem::symbols::settings::Settings;
use crate::problem::values::moments::Moments;
use crate::problem::written::sides::is_equation;
use crate::syntax::{Diagnostic, Fault, Node, Source, parse, parse_statements};
use std::collections::BTreeSet;

/// What the readers of the several kinds of input share.
pub(crate) struct EquationFiles<'l, 'f> {
    pub document: &'l Item,
    pub settings: &'l Settings,
    pub known: &'l BTreeSet<String>,
    pub folder: &'l mut Folder<'f>,
    pub formats: Vec<String>,
}

impl EquationFiles<'_, '_> {
    pub(crate) fn body(
        &mut self,
        item: &Item,
        occurrences: &mut Occurrences,
    ) -> Result<Body, Diagnostic> {
        match item.key.as_str() {
            "matrix" if item.is_list() => {
                MatrixInput::from_rows(item, self.settings).map(Body::Matrix)
            }
            "matrix" => {
                let source = item.expression()?;
                self.matrices(self.find(&[parse(&source)?]), &source)
            }
            "equations" => list(item).map(Body::Equations),
            "moments_file" => {
                Moments::read(&self.folder.source(item)?, occurrences).map(Body::Moments)
            }
            _ => match self.folder.bytes(item) {
                Ok((name, bytes)) => self.file(&item.named_file(name, bytes)?),
                Err(error) => self.diffexp(item, error),
            },
        }
    }

    /// What cannot be read as a file may be a folder.
    fn diffexp(&mut self, item: &Item, unread: Diagnostic) -> Result<Body, Diagnostic> {
        let parts = diffexp::parts(item, &self.settings.moving(), self.folder)?;
        if parts.is_empty() {
            let variable = &self.settings.old_variable;
            return Err(match unread.message().ends_with("not a regular file") {
                true => unread.help(format!("a folder of DiffExp must have d{variable}_0.m, d{variable}_1.m, d{variable}_d.m or d_1.m; is `variable` right?")),
                false => unread,
            });
        }
        self.formats.extend(
            parts.iter().map(|part| format!("{}: a matrix of DiffExp", part.source.name())),
        );
        MatrixInput::from_parts(&parts, self.settings).map(Body::Matrix)
    }

    fn file(&mut self, source: &Source) -> Result<Body, Diagnostic> {
        if Table::is_in(source) {
            return self.derivatives(source);
        }
        if let Some(matrices) = Matrices::matrix_market(source).or(Matrices::in_columns(source)) {
            return self.matrices(matrices, source);
        }
        let statements = parse_statements(source)?;
        let equations: Vec<&Node> = statements
            .iter()
            .flat_map(|node| node.unnamed().list().unwrap_or(std::slice::from_ref(node)))
            .collect();
        if equations.iter().any(|node| is_equation(node)) {
            self.formats.push(format!("{}: equations", source.name()));
            return Ok(Body::Equations(
                equations.iter().map(|node| Expression::new(source, node.span)).collect(),
            ));
        }
        diffexp::lone_file(source.name()).inspect(|warning| self.folder.files.warn(warning));
        self.matrices(self.find(&statements), source)
    }

    fn find<'a>(&self, statements: &[Node<'a>]) -> Result<Matrices<'a>, Fault> {
        Matrices::find_among(statements, self.document.get("invariants").is_some())
    }

    fn matrices(
        &mut self,
        found: Result<Matrices, Fault>,
        source: &Source,
    ) -> Result<Body, Diagnostic> {
        let matrices = found.map_err(|fault| source.explain(fault))?;
        self.formats.push(format!("{}: {}", source.name(), matrices.format));
        let invariants = self.document.get("invariants");
        MatrixInput::from_matrices(matrices, source, invariants, self.settings).map(Body::Matrix)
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
    pub(crate) fn row_heads(&mut self, matrix: &MatrixInput) -> Result<Vec<Head>, Diagnostic> {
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
