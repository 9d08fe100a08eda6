//! One expression with Gamma functions, sums and integrals, in normal form and order by order.

use super::{compile, deep_enough, instead_of, is_marked};
use crate::closed::{self, Failure, Reader, scope_of};
use crate::finishing::approximate;
use crate::print::Printer;
use crate::syntax::{Node, Source};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Laurent, Undecided, Var};
use sumflow_definite::{Expanded, Interlaced, Open};
use sumflow_ore::recurrence::interlacing::modulus;
use sumflow_sums::{Expr, IndependentSums, Interlacing};
use sumflow_systems::problem::Symbols;

/// What `simplify` finds.
pub enum Simplified {
    /// The text, and the index from which it holds.
    Closed(String, i64),
    /// Proved: this power of the regulator has no closed form.
    Outside {
        /// The power.
        order: i64,
        /// The recurrence of its coefficient F.
        recurrence: String,
        /// The index from which that holds.
        from: i64,
        /// The values before.
        values: BTreeMap<i64, String>,
    },
}

/// As [`closed::simplify`], for any input of a problem. With an `order`, the text is a series in
/// the regulator up to that power. The expression may be known to hold only from a `first` index on.
pub fn simplify(
    source: &Source,
    node: &Node,
    index: &str,
    symbols: &Symbols,
    order: Option<i64>,
    first: Option<i64>,
) -> Result<Simplified, Failure> {
    let (scope, parameters) = (scope_of(symbols).reducing(), symbols.parameters.len());
    let precision = order.map_or(1, |order| order + 1);
    let has_regulator = node.mentions(&symbols.regulator);
    let as_closed = || {
        closed::simplify(source, node, index, symbols)
            .map(|(text, from)| Simplified::Closed(text, from))
    };
    let compiled = |terms| {
        let mut compiled = compile(node, &scope, Some(index), parameters, terms)?;
        compiled.sequence.first = first;
        Ok(compiled)
    };

    if !(has_regulator && order.is_some()) {
        let mut failure = None;
        let closed = || {
            as_closed().map_err(|own| {
                let is_unsupported = matches!(&own, Failure::Input(it) if it.is_unsupported());
                failure = Some(own);
                if is_unsupported { node.fault("").unsupported() } else { node.fault("") }
            })
        };
        match instead_of(node, closed, || compiled(1)) {
            Ok(Ok(found)) => return Ok(found),
            Err(fault) => {
                return Err(failure
                    .filter(|_| !is_marked(node))
                    .unwrap_or_else(|| source.explain(fault).into()));
            }
            Ok(Err(_)) if has_regulator => {
                let fault = node
                    .fault("this has a closed form only as a series in the regulator")
                    .unsupported();
                return Err(source
                    .explain(fault.help("give the highest power that you want with --order"))
                    .into());
            }
            Ok(Err(_)) => {}
        }
    }
    let mut interlaced = None;
    let found = deep_enough(precision, compiled, |compiled| {
        let definite = compiled.definite(precision);
        let found = definite.close(approximate)?;
        let is_undecided = !found.open.is_empty() && !found.open.iter().any(is_outside);
        interlaced = is_undecided.then(|| definite.interlaced()).transpose()?;
        Ok(found)
    });
    let found = match found.map_err(|fault| source.explain(fault)) {
        // A closed form that is rational in the regulator may hold what no sum can.
        Err(reason) if reason.is_unsupported() && has_regulator => {
            match Reader::new(&scope).normal_form(node, index) {
                Ok((expr, from)) if !expr.nests(Var::EP) => {
                    let mut found = Expanded::default();
                    (found.known.coefficient.value, found.known.from) = (expr, from);
                    found
                }
                _ => return Err(reason.into()),
            }
        }
        Err(reason) if reason.is_unsupported() && is_marked(node) => {
            return as_closed().map_err(|_| reason.into());
        }
        found => found?,
    };
    let mut printer = Printer::with_index(symbols, index);
    if let Some(open) = found.open.iter().find(|open| is_outside(open)) {
        return outside(open, &mut printer, index);
    }
    let series = interlaced.unwrap_or_else(|| by_order(&found, precision));
    Ok(Simplified::Closed(series_text(&series, &mut printer, &symbols.regulator)?, series.from))
}

/// Whether an order provably is no nested sum, nor an interlacing of such.
fn is_outside(open: &Open) -> bool {
    open.factor.as_ref().is_some_and(|factor| matches!(modulus(factor), Ok(None)))
}

/// The closed form below the power `wanted`.
fn by_order(found: &Expanded, wanted: i64) -> Interlaced {
    let (whole, mut precision) =
        (&found.known.coefficient.value, found.known.coefficient.precision);
    let mut orders = BTreeMap::<i64, Expr>::new();
    for (term, coefficient) in whole.0.iter() {
        let lowest = coefficient.valuation(Var::EP).unwrap_or(0);
        let series = Laurent::expand(coefficient, (wanted - lowest).max(1));
        if coefficient.depends_on(Var::EP)
            && (series.precision().is_some() || coefficient.degree(Var::EP) >= Some(wanted))
        {
            precision = precision.or(Some(wanted));
        }
        for order in lowest..wanted.max(1) {
            orders
                .entry(order)
                .or_default()
                .0
                .add_term(term.clone(), series.coefficient(order).unwrap_or_default());
        }
    }
    orders.retain(|order, expr| {
        !expr.is_zero() && precision.is_none_or(|precision| *order < precision)
    });
    let from = found.known.from;
    let whole = |(order, expr)| (order, Interlacing { pieces: vec![expr], from });
    Interlaced { orders: orders.into_iter().map(whole).collect(), precision, from }
}

fn series_text(
    Interlaced { orders, precision, .. }: &Interlaced,
    printer: &mut Printer,
    regulator: &str,
) -> Result<String, Undecided> {
    let (mut sums, mut terms) = (IndependentSums::default(), crate::print::Combination::default());
    for (order, expr) in orders {
        terms.add_order(&printer.interlacing(expr, &mut sums)?, regulator, *order);
    }
    precision.iter().for_each(|order| terms.add_remainder(regulator, *order));
    Ok(terms.to_string())
}

fn outside(open: &Open, printer: &mut Printer, index: &str) -> Result<Simplified, Failure> {
    let (implicit, mut terms) = (&open.implicit, crate::print::Combination::default());
    for (back, a) in implicit.left.coefficients().iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        let argument = if back == 0 { index.into() } else { format!("{index}-{back}") };
        let factor: Fraction = a.to_fraction(Var::N);
        terms.add_applied(&printer.fraction(&factor)?, &format!("F[{argument}]"));
    }
    let right = printer.polynomial(&IndependentSums::default().reduce(&implicit.right))?;
    let values = implicit.values.iter().map(|(n, value)| Ok((*n, printer.constant(value)?)));
    Ok(Simplified::Outside {
        order: open.order,
        recurrence: format!("{terms} == {right}"),
        from: implicit.from,
        values: values.collect::<Result<_, Undecided>>()?,
    })
}
