//! The Retronym parser.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| bas_fuzz::source::check(bas_core::Dialect::Retronym, input));
