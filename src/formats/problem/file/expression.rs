//! A piece of checked text, which is parsed again when it is needed.

use super::document::Item;
use crate::convert::Term;
use crate::convert::definitions::is_free;
use crate::syntax::{
    Diagnostic, Dialect, Draft, Fault, Names, Node, Parser, Source, Span, steps_as_binomials,
};
use std::sync::Arc;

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
        Self::whole(item.expression()?).in_n()
    }

    /// The same expression in a problem with these names.
    pub fn with_names(&self, names: &Arc<Names>) -> Result<Self, Diagnostic> {
        Self::new(&self.source.with_names(names), self.span).in_n()
    }

    /// With `n` for the problem's own name of the index.
    pub fn in_n(self) -> Result<Self, Diagnostic> {
        let Some(index) = self.source.names().and_then(|names| names.index.as_deref()) else {
            return Ok(self);
        };
        let has_index = self.with(|node| match (is_free(node, index), is_free(node, "n")) {
            (true, true) => Err(node
                .find(&|inner| inner.symbol() == Some("n"))
                .unwrap_or(node)
                .fault(format!(
                    "the index `{index}` is called `n` in the result, so `n` cannot stand beside it"
                ))
                .help("give this symbol another name")),
            (has_index, _) => Ok(has_index),
        })?;
        // A sum over n gets the name that has become free.
        if has_index { self.renamed(&[(index, "n"), ("n", index)]) } else { Ok(self) }
    }

    /// With other names for some symbols.
    pub fn renamed(&self, names: &[(&str, &str)]) -> Result<Self, Diagnostic> {
        let mut draft = Draft::new(&self.source);
        draft.copy_renamed(self.span, names).map_err(|fault| self.source.explain(fault))?;
        Ok(Self::whole(draft.finish()))
    }

    /// The sum of a term of this expression over a range of it, without the term's sign.
    pub fn summed(&self, term: &Term, range: &[Node]) -> Self {
        let mut draft = Draft::new(&self.source);
        draft.write_at("Sum[1", term.subject.span.range().start);
        for factor in term.factors.iter().chain([&term.subject]) {
            draft.write_at(&format!("*({factor})"), factor.span.range().start);
        }
        let range = Vec::from_iter(range.iter().map(Node::to_string));
        draft.write(&format!(", {{{}}}]", range.join(", ")));
        Self::whole(draft.finish())
    }

    /// This value over the factorial of `order`.
    pub fn over_factorial(&self, order: i64) -> Self {
        let mut draft = Draft::new(&self.source);
        draft.write_at("(", self.span.range().start);
        draft.copy(self.span, &[]);
        draft.write(&format!(")/{order}!"));
        Self::whole(draft.finish())
    }

    /// The source, and the part of it that this is.
    pub fn text(&self) -> (&Source, Span) {
        (&self.source, self.span)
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
        let read = |mut node| {
            steps_as_binomials(&mut node, &|_| true);
            read(&node)
        };
        tree.and_then(read).map_err(|fault| self.source.explain(fault))
    }

    /// The name, if this is one symbol.
    pub fn symbol(&self) -> Result<String, Diagnostic> {
        self.with(|node| {
            node.symbol()
                .map(str::to_owned)
                .ok_or_else(|| node.fault("expected the name of a symbol"))
        })
    }

    /// What follows a node of this expression.
    pub fn text_after(&self, node: &Node) -> &str {
        &self.source.text()[node.span.range().end..]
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
