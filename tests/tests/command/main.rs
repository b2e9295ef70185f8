//! The command, end to end: every subcommand, option and format.

mod calls;
mod elf;
mod extras;
mod files;
mod images;
#[cfg(target_os = "linux")]
mod limits;
mod messages;
mod objects;
mod saved;
#[cfg(target_os = "linux")]
mod system;

use bas_tests::{Sandbox, hex};

/// An x86-64 program in two files, with a section of each kind of permission. It prints `hi` and exits with 7.
const MAIN: &str = r#"# Greets.
.triple; arch "x86_64"
.import; :finish; !status
.export :start
.section "text"; type ro
:message .b "hi\n"
.section "spare"; type wr; align $8
:cell .skip $8
.section "code"
:start
    mov eax, $1
    mov edi, $1
    lea rsi, [:message]
    mov edx, $3
    syscall
    mov edi, ^status
    add [:cell], edi
    mov edi, [:cell]
    jmp @finish
"#;

const FINISH: &str = r#".triple; arch "x86_64"
.const status $7
.export :finish; !status
:finish
    mov eax, $60
    syscall
"#;

fn sandbox() -> Sandbox {
    let sandbox = bas_tests::sandbox!();
    sandbox.write("main.bas", MAIN).write("finish.bas", FINISH);
    sandbox
}

/// The flat image that these arguments build, in hexadecimal.
#[track_caller]
fn image(sandbox: &Sandbox, arguments: &str) -> String {
    hex(&sandbox.bas(&format!("build {arguments} --format bin -o -")).ok())
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "expected `{part}` in:\n{text}");
    }
}

fn text(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(sandbox.read(name)).expect("a text file")
}
