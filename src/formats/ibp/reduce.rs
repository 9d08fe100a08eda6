//! Applies reduction tables, with every symbol of the files left free.
//!
//! `[set]` comes afterwards, because a pole of a table can cancel against a zero of a derivative.

use super::{Integral, Right, Rule, Table};
use crate::convert::{Scope, each_symbol, linear_terms};
use crate::syntax::{Diagnostic, Fault, Kind, Node, Parser, Source, Span};
use std::collections::{BTreeMap, HashMap, HashSet};
use sumflow_algebra::linear::Combination;
use sumflow_algebra::{Fraction, Var};

/// A sum of integrals with coefficients.
pub type Sum = Combination<Integral>;

/// A rule with its table.
type Located<'t> = (&'t Table, &'t Rule);

/// A symbol of the files.
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// The indeterminate that stands for it in this reducer's results.
    pub var: Var,
    /// Where it first occurs.
    pub place: (Source, Span),
}

/// The rules of some tables, and the results so far.
pub struct Reducer<'t> {
    families: &'t BTreeMap<String, String>,
    rules: HashMap<Integral, Vec<Located<'t>>>,
    reduced: HashMap<Integral, Sum>,
    scope: Scope,
    /// The symbols met so far.
    pub symbols: Vec<Symbol>,
}

impl<'t> Reducer<'t> {
    /// Gathers the rules, under the new names of `families`. A rule that is repeated to the
    /// letter counts once.
    pub fn new(
        tables: impl IntoIterator<Item = &'t Table>,
        families: &'t BTreeMap<String, String>,
    ) -> Self {
        let mut reducer = Self {
            families,
            rules: HashMap::new(),
            reduced: HashMap::new(),
            scope: Scope::default(),
            symbols: Vec::new(),
        };
        for table in tables {
            for rule in &table.reductions {
                let rules = reducer.rules.entry(rule.integral.renamed(families)).or_default();
                if !rules.first().is_some_and(|&first| is_repeat(first, (table, rule))) {
                    rules.push((table, rule));
                }
            }
        }
        reducer
    }

    /// A right side with every integral reduced as far as the tables go.
    pub fn reduce(&mut self, table: &Table, rule: &Rule) -> Result<Sum, Diagnostic> {
        let sum = self.convert(table, rule)?;
        self.reduce_sum(&sum)
    }

    /// The sum with every integral reduced as far as the tables go.
    pub fn reduce_sum(&mut self, sum: &Sum) -> Result<Sum, Diagnostic> {
        sum.keys().try_for_each(|integral| self.resolve(integral))?;
        Ok(self.substituted(sum))
    }

    /// For each integral with several rules: its first rule, another, and their reduced difference
    /// where that is not 0. It may yet vanish under `[set]`.
    pub fn differences(&mut self) -> Result<Vec<Difference>, Diagnostic> {
        let mut repeated: Vec<_> = self
            .rules
            .iter()
            .filter(|(_, rules)| rules.len() > 1)
            .map(|(i, r)| (i.clone(), r.clone()))
            .collect();
        repeated.sort_by(|a, b| a.0.cmp(&b.0));
        let mut differences = Vec::new();
        for (integral, rules) in repeated {
            let mut proper = Vec::new();
            for (table, rule) in rules {
                if self.convert(table, rule)? != single(&integral) {
                    proper.push((table, rule));
                }
            }
            differences.extend(self.compare(&proper)?);
        }
        Ok(differences)
    }

    /// The differences between the first of these rules and the others.
    pub fn compare(&mut self, rules: &[Located<'t>]) -> Result<Vec<Difference>, Diagnostic> {
        let mut differences = Vec::new();
        for &second in rules.iter().skip(1).filter(|&&second| !is_repeat(rules[0], second)) {
            let mut sum = self.convert(second.0, second.1)?;
            sum.add_scaled(&self.convert(rules[0].0, rules[0].1)?, &Fraction::from(-1));
            let sum = self.reduce_sum(&sum)?;
            if !sum.is_zero() {
                let places =
                    [rules[0], second].map(|(table, rule)| (table.source.clone(), rule.span));
                differences.push(Difference { integral: second.1.integral.clone(), places, sum });
            }
        }
        Ok(differences)
    }

    /// Reduces an integral, depth first. A chain of rules can be longer than the stack is deep.
    fn resolve(&mut self, target: &Integral) -> Result<(), Diagnostic> {
        let mut path: Vec<(Integral, Sum, Located)> = Vec::new();
        let mut on_path = HashSet::new();
        let mut next = Some(target.clone());
        loop {
            if let Some(integral) =
                next.take().filter(|integral| !self.reduced.contains_key(integral))
            {
                if let (false, Some((_, _, (table, rule)))) =
                    (on_path.insert(integral.clone()), path.last())
                {
                    let message = format!(
                        "the rules go round in a circle: this one leads back to {integral}"
                    );
                    let fault = Fault::new(rule.span, message)
                        .help("do the tables reduce to different masters?");
                    return Err(table.source.explain(fault));
                }
                match self.proper_rule(&integral)? {
                    Some((sum, rule)) => path.push((integral, sum, rule)),
                    None => drop(self.reduced.insert(integral.clone(), single(&integral))),
                }
            }
            let Some((integral, sum, _)) = path.last() else {
                return Ok(());
            };
            next = sum.keys().find(|inner| !self.reduced.contains_key(inner)).cloned();
            if next.is_none() {
                self.reduced.insert(integral.clone(), self.substituted(sum));
                path.pop();
            }
        }
    }

    /// The first rule that does more than say that a master is itself.
    fn proper_rule(
        &mut self,
        integral: &Integral,
    ) -> Result<Option<(Sum, Located<'t>)>, Diagnostic> {
        for (table, rule) in self.rules.get(integral).cloned().unwrap_or_default() {
            let sum = self.convert(table, rule)?;
            if sum != single(integral) {
                return Ok(Some((sum, (table, rule))));
            }
        }
        Ok(None)
    }

    fn substituted(&self, sum: &Sum) -> Sum {
        let mut result = Sum::default();
        for (integral, coefficient) in sum.iter() {
            result.add_scaled(&self.reduced[integral], coefficient);
        }
        result
    }

    /// A rule's right side as it stands.
    pub fn convert(&mut self, table: &Table, rule: &Rule) -> Result<Sum, Diagnostic> {
        let parse = |span| Parser::whole(&table.source, span, table.dialect);
        let mut sum = Sum::default();
        let mut convert = || match &rule.right {
            Right::Terms(terms) => terms.iter().try_for_each(|(integral, coefficient)| {
                let coefficient = parse(*coefficient)?;
                self.declare(&coefficient, &table.source)?;
                sum.add_term(integral.renamed(self.families), self.scope.fraction(&coefficient)?);
                Ok(())
            }),
            Right::Expression(span) => {
                linear_terms(&parse(*span)?, &|node| Integral::read(node).is_some())?
                    .iter()
                    .try_for_each(|term| {
                        let integral = Integral::read(term.subject)
                            .ok_or_else(|| term.subject.fault("this term has no integral"))?;
                        term.factors
                            .iter()
                            .try_for_each(|factor| self.declare(factor, &table.source))?;
                        sum.add_term(
                            integral.renamed(self.families),
                            term.coefficient(&self.scope)?,
                        );
                        Ok(())
                    })
            }
        };
        convert().map_err(|fault: Fault| table.source.explain(fault))?;
        Ok(sum)
    }

    /// Gives each new symbol of a coefficient an indeterminate.
    fn declare(&mut self, coefficient: &Node, source: &Source) -> Result<(), Fault> {
        let is_root = |node: &Node| match (&node.kind, node.call()) {
            (Kind::Power(pair), _) => pair[1].integer().is_none() && has_symbol(&pair[0]),
            (_, Some(("Sqrt" | "sqrt_", [inner]))) => has_symbol(inner),
            _ => false,
        };
        if let Some(root) = coefficient.find(&is_root) {
            return Err(root
                .fault("in a table, only integer powers of symbols are implemented")
                .unsupported());
        }
        each_symbol(coefficient, &mut |name, node| {
            if self.scope.get(name).is_none() {
                let mut vars = [Var::X, Var::EP].into_iter().chain((0..).map_while(Var::parameter));
                let too_many = || {
                    node.fault(format!("the tables have more than {} symbols", self.symbols.len()))
                        .unsupported()
                };
                let var = vars.nth(self.symbols.len()).ok_or_else(too_many)?;
                self.scope.define(name, Fraction::var(var));
                self.symbols.push(Symbol {
                    name: name.to_owned(),
                    var,
                    place: (source.clone(), node.span),
                });
            }
            Ok(())
        })
    }
}

/// Two rules for one left side, and the second minus the first.
pub struct Difference {
    integral: Integral,
    places: [(Source, Span); 2],
    /// The reduced difference.
    pub sum: Sum,
}

impl Difference {
    /// The error that the two disagree.
    pub fn disagreement(&self) -> Diagnostic {
        let [(first, first_span), (second, span)] = &self.places;
        let message = format!("two rules for {} disagree", self.integral);
        let other = format!("the other is at {}", first.position(*first_span));
        second.explain(Fault::new(*span, message).help(other))
    }
}

fn has_symbol(node: &Node) -> bool {
    node.find(&|inner| inner.symbol().is_some()).is_some()
}

/// The integral as a sum.
pub fn single(integral: &Integral) -> Sum {
    Sum::term(integral.clone(), Fraction::one())
}

fn is_repeat((table, rule): Located, (other_table, other): Located) -> bool {
    let same =
        |a: &Span, b: &Span| table.source.text()[a.range()] == other_table.source.text()[b.range()];
    match (&rule.right, &other.right) {
        (Right::Expression(a), Right::Expression(b)) => same(a, b),
        (Right::Terms(a), Right::Terms(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && same(&a.1, &b.1))
        }
        _ => false,
    }
}
