//! Explicit terms of differential equations: rational functions times constants, x^exponent and
//! functions that have a power series.

use super::functions::Functions;
use super::system::Given;
use crate::convert::definitions::is_free;
use crate::convert::linear_terms;
use crate::definite::{is_marked, power_series};
use crate::problem::file::expression::Expression;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Fault, Kind, Node};
use crate::value::constant;
use sumflow_algebra::{Fraction, Var};
use sumflow_definite::TaylorTerm;
use sumflow_sums::Monomial;

/// A part of `whole` as a sum of given functions times rational ones.
pub(crate) fn explicit(
    whole: &Expression,
    node: &Node,
    scopes: &Scopes,
    functions: &Functions,
) -> Result<Vec<(Given, Fraction)>, Fault> {
    if let Some(call) = node.find(&|inner| is_undeclared(inner, scopes)) {
        let name = call.call().map_or("", |(head, _)| head);
        return Err(call
            .fault(format!("`{name}` is not in [known]"))
            .suggest(name, functions.known.iter().map(String::as_str)));
    }
    let as_powers = |node: &Node| {
        let given = |(exponent, constants, factor)| {
            (Given::Power { exponent, constants, place: whole.part(node) }, factor)
        };
        Ok(Vec::from_iter(powers(node, scopes)?.into_iter().map(given)))
    };
    let as_series = |node: &Node| {
        let terms =
            power_series(node, &scopes.equations, &scopes.symbols, 1)?.0.into_iter().enumerate();
        let given = |(number, term): (usize, TaylorTerm)| {
            (
                Given::Series { exponent: term.exponent, place: whole.part(node), number },
                term.rational,
            )
        };
        Ok(Vec::from_iter(terms.map(given)))
    };
    let is_moving = |node: &Node| scopes.moving.iter().any(|name| is_free(node, name));
    let either = |node: &Node| match is_marked(node) {
        true => as_series(node).or_else(|fault: Fault| as_powers(node).map_err(|_: Fault| fault)),
        false => as_powers(node).or_else(|fault: Fault| match as_series(node) {
            Err(_) if !is_moving(node) || !fault.is_unsupported() => Err(fault),
            found => found,
        }),
    };
    // Only the terms that need it become power series.
    match &node.kind {
        Kind::Plus(terms) if is_marked(node) || as_powers(node).is_err() => {
            Ok(terms.iter().map(either).collect::<Result<Vec<_>, _>>()?.concat())
        }
        _ => either(node),
    }
}

/// The term as a sum of x^exponent times constants, `Log[x]` among them, times a rational function.
fn powers(node: &Node, scopes: &Scopes) -> Result<Vec<(Fraction, Monomial, Fraction)>, Fault> {
    let (scope, variable) = (&scopes.equations, scopes.symbols.variable.as_str());
    let is_variable = |node: &Node| {
        node.symbol().and_then(|name| scope.get(name)) == Some(&Fraction::var(Var::X))
    };
    // The scope makes x rational, so its logarithm has to be taken out before.
    let mut tree = node.clone();
    let logarithm = scopes.symbols.logarithm();
    replace(
        &mut tree,
        &|inner| matches!(inner.call(), Some(("Log", [argument])) if is_variable(argument)),
        &logarithm,
    );
    let exponent = |node: &Node| match (&node.kind, node.call()) {
        (Kind::Power(pair), _) if is_variable(&pair[0]) => {
            scope.fraction(&pair[1]).ok().filter(|power| {
                let is_integer = power.as_rational().is_some() && power.denominator().is_one();
                !is_integer && !power.depends_on(Var::X)
            })
        }
        (_, Some(("Sqrt", [inner]))) if is_variable(inner) => Some(Fraction::ratio(1, 2)),
        _ => None,
    };
    let beyond = |fault: Fault| {
        fault.help(format!("an explicit term must be rational in {variable}, apart from {logarithm} and {variable}^exponent; give any other in [known]"))
    };
    let mut powers = Vec::new();
    for term in linear_terms(&tree, &|inner| exponent(inner).is_some())
        .map_err(|fault| beyond(fault.unsupported()))?
    {
        let power = exponent(term.subject);
        let factors = term.factors.iter().copied().chain(power.is_none().then_some(term.subject));
        let product = Node { kind: Kind::Times(factors.cloned().collect()), span: node.span };
        for (constants, factor) in constant(&product, scope).map_err(beyond)? {
            powers.push((
                power.clone().unwrap_or_default(),
                constants,
                if term.negative { -factor } else { factor },
            ));
        }
    }
    Ok(powers)
}

/// `B[x]` for a name that looks like the user's.
fn is_undeclared(node: &Node, scopes: &Scopes) -> bool {
    matches!(node.call(), Some((head, [argument])) if !super::unknowns::STANDARD.contains(&head) && argument.symbol().is_some_and(|name| scopes.moving.contains(name)))
}

/// Replaces by a symbol what passes the test, in sums, products and bases of powers.
fn replace<'a>(node: &mut Node<'a>, test: &impl Fn(&Node) -> bool, symbol: &'a str) {
    if test(node) {
        node.kind = Kind::Symbol(symbol);
    }
    match &mut node.kind {
        Kind::Plus(parts) | Kind::Times(parts) => {
            parts.iter_mut().for_each(|part| replace(part, test, symbol))
        }
        Kind::Negative(inner) => replace(inner, test, symbol),
        Kind::Power(pair) if matches!(pair[1].kind, Kind::Integer(_)) => {
            replace(&mut pair[0], test, symbol)
        }
        _ => {}
    }
}
