//! Reads a mnemonic's size and prefix into [`Operation::modifiers`]: the prefix's byte, above the size in bytes.

use bas_tables::Mnemonic;
use bas_tables::x86_64::SET;

use crate::encode::{Operation, Spelling, join};

// The size of the memory operand or of a jump's distance. An instruction with neither takes no size.
pub(crate) const BYTE: u16 = 1;
pub(crate) const WORD: u16 = 2;
pub(crate) const DWORD: u16 = 4;
pub(crate) const QWORD: u16 = 8;
pub(crate) const XMMWORD: u16 = 16;
pub(crate) const YMMWORD: u16 = 32;
pub(super) const SIZE: u16 = 0x00FF;

pub(crate) const LOCK: u16 = 0xF000;
pub(crate) const REPNE: u16 = 0xF200;
pub(crate) const REP: u16 = 0xF300;
pub(super) const PREFIX: u16 = 0xFF00;

/// What a part of a spelling modifies, or 0 if it belongs to the mnemonic.
fn modifier(part: &[u8]) -> u16 {
    match part {
        b"b" => BYTE,
        b"w" => WORD,
        b"d" => DWORD,
        b"q" => QWORD,
        b"x" => XMMWORD,
        b"y" => YMMWORD,
        b"lock" => LOCK,
        b"repne" | b"repnz" => REPNE,
        b"rep" | b"repe" | b"repz" => REP,
        _ => 0,
    }
}

/// A size joins on where the mnemonic needs it (`stos.d`) or then takes no operands (`pushf.q`). Otherwise it stays a
/// size, so `mov.q` is not `movq`.
pub(super) fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    if let Some(plain) = SET.mnemonic(spelling.0) {
        return Some(plain.into());
    }
    let only = |kind: u16| {
        let mut found = spelling.parts().skip(1).map(|part| modifier(part) & kind).filter(|&bits| bits != 0);
        let first = found.next().unwrap_or(0);
        found.next().is_none().then_some(first)
    };
    let without = |kinds: u16| {
        let mut parts = spelling.parts();
        let name = parts.next().into_iter();
        join(&SET, name.chain(parts.filter(|part| modifier(part) & kinds == 0)).chain(spelling.predicate()))
    };
    let (prefix, joined) = (only(PREFIX)?, without(PREFIX));
    match (only(SIZE), without(PREFIX | SIZE)) {
        (Some(size), Some(mnemonic)) if !joined.is_some_and(is_bare) => {
            Some(Operation { mnemonic, modifiers: prefix | size })
        }
        _ => joined.map(|mnemonic| Operation { mnemonic, modifiers: prefix }),
    }
}

fn is_bare(mnemonic: Mnemonic) -> bool {
    SET.rows(mnemonic).all(|row| SET.form(row.form).is_some_and(|form| form.parts().is_empty()))
}
