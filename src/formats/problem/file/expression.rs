//! A piece of checked text, which is parsed again when it is needed.

use super::document::Item;
use crate::syntax::{Diagnostic, Dialect, Fault, Node, Parser, Source, Span};

/// An expression in some file.
#[derive(Clone)]
pub(crate) struct Expression {
    source: Source,
    span: Span,
}

impl Expression {
    pub fn new(source: &Source, span: Span) -> Self {
        Self { source: source.clone(), span }
    }

    /// The value of a key.
    pub fn of(item: &Item) -> Result<Self, Diagnostic> {
        item.expression().map(Self::whole)
    }

    pub fn whole(source: Source) -> Self {
        Self { span: source.whole(), source }
    }

    /// A node of this expression's tree.
    pub fn part(&self, node: &Node) -> Self {
        Self::new(&self.source, node.span)
    }

    /// Runs `read` on the tree, and places its fault.
    pub fn with<T>(&self, read: impl FnOnce(&Node) -> Result<T, Fault>) -> Result<T, Diagnostic> {
        let tree = Parser::whole(&self.source, self.span, Dialect::Mathematica);
        tree.and_then(|node| read(&node)).map_err(|fault| self.source.explain(fault))
    }

    /// The name, if this is one symbol.
    pub fn symbol(&self) -> Result<String, Diagnostic> {
        self.with(|node| {
            node.symbol()
                .map(str::to_owned)
                .ok_or_else(|| node.fault("expected the name of a symbol"))
        })
    }

    /// Whether a round bracket follows a node of this expression without a space.
    pub fn is_before_bracket(&self, node: &Node) -> bool {
        self.source.text()[node.span.range().end..].starts_with('(')
    }

    /// Whether the text has too few operators and brackets to nest deeply.
    pub fn is_flat(&self) -> bool {
        let text = &self.source.text()[self.span.range()];
        text.bytes().filter(u8::is_ascii_punctuation).count() <= 100
    }

    /// An error here.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.source.explain(Fault::new(self.span, message))
    }
}

/// A TOML list of expressions, or one string that holds a list or a single expression.
pub(crate) fn list(item: &Item) -> Result<Vec<Expression>, Diagnostic> {
    if item.is_list() {
        return item.elements().iter().map(Expression::of).collect();
    }
    let whole = Expression::of(item)?;
    whole.with(|node| {
        let elements = node.unnamed().list().unwrap_or(std::slice::from_ref(node));
        Ok(elements.iter().map(|element| whole.part(element)).collect())
    })
}
