//! Finds the unknowns of equations, and whether they are differential or recurrences.

use crate::convert::definitions::is_free;
use crate::ibp::own_name;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::application::Application;
use crate::problem::symbols::heads::{Head, is_builtin_function, key};
use crate::problem::symbols::settings::Settings;
use crate::problem::written::index::other_index;
use crate::problem::written::names::infer;
use crate::problem::written::sides::{Stated, sides, take_values};
use crate::syntax::{Diagnostic, Fault, Names, Node};
use std::collections::BTreeSet;
use std::sync::Arc;
use sumflow_ore::form::Derivation;

/// Completes the names, calls the index `n`, and takes out the equations that only give a value.
pub(crate) fn prepare(
    equations: &mut Vec<Expression>,
    names: &mut Arc<Names>,
    declared: &[String],
    known: &BTreeSet<String>,
    settings: &Settings,
) -> Result<Vec<Stated>, Diagnostic> {
    let with_names = |equations: &[Expression], names: &Arc<Names>| {
        equations.iter().map(|it| it.with_names(names)).collect::<Result<Vec<_>, _>>()
    };
    if declared.is_empty() {
        infer(Arc::make_mut(names), equations)?;
        *equations = with_names(equations, names)?;
    }
    if let Some(index) = other_index(equations, names, !declared.is_empty(), settings)? {
        let own = Arc::make_mut(names);
        own.symbols.insert(index.clone());
        own.index = Some(index);
        *equations = with_names(equations, names)?;
    }
    let (moving, mut varying) = (settings.moving(), Vec::new());
    for equation in equations.iter() {
        let varies = |node: &Node| is_free(node, "n") || moving.iter().any(|it| node.mentions(it));
        varying.extend(equation.with(|node| Ok(varies(node)))?.then(|| equation.clone()));
    }
    if varying.len() == equations.len() {
        return Ok(Vec::new());
    }
    let (heads, _) = find(&varying, declared, known, settings)?;
    take_values(equations, &|name| heads.iter().any(|head| head.name == name))
}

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
        summed: Vec::new(),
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
    /// The indices of the sums around the present node.
    summed: Vec<String>,
}

impl UnknownSearch<'_> {
    fn visit(&mut self, node: &Node, differentiated: bool) -> Result<(), Fault> {
        if let Some(("D", [inner, _, ..])) = node.call() {
            return self.visit(inner, true);
        }
        if let Some(("Sum", [body, range])) = node.call()
            && let Some(index) = range.list().and_then(<[_]>::first).and_then(Node::symbol)
        {
            self.summed.push(index.to_owned());
            self.visit(body, differentiated)?;
            self.summed.pop();
            return self.visit(range, differentiated);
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
        let has_index = mentions("n") && !self.moving.contains("n")
            || self.summed.iter().any(|it| mentions(it));
        let varies = has_index || self.moving.iter().any(|name| mentions(name));
        let is_function = match application.arguments {
            _ if integral.is_some() || !application.orders.is_empty() => true,
            [_] => is_named || (varies || differentiated) && !is_builtin_function(&key),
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
                .help(format!("write variable = \"{name}\" for a differential equation; a recurrence must have one index, such as `n`")),
            None => node
                .fault("this is a value at a point, and no part of a differential equation or a recurrence")
                .help("give each value by itself, as in F[0] == 1, or in [initial], by power of the variable, and end those that are truncated in O[...]"),
        }
    }
}
