//! The subcommands and their options.

use bas_tests::hex;

use crate::{assert_says, image, sandbox};

#[test]
fn asm_then_link_is_build() {
    let sandbox = sandbox();
    sandbox.bas("asm main.bas finish.bas").ok();
    let built = sandbox.bas("build main.bas finish.bas -o -").ok();
    assert_eq!(sandbox.bas("link main.tab finish.tab -o -").ok(), built);
    assert_eq!(sandbox.bas("build main.bas finish.tab -o -").ok(), built);
}

#[test]
fn asm_names_each_object_for_what_it_is() {
    let sandbox = sandbox();
    sandbox.write("lone.bas", ".attr type ro\n.b $1\n").write("out/.keep", "");
    sandbox.bas("asm --cpu x86_64 lone.bas finish.bas -o out").ok();
    assert_says(&sandbox.bas("dump out/lone.dec").text(), &["DEC version 1"]);
    assert_says(&sandbox.bas("dump out/finish.tab").text(), &["TAB version 1"]);
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 3);
}

#[test]
fn asm_with_a_format_builds_each_source_alone() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ":top jp :top").write("b.bas", "ret").write("out/.keep", "");
    sandbox.bas("asm --cpu z80 -f bin a.bas b.bas --depfile deps").ok();
    assert_eq!((sandbox.read("a.bin"), sandbox.read("b.bin")), (vec![0xC3, 0, 0], vec![0xC9]));
    assert_eq!(sandbox.read("deps"), b"a.bin: a.bas\nb.bin: b.bas\n");
    assert_says(&sandbox.bas("asm --cpu z80 a.bas -o a.prg -l -").text(), &["0802  c3 02 08"]);

    let object = sandbox.bas("build main.bas --format obj -o -").ok();
    for (call, name) in [("-o x.o", "x.o"), ("--format obj -o out", "out/main.o"), ("-f elf64", "main.o")] {
        sandbox.bas(&format!("asm main.bas {call}")).ok();
        assert!(sandbox.read(name) == object, "{call}");
    }
    assert_says(&sandbox.bas("asm main.bas -f elf").refused(), &["`finish`", "nothing exports"]);

    sandbox.write("user.gold", "use lib\nfun main()\n lib.f()\nendfun\n").write("lib.gold", "fun f()\nendfun\n");
    assert_eq!(sandbox.bas("asm user.gold -f prg -o -").ok(), sandbox.bas("build user.gold -f prg -o -").ok());
}

#[test]
fn a_cpu_may_have_the_name_that_other_tools_give_it() {
    let sandbox = sandbox();
    sandbox.write("a.bas", "nop");
    for (cpu, nop) in [("arm64", "1f2003d5"), ("AMD64", "90"), ("x86-64", "90"), ("Z80", "00"), ("mos6502", "ea")] {
        assert_eq!(image(&sandbox, &format!("a.bas --cpu {cpu}")), nop);
    }
}

#[test]
fn a_label_that_looks_like_the_entry_point_but_is_not_earns_a_warning() {
    let sandbox = sandbox();
    for (source, options, fix) in [
        ("ret\n:start nop", "", Some("`.export :start`")),
        (".export :_start\nret\n:_start nop", "", Some("--entry _start")),
        (".export :_start\nret\n:_start nop", "--entry _start", None),
        (".export :start\nret\n:start nop", "", None),
        (":_start nop", "", None),
        ("ret\n:restart nop\n.section \"data\"; type ro\n:start .b $0", "", None),
    ] {
        for command in ["build", "asm -f elf"].into_iter().take(if options.is_empty() { 2 } else { 1 }) {
            let outcome = sandbox.write("a.bas", source).bas(&format!("{command} a.bas --cpu x86_64 -o a {options}"));
            assert_eq!((outcome.status, outcome.stderr.is_empty()), (Some(0), fix.is_none()), "{source}");
            assert_says(&outcome.stderr, fix.as_slice());
        }
    }
}

#[test]
fn many_sources_give_the_same_objects_together_as_alone() {
    let sandbox = sandbox();
    let names: Vec<_> = (0..40).map(|number| format!("s{number}.bas")).collect();
    for (number, name) in names.iter().enumerate() {
        sandbox.write(name, format!(".b ${number}, $0\n"));
    }
    sandbox.bas(&format!("asm --cpu z80 {}", names.join(" "))).ok();
    assert_eq!(sandbox.read("s17.tab"), sandbox.bas("asm --cpu z80 s17.bas -o -").ok());
    let expected: Vec<u8> = (0..40).flat_map(|number| [number, 0]).collect();
    assert_eq!(image(&sandbox, &format!("--cpu z80 {}", names.join(" "))), hex(&expected));
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let sandbox = sandbox();
    let object = sandbox.pipe("bas asm - --dialect bas --cpu z80", "ret").ok();
    assert_eq!(sandbox.pipe("bas link - --format bin -o -", &object).ok(), [0xC9]);
    assert_eq!(sandbox.pipe("bas build - --format bin -o -", &object).ok(), [0xC9]);
    assert_says(&sandbox.pipe("bas asm - --dialect bas --cpu z80", "\n oops").refused(), &["<stdin>:2:2", " oops"]);
}

#[test]
fn constants_come_from_the_command_line() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".b !a, !b, !c");
    assert_eq!(image(&sandbox, "a.bas --cpu z80 -D a=10 -Db=0xFe -D c=-2"), "0afefe");
}

#[test]
fn a_constant_from_the_command_line_has_the_range_of_any_other() {
    let sandbox = sandbox();
    sandbox.write("arm.bas", ".triple arch \"arm\"\n.b8 !wide").write("x86.bas", ".triple arch \"x86_64\"\n.b8 !wide");
    assert_eq!(image(&sandbox, "arm.bas -D wide=0xffffffff"), "ffffffff00000000");
    assert_eq!(image(&sandbox, "arm.bas -D wide=-0x100000000"), "00000000ffffffff");
    assert_eq!(image(&sandbox, "x86.bas -D wide=0x100000000"), "0000000001000000");
    for value in ["0x100000000", "-0x100000001"] {
        assert!(sandbox.bas(&format!("asm arm.bas -D wide={value}")).refused().contains("`wide` is too large"));
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let sandbox = sandbox();
    sandbox.write("notes.txt", "ret").write("gnu.S", "ret").write("main.c", "");
    for (call, part) in [
        ("main.bas", "a command comes first"),
        ("-o main.o main.bas", "a command comes first"),
        ("biuld main.bas", "'build'"),
        ("asm gnu.S", "does not read the syntax of GNU as"),
        ("build main.bas main.c -o x", "cc links C"),
        ("build main.bas", "--output"),
        ("build main.bas -o x --cpu pdp11", "aarch64"),
        ("build main.bas -o x --base 12z", "0x1000"),
        ("build main.bas -o x --base 0x10000000000000000", "an address is"),
        ("build main.bas -o x --place code", "SECTION=ADDR"),
        ("build main.bas -o x -D size", "NAME=VALUE"),
        ("build notes.txt -o x", "--dialect"),
        ("build finish.bas -o x.o --base 0x1000", "no addresses"),
        ("asm main.bas finish.bas -o x.tab", "folder"),
        ("asm main.bas ./main.bas", "twice"),
        ("build finish.bas -o x --map x", "twice"),
    ] {
        let outcome = sandbox.bas(call);
        assert_eq!(outcome.status, Some(2), "{call}: {}", outcome.stderr);
        assert_says(&outcome.stderr, &[part]);
    }
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn run_passes_on_input_output_arguments_and_status() {
    let sandbox = sandbox();
    let outcome = sandbox.bas("run main.bas finish.bas");
    assert_eq!((outcome.status, &outcome.stdout[..]), (Some(7), &b"hi\n"[..]));

    sandbox.write("count.bas", "pop rdi; mov eax, $60; syscall");
    assert_eq!(sandbox.bas("run count.bas --cpu x86_64 -- a --b c").status, Some(4));
    sandbox.write(
        "byte.bas",
        "xor eax, eax; xor edi, edi; mov rsi, rsp; mov edx, $1; syscall; pop rdi; mov eax, $60; syscall",
    );
    assert_eq!(sandbox.pipe("bas run byte.bas --cpu x86_64", "*").status, Some(42));
    sandbox.write("trap.bas", "ud2");
    let outcome = sandbox.bas("run trap.bas --cpu x86_64");
    assert_eq!(outcome.status, Some(128 + 4));
    assert_says(&outcome.stderr, &["illegal instruction"]);
    sandbox.write("bare.bas", ".triple arch \"x86_64\"; os \"none\"\nud2");
    assert_says(&sandbox.bas("run bare.bas").stderr, &["bare metal"]);
}

#[test]
fn run_says_what_it_lacks() {
    let sandbox = sandbox();
    sandbox.write("a.bas", "nop");
    assert_says(&sandbox.bas("run a.bas --cpu z80").refused(), &["z80", "emulator"]);
    let mut command = sandbox.command("bas");
    let output = command.args(["run", "a.bas", "--cpu", "arm"]).env("PATH", sandbox.path("none")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_says(&String::from_utf8_lossy(&output.stderr), &["qemu-arm", "qemu-user"]);
}

#[test]
fn completions_and_the_manual_have_every_option() {
    let sandbox = sandbox();
    for shell in ["bash", "zsh", "fish"] {
        assert_says(&sandbox.bas(&format!("completions {shell}")).text(), &["depfile", "sm83", "hex0"]);
    }
    let page = sandbox.bas("man").text().replace("\\-", "-");
    assert_says(&page, &[".TH bas 1", "BAS BUILD", "--place", "--json", "bas run hello.bas", "EXIT STATUS"]);
    assert!(page.is_ascii(), "troff reads no UTF-8");
}
