//! The choice between the two tactics, as the paper's conclusion suggests it.

use super::Recurrences;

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
