//! The instruction sets of the `bas` assembler, as data.
//!
//! The rows are written in `sets/`, in the notation that this crate's README explains. Each CPU becomes a module with
//! a [`Set`], a [`Manual`], and constants for its classes, marks, codes and objections.
//!
//! This crate serves `bas-core` and changes with it. Its items are not a stable interface, though the encoding of
//! a [`Field`] is, because objects contain it.

#![no_std]
#![forbid(unsafe_code)]

mod field;
#[cfg_attr(target_os = "none", allow(dead_code, reason = "a packed set hashes nothing"))]
mod hash;
#[cfg(not(target_os = "none"))]
mod lexicon;
mod manual;
#[cfg(any(test, target_os = "none"))]
mod packed;
#[cfg(not(target_os = "none"))]
mod plain;
mod set;

pub use field::{Field, Origin, Packing, Range, Run};
pub use hash::{MAX_NAME, split};
pub use manual::Manual;
#[cfg(target_os = "none")]
pub use packed::Set;
#[cfg(not(target_os = "none"))]
pub use plain::Set;
pub use set::{Class, Half, Mnemonic, Row, Rule, Shortcut, Slot, Word};

/// The most operands that a form has, counting each bracket.
pub const MAX_OPERANDS: usize = 10;

/// `slice.get(index)`, for constant functions.
#[inline]
const fn get<T>(slice: &[T], index: usize) -> Option<&T> {
    if index < slice.len() { Some(&slice[index]) } else { None }
}

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
