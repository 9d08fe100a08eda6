//! The inputs that hold definite sums or integrals, and how far each is expanded.
//!
//! At first each stands for an unknown series with a deep pole. What the problem then needs of it
//! says how far to go, so it is as a rule closed only once.

use crate::definite::{self, Compiled, deep_enough, first_terms, instead_of};
use crate::finishing::approximate;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::scopes::Scopes;
use crate::syntax::{Diagnostic, Fault, Node};
use std::collections::BTreeMap;
use sumflow_constants::series::tail;
use sumflow_definite::{Definite, Expanded, Failure};
use sumflow_systems::problem::{Known, Need};

/// The first power of the regulator in an input that has not been looked at.
const UNKNOWN: i64 = -16;

/// A sequence, and what was found for it and compared with its values.
pub type Closed = (Definite, Result<Expanded, Failure>);

/// What an expression stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Value,
    /// The coefficients from this index on.
    Coefficient(i64),
    /// The power series with this number in a function of x.
    Series(usize),
}

#[derive(Clone)]
pub(crate) struct Input {
    /// No other input of the problem has it.
    pub name: String,
    /// The value or the known function that it is a part of.
    pub owner: Need,
    pub expression: Expression,
    pub role: Role,
}

/// The definite sums and integrals of one problem.
#[derive(Default)]
pub struct Inputs {
    /// Each with the precision that is asked of it, once that is known.
    met: BTreeMap<String, (Input, Option<i64>)>,
    closed: Vec<Closed>,
    /// The precision of an input that is met for the first time.
    precision: Option<i64>,
}

impl Inputs {
    /// Inputs that take from these what they can, and close the rest themselves.
    pub fn with(closed: Vec<Closed>) -> Inputs {
        Inputs { closed, ..Inputs::default() }
    }

    /// Inputs that are all expanded below this power.
    pub(crate) fn up_to(precision: i64) -> Inputs {
        Inputs { precision: Some(precision), ..Inputs::default() }
    }

    /// Whether some input could be taken further.
    pub fn is_short(&self) -> bool {
        let is_cut = |(_, found): &Closed| found.as_ref().is_ok_and(|it| it.precision().is_some());
        self.met.values().any(|input| input.1.is_none()) || self.closed.iter().any(is_cut)
    }

    /// Asks of each input what the `needs` ask, or at first the `usual` order if they are silent.
    /// Gives the highest order that is newly asked for.
    pub fn deepen(&mut self, needs: &[Need], usual: i64) -> Option<i64> {
        let deepen = |(Input { owner, .. }, precision): &mut (Input, Option<i64>)| {
            let is_own = |need: &&Need| match &owner.known {
                Some(_) => need.known == owner.known,
                None => (&need.unknown, need.n) == (&owner.unknown, owner.n),
            };
            let needed = needs.iter().filter(is_own).map(|need| need.order).max();
            let order = needed.or(precision.is_none().then_some(usual))?;
            (Some(order) >= *precision).then(|| *precision = Some(order + 1)).map(|()| order)
        };
        self.met.values_mut().filter_map(deepen).max()
    }

    pub(crate) fn tasks(&self, scopes: &Scopes) -> Result<Vec<(String, Definite)>, Diagnostic> {
        let mut tasks = Vec::new();
        for (name, (input, precision)) in &self.met {
            let precision = precision.unwrap_or(1);
            let compiled = input
                .expression
                .with(|node| input.compile(node, scopes, first_terms(precision)))?;
            let shares = compiled.definite(precision).shares();
            let is_whole = shares.len() == 1;
            let name = |number| if is_whole { name.clone() } else { format!("{name}.{number}") };
            tasks.extend((1..).map(name).zip(shares));
        }
        Ok(tasks)
    }

    /// What `closed` reads is taken from it.
    pub(crate) fn read(
        &mut self,
        input: &Input,
        scopes: &Scopes,
        closed: &dyn Fn(&Node) -> Result<Known, Fault>,
    ) -> Result<Expanded, Diagnostic> {
        let plain = |known| Expanded { known, open: Vec::new() };
        input.expression.with(|node| {
            let compile = |terms| input.compile(node, scopes, terms);
            if !self.met.contains_key(&input.name) {
                if !matches!(input.role, Role::Series(_))
                    && let Ok(known) = instead_of(node, || closed(node), || compile(1))?
                {
                    return Ok(plain(known));
                }
                self.met.insert(input.name.clone(), (input.clone(), self.precision));
            }
            let Some(precision) = self.met[&input.name].1 else {
                let first = compile(1)?.definite(0).first.unwrap_or(0);
                let mut known = Known { from: first.max(0), ..Known::default() };
                known.values.extend((first..0).map(|n| (n, tail(UNKNOWN))));
                known.coefficient.precision = Some(UNKNOWN);
                return Ok(plain(known));
            };
            let close = |compiled: &Compiled| {
                let shares = compiled.definite(precision).shares().into_iter();
                shares.map(|share| self.close(share)).collect::<Result<_, _>>().map(Expanded::sum)
            };
            match deep_enough(precision, compile, close) {
                // A number that cannot be found can still be a constant.
                Err(fault) if fault.is_unsupported() => closed(node).map(plain).map_err(|_| fault),
                found => found,
            }
        })
    }

    fn close(&mut self, definite: Definite) -> Result<Expanded, Failure> {
        if let Some((_, found)) = self.closed.iter().find(|(own, _)| *own == definite) {
            return found.clone();
        }
        let found = definite.close(approximate);
        self.closed.push((definite, found.clone()));
        found
    }
}

impl Input {
    fn compile(&self, node: &Node, scopes: &Scopes, terms: i64) -> Result<Compiled, Fault> {
        let parameters = scopes.symbols.parameters.len();
        match self.role {
            Role::Value => definite::compile(node, &scopes.values, None, parameters, terms),
            Role::Coefficient(first) => {
                let compiled =
                    definite::compile(node, &scopes.values, Some("n"), parameters, terms);
                compiled.map(|compiled| compiled.starting_at(first))
            }
            Role::Series(number) => {
                let (mut all, mut compiled) =
                    definite::power_series(node, &scopes.equations, &scopes.symbols, terms)?;
                let term = all.swap_remove(number);
                compiled.sequence.tree = term.coefficient;
                Ok(compiled.starting_at(term.first))
            }
        }
    }
}

/// Whether a problem file seems to hold a definite sum or an integral, by its words alone.
pub fn names_definite(text: &str) -> bool {
    const WORDS: [&str; 9] = [
        "Integrate[",
        "Hypergeometric",
        "Beta[",
        "Sum[",
        "PolyLog[",
        "H[",
        "HPL[",
        "Gamma[n",
        "Pochhammer[",
    ];
    let is_word = |line: &str, word: &str| {
        line.match_indices(word).any(|(at, _)| !line[..at].ends_with(char::is_alphanumeric))
    };
    let mut lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    lines.any(|line| WORDS.iter().any(|word| is_word(line, word)))
}
