//! Definitions, and the names in them that stand for something else.

use super::item::{binds, is_free};
use crate::syntax::{Dialect, Fault, Kind, Node, Parser, Source, Span, limits};

/// Nodes in a definition once its names are replaced.
const NODES: usize = 20_000_000;

/// `name = node`, or an expression alone.
pub(super) struct Definition<'a> {
    pub left: Option<Node<'a>>,
    pub node: Node<'a>,
}

impl<'a> Definition<'a> {
    pub fn of(statement: Node<'a>) -> Self {
        match statement.kind {
            Kind::Set(sides) | Kind::Rule(sides) => {
                let [left, right] = *sides;
                Self { left: Some(left), node: Self::of(right).node }
            }
            _ => Self { left: None, node: statement },
        }
    }

    pub fn name(&self) -> Option<String> {
        self.left.as_ref().map(Node::to_string)
    }

    /// Puts `value` wherever `name` stands.
    pub fn replace(&mut self, name: &Node<'a>, value: &Node<'a>) -> Result<(), Fault> {
        if self.node.find(&|inner| inner == name).is_none() {
            return Ok(());
        }
        let ((size, depth), (own_size, own_depth)) = (extent(value), extent(&self.node));
        let mut room = NODES.saturating_sub(own_size) / size;
        if depth + own_depth > limits::NESTING {
            room = 0;
        }
        put(&mut self.node, name, value, &mut room)
    }
}

/// The number of nodes, and the depth.
fn extent(node: &Node) -> (usize, usize) {
    node.children().map(extent).fold((1, 1), |(a, b), (size, depth)| (a + size, b.max(depth + 1)))
}

fn put<'a>(
    node: &mut Node<'a>,
    name: &Node<'a>,
    value: &Node<'a>,
    room: &mut usize,
) -> Result<(), Fault> {
    if node == name {
        let too_large = || Fault::beyond(node.span, "so large a definition inside another");
        *room = room.checked_sub(1).ok_or_else(too_large)?;
        *node = value.clone();
        return Ok(());
    }
    if name.symbol().is_some_and(|name| binds(node, name)) {
        return Ok(());
    }
    let head = usize::from(matches!(node.kind, Kind::Call(..)));
    node.children_mut().skip(head).try_for_each(|child| put(child, name, value, room))
}

/// Reads FORM's `[N+1]` as what it says. Returns a warning if the index stands in another such name.
pub(super) fn open_brackets<'a>(
    node: &mut Node<'a>,
    source: &'a Source,
    index: &str,
) -> Option<Fault> {
    let Some(name) = node.symbol().filter(|name| name.starts_with('[')) else {
        return node.children_mut().fold(None, |first, child| {
            let doubt = open_brackets(child, source, index);
            first.or(doubt)
        });
    };
    let start = node.span.range().start + source.text()[node.span.range()].find(name)?;
    let inside = Span::new(start + 1, start + name.len() - 1);
    let inner = Parser::whole(source, inside, Dialect::Mathematica).ok();
    let inner = inner.filter(|inner| is_free(inner, index))?;
    if inner.find(&|part| part.symbol().is_some_and(|other| other != index)).is_none() {
        node.kind = inner.kind;
        return None;
    }
    let fault = node.fault(format!("`{name}` is read as one symbol, which is free of `{index}`"));
    Some(fault.help("write round brackets around terms"))
}

/// A warning for each symbol of `node` that a comment of FORM gives as a function of the index.
pub(super) fn defined_in_comments(node: &Node, source: &Source, index: &str) -> Vec<Fault> {
    let mut doubts = Vec::new();
    for line in source.lines().filter(|line| source.text()[line.range()].starts_with('*')) {
        let text = &source.text()[line.range()];
        for (at, _) in text.match_indices('=') {
            let name = text[..at].split_whitespace().next_back().unwrap_or("");
            let value = text[at + 1..].split([',', ';']).next().unwrap_or("");
            let value = value.trim().trim_end_matches('.');
            let has_index = value.split(|c: char| !c.is_alphanumeric()).any(|word| word == index);
            if has_index && name != index && is_free(node, name) {
                let message =
                    format!("`{name}` is read as a constant, since a comment defines nothing");
                let place = Span::new(line.range().start + at, line.range().start + at + 1);
                doubts.push(place.fault(message).help(format!("give --define '{name}={value}'")));
            }
        }
    }
    doubts
}
