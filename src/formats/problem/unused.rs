//! Warns of entries without effect, which are likely to be misspelt.

use super::Files;
use super::equations::keys::Input;
use super::equations::system::{Given, System};
use super::file::document::Item;
use super::symbols::scopes::Scopes;
use crate::syntax::{Diagnostic, nearest};
use std::collections::BTreeSet;
use sumflow_algebra::Var;

pub(super) fn warn_of_unused(
    document: &Item,
    known: &BTreeSet<String>,
    input: &Input,
    system: &System,
    scopes: &Scopes,
    files: &mut dyn Files,
) -> Result<(), Diagnostic> {
    for key in known.iter().filter(|key| {
        !system.given.iter().any(|given| matches!(given, Given::Named(name) if name == *key))
    }) {
        files.warn(&format!("`{key}` in [known] occurs in no equation"));
    }
    let free = || scopes.symbols.parameters.iter().map(String::as_str);
    for item in document
        .section("set")?
        .iter()
        .filter(|item| !scopes.used.contains(item.key_expression().text()))
    {
        if let Some(name) = nearest(&item.key, free()) {
            files.warn(&format!(
                "`{}` in [set] occurs nowhere, and `{name}` stays a free parameter",
                item.key
            ));
        }
    }
    let calls = || input.occurrences.calls.iter().filter(|(name, _)| free().any(|it| it == *name));
    for (name, (_, symbols)) in calls() {
        let shares = |other: &&str| {
            symbols.contains(*other)
                || calls()
                    .any(|(own, call)| own == other && own > name && !call.1.is_disjoint(symbols))
        };
        if let Some(other) = free().find(shares) {
            files.warn(&format!(
                "`{name}` and `{other}` count as independent parameters: no relation between them is used"
            ));
        }
    }
    let regulator = &scopes.symbols.regulator;
    let mut coefficients =
        system.forms.iter().flat_map(|form| form.iter()).map(|(_, coefficient)| coefficient);
    if let Some(name) =
        free().find(|name| nearest(name, [regulator.as_str()]).is_some() || *name == "e")
        && !input.functions.settings.free.contains(name)
        && !coefficients.any(|coefficient| coefficient.depends_on(Var::EP))
    {
        files.warn(&format!(
            "`{name}` is a free parameter, and the regulator `{regulator}` is not in the equations"
        ));
    }
    Ok(())
}
