//! Retronym.

mod fault;
#[cfg(feature = "retronym")]
mod parser;

pub use fault::Fault;
#[cfg(feature = "retronym")]
pub(crate) use parser::Parser;
