//! Solves l1(x) y' + l0(x) y = f as y = h (F + Sum[g_a(x) F_a, a]), by parts.
//!
//! The F_a are the integrals so far, and f is a combination of them. Hermite's reduction leaves the
//! new integral F an equation with simple poles, as in a good basis. Only such equations become
//! recurrences, so the flaws of the basis stay in the rational functions h g_a. It is not complete.

use super::hermite;
use super::nodes::{Nodes, Rule, State};
use crate::blocks::rules::{self, Rules};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::form::{self, Form, Function};
use sumflow_ore::recurrence::{Recurrence, Solver};
use sumflow_sums::{Constant, PartialFractions, Pole, Sequence, Workspace, first_values};

/// Stands for the function that an operator acts on.
pub(super) const SOUGHT: Function = Function::Unknown(0);

/// A higher power in h would make the rational functions larger than any poor basis does.
const MAX_POWER: i64 = 32;

/// All forms here are differential, and their functions are closed nodes.
#[derive(Default)]
pub(super) struct Integrals {
    nodes: Nodes,
    /// The derivative of each integral. Any other node is opaque.
    derivatives: Rules,
    solvers: BTreeMap<Vec<Poly>, Solver>,
    workspace: Workspace,
}

impl Integrals {
    /// A function whose derivative is not known.
    pub(super) fn opaque(&mut self, series: Sequence) -> Function {
        self.nodes.add_closed(series, &mut self.workspace)
    }

    pub(super) fn derivative(&self, form: &Form) -> Form {
        rules::apply(&self.derivatives, form::derivative(form))
    }

    /// The solution of y' = `slope` y + `right` whose series begins with the `given` values.
    pub(super) fn integrate(
        &mut self,
        slope: &Fraction,
        right: &Form,
        given: BTreeMap<i64, Constant>,
    ) -> Option<Form> {
        let gauge = rational_factor(slope)?;
        let slope = slope - gauge.derivative(Var::X) / &gauge;
        let (mut rest, mut solution) = (right.scaled(&gauge.pow(-1)), Form::default());
        for (&integral, derivative) in self.derivatives.iter().rev() {
            let Some(factor) = rest.remove(&(integral, 0)) else { continue };
            let twist = derivative.coefficient(&(integral, 0)) - &slope;
            let (g, remainder) = hermite::reduce(&factor, &twist);
            rest.add_scaled(&form::select(derivative, |f| f != integral), &-&g);
            rest.add_term((integral, 0), remainder);
            solution.add_term((integral, 0), g);
        }
        if self.needs_roots(&rest, &gauge) {
            return None;
        }

        // Unless the exponent at 0 is an integer, the equation leaves no value free.
        let mut values = BTreeMap::new();
        if slope.valuation(Var::X).is_none_or(|power| power >= 0) {
            let from = given.keys().next_back().map_or(0, |last| last + 1);
            let y = self.opaque(Sequence { from, values: given, ..Sequence::default() });
            let mut integral = solution.scaled(&(-1).into());
            integral.add_term((y, 0), gauge.pow(-1));
            values = self.principal_part(&integral);
        }
        if !rest.is_zero() || !values.is_empty() {
            let terms = [((SOUGHT, 1), slope.denominator()), ((SOUGHT, 0), -slope.numerator())];
            let right = rest.scaled(&slope.denominator());
            let integral = self.close(&terms.into_iter().collect(), right, values)?;
            rest.add_term((integral, 0), slope);
            self.derivatives.insert(integral, rest);
            solution.add_term((integral, 0), Fraction::one());
        }
        Some(solution.scaled(&gauge))
    }

    /// Whether dividing an opaque node by the gauge would bring in roots that y itself lacks.
    fn needs_roots(&self, form: &Form, gauge: &Fraction) -> bool {
        let opaque = form::select(form, |f| !self.derivatives.contains_key(&f));
        let shared = opaque.content().denominator().gcd(&gauge.numerator());
        shared.factor().1.iter().any(|(place, _)| place.degree(Var::X) > Some(1))
    }

    /// The coefficients up to x^0 that are not 0, for a form without derivatives.
    fn principal_part(&mut self, form: &Form) -> BTreeMap<i64, Constant> {
        let mut values = BTreeMap::<i64, Constant>::new();
        for (&(node, _), factor) in form.iter() {
            let (lowest, first) = (factor.valuation(Var::X).unwrap_or(0), self.nodes[node].first);
            let (above, below) = (factor * Fraction::var(Var::X).pow(-lowest)).split(Var::X);
            let series = above.div_series(&below, 1 - lowest - first);
            for (power, c) in (lowest..).zip(series.coefficients()) {
                for n in first..=-power {
                    values
                        .entry(n + power)
                        .or_default()
                        .add_scaled(&self.nodes.value(node, n, &mut self.workspace), &c);
                }
            }
        }
        values.retain(|_, value| !value.is_zero());
        values
    }

    /// The coefficients of a form, whose series starts at `start` or later.
    pub(super) fn sequence(&mut self, form: Form, start: i64) -> Option<Sequence> {
        let node = self.close(&form::term(SOUGHT, 0), form, BTreeMap::new())?;
        let Sequence { closed, from, mut values } =
            self.nodes.sequence(node, &mut self.workspace)?;
        let bulk = &self.nodes.closed(node)?.bulk;
        let (from, values) = first_values(from.max(start), values.split_off(&start), start, |n| {
            self.workspace.value(bulk, n)
        });
        Some(Sequence { closed, from, values })
    }

    /// The node for y in `left` y = `right`, if it has a closed form.
    fn close(
        &mut self,
        left: &Form,
        right: Form,
        given: BTreeMap<i64, Constant>,
    ) -> Option<Function> {
        let (left, right) = (form::series_coefficient(left), self.without_poles(right)?);
        let top = form::powers(&left, |_| true)?.1;
        let left = Recurrence::from_form(&form::shift(&left, -top));
        let right = form::shift(&form::series_coefficient(&right), -top);
        let reached = right.keys().map(|&(source, shift)| self.nodes[source].first - shift);
        let first = reached.chain(given.keys().copied()).min().unwrap_or(0);
        let from = left.regular_from().map_or(first, |from| from.max(first));

        let solver = self.solvers.entry(left.coefficients().to_vec());
        let solver = solver.or_insert_with(|| Solver::new(left.clone()));
        let rule = Rule { left, right, from };
        let node = self.nodes.add(first, State::Open(rule.clone()), given);
        self.nodes.close(node, &rule, solver, &mut self.workspace).ok()?.ok()?;
        Some(node)
    }

    /// Gives the terms with each denominator a node, as `filter_aliens` gives them an equation.
    fn without_poles(&mut self, form: Form) -> Option<Form> {
        let (mut whole, clusters) = crate::uncoupling::clusters(form, true);
        for terms in clusters {
            let denominator = terms.content().denominator();
            let left = Form::term((SOUGHT, 0), denominator.clone());
            let quotient = self.close(&left, terms.scaled(&denominator), BTreeMap::new())?;
            whole.add_term((quotient, 0), Fraction::one());
        }
        Some(whole)
    }
}

/// The h whose h'/h takes the integer part out of each rational residue.
fn rational_factor(slope: &Fraction) -> Option<Fraction> {
    let power = |(place, pole): (Poly, Pole)| {
        let residue = pole.to_fraction(&place) / place.derivative().to_fraction(Var::X);
        let place = place.to_fraction(Var::X);
        let whole = (residue * &place).as_rational().map_or(Some(0), |r| r.floor().to_i64())?;
        (whole.abs() <= MAX_POWER).then(|| place.numerator().pow(whole))
    };
    PartialFractions::of(slope)
        .poles
        .into_iter()
        .map(power)
        .try_fold(Fraction::one(), |h, power| Some(h * power?))
}
