//! How much regularity at a point would fix.

use super::connection::in_variable;
use super::{Connection, FirstOrder};
use crate::series::General;
use crate::structure;
use sumflow_algebra::{Fraction, Poly, Var, roots};

/// A block's size times the order of its pole beyond the first bounds the eliminations that its
/// series takes. Past this many, their coefficients grow too fast for a survey.
const MOST_ELIMINATIONS: i64 = 16;

impl FirstOrder {
    /// How many conditions it is that all unknowns are analytic at one root of an irreducible
    /// polynomial, or else at infinity. `None` where that is not decided.
    pub fn regularity_conditions(&self, factor: Option<&Poly>) -> Option<usize> {
        let t = Fraction::var(Var::X);
        let x = match factor {
            None => t.pow(-1),
            Some(it) if it.degree() == 1 => t - it.coefficient(0),
            Some(it) if it.degree() == 2 && it.is_rational() => t + roots(it).ok()?.pop()?,
            Some(_) => return None,
        };
        let connection = Some(self.connection.in_variable(&x)).filter(is_mild)?;
        let unknowns = Vec::from_iter(self.unknowns.iter().map(|it| in_variable(it, &x)));
        Some(connection.0.len() - General::power_series(connection.problem(&unknowns)).ok()?)
    }
}

fn is_mild(Connection(rows): &Connection) -> bool {
    let read = Vec::from_iter(rows.iter().map(|row| row.keys().copied().collect()));
    structure::components(&read).iter().filter(|block| block.len() > 1).all(|block| {
        let inner = block.iter().flat_map(|&i| block.iter().filter_map(move |j| rows[i].get(j)));
        let lowest = inner.filter_map(|entry| entry.valuation(Var::X)).min().unwrap_or(0);
        block.len() as i64 * (-lowest - 1) <= MOST_ELIMINATIONS
    })
}
