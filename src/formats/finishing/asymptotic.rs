//! The expansion at large n, as text.

use super::{Answer, Line, Subject, approximate};
use crate::closed::Failure;
use crate::print::Printer;
use crate::print::pieces::{Bound, piecewise};
use crate::print::quotient::Quotient;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Fraction, Undecided};
use sumflow_analysis::Parity;
use sumflow_analysis::large_n::{Expansion, Order, Scale, expand};
use sumflow_sums::Constant;

/// How far an expansion goes, unless the user says.
pub const TERMS: u32 = 4;

/// Every power down to n^-`terms`. With a parity, (-1)^n has its value. With `digits`, the
/// coefficients are decimals.
pub fn asymptotic(
    subject: &Subject,
    terms: u32,
    parity: Option<Parity>,
    digits: Option<u32>,
) -> Result<Vec<Answer>, Failure> {
    let (all, index, mut cases) = (subject.interlacing()?, subject.index, Vec::new());
    for (section, piece) in all.sections() {
        // The parity of n = m k + r is that of r for an even m, and else it fixes that of k.
        let is_flipped = |parity: Parity| (parity.residue() + section.residue) % 2 == 1;
        let own = match parity.map(is_flipped) {
            Some(true) if section.modulus % 2 == 0 => continue,
            Some(true) => Some(Parity::Odd),
            Some(false) if section.modulus % 2 == 1 => Some(Parity::Even),
            _ => None,
        };
        let (found, bound) =
            (expand(piece, terms.into(), approximate)?, Bound { index: index.into(), section });
        cases.push((section, written(found, &mut subject.printer(), &bound, own, digits)?));
    }
    let text = if let [(_, only)] = &cases[..] { only.clone() } else { piecewise(&cases, index) };
    let object =
        serde_json::json!({"index": index, "terms": terms, "parity": parity, "expansion": text});
    let which = parity.map_or("", |parity| if parity == Parity::Even { " even" } else { " odd" });
    let note = format!("at large{which} {index}, without the powers below {index}^-{terms}");
    Ok(vec![Answer::new(object, vec![Line::formula("", "", index, &text), Line::Note(note)])])
}

/// The text of an expansion in the bound, with its largest terms first and each scale pulled out.
fn written(
    expansion: Expansion,
    printer: &mut Printer,
    bound: &Bound,
    parity: Option<Parity>,
    digits: Option<u32>,
) -> Result<String, Undecided> {
    let mut groups = BTreeMap::<_, BTreeMap<_, Constant>>::new();
    for (Order { mut scale, power, logs }, constant) in expansion.terms {
        let parity = parity.filter(|_| scale.alternates());
        scale.base *= Fraction::from(if parity.is_some() { -1 } else { 1 });
        let group = groups.entry((scale, power)).or_default().entry(Reverse(logs)).or_default();
        group.add_scaled(&constant, &parity.map_or(1, Parity::sign).into());
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_cached_key(|((scale, power), _)| {
        Reverse((scale.factorials, size(&scale.base), power.clone(), scale.base.clone()))
    });

    let mut scales: Vec<(Scale, Vec<Quotient>)> = Vec::new();
    for ((scale, power), logs) in groups {
        let mut parts = Vec::new();
        for (Reverse(logs), constant) in logs.into_iter().filter(|(_, c)| !c.is_zero()) {
            let mut own = match digits {
                Some(digits) => vec![factor(&printer.decimal(&constant, digits)?)],
                None => printer.constant_terms(&constant)?,
            };
            if logs > 0 {
                own = vec![Quotient::of_signed_sum(own)];
                own[0].bracketed |= logs == 1 && own[0].above.is_empty();
                own[0].push(&format!("(Log[{}] + EulerGamma)", bound.times(1)), logs);
            }
            parts.extend(own);
        }
        if parts.is_empty() {
            continue;
        }
        let parts = Quotient::distributed(parts, &power_of(printer, &power, bound)?);
        match scales.iter_mut().find(|it| it.0 == scale) {
            Some((_, terms)) => terms.extend(parts),
            None => scales.push((scale, parts)),
        }
    }
    let mut summands = Vec::new();
    for (scale, terms) in scales {
        let growth = growth(printer, &scale, bound)?;
        match terms.len() > 1 && growth.above.len() + growth.below.len() > 0 {
            true => summands.push(growth.times(&Quotient::of_signed_sum(terms))),
            false => summands.extend(Quotient::distributed(terms, &growth)),
        }
    }
    Ok(Quotient::sum(&summands))
}

/// A key by which bases are sorted by size. Doubles that are not negative sort as their bits do.
fn size(base: &Fraction) -> Option<u64> {
    let [real, imaginary] = Approximation::of(base, 64)?.centre();
    Some((real.hypot(imaginary) as f32).to_bits().into())
}

/// Text as one factor.
fn factor(text: &str) -> Quotient {
    let bracketed = text.contains(' ');
    let negative = !bracketed && text.starts_with('-');
    let text = if bracketed { format!("({text})") } else { text[usize::from(negative)..].into() };
    Quotient { negative, above: vec![text], below: Vec::new(), bracketed }
}

/// The factor that is no power of n.
fn growth(printer: &mut Printer, scale: &Scale, bound: &Bound) -> Result<Quotient, Undecided> {
    let index = &bound.atom();
    let mut order = printer.geometric(&scale.base, index)?;
    match scale.factorials.abs() {
        1 => order.push(&format!("({index}/E)^{index}"), scale.factorials),
        size => order.push(&format!("({index}/E)^({size}*{index})"), scale.factorials.signum()),
    }
    Ok(order)
}

/// n^power.
fn power_of(printer: &mut Printer, power: &Fraction, bound: &Bound) -> Result<Quotient, Undecided> {
    let (index, mut order) = (&bound.atom(), Quotient::default());
    let sign = if *power < Fraction::zero() { -1 } else { 1 };
    match (power.to_i64(), power * Fraction::from(sign)) {
        (Some(power), _) => order.push(index, power),
        (None, size) if size == Fraction::ratio(1, 2) => {
            order.push(&format!("Sqrt[{}]", bound.times(1)), sign)
        }
        (None, size) => order.push(&format!("{index}^({})", printer.fraction(&size)?), sign),
    }
    Ok(order)
}
