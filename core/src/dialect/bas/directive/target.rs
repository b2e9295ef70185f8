//! The directives that take keys: `.triple`, `.section` and `.attr`.

use super::{Directive, Due, Expected, Fault, Kind, Name, State, Text, Token};
use crate::Cpu;
use crate::emit::{Blame, Emitter, Result};
use crate::encode::Encoder;
use crate::object::SectionKind;

/// The names that an architecture has beside that of its CPU.
const ARCHITECTURES: [(&str, Cpu); 3] = [("arm64", Cpu::Aarch64), ("armv7a", Cpu::Arm), ("thumbv6m", Cpu::Thumb)];

impl Directive<'_> {
    /// argument = key ","? (string | type | value)
    pub(super) fn key(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        let string = |text| (Due::String(text), self.string(text).is_some());
        let (due, repeated) = match (self.name == Name::Triple, token.kind, token.text) {
            (true, Kind::Word, b"arch") => string(Text::Name),
            (true, Kind::Word, b"os") => string(Text::Home),
            (true, Kind::Word, b"abi") => string(Text::Abi),
            (true, ..) => return Err(token.unexpected(Expected::TripleKey, out)),
            (false, Kind::Word, b"type") => (Due::SectionType, self.section.kind.is_some()),
            (false, Kind::Word, b"align") => (Due::Value, self.section.align.is_some()),
            (false, ..) => return Err(token.unexpected(Expected::SectionKey, out)),
        };
        if repeated { Err(out.error(token.span, Fault::RepeatedKey)) } else { Ok(State::Sub { due, separated: false }) }
    }

    pub(super) fn section_type(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        let named = |kind: &SectionKind| token.kind == Kind::Word && kind.name().as_bytes() == token.text;
        self.section.kind = SectionKind::ALL.into_iter().find(named);
        self.section.kind.map(|_| State::After).ok_or_else(|| token.unexpected(Expected::SectionType, out))
    }

    /// The CPU that `arch` names, and the version and features after the name.
    fn arch(&self) -> Option<(Cpu, &[u8])> {
        let arch = self.string(Text::Name)?;
        let mut names = ARCHITECTURES.into_iter().chain(Cpu::ALL.iter().map(|&cpu| (cpu.name(), cpu)));
        names.find_map(|(name, cpu)| Some((cpu, arch.strip_prefix(name.as_bytes())?)))
    }

    pub(super) fn choose_cpu(&self, encoder: &mut Encoder<'_>, out: &mut Emitter<'_>) -> Result {
        let (cpu, suffix) = self.arch().ok_or(Fault::UnknownArch).blame(self.quote, out)?;
        out.choose_cpu(cpu, self.quote)?;
        let forbidden = (encoder.machine(self.quote, out)?.forbidden)(suffix);
        encoder.forbidden = forbidden.ok_or(Fault::UnknownArch).blame(self.quote, out)?;
        Ok(())
    }
}
