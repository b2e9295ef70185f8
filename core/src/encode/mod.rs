//! The encoders: instructions in, bytes and holes out. They know no syntax.
//!
//! The rows in `bas-tables` say nearly everything. Each CPU's module adds a [`Machine`] with the rest.

#[cfg(feature = "aarch64")]
pub(crate) mod aarch64;
#[cfg(feature = "arm")]
pub(crate) mod arm;
mod draft;
mod instruction;
#[cfg(feature = "mos6502")]
pub(crate) mod mos6502;
mod search;
#[cfg(feature = "sm83")]
pub(crate) mod sm83;
#[cfg(feature = "thumb")]
pub(crate) mod thumb;
mod trail;
#[cfg(feature = "whitespace")]
pub(crate) mod whitespace;
#[cfg(feature = "x86_64")]
pub(crate) mod x86_64;
#[cfg(feature = "z80")]
pub(crate) mod z80;
#[cfg(any(feature = "z80", feature = "sm83"))]
mod zilog;

use bas_tables::{Set, Word};
pub(crate) use draft::Draft;
use draft::Warning;
pub(crate) use instruction::*;
pub(crate) use search::*;
pub(crate) use trail::Trace;
use trail::Trail;

use crate::Cpu;
use crate::cache::Cache;
use crate::emit::{Blame, Emitter, Encoding, Result};
use crate::error::{Fault, Filling, Refusal, Span};
use crate::memory::Arena;

/// One CPU's encoder.
pub(crate) struct Machine {
    pub cpu: Cpu,
    pub set: &'static Set,
    /// The instruction that pads code.
    pub nop: &'static [u8],
    /// Reads a mnemonic. The answer may depend on nothing else, since dialects remember it.
    pub operation: fn(Spelling<'_>) -> Option<Operation>,
    /// Reads a lower-case word that follows a pattern and so is not in the table.
    pub other_word: fn(&[u8]) -> Option<Word>,
    /// Reads the version and features after the architecture's name, and gives the marks that they rule out.
    pub forbidden: fn(&[u8]) -> Option<u32>,
    /// Encodes the draft's instruction, usually with one [`Draft::search`].
    pub encode: fn(&mut Draft<'_>) -> core::result::Result<(), Refused>,
}

impl Machine {
    /// A machine with no words beyond its table, and no versions.
    pub const fn new(
        cpu: Cpu,
        set: &'static Set,
        nop: &'static [u8],
        operation: fn(Spelling<'_>) -> Option<Operation>,
        encode: fn(&mut Draft<'_>) -> core::result::Result<(), Refused>,
    ) -> Self {
        Self {
            cpu,
            set,
            nop,
            operation,
            other_word: |_| None,
            forbidden: |suffix| suffix.is_empty().then_some(0),
            encode,
        }
    }

    fn of(cpu: Cpu) -> Option<&'static Self> {
        static ALL: &[&Machine] = &[
            #[cfg(feature = "aarch64")]
            &aarch64::MACHINE,
            #[cfg(feature = "arm")]
            &arm::MACHINE,
            #[cfg(feature = "thumb")]
            &thumb::MACHINE,
            #[cfg(feature = "x86_64")]
            &x86_64::MACHINE,
            #[cfg(feature = "z80")]
            &z80::MACHINE,
            #[cfg(feature = "sm83")]
            &sm83::MACHINE,
            #[cfg(feature = "mos6502")]
            &mos6502::MACHINE,
        ];
        ALL.iter().copied().find(|machine| machine.cpu == cpu)
    }

    /// Finds a word, given in lower case.
    #[inline]
    pub fn word(&self, name: &[u8]) -> Option<Word> {
        self.set.word(name).or_else(|| (self.other_word)(name))
    }
}

/// A dialect's way to the encoder of the emitter's CPU.
pub(crate) struct Encoder<'a> {
    machine: Option<&'static Machine>,
    /// Marks that rule a row out.
    pub forbidden: u32,
    /// The rows that recent instructions could use.
    candidates: Cache<'a, Candidate, 2>,
}

impl<'a> Encoder<'a> {
    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self { machine: None, forbidden: 0, candidates: Cache::new(arena, 1024) }
    }

    /// The machine, if something has needed it before.
    #[inline]
    pub fn chosen(&self) -> Option<&'static Machine> {
        self.machine
    }

    /// The machine, which whatever is at `span` needs.
    #[inline]
    pub fn machine(&mut self, span: Span, out: &mut Emitter<'_>) -> Result<&'static Machine> {
        if let Some(machine) = self.machine {
            return Ok(machine);
        }
        let cpu = out.need_cpu(span)?;
        self.machine = Machine::of(cpu);
        self.machine.ok_or(Fault::CpuLeftOut(cpu)).blame(span, out)
    }

    /// Encodes an instruction and appends it to the current section.
    #[inline]
    pub fn emit(&mut self, instruction: &Instruction, out: &mut Emitter<'_>) -> Result {
        self.emit_traced(instruction, out).map(drop)
    }

    /// [`emit`](Self::emit), and tell what it takes to repeat the instruction.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn emit_traced(&mut self, instruction: &Instruction, out: &mut Emitter<'_>) -> Result<Option<Trace>> {
        let span = instruction.span;
        let machine = self.machine(span, out)?;
        out.need_section(span)?;
        if instruction.overflowed {
            return Err(out.error(span, Fault::TooManyOperands));
        }
        let (cpu, candidates) = (machine.cpu, self.candidates.answers());
        let mut draft = Draft {
            warning: None,
            filling: Filling::BLANK,
            encoding: Encoding::default(),
            instruction,
            set: machine.set,
            marks: 0,
            forbidden: self.forbidden,
            site: out.site(),
            slot: 0,
            trail: Trail::default(),
            candidates,
        };
        if let Err(Refused { mnemonic, row, miss, operand, span }) = (machine.encode)(&mut draft) {
            let refusal = Refusal { cpu, mnemonic, row, miss, operand, forbidden: draft.forbidden as u16 };
            return Err(out.error_in(span, Fault::Refused(refusal), &draft.filling));
        }
        if let Some(warning) = draft.warning {
            match warning {
                Warning::LabelAsImmediate(span) => out.error(*span, Fault::LabelAsImmediate),
                Warning::Caution(objection) => out.error(span, Fault::Caution(cpu, objection)),
            };
        }
        out.instruction(&draft.encoding, cpu.instruction_align(), span)?;
        Ok(draft.trace(cpu.instruction_align()))
    }

    /// Pads to a multiple of 2 to the power `align`, with no-ops in an executable section.
    pub fn align(&mut self, align: u8, span: Span, out: &mut Emitter<'_>) -> Result {
        out.need_section(span)?;
        let executable = out.section_kind().is_some_and(|kind| kind.is_executable());
        let filler = if executable { self.machine(span, out)?.nop } else { &[] };
        out.align(align, filler, span)
    }
}
