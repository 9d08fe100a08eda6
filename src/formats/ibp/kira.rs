//! Kira's `.kira` files: blocks of lines `integral*(coefficient)`.

use super::Integral;
use super::table::{Right, Rule, Table, not_a_rule};
use crate::syntax::{Fault, Kind, Node, Span};

pub(super) const KIRA_BLOCKS: &str = "Kira's kira2file format";

impl Table {
    /// A block of a `.kira` file sums to zero. It opens with `integral*(-1)`, after an empty line.
    pub(super) fn kira_line(&mut self, node: &Node, previous: Option<Span>) -> Result<(), Fault> {
        self.format = KIRA_BLOCKS;
        let (integral, coefficient) = kira_term(node).ok_or_else(|| match previous {
            Some(_) => {
                node.fault("expected `integral*(coefficient)`").help("was the file cut off?")
            }
            None => not_a_rule(node),
        })?;
        let opens = previous.is_none_or(|previous| {
            let gap = &self.source.text()[previous.range().end..node.span.range().start];
            gap.split_inclusive('\n')
                .skip(1)
                .any(|line| line.ends_with('\n') && line.trim().is_empty())
        });
        if opens {
            if coefficient.integer() != Some(-1) {
                return Err(coefficient.fault("the first coefficient of a block must be -1"));
            }
            self.reductions.push(Rule {
                integral,
                span: node.span,
                right: Right::Terms(Vec::new()),
            });
        } else if let Some(Rule { right: Right::Terms(terms), .. }) = self.reductions.last_mut() {
            let last = node.children().last().unwrap_or(coefficient);
            terms.push((integral, coefficient.span.to(last.span)));
            node.children().skip(1).for_each(|factor| self.integers.note(factor));
        }
        Ok(())
    }
}

/// `integral*(coefficient)`. In a user-defined system the integral is a bare weight.
pub(super) fn kira_term<'n, 'a>(node: &'n Node<'a>) -> Option<(Integral, &'n Node<'a>)> {
    let Kind::Times(factors) = &node.kind else {
        return None;
    };
    let [subject, coefficient, rest @ ..] = &factors[..] else {
        return None;
    };
    if !rest.iter().all(|factor| matches!(factor.call(), Some(("prefactor", [_])))) {
        return None;
    }
    let weight = || {
        Some(Integral {
            family: "Tuserweight".to_owned(),
            indices: vec![subject.integer()?.try_into().ok()?],
        })
    };
    Some((Integral::read(subject).or_else(weight)?, coefficient))
}
