//! Terms with traces, written with a variable for each root.

use super::{Factor, Shape, Terms};
use crate::{PolynomialTerm, Word};
use std::collections::BTreeMap;
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{AbstractRoot, Fraction, Undecided, Var};

impl PolynomialTerm {
    /// Whether some level is summed over roots.
    pub fn has_traces(&self) -> bool {
        self.product.trace().is_some() || self.sums.iter().any(Word::has_traces)
    }
}

/// The terms under each list of roots, outermost first, which are called by these variables.
pub fn in_variables(
    traced: &[(&PolynomialTerm, &Fraction)],
    variables: &[Var],
) -> Result<Vec<(Vec<AbstractRoot>, Terms)>, Undecided> {
    let mut groups = BTreeMap::<_, Combination<Vec<i64>>>::new();
    for &(term, coefficient) in traced {
        if term.sums.len() > 1 {
            return Err(Undecided("a sum over roots is multiplied by another sum".into()));
        }
        let letters = term.sums.iter().flat_map(Word::letters).map(|letter| letter.product());
        let products = Vec::from_iter([&term.product].into_iter().chain(letters));
        let traces = products.iter().filter_map(|product| product.trace());
        let (roots, powers): (Vec<_>, Vec<_>) = traces.map(|t| (t.root.clone(), t.power)).unzip();
        if roots.len() > variables.len() {
            return Err(Undecided(format!(
                "there are more than {} roots and parameters in one term",
                Var::PARAMETERS
            )));
        }
        let places = Vec::from_iter(products.iter().map(|product| product.trace().is_some()));
        let key = (roots.len(), roots, places, Shape::of(term));
        groups.entry(key).or_default().add_term(powers, coefficient.clone());
    }
    let mut nests = Vec::<(_, Terms)>::new();
    for ((_, roots, places, mut shape), weights) in groups {
        let (mut unused, mut above) = (variables.iter(), Fraction::one());
        let levels = [&mut shape.product].into_iter().chain(shape.sums.iter_mut().flatten());
        for (Factor { base, .. }, is_traced) in levels.zip(places) {
            let own = is_traced.then(|| unused.next()).flatten();
            let own = own.map_or_else(Fraction::one, |var| Fraction::var(*var));
            *base *= &own / std::mem::replace(&mut above, own.clone());
        }
        if nests.last().is_none_or(|nest| nest.0 != roots) {
            nests.push((roots.clone(), Terms::new()));
        }
        nests
            .last_mut()
            .expect("one was added")
            .1
            .insert(shape, polynomial(weights, &variables[..roots.len()]));
    }
    Ok(nests)
}

/// Adds up one variable at a time, which keeps the summands small.
fn polynomial(mut weights: Combination<Vec<i64>>, variables: &[Var]) -> Fraction {
    for (level, var) in variables.iter().enumerate().rev() {
        let raise = |(powers, c): (Vec<i64>, Fraction)| {
            (powers[..level].to_vec(), c * Fraction::var(*var).pow(powers[level]))
        };
        weights = weights.into_iter().map(raise).collect();
    }
    weights.coefficient(&Vec::new())
}
