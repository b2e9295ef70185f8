//! Lime Whitespace assembly. Tokens pass from the lexer through the macros to the instructions.

#[cfg(all(feature = "whitespace", not(target_os = "none")))]
mod express;
mod fault;
#[cfg(feature = "whitespace")]
mod lexer;
#[cfg(feature = "whitespace")]
mod macros;
#[cfg(feature = "whitespace")]
mod parser;

pub use fault::Fault;
#[cfg(feature = "whitespace")]
pub(crate) use parser::Parser;

/// The most digits in a number, counting leading zeros.
#[doc(hidden)]
pub const MAX_DIGITS: usize = 64;

/// How many tokens any use of a macro may expand to. The name of a macro inside it counts as one.
#[doc(hidden)]
pub const FREE_EXPANSION: u32 = 256;

/// How many tokens beyond [`FREE_EXPANSION`] all the uses in a file may expand to together.
#[doc(hidden)]
pub const SHARED_EXPANSION: u32 = 1 << 24;
