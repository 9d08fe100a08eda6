//! The poles that no regulator makes finite, at the ends of an integral over one variable.
//!
//! Their coefficients must cancel at every order, also at those that are not asked for. Where they
//! are rational in the regulator, that is tested exactly.

use super::{Expander, Scope};
use crate::forms::{Form, rational};
use crate::input::{Moment, Outcome, Stop, Tree, beyond};
use crate::iterated::End;
use crate::telescoping::{Hyperexponential, cutoff, verdict_on_cutoffs};
use sumflow_algebra::{Fraction, Var};

fn inexact<T>() -> Outcome<T> {
    beyond("the coefficient of a pole is not rational in the regulator")
}

impl Expander {
    /// Fails if the tree is an integral whose exact poles do not cancel.
    pub(super) fn refuse_poles(&mut self, tree: &Tree, scope: &Scope) -> Outcome<()> {
        let Tree::Integrated(terms, place, _) = tree else { return Ok(()) };
        if self.is_majorant || !terms.mentions(Var::EP) {
            return Ok(());
        }
        let open = self.open;
        let verdict = self.poles(terms, scope).and_then(|poles| verdict_on_cutoffs(&poles));
        self.open = open;
        match verdict {
            Err(Stop::Diverges) => Err(Stop::Diverges.at(*place, "integral")),
            _ => Ok(()),
        }
    }

    /// For a combination of moments. In a product, the last factor holds them.
    fn poles(&mut self, tree: &Tree, scope: &Scope) -> Outcome<Form> {
        let mut total = Form::default();
        match tree {
            Tree::Moment(moment) => return self.poles_of_moment(moment, scope),
            Tree::Plus(terms) => {
                for term in terms {
                    total.extend(self.poles(term, scope)?);
                }
            }
            Tree::Times(factors) if !factors.is_empty() => {
                total = self.poles(&factors[factors.len() - 1], scope)?;
                for factor in &factors[..factors.len() - 1] {
                    if !total.is_zero() {
                        let own = self.exact_form(factor, scope)?;
                        total = self.telescoper.algebra.multiply(&total, &own)?;
                    }
                }
            }
            _ => return inexact(),
        }
        Ok(total)
    }

    fn exact_form(&mut self, tree: &Tree, scope: &Scope) -> Outcome<Form> {
        match tree {
            Tree::Rational(value) => Ok(rational(scope.indices.apply(value)?)),
            _ if tree.mentions(Var::EP) => inexact(),
            _ => match self.expand(tree, scope, 1) {
                Ok(mut own) => Ok(own.orders.remove(&0).unwrap_or_default()),
                Err(_) => inexact(),
            },
        }
    }

    fn poles_of_moment(&mut self, moment: &Moment, scope: &Scope) -> Outcome<Form> {
        let rational = scope.indices.apply(&moment.rational)?;
        let mut factor = Hyperexponential { powers: Default::default(), rational };
        for (letter, exponent) in moment.powers.iter() {
            factor.powers.add_term(letter.clone(), scope.indices.apply(exponent)?);
        }
        let mut total = Form::default();
        for end in End::BOTH {
            if factor.powers.coefficient(&end.distance()).depends_on(Var::EP) {
                continue;
            }
            // All letters are 1 at 0, and t is at 1.
            let is_transcendental = |(letter, exponent): (&Fraction, &Fraction)| {
                exponent.depends_on(Var::EP) && letter.at(Var::X, 1) != Some(Fraction::one())
            };
            if end == End::One && factor.powers.iter().any(is_transcendental) {
                return inexact();
            }
            let terms = self.telescoper.near(scope.region, end, &factor, &moment.function, -1)?;
            for ((power, logs), form) in terms {
                let symbol = cutoff(&format!("{end:?},{power},{logs}"));
                total.extend(self.telescoper.algebra.multiply(&form, &symbol)?);
            }
        }
        Ok(total)
    }
}
