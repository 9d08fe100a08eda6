//! The arithmetic of an expression with Gamma functions, sums and integrals.

use crate::convert::Scope;
use crate::syntax::{Fault, Kind, Node, Span};
use crate::value::Expander;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::relations::named;
use sumflow_constants::series::exact;
use sumflow_definite::{Definite, Expanded, Failure, Place, TaylorTerm, Tree, slot, taylor_terms};
use sumflow_systems::problem::Symbols;

/// A tree, and where its parts were written.
pub(crate) struct Compiled {
    pub sequence: Definite,
    places: Vec<Span>,
    /// Whether more terms would have taken one of its values further.
    pub cut_short: bool,
}

impl Compiled {
    /// The same sequence, which must have a value from this index on.
    pub fn starting_at(mut self, first: i64) -> Self {
        self.sequence.first = Some(first);
        self
    }

    /// The sequence below this power of the regulator.
    pub fn definite(&self, precision: i64) -> Definite {
        // Without the regulator, another precision would be the same work under another name.
        let precision = if self.sequence.tree.mentions(Var::EP) { precision } else { 1 };
        Definite { precision, ..self.sequence.clone() }
    }

    /// The error at the sum or integral that failed.
    pub fn fault(&self, failure: &Failure) -> Fault {
        let place = self.places.get(failure.place.0).unwrap_or(&self.places[0]);
        let fault = place.fault(&failure.message);
        if failure.undecided { fault.unsupported() } else { fault }
    }
}

/// Whether a closed form cannot hold this, other than as a constant that is known by its spelling.
pub(crate) fn is_marked(node: &Node) -> bool {
    let is_own = |head: &str| matches!(head, "Integrate" | "Beta") || head.starts_with("Hyperg");
    node.find(&|inner| inner.call().is_some_and(|(head, _)| is_own(head))).is_some()
}

/// Chooses between the reader of closed forms and this one, which gets what the other cannot read.
/// The inner error is this one's tree.
pub(crate) fn instead_of<T>(
    node: &Node,
    closed: impl FnOnce() -> Result<T, Fault>,
    definite: impl FnOnce() -> Result<Compiled, Fault>,
) -> Result<Result<T, Compiled>, Fault> {
    if is_marked(node) {
        return match definite() {
            Err(fault) if fault.is_unsupported() => closed().map(Ok).map_err(|_| fault),
            compiled => compiled.map(Err),
        };
    }
    let fault = match closed() {
        Ok(found) => return Ok(Ok(found)),
        Err(fault) => fault,
    };
    let is_shared = ["PolyGamma", "HarmonicNumber", "Infinity"].iter().any(|it| node.mentions(it));
    match (fault.is_unsupported() || is_shared).then(definite) {
        Some(Ok(compiled)) => Ok(Err(compiled)),
        _ => Err(fault),
    }
}

/// The terms that the values in a tree get at first, so that a few poles beside them do no harm.
pub(crate) fn first_terms(precision: i64) -> i64 {
    precision.max(0) + 4
}

/// Closes a tree, with more terms in its values for as long as that brings it nearer to `precision`.
pub(crate) fn deep_enough(
    precision: i64,
    compile: impl Fn(i64) -> Result<Compiled, Fault>,
    mut close: impl FnMut(&Compiled) -> Result<Expanded, Failure>,
) -> Result<Expanded, Fault> {
    let (mut terms, mut before) = (first_terms(precision), None);
    loop {
        let compiled = compile(terms)?;
        let found = close(&compiled).map_err(|failure| compiled.fault(&failure))?;
        let reached = found.precision();
        match reached.filter(|own| *own < precision && compiled.cut_short && reached > before) {
            Some(own) => (terms, before) = (terms + precision - own, reached),
            None => return Ok(found),
        }
    }
}

/// The tree of a node, in a problem with this many `parameters`. Those of its factors that are
/// series and no Gamma functions are expanded to `terms` terms.
pub(crate) fn compile(
    node: &Node,
    scope: &Scope,
    index: Option<&str>,
    parameters: usize,
    terms: i64,
) -> Result<Compiled, Fault> {
    let scope = &scope.reducing();
    let mut compiler = Compiler {
        scope: scope.clone(),
        expander: Expander::new(scope, terms),
        parameters,
        depth: 0,
        continuous: vec![Var::X],
        places: vec![node.span],
    };
    let var = compiler.next_variable(node)?;
    index.inspect(|name| compiler.scope.define(name, Fraction::var(var)));
    let tree = compiler.tree(node)?;
    let index = index.unwrap_or("n").into();
    let parameters = (0..parameters).filter_map(Var::parameter).map(|it| scope.name(it)).collect();
    let sequence = Definite { tree, index, parameters, first: None, precision: 1 };
    Ok(Compiled { sequence, cut_short: compiler.expander.was_cut_short(), places: compiler.places })
}

/// The terms of a function of x. Each coefficient holds its power of `Log[x]`.
pub(crate) fn power_series(
    node: &Node,
    scope: &Scope,
    symbols: &Symbols,
    terms: i64,
) -> Result<(Vec<TaylorTerm>, Compiled), Fault> {
    let compiled = compile(node, scope, None, symbols.parameters.len(), terms)?;
    let logarithm = Tree::Value(exact(named(&symbols.logarithm())));
    let terms = taylor_terms(&compiled.sequence.tree, symbols.parameters.len(), &logarithm);
    Ok((terms.map_err(|failure| compiled.fault(&failure))?, compiled))
}

pub(super) struct Compiler<'s> {
    /// With the indices and the variables of integration.
    pub scope: Scope,
    pub expander: Expander<'s>,
    parameters: usize,
    pub depth: usize,
    pub continuous: Vec<Var>,
    places: Vec<Span>,
}

impl Compiler<'_> {
    pub(super) fn next_variable(&mut self, node: &Node) -> Result<Var, Fault> {
        self.depth += 1;
        let crowded = || Fault::beyond(node.span, "this number of indices and parameters");
        slot(self.depth - 1, self.parameters).ok_or_else(crowded)
    }

    pub(super) fn place(&mut self, node: &Node) -> Place {
        self.places.push(node.span);
        Place(self.places.len() - 1)
    }

    /// Whether this is an index, a variable of integration, or x.
    pub(super) fn moves(&self, var: Var) -> bool {
        var == Var::X || var.as_parameter().is_some_and(|number| number >= self.parameters)
    }

    pub(super) fn is_constant(&self, node: &Node) -> bool {
        let moves = |inner: &Node| {
            let value = inner.symbol().and_then(|name| self.scope.get(name));
            value.is_some_and(|value| value.variables().any(|var| self.moves(var)))
        };
        node.find(&moves).is_none()
    }

    /// The field would take the root of an index for an algebraic number, which does not move.
    fn is_rational(&self, node: &Node) -> bool {
        let is_integer =
            |it: &Node| self.scope.fraction(it).is_ok_and(|it| it.denominator().is_one());
        let is_root = |inner: &Node| match (&inner.kind, inner.call()) {
            (Kind::Power(pair), _) => !is_integer(&pair[1]),
            (_, Some(("Power", [_, exponent]))) => !is_integer(exponent),
            (_, call) => matches!(call, Some(("Sqrt" | "sqrt_" | "Root", _))),
        };
        self.scope.is_fraction(node)
            && node.find(&|inner| is_root(inner) && !self.is_constant(inner)).is_none()
    }

    /// An argument, an exponent or a bound.
    pub(super) fn fraction(&self, node: &Node) -> Result<Fraction, Fault> {
        match self.is_rational(node) {
            true => self.scope.fraction(node),
            false => Err(Fault::beyond(node.span, "anything but a rational function here")),
        }
    }

    pub(super) fn tree(&mut self, node: &Node) -> Result<Tree, Fault> {
        let is_constant = self.is_constant(node);
        if self.is_rational(node) {
            match self.scope.fraction(node) {
                // It may hold a root of the regulator, or a power that is too high to multiply out.
                Err(fault) if !is_constant || fault.is_unsupported() => {}
                value => return value.map(Tree::Rational),
            }
        }
        // Gamma functions stay apart from the values, so that they can cancel before they are expanded.
        let is_value = is_constant && !is_marked(node);
        match is_value && !is_product_of_gammas(node) {
            true => self.value(node).or_else(|fault| match fault.is_unsupported() {
                true => self.structure(node).map_err(|_| fault),
                false => Err(fault),
            }),
            false => self.structure(node).or_else(|fault| match is_value {
                true => self.value(node),
                false => Err(fault),
            }),
        }
    }

    pub(super) fn value(&self, node: &Node) -> Result<Tree, Fault> {
        self.expander.series(node).map(Tree::Value)
    }

    fn structure(&mut self, node: &Node) -> Result<Tree, Fault> {
        let mut each =
            |nodes: &[Node]| nodes.iter().map(|it| self.tree(it)).collect::<Result<_, _>>();
        Ok(match &node.kind {
            Kind::Plus(terms) => Tree::Plus(each(terms)?),
            Kind::Times(factors) => Tree::product(each(factors)?),
            Kind::Negative(inner) => {
                Tree::product(vec![Tree::Rational((-1).into()), self.tree(inner)?])
            }
            Kind::Inverse(inner) => self.tree(inner)?.raised(-1),
            Kind::Power(pair) => self.power(&pair[0], self.fraction(&pair[1])?, node)?,
            Kind::Factorial(inner) => Tree::Gamma(self.fraction(inner)? + Fraction::one(), 1),
            Kind::Call(..) => self.call(node)?,
            _ => return Err(node.fault("expected a term of a sum or an integral")),
        })
    }

    pub(super) fn power(
        &mut self,
        base: &Node,
        exponent: Fraction,
        node: &Node,
    ) -> Result<Tree, Fault> {
        match (self.tree(base)?, exponent.to_i64()) {
            (Tree::Rational(base), _) => Ok(Tree::Power(base, exponent)),
            (base, Some(power @ -100..=100)) => Ok(base.raised(power)),
            _ => Err(Fault::beyond(node.span, "this power")),
        }
    }
}

fn is_product_of_gammas(node: &Node) -> bool {
    match (&node.kind, node.call()) {
        (Kind::Times(_) | Kind::Negative(_) | Kind::Factorial(_), _) => true,
        (Kind::Inverse(inner), _) => is_product_of_gammas(inner),
        (Kind::Power(pair), _) => pair[1].integer().is_none() || is_product_of_gammas(&pair[0]),
        (_, Some((head, _))) => matches!(
            head,
            "Gamma" | "Pochhammer" | "Binomial" | "PolyGamma" | "HarmonicNumber" | "Factorial2"
        ),
        _ => false,
    }
}
