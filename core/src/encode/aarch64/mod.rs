//! The A64 encoder: the names that follow a pattern, and the versions. The table says nearly all the rest.

mod rules;

use bas_tables::aarch64::{SET, class, mark, objection};
use bas_tables::{Row, Word};

use super::{Draft, Machine, Operand, Operation, Refused, Spelling};
use crate::Cpu;
use crate::error::Miss;

pub(crate) static MACHINE: Machine = Machine {
    other_word: system_register,
    forbidden,
    ..Machine::new(Cpu::Aarch64, &SET, &0xD503_201Fu32.to_le_bytes(), operation, encode)
};

/// Only `b` takes a predicate, so `b|l` is not `bl` and `m|ls` is not `mls`.
fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    if let Some(predicate) = spelling.predicate() {
        let is_condition = matches!(SET.word(predicate)?.class, class::COND | class::ALWAYS);
        if !is_condition || !spelling.0.starts_with(b"b|") {
            return None;
        }
    }
    spelling.joined(&SET).map(Operation::from)
}

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    let found = draft.search(instruction.operation.mnemonic, &instruction.operands, rules::A64::default());
    found.map_err(|refused| wrong_register_31(&refused, &instruction.operands).unwrap_or(refused))
}

/// A better refusal, if some row would take the operands but for `xzr` in place of `sp` or the reverse.
#[cold]
fn wrong_register_31(refused: &Refused, operands: &[Operand]) -> Option<Refused> {
    let misfits = |row: Row| {
        let form = SET.form(row.form)?;
        let slots = (0..u8::MAX).map_while(move |at| SET.slot(SET.operand(&form, at)?));
        let misfits = slots.zip(operands).filter(|(slot, operand)| !slot.takes(operand.class));
        (form.parts().len() == operands.len()).then_some(misfits)
    };
    // A row that took the kind of every operand has a better reason already.
    if misfits(refused.row).is_some_and(|mut misfits| misfits.next().is_none()) {
        return None;
    }
    SET.rows(refused.mnemonic).find_map(|row| {
        let mut misfits = misfits(row)?;
        let (slot, operand) = misfits.next()?;
        let (twin, objection) = match operand.class {
            class::XZR => (class::SP, objection::ZERO),
            class::WZR => (class::WSP, objection::ZERO),
            class::SP => (class::XZR, objection::STACK),
            class::WSP => (class::WZR, objection::STACK),
            _ => return None,
        };
        let better = Refused { row, miss: Miss::Objection(objection), span: operand.span, ..*refused };
        (slot.takes(twin) && misfits.next().is_none()).then_some(better)
    })
}

/// register = "s" op0 "_" op1 "_c" CRn "_c" CRm "_" op2
fn system_register(name: &[u8]) -> Option<Word> {
    let mut parts = name.split(|&byte| byte == b'_');
    let mut number = 0;
    for (prefix, width) in [(&b"s"[..], 2), (b"", 3), (b"c", 4), (b"c", 4), (b"", 3)] {
        let part = match *parts.next()?.strip_prefix(prefix)? {
            [digit @ b'0'..=b'9'] => digit - b'0',
            [b'1', digit @ b'0'..=b'9'] => digit - b'0' + 10,
            _ => return None,
        };
        number = number << width | u16::from(Some(part).filter(|part| part >> width == 0)?);
    }
    parts.next().is_none().then_some(Word { class: class::SYSTEM, number })
}

/// What each version from Armv8.1 on makes mandatory.
const VERSIONS: [u32; 6] =
    [mark::V8_1 | mark::CRC | mark::LSE, mark::V8_2, mark::V8_3, mark::V8_4, mark::V8_5, mark::V8_6];

/// suffix = ("v8" ("." minor)? ("a" | "-a")?)? ("+" feature)*
fn forbidden(suffix: &[u8]) -> Option<u32> {
    let mut parts = suffix.split(|&byte| byte == b'+');
    let version = parts.next()?;
    let minor = match *version.strip_suffix(b"-a").or(version.strip_suffix(b"a")).unwrap_or(version) {
        _ if suffix.is_empty() => return Some(0),
        _ if version.is_empty() => VERSIONS.len(),
        [b'v', b'8'] => 0,
        [b'v', b'8', b'.', minor @ b'0'..=b'9'] => usize::from(minor - b'0'),
        _ => return None,
    };
    let optional = mark::NEON | mark::CRYPTO | mark::TME;
    let mut forbidden = VERSIONS.get(minor..)?.iter().fold(optional, |all, later| all | later);
    for feature in parts {
        forbidden &= !match feature {
            b"neon" => mark::NEON,
            b"crypto" => mark::CRYPTO | mark::NEON,
            b"crc" => mark::CRC,
            b"lse" => mark::LSE,
            b"tme" => mark::TME,
            _ => return None,
        };
    }
    Some(forbidden)
}
