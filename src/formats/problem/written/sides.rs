//! The sides of an equation, and the equations that only give a value.

use crate::problem::file::expression::Expression;
use crate::syntax::{Diagnostic, Fault, Kind, Node};

/// The sides of `a == b` or `a = b`, which may have a name before it, or be `F[n_] := F[n] = b`.
pub(crate) fn sides<'n, 'a>(node: &'n Node<'a>) -> Result<[&'n Node<'a>; 2], Fault> {
    match chain(node)[..] {
        [left, right] => Ok([left, right]),
        [left, middle, right] if left == middle => Ok([left, right]),
        [_] => Err(node.fault("expected an equation, with `==` between its sides")),
        _ => Err(node.fault("this has more than two sides: write each equation by itself")),
    }
}

/// Whether a statement of a file is an equation, and does not give a name to a matrix.
pub(crate) fn is_equation(node: &Node) -> bool {
    let is_list = |inner: &Node| inner.list().is_some();
    match (&node.kind, &chain(node)[..]) {
        (Kind::Equal(_), _) => true,
        (_, [left, .., right]) => {
            left.symbol().is_none()
                && !is_list(right)
                && !matches!(right.call(), Some(("SparseArray" | "MatrixForm" | "Association", _)))
        }
        _ => false,
    }
}

/// All that `a == b == c` sets equal.
fn chain<'n, 'a>(node: &'n Node<'a>) -> Vec<&'n Node<'a>> {
    let (Kind::Equal(pair) | Kind::Set(pair)) = &node.kind else { return vec![node] };
    let rest = chain(&pair[1]);
    let is_name = matches!(node.kind, Kind::Set(_)) && pair[0].symbol().is_some() && rest.len() > 1;
    (!is_name).then_some(&pair[0]).into_iter().chain(rest).collect()
}

/// `F[0] == 3`, or `F'[0] == 1`.
pub(crate) struct Stated {
    pub name: String,
    pub derivative: i64,
    pub point: i64,
    pub value: Expression,
    /// The function at its point.
    pub place: Expression,
}

/// Takes the values out of the equations. `is_function` tells the names of the unknowns.
pub(crate) fn take_values(
    equations: &mut Vec<Expression>,
    is_function: &impl Fn(&str) -> bool,
) -> Result<Vec<Stated>, Diagnostic> {
    let (mut values, mut others) = (Vec::new(), Vec::new());
    for equation in equations.drain(..) {
        let stated = equation.with(|node| Ok(stated(node, &equation, is_function)))?;
        match stated {
            Some(stated) => values.extend(stated),
            None => others.push(equation),
        }
    }
    *equations = others;
    Ok(values)
}

fn stated(
    node: &Node,
    whole: &Expression,
    is_function: &impl Fn(&str) -> bool,
) -> Option<Vec<Stated>> {
    let at_point = |side: &Node| at_point(side).filter(|(name, ..)| is_function(name));
    let (places, values): (Vec<_>, Vec<_>) =
        chain(node).into_iter().partition(|side| at_point(side).is_some());
    let ([_, ..], [value]) = (&places[..], &values[..]) else { return None };
    let is_call = |inner: &Node| match &inner.kind {
        Kind::Call(head, arguments) if arguments.len() == 1 => {
            differentiated(head).is_some_and(|(name, _)| is_function(name))
        }
        _ => false,
    };
    if value.find(&is_call).is_some() {
        return None;
    }
    let each = places.iter().map(|place| {
        let (name, derivative, point) = at_point(place)?;
        Some(Stated { name, derivative, point, value: whole.part(value), place: whole.part(place) })
    });
    each.collect()
}

/// The name, the order of the derivative and the point.
fn at_point(node: &Node) -> Option<(String, i64, i64)> {
    let Kind::Call(head, arguments) = &node.kind else { return None };
    let ((name, order), [point]) = (differentiated(head)?, &arguments[..]) else { return None };
    Some((name.to_owned(), order, point.integer()?))
}

/// The name and the order in `F`, `F''` or `Derivative[2][F]`.
pub(crate) fn differentiated<'a>(head: &Node<'a>) -> Option<(&'a str, i64)> {
    match &head.kind {
        Kind::Symbol(name) => Some((name, 0)),
        Kind::Prime(inner) => differentiated(inner).map(|(name, order)| (name, order + 1)),
        Kind::Call(operator, inner) => match (operator.call()?, &inner[..]) {
            (("Derivative", [order]), [inner]) => Some((inner.symbol()?, order.integer()?)),
            _ => None,
        },
        _ => None,
    }
}
