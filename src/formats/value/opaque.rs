//! Constants that are known only by their spelling, such as `PolyLog[4,1/2]` or `L[M]`.

use crate::convert::Scope;
use crate::syntax::{Fault, Node};
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::{Constant, Monomial};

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
    let arguments =
        arguments.iter().map(|argument| argument.spell(&|node| plain_fraction(node, scope)));
    let name = format!("{head}[{}]", arguments.collect::<Result<Vec<_>, _>>()?.join(","));
    Ok(Constant::term(Monomial::named(&name), Fraction::one()))
}

/// The text of a rational function of the parameters.
fn plain_fraction(node: &Node, scope: &Scope) -> Result<Option<String>, Fault> {
    if !scope.is_fraction(node) {
        return Ok(None);
    }
    let value = scope.fraction(node)?;
    if let Some(var) = [Var::X, Var::EP].into_iter().find(|&var| value.depends_on(var)) {
        return Err(Fault::beyond(node.span, &format!("this function of `{}`", scope.name(var))));
    }
    Ok((!value.is_algebraic()).then(|| value.text(&|var| scope.name(var)).replace(' ', "")))
}
