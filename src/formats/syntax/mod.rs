//! Text to trees, in Mathematica's and FORM's syntax. Nothing here knows any mathematics.
//!
//! A [`Source`] holds decoded text, [`parse`] makes a [`Node`] of it, and code that walks the tree
//! reports a [`Fault`] at a node. [`Source::explain`] turns that into a [`Diagnostic`] with file,
//! line and caret.

mod doubts;
mod draft;
mod lexer;
mod parser;
mod respell;
mod round;
mod saved;
mod source;
mod spell;
mod standard;
mod tree;

pub use doubts::{doubts, only_called};
pub use draft::Draft;
pub use lexer::{Dialect, Token};
pub use parser::{Parser, parse, parse_statements};
pub use source::{Names, Source};
pub use standard::is_standard;
pub(crate) use standard::{steps_as_binomials, translate_form};
pub use sumflow_diagnostic::{Diagnostic, Fault, Span, limits, nearest};
pub use tree::{Kind, Node};
