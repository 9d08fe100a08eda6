//! Expressions that are linear in integrals or functions, taken apart into terms.

use super::{Scope, product};
use crate::syntax::{Fault, Kind, Node};
use sumflow_algebra::Fraction;

/// A sign times factors times a subject.
#[derive(Clone)]
pub struct Term<'n, 'a> {
    /// Whether the sign is minus.
    pub negative: bool,
    /// The factors, which are free of atoms.
    pub factors: Vec<&'n Node<'a>>,
    /// An atom, or an inhomogeneous term, which is free of atoms.
    pub subject: &'n Node<'a>,
}

impl Term<'_, '_> {
    /// The sign times the factors.
    pub fn coefficient(&self, scope: &Scope) -> Result<Fraction, Fault> {
        let value = scope.cancelled(|scope| {
            let factors = self.factors.iter().map(|factor| scope.fraction(factor));
            product(factors.collect::<Result<_, _>>()?, self.subject)
        })?;
        Ok(if self.negative { -value } else { value })
    }
}

/// Multiplies out as far as needed to isolate each atom. A literal 0 gives no term.
pub fn linear_terms<'n, 'a>(
    node: &'n Node<'a>,
    is_atom: &impl Fn(&Node<'a>) -> bool,
) -> Result<Vec<Term<'n, 'a>>, Fault> {
    let mut terms = Vec::new();
    let mut pending = vec![Term { negative: false, factors: Vec::new(), subject: node }];
    while let Some(mut term) = pending.pop() {
        let node = term.subject;
        match &node.kind {
            Kind::Integer("0") => {}
            Kind::Plus(parts) if node.find(is_atom).is_some() => {
                pending.extend(parts.iter().rev().map(|subject| Term { subject, ..term.clone() }));
            }
            Kind::Negative(subject) => {
                pending.push(Term { negative: !term.negative, subject, ..term })
            }
            _ if is_atom(node) || node.find(is_atom).is_none() => terms.push(term),
            Kind::Times(factors) => {
                let (linear, free): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|factor| factor.find(is_atom).is_some());
                let [subject] = linear[..] else {
                    return Err(node.fault("this is not linear: it multiplies two integrals"));
                };
                term.factors.extend(free);
                pending.push(Term { subject, ..term });
            }
            _ => return Err(node.fault("this is not linear in the integrals")),
        }
    }
    Ok(terms)
}
