//! The inverse Mellin transform as text: found, printed, read back, and transformed back.

use super::density::Densities;
use super::{Answer, Line, Subject};
use crate::closed::{Direct, Failure};
use crate::print::integrals::IntegralSpeller;
use crate::print::{Combination, Printer};
use crate::syntax::{Diagnostic, Source, parse};
use serde_json::json;
use sumflow_algebra::Undecided;
use sumflow_analysis::Parity;
use sumflow_analysis::mellin::{Distribution, Obstacle, has_moments, inverse};
use sumflow_sums::Expr;

/// The parts of a distribution, in Mathematica's syntax.
struct Texts {
    delta: String,
    plus: Vec<String>,
    regular: String,
}

/// The distribution whose moments are the subject. Its text is proved to have them.
pub fn inverse_mellin(subject: &Subject, parity: Option<Parity>) -> Result<Vec<Answer>, Failure> {
    let (expr, from) = subject.normal_form()?;
    let found = inverse(&expr, parity).map_err(|obstacle| match obstacle {
        Obstacle::Beyond(reason) => Undecided(format!("no inverse Mellin transform: {}", reason.0)).into(),
        Obstacle::NeedsParity => Failure::Input(Diagnostic::new(format!(
            "{} has one distribution for even {index} and another for odd {index}: give the parity, even or odd",
            subject.item.name.as_deref().unwrap_or("this"),
            index = subject.index,
        ))),
    })?;
    let x = variable(subject);
    let texts = Texts::of(&found, subject, &x)?;
    let from = from.max(texts.prove(subject, &x, &expr, parity)?);

    let Texts { delta, plus, regular } = texts;
    let mut lines = vec![Line::formula("delta", "Delta", &x, &delta)];
    let plus_line = |(k, text): (usize, &String)| {
        Line::formula(&format!("plus {k}"), &format!("Plus{k}"), &x, text)
    };
    lines.extend(plus.iter().enumerate().map(plus_line));
    lines.push(Line::formula("regular", "Regular", &x, &regular));
    let which = parity.map_or("", |parity| if parity == Parity::Even { "even " } else { "odd " });
    let index = subject.index;
    lines.push(Line::Note(format!("moments with {x}^({index}-1), for {which}{index} >= {from}")));
    let object = json!({
        "delta": delta, "plus": plus, "regular": regular,
        "variable": x, "from": from, "parity": parity,
    });
    Ok(vec![Answer::new(object, lines)])
}

/// x, unless the subject has a symbol of that name, as a result with `Log[x]` does.
fn variable(subject: &Subject) -> String {
    let names = ["x", "y", "z"].map(String::from).into_iter().chain((1..).map(|k| format!("x{k}")));
    let mut free = names.filter(|name| {
        name != subject.index
            && !subject.item.node.mentions(name)
            && subject.scope.get(name).is_none()
    });
    free.next().unwrap_or_default()
}

impl Texts {
    fn of(distribution: &Distribution, subject: &Subject, x: &str) -> Result<Texts, Undecided> {
        let (mut printer, mut regular) =
            (Printer::with_index(&subject.symbols, x), Combination::default());
        for (end, function) in distribution.regular.iter().rev() {
            let mut speller = IntegralSpeller::new(&subject.symbols, x).up_to(end);
            let text = speller.text(function.clone())?;
            if !end.is_one() {
                let step = format!("HeavisideTheta[1 - {}]", speller.argument()?);
                regular.add_multiple(&step, &text);
            } else if !function.is_empty() {
                regular.add(&text);
            }
        }
        Ok(Texts {
            delta: printer.constant(&distribution.delta)?,
            plus: distribution
                .plus
                .iter()
                .map(|c| printer.constant(c))
                .collect::<Result<_, _>>()?,
            regular: regular.to_string(),
        })
    }

    fn read(&self, subject: &Subject, x: &str) -> Result<Distribution, Diagnostic> {
        let mut direct = Direct::new(&subject.scope);
        let mut constant = |text: &String| {
            let source = Source::new("coefficient", text.as_str());
            direct.constant(&parse(&source)?).map_err(|fault| source.explain(fault))
        };
        let source = Source::new("regular part", self.regular.as_str());
        let regular = Densities::new(&subject.scope, x).by_end(&parse(&source)?);
        Ok(Distribution {
            delta: constant(&self.delta)?,
            plus: self.plus.iter().map(constant).collect::<Result<_, _>>()?,
            regular: regular.map_err(|fault| source.explain(fault))?,
        })
    }

    /// The index from which the moments converge, if they are the expression.
    fn prove(
        &self,
        subject: &Subject,
        x: &str,
        expr: &Expr,
        parity: Option<Parity>,
    ) -> Result<i64, Failure> {
        let read = self.read(subject, x).map_err(|error| match error.is_unsupported() {
            true => Failure::Input(error),
            false => Failure::Check(error.to_string()),
        })?;
        match has_moments(&read, expr, parity)? {
            true => Ok(read.converges_from()),
            false => Err(Failure::Check("its moments are not the expression".into())),
        }
    }
}
