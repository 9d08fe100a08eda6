//! A block as a recursion M(n) I(n) + earlier values + lower blocks = 0 with det M not 0.
//!
//! Where x = 0 is no Fuchsian point, M starts out singular. Abramov's EG-eliminations
//! (J. Difference Equ. Appl. 5, 1999) mend that: a combination of rows without leading part is
//! shifted up, and replaces the longest row in it. This always ends.

use super::{Obstacle, System};
use crate::problem::Problem;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use sumflow_algebra::linear::{Combination, Span, determinant};
use sumflow_algebra::{Fraction, Undecided};
use sumflow_ore::form::{self, Derivation, Form, Function, Row};
use sumflow_ore::reach::check_reach;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recursion {
    pub(crate) unknowns: Vec<Function>,
    /// The block's equations, each with 0 as the highest shift of the block's unknowns.
    pub(crate) original: Vec<Row>,
    /// Their consequences with a regular M.
    pub(crate) rows: Vec<Form>,
    /// From here on `rows` hold, and det M has no root.
    pub(crate) regular_from: i64,
    /// From here on `rows` imply `original`.
    pub(crate) implied_from: i64,
    /// From here on det M has no root at ep = 0 either.
    pub(crate) calm_from: i64,
    /// det M, times the factors in n that the eliminations divided out.
    pub(crate) indicial: Fraction,
    /// The highest shift in the determinant of the rows as they were given.
    pub(crate) top: i64,
}

impl Recursion {
    pub(crate) fn new(
        problem: &Problem,
        system: &System,
        block: &[usize],
    ) -> Result<Self, Obstacle> {
        let unknowns = block.iter().map(|&i| Function::Unknown(i)).collect();
        let rows = block.iter().map(|&i| in_index(&system.rows[i], problem.derivation));
        Self::of(unknowns, rows.collect(), problem.start)?.ok_or_else(|| {
            let names =
                block.iter().map(|i| problem.unknowns[i % problem.unknowns.len()].name.as_str());
            let names = names.collect::<Vec<_>>().join(", ");
            Obstacle::Malformed(format!("the equations for {names} are not independent"))
        })
    }

    /// Takes recurrences with polynomial coefficients; `None` if they are not independent.
    pub(crate) fn of(
        unknowns: Vec<Function>,
        given: Vec<Row>,
        start: i64,
    ) -> Result<Option<Self>, Undecided> {
        let range = |row: &Row| form::powers(&row.form, |f| unknowns.contains(&f));
        let (mut original, mut top) = (Vec::new(), 0);
        for row in given {
            let Some((_, highest)) = range(&row) else { return Ok(None) };
            original.push(row.shift(-highest));
            top += highest;
        }

        let mut divided = Fraction::one();
        let mut regular_from =
            original.iter().filter_map(|row| row.holds_from).fold(start, i64::max);
        // With each row, how many indices earlier it must hold to imply the original ones.
        let mut rows: Vec<_> = original.iter().map(|row| (row.clone(), 0)).collect();
        let leading = |(row, _): &(Row, i64)| leading_part(&row.form, &unknowns);
        let determinant = loop {
            // Short rows first: a relation among those has the smallest coefficients.
            rows.sort_by_key(|(row, _)| (std::cmp::Reverse(range(row)), row.form.size()));
            let kernel = match determinant(rows.iter().map(leading)) {
                Ok(determinant) => break determinant,
                Err(kernel) => kernel.primitive(),
            };
            let longest = *kernel.keys().next_back().expect("a kernel is not 0");
            let sum = kernel.image(|&i| &rows[i].0.form);
            let lost = [
                kernel.get(&longest).and_then(Fraction::beyond_roots),
                sum.content().beyond_roots(),
            ];
            regular_from = lost.into_iter().flatten().fold(regular_from, i64::max);
            divided *= sum.content();
            let row = Row::from(sum.primitive());
            let Some(gap) = range(&row).map(|range| -range.1) else { return Ok(None) };
            top -= gap;
            let earlier = rows[longest].1;
            kernel.keys().for_each(|&i| rows[i].1 = earlier.max(rows[i].1));
            rows[longest] = (row.shift(gap), earlier + gap);
        };

        let regular_from = regular_from.max(determinant.beyond_roots().unwrap_or(regular_from));
        let calm_from =
            regular_from.max(form::beyond_resonances(&determinant).unwrap_or(regular_from));
        check_reach(start, calm_from)?;
        let implied_from = regular_from + rows.iter().map(|row| row.1).fold(0, i64::max);
        let rows = rows.into_iter().map(|(row, _)| row.form).collect();
        let indicial = determinant * divided;
        Ok(Some(Recursion {
            unknowns,
            original,
            rows,
            regular_from,
            implied_from,
            calm_from,
            indicial,
            top,
        }))
    }

    /// Each unknown's value at n >= `regular_from`, in terms of earlier values and other functions.
    pub(crate) fn solved(&self) -> impl Iterator<Item = (Function, Form)> {
        let mut matrix = Span::default();
        for (i, row) in self.rows.iter().enumerate() {
            matrix.insert(i, leading_part(row, &self.unknowns));
        }
        self.unknowns.iter().map(move |&unknown| {
            let weights = matrix.reduce(Combination::term(unknown, Fraction::one())).0;
            (unknown, form::solve_for(&weights.image(|&i| &self.rows[i]), (unknown, 0)))
        })
    }

    /// How far back its longest original row reaches.
    pub(super) fn width(&self) -> i64 {
        let terms = self.original.iter().flat_map(|row| row.form.keys());
        terms.map(|(_, shift)| -shift).fold(0, i64::max)
    }
}

/// A row of M.
pub(crate) fn leading_part(form: &Form, unknowns: &[Function]) -> Combination<Function> {
    unknowns.iter().filter_map(|&f| Some((f, form.get(&(f, 0))?.clone()))).collect()
}

/// Raises the index below which each function is needed, until every block has what it reads.
pub(crate) fn look_ahead(recursions: &[Recursion], ends: &mut BTreeMap<Function, i64>) {
    for block in recursions.iter().rev() {
        let wanted = block.unknowns.iter().filter_map(|f| ends.get(f).copied());
        let end = wanted.fold(block.implied_from, i64::max);
        let original = block.original.iter().map(|row| (&row.form, block.implied_from));
        for (form, end) in block.rows.iter().map(|form| (form, end)).chain(original) {
            for &(function, shift) in form.keys() {
                let slot = ends.entry(function).or_insert(end + shift);
                *slot = (*slot).max(end + shift);
            }
        }
    }
}

/// A row as a recurrence.
pub(crate) fn in_index(row: &Row, derivation: Derivation) -> Row {
    match derivation {
        Derivation::Derivative => form::series_coefficient(&row.form).into(),
        Derivation::Shift => row.clone(),
    }
}
