//! Matrices as Fuchsia, CANONICA, Libra, LiteRed and AMFlow save them.

use super::Master;
use super::sparse::sparse;
use crate::syntax::{Fault, Kind, Node, Span, limits};
use std::collections::BTreeMap;

/// What a matrix file holds.
pub struct Matrices<'a> {
    /// The format's name, for a person.
    pub format: &'static str,
    /// The integrals of the rows, if the file names them.
    pub masters: Vec<Master>,
    /// One matrix for each variable, all of one size.
    pub matrices: Vec<Matrix<'a>>,
}

/// A square matrix of trees.
pub struct Matrix<'a> {
    /// The variable of differentiation, if the file names it.
    pub variable: Option<Node<'a>>,
    /// The number of rows.
    pub size: usize,
    /// The entries by row and column. An absent one is zero.
    pub entries: BTreeMap<(usize, usize), Node<'a>>,
}

impl<'a> Matrices<'a> {
    /// Finds the matrices among the statements of a file.
    pub fn find(statements: &[Node<'a>]) -> Result<Self, Fault> {
        Self::find_among(statements, false)
    }

    /// With `named_elsewhere`, a list of matrices need not say which variable each belongs to.
    pub(crate) fn find_among(
        statements: &[Node<'a>],
        named_elsewhere: bool,
    ) -> Result<Self, Fault> {
        let is_data = |node: &&Node| node.call().is_none_or(|(head, _)| head != "Print");
        let data: Vec<_> = statements.iter().filter(is_data).collect();
        let tables: Vec<_> =
            data.iter().map(|node| node.unnamed()).filter(|node| holds_matrices(node)).collect();
        let node = match (&data[..], &tables[..]) {
            ([], _) => {
                return Err(Fault::new(
                    Span::default(),
                    "expected a matrix, but there is nothing here",
                ));
            }
            (_, [_, second, ..]) => {
                return Err(second.fault("this is a second matrix: keep one to a file"));
            }
            (_, [only]) => only,
            ([first, ..], []) => first.unnamed(),
        };
        // CANONICA's examples list the variables in a statement of their own.
        let invariants = data.iter().find_map(|node| match &node.kind {
            Kind::Set(sides) if sides[0].symbol() == Some("invariants") => sides[1].list(),
            _ => None,
        });
        let found = Self::read(node, invariants)?;
        if let ([Matrix { variable: None, .. }, _, ..], false) =
            (&found.matrices[..], named_elsewhere)
        {
            return Err(without_variables(node, found.matrices.len()));
        }
        let size = found.matrices[0].size;
        if found.matrices.iter().any(|matrix| matrix.size != size) {
            return Err(node.fault("these matrices differ in size"));
        }
        match found.masters.len() {
            count if count == 0 || count == size => Ok(found),
            count => {
                Err(node
                    .fault(format!("{count} masters are listed, but the matrix has {size} rows")))
            }
        }
    }

    fn read(node: &Node<'a>, invariants: Option<&[Node<'a>]>) -> Result<Self, Fault> {
        let unnamed = |format, matrices| Self { format, masters: Vec::new(), matrices };
        let elements = match node.call() {
            Some(("Association", rules)) => rules,
            _ => node.list().unwrap_or(&[]),
        };
        match elements {
            [Node { kind: Kind::Rule(_), .. }, ..] => {
                let matrix = |rule: &Node<'a>| match &rule.kind {
                    Kind::Rule(sides) if sides[0].symbol().is_some() => {
                        Matrix::read(&sides[1], Some(&sides[0]))
                    }
                    _ => Err(rule.fault("expected `variable -> matrix`")),
                };
                Ok(unnamed(
                    "matrices by variable (Libra)",
                    elements.iter().map(matrix).collect::<Result<_, _>>()?,
                ))
            }
            [masters, variables, matrices]
                if !is_matrix(masters) && matrices.children().any(is_matrix) =>
            {
                Ok(Self {
                    format: "masters, variables and matrices (AMFlow)",
                    masters: masters.children().map(Master::read).collect::<Result<_, _>>()?,
                    matrices: by_variable(matrices, Some(variables.list().unwrap_or(&[])))?,
                })
            }
            [first, ..] if is_matrix(first) => Ok(unnamed(
                "a list of matrices (CANONICA, LiteRed)",
                by_variable(node, invariants)?,
            )),
            _ => Ok(unnamed("a matrix", vec![Matrix::read(node, None)?])),
        }
    }
}

fn is_matrix(node: &Node) -> bool {
    matches!(node.call(), Some(("SparseArray" | "MatrixForm", _)))
        || node.list().and_then(<[_]>::first).is_some_and(|row| row.list().is_some())
}

/// Tells the matrices from other statements, such as CANONICA's sector boundaries.
fn holds_matrices(node: &Node) -> bool {
    let symbolic = node.find(&|inner| inner.symbol().is_some()).is_some();
    symbolic
        && (is_matrix(node)
            || node
                .find(&|inner| matches!(&inner.kind, Kind::Rule(sides) if is_matrix(&sides[1])))
                .is_some())
}

fn by_variable<'a>(
    list: &Node<'a>,
    variables: Option<&[Node<'a>]>,
) -> Result<Vec<Matrix<'a>>, Fault> {
    match (list.list().unwrap_or(&[]), variables) {
        (matrices @ [_, ..], None) => {
            matrices.iter().map(|matrix| Matrix::read(matrix, None)).collect()
        }
        (matrices @ [_, ..], Some(variables))
            if matrices.len() == variables.len()
                && variables.iter().all(|v| v.symbol().is_some()) =>
        {
            matrices
                .iter()
                .zip(variables)
                .map(|(matrix, variable)| Matrix::read(matrix, Some(variable)))
                .collect()
        }
        (matrices, _) => Err(without_variables(list, matrices.len())),
    }
}

fn without_variables(list: &Node, count: usize) -> Fault {
    list.fault(format!("here are {count} matrices, and nothing says which variable each belongs to"))
        .help("write invariants = [\"x\", \"y\"] in the problem file, or `invariants = {x, y};` in this one")
}

/// The message for a row, counted from 0, whose length is not the matrix's height.
pub fn not_square(height: usize, row: usize, length: usize) -> String {
    format!(
        "the matrix is not square: its height is {height}, but row {} has length {length}",
        row + 1
    )
}

pub(super) fn square(rows: usize, columns: usize, span: Span) -> Result<usize, Fault> {
    let message = match rows {
        0 => "the matrix is empty".to_owned(),
        _ if rows != columns => format!("the matrix is not square: it is {rows} by {columns}"),
        _ if rows > limits::UNKNOWNS => {
            format!("the matrix has more rows than the limit of {}", limits::UNKNOWNS)
        }
        _ => return Ok(rows),
    };
    Err(Fault::new(span, message))
}

impl<'a> Matrix<'a> {
    fn read(node: &Node<'a>, variable: Option<&Node<'a>>) -> Result<Self, Fault> {
        let (size, entries) = match node.call() {
            Some(("MatrixForm", [inner])) => return Self::read(inner, variable),
            Some(("SparseArray", arguments)) => sparse(node, arguments)?,
            _ => dense(node)?,
        };
        Ok(Self { variable: variable.cloned(), size, entries })
    }
}

pub(super) type Entries<'a> = (usize, BTreeMap<(usize, usize), Node<'a>>);

fn dense<'a>(node: &Node<'a>) -> Result<Entries<'a>, Fault> {
    let rows =
        node.list().ok_or_else(|| node.fault("expected a matrix, such as {{0, 1/x}, {ep, 0}}"))?;
    let mut entries = BTreeMap::new();
    for (row, list) in rows.iter().enumerate() {
        let elements =
            list.list().ok_or_else(|| list.fault("expected a row of the matrix, in braces"))?;
        if elements.len() != rows.len() {
            return Err(list.fault(not_square(rows.len(), row, elements.len())));
        }
        let filled = elements.iter().enumerate().filter(|(_, entry)| entry.integer() != Some(0));
        entries.extend(filled.map(|(column, entry)| ((row, column), entry.clone())));
    }
    Ok((square(rows.len(), rows.len(), node.span)?, entries))
}
