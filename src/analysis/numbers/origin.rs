//! A solution near x = 0: the sum of its branches, each from its exact first terms.

use super::disc::{Disc, Equations};
use super::transport::number;
use super::{Named, Orders, add_product, enclosed};
use sumflow_algebra::{Approximation as Ball, Classical, Undecided, Var};
use sumflow_ore::form;
use sumflow_systems::points::Frobenius;

pub(super) struct Origin<'a> {
    branches: Vec<(&'a Frobenius<'a>, Disc)>,
    depths: &'a [Option<i64>],
    /// Within which all the series serve.
    pub radius: Ball,
}

impl<'a> Origin<'a> {
    /// The radius is at most `most`.
    pub fn new(
        branches: &'a [Frobenius<'a>],
        depths: &'a [Option<i64>],
        most: &Ball,
        named: Named,
    ) -> Result<Origin<'a>, Undecided> {
        let (mut origin, bits) =
            (Origin { branches: Vec::new(), depths, radius: most.clone() }, most.bits());
        for branch in branches.iter().filter(|branch| !branch.system.nodes.is_empty()) {
            let equations = Equations::new(&branch.system, bits, named)?;
            let head = branch.head(equations.exact_terms(&branch.offsets)?)?;
            let head = head.iter().map(|own| own.iter().map(|c| number(c, bits, named)).collect());
            let disc = equations.origin(
                &origin.radius,
                &branch.offsets,
                head.collect::<Result<_, _>>()?,
            )?;
            if disc.chart.radius.is_below(&origin.radius) {
                origin.radius = disc.chart.radius.clone();
            }
            origin.branches.push((branch, disc));
        }
        Ok(origin)
    }

    /// Each state at a point inside, on the way to `goal`. It is the goal's logarithm that is principal:
    /// a detour may begin on the other side of the negative axis.
    pub fn states(&self, x: &Ball, goal: &Ball, named: Named) -> Result<Vec<Orders>, Undecided> {
        let (size, bits) = (self.depths.len(), x.bits());
        let log = |x: &Ball| x.apply(Classical::Log).expect("the point is not 0");
        let (principal, near) = (log(x), log(goal).plus(&log(&x.over(goal))));
        let logarithm = if principal.minus(&near).may_be_zero() { principal } else { near };
        let mut states = vec![Orders::new(); size];
        for (branch, disc) in &self.branches {
            let (powers, mut own) = (disc.powers(x), vec![Orders::new(); size]);
            for (position, node) in branch.system.nodes.iter().enumerate() {
                let factor =
                    Orders::from([(node.order, logarithm.pow((node.state / size) as i64))]);
                let value = Orders::from([(0, disc.value(position, &powers))]);
                add_product(&mut own[node.state % size], &factor, &value, node.order);
            }
            let span = |(own, depth): (&Orders, &Option<i64>)| Some((*depth)? - own.keys().next()?);
            let span = own.iter().zip(self.depths).filter_map(span).max().unwrap_or(0);
            // x^exponent, by k c(k) = Log[x] Sum[j e(j) c(k - j)].
            let lowest = branch.exponent.at(Var::EP, 0).unwrap_or_default();
            let first = match lowest.to_i64() {
                Some(whole) => x.pow(whole),
                None => logarithm
                    .times(&enclosed(&lowest, bits, named)?)
                    .apply(Classical::Exp)
                    .expect("it is finite"),
            };
            let mut power = Orders::from([(0, first)]);
            for k in 1..=span {
                let mut slope = Orders::new();
                for (j, c) in
                    form::orders(&branch.exponent, k).into_iter().filter(|term| term.0 > 0)
                {
                    slope.insert(
                        j,
                        enclosed(&(c * sumflow_algebra::Fraction::ratio(j, k)), bits, named)?
                            .times(&logarithm),
                    );
                }
                let mut next = Orders::new();
                add_product(&mut next, &slope, &power, k);
                power.extend(next.remove_entry(&k));
            }
            for ((state, own), depth) in states.iter_mut().zip(&own).zip(self.depths) {
                depth.inspect(|&depth| add_product(state, &power, own, depth));
            }
        }
        Ok(states)
    }
}
