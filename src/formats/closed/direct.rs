//! Trees to their exact values.

use super::compile::Names;
use crate::convert::Scope;
use crate::syntax::{Diagnostic, Fault, Node, Source, parse};
use sumflow_formulas::Stop;
use sumflow_sums::Constant;

/// Evaluates trees at integers. Each sum is tabulated once, for all the trees that hold it.
pub struct Direct {
    names: Names,
    evaluator: sumflow_formulas::Direct,
}

impl Direct {
    /// An evaluator for trees in which the symbols of `scope` have their values. All others are
    /// constants.
    pub fn new(scope: &Scope) -> Direct {
        Direct { names: Names::new(scope), evaluator: Default::default() }
    }

    /// The values at these points, with `None` at a pole. A sum across a pole is a fault.
    pub fn values(
        &mut self,
        node: &Node,
        index: &str,
        points: &[i64],
    ) -> Result<Vec<Option<Constant>>, Fault> {
        let formula = self.names.compile(&mut self.evaluator.folds, node, Some(index))?;
        let value = |&point: &i64| match self.evaluator.at(&formula, point) {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Pole(_)) => Ok(None),
            Err(Stop::Fault(fault)) => Err(fault),
        };
        points.iter().map(value).collect()
    }

    /// The values of a printed closed form in `n`.
    pub fn text(
        &mut self,
        text: &str,
        points: &[i64],
    ) -> Result<Vec<Option<Constant>>, Diagnostic> {
        let source = Source::new("closed form", text);
        self.values(&parse(&source)?, "n", points).map_err(|fault| source.explain(fault))
    }

    /// The value of a tree that has no index.
    pub fn constant(&mut self, node: &Node) -> Result<Constant, Fault> {
        let formula = self.names.compile(&mut self.evaluator.folds, node, None)?;
        self.evaluator.at(&formula, 0).map_err(|stop| stop.at(""))
    }
}
