//! The Gold compiler. What it makes is run on an emulated 6502.

mod core_input;
mod examples;
mod interrupts;
mod programs;
mod random;
mod units;

use bas_tests::c64::C64;
use bas_tests::{Sandbox, cases, sandbox};

/// Builds a file of the sandbox, and loads the program.
#[track_caller]
fn load(sandbox: &Sandbox, file: &str) -> C64 {
    sandbox.bas(&format!("build {file} -o out.prg")).ok();
    C64::load(&sandbox.read("out.prg"))
}

#[test]
fn errors_give_the_line_the_cause_and_the_fix() {
    cases::check(&sandbox!(), "errors.gold");
}
