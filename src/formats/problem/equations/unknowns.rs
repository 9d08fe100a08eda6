//! Finds the unknowns of equations, and whether they are differential or recurrences.

use super::application::Application;
use super::functions::sides;
use crate::ibp::own_name;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::heads::{Head, key};
use crate::problem::symbols::settings::Settings;
use crate::syntax::{Diagnostic, Fault, Node};
use std::collections::BTreeSet;
use sumflow_ore::form::Derivation;

/// The unknowns, the differentiated ones first. `declared` are the names in `unknowns`.
pub(crate) fn find(
    equations: &[Expression],
    declared: &[String],
    known: &BTreeSet<String>,
    settings: &Settings,
) -> Result<(Vec<Head>, Derivation), Diagnostic> {
    let mut search = UnknownSearch {
        settings,
        moving: settings.moving(),
        declared,
        known,
        heads: Vec::new(),
        derivation: None,
    };
    for equation in equations {
        equation.with(|node| sides(node)?.iter().try_for_each(|side| search.visit(side, false)))?;
    }
    search.heads.sort_by_key(|(differentiated, _)| !differentiated);
    let mut seen = BTreeSet::new();
    let unknowns = search
        .heads
        .into_iter()
        .map(|(_, head)| head)
        .filter(|head| seen.insert(head.key.clone()))
        .collect();
    Ok((unknowns, search.derivation.unwrap_or_default()))
}

/// Functions of one argument that are no unknowns unless the user says so.
pub(crate) const STANDARD: &[&str] = &[
    "Sqrt",
    "Log",
    "Exp",
    "Gamma",
    "Zeta",
    "Sin",
    "Cos",
    "Tan",
    "ArcTan",
    "ArcSin",
    "Den",
    "den",
    "num",
    "O",
    "Factorial",
    "Factorial2",
    "HarmonicNumber",
    "HoldForm",
];

struct UnknownSearch<'s> {
    settings: &'s Settings,
    moving: BTreeSet<String>,
    declared: &'s [String],
    known: &'s BTreeSet<String>,
    /// Each occurrence of an unknown, and whether it is differentiated.
    heads: Vec<(bool, Head)>,
    derivation: Option<Derivation>,
}

impl UnknownSearch<'_> {
    fn visit(&mut self, node: &Node, differentiated: bool) -> Result<(), Fault> {
        if let Some(("D", [inner, _, ..])) = node.call() {
            return self.visit(inner, true);
        }
        let application = Application::read(node);
        let Some((application, key)) =
            application.and_then(|it| key(&it.head, &self.settings.families).map(|key| (it, key)))
        else {
            return node.children().try_for_each(|child| self.visit(child, differentiated));
        };
        let integral = application.head.symbol().is_none().then(|| own_name(&application.head));
        let is_named = self.declared.contains(&key) || self.known.contains(&key);
        let mentions =
            |name: &str| application.arguments.iter().any(|argument| argument.mentions(name));
        let has_index = mentions("n") && !self.moving.contains("n");
        let varies = has_index || self.moving.iter().any(|name| mentions(name));
        let is_function = match application.arguments {
            _ if integral.is_some() || !application.orders.is_empty() => true,
            [_] => is_named || (varies || differentiated) && !STANDARD.contains(&key.as_str()),
            _ => is_named && key != "S",
        };
        if !is_function {
            return application
                .arguments
                .iter()
                .try_for_each(|argument| self.visit(argument, differentiated));
        }
        if !is_named && integral.is_none() && !self.declared.is_empty() {
            let names = self.declared.iter().chain(self.known).map(String::as_str);
            return Err(application
                .head
                .fault(format!("`{key}` is neither in `unknowns` nor in [known]"))
                .suggest(&key, names));
        }
        if !varies {
            return Err(self.not_varying(node, application.arguments));
        }
        let derivation = if has_index { Derivation::Shift } else { Derivation::Derivative };
        if *self.derivation.get_or_insert(derivation) != derivation {
            return Err(
                node.fault("functions of the variable and of the index `n` cannot be mixed")
            );
        }
        if !self.known.contains(&key) {
            let name = if integral.is_some() { String::new() } else { key.clone() };
            self.heads.push((
                differentiated || !application.orders.is_empty(),
                Head { name, key, integral },
            ));
        }
        Ok(())
    }

    fn not_varying(&self, node: &Node, arguments: &[Node]) -> Fault {
        match arguments.iter().find_map(|argument| argument.find(&|inner| inner.symbol().is_some())?.symbol()) {
            Some(name) => node
                .fault(format!("this is a function neither of the variable `{}` nor of the index `n`", self.settings.old_variable))
                .help(format!("write variable = \"{name}\" for a differential equation, or use `n` in a recurrence")),
            None => node
                .fault("this is a value at a point, and no part of a differential equation or a recurrence")
                .help("give values in [initial], by power of the variable, and end those that are truncated in O[...]"),
        }
    }
}
