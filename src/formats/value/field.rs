//! Constants in the place of a coefficient, which the field must hold as parameters.

use super::constant;
use crate::convert::{Scope, may_be_constant};
use crate::syntax::{Node, Source, parse};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::is_builtin;
use sumflow_sums::{Constant, Monomial};

/// The value of a symbol or a call that stands for a number which is not algebraic.
pub(crate) fn transcendental(node: &Node) -> Option<Constant> {
    let is_candidate = node.symbol().is_some_and(is_builtin) || may_be_constant(node);
    is_candidate.then(|| constant(node, &Scope::default()).ok())?
}

/// The same for its spelling.
pub(crate) fn spelt(name: &str) -> Option<Constant> {
    transcendental(&parse(&Source::new("constant", name)).ok()?)
}

/// Defines the parameters, by position. Those that `is_constant` accepts stand for their number.
pub(crate) fn define_parameters(
    scope: &mut Scope,
    parameters: &[String],
    is_constant: impl Fn(&str) -> bool,
) {
    for (name, var) in parameters.iter().zip((0..).map_while(Var::parameter)) {
        scope.define(name, Fraction::var(var));
        if is_constant(name)
            && spelt(name) == Some(Constant::term(Monomial::named(name), Fraction::one()))
        {
            scope.define_constant(name, Fraction::var(var));
            scope.field.0.insert(name.clone(), Fraction::var(var));
        }
    }
}
