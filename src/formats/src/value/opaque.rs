//! Constants that are known only by their spelling, such as `PolyLog[4,1/2]` or `L[M]`.

use sumflow_algebra::{Fraction, Var};
use sumflow_sums::{Constant, Monomial};

use crate::convert::Scope;
use crate::syntax::{Fault, Kind, Node};

/// The constant whose name is this call, spelt without regard to layout.
pub(super) fn opaque(node: &Node, scope: &Scope) -> Result<Constant, Fault> {
    let (head, arguments) = node.call().ok_or_else(|| node.fault("expected a value"))?;
    opaque_call(head, arguments, scope)
}

/// The constant `head[arguments]`.
pub(super) fn opaque_call(
    head: &str,
    arguments: &[Node],
    scope: &Scope,
) -> Result<Constant, Fault> {
    let name = format!("{head}[{}]", join(arguments, ",", 0, scope)?);
    Ok(Constant::term(Monomial::named(&name), Fraction::one()))
}

fn join(nodes: &[Node], separator: &str, binding: u8, scope: &Scope) -> Result<String, Fault> {
    let parts = nodes.iter().map(|node| spell(node, binding, scope));
    Ok(parts.collect::<Result<Vec<_>, _>>()?.join(separator))
}

/// The text, in brackets if it binds less tightly than `binding`: 0 is a sum, 1 a product, 2 a
/// power and 3 an atom.
fn spell(node: &Node, binding: u8, scope: &Scope) -> Result<String, Fault> {
    let (text, own) = match (&node.kind, plain_fraction(node, scope)?, node.call()) {
        (_, Some(text), _) => {
            let own = if text.contains(['+', '-', '*', '/', '^']) { 0 } else { 3 };
            (text, own)
        }
        (Kind::Symbol(name), ..) => ((*name).to_owned(), 3),
        (Kind::Plus(terms), ..) => (join(terms, "+", 0, scope)?.replace("+-", "-"), 0),
        (Kind::Times(factors), ..) => (join(factors, "*", 1, scope)?, 1),
        (Kind::Negative(inner), ..) => (format!("-{}", spell(inner, 1, scope)?), 0),
        (Kind::Inverse(inner), ..) => (format!("1/{}", spell(inner, 2, scope)?), 1),
        (Kind::Power(pair), ..) => (join(&pair[..], "^", 3, scope)?, 2),
        (Kind::List(elements), ..) => (format!("{{{}}}", join(elements, ",", 0, scope)?), 3),
        (_, _, Some((head, arguments))) => {
            (format!("{head}[{}]", join(arguments, ",", 0, scope)?), 3)
        }
        _ => return Err(node.fault("this cannot stand in the name of a constant")),
    };
    Ok(if own < binding { format!("({text})") } else { text })
}

/// The text of a rational function of the parameters.
fn plain_fraction(node: &Node, scope: &Scope) -> Result<Option<String>, Fault> {
    if !scope.is_fraction(node) {
        return Ok(None);
    }
    let value = scope.fraction(node)?;
    if let Some(var) = [Var::X, Var::EP].into_iter().find(|&var| value.depends_on(var)) {
        let message =
            format!("this function of `{}` is beyond this implementation", scope.name(var));
        return Err(node.fault(message).unsupported());
    }
    Ok((!value.is_algebraic()).then(|| value.text(&|var| scope.name(var)).replace(' ', "")))
}
