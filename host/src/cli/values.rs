//! Reads the values of options.

use bas_core::{Cpu, Dialect, Int};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::source::DIALECTS;

/// What other tools call the CPUs.
const ALIASES: [(&str, Cpu); 4] =
    [("arm64", Cpu::Aarch64), ("amd64", Cpu::X86_64), ("x86-64", Cpu::X86_64), ("mos6502", Cpu::Mos6502)];

pub fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(DIALECTS.map(|row| row.name))
        .try_map(|name| DIALECTS.iter().find(|row| row.name == name).map(|row| row.dialect).ok_or("no such dialect"))
}

pub fn cpus() -> impl TypedValueParser<Value = Cpu> {
    let value = |&cpu: &Cpu| {
        PossibleValue::new(cpu.name()).aliases(ALIASES.iter().filter(|alias| alias.1 == cpu).map(|alias| alias.0))
    };
    PossibleValuesParser::new(Cpu::ALL.iter().map(value))
        .try_map(move |name| Cpu::ALL.iter().copied().find(|cpu| value(cpu).matches(&name, true)).ok_or("no such CPU"))
}

/// `[+|-] (DIGITS | 0x HEX-DIGITS)`
fn number(text: &str) -> Result<i128, &'static str> {
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(text);
    let hex = magnitude.strip_prefix("0x").or(magnitude.strip_prefix("0X"));
    let (digits, radix) = hex.map_or((magnitude, 10), |digits| (digits, 16));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err("expected a number such as 4096 or 0x1000");
    }
    let value = i128::from_str_radix(digits, radix).unwrap_or(i128::MAX);
    Ok(if text.starts_with('-') { -value } else { value })
}

pub fn address(text: &str) -> Result<u64, &'static str> {
    number(text)?.try_into().map_err(|_| "an address is from 0 to 0xFFFFFFFFFFFFFFFF")
}

pub fn definition(text: &str) -> Result<(String, Int), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as size=16")?;
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte)) {
        return Err("expected a name of letters, digits and underscores, with no sigil");
    }
    Ok((name.to_owned(), Int::new(number(value)?).ok_or("the value needs more than 64 bits and a sign")?))
}

pub fn placement(text: &str) -> Result<(String, u64), &'static str> {
    let (section, value) = text.rsplit_once('=').ok_or("expected SECTION=ADDR, such as code=0x8000")?;
    Ok((section.to_owned(), address(value)?))
}
