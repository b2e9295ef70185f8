//! The firmware's serial port.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| bas_fuzz::protocol::check(input));
