//! BAS, the Bootstrap Assembly Syntax.
//!
//! The lexer cuts tokens, and the parser hands each to the machine for the statement at hand: `operands` for an
//! instruction, `directive` for a directive. Both use `expression`. Where there is memory for it, `express` takes the
//! commonest lines faster.

#[cfg(feature = "bas")]
mod directive;
#[cfg(all(feature = "bas", not(target_os = "none")))]
mod express;
#[cfg(feature = "bas")]
mod expression;
mod fault;
#[cfg(feature = "bas")]
mod keywords;
#[cfg(feature = "bas")]
mod lexer;
#[cfg(feature = "bas")]
mod operands;
#[cfg(feature = "bas")]
mod parser;
#[cfg(feature = "bas")]
mod term;
#[cfg(feature = "bas")]
mod token;

pub use fault::{Expected, Fault};
#[cfg(feature = "bas")]
pub(crate) use parser::Parser;
