//! The sequences that a block has met so far, with their exact values.

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Undecided, Var};
use sumflow_ore::form::{Form, Function};
use sumflow_ore::recurrence::{Recurrence, Solver};
use sumflow_sums::{Bulk, Constant, Sequence, Workspace, first_values};

/// The recurrence `left` y = `right`, whose functions are earlier nodes.
#[derive(Clone)]
pub(super) struct Rule {
    pub(super) left: Recurrence,
    pub(super) right: Form,
    /// From here on it holds, and determines y.
    pub(super) from: i64,
}

/// A closed form, and the index from which it holds.
pub(super) struct Closed {
    pub(super) bulk: Bulk,
    pub(super) from: i64,
}

pub(super) enum State {
    /// With the rule that it was found from, which gives values more cheaply.
    Closed(Closed, Option<Rule>),
    /// Without a closed form so far.
    Open(Rule),
    /// Not even a recurrence is known.
    Lost,
}

pub(super) struct Node {
    /// The sequence is 0 below this index.
    pub(super) first: i64,
    pub(super) state: State,
    /// The values found so far. Below the `from` of a rule or a closed form, an absent one is 0.
    pub(super) values: BTreeMap<i64, Constant>,
}

/// In a form, node i is `Function::Auxiliary(i)`.
#[derive(Default)]
pub(super) struct Nodes {
    nodes: Vec<Node>,
}

impl std::ops::Index<Function> for Nodes {
    type Output = Node;
    fn index(&self, node: Function) -> &Node {
        &self.nodes[node.position()]
    }
}

impl std::ops::IndexMut<Function> for Nodes {
    fn index_mut(&mut self, node: Function) -> &mut Node {
        &mut self.nodes[node.position()]
    }
}

impl Nodes {
    pub(super) fn add(
        &mut self,
        first: i64,
        state: State,
        values: BTreeMap<i64, Constant>,
    ) -> Function {
        self.nodes.push(Node { first, state, values });
        Function::Auxiliary(self.nodes.len() - 1)
    }

    pub(super) fn add_closed(&mut self, sequence: Sequence, workspace: &mut Workspace) -> Function {
        let Sequence { closed, from, values } = sequence;
        let first = values.keys().next().copied().unwrap_or(from);
        self.add(first, State::Closed(Closed { bulk: workspace.load(&closed), from }, None), values)
    }

    /// The sequence of a node, if it is closed.
    pub(super) fn sequence(
        &mut self,
        node: Function,
        workspace: &mut Workspace,
    ) -> Option<Sequence> {
        let Closed { bulk, from } = self.closed(node)?;
        let (closed, from) = (workspace.expr(bulk), *from);
        let mut values = self.values_below(node, from, workspace);
        values.retain(|_, value| !value.is_zero());
        Some(Sequence { closed, from, values })
    }

    /// Closes an open node by a rule that reads only closed ones. Otherwise it gives the factor that
    /// proves that there is no closed form.
    pub(super) fn close(
        &mut self,
        node: Function,
        rule: &Rule,
        solver: &mut Solver,
        workspace: &mut Workspace,
    ) -> Result<Result<(), Recurrence>, Undecided> {
        let (right, from) = (self.expression(&rule.right, workspace), self.holds_from(rule));
        let values = &mut |workspace: &mut Workspace, n| Ok(self.value(node, n, workspace));
        Ok(solver.decide(right, from, values, workspace)?.map(|(bulk, from)| {
            let (first, values) = (self[node].first, self.values_below(node, from, workspace));
            let bulk = workspace.reloaded(bulk);
            let (from, _) =
                first_values(from.max(first), values, first, |n| workspace.value(&bulk, n));
            if let State::Open(own) = std::mem::replace(&mut self[node].state, State::Lost) {
                self[node].state = State::Closed(Closed { bulk, from }, Some(own));
            }
        }))
    }

    /// The index from which a rule holds with closed forms on its right side.
    pub(super) fn holds_from(&self, rule: &Rule) -> i64 {
        // Shifting a sum is an identity only at arguments from 0 on.
        let bound = |&(node, shift): &(Function, i64)| {
            Some((self.closed(node)?.from.max(0) - shift).max(0))
        };
        rule.right.keys().filter_map(bound).fold(rule.from, i64::max)
    }

    pub(super) fn closed(&self, node: Function) -> Option<&Closed> {
        match &self[node].state {
            State::Closed(closed, _) => Some(closed),
            _ => None,
        }
    }

    /// A form in closed nodes as an expression.
    pub(super) fn expression(&self, form: &Form, workspace: &mut Workspace) -> Bulk {
        let bulk = |node| &self.closed(node).expect("the nodes are closed").bulk;
        workspace.apply(form.iter().map(|(&(node, shift), c)| (c.clone(), bulk(node), shift)))
    }

    /// The value of a node that is not lost.
    pub(super) fn value(&mut self, node: Function, n: i64, workspace: &mut Workspace) -> Constant {
        let entry = &mut self.nodes[node.position()];
        if let Some(value) = entry.values.get(&n) {
            return value.clone();
        }
        let rule = match &entry.state {
            State::Open(rule) | State::Closed(_, Some(rule)) if n >= rule.from => rule.clone(),
            State::Closed(closed, None) if n >= closed.from => {
                let value = workspace
                    .value(&closed.bulk, n)
                    .expect("a closed form is regular where it holds");
                return entry.values.entry(n).or_insert(value).clone();
            }
            State::Open(_) | State::Closed(..) => return Constant::default(),
            State::Lost => unreachable!("whatever reads a lost sequence is lost too"),
        };
        let next =
            entry.values.keys().next_back().map_or(rule.from, |last| rule.from.max(last + 1));
        for k in next..=n {
            let mut sum = Constant::default();
            for (&(source, shift), coefficient) in rule.right.iter() {
                let factor = coefficient.at(Var::N, k).expect("a rule is regular where it holds");
                sum.add_scaled(&self.value(source, k + shift, workspace), &factor);
            }
            let (index, coefficients) = (Fraction::from(k), rule.left.coefficients());
            for (back, a) in (1..).zip(&coefficients[1..]) {
                sum.add_scaled(&self.value(node, k - back, workspace), &-a.evaluate(&index));
            }
            self[node].values.insert(k, sum.scaled(&coefficients[0].evaluate(&index).pow(-1)));
        }
        self[node].values[&n].clone()
    }

    /// The values of a node below `end`.
    pub(super) fn values_below(
        &mut self,
        node: Function,
        end: i64,
        workspace: &mut Workspace,
    ) -> BTreeMap<i64, Constant> {
        (self[node].first..end).map(|n| (n, self.value(node, n, workspace))).collect()
    }
}
