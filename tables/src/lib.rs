//! The instruction sets of the `bas` assembler, as data.
//!
//! The rows are written in `sets/`, in the notation that this crate's README explains. Each CPU becomes a module with
//! a packed [`Set`], a [`Manual`], and constants for its classes, marks, codes and objections.
//!
//! This crate serves `bas-core` and changes with it. Its items are not a stable interface, except for [`Field`] and
//! its parts, which objects contain.

#![no_std]
#![forbid(unsafe_code)]

mod field;
mod hash;
mod lexicon;
mod manual;
mod set;

pub use field::{Field, Origin, Packing, Range, Run};
pub use hash::{MAX_NAME, split};
pub use manual::Manual;
pub use set::{Class, Half, Mnemonic, Row, Rule, Set, Shortcut, Slot, Word};

/// The most operands that a form has, counting each bracket.
pub const MAX_OPERANDS: usize = 10;

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
