//! The result as a list of Mathematica rules, in the notation of HarmonicSums.

use super::expansion::{expansions, stacked};
use super::renaming::Renamer;
use super::{outline, symbols, wrap};
use crate::syntax::{Diagnostic, Node, Source, Span, parse};
use sumflow_systems::problem::Report;

/// The report as one list of rules, for `Get`.
pub fn mathematica(report: &Report) -> Result<String, Diagnostic> {
    let mut renamer = Renamer::default();
    let regulator = renamer.name(&symbols(report).regulator);
    let mut rules = Vec::new();
    for expansion in expansions(report)? {
        let terms =
            expansion.terms.iter().map(|term| Ok(wrap(&held(&renamer.expression(term)?)?, 2)));
        let mut terms = terms.collect::<Result<Vec<_>, Diagnostic>>()?;
        terms.push(match expansion.precision {
            precision @ 1.. => format!("O[{regulator}]^{precision}"),
            // The same, without relying on what a power of O[ep] up to 0 means.
            precision => format!("SeriesData[{regulator}, 0, {{}}, {precision}, {precision}, 1]"),
        });
        let remark = expansion.remark.map(comment).unwrap_or_default();
        let (name, argument) = (renamer.name(&expansion.name), renamer.name(&expansion.argument));
        rules.push(format!("{remark}{name}[{argument}] ->\n  {}", stacked(&terms)));
    }
    let header: String = outline::header(report).chain(renamer.remark()).map(comment).collect();
    Ok(format!("{header}{{\n{}\n}}\n", rules.join(",\n")))
}

pub(crate) fn comment(text: String) -> String {
    format!("(* {} *)\n", text.replace("*)", "* )").replace("(*", "( *"))
}

/// Wraps each outermost `Sum` and `Product` in `HoldForm`, or Mathematica would try to do them.
pub(crate) fn held(text: &str) -> Result<String, Diagnostic> {
    fn outermost(node: &Node, found: &mut Vec<Span>) {
        match node.call() {
            Some(("Sum" | "Product", _)) => found.push(node.span),
            _ => node.children().for_each(|child| outermost(child, found)),
        }
    }
    if !text.contains("Sum[") && !text.contains("Product[") {
        return Ok(text.into());
    }
    let (source, mut spans) = (Source::new("closed form", text), Vec::new());
    outermost(&parse(&source)?, &mut spans);
    let (text, mut held, mut done) = (source.text(), String::new(), 0);
    for range in spans.into_iter().map(Span::range) {
        held += &format!("{}HoldForm[{}]", &text[done..range.start], &text[range.clone()]);
        done = range.end;
    }
    Ok(held + &text[done..])
}
