//! Gives a problem the values that its conditions fix.

use super::files::{FIRST_TERMS, refusal};
use super::general;
use super::values::obstacle;
use sumflow_analysis::conditions::{Effort, Fixed, fix};
use sumflow_analysis::numbers::with_field;
use sumflow_formats::finishing::approximate;
use sumflow_formats::problem::Reading;
use sumflow_stage::Result;
use sumflow_systems::problem::Problem;

/// The digits of a constant that is not found exactly, unless others are asked for.
pub(crate) const DIGITS: u32 = 40;
/// The further powers of the regulator in which a condition may still show.
const SPARE_ORDERS: i64 = 4;

/// Remembers, from one expansion of a problem to the next, what its conditions took.
pub(crate) struct Fixing<'r> {
    reading: &'r Reading,
    digits: u32,
    is_general: bool,
    is_thorough: bool,
    /// `None` until further orders have been tried.
    spare: Option<i64>,
    has_assumed: bool,
}

impl<'r> Fixing<'r> {
    pub fn new(reading: &'r Reading, digits: u32, is_general: bool) -> Self {
        Fixing { reading, digits, is_general, is_thorough: true, spare: None, has_assumed: false }
    }

    /// For constants that are only turned into numbers.
    pub fn for_numbers(reading: &'r Reading, digits: u32) -> Self {
        Fixing { is_thorough: false, ..Fixing::new(reading, digits, false) }
    }

    /// The more `terms` the problem's series have, the further the conditions are followed.
    pub fn complete(&mut self, problem: Problem, terms: i64) -> Result<Problem> {
        problem.meet_shift_classes();
        if !self.reading.has_conditions() {
            return if self.is_general { general::with_constants(problem) } else { Ok(problem) };
        }
        let mut fixed = self.fixed(&problem, terms, true)?;
        if fixed.may_fix_more && self.spare.is_none() {
            // Numbers tell cheaply whether the further orders are worth it.
            self.spare = Some(SPARE_ORDERS);
            match self.fixed(&problem, terms, false) {
                Ok(deeper)
                    if deeper.count <= fixed.count && deeper.problem.contradiction().is_none() =>
                {
                    self.spare = Some(0)
                }
                _ => fixed = self.fixed(&problem, terms, true)?,
            }
        }
        self.has_assumed = fixed.has_assumed;
        Ok(fixed.problem)
    }

    fn fixed(&self, problem: &Problem, terms: i64, is_exact: bool) -> Result<Fixed> {
        let order = problem.unknowns.iter().filter_map(|unknown| unknown.order).max().unwrap_or(0);
        let depth = order + terms - FIRST_TERMS + self.spare.unwrap_or(0);
        let free = |number| general::names(problem).nth(number).expect("there is no last name");
        let free = (self.is_general && is_exact).then_some(&free as _);
        let named = with_field(self.reading.field(), &approximate);
        let effort = Effort {
            depth,
            is_exact,
            is_thorough: self.is_thorough,
            digits: self.digits,
            named: &named,
            free,
        };
        let conditions = self.reading.conditions(terms.max(depth + 2)).map_err(refusal)?;
        fix(problem.clone(), &conditions, &self.reading.names(), effort).map_err(obstacle)
    }

    /// What the user must know of the last problem.
    pub fn warning(&self) -> Option<&'static str> {
        let warning = "in solving the conditions, a number that agrees with 0 in all its digits was taken for 0";
        self.has_assumed.then_some(warning)
    }
}
