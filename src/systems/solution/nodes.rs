//! The sequences that a block has met so far, with their exact values.

use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::{Form, Function};
use sumflow_ore::recurrence::{Recurrence, apply};
use sumflow_sums::{Constant, Evaluator, Expr, Sequence};

/// The recurrence `left` y = `right`, whose functions are earlier nodes.
#[derive(Clone)]
pub(super) struct Rule {
    pub(super) left: Recurrence,
    pub(super) right: Form,
    /// From here on it holds, and determines y.
    pub(super) from: i64,
}

pub(super) enum State {
    Closed(Sequence),
    /// Without a closed form so far.
    Open(Rule),
    /// Not even a recurrence is known.
    Lost,
}

pub(super) struct Node {
    /// The sequence is 0 below this index.
    pub(super) first: i64,
    pub(super) state: State,
    /// The values found so far. Below an open rule's `from`, an absent one is 0.
    pub(super) values: BTreeMap<i64, Constant>,
}

/// In a form, node i is `Function::Auxiliary(i)`.
#[derive(Default)]
pub(super) struct Nodes {
    nodes: Vec<Node>,
    evaluator: Evaluator,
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

    pub(super) fn add_closed(&mut self, sequence: Sequence) -> Function {
        let first = sequence.values.keys().next().copied().unwrap_or(sequence.from);
        self.add(first, State::Closed(sequence), BTreeMap::new())
    }

    pub(super) fn closed(&self, node: Function) -> Option<&Sequence> {
        match &self[node].state {
            State::Closed(sequence) => Some(sequence),
            _ => None,
        }
    }

    /// A form in closed nodes as an expression, and the index from which the two are equal.
    pub(super) fn expression(&self, form: &Form) -> (Expr, Option<i64>) {
        let sequence = |node| self.closed(node).expect("the nodes are closed");
        let terms =
            form.iter().map(|(&(node, shift), c)| (c.clone(), &sequence(node).closed, shift));
        // Shifting a sum is an identity only at arguments from 0 on.
        let bounds = form.keys().map(|&(node, shift)| (sequence(node).from.max(0) - shift).max(0));
        (apply(terms), bounds.max())
    }

    /// The value of a node that is not lost.
    pub(super) fn value(&mut self, node: Function, n: i64) -> Constant {
        let entry = &mut self.nodes[node.position()];
        if let Some(value) = entry.values.get(&n) {
            return value.clone();
        }
        let rule = match &entry.state {
            State::Closed(sequence) => {
                return entry
                    .values
                    .entry(n)
                    .or_insert(sequence.value(n, &mut self.evaluator))
                    .clone();
            }
            State::Open(rule) if n >= rule.from => rule.clone(),
            State::Open(_) => return Constant::default(),
            State::Lost => unreachable!("whatever reads a lost sequence is lost too"),
        };
        let next =
            entry.values.keys().next_back().map_or(rule.from, |last| rule.from.max(last + 1));
        for k in next..=n {
            let mut sum = Constant::default();
            for (&(source, shift), coefficient) in rule.right.iter() {
                let factor = coefficient.at(Var::N, k).expect("a rule is regular where it holds");
                sum.add_scaled(&self.value(source, k + shift), &factor);
            }
            let (index, coefficients) = (Fraction::from(k), rule.left.coefficients());
            for (back, a) in (1..).zip(&coefficients[1..]) {
                sum.add_scaled(&self.value(node, k - back), &-a.evaluate(&index));
            }
            self[node].values.insert(k, sum.scaled(&coefficients[0].evaluate(&index).pow(-1)));
        }
        self[node].values[&n].clone()
    }

    /// The values of a node below `end`.
    pub(super) fn values_below(&mut self, node: Function, end: i64) -> BTreeMap<i64, Constant> {
        (self[node].first..end).map(|n| (n, self.value(node, n))).collect()
    }
}
