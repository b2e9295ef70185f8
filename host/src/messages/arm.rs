//! Fixes for the habits that people bring to A32 and Thumb from other assemblers.

use bas_core::Cpu;
use bas_tables::{arm, thumb};

use super::list;

/// What to write instead of an unknown mnemonic, given in lower case.
pub fn mnemonic(cpu: Cpu, written: &str) -> Option<String> {
    match cpu {
        Cpu::Arm => joined_condition(written).or_else(|| missing_type(written)),
        Cpu::Thumb => missing_flags(written),
        _ => None,
    }
}

/// `addseq`, `vaddeq.f64` or the older `ldreqb`.
fn joined_condition(written: &str) -> Option<String> {
    let name = written.split('.').next().filter(|_| !written.contains('|'))?;
    (1..name.len()).rev().find_map(|at| {
        let condition = name.get(at..at + 2)?;
        arm::SET.word(condition.as_bytes()).filter(|word| word.class == arm::class::COND)?;
        let rest = format!("{}{}", &written[..at], &written[at + 2..]);
        arm::SET.mnemonic(rest.replace('.', "").as_bytes())?;
        Some(format!("a condition goes after a bar: `{rest}|{condition}`"))
    })
}

/// `vadd` for `vadd.f32`.
fn missing_type(written: &str) -> Option<String> {
    let start = format!("{}.", written.split('|').next()?);
    let mut typed: Vec<&str> = arm::MANUAL.mnemonics().filter(|name| name.starts_with(&start)).collect();
    typed.dedup();
    (!typed.is_empty()).then(|| format!("give the type: {}", list(typed.into_iter(), "or")))
}

/// `and` for `ands`.
fn missing_flags(written: &str) -> Option<String> {
    let setting = format!("{written}s");
    // `bl` and `bls`, or `mr` and `mrs`, are no such pair.
    thumb::SET.mnemonic(setting.as_bytes()).filter(|_| written.len() == 3)?;
    Some(format!("on Armv6-M it always sets the flags: write `{setting}`"))
}
