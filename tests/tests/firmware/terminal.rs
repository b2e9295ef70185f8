//! A person at the prompt.

use crate::qemu::{Device, FULL, SMALL};

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn a_typed_routine_runs() {
    for features in [FULL, SMALL] {
        let mut device = Device::start(features);
        let sum = "movs r1, r0\rmovs r0, $0\r:next adds r0, r0, r1\r\nsubs r1, $2\x7F1\x1B[A\nbne :next\rbx lr\r";
        let heard = device.answer(&format!("{sum}/run 100\r"), ")\r\n1> ");
        assert!(heard.contains("0000: 01 00 00 20 40 18 01 39 fc d1 70 47\nr0 = 5050 (0x000013ba)"), "{heard}");
        device.answer("/run 0x3\r", "r0 = 6 (0x00000006)\r\n1> ");

        // A patch that follows its record, padding, a reserved gap, and registers that should have been saved.
        let far =
            ".attr type vs\rldr r0, :word\rmov r8, r0; movs r7, r0; movs r4, r0\rb :on\r.skip $40\r:on .align $16\r";
        device.answer(&format!("{far}bx lr\r.align $4\r:word .b4 $-2\r/run\r"), "r0 = -2 (0xfffffffe)\r\n1> ");
        device.check_stack();
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn an_error_has_its_line_and_column() {
    let mut device = Device::start(FULL);
    device.answer("nop\r  movs r0, $256\r", "2:12: error: out of range\r\n3> ");
    device.answer(
        "b :away\r/run\r",
        "3:3: error: undefined: away\r\nthere is no program: type one with no errors\r\n1> ",
    );
    device.answer(":a .b4 %.+:a\r/bytes\r", "needs a linker");
    device.answer(".skip $100000\r/bytes\r", "too large to load");
    device.answer("/cpu z80\rld a, $5\r/bytes\r", "0000: 3e 05\r\n");
    device.answer("/run\r", "only thumb code can run here");
    device.answer("/what\r", "Ctrl-C");
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_prompt_comes_back_whatever_a_routine_does() {
    let mut device = Device::start(SMALL);
    let faults =
        ["udf $0", "svc $0", "movs r0, $1; ldr r0, [r0]", "movs r0, $0; mov sp, r0; udf $0", ":f push {lr}; bl :f"];
    for routine in faults {
        let heard = device.answer(&format!("{routine}\r/run\r"), "for help.\r\n1> ");
        assert!(heard.contains("\nfault"), "{routine}: {heard}");
    }
    device.answer(":spin b :spin\r/run\r", "fe e7\r\n");
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert!(device.answer("\x03", "for help.\r\n1> ").contains("stopped at 0x2000"));
    device.answer("movs r0, $7; bx lr\r/run\r", "r0 = 7 ");
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_small_image_takes_its_labels_at_the_prompt_too() {
    let mut device = Device::start(SMALL);
    for n in 0..64 {
        device.answer(&format!(":at_{n} adds r0, $1\r"), &format!("{}> ", n + 2));
    }
    device.answer("bx lr\r/run\r", "r0 = 64 ");
    device.check_stack();
}
