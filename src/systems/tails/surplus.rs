//! How far values that the solution does not need must be compared with the others.

use super::bounds::bounds;
use crate::problem::{Need, Problem};
use crate::proof::Layers;
use crate::series::matching::Input;
use crate::series::{Boundary, Obstacle};
use sumflow_algebra::Var;

impl Boundary {
    /// The inputs whose tails could hide a contradiction at an order that the result depends on,
    /// each with the order that would show it.
    pub fn unchecked(problem: Problem) -> Result<Vec<Need>, Obstacle> {
        let (boundary, tails) = Self::matched(problem, true, None)?;
        if tails
            .surplus
            .iter()
            .flat_map(|(_, symbols)| symbols.keys())
            .all(|(tail, _)| tail.precision.is_none())
        {
            return Ok(Vec::new());
        }
        let layers = Layers::new(&boundary)?;
        let (bounds, mut needs) = (bounds(&boundary, &tails, &layers)?, Vec::new());
        for (input, symbols) in &tails.surplus {
            let terms =
                symbols.iter().filter_map(|((tail, _), c)| Some((tail, c.valuation(Var::EP)?)));
            // The value is compared as far as its unknown is solved, and as far as the values that
            // it could stand in for are used.
            let own = match *input {
                Input::Initial(_, unknown) => {
                    boundary.parts(unknown).filter_map(|f| layers.depths.get(&f).copied()).max()
                }
                Input::Known(..) => None,
            };
            let own = own.or(boundary.wanted().map(|(_, order)| order).max());
            let used =
                terms.clone().filter_map(|(tail, power)| Some(bounds.get(tail)?.possible + power));
            let Some(order) = used.chain(own).max() else { continue };
            let short = terms
                .filter(|(tail, power)| tail.precision.is_some_and(|given| given + power <= order));
            needs.extend(short.map(|(tail, power)| boundary.need(tail.input, order - power)));
        }
        Ok(needs)
    }
}
