//! Gold.

mod fault;
#[cfg(feature = "gold")]
mod parser;

pub use fault::Fault;
#[cfg(feature = "gold")]
pub(crate) use parser::Parser;
