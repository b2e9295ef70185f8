//! How errors are shown, and the words for the faults of a link.

use crate::{assert_says, sandbox};

#[test]
fn an_error_marks_its_place_whatever_ends_the_lines() {
    let sandbox = sandbox();
    for end in ["\n", "\r\n", "\r"] {
        sandbox.write("a.bas", ["\u{FEFF}nop", "", ".b \"é\", $300", "oops"].join(end));
        let parts = [" --> a.bas:3:9\n", "3 | .b \"é\", $300\n  |         ^^^^\n", "a.bas:4:1"];
        assert_says(&sandbox.bas("asm a.bas --cpu z80").refused(), &parts);
    }
}

#[test]
fn json_has_one_object_for_each_message() {
    let sandbox = sandbox();
    sandbox.write("a.bas", "nop\n .b \"é\", $300");
    let stderr = sandbox.bas("build a.bas none.bas --cpu z80 -o x --message-format json").refused();
    let all: Vec<serde_json::Value> = stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let place = ["severity", "file", "line", "column", "end_column"].map(|key| all[0][key].to_string()).join(" ");
    assert_eq!(place, r#""error" "a.bas" 2 10 14"#);
    assert_eq!((all.len(), all[1]["line"].is_null()), (2, true));
    assert_says(all[1]["message"].as_str().unwrap(), &["none.bas"]);
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".b $300\n".repeat(5000));
    let stderr = sandbox.bas("asm a.bas --cpu z80").refused();
    assert_eq!(stderr.matches("-->").count(), 100);
    assert_says(&stderr, &["5000 errors"]);
}

#[test]
fn an_error_far_along_a_line_keeps_its_column() {
    let sandbox = sandbox();
    sandbox.write("a.bas", format!(".b {}$300", "\"é\", ".repeat(10_000)));
    let stderr = sandbox.bas("asm a.bas --cpu z80").refused();
    assert_says(&stderr, &["a.bas:1:50004", "$300", "^^^^"]);
    assert!(stderr.len() < 1000);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sandbox = sandbox();
    sandbox.write("a\x1B.bas", ".import; :x \"\\x1B[2J\\x07\"\n.b2 @x # \x1B[31m \u{9B}\n");
    let mut command = sandbox.command("bas");
    let output = command.args(["build", "a\x1B.bas", "--cpu", "z80", "-o", "x.bin"]).output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_says(&stderr, &["`␛[2J␇`", "a␛.bas:2:", "# ␛[31m"]);
    assert!(stderr.chars().all(|character| character == '\n' || !character.is_control()));
}

#[test]
fn an_unresolved_import_comes_with_its_likely_fix() {
    let sandbox = sandbox();
    let triple = |abi| format!(".triple; arch \"z80\"; abi \"{abi}\"\n");
    for (import, library, parts) in [
        (".import; :print", ".export :prnit\n:prnit".into(), &["`print`", "`user.bas`", "did you mean `prnit`"][..]),
        (".import; :print", ":print".into(), &["`lib.bas` has a label", "export it"]),
        (".import; :print", ".const print $1\n.export !print".into(), &["`lib.bas` exports a constant"]),
        (".import \"new\"; :print", triple("old") + ".export :print\n:print", &["not for the ABI `new`"]),
        (".extern \"new\"; \"io\" :print", String::new(), &["module `io`", "not among the inputs"]),
        (
            ".import; :print\n.export :print\n:print",
            ".export :print\n:print".into(),
            &["both `user.bas` and `lib.bas`"],
        ),
        ("", ".triple; arch \"z80\"; os \"cpm\"\n.export :start\n:start".into(), &[]),
    ] {
        sandbox.write("user.bas", import).write("lib.bas", library);
        let outcome = sandbox.bas("build user.bas lib.bas --cpu z80 -o x.bin");
        assert_eq!(outcome.status, Some((!parts.is_empty()).into()), "{}", outcome.stderr);
        assert_says(&outcome.stderr, parts);
    }
}

#[test]
fn a_range_error_has_the_symbol_the_distance_the_limit_and_if_it_can_the_line() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".import; :far\n:top nop\n jr @far\n.skip $201").write("b.bas", ".export :far\n:far ret");
    let parts = ["`far`", "`top`+1", "203 bytes", "-126 to 129"];
    let stderr = sandbox.bas("build a.bas b.bas --cpu z80 -o x.bin").refused();
    assert_says(&stderr, &parts);
    assert_says(&stderr, &["a.bas:3:2"]);
    sandbox.bas("asm a.bas b.bas --cpu z80").ok();
    let stderr = sandbox.bas("link a.tab b.tab -o x.bin").refused();
    assert_says(&stderr, &parts);
    assert_says(&stderr, &["`a.tab`"]);
}

#[test]
fn mixed_targets_are_refused() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".triple; arch \"z80\"; os \"cpm\"").write("b.bas", ".triple; arch \"z80\"; os \"msx\"");
    assert_says(&sandbox.bas("build a.bas b.bas -o x.bin").refused(), &["`a.bas`", "`cpm`", "`b.bas`", "`msx`"]);
    assert_says(&sandbox.bas("build a.bas finish.bas -o x.bin").refused(), &["z80", "`finish.bas` is for x86_64"]);
}

#[test]
fn a_habit_from_another_assembler_gets_one_error_with_the_fix() {
    let sandbox = sandbox();
    for (cpu, line, fix) in [
        ("x86_64", "section .text", "`.section \"name\""),
        ("x86_64", ".section .data", "`.section \"name\""),
        ("x86_64", "GLOBAL _start", "`.export :name`"),
        ("x86_64", "text db \"hi\", 10", "write `.b`"),
        ("x86_64", "size equ 3", "`.const name"),
        ("x86_64", "%define size 3", "`.const name"),
        ("x86_64", "%include \"a.inc\"", "give each file to `bas build`"),
        ("x86_64", "times 4 db 0", "no macros"),
        ("x86_64", ".asciz \"hi\"", "and the zero"),
        ("x86_64", "pushq %rax", "Intel's"),
        ("x86_64", "xor %edi, %edi", "a register has no `%`"),
        ("x86_64", "movzz word [rax]", "did you mean `mov"),
        ("aarch64", "mov x0, #1\nadd x0, x0, x0", "write `$` before a number"),
        ("6502", "lda #$10", "write `$` before a number"),
        ("6502", "sta $1024, x", "an address is in brackets"),
        ("6502", "* = $801", "--base"),
        ("z80", "org 100h", "--base"),
    ] {
        let stderr = sandbox.write("a.bas", line).bas(&format!("asm a.bas --cpu {cpu}")).refused();
        assert_says(&stderr, &[fix]);
        assert_eq!(stderr.matches("-->").count(), 1, "{stderr}");
    }
}
