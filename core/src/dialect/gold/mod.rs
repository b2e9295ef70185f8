//! Gold, a small typed language, compiled for the 6502.
//!
//! ```text
//! bytes ─► lexer ─► queue ─► compile ─► code ─► encoder
//!                   parks    grammar,   operands,
//!                   tokens   types      window
//! ```
//!
//! `parser` moves one statement at a time from the queue to the compiler, once all its names are defined.

mod fault;

#[cfg(feature = "gold")]
mod code;
#[cfg(feature = "gold")]
mod compile;
#[cfg(feature = "gold")]
mod lexer;
#[cfg(feature = "gold")]
mod lookahead;
#[cfg(feature = "gold")]
mod parser;
#[cfg(feature = "gold")]
mod queue;
#[cfg(feature = "gold")]
mod scopes;
#[cfg(feature = "gold")]
mod signature;
#[cfg(feature = "gold")]
mod token;
#[cfg(feature = "gold")]
mod types;

pub use fault::{Fault, Need};
#[cfg(feature = "gold")]
pub(crate) use parser::Parser;

use crate::object::{Object, Record};

/// How many bytes a program may take, locals included: BASIC's area, from $0801 up to its ROM.
#[doc(hidden)]
pub const MAX_PROGRAM: u32 = 0xA000 - 0x0801;

/// The pieces of a unit's interface, which answers a [`Wanted::Unit`](crate::Wanted::Unit): a line with the name and
/// the signature of each export, then an empty line. A small device is spared the unit's code that way.
pub fn interface<'o>(unit: &Object<'o>) -> impl Iterator<Item = &'o [u8]> + use<'o> {
    let lines = unit.records().filter_map(|record| match record {
        Ok(Record::Signature { name, signature }) => Some([name.0, b" ", signature.0, b"\n"]),
        _ => None,
    });
    lines.flatten().chain([&b"\n"[..]])
}
