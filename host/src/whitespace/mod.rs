//! Whitespace proper: the text that a linked image is spelled out as, and an interpreter for such text.

mod console;
mod fault;
mod heap;
mod machine;
mod program;
mod spell;
mod stack;

use bas_tables::whitespace::{MANUAL, SET, mark};
pub use machine::run;
pub use spell::spell;

/// The characters of the language. Each two bits of an opcode are one more than an index into this.
const ALPHABET: [u8; 3] = *b" \t\n";

/// What follows an opcode.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Number,
    Target,
    /// The label that it defines, which only the text holds.
    Name,
}

/// The mnemonic and operand of each opcode in the instruction table.
fn opcodes() -> [Option<(&'static str, Takes)>; 256] {
    let mut all = [None; 256];
    for (group, name) in SET.groups.iter().zip(MANUAL.mnemonics()) {
        let takes = match group.marks {
            mark::NUMBER => Takes::Number,
            mark::TARGET => Takes::Target,
            _ if name == "label" => Takes::Name,
            _ => Takes::Nothing,
        };
        all[group.opcode as usize].get_or_insert((name, takes));
    }
    all
}
