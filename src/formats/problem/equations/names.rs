//! The names of the unknowns: those in `unknowns`, those in the equations, or `I1`, `I2`, ...

use crate::ibp::Master;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::heads::Head;
use crate::problem::symbols::settings::Settings;
use crate::syntax::Diagnostic;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) fn head(master: &Master, families: &BTreeMap<String, String>) -> Head {
    Head {
        name: String::new(),
        key: master.integral.renamed(families).to_string(),
        integral: Some(master.name.clone()),
    }
}

pub(crate) fn declared_names(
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
pub(crate) fn named(
    mut heads: Vec<Head>,
    declared: &[String],
    item: &Item,
) -> Result<Vec<Head>, Diagnostic> {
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
