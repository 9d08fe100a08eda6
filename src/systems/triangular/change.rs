//! Rewrites Y' = A Y + b as Z' = B Z + U b and Y = U^-1 Z, with B as triangular as it is found to be.

use super::flag::triangular_basis;
use super::matrix::Matrix;
use crate::blocks::rules::{self, Rules};
use crate::blocks::{Block, Equation};
use sumflow_algebra::{Fraction, Poly, Var};
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Changes the basis of each set of functions that are coupled at the lowest order in the
/// regulator. The right sides must have their symbols. A block that does not split stays as it
/// is, and so do recurrences, single equations, and rows past `limit` words.
pub fn triangularize(block: Block, limit: usize) -> Block {
    if block.derivation == Derivation::Shift || block.coupled.len() <= 1 {
        return block;
    }
    let (mut changed, mut rules) = rules::take(block.clone(), limit);
    let mut has_split = false;
    while let Some(coupled) = rules::lowest_component(&mut rules) {
        let split = split(&coupled, &mut changed);
        has_split |= split.is_some();
        for (function, rule) in split.unwrap_or(coupled) {
            changed.coupled.push(function);
            changed.rows.push(difference((function, 1), &rule).into());
        }
    }
    let forms = changed.rows.iter().map(|row| &row.form);
    if has_split && Block::too_large(forms, limit).is_none() { changed } else { block }
}

/// The rules in a better basis. The block gets the equations that lead back to the old one.
fn split(rules: &Rules, block: &mut Block) -> Option<Rules> {
    let old: Vec<_> = rules.keys().copied().collect();
    (old.len() > 1).then_some(())?;
    let row = |rule: &Form| old.iter().map(|&y| rule.coefficient(&(y, 0))).collect();
    let (matrix, scales) = without_regulator(rules.values().map(row).collect())?;
    let basis = triangular_basis(&matrix)?;
    let rescaled = |poly: &Poly, power| poly.to_fraction(Var::X) * form::regulator_power(power);

    // Each new function has the scale of the first old one in it, so that it can be that one.
    let (mut new, mut new_rules) = (Vec::new(), Vec::new());
    for row in &basis.rows {
        let scale = scales[row.iter().position(|entry| !entry.is_zero())?];
        let terms = old.iter().zip(row).zip(&scales);
        let meaning: Form =
            terms.map(|((&y, c), own)| ((y, 0), rescaled(c, scale - own))).collect();
        let mut rule = Form::default();
        for (&(y, _), c) in meaning.iter() {
            rule.add_scaled(&form::select(&rules[&y], |f| !rules.contains_key(&f)), c);
        }
        new.push((define(meaning, block), scale));
        new_rules.push(rule);
    }
    let entries = basis.transform(&matrix, &Vec::from_iter(0..old.len())).entries();
    for ((rule, row), (_, scale)) in new_rules.iter_mut().zip(entries).zip(&new) {
        let terms = new.iter().zip(row);
        rule.extend(terms.map(|(&(z, own), c)| ((z, 0), c * form::regulator_power(scale - own))));
    }
    for (i, &y) in old.iter().enumerate().filter(|(_, y)| new.iter().all(|(z, _)| z != *y)) {
        let terms = new.iter().zip(&basis.columns);
        let value =
            terms.map(|(&(z, own), column)| ((z, 0), rescaled(&column[i], scales[i] - own)));
        block.equations.push(Equation::new(y, &difference((y, 0), &value.collect())));
    }
    Some(new.into_iter().map(|(z, _)| z).zip(new_rules).collect())
}

/// Writes an irreducible matrix as A_ij ep^(s_i - s_j), with A over the rationals and parameters.
fn without_regulator(mut entries: Vec<Vec<Fraction>>) -> Option<(Matrix, Vec<i64>)> {
    let (mut scales, mut pending) = (vec![None; entries.len()], vec![(0, 0)]);
    scales[0] = Some(0);
    while let Some((i, scale)) = pending.pop() {
        for (j, entry) in entries[i].iter_mut().enumerate() {
            let Some(power) = entry.valuation(Var::EP) else { continue };
            let own = *scales[j].get_or_insert_with(|| {
                pending.push((j, scale - power));
                scale - power
            });
            *entry *= form::regulator_power(own - scale);
            if entry.depends_on(Var::EP) || entry.is_algebraic() {
                return None;
            }
        }
    }
    Some((Matrix::new(&entries), scales.into_iter().collect::<Option<_>>()?))
}

/// A function that equals the form.
fn define(mut meaning: Form, block: &mut Block) -> Function {
    let held: Vec<_> = meaning.keys().map(|key| key.0).collect();
    if meaning == form::term(held[0], 0) {
        return held[0];
    }
    for function in held {
        if let Some(value) = block.definitions.get(&function) {
            meaning = form::substitute(&meaning, function, value, block.derivation);
        }
    }
    let function = block.auxiliary();
    block.definitions.insert(function, meaning);
    function
}

fn difference(term: (Function, i64), value: &Form) -> Form {
    let mut form = value.scaled(&(-1).into());
    form.add_term(term, Fraction::one());
    form
}
