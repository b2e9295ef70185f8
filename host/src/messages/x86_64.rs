//! Fixes for habits from other x86 assemblers.

use bas_tables::x86_64::SET;

/// For a lower-case mnemonic that the set lacks.
pub fn mnemonic(name: &str) -> Option<String> {
    match name {
        "lock" => Some("a prefix is a modifier, as in `inc.q.lock [rdi]`".into()),
        "rep" | "repe" | "repz" | "repne" | "repnz" => Some(format!("a prefix is a modifier, as in `cmpsb.{name}`")),
        _ => {
            let stem =
                name.strip_suffix(['b', 'w', 'l', 'q']).filter(|stem| SET.mnemonic(stem.as_bytes()).is_some())?;
            Some(format!("mnemonics and operand order are Intel's: write `{stem}`, with the destination first"))
        }
    }
}

/// For a lower-case word that the set lacks.
pub fn word(name: &str) -> Option<String> {
    match name {
        "byte" | "word" | "dword" | "qword" | "xmmword" | "ymmword" => {
            Some(format!("the size of memory is a modifier: join `.{}` to the mnemonic", name.get(..1)?))
        }
        "short" => Some("a short jump is written with `.b`, as in `jmp.b :label`".into()),
        "rel" => Some("a label in brackets is already relative to `rip`: write `[:label]`".into()),
        _ => None,
    }
}
