//! Which symbols of a value or a closed form must be parameters of the field.

use crate::syntax::{Kind, Node};
use std::collections::BTreeSet;
use sumflow_constants::is_builtin;

/// The calls whose arguments go into the field.
const NOT_CONSTANT: &[&str] = &[
    "S",
    "Sqrt",
    "Binomial",
    "Pochhammer",
    "Gamma",
    "Root",
    "Beta",
    "Factorial2",
    "HypergeometricPFQ",
    "Hypergeometric2F1",
];

/// The symbols that occur other than as polynomial factors, apart from summation indices and
/// known numbers such as `Pi`. The caller removes the index and the regulator.
pub fn parameters<'a>(node: &Node<'a>) -> BTreeSet<&'a str> {
    let mut found = BTreeSet::new();
    gather(node, true, &mut found);
    found
}

/// The symbols that stand beside a `moving` one in the argument of a function that has a series.
pub(crate) fn beside<'a>(
    node: &Node<'a>,
    moving: &dyn Fn(&str) -> bool,
    found: &mut BTreeSet<&'a str>,
) {
    match node.call() {
        Some(("Log" | "PolyLog" | "H" | "HPL" | "Exp", [.., argument])) => {
            if argument.find(&|inner| inner.symbol().is_some_and(moving)).is_some() {
                gather(argument, false, found);
            }
        }
        _ => node.children().for_each(|child| beside(child, moving, found)),
    }
}

fn gather<'a>(node: &Node<'a>, polynomial: bool, found: &mut BTreeSet<&'a str>) {
    match (&node.kind, node.call()) {
        (Kind::Symbol(name), _)
            if !polynomial && !["I", "Infinity"].contains(name) && !is_builtin(name) =>
        {
            found.insert(name);
        }
        (Kind::Power(pair), _) => {
            gather(
                &pair[0],
                polynomial && pair[1].integer().is_some_and(|power| power >= 0),
                found,
            );
            gather(&pair[1], false, found);
        }
        (Kind::Inverse(inner) | Kind::Factorial(inner), _) => gather(inner, false, found),
        (_, Some((head @ ("Sum" | "Product" | "Integrate"), [body, ranges @ ..]))) => {
            let mut inner = BTreeSet::new();
            gather(body, polynomial && head == "Sum", &mut inner);
            let indices: Vec<_> =
                ranges.iter().filter_map(|range| range.list()?.first()?.symbol()).collect();
            beside(body, &|name| head == "Integrate" && indices.contains(&name), &mut inner);
            found.extend(inner.into_iter().filter(|name| !indices.contains(name)));
        }
        (_, Some(("RootSum", [roots, function]))) => {
            gather(roots, false, found);
            gather(function, polynomial, found);
        }
        (_, Some(("Function", [root, body]))) => {
            let mut inner = BTreeSet::new();
            gather(body, polynomial, &mut inner);
            found.extend(inner.into_iter().filter(|name| !root.mentions(name)));
        }
        (_, Some(("SeriesData" | "HoldForm", arguments))) => {
            arguments.iter().for_each(|argument| gather(argument, polynomial, found));
        }
        (_, Some((head, arguments))) if NOT_CONSTANT.contains(&head) => {
            arguments.iter().for_each(|argument| gather(argument, false, found));
        }
        // Any other call is a constant, or is expanded into constants.
        (Kind::Call(..), _) => {}
        _ => node.children().for_each(|child| gather(child, polynomial, found)),
    }
}
