//! The Retronym dialect.

mod examples;
mod files;
mod properties;

use bas_tests::{cases, sandbox};

#[test]
fn worked_cases() {
    cases::check(&sandbox!(), "retronym.rym");
}

#[test]
fn each_fault_is_reported_once_and_causes_no_other() {
    let source = "\
!bad 1 +
%worse byte, 5
    !bad, 1
    %worse
    1, 2, 3
    byte, word
    300, 1, 2, 3
    ld A, 256  ld B, 257
    byte 1 @ ``` a block that
    hides @ this ```
    0 ~ 999
";
    let messages = sandbox!().write("faults.rym", source).bas("asm faults.rym --cpu z80").refused();
    let lines: Vec<_> = messages.split("faults.rym:").skip(1).filter_map(|place| place.split(':').next()).collect();
    assert_eq!(lines, ["1", "2", "7", "8", "8", "9", "11"], "{messages}");
}
