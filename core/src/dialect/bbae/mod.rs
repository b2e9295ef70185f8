//! BBAE, an intermediate language of typed values and basic blocks, compiled to x86-64.
//!
//! ```text
//! lexer ─► parser ─► directives, data, lists, ─► lower ─► window ─► generate ─► encoder
//! tokens   grammar   statements, values          simple   nodes     liveness, registers,
//!                    names and types             nodes              instructions
//! ```
//!
//! Each statement is checked and lowered as its line ends. Its nodes wait in the window, which is turned into
//! instructions and emptied at the end of a block once it is long enough, and at the end of each function.

#[cfg(feature = "bbae")]
mod compiler;
#[cfg(feature = "bbae")]
mod data;
#[cfg(feature = "bbae")]
mod decimal;
#[cfg(feature = "bbae")]
mod directives;
mod fault;
#[cfg(feature = "bbae")]
mod generate;
#[cfg(feature = "bbae")]
mod keywords;
#[cfg(feature = "bbae")]
mod lexer;
#[cfg(feature = "bbae")]
mod lists;
#[cfg(feature = "bbae")]
mod literal;
#[cfg(feature = "bbae")]
mod lower;
#[cfg(feature = "bbae")]
mod node;
#[cfg(feature = "bbae")]
mod parser;
#[cfg(feature = "bbae")]
mod runtime;
#[cfg(feature = "bbae")]
mod statements;
#[cfg(feature = "bbae")]
mod types;
#[cfg(feature = "bbae")]
mod values;
#[cfg(feature = "bbae")]
mod window;

pub use fault::{Expected, Fault, Kind};
#[cfg(feature = "bbae")]
#[doc(hidden)]
pub use keywords::keywords;
#[cfg(feature = "bbae")]
pub(crate) use lexer::Parser;

/// The name of an empty section in every object made from BBAE. It tells a linker to supply start-up code.
#[doc(hidden)]
pub const MARKER_SECTION: &[u8] = b".bbae";
