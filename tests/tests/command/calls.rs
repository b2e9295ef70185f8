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
fn asm_warns_of_a_name_that_promises_another_format() {
    let sandbox = sandbox();
    for (name, warns) in [("x.o", true), ("x.bin", true), ("x.tab", false), ("x", false)] {
        let outcome = sandbox.bas(&format!("asm finish.bas -o {name}"));
        assert_eq!((outcome.status, outcome.stderr.contains("`bas build` writes")), (Some(0), warns), "{name}");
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
fn a_wrong_call_has_status_2() {
    let sandbox = sandbox();
    sandbox.write("notes.txt", "ret");
    for (call, part) in [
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
    assert_eq!(sandbox.bas("run trap.bas --cpu x86_64").status, Some(128 + 4));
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
    assert_says(&page, &[".TH bas 1", "BAS BUILD", "--place", "--json", "EXIT STATUS"]);
}
