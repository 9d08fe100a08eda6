//! `conditions_file`: boundary values as SeaSyde has them, `{F[1, 2] == value, ...}`.
//!
//! At x = 0 a value is the start of an expansion, with powers of x and of Log[x].

use super::branch::Context;
use super::conditions::{Place, number_of};
use super::initial::Values;
use crate::convert::decimals::with_inexact_decimals;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::application::Application;
use crate::problem::symbols::heads::key;
use crate::syntax::{Diagnostic, Kind, Node, limits};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::{Series, series};
use sumflow_sums::Constant;
use sumflow_systems::points::{Condition, Demand, Point};

pub(crate) struct ConditionsFile {
    at: Place,
    /// The other arguments, each with the symbol that the equations have in its place.
    others: Vec<(String, Expression)>,
    values: Vec<(usize, Expression)>,
    /// Whether the point is written as 0.
    pub is_expansion: bool,
}

impl Context<'_, '_> {
    pub(super) fn conditions_file(
        &mut self,
        item: &Item,
        equations: &[&Expression],
    ) -> Result<ConditionsFile, Diagnostic> {
        if self.settings.substitute.is_some() {
            return Err(item
                .key_error("`conditions_file` does not go with `substitute`")
                .unsupported()
                .help("give the values in [[conditions]], at a point of the new variable"));
        }
        let source = self.folder.source(item)?;
        let whole =
            Expression::whole(with_inexact_decimals(&source, &mut self.occurrences.decimals));
        let names = self.arguments(equations)?;
        let (arguments, values) = whole.with(|node| {
            let (mut first, mut values) = (None::<&[Node]>, Vec::new());
            for entry in node.unnamed().list().unwrap_or(std::slice::from_ref(node)) {
                let expected = || entry.fault("expected a value at a point, such as `F[1] == 1/2`");
                let (Kind::Equal(sides) | Kind::Rule(sides)) = &entry.kind else {
                    return Err(expected());
                };
                let left = Application::read(&sides[0])
                    .filter(|it| it.orders.is_empty())
                    .ok_or_else(expected)?;
                let unknown = self
                    .unknown(&left.head)
                    .ok_or_else(|| sides[0].fault("this is not among the unknowns"))?;
                if left.arguments.len() != names.len() {
                    return Err(sides[0]
                        .fault(format!("expected a value for each of [{}]", names.join(", "))));
                } else if *first.get_or_insert(left.arguments) != left.arguments {
                    return Err(sides[0].fault("this is not the point of the file's first value"));
                } else if values.iter().any(|(other, _)| *other == unknown) {
                    return Err(sides[0].fault("this value is given twice"));
                }
                values.push((unknown, whole.part(&sides[1])));
            }
            let first = first.ok_or_else(|| node.fault("this file holds no value"))?;
            if let Some(inexact) = first.iter().find(|it| it.mentions("Around")) {
                return Err(inexact
                    .fault("a point must be exact")
                    .help("write a fraction such as 1/2"));
            }
            Ok((Vec::from_iter(first.iter().map(|it| (whole.part(it), it.to_string()))), values))
        })?;
        values.iter().try_for_each(|(_, value)| self.occurrences.whole_value(value))?;
        let (mut others, mut at) = (Vec::new(), None);
        for (name, (argument, text)) in names.into_iter().zip(arguments) {
            if name == self.settings.variable {
                at = Some(self.place(argument, &text)?);
            } else {
                self.occurrences.whole_coefficient(&argument)?;
                others.push((name, argument));
            }
        }
        let at = at.expect("the variable is among the arguments");
        Ok(ConditionsFile { is_expansion: at.text == "0", at, others, values })
    }

    fn unknown(&self, head: &Node) -> Option<usize> {
        let name = key(head, &self.settings.families)?;
        self.unknowns.iter().position(|head| head.is(&name))
    }

    /// The arguments that the equations give an unknown, or else the variable alone.
    fn arguments(&self, equations: &[&Expression]) -> Result<Vec<String>, Diagnostic> {
        let variable = &self.settings.variable;
        let of = |node: &Node| {
            let call = Application::read(node).filter(|it| self.unknown(&it.head).is_some())?;
            let names = Vec::from_iter(call.arguments.iter().map(Node::to_string));
            names.contains(variable).then_some(names)
        };
        let found = equations
            .first()
            .map(|it| it.with(|node| Ok(node.find(&|it| of(it).is_some()).and_then(of))));
        Ok(found.transpose()?.flatten().unwrap_or_else(|| vec![variable.clone()]))
    }
}

impl ConditionsFile {
    pub(super) fn condition(
        &self,
        number: usize,
        values: &Values,
    ) -> Result<Condition, Diagnostic> {
        for (name, argument) in &self.others {
            let given = argument.with(|node| values.scope().fraction(node))?;
            if values.scope().get(name).is_some_and(|own| *own != given) {
                let error =
                    argument.error(format!("the equations are not at this value of `{name}`"));
                return Err(error.help(format!("give `{name}` the same value in [set]")));
            }
        }
        let at = self.at.point(values)?;
        let demand = if self.is_expansion {
            let mut terms = BTreeMap::new();
            self.values.iter().try_for_each(|(unknown, value)| {
                add_expansion(&mut terms, *unknown, value, values)
            })?;
            Demand::Expansion(truncated(terms))
        } else if at == Point::Infinity || at == Point::At(Fraction::zero()) {
            return Err(self.values[0]
                .1
                .error("a file's point must be finite, and the origin written as 0"));
        } else {
            let value = |(unknown, value): &(usize, Expression)| {
                Ok((*unknown, number_of(value, format!("file-{number}-{unknown}"), values)?))
            };
            Demand::Values(truncated(
                self.values.iter().map(value).collect::<Result<_, Diagnostic>>()?,
            ))
        };
        Ok(Condition { at, text: self.at.text.clone(), demand })
    }
}

/// The coefficients of the powers of x, up to an `O[x]^k`, or else to x^0 or the highest that is written.
fn add_expansion(
    terms: &mut BTreeMap<(usize, i64), Series>,
    unknown: usize,
    value: &Expression,
    values: &Values,
) -> Result<(), Diagnostic> {
    value.with(|node| {
        let summands =
            if let Kind::Plus(all) = &node.kind { &all[..] } else { std::slice::from_ref(node) };
        let end_of = |summand: &Node| order_symbol(summand, &values.scopes.symbols.variable);
        let others =
            summands.iter().filter(|it| end_of(it).is_none()).map(|it| values.expander.series(it));
        let Series { value, precision } = series::sum(others.collect::<Result<Vec<_>, _>>()?);
        let mut powers = BTreeMap::<i64, Constant>::new();
        for (constants, c) in value {
            let (power, rest) = constants.split_off(&values.scopes.symbols.variable);
            values.check_logarithms([&rest].into_iter(), node)?;
            powers.entry(power).or_default().add_term(rest, c);
        }
        let last = summands.iter().filter_map(end_of).min().map(|end| end - 1);
        let last = last.unwrap_or(powers.keys().copied().fold(0, i64::max));
        for power in powers.keys().copied().fold(last, i64::min)..=last {
            let value = values.scope().field.constant(powers.remove(&power).unwrap_or_default());
            terms.insert((unknown, power), Series { value, precision });
        }
        Ok(())
    })
}

/// k in `O[x]^k`.
fn order_symbol(node: &Node, variable: &str) -> Option<i64> {
    let (base, power) = match &node.kind {
        Kind::Power(pair) => (&pair[0], pair[1].integer().filter(|it| it.abs() <= limits::INDEX)?),
        _ => (node, 1),
    };
    matches!(base.call()?, ("O", [symbol]) if symbol.symbol() == Some(variable)).then_some(power)
}

/// Such files have no `O[ep]`. A polynomial in them ends at the highest order that any value has.
fn truncated<K>(mut values: BTreeMap<K, Series>) -> BTreeMap<K, Series> {
    let is_polynomial = |value: &Series| {
        let is_power = |it: Fraction| it.degree(Var::EP) == it.valuation(Var::EP);
        value.precision.is_none() && value.value.iter().all(|(_, c)| is_power(c.denominator()))
    };
    let polynomials = values.values().filter(|value| is_polynomial(value));
    let degree =
        |c: &Fraction| Some(c.numerator().degree(Var::EP)? - c.denominator().degree(Var::EP)?);
    let highest =
        polynomials.flat_map(|value| value.value.iter()).filter_map(|(_, c)| degree(c)).max();
    for value in values.values_mut().filter(|value| is_polynomial(value)) {
        *value = series::sum([value.clone(), series::tail(highest.unwrap_or(0) + 1)]);
    }
    values
}
