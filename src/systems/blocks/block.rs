//! One irreducible block, on its way from coupled rows to scalar equations.

use super::Names;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_ore::form::{self, Derivation, Form, Function, Row};

/// The machine words that a block's coefficients may take, unless a pipeline says otherwise.
pub const MAX_WORDS: usize = 20_000_000;

/// Equations for power series. A step moves functions from `coupled` to `equations`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Block {
    /// What to call things in messages.
    pub names: Names,
    /// The operator in all forms.
    pub derivation: Derivation,
    /// Whether differential equations were turned into these recurrences: Tactic 1.
    pub translated: bool,
    /// The lowest index of every unknown.
    pub start: i64,
    /// The functions that `rows` have yet to determine.
    pub coupled: Vec<Function>,
    /// As many equations as there are coupled functions.
    pub rows: Vec<Row>,
    /// One equation for each function that is uncoupled.
    pub equations: Vec<Equation>,
    /// Auxiliary functions in terms of the unknowns, with polynomial coefficients. The exact
    /// series supplies their first values; any other auxiliary function must need none.
    pub definitions: BTreeMap<Function, Form>,
    /// How many auxiliary functions there are.
    pub auxiliaries: usize,
    /// Why the work on this block was given up, if it was. Later steps pass it on.
    pub cut_off: Option<String>,
}

/// An equation that determines `target` once the other functions in it are known.
///
/// Taken together, a block's equations may depend on each other in a circle only through a
/// positive power of the regulator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Equation {
    /// The function to solve for.
    pub target: Function,
    /// The equation.
    pub row: Row,
    /// The order of its recurrence before gcd reduction, once that has run.
    pub order_before_gcd: Option<i64>,
}

impl Equation {
    /// The equation `form` = 0, cleared of denominators.
    pub fn new(target: Function, form: &Form) -> Equation {
        Equation { target, row: form.primitive().into(), order_before_gcd: None }
    }

    /// Writes it as L target = rest. L is free of the regulator; higher orders join the rest.
    pub fn sides(&self) -> (Form, Form) {
        let own = form::select(&self.row.form, |f| f == self.target);
        let lowest = form::regulator_valuation(&own).unwrap_or(0);
        let left = own.map(|coefficient| form::lowest_coefficient(coefficient, lowest));
        let mut right = self.row.form.scaled(&-form::regulator_power(-lowest));
        right.extend(left.clone());
        (left, right)
    }

    /// Replaces the equation by `left` = `right`.
    pub(crate) fn set_sides(&mut self, mut left: Form, right: &Form) {
        left.add_scaled(right, &(-1).into());
        self.row.form = left;
    }
}

impl Block {
    /// A new auxiliary function.
    pub fn auxiliary(&mut self) -> Function {
        self.auxiliaries += 1;
        Function::Auxiliary(self.auxiliaries - 1)
    }

    /// Gives the block up.
    pub fn give_up(self, reason: String) -> Block {
        Block { cut_off: Some(reason), coupled: vec![], rows: vec![], equations: vec![], ..self }
    }

    /// Why a step cannot go on: the rows have grown past `limit` machine words.
    pub(crate) fn too_large<'a>(
        forms: impl Iterator<Item = &'a Form>,
        limit: usize,
    ) -> Option<String> {
        let size: usize = forms.map(Form::size).sum();
        (size > limit).then(|| format!("the coefficients grew past {limit} words"))
    }
}
