//! The firmware, in QEMU. Its logic is also tested without one, beside `bas device`.

#![cfg(unix)]

mod images;
mod manual;
mod objects;
mod qemu;
mod stack;
mod terminal;
mod transfers;
