//! The syntax tree.

use super::{Fault, Span};

/// An expression and where it stands.
#[derive(Clone, Debug)]
pub struct Node<'a> {
    /// What it is.
    pub kind: Kind<'a>,
    /// Where it is, with the round brackets around it.
    pub span: Span,
}

/// The forms of expression. Sums and products are flat, so a long one is not a deep one.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind<'a> {
    /// Decimal digits, with no sign.
    Integer(&'a str),
    /// A name. Greek letters are spelt `\[Epsilon]`; FORM's `[a+b]` keeps its brackets.
    Symbol(&'a str),
    /// What stands between double quotes.
    Text(&'a str),
    /// `#` or `#1`.
    Slot,
    /// Two or more terms; `a - b` is `Plus[a, Negative[b]]`.
    Plus(Vec<Node<'a>>),
    /// Two or more factors; `a/b` is `Times[a, Inverse[b]]`.
    Times(Vec<Node<'a>>),
    /// `-a`.
    Negative(Box<Node<'a>>),
    /// `1/a`, as a factor of a product.
    Inverse(Box<Node<'a>>),
    /// Base and exponent.
    Power(Box<[Node<'a>; 2]>),
    /// `a!`. The double factorial `a!!` is the call `Factorial2[a]`.
    Factorial(Box<Node<'a>>),
    /// `f'`; `f''[x]` is a call whose head is `Prime[Prime[f]]`.
    Prime(Box<Node<'a>>),
    /// `body &`.
    Function(Box<Node<'a>>),
    /// `head[arguments]`, or `head(arguments)` in FORM.
    Call(Box<Node<'a>>, Vec<Node<'a>>),
    /// `{a, b}`. The association `<|a -> b|>` is the call `Association[a -> b]`.
    List(Vec<Node<'a>>),
    /// `a -> b` or `a :> b`.
    Rule(Box<[Node<'a>; 2]>),
    /// `a == b`.
    Equal(Box<[Node<'a>; 2]>),
    /// `a = b` or `a := b`.
    Set(Box<[Node<'a>; 2]>),
}

/// Trees are equal if they have the same shape, wherever they stand.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl<'a> Node<'a> {
    /// An error at this node.
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.span, message)
    }

    /// The name, if this is a symbol.
    pub fn symbol(&self) -> Option<&'a str> {
        match self.kind {
            Kind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    /// The name and the arguments, if this is a call whose head is a symbol.
    pub fn call(&self) -> Option<(&'a str, &[Node<'a>])> {
        match &self.kind {
            Kind::Call(head, arguments) => Some((head.symbol()?, arguments)),
            _ => None,
        }
    }

    /// The `Infinity` of `S[..., Infinity]`, or of `Sum[f, {k, a, Infinity}, ...]`.
    pub(crate) fn infinite_bound(&self) -> Option<&Node<'a>> {
        let bound = match self.call()? {
            ("S", [_, .., bound]) => bound,
            ("Sum", [_, range, ..]) => range.list()?.get(1..)?.last()?,
            _ => return None,
        };
        (bound.symbol() == Some("Infinity")).then_some(bound)
    }

    /// The elements, if this is a list.
    pub fn list(&self) -> Option<&[Node<'a>]> {
        match &self.kind {
            Kind::List(elements) => Some(elements),
            _ => None,
        }
    }

    /// The value, if this is a literal integer, negative or not, that fits.
    pub fn integer(&self) -> Option<i64> {
        match &self.kind {
            Kind::Integer(digits) => digits.parse().ok(),
            Kind::Negative(inner) => inner.integer().map(|value| -value),
            _ => None,
        }
    }

    /// The right side of `name = value`; any other expression is itself.
    pub fn unnamed(&self) -> &Node<'a> {
        match &self.kind {
            Kind::Set(sides) => sides[1].unnamed(),
            _ => self,
        }
    }

    /// The expressions directly inside this one, a call's head first.
    pub fn children(&self) -> impl Iterator<Item = &Node<'a>> {
        let (first, rest): (Option<&Node<'a>>, &[Node<'a>]) = match &self.kind {
            Kind::Integer(_) | Kind::Symbol(_) | Kind::Text(_) | Kind::Slot => (None, &[]),
            Kind::Plus(nodes) | Kind::Times(nodes) | Kind::List(nodes) => (None, nodes),
            Kind::Negative(inner)
            | Kind::Inverse(inner)
            | Kind::Factorial(inner)
            | Kind::Prime(inner)
            | Kind::Function(inner) => (Some(inner), &[]),
            Kind::Power(pair) | Kind::Rule(pair) | Kind::Equal(pair) | Kind::Set(pair) => {
                (None, &pair[..])
            }
            Kind::Call(head, arguments) => (Some(head), arguments),
        };
        first.into_iter().chain(rest)
    }

    /// The same, to be changed.
    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Node<'a>> {
        let (first, rest): (Option<&mut Node<'a>>, &mut [Node<'a>]) = match &mut self.kind {
            Kind::Integer(_) | Kind::Symbol(_) | Kind::Text(_) | Kind::Slot => (None, &mut []),
            Kind::Plus(nodes) | Kind::Times(nodes) | Kind::List(nodes) => (None, nodes),
            Kind::Negative(inner)
            | Kind::Inverse(inner)
            | Kind::Factorial(inner)
            | Kind::Prime(inner)
            | Kind::Function(inner) => (Some(inner), &mut []),
            Kind::Power(pair) | Kind::Rule(pair) | Kind::Equal(pair) | Kind::Set(pair) => {
                (None, &mut pair[..])
            }
            Kind::Call(head, arguments) => (Some(head), arguments),
        };
        first.into_iter().chain(rest)
    }

    /// The first expression that passes `test`, in reading order, this one included.
    pub fn find(&self, test: &impl Fn(&Node<'a>) -> bool) -> Option<&Node<'a>> {
        if test(self) {
            return Some(self);
        }
        self.children().find_map(|child| child.find(test))
    }

    /// Whether the symbol occurs anywhere, as a head too.
    pub fn mentions(&self, name: &str) -> bool {
        self.find(&|node| node.symbol() == Some(name)).is_some()
    }
}
