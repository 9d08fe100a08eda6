//! One irreducible block, on its way from coupled rows to scalar equations.

use crate::form::{self, Row};
use crate::series::{Boundary, Verdict};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::Var;
use sumflow_problem::{Derivation, Form, Function, Symbols};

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

/// The names of the indeterminates and functions in a block.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Names {
    /// The indeterminates.
    pub symbols: Symbols,
    /// The unknown and known functions that occur.
    pub functions: BTreeMap<Function, String>,
}

impl Names {
    /// A function's name.
    pub fn of(&self, function: Function) -> String {
        match (self.functions.get(&function), function) {
            (Some(name), _) => name.clone(),
            (_, Function::Auxiliary(i) | Function::Known(i) | Function::Unknown(i)) => {
                format!("aux{}", i + 1)
            }
        }
    }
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
        Equation { target, row: form::primitive(form).into(), order_before_gcd: None }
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
    pub(super) fn set_sides(&mut self, mut left: Form, right: &Form) {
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
    pub(super) fn too_large<'a>(
        forms: impl Iterator<Item = &'a Form>,
        limit: usize,
    ) -> Option<String> {
        let size: usize = forms.map(Form::size).sum();
        (size > limit).then(|| format!("the coefficients grew past {limit} words"))
    }

    /// The equations in Mathematica syntax, one a line.
    pub fn text(&self) -> String {
        let equations =
            self.equations.iter().map(|e| (&e.row, format!("for {}", self.names.of(e.target))));
        let rows = self.rows.iter().map(|row| (row, "coupled".into())).chain(equations);
        let lines = rows.map(|(row, role)| {
            format!("{} == 0 (* {role} *)", form_text(&row.form, self.derivation, &self.names))
        });
        let note = self
            .cut_off
            .as_ref()
            .map_or(String::new(), |reason| format!("(* cut off: {reason} *)\n"));
        format!("{note}{{{}}}", lines.collect::<Vec<_>>().join(",\n "))
    }
}

/// A form in Mathematica syntax.
pub fn form_text(form: &Form, derivation: Derivation, names: &Names) -> String {
    let main = if derivation == Derivation::Shift { "n" } else { &names.symbols.variable };
    let terms = form.iter().map(|(&(function, power), coefficient)| {
        let name = names.of(function);
        let applied = match (derivation, power) {
            (_, 0) => format!("{name}[{main}]"),
            (Derivation::Shift, _) => format!("{name}[n{power:+}]"),
            (Derivation::Derivative, _) => format!("D[{name}[{main}],{{{main},{power}}}]"),
        };
        format!("({})*{applied}", coefficient.text(&|var: Var| names.symbols.name(var, main)))
    });
    if form.is_zero() { "0".into() } else { terms.collect::<Vec<_>>().join(" + ") }
}

/// The irreducible blocks, lowest first, each with the positions of the blocks that it reads.
/// There are none unless the values fix a solution.
pub fn split(boundary: &Boundary) -> Vec<(Block, BTreeSet<usize>)> {
    let (problem, system) = (&boundary.problem, &boundary.system);
    if boundary.verdict != Verdict::Determined {
        return Vec::new();
    }
    let name = |function| (function, boundary.name(function));
    let positions = system.blocks.iter().enumerate();
    let home: BTreeMap<_, _> = positions
        .clone()
        .flat_map(|(b, block)| block.iter().map(move |&i| (Function::Unknown(i), b)))
        .collect();
    let blocks = positions.map(|(position, unknowns)| {
        let rows: Vec<Row> = unknowns.iter().map(|&i| system.rows[i].clone()).collect();
        let functions = || rows.iter().flat_map(|row| row.form.keys()).map(|key| key.0);
        let below =
            functions().filter_map(|f| home.get(&f).copied()).filter(|&b| b != position).collect();
        let names =
            Names { symbols: problem.symbols.clone(), functions: functions().map(name).collect() };
        let coupled = unknowns.iter().map(|&i| Function::Unknown(i)).collect();
        let (derivation, start) = (problem.derivation, problem.start);
        (Block { names, derivation, start, coupled, rows, ..Block::default() }, below)
    });
    blocks.collect()
}

/// Step 1 of Tactic 1: compares the coefficients of x^n. Recurrences stay as they are.
pub fn recurrence_system(mut block: Block) -> Block {
    if block.derivation == Derivation::Derivative {
        let equations = block.equations.iter_mut().map(|equation| &mut equation.row);
        for row in block.rows.iter_mut().chain(equations) {
            row.form = form::series_coefficient(&form::primitive(&row.form));
        }
        block.definitions.values_mut().for_each(|value| *value = form::series_coefficient(value));
        (block.derivation, block.translated) = (Derivation::Shift, true);
    }
    block
}
