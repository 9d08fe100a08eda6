//! Step 2a: a system of any order as one of first order, with a function for each ∂^k I.

use super::Block;
use sumflow_algebra::Fraction;
use sumflow_ore::form::{self, Derivation, Form, Function};

/// Leaves no power of ∂ but 0 and 1 on the coupled functions.
pub fn first_order(mut block: Block) -> Block {
    if block.derivation == Derivation::Shift {
        for row in &mut block.rows {
            let lowest =
                form::powers(&row.form, |f| block.coupled.contains(&f)).map_or(0, |range| range.0);
            *row = row.shift(-lowest);
        }
    }
    for unknown in block.coupled.clone() {
        let orders = block.rows.iter().filter_map(|row| form::powers(&row.form, |f| f == unknown));
        let order = orders.map(|range| range.1).max().unwrap_or(0);
        if order <= 1 {
            continue;
        }
        let mut chain = vec![unknown];
        chain.extend((1..order).map(|_| block.auxiliary()));
        for row in &mut block.rows {
            let rename = |(&(function, power), coefficient): (&(Function, i64), &Fraction)| {
                let link = power.min(order - 1);
                let key = if function == unknown {
                    (chain[link as usize], power - link)
                } else {
                    (function, power)
                };
                (key, coefficient.clone())
            };
            row.form = row.form.iter().map(rename).collect();
        }
        let meaning =
            block.definitions.get(&unknown).cloned().unwrap_or_else(|| form::term(unknown, 0));
        for (power, pair) in (1..).zip(chain.windows(2)) {
            let link: Form =
                [((pair[0], 1), 1.into()), ((pair[1], 0), (-1).into())].into_iter().collect();
            block.rows.push(link.into());
            block.coupled.push(pair[1]);
            block.definitions.insert(pair[1], form::derive(&meaning, block.derivation, power));
        }
    }
    block
}
