//! Functions with their arguments and derivatives, however they are written: `F[x]`, `F''[x]`,
//! `Derivative[2][F][x]`, `F[n+1]`, and the typeset boxes in SeaSyde's files.

use crate::syntax::{Kind, Node};

/// `Derivative[orders][head][arguments]`.
pub(crate) struct Application<'n, 'a> {
    /// A symbol or an integral.
    pub head: std::borrow::Cow<'n, Node<'a>>,
    /// One for each argument, or none.
    pub orders: Vec<i64>,
    pub arguments: &'n [Node<'a>],
}

impl<'n, 'a> Application<'n, 'a> {
    /// Takes any call apart.
    pub fn read(node: &'n Node<'a>) -> Option<Self> {
        let Kind::Call(head, arguments) = &node.kind else {
            return None;
        };
        let (head, orders) = without_derivatives(head)?;
        let head = match head.call() {
            Some(("SubscriptBox", parts)) => {
                let name = Node { kind: Kind::Symbol("Subscript"), span: head.span };
                std::borrow::Cow::Owned(Node {
                    kind: Kind::Call(Box::new(name), parts.to_vec()),
                    span: head.span,
                })
            }
            _ => std::borrow::Cow::Borrowed(head),
        };
        Some(Self { head, orders, arguments })
    }
}

fn without_derivatives<'n, 'a>(head: &'n Node<'a>) -> Option<(&'n Node<'a>, Vec<i64>)> {
    match (&head.kind, head.call()) {
        (Kind::Prime(inner), _) => {
            let (inner, orders) = without_derivatives(inner)?;
            Some((inner, vec![orders.first().map_or(1, |order| order.saturating_add(1))]))
        }
        (_, Some(("SuperscriptBox", [inner, mark, ..]))) => Some((inner, typeset_orders(mark)?)),
        (Kind::Call(operator, inner), None) => match (operator.call()?, &inner[..]) {
            (("Derivative", orders), [inner]) => {
                Some((inner, orders.iter().map(Node::integer).collect::<Option<_>>()?))
            }
            _ => None,
        },
        _ => Some((head, Vec::new())),
    }
}

/// `TagBox[RowBox[{"(", RowBox[{"1", ",", "0"}], ")"}], Derivative]`, or a string of primes.
fn typeset_orders(mark: &Node) -> Option<Vec<i64>> {
    fn numbers(node: &Node) -> Vec<i64> {
        match node.kind {
            Kind::Text(text) => text.parse().into_iter().collect(),
            _ => node.children().flat_map(numbers).collect(),
        }
    }
    match mark.kind {
        Kind::Text(primes) if !primes.is_empty() && primes.bytes().all(|byte| byte == b'\'') => {
            Some(vec![primes.len() as i64])
        }
        _ => mark.mentions("Derivative").then(|| numbers(mark)),
    }
}
