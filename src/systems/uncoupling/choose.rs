//! The choice between the two tactics, as the paper's conclusion suggests it.

use super::{Recurrences, recurrences, reduce_gcd, uncouple};
use crate::blocks::{Block, Regulator, name_right_sides, recurrence_system};
use sumflow_ore::form::Derivation;

impl Recurrences {
    /// The highest order in [`Self::summary`].
    fn order(&self) -> i64 {
        self.summary().iter().map(|recurrence| recurrence.order).max().unwrap_or(0)
    }
}

/// Goes on with the version whose recurrences have the lower order; at a tie, with `second`.
pub fn choose(first: Recurrences, second: Recurrences) -> Recurrences {
    if first.tactic == second.tactic && first.cut_off.is_none() == second.cut_off.is_none() {
        return second;
    }
    let is_worse = |r: &Recurrences| (r.cut_off.is_some(), r.order());
    let (mut chosen, other) =
        if is_worse(&first) < is_worse(&second) { (first, second) } else { (second, first) };
    if chosen.tactic != other.tactic {
        chosen.reason = match &other.cut_off {
            Some(reason) => format!("Tactic {} was cut off: {reason}", other.tactic),
            None => format!(
                "order {}, against {} by Tactic {}",
                chosen.order(),
                other.order(),
                other.tactic
            ),
        };
    }
    chosen
}

/// Takes the block through Tactic 1 and chooses, unless `held` leaves nothing to win.
/// Rows past `limit` words cut Tactic 1 off.
pub fn challenge(block: Block, mut held: Recurrences, limit: usize) -> Result<Recurrences, String> {
    if block.derivation == Derivation::Shift {
        return Ok(held);
    }
    // The degree in n is the order in D. Tactic 1 pays only where it avoids apparent singularities.
    let mut coefficients = held.steps.iter().flat_map(|step| step.left.coefficients());
    let settled = match held.order() {
        _ if held.cut_off.is_some() => None,
        ..=1 => Some("no recurrence is above order 1"),
        _ => coefficients.all(|c| c.degree() <= 1).then_some("no equation in x is above order 1"),
    };
    if let Some(reason) = settled {
        held.reason = reason.into();
        return Ok(held);
    }
    let block = recurrence_system(block);
    let block = match Block::too_large(block.rows.iter().map(|row| &row.form), limit) {
        Some(reason) => block.give_up(reason),
        None => uncouple(name_right_sides(block, Regulator::Expand, limit), limit),
    };
    Ok(choose(recurrences(reduce_gcd(block))?, held))
}
