//! Values at complex n as text, beside the symbols that have no value.

use super::{Answer, Line, Place, Subject, approximate};
use crate::closed::Failure;
use crate::print::quotient::Quotient;
use crate::syntax::Diagnostic;
use rayon::prelude::*;
use serde_json::json;
use std::collections::BTreeMap;
use sumflow_algebra::{Approximation, Fraction, Undecided, Var};
use sumflow_analysis::Parity;
use sumflow_analysis::complex_n::{self, Value};
use sumflow_sums::{Constant, Expr, Monomial, Section, Term};

const FINER: &str = "an interlacing is continued only if it tells apart no more than even and odd";

/// One answer for each place.
pub(super) fn continued(
    subject: &Subject,
    places: &[Place],
    parity: Option<Parity>,
    digits: u32,
) -> Result<Vec<Answer>, Failure> {
    let (section, expr) = piece(subject, parity)?;
    let (mut printer, mut factors, mut exprs) = (subject.printer(), Vec::new(), Vec::new());
    for ((symbols, coefficient), expr) in by_symbols(subject, &expr)? {
        let terms = printer.constant_terms(&Constant::term(symbols, coefficient))?;
        factors.push(Quotient::of_sum(terms));
        exprs.push(expr);
    }
    let points = Vec::from_iter(places.iter().map(|place| place.point.on(section)));
    let bits = i64::from(digits) * 10 / 3 + 6;
    let is_whole = section.modulus == 1;
    let rows = complex_n::values(&exprs, &points, parity.filter(|_| is_whole), bits, approximate)?;
    let index = subject.index;
    let answers = rows.par_iter().zip(places).map(|(row, place)| {
        let label = format!("{index} = {}", place.text);
        let (mut numbers, mut pole, mut doubt) = (Vec::new(), None, None);
        for value in row {
            match value {
                Value::Number(number) => numbers.push(number),
                Value::Pole(order) => pole = pole.max(Some(*order)),
                Value::Undecided(reason) => doubt = Some(format!("at {label}, {}", reason.0)),
                Value::NeedsParity if !is_whole => doubt = Some(FINER.into()),
                Value::NeedsParity => {
                    return Err(needs_parity(&format!("give different values at {label}")));
                }
            }
        }
        let mut answer = match (doubt, pole) {
            (Some(reason), _) if places.len() == 1 => {
                return Err(Diagnostic::new(reason).unsupported());
            }
            (Some(reason), _) => Answer::undecided(&reason),
            (_, Some(order)) => Answer::new(
                json!({"re": null, "im": null, "pole": order}),
                vec![Line::Note(format!("{label}: undefined (a pole of order {order})"))],
            ),
            _ => {
                let [real, imaginary, whole] = texts(&numbers, &factors, digits);
                let line = Line::Value { label, argument: place.text.clone(), texts: vec![whole] };
                Answer::new(json!({"re": real, "im": imaginary}), vec![line])
            }
        };
        answer.fields.insert("n".into(), place.text.as_str().into());
        Ok(answer)
    });
    Ok(Vec::from_par_iter(answers).into_iter().collect::<Result<_, _>>()?)
}

/// The normal form that holds for this parity.
fn piece(subject: &Subject, parity: Option<Parity>) -> Result<(Section, Expr), Failure> {
    let mut all = subject.interlacing()?;
    let residue = match (all.modulus(), parity) {
        (1, _) => 0,
        (2, Some(parity)) => parity.residue(),
        (2, None) => return Err(needs_parity("have different closed forms").into()),
        _ => return Err(Undecided(FINER.into()).into()),
    };
    Ok((Section { modulus: all.modulus(), residue }, all.pieces.swap_remove(residue as usize)))
}

fn needs_parity(difference: &str) -> Diagnostic {
    Diagnostic::new(format!("the even and the odd integers {difference}"))
        .help("give the parity: even or odd")
}

/// The real part, the imaginary part and the whole of a combination of symbols.
fn texts(numbers: &[&Approximation], factors: &[Quotient], digits: u32) -> [String; 3] {
    let (mut sums, mut plain) = ([const { Vec::new() }; 3], [None, None]);
    for (number, factor) in numbers.iter().zip(factors) {
        let (real, imaginary) = number.parts();
        let mut both = Vec::new();
        for (which, part) in [real, imaginary].iter().enumerate().filter(|(_, p)| !p.may_be_zero())
        {
            let text = plain[which].insert(part.decimal(digits));
            let mut term = Quotient { negative: text.starts_with('-'), ..Quotient::default() };
            // Mathematica would read the e of an exponent as a symbol.
            term.push(
                &text.trim_start_matches('-').replace("e+", "*10^").replace("e-", "*10^-"),
                1,
            );
            sums[which].push(term.clone().times(factor));
            term.push("I", which as i64);
            both.push(term);
        }
        sums[2].extend((!both.is_empty()).then(|| Quotient::of_sum(both).times(factor)));
    }
    let [real, imaginary, whole] = sums.map(|terms| Quotient::sum(&terms));
    let [plain_real, plain_imaginary] = plain;
    match factors.iter().all(|factor| factor.above.is_empty() && factor.below.is_empty()) {
        true => [plain_real.unwrap_or(real), plain_imaginary.unwrap_or(imaginary), whole],
        false => [real, imaginary, whole],
    }
}

/// The expression as a combination of independent functions of the symbols that have no value.
fn by_symbols(
    subject: &Subject,
    expr: &Expr,
) -> Result<BTreeMap<(Monomial, Fraction), Expr>, Diagnostic> {
    let is_symbol = |var: &Var| *var != Var::N && !var.is_generator();
    let unset = |var: Var| {
        let name = subject.symbols.name(var, subject.index);
        Diagnostic::new(format!("{name} needs a value, since it is more than a factor"))
            .help(format!("set it, as with --set {name}=1/2"))
    };
    let (mut parts, mut is_number) = (BTreeMap::<_, Expr>::new(), BTreeMap::new());
    let variables = [Var::EP].into_iter().chain((0..).map_while(Var::parameter));
    if let Some(var) =
        variables.take(1 + subject.symbols.parameters.len()).find(|var| expr.nests(*var))
    {
        return Err(unset(var));
    }
    // Over one denominator, so that a pole of one part cannot cancel against another's.
    let mut common = Fraction::one();
    for (_, rational) in expr.0.iter().filter(|(_, r)| r.variables().any(|var| is_symbol(&var))) {
        let denominator = rational.split(Var::N).1;
        if let Some(var) = denominator.monic().to_fraction(Var::N).variables().find(is_symbol) {
            return Err(unset(var));
        }
        let own = denominator.leading() / Fraction::from(denominator.leading().factor().0);
        common *= &own / common.gcd(&own);
    }
    for (term, rational) in expr.0.iter() {
        let rational = rational * &common;
        let (numbers, symbols): (Vec<_>, Vec<_>) =
            term.constants.factors().partition(|(name, _)| {
                *is_number.entry(*name).or_insert_with(|| approximate(name, 64).is_some())
            });
        let (term, symbols) = (
            Term { constants: numbers.into_iter().collect(), ..term.clone() },
            Monomial::from_iter(symbols),
        );
        let (mut numerators, below) = (BTreeMap::<_, Fraction>::new(), rational.denominator());
        for (coefficient, powers) in rational.terms() {
            let (own, others): (Vec<_>, Vec<_>) =
                powers.iter().partition(|(var, _)| is_symbol(var));
            *numerators.entry(own).or_insert_with(Fraction::zero) +=
                Fraction::from(coefficient) * Fraction::monomial(&others);
        }
        for (own, numerator) in numerators {
            let part =
                parts.entry((symbols.clone(), Fraction::monomial(&own) / &common)).or_default();
            part.0.add_term(term.clone(), numerator / &below);
        }
    }
    Ok(parts)
}
