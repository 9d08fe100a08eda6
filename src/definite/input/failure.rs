//! Why a sum or an integral has no answer.

use serde::{Deserialize, Serialize};
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_diagnostic::Fault;

/// A sum or an integral, by number. The reader knows where it stands, so that a tree does not
/// change with the layout of its file. The whole expression has the number 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place(pub usize);

/// Bad input, or input that the method does not reach.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// Where the work stopped.
    pub place: Place,
    /// Why.
    pub message: String,
    /// Whether the input may be valid.
    pub undecided: bool,
}

/// What interrupts the work, before a sum or an integral takes it up or takes the blame.
#[derive(Clone, Debug)]
pub(crate) enum Stop {
    Failed(Failure),
    /// There is no method, for this reason.
    Beyond(String),
    Pole,
    Diverges,
    /// A part of a partial sum has no limit.
    Unbounded,
    /// This linear form changes its sign inside a range.
    Split(Fraction),
    /// The residue of this index modulo this number matters.
    Residue(Var, i64),
}

pub(crate) type Outcome<T> = Result<T, Stop>;

pub(crate) fn beyond<T>(reason: &str) -> Outcome<T> {
    Err(Stop::Beyond(reason.into()))
}

impl Stop {
    /// Blames a place, which holds a `what`. A request to cut a range passes on to the outer sums.
    pub(crate) fn at(self, place: Place, what: &str) -> Stop {
        match self {
            Stop::Split(_) | Stop::Residue(..) => self,
            _ => Stop::Failed(self.failure(place, what)),
        }
    }

    /// Whether another method may succeed.
    pub(crate) fn is_undecided(&self) -> bool {
        matches!(
            self,
            Stop::Beyond(_) | Stop::Unbounded | Stop::Failed(Failure { undecided: true, .. })
        )
    }

    /// Blames an integral. Unless it is a single term, the singularities of its terms may cancel.
    pub(crate) fn in_integral(self, place: Place, is_sole: bool) -> Stop {
        match self {
            Stop::Pole | Stop::Diverges if is_sole => Stop::Diverges,
            Stop::Pole | Stop::Diverges => Stop::Beyond("one of its terms diverges".into()),
            other => other,
        }
        .at(place, "integral")
    }

    pub(crate) fn failure(self, place: Place, what: &str) -> Failure {
        let stopped = |reason: &str| (format!("stopped at this {what}: {reason}"), true);
        let (message, undecided) = match self {
            Stop::Failed(failure) => return failure,
            Stop::Pole => (format!("this {what} has a pole"), false),
            Stop::Diverges => (format!("this {what} diverges"), false),
            Stop::Beyond(reason) => stopped(&reason),
            Stop::Unbounded => stopped("a part of it has no limit"),
            Stop::Split(_) => stopped("a factor changes its sign inside a range"),
            Stop::Residue(_, modulus) => {
                stopped(&format!("it depends on the residue of an index modulo {modulus}"))
            }
        };
        Failure { place, message, undecided }
    }
}

impl From<Undecided> for Stop {
    fn from(reason: Undecided) -> Self {
        Stop::Beyond(reason.0)
    }
}

/// The expansions of constants fail only at their limits, since poles are found before.
impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Stop::Beyond(fault.placed("", "", Default::default()).message().into())
    }
}
