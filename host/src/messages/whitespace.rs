//! The words for the faults of Whitespace assembly.

use bas_core::dialect::whitespace::{FREE_EXPANSION, Fault, MAX_DIGITS, SHARED_EXPANSION};
use bas_tables::whitespace::MANUAL;

use super::{Context, Wording, nearest, stray};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    let it = context.it;
    match fault {
        Fault::Character(b'#') => stray(b'#', context).fix("a comment starts with `;` or `//`"),
        Fault::Character(b'/') => stray(b'/', context).fix("a comment starts with `;`, `//` or `/*`"),
        Fault::Character(b'"') => stray(b'"', context).fix("there are no strings: push each character, as in `'a'`"),
        Fault::Character(b':') => stray(b':', context).fix("a label is defined as `.name:`, with no blank in it"),
        Fault::Character(byte @ (b'[' | b']')) => stray(byte, context).fix("brackets go with `macro NAME [ … ]`"),
        Fault::Character(byte) => stray(byte, context),
        Fault::Number => Wording::new(format!("`{it}` is not a number")).fix("write one like `42`, `-42` or `0x2a`"),
        Fault::NumberRange => Wording::new(format!("`{it}` does not fit in 64 bits")).fix(format!(
            "the range is {} to {}",
            i64::MIN,
            i64::MAX
        )),
        Fault::NumberLength => {
            Wording::new(format!("a number has at most {MAX_DIGITS} digits")).fix("drop the leading zeros")
        }
        Fault::Quotes => Wording::new("quotes must hold exactly one byte")
            .fix(r"write one like `'a'`, `'\n'` or `'\\'`, and any character beyond ASCII as a number"),
        Fault::LabelName => Wording::new("a label needs a name right after its dot"),
        Fault::OpenComment => Wording::new("this comment is never closed").fix("end it with `*/`"),
        Fault::UnknownWord => {
            Wording::new(format!("`{it}` is neither a mnemonic nor a macro defined above")).fix(meant(context))
        }
        Fault::NeedsNumber => Wording::new(format!("`{it}` needs a number")).fix("write one like `5`, `0x1f` or `'a'`"),
        Fault::NeedsLabel => Wording::new(format!("`{it}` needs a label")).fix("write one like `.loop`"),
        Fault::LooseOperand => {
            Wording::new(format!("no instruction takes the operand `{it}`")).fix(if it.starts_with('.') {
                format!("to define the label, write `{it}:`")
            } else {
                "only `push`, `copy` and `slide` take a number; the others work on the stack".into()
            })
        }
        Fault::MacroName => Wording::new("a macro needs a name").fix("write `macro NAME [ … ]`"),
        Fault::MacroMnemonic => {
            Wording::new(format!("`{it}` is a mnemonic or keyword, so it cannot name a macro")).fix("rename the macro")
        }
        Fault::MacroBody => Wording::new(format!("the macro `{it}` has no body")).fix("put `[ … ]` after its name"),
        Fault::OpenMacro => Wording::new(format!("the macro `{it}` is never closed")).fix("end it with `]`"),
        Fault::LabelInMacro => Wording::new(format!("a macro cannot define the label `{it}`"))
            .fix("move that code to a subroutine, and `call` it"),
        Fault::Expansion => Wording::new(format!("the macro `{it}` expands past the limit")).fix(format!(
            "beyond {FREE_EXPANSION} tokens a use, the macros of a file may give {SHARED_EXPANSION} in all; \
             use a loop or a subroutine"
        )),
        _ => Wording::new(format!("{fault:?}: `{it}`")),
    }
}

/// What an unknown word may have been meant as.
fn meant(context: &Context<'_>) -> String {
    let (it, lower) = (context.it, context.it.to_lowercase());
    let mnemonics = || MANUAL.mnemonics().filter(|&name| name != "label").chain(["macro"]);
    let line = String::from_utf8_lossy(context.line);
    if mnemonics().any(|name| name == lower) {
        return format!("write `{lower}` or `{}`", it.to_uppercase());
    }
    if line.contains(&format!("{it}:"))
        || ["call", "jmp", "jz", "jn"].iter().any(|jump| line.contains(&format!("{jump} {it}")))
    {
        return format!("a label starts with a dot: `.{it}`");
    }
    match nearest::among(it, mnemonics()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("define it first, with `macro {it} [ … ]`"),
    }
}
