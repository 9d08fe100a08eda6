//! What every reader of input shares: decoding, limits, and errors with a file, a line and a caret.

mod decode;
mod fault;
pub mod limits;
mod message;
mod nearest;

pub use decode::decode;
pub use fault::{Fault, Span};
pub use message::Diagnostic;
pub use nearest::nearest;
