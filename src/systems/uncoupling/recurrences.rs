//! A block's scalar recurrences.

use super::aliens::divide_separately;
use crate::blocks::{Block, Equation, Names, form_text};
use crate::problem::SolvedRecurrence;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::Var;
use sumflow_ore::form::{self, Derivation, Form, Function};
use sumflow_ore::recurrence::Recurrence;

/// The recurrence `left` target = `right`, to be solved order by order in the regulator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// The function to solve for.
    pub target: Function,
    /// Free of the regulator.
    pub left: Recurrence,
    /// Laurent polynomials in the regulator, with rational functions of n as coefficients.
    pub right: Form,
    /// Below this index the exact series must supply the values; `None` if it need supply none.
    pub given_below: Option<i64>,
    /// The order without gcd reduction.
    pub order_before_gcd: Option<i64>,
}

/// All that is needed to solve a block, given its values and the blocks below.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Recurrences {
    /// What to call things in messages.
    pub names: Names,
    /// The lowest index of every unknown.
    pub start: i64,
    /// One for each unknown and auxiliary function.
    pub steps: Vec<Step>,
    /// Auxiliary functions in terms of the unknowns' coefficients.
    pub definitions: BTreeMap<Function, Form>,
    /// 1 if recurrences were uncoupled, 2 if differential equations were.
    pub tactic: u8,
    /// Why that tactic.
    pub reason: String,
    /// Why there are no steps, if the tactic was given up.
    pub cut_off: Option<String>,
}

/// Step 2 of Tactic 2: compares the coefficients of x^n in each scalar equation.
/// Fails if the block is not uncoupled, which only a pipeline or a plugin can cause.
pub fn recurrences(mut block: Block) -> Result<Recurrences, String> {
    if !block.coupled.is_empty() {
        return Err("the block is still coupled: an `uncouple` stage must come first".into());
    }
    for equation in &mut block.equations {
        if form::powers(&equation.row.form, |f| f == equation.target).is_none() {
            return Err(format!(
                "the equation for {} does not hold it",
                block.names.of(equation.target)
            ));
        }
        if !is_ready(equation) {
            equation.row.form =
                equation.row.form.scaled(&equation.row.form.content().denominator());
        }
    }
    let block = divide_separately(block, false);
    let in_n = |form: &Form| match block.derivation {
        Derivation::Derivative => form::series_coefficient(form),
        Derivation::Shift => form.clone(),
    };
    let definitions: BTreeMap<_, _> =
        block.definitions.iter().map(|(f, value)| (*f, in_n(value))).collect();
    let mut steps = Vec::new();
    for equation in &block.equations {
        let (target, (left, right)) = (equation.target, equation.sides());
        let (left, right) = (in_n(&left), in_n(&right));
        let top = form::powers(&left, |_| true).map_or(0, |range| range.1);
        let (left, right) =
            (Recurrence::from_form(&form::shift(&left, -top)), form::shift(&right, -top));
        let holds_from = equation.row.holds_from.map(|from| from + top);
        let given_below = holds_from.max(left.regular_from()).max(form::beyond_poles(&right));
        if given_below.is_some()
            && matches!(target, Function::Auxiliary(_))
            && !definitions.contains_key(&target)
        {
            return Err(format!(
                "{} needs initial values, but has no definition",
                block.names.of(target)
            ));
        }
        steps.push(Step {
            target,
            left,
            right,
            given_below,
            order_before_gcd: equation.order_before_gcd,
        });
    }
    let (tactic, reason) = match (block.derivation, block.translated) {
        (Derivation::Derivative, _) => (2, "the pipeline asks for it"),
        (Derivation::Shift, true) => (1, "the pipeline asks for it"),
        (Derivation::Shift, false) => (1, "the equations are recurrences"),
    };
    let Block { names, start, cut_off, .. } = block;
    Ok(Recurrences { names, start, steps, definitions, tactic, reason: reason.into(), cut_off })
}

/// Whether the left side is polynomial, and no denominator mixes the regulator with the rest.
fn is_ready(equation: &Equation) -> bool {
    let denominator = equation.row.form.content().denominator();
    denominator.degree(Var::EP) == denominator.valuation(Var::EP)
        && !equation.sides().0.content().denominator().depends_on(Var::X)
}

impl Recurrences {
    /// The recurrences of the unknowns, leaving out the divisions by clusters' denominators.
    pub fn summary(&self) -> Vec<SolvedRecurrence> {
        let listed = self.steps.iter().filter_map(|step| {
            let unknown = match self.definitions.get(&step.target) {
                None if matches!(step.target, Function::Unknown(_)) => step.target,
                Some(definition) if step.left.order() > 0 => definition.keys().next()?.0,
                _ => return None,
            };
            let (order, order_before_gcd) = (step.left.order(), step.order_before_gcd);
            Some((
                unknown,
                SolvedRecurrence { unknown: self.names.of(unknown), order, order_before_gcd },
            ))
        });
        let mut listed: Vec<_> = listed.collect();
        listed.sort_by_key(|(unknown, _)| *unknown);
        listed.into_iter().map(|(_, recurrence)| recurrence).collect()
    }

    /// Whether some function reads a later index of itself, by way of a higher order in the
    /// regulator. If none does, the poles in the regulator cannot grow with n.
    pub fn looks_ahead(&self) -> bool {
        let mut lead: BTreeMap<_, _> = self.steps.iter().map(|step| (step.target, 0)).collect();
        (0..=self.steps.len()).all(|_| {
            let before = lead.clone();
            for step in &self.steps {
                let read = step.right.keys().filter_map(|(f, shift)| Some(lead.get(f)? + shift));
                lead.insert(step.target, read.fold(lead[&step.target], i64::max));
            }
            lead != before
        })
    }
}

impl Recurrences {
    /// The recurrences in Mathematica syntax, one a line.
    pub fn text(&self) -> String {
        self.text_by(|form| form_text(form, Derivation::Shift, &self.names))
    }

    /// The same, with a printer for the forms.
    pub fn text_by(&self, mut text: impl FnMut(&Form) -> String) -> String {
        let lines = self
            .steps
            .iter()
            .map(|s| format!("{} == {}", text(&s.left.to_form(s.target)), text(&s.right)));
        let note = self.cut_off.as_ref().unwrap_or(&self.reason);
        format!(
            "(* Tactic {}: {note} *)\n{{{}}}",
            self.tactic,
            lines.collect::<Vec<_>>().join(",\n ")
        )
    }
}
