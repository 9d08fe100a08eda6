//! What every reader of input shares: decoding, limits, and errors with a file, a line and a caret.
//! Also the hook by which a long computation tells its [`progress`].

mod decode;
mod fault;
pub mod limits;
mod message;
mod nearest;
mod progress;

pub use decode::decode;
pub use fault::{Fault, Span};
pub use message::Diagnostic;
pub use nearest::nearest;
pub use progress::{on_progress, progress};
