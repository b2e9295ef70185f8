//! The device writes the objects and the errors that the host does.

use bas_tests::cases::{self, Case};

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
    device.sandbox.write("wide.bas", ".const c $x123456789a\n.export !a, !b, !c\n.b8 !a; !b; !c; !b / !c; !c * $-999");
    device.agrees("wide.bas --cpu aarch64 -D a=0xfedcba9876543210 -D b=-0x7654321012345678");
    device.check_stack();
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn a_source_may_be_far_larger_than_ram() {
    let block =
        |n| format!("%again # round {n}\n    adds r0, ${}; bne %>out\n    bl %<again\n%out .b2 ${n}\n", n % 256);
    let source: String = (0..3000).map(block).collect();
    assert!(source.len() > 200 << 10);
    for features in [FULL, SMALL] {
        let mut device = Device::start(features);
        device.sandbox.write("large.bas", &source);
        device.agrees("large.bas --cpu thumb");
        device.check_stack();
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_images_have_room_for_their_labels_and_references() {
    for (features, count, references) in [(FULL, 256, 64), (SMALL, 64, 10)] {
        let mut device = Device::start(features);
        device.sandbox.write("labels.bas", labels(count, thumb)).copy("examples/thumb");
        device.agrees("labels.bas --cpu thumb");
        device.agrees("uart.bas");
        device.sandbox.write("waiting.bas", "b :end\n".repeat(references) + ":end");
        device.agrees("waiting.bas --cpu thumb");

        for source in [labels(1000, thumb), "b :end\n".repeat(1000)] {
            device.sandbox.write("full.bas", source);
            println!("{}", device.assemble("full.bas --cpu thumb").refused().lines().next().unwrap_or_default());
        }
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

/// Gives each case of `tests/cases/NAME` to the device and to the host, for `cpu` if there is one.
fn compare_cases(device: &Device, name: &str, cpu: Option<&str>) {
    let (cases, mut beyond) = (cases::read(name), 0);
    for Case { line, file, source, options, .. } in &cases {
        let mut arguments = cpu.map_or(file.clone(), |cpu| format!("{file} --cpu {cpu}"));
        for pair in options.split(' ').collect::<Vec<_>>().windows(2) {
            if pair[0] == "-D" || (pair[0] == "--cpu" && cpu.is_none()) {
                arguments += &format!(" {}", pair.join(" "));
            }
        }
        device.sandbox.write(file, source);
        let (host, theirs) = (device.sandbox.bas(&format!("asm {arguments} -o host.tab")), device.assemble(&arguments));
        let limits = [" table is full at ", "leaves out the", "more operands than"];
        if theirs.stderr != host.stderr && limits.iter().any(|limit| theirs.stderr.contains(limit)) {
            beyond += 1;
            continue;
        }
        assert_eq!((theirs.status, theirs.stderr), (host.status, host.stderr), "{name}:{line}");
        let is_same = host.status != Some(0) || device.sandbox.read("device.tab") == device.sandbox.read("host.tab");
        assert!(is_same, "{name}:{line}: the objects differ");
    }
    assert!(beyond * 10 <= cases.len(), "{beyond} cases of {name} are beyond the device");
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_worked_cases_give_the_hosts_objects_and_messages() {
    let mut device = Device::start(FULL);
    for file in std::fs::read_dir(bas_tests::root().join("tests/cases")).expect("the cases").flatten() {
        compare_cases(&device, &file.file_name().to_string_lossy(), None);
    }
    device.check_stack();
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_small_image_has_the_whole_language() {
    let mut device = Device::start(SMALL);
    compare_cases(&device, "thumb.bas", None);
    compare_cases(&device, "language.bas", Some("thumb"));
    let source = ".import; :far\n.export :near, !big\n.section \"data\"; type rw\n.incbin \"blob\"\n.b4 %.+@far\n\
                  .section \"code\"\n:near bl @far\n.b8 !big * !less; !big / !less\n";
    device.sandbox.write("linked.bas", source).write("blob", Vec::from_iter((0..1000).map(|n| (n * 7) as u8)));
    device.agrees("linked.bas --cpu thumb -D big=0xfedcba98 -D less=-0x12345678");
    device.check_stack();
}
