//! The firmware, in QEMU. Its logic is also tested without one, beside `bas device`.

#![cfg(unix)]

mod images;
mod objects;
mod qemu;
mod terminal;
mod transfers;
