//! DiffExp's folder of matrices: `dx_0.m`, `dx_1.m`, ... by order in the regulator, `d_1.m` with
//! logarithms, or `dx_d.m` in closed form.

use super::document::Item;
use super::folder::Folder;
use crate::syntax::{Diagnostic, Source};
use std::collections::BTreeSet;
use std::path::Path;

/// The engine follows files and not folders, so each name is asked for, up to this order.
const HIGHEST_ORDER: i64 = 50;

/// One file of the folder.
pub(crate) struct Part {
    pub source: Source,
    /// `None` for `d_1.m`, which is differentiated.
    pub variable: Option<String>,
    /// The power of the regulator that it stands with.
    pub order: i64,
}

/// The files for these variables in the folder that a key names. None if it is no such folder.
pub(crate) fn parts(
    item: &Item,
    variables: &BTreeSet<String>,
    folder: &mut Folder,
) -> Result<Vec<Part>, Diagnostic> {
    let path = folder.path.join(item.text()?);
    let mut read = |variable: Option<&String>, suffix: &str, order| {
        let file = path.join(format!("d{}_{suffix}.m", variable.map_or("", String::as_str)));
        let bytes = folder.files.read(&file).ok()?;
        let source = item.named_file(file.display().to_string(), bytes);
        Some(source.map(|source| Part { source, variable: variable.cloned(), order }))
    };
    let (mut by_order, mut closed) = (Vec::from_iter(read(None, "1", 1)), Vec::new());
    for variable in variables {
        by_order
            .extend((0..=HIGHEST_ORDER).filter_map(|k| read(Some(variable), &k.to_string(), k)));
        closed.extend(read(Some(variable), "d", 0));
    }
    if by_order.is_empty() {
        return closed.into_iter().collect();
    }
    for part in closed.into_iter().flatten() {
        let name = part.source.name();
        folder
            .files
            .warn(&format!("{name} is left out, as in DiffExp: the folder has matrices by order"));
    }
    by_order.into_iter().collect()
}

/// The warning for a file that has the name of one order.
pub(crate) fn lone_file(name: &str) -> Option<String> {
    let stem = Path::new(name).file_name()?.to_str()?.strip_suffix(".m")?;
    let order: u32 = stem.strip_prefix('d')?.rsplit_once('_')?.1.parse().ok()?;
    Some(format!(
        "{name} is read as the whole matrix, but in DiffExp a file of this name is only the order {order} in the regulator; for all orders, give its folder"
    ))
}
