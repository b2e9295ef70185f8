//! The device writes the objects and the errors that the host does.

use crate::qemu::{Device, FULL, SMALL};

/// A folder or file of the repository, and the arguments that assemble a program from it.
const PROGRAMS: &[(&str, &str)] = &[
    ("examples/aarch64", "wc.bas"),
    ("examples/arm", "hello.bas"),
    ("examples/thumb", "uart.bas"),
    ("examples/x86_64", "crc32.bas"),
    ("examples/make", "banner.bas"),
    ("examples/retronym", "hello.rym"),
    ("examples/retronym", "primes.rym"),
    ("examples/retronym", "rainbow.rym"),
    ("examples/bbae", "primes.bbae"),
    ("examples/bbae", "complex.bbae"),
    ("examples/gold", "primes.gold"),
    ("examples/gold", "dice.gold"),
    ("examples/gold", "chart.gold"),
    ("examples/gold", "raster.gold"),
    ("examples/whitespace", "queens.wsa"),
];

/// A source with so many labels, each named in up to six bytes and the target of a jump.
fn labels(count: usize, line: fn(&str, &str) -> String) -> String {
    (0..count).map(|n| line(&format!("at_{n}"), &format!("at_{}", (n + 3).min(count - 1)))).collect()
}

fn thumb(label: &str, target: &str) -> String {
    format!(":{label} b :{target}\n")
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn every_dialect_and_cpu_gives_the_hosts_object() {
    let mut device = Device::start(FULL);
    for (files, arguments) in PROGRAMS {
        device.sandbox.copy(files);
        device.agrees(arguments);
    }
    device.check_stack();
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn a_source_may_be_far_larger_than_ram() {
    let mut device = Device::start(FULL);
    let block =
        |n| format!("%again # round {n}\n    adds r0, ${}; bne %>out\n    bl %<again\n%out .b2 ${n}\n", n % 256);
    let source: String = (0..3000).map(block).collect();
    assert!(source.len() > 200 << 10);
    device.sandbox.write("large.bas", source);
    device.agrees("large.bas --cpu thumb");
    device.check_stack();
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_images_have_room_for_their_labels() {
    for (features, count) in [(FULL, 256), (SMALL, 64)] {
        let mut device = Device::start(features);
        device.sandbox.write("labels.bas", labels(count, thumb)).copy("examples/thumb");
        device.agrees("labels.bas --cpu thumb");
        device.agrees("uart.bas");
        device.check_stack();
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn a_full_table_is_named_and_the_next_file_is_taken() {
    let device = Device::start(SMALL);
    device.sandbox.write("many.bas", labels(1000, thumb)).write("few.txt", ".b !a; !b");
    let message = device.assemble("many.bas --cpu thumb").refused();
    assert!(message.contains(" table is full at ") && message.contains("many.bas:"), "{message}");
    assert!(device.assemble("few.txt --dialect bas --cpu z80 -D a=1").refused().contains("`b`"));
    assert!(device.assemble("few.txt --dialect gold").refused().contains("leaves out the dialect"));
    device.agrees("few.txt --dialect bas --cpu thumb -D a=-1 -D b=0xff");
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn errors_are_shown_as_the_host_shows_them() {
    let mut device = Device::start(FULL);
    let sources = [
        ("a.bas --cpu aarch64", "add x0, x1, $5000\nldr q, [x0]\nb :nowhere\n:a\n:a\n.incbin \"none\"\nfrob"),
        ("a.bas --cpu x86_64", "mov eax, :l\nadd rax, $x80000000\n:l jmp.b :far\n.skip $200\n:far"),
        ("a.bas --cpu thumb", ".b $1\nnop\nldr r0, :l\n.b $1\n:l\n.align $3"),
        ("a.rym --cpu z80", "  ld A, 300\n  jp :nowhere\n  include"),
        ("a.wsa", "pusj 1\njmp .nowhere\n/*"),
        ("a.bbae", "func f returns i8\n    x = add y 1i8\n    goto nowhere\nendfunc"),
        ("a.gold", "use absent\nfun main()\n  let x: u8 = 300\nendfun"),
    ];
    for (arguments, source) in sources {
        device.sandbox.write(arguments.split(' ').next().unwrap_or_default(), source);
        assert_eq!(device.assemble(arguments).refused(), device.sandbox.bas(&format!("asm {arguments}")).refused());
        assert!(!device.sandbox.path("device.tab").exists());
    }
    device.check_stack();
}
