//! What to do here in place of what GNU as, NASM or ca65 would take.

use std::path::Path;

use crate::source::has_extension;

/// Their directives, without any `.` or `%`, and the fix in BAS.
const DIRECTIVES: [(&str, &str); 16] = [
    ("byte db defb ascii", "write `.b`, as in `.b \"text\", $10`"),
    ("asciz asciiz string", "write `.b` and the zero, as in `.b \"text\", $0`"),
    ("short hword dw defw 2byte addr", "write `.b2`"),
    ("word", "write `.b2` for two bytes, or `.b4` for four"),
    ("long int dword dd 4byte", "write `.b4`"),
    ("quad xword dq 8byte", "write `.b8`"),
    ("space zero ds defs res resb resw resd resq", "write `.skip` with the number of bytes, as in `.skip $16`"),
    ("align balign p2align", "write `.align` with the number of bytes, as in `.align $16`"),
    ("equ set define assign", "write `.const name $1`, and use it as `!name`"),
    ("global globl", "write `.export :name`; a program starts at the exported label `start`"),
    ("extern", "write `.import; :name`, and use it as `@name`"),
    ("section text data rodata bss segment", SECTION),
    ("org", "addresses are given to the link, with --base or --place"),
    ("bits cpu setcpu arch thumb arm code", "name the CPU with --cpu, or with a line like `.triple arch \"thumb\"`"),
    ("include", "BAS includes no source: give each file to `bas build`, and share names with `.export` and `.import`"),
    (
        "macro endm endmacro rept endr times repeat if ifdef ifndef else endif",
        "BAS has no macros, repetition or conditional assembly; `.skip` gives a run of zeros",
    ),
];

/// Those that may follow a name with no colon.
const AFTER_A_NAME: &str = "db dw dd dq defb defw defs ds resb resw resd resq equ times";

pub const SECTION: &str =
    "write `.section \"name\"; type rw`, where the type is `vs` for code, `ro` or `rw` for data, or `wr` for room";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

/// The fix for a directive of another assembler.
pub fn directive(name: &str) -> Option<&'static str> {
    let name = name.trim_start_matches(['.', '%']);
    DIRECTIVES.iter().find(|(names, _)| is_among(names, name)).map(|row| row.1)
}

/// The fix for a line that is such a directive, perhaps after the name that it defines.
pub fn statement(line: &[u8]) -> Option<&'static str> {
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).flat_map(str::from_utf8);
    let first = words.next()?;
    directive(words.next().filter(|second| is_among(AFTER_A_NAME, second)).unwrap_or(first))
}

/// The fix for an input that, by its name, is for another tool.
pub fn file(path: &Path) -> Option<&'static str> {
    let is_any = |extensions: &[&str]| extensions.iter().any(|extension| has_extension(path, extension));
    if is_any(&["s", "asm", "nasm"]) {
        Some("bas does not read the syntax of GNU as, NASM or ca65; if the file is in one of its own, give --dialect")
    } else {
        is_any(&["c", "o", "a", "so"])
            .then_some("cc links C and ELF objects; make one for it with `bas asm FILE -o NAME.o`")
    }
}
