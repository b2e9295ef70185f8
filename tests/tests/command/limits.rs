//! Goes past each row of `docs/limits.md`, under a cap on memory, CPU time and the size of files.

use bas_tests::{Outcome, Sandbox, root, sandbox};

use crate::assert_says;

/// The start of a row's second cell, a source, the arguments after the source, and a part of the refusal.
type Case = (&'static str, Source, &'static str, &'static str);

/// A file's extension and text.
type Source = (&'static str, fn() -> String);

macro_rules! source {
    ($extension:ident $text:expr) => {
        (stringify!($extension), || $text.into())
    };
}

const X86: &str = "--cpu x86_64 -o out.bin";
const Z80: &str = "--cpu z80 -o out.bin";
const OWN: &str = "-o out.bin";
const MAIN: &str = "\nfun main()\nendfun\n";

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("one section", source!(bas ".skip $x100000000"), X86, "room for 4294967295 bytes"),
    ("one section", source!(bas "nop\n.align $x100000000"), X86, "room for 4294967295 bytes"),
    ("one section", source!(bas ".skip $x10001"), Z80, "room for 65536 bytes"),
    ("a number", source!(bas ".b8 $x10000000000000000"), X86, "65 bits"),
    ("a constant", source!(bas ".const c $x100000000"), Z80, "33 bits"),
    ("an alignment", source!(bas ".align $x200000000"), X86, "to 2^32"),
    ("operands", source!(bas format!("mov {}rax", "rax, ".repeat(10))), X86, "this many operands"),
    ("an integer", source!(rym " 2^2^2^2^2^2^2"), Z80, "65 bits"),
    ("a range", source!(rym " 0 x 65537"), Z80, "do not fit the address space"),
    ("a range", source!(rym " (((1, 2) x 60000) x 60000) x 60000"), Z80, "do not fit the address space"),
    ("a range", source!(rym " 0 ~ 10^18 ? * 0"), Z80, "do not fit the address space"),
    ("fields", source!(rym "%a bool x 524288\n%b %a, bool"), Z80, "a.rym:2"),
    ("a number", source!(wsa "push 9223372036854775808"), OWN, "9223372036854775807"),
    ("digits", source!(wsa format!("push {}", "0".repeat(65))), OWN, "at most 64 digits"),
    ("macro expansion", source!(wsa doubling_macros(70)), OWN, "16777216"),
    ("a type", source!(bbae "global { align.1 i.1073741824 } g"), OWN, "1 GiB"),
    ("a type", source!(bbae "global { align.1073741824 i.1 } g"), OWN, "1 GiB"),
    ("a stack frame", source!(bbae HUGE_FRAME), OWN, "1 GiB"),
    ("a known number", source!(gold format!("constant a: u8 = 1 << 100000000000{MAIN}")), OWN, "65 bits"),
    ("literals that", source!(gold format!("let a: &[&[&[&[u8]]]] = &[&[&[&[1]]]]{MAIN}")), OWN, "too deeply"),
    ("an array", source!(gold function("a: [u16; 32768]".into())), OWN, "less than 64 KiB"),
    ("parameters", source!(gold function(each(30, |n| format!("a{n}: u32, ")) + "z: u32")), OWN, "123 bytes"),
    ("function types", source!(gold function(format!("a: {}u8{}", "&fun(".repeat(12), ")".repeat(12)))), OWN, "deeply"),
    ("a program that", source!(gold format!("let a: [u8; 39000] = \"{}\"{MAIN}", "a".repeat(39_000))), OWN, "38911"),
    ("one merged", source!(bas ".section \"s\"; type wr\n.skip $x80000000"), "a.bas --cpu x86_64 -o out.bin", "4 GiB"),
    ("bytes in all", source!(bas ".skip $x40000001"), X86, "the limit is 1073741824"),
    ("of those", source!(bas ".skip $x10001000"), X86, "the limit is 256 MiB"),
    ("of those", source!(bas "nop\n.align $x40000000"), X86, "the limit is 256 MiB"),
    ("of those", source!(bas ".skip $x3FFFFFFF"), "--cpu x86_64 -o out.tab", "the limit is 256 MiB"),
    ("of those", source!(bas ".skip $x3FFFFFFF"), "--cpu x86_64 -o out.o", "the limit is 256 MiB"),
    ("of those", source!(bbae "static i8 a = 1\nstatic { align.536870912 i.1 } b = 1"), OWN, "the limit is 256 MiB"),
    ("zeros in the gaps", source!(bas FAR_APART), X86, "the limit is 256 MiB"),
    ("zeros in the gaps", source!(bas FAR_APART), "--cpu x86_64 -o out", "the limit is 256 MiB"),
    ("zeros in the gaps", source!(bas FAR_APART), "--cpu x86_64 --place far=0x7000000000000000 -o out.bin", "256 MiB"),
    ("alignments of", source!(bas FAR_APART), "--cpu x86_64 -o out.o", "more than 256 MiB"),
    ("an `ihex`", source!(bas ".skip $x4000001"), "--cpu arm -o out.hex", "at most 64 MiB"),
    ("a `hex0`", source!(bas ".skip $x1000001"), "--cpu x86_64 -o out.hex0", "at most 16 MiB"),
    ("a `prg`", source!(bas ".skip $xF800"), "--cpu x86_64 -o out.prg", "must end by 0x10000"),
    ("banks", source!(bas "nop"), "--cpu sm83 --place code=0x2004000 -o out.gb", "up to bank 511"),
    ("banks", source!(rym "section \"far\" $2004000\n nop"), "--cpu sm83 -o out.gb", "below 512"),
    ("errors, and", source!(bas ".b $256\n".repeat(5000)), X86, "5000 errors; only 100"),
];

/// The rows that have a test of their own below, and the heap, which a debug build takes half a minute to fill.
const OTHERS: [&str; 9] = [
    "length of a name",
    "memory for tables",
    "depth of includes",
    "includes in one",
    "items on the stack",
    "heap cells",
    "depth of units",
    "input from a pipe",
    "bytes listed",
];

const FAR_APART: &str = "nop\n.section \"far\"; align $x80000000\nnop";
const HUGE_FRAME: &str =
    "func f\nstack_slot a 600000000\nstack_slot b 600000000\nstore a b\nstore b a\nreturn\nendfunc";

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn function(parameters: String) -> String {
    format!("fun f({parameters})\nendfun{MAIN}")
}

fn doubling_macros(count: usize) -> String {
    format!("macro m0 [ dup ]\n{}m{count}", each(count, |n| format!("macro m{} [ m{n} m{n} ]\n", n + 1)))
}

/// Runs `bas` with this many MiB of address space and seconds of CPU time, and files of a few megabytes.
fn capped(sandbox: &Sandbox, memory: u32, seconds: u32, arguments: &str) -> Outcome {
    let caps = format!("ulimit -v {}; ulimit -t {seconds}; ulimit -f 8000", memory << 10);
    sandbox.shell(&format!("{caps}; exec \"$0\" {arguments}"))
}

fn quick(sandbox: &Sandbox, arguments: &str) -> Outcome {
    capped(sandbox, 200, 5, arguments)
}

#[test]
fn every_row_has_a_test() {
    let page = std::fs::read_to_string(root().join("docs/limits.md")).unwrap();
    let rows: Vec<_> = page.lines().filter_map(|line| line.split('|').nth(2)).skip(2).map(str::trim).collect();
    let tested = || CASES.iter().map(|case| case.0).chain(OTHERS);
    rows.iter().for_each(|row| assert!(tested().any(|start| row.starts_with(start)), "no test for: {row}"));
    tested().for_each(|start| assert!(rows.iter().any(|row| row.starts_with(start)), "no row for: {start}"));
}

#[test]
fn past_a_limit_comes_a_quick_refusal() {
    let mut failures = Vec::new();
    for (row, (extension, text), arguments, part) in CASES {
        let (sandbox, file) = (sandbox!(), format!("a.{extension}"));
        let Outcome { status, stderr, .. } = quick(sandbox.write(&file, text()), &format!("build {file} {arguments}"));
        let wrote = sandbox.path("").read_dir().unwrap().count() > 1;
        if status != Some(1) || !stderr.contains(part) || wrote {
            failures.push(format!("{row} in {extension}: expected `{part}`, got {status:?}\n{stderr:.500}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn only_memory_limits_names_and_nesting() {
    let (sandbox, name, deep) = (sandbox!(), "n".repeat(100_000), 3000);
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(deep), close.repeat(deep));
    let chain = each(deep, |n| format!("macro m{} [ m{n} ]\n", n + 1));
    for (file, text) in [
        ("a.bas", format!(".triple arch \"z80\"\n:{name} jp :{name}")),
        ("a.bbae", format!("func {name}\nreturn\nendfunc")),
        ("a.rym", format!("cpu z80\n:{name} {}", nested("(", ")"))),
        ("a.wsa", format!(".{name}: macro m0 [ jmp .{name} ]\n{chain}m{deep}")),
        (
            "a.gold",
            format!(
                "fun main()\nlet {name}: u8 = {}\n{}endfun",
                nested("(", ")"),
                nested("if 1 == 1 then\n", "end\n").replace("\n1end", "\nend")
            ),
        ),
    ] {
        quick(sandbox.write(file, text), &format!("asm {file}")).ok();
    }
    let said = quick(sandbox.write("a.bas", format!("jp :{name}")), "asm a.bas --cpu z80").refused();
    assert!(said.contains("not defined") && said.len() < 2000, "a message of {} bytes", said.len());
}

#[test]
fn tables_stop_growing() {
    let sandbox = sandbox!();
    // Each of these references waits in a table.
    sandbox.write("a.rym", each(100, |n| format!("section \"s{n}\"\n lo :later x 65536\n")) + ":later");
    assert_says(&capped(&sandbox, 60, 10, "asm a.rym --cpu z80").refused(), &["forward reference table is full"]);
}

#[test]
fn includes_are_limited_in_depth_and_number() {
    let sandbox = sandbox!();
    for n in 0..17 {
        sandbox.write(&format!("{n}.rym"), format!("include \"{}.rym\"", n + 1));
    }
    sandbox.write("17.rym", "");
    quick(&sandbox, "asm 1.rym --cpu z80").ok();
    assert_says(&quick(&sandbox, "asm 0.rym --cpu z80").refused(), &["more than 16 files deep"]);
    for n in 0..4 {
        sandbox.write(&format!("{n}.rym"), format!("include \"{}.rym\"\n", n + 1).repeat(1000));
    }
    sandbox.write("4.rym", "");
    assert_says(&capped(&sandbox, 200, 10, "asm 0.rym --cpu z80").refused(), &["more than 65534 files"]);
}

#[test]
fn units_are_limited_in_depth() {
    let sandbox = sandbox!();
    for n in 0..65 {
        sandbox.write(&format!("unit{n}.gold"), format!("use unit{}", n + 1));
    }
    sandbox.write("unit65.gold", "");
    // Each waiting unit holds a loan, mostly untouched. With two files, one is on a thread, which has less stack.
    capped(&sandbox, 4000, 5, "asm unit1.gold unit2.gold").ok();
    assert_says(&capped(&sandbox, 4000, 5, "asm unit0.gold").refused(), &["more than 64 deep"]);
}

#[test]
fn a_listing_counts_the_rest_of_a_long_line() {
    let sandbox = sandbox!();
    let listing = quick(sandbox.write("a.bas", ".skip $x1000000"), "asm a.bas --cpu arm --listing -").text();
    assert!(listing.len() < 2000 && listing.contains(&(0x100_0000 - 256).to_string()), "{listing:.2000}");
}

#[test]
#[ignore = "needs 3 GiB of memory"]
fn a_runaway_is_stopped_before_the_system_stops_it() {
    let sandbox = sandbox!();
    sandbox.write("stack.wsa", format!("push 0\n.l: {} jmp .l", "dup ".repeat(50)));
    sandbox.write("calls.wsa", ".l: call .l");
    for (arguments, part) in [
        ("run stack.wsa", "more than 67108864 deep"),
        ("run calls.wsa", "more than 67108864 deep"),
        ("asm /dev/zero --dialect bas --cpu z80 -o out", "more than 1 gigabyte"),
    ] {
        assert_says(&capped(&sandbox, 3000, 30, arguments).refused(), &[part]);
    }
}
