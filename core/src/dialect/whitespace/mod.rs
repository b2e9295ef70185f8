//! Lime Whitespace assembly.

mod fault;
#[cfg(feature = "whitespace")]
mod parser;

pub use fault::Fault;
#[cfg(feature = "whitespace")]
pub(crate) use parser::Parser;
