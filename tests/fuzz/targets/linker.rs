//! The linker.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| bas_fuzz::linker::check(input));
