//! Indices and variables of integration. They are parameters of the field, from the last one down.

use super::{Outcome, Stop, Tree, beyond};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_sums::shift_class::representative;

/// The variable at this depth, unless the problem's own `parameters` leave no room for it.
/// The free index has the depth 0.
pub fn slot(depth: usize, parameters: usize) -> Option<Var> {
    let number = Var::PARAMETERS.checked_sub(depth + 1)?;
    Var::parameter(number).filter(|_| number >= parameters)
}

/// The values of a tree's indices. They are put in all at once, so they may hold the same [`Var`]s.
#[derive(Clone, Default)]
pub(crate) struct Bindings(Vec<(Var, Fraction)>);

impl Bindings {
    pub(crate) fn with(&self, index: Var, value: Fraction) -> Bindings {
        let others = self.0.iter().filter(|(var, _)| *var != index).cloned();
        Bindings(others.chain([(index, value)]).collect())
    }

    /// Whether the tree holds an index whose value is no number.
    pub(crate) fn move_in(&self, tree: &Tree) -> bool {
        self.0.iter().any(|(var, value)| value.as_rational().is_none() && tree.mentions(*var))
    }

    pub(crate) fn apply(&self, fraction: &Fraction) -> Outcome<Fraction> {
        let used = self.0.iter().filter(|(var, _)| fraction.depends_on(*var));
        let images = Vec::from_iter(used.map(|(var, value)| (*var, value)));
        let value = match images.iter().all(|(_, value)| value.as_rational().is_some()) {
            // One after the other, a zero of the numerator could hide one of the denominator.
            true if images.len() > 1 && fraction.denominator().as_rational().is_none() => {
                let denominator = self.apply(&fraction.denominator())?;
                Some(denominator.inverse().ok_or(Stop::Pole)? * self.apply(&fraction.numerator())?)
            }
            true => images.iter().try_fold(fraction.clone(), |f, (v, x)| f.substitute(*v, x)),
            false => fraction.substitute_all(&images),
        };
        value.ok_or(Stop::Pole)
    }
}

/// Writes an argument that is free of indices as an integer plus a rest, such that arguments which
/// differ by an integer have the same rest. Without regulator and parameters, that is in (0, 1].
pub(crate) fn offset_and_rest(argument: &Fraction) -> Outcome<(i64, Fraction)> {
    let Some(head) = argument.at(Var::EP, 0) else {
        return beyond("an argument has a pole in the regulator");
    };
    let offset = -representative(&Poly::linear(-head)).1 - 1;
    match offset.abs() <= sumflow_diagnostic::limits::INDEX {
        true => Ok((offset, argument - Fraction::from(offset))),
        false => beyond("an argument is too large"),
    }
}

/// (-1)^power.
pub(crate) fn sign(power: i64) -> Fraction {
    Fraction::from(1 - 2 * power.rem_euclid(2))
}
