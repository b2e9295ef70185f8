//! A single-pass assembler and linker that needs no allocator.
//!
//! ```
//! use bas_core::object::{Bytes, Object, Record};
//! use bas_core::{Assembler, Cpu, Dialect, Error, Options};
//!
//! let mut options = Options::new(Dialect::Bas);
//! options.cpu = Some(Cpu::Thumb);
//! let mut memory = [core::mem::MaybeUninit::uninit(); 8192];
//! let mut buffer = [0; 256];
//! let mut room = &mut buffer[..];
//! let mut report = |error: &Error, _name: &[u8]| println!("line {}: {:?}", error.span.line, error.fault);
//!
//! let mut assembler = Assembler::new(&options, &mut memory, &mut room, &mut report);
//! for mut chunk in b"adds r0, r0, r1\nbx lr\n".chunks(5) {
//!     assembler.feed(&mut chunk);
//! }
//! assembler.end();
//! assert!(assembler.finish().is_ok());
//! drop(assembler);
//!
//! let length = 256 - room.len();
//! let mut records = Object::open(&buffer[..length]).unwrap().records();
//! assert!(records.any(|record| record == Ok(Record::Data(Bytes(&[0x40, 0x18, 0x70, 0x47])))));
//! ```
//!
//! An [`Assembler`] takes text in slices of any size and writes an [`object`] as it goes. It keeps its tables in the
//! memory that you lend it, and tells an [`Observer`] of each [`Error`]. [`link`] turns objects into an image.
//!
//! There is one Cargo feature for each dialect (`bas`, `bbae`, `retronym`, `whitespace`, `gold`) and each CPU
//! (`aarch64`, `arm`, `thumb`, `x86_64`, `z80`, `sm83`, `mos6502`); all are on by default. `defmt` adds `Format` to the
//! public types.
//!
//! What this documentation shows stays in every later release. Items that it hides serve the `bas` command and the
//! firmware, and may change. So may the numbers of slots, objections and marks in an [`error::Miss`] or a warning.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic))]
#![allow(clippy::useless_conversion, reason = "an `Index` is narrower on a microcontroller")]
// The shared parts serve every dialect, CPU and fast path, so a build that leaves some out does not use them all.
#![cfg_attr(any(target_os = "none", not(feature = "default")), allow(dead_code, unused_imports))]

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
