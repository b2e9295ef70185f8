//! BBAE.

mod fault;
#[cfg(feature = "bbae")]
mod parser;

pub use fault::Fault;
#[cfg(feature = "bbae")]
pub(crate) use parser::Parser;
