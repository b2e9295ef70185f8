//! Layout, and the formats that are images of memory.

use bas_tests::hex;

use crate::{assert_says, image, sandbox, text};

#[test]
fn pieces_merge_in_order_and_each_keeps_its_alignment() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".section \"x\"; type ro\n.b $1\n.section \"y\"; type ro\n.b $2");
    sandbox.write("b.bas", ".section \"x\"; type ro\n.b $3\n.align $4\n.b $4");
    sandbox.write("empty.bas", ".section \"x\"; type ro; align $64\n.section \"z\"; align $64");
    assert_eq!(image(&sandbox, "--cpu z80 a.bas empty.bas b.bas"), "0100000003000000040002");
}

#[test]
fn a_flat_image_starts_at_its_lowest_address_and_holds_no_reserved_room() {
    let sandbox = sandbox();
    let source = ".section \"room\"; type wr\n:r .skip $9\n.section \"a\"\n:a .b2 %.+:r\n.section \"b\"\n.b2 %.+:a";
    sandbox.write("a.bas", source);
    assert_eq!(image(&sandbox, "--cpu z80 a.bas --base 0x100"), "04010001");
    assert_eq!(
        image(&sandbox, "--cpu z80 a.bas --place a=0x108 --place b=0x100 --place room=6"),
        "08010000000000000600"
    );
}

#[test]
fn a_faulty_layout_is_refused() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".section \"one\"; align $4\n.skip $16\n.section \"two\"\n.b $1");
    sandbox.write("aligned.bas", ".section \"far\"; align $x100000000\n.b $1");
    sandbox.write("huge.bas", ".skip $xF0000000").write("data.bas", ".section \"one\"; type rw");
    for (options, parts) in [
        ("--cpu z80 --place two=14", &["`two`", "overlaps", "`one`", "0x0 to 0xf"][..]),
        ("--cpu z80 --place one=0xFFF4", &["`one`", "past the end", "room for 12"]),
        ("--cpu aarch64 --base 0xFFFFFFFFFFFFFFFC", &["`one`", "past the end"]),
        ("--cpu z80 --place one=2", &["alignment of 4", "0x2"]),
        ("--cpu z80 --base 0x102", &["alignment of 4", "0x102"]),
        ("--cpu z80 --place tow=2", &["`tow`", "did you mean `two`"]),
        ("--cpu z80 --place two=32 --place two=64", &["0x20", "0x40"]),
        ("--cpu z80 --entry main", &["`main`", "nothing exports"]),
        ("--cpu z80 data.bas", &["`one`", "`vs`", "`rw`"]),
        ("--cpu arm --place two=0x20000000", &["`two`", "256 MiB", "ihex"]),
        ("--cpu arm huge.bas", &["`code`", "the limit is"]),
        ("--cpu x86_64 aligned.bas --format obj", &["`far`", "256 MiB"]),
        ("--cpu x86_64 aligned.bas", &["`far`", "256 MiB"]),
        ("--cpu z80 --format elf", &["no ELF for z80", ".bin"]),
        ("--cpu z80 --format gb", &["sm83"]),
        ("--cpu arm --format prg --base 0xFFF0", &["0x10000"]),
    ] {
        assert_says(&sandbox.bas(&format!("build a.bas -o out.bin {options}")).refused(), parts);
    }
}

#[test]
fn a_prg_starts_with_its_load_address() {
    let sandbox = sandbox();
    sandbox.write("a.rym", ":top jmp :top");
    for (options, bytes) in [("", "01084c0108"), ("--base 0xC000", "00c04c00c0")] {
        sandbox.bas(&format!("build a.rym --cpu 6502 -o a.prg {options}")).ok();
        assert_eq!(hex(&sandbox.read("a.prg")), bytes);
    }
}

#[test]
fn intel_hex_leaves_gaps_out_and_changes_segment() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".export :go\n.section \"low\"\n:go .b $1, $2\n.section \"high\"\n.b $3, $4, $5, $6, $7");
    sandbox.bas("build a.bas --cpu thumb --place low=0x10 --place high=0x2000FFFC --entry go -o a.hex").ok();
    let records = [
        ":020010000102EB",
        ":020000042000DA",
        ":04FFFC0003040506EF",
        ":020000042001D9",
        ":0100000007F8",
        ":0400000500000011E6",
        ":00000001FF",
    ];
    assert_eq!(text(&sandbox, "a.hex").lines().collect::<Vec<_>>(), records);
}

/// Checks what the boot ROM does, and the other checksum.
fn assert_sound_cartridge(rom: &[u8]) {
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    assert_eq!((hex(&rom[0x104..0x108]), hex(&rom[0x130..0x134])), ("ceed6666".into(), "bbb9333e".into()));
    assert_eq!((sum(&rom[0x134..=0x14D]) + 0x19) % 256, 0);
    assert_eq!(u16::from_be_bytes([rom[0x14E], rom[0x14F]]), (sum(rom) - sum(&rom[0x14E..0x150])) as u16);
    assert_eq!(rom.len(), 0x8000 << rom[0x148]);
}

#[test]
fn a_cartridge_gets_a_header_and_its_variables_go_to_work_ram() {
    let sandbox = sandbox();
    sandbox.write("a.rym", "cpu sm83\n:main ld A, [:score]\nram \"vars\"\n:score byte");
    sandbox.bas("build a.rym -o a.gb").ok();
    let rom = sandbox.read("a.gb");
    assert_sound_cartridge(&rom);
    assert_eq!((hex(&rom[0x100..0x104]), hex(&rom[0x150..0x153]), rom[0x147]), ("00c35001".into(), "fa00c0".into(), 0));
}

#[test]
fn a_cartridge_keeps_what_the_source_says_and_grows_by_banks() {
    let sandbox = sandbox();
    let source = "cpu sm83\nsection \"entry\" $100\n di\n jp :far\nsection \"title\" $134\n \"DEMO\"\n\
                  section \"bank\" $54000\n:far jp :near\nsection \"one\" $4002\n:near ret";
    sandbox.write("a.rym", source);
    sandbox.bas("build a.rym -o a.gb --sym a.sym").ok();
    let rom = sandbox.read("a.gb");
    assert_sound_cartridge(&rom);
    assert_eq!((hex(&rom[0x100..0x104]), &rom[0x134..0x139]), ("f3c30040".into(), &b"DEMO\0"[..]));
    assert_eq!(
        (rom.len(), rom[0x147], hex(&rom[0x14000..0x14003]), rom[0x4002]),
        (0x20000, 0x19, "c30240".into(), 0xC9)
    );
    assert_eq!(text(&sandbox, "a.sym"), "01:4002 near\n05:4000 far\n");
}

#[test]
fn a_cartridge_refuses_bytes_that_it_has_no_place_for() {
    let sandbox = sandbox();
    for (source, part) in [
        ("section \"a\" $100\n 1 x 8", "logo"),
        ("section \"a\" $C000\n 1", "does not fit in ROM"),
        ("section \"a\" $7FFF\n 1, 2", "does not fit in ROM"),
        ("section \"a\" $4000\n 1\nsection \"b\" $14000\n 1", "overlaps"),
        ("section \"a\" $24000\n nop", "power-on"),
    ] {
        sandbox.write("a.rym", source);
        assert_says(&sandbox.bas("build a.rym --cpu sm83 -o a.gb").refused(), &[part]);
    }
}
