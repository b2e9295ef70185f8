//! The object reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| bas_fuzz::object::check(input));
