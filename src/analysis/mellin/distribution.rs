//! Distributions on [0, 1].

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_sums::Constant;
use sumflow_sums::integrals::IntegralTerm;

/// An integrable function: iterated integrals, each with a factor that is rational in x.
pub type Regular = BTreeMap<IntegralTerm, Constant>;

/// delta DiracDelta[1 - x] + Sum[plus[k] (Log[1 - x]^k/(1 - x))_+] + regular.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Distribution {
    /// The coefficient of the delta function at 1.
    pub delta: Constant,
    /// The coefficients of the plus distributions.
    pub plus: Vec<Constant>,
    /// By an end r in (0, 1]: a function of x/r that counts for x < r.
    pub regular: BTreeMap<Fraction, Regular>,
}

impl Distribution {
    /// An index from which the moments converge at 0.
    pub fn converges_from(&self) -> i64 {
        let factors = self.regular.values().flat_map(Regular::values).flat_map(Constant::iter);
        1 - factors.filter_map(|(_, rational)| rational.valuation(Var::X)).fold(0, i64::min)
    }
}
