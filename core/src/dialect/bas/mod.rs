//! BAS.

mod fault;
#[cfg(feature = "bas")]
mod parser;

pub use fault::Fault;
#[cfg(feature = "bas")]
pub(crate) use parser::Parser;
