//! The A64 encoder: the names that follow a pattern, and the versions. The table says nearly all the rest.

mod rules;

use bas_tables::Word;
use bas_tables::aarch64::{SET, class, mark};

use super::{Draft, Machine, Operation, Refused, Spelling};
use crate::Cpu;

pub(crate) static MACHINE: Machine =
    Machine { other_word: system_register, forbidden, ..Machine::new(Cpu::Aarch64, &SET, operation, encode) };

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
    draft.search(instruction.operation.mnemonic, &instruction.operands, rules::A64::default())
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
