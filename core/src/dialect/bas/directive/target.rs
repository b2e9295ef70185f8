//! The directives that take keys: `.triple`, `.section` and `.attr`.

use super::{Directive, Due, Expected, Fault, Keywords, State, Token, keywords};
use crate::Cpu;
use crate::emit::{Emitter, Result};
use crate::encode::Encoder;
use crate::object::SectionKind::{self, Hd, Io, Ip, Op, Ro, Rw, Vs, Wr};

static TRIPLE_KEYS: Keywords<Due> = keywords!("arch" => Due::Name, "os" => Due::Home, "abi" => Due::Abi);
static SECTION_KEYS: Keywords<Due> = keywords!("type" => Due::SectionType, "align" => Due::Value);
static SECTION_TYPES: Keywords<SectionKind> =
    keywords!("ro" => Ro, "rw" => Rw, "wr" => Wr, "hd" => Hd, "vs" => Vs, "ip" => Ip, "op" => Op, "io" => Io);

/// What `arch` may start with. A version and features follow.
static ARCHITECTURES: Keywords<Cpu> = keywords! {
    "arm64" => Cpu::Aarch64,
    "aarch64" => Cpu::Aarch64,
    "armv7a" => Cpu::Arm,
    "arm" => Cpu::Arm,
    "thumbv6m" => Cpu::Thumb,
    "thumb" => Cpu::Thumb,
    "x86_64" => Cpu::X86_64,
    "z80" => Cpu::Z80,
    "sm83" => Cpu::Sm83,
    "6502" => Cpu::Mos6502,
};

impl Directive<'_> {
    /// argument = key ","? (string | type | value)
    pub(super) fn key(&mut self, token: &mut Token<'_, '_>) -> Result<State> {
        let (keys, expected) = match self.due {
            Due::TripleKey => (&TRIPLE_KEYS, Expected::TripleKey),
            _ => (&SECTION_KEYS, Expected::SectionKey),
        };
        self.due = *token.keyword(keys, expected)?;
        let bit = 1u8.wrapping_shl(self.due as u32);
        self.keys ^= bit;
        if self.keys & bit == 0 { Err(token.refuse(Fault::RepeatedKey)) } else { Ok(State::Sub) }
    }

    pub(super) fn section_type(&mut self, token: &mut Token<'_, '_>) -> Result<State> {
        self.section.kind = Some(*token.keyword(&SECTION_TYPES, Expected::SectionType)?);
        Ok(State::After)
    }

    pub(super) fn choose_cpu(&self, out: &mut Emitter<'_>, encoder: &mut Encoder<'_>) -> Result {
        let mut arch = self.string(Due::Name).unwrap_or_default();
        if let Some(&cpu) = ARCHITECTURES.strip(&mut arch) {
            out.choose_cpu(cpu, self.quote)?;
            if let Some(forbidden) = (encoder.machine(self.quote, out)?.forbidden)(arch) {
                encoder.forbidden = forbidden;
                return Ok(());
            }
        }
        Err(out.error(self.quote, Fault::UnknownArch))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cpu_and_section_type_has_its_keyword() {
        for &cpu in Cpu::ALL {
            assert_eq!(ARCHITECTURES.find(cpu.name().as_bytes()), Some(&cpu));
        }
        for kind in SECTION_TYPES.1 {
            assert_eq!(SECTION_TYPES.find(kind.name().as_bytes()), Some(kind));
        }
    }
}
