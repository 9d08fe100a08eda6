//! A tree as compact text, which does not depend on the layout that it was written in.

use super::{Kind, Node};
use std::fmt;

/// How tightly a text binds, from a sum's terms to an atom.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

type Special<'s, E> = &'s dyn Fn(&Node) -> Result<Option<String>, E>;

impl Node<'_> {
    /// The text in Mathematica's syntax, where `special` can supply that of any part.
    pub fn spell<E>(&self, special: Special<E>) -> Result<String, E> {
        spell(self, Binding::Sum, special)
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spell(&|_| Ok(None))?)
    }
}

fn spell<E>(node: &Node, needed: Binding, special: Special<E>) -> Result<String, E> {
    use Binding::{Atom, Power, Product, Sum};
    let join = |nodes: &[Node], separator: &str, needed| {
        Ok(nodes
            .iter()
            .map(|node| spell(node, needed, special))
            .collect::<Result<Vec<_>, E>>()?
            .join(separator))
    };
    let (text, binding) = match (special(node)?, &node.kind) {
        (Some(text), _) if text.contains(['+', '-', '*', '/', '^']) => (text, Sum),
        (Some(text), _) => (text, Atom),
        (_, Kind::Integer(text) | Kind::Symbol(text)) => ((*text).to_owned(), Atom),
        (_, Kind::Text(text)) => (format!("\"{text}\""), Atom),
        (_, Kind::Slot) => ("#".to_owned(), Atom),
        (_, Kind::Plus(terms)) => (join(terms, "+", Sum)?.replace("+-", "-"), Sum),
        (_, Kind::Times(factors)) => (join(factors, "*", Product)?.replace("*1/", "/"), Product),
        (_, Kind::Negative(inner)) => (format!("-{}", spell(inner, Product, special)?), Sum),
        (_, Kind::Inverse(inner)) => (format!("1/{}", spell(inner, Power, special)?), Product),
        (_, Kind::Power(pair)) => (join(&pair[..], "^", Atom)?, Power),
        (_, Kind::Factorial(inner)) => (spell(inner, Atom, special)? + "!", Power),
        (_, Kind::Prime(inner)) => (spell(inner, Atom, special)? + "'", Atom),
        (_, Kind::Function(body)) => (format!("({}&)", spell(body, Sum, special)?), Atom),
        (_, Kind::Call(head, arguments)) => {
            (format!("{head}[{}]", join(arguments, ",", Sum)?), Atom)
        }
        (_, Kind::List(elements)) => (format!("{{{}}}", join(elements, ",", Sum)?), Atom),
        (_, Kind::Rule(pair)) => (format!("({})", join(&pair[..], "->", Sum)?), Atom),
        (_, Kind::Equal(pair)) => (format!("({})", join(&pair[..], "==", Sum)?), Atom),
        (_, Kind::Set(pair)) => (format!("({})", join(&pair[..], "=", Sum)?), Atom),
    };
    Ok(if binding < needed { format!("({text})") } else { text })
}
