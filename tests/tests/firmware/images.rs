//! What the linked images hold.

use bas_tests::sandbox;

use crate::qemu::{Device, FULL, SMALL, image};
use crate::stack;

#[test]
#[ignore = "needs binutils-arm-none-eabi and a Rust for thumbv6m"]
fn the_images_fit() {
    for (features, flash, ram) in [(FULL, 256 << 10, 16 << 10), (SMALL, 32 << 10, 4 << 10)] {
        let table = sandbox!().run(&format!("arm-none-eabi-size {}", image(features))).text();
        let sizes: Vec<u32> = table.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        println!("{table}");
        assert!(sizes[0] + sizes[1] <= flash && sizes[1] + sizes[2] <= ram, "{table}");
    }
}

#[test]
#[ignore = "needs binutils-arm-none-eabi and a Rust for thumbv6m"]
fn no_chain_of_calls_overflows_the_stack() {
    for features in [FULL, SMALL] {
        let table = sandbox!().run(&format!("arm-none-eabi-size -A {}", image(features))).text();
        let reserved = table.split_whitespace().skip_while(|&word| word != ".stack").nth(1);
        let reserved: u32 = reserved.and_then(|size| size.parse().ok()).expect("the size of the stack");
        let chain = stack::worst_case(&image(features));
        let frames: String = chain.iter().map(|(frame, name)| format!("{frame:5} {name}\n")).collect();
        println!("stack at worst {} of {reserved}", stack::depth(&chain));
        assert!(stack::depth(&chain) <= reserved, "these frames need more than {reserved} bytes:\n{frames}");
    }
}

#[test]
#[ignore = "needs binutils-arm-none-eabi and a Rust for thumbv6m"]
fn the_images_cannot_panic_allocate_or_halt_for_a_debugger() {
    for features in [FULL, SMALL] {
        let listing = sandbox!().run(&format!("arm-none-eabi-objdump -dC {}", image(features))).text();
        assert!(listing.contains("bas_core::"), "the image has its symbols");
        let banned = ["panic", "rust_begin_unwind", "__rust_alloc", "core::fmt::write", "\tbkpt"];
        let found: Vec<_> = listing.lines().filter(|line| banned.iter().any(|word| line.contains(word))).collect();
        assert!(found.is_empty(), "{features}:\n{}", found.join("\n"));
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn an_image_with_logs_writes_them() {
    let device = Device::start("bas,thumb,log");
    device.sandbox.write("a.bas", "nop");
    device.agrees("a.bas --cpu thumb");
    // Each message ends in a zero: one on starting, and two for the source.
    assert!(device.logs().split(|&byte| byte == 0).filter(|message| !message.is_empty()).count() >= 3);
}
