//! An antidifference at infinity.
//!
//! A sum that grows no faster than logarithms is a polynomial in Log[k] + EulerGamma, up to terms
//! that vanish. That polynomial stands for it, so a sum converges exactly if the result is free of
//! this symbol.

use super::{Growth, Telescoper};
use crate::forms::{Form, Key, Region, constant};
use crate::input::{Ending, Outcome, Stop, beyond};
use sumflow_algebra::{Fraction, Var};
use sumflow_analysis::large_n::{Limit, limit};
use sumflow_constants::infinity;
use sumflow_sums::{Constant, Expr, Monomial, Product, Word};

const CUTOFF: &str = "S[1,Infinity]";

/// A symbol for one way in which an integral grows with the cutoff at an end.
pub(crate) fn cutoff(name: &str) -> Form {
    constant(Constant::term(Monomial::named(&format!("{CUTOFF}{name}")), Fraction::one()))
}

fn is_cut(key: &Key) -> bool {
    key.constants.factors().any(|(name, _)| name.starts_with(CUTOFF))
}

/// Whether a form grows with the bound of an infinite sum, or with the cutoff of an integral.
pub(crate) fn has_cutoff(form: &Form) -> bool {
    form.keys().any(is_cut)
}

/// Fails if a form grows. Open sums and constants that are known by their spelling may cancel.
pub(crate) fn verdict_on_cutoffs(form: &Form) -> Outcome<()> {
    let is_spelt = |(name, _): (&str, i64)| name.contains('[') && !name.starts_with(CUTOFF);
    let may_cancel = |key: &Key| key.open.is_some() || key.constants.factors().any(is_spelt);
    match form.keys().filter(|key| is_cut(key)).map(may_cancel).max() {
        None => Ok(()),
        Some(false) => Err(Stop::Diverges),
        Some(true) => beyond("it diverges, unless its constants have a relation"),
    }
}

/// The polynomial for a word without indices. Its derivative is the part of the summand in 1/k.
pub(super) fn at_infinity(word: &Word) -> Outcome<Form> {
    polynomial(word).map(constant)
}

fn polynomial(word: &Word) -> Outcome<Constant> {
    let Some((letter, inner)) = word.split() else {
        return Ok(Constant::term(Monomial::default(), Fraction::one()));
    };
    let mut value = infinity::at_infinity(word)?;
    let is_plain = |letter: &sumflow_sums::Letter| {
        letter.product().is_geometric()
            && Growth::of_ratio(letter.product().ratio()).is_ok_and(|g| g.size() <= Fraction::one())
    };
    let is_harmonic = letter.product().is_one() && letter.rational().degree(Var::N) == Some(-1);
    if is_harmonic {
        let (up, down) = letter.rational().split(Var::N);
        for (constants, coefficient) in polynomial(inner)? {
            let power = Fraction::from(constants.split_off(CUTOFF).0 + 1);
            value.add_term(
                constants.times(&Monomial::named(CUTOFF)),
                coefficient * up.leading() / down.leading() / power,
            );
        }
    } else if !word.letters().all(is_plain) && !infinity::converges(word)? {
        return beyond("it holds a divergent sum over products");
    }
    Ok(value)
}

impl Telescoper {
    /// Words of the depth `symbolic` are left open.
    pub(super) fn limit(
        &mut self,
        region: Region,
        expr: &Expr,
        ending: Ending,
        symbolic: Option<usize>,
    ) -> Outcome<Form> {
        let holds = |var| expr.nests(var) || expr.0.iter().any(|(_, c)| c.depends_on(var));
        let is_plain = self.regions.innermost(region, holds) == Region::default();
        match self.termwise(region, expr, ending, symbolic) {
            Err(Stop::Beyond(_)) if is_plain => {
                match limit(expr, sumflow_constants::decimal::of_symbol)? {
                    Limit::Finite(value) => Ok(constant(value)),
                    // Only the whole antidifference of a sum that has to converge is its witness.
                    Limit::Divergent => Err(Stop::Unbounded),
                }
            }
            outcome => outcome,
        }
    }

    fn termwise(
        &mut self,
        region: Region,
        expr: &Expr,
        ending: Ending,
        symbolic: Option<usize>,
    ) -> Outcome<Form> {
        let mut total = Form::default();
        for (term, coefficient) in expr.0.iter() {
            let ((up, down), ratio) = (coefficient.split(Var::N), term.product.ratio());
            self.regions.regular_term(region, &term.word, &term.product, None)?;
            self.regions.avoid(region, &down.leading())?;
            let growth = self.growth(region, coefficient, ratio, &term.word)?;
            if self.vanishes(region, &growth)? {
                continue;
            }
            let own = Growth::of_ratio(ratio)?;
            let is_tame = growth.is_bounded() && self.sum_growth(region, &term.word)?.is_bounded();
            // An oscillation leaves no trace, unless one in the sum beside it makes up for it.
            let is_smooth = |letter: &sumflow_sums::Letter| {
                let growth = Growth::of_ratio(letter.product().ratio());
                growth.is_ok_and(|it| it.base.is_one() || it.size() < Fraction::one())
            };
            if ending != Ending::Converges
                && own.base == Fraction::from(-1)
                && (is_tame || term.word.letters().all(is_smooth))
            {
                continue;
            }
            if !is_tame || !term.product.is_one() {
                return beyond("the terms of its partial sums have no limits");
            }
            let is_symbolic = symbolic == Some(term.word.depth());
            let sum = self.diagonal(region, &term.word, &Product::default(), None, is_symbolic)?;
            let factor = Constant::term(term.constants.clone(), up.leading() / down.leading());
            total.extend(self.algebra.multiply(&sum, &constant(factor))?);
        }
        Ok(total)
    }
}
