//! A single-pass assembler and linker that needs no allocator.
//!
//! Feed source text to an [`Assembler`] and it writes an [`object`]. [`link`] turns objects into an image.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic))]
// The shared parts serve every dialect and CPU, so a build that leaves some out does not use them all.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports))]
#![allow(dead_code, unused_imports)]

mod assembler;
mod cache;
mod cpu;
pub mod dialect;
mod emit;
mod encode;
pub mod error;
mod input;
mod int;
pub mod link;
mod memory;
mod names;
pub mod object;
mod observer;
mod pack;
#[cfg(not(target_os = "none"))]
mod recall;
mod value;

pub use assembler::{Assembler, Options, Request, Wanted};
pub use cpu::Cpu;
pub use dialect::Dialect;
pub use error::{Error, Failed, Fault, Span};
pub use int::Int;
pub use observer::{Observer, Placement};
