//! Retronym, for the Z80, the Game Boy and the 6502.
//!
//! `lexer` cuts the text into tokens, and `grammar` passes each to the part that its state names: `directives`,
//! `operands`, `type_list` or `expression`. Values that are not operands go through `record` into the section.

#[cfg(feature = "retronym")]
mod directives;
#[cfg(feature = "retronym")]
mod expression;
mod fault;
#[cfg(feature = "retronym")]
mod grammar;
#[cfg(feature = "retronym")]
mod lexer;
#[cfg(feature = "retronym")]
mod list;
#[cfg(feature = "retronym")]
mod number;
#[cfg(feature = "retronym")]
mod operands;
#[cfg(feature = "retronym")]
mod parser;
#[cfg(feature = "retronym")]
mod record;
#[cfg(all(feature = "retronym", not(target_os = "none")))]
mod repeat;
#[cfg(all(feature = "retronym", not(target_os = "none")))]
mod sprint;
#[cfg(feature = "retronym")]
mod symbols;
#[cfg(all(feature = "retronym", not(target_os = "none")))]
mod syntax;
#[cfg(feature = "retronym")]
mod term;
#[cfg(feature = "retronym")]
mod text_map;
#[cfg(feature = "retronym")]
mod token;
#[cfg(feature = "retronym")]
mod type_list;
#[cfg(feature = "retronym")]
mod types;

pub use fault::{Due, Fault};
#[cfg(feature = "retronym")]
pub(crate) use parser::Parser;
