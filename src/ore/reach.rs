//! How late a recurrence may take over, and how large it may be.

use sumflow_algebra::Undecided;

/// How many coefficients may come before a recurrence takes over. Real systems need a dozen.
pub const MAX_FIRST_VALUES: i64 = 2000;

/// The highest order of a recurrence that is derived from others. Past this, the search for
/// hypergeometric solutions takes minutes.
pub const MAX_SOLVED_ORDER: i64 = 12;

/// Refuses a recurrence that takes over too late.
pub fn check_reach(start: i64, end: i64) -> Result<(), Undecided> {
    match end - start > MAX_FIRST_VALUES {
        true => Err(Undecided(format!(
            "a recurrence takes over only at n = {end}, more than {MAX_FIRST_VALUES} after the start"
        ))),
        false => Ok(()),
    }
}
