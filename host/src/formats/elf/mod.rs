//! ELF: static executables, and objects for the system's linker.

mod executable;
mod object;
mod relocations;
mod symbols;

use ::object::{Architecture, elf};
use bas_core::Cpu;
use bas_core::link::Section;
pub use executable::executable;

pub use self::object::object;
use crate::diagnostic::Result;
use crate::messages::Wording;

/// What ELF needs to know of a CPU.
struct Target {
    cpu: Cpu,
    machine: elf::Machine,
    /// Where an executable's first byte would load.
    base: u64,
    /// The largest page that a kernel may use.
    page: u64,
    /// The symbol that tells a disassembler which instruction set follows.
    mapping: Option<&'static [u8]>,
}

const TARGETS: [Target; 4] = [
    Target { cpu: Cpu::X86_64, machine: elf::EM_X86_64, base: 0x40_0000, page: 0x1000, mapping: None },
    Target { cpu: Cpu::Aarch64, machine: elf::EM_AARCH64, base: 0x40_0000, page: 0x1_0000, mapping: Some(b"$x") },
    Target { cpu: Cpu::Arm, machine: elf::EM_ARM, base: 0x1_0000, page: 0x1000, mapping: Some(b"$a") },
    Target { cpu: Cpu::Thumb, machine: elf::EM_ARM, base: 0x1_0000, page: 0x1000, mapping: Some(b"$t") },
];

impl Target {
    fn of(cpu: Cpu) -> Result<&'static Self> {
        TARGETS.iter().find(|target| target.cpu == cpu).ok_or_else(|| {
            let endings = match cpu {
                Cpu::Whitespace => ".ws",
                Cpu::Sm83 => ".gb, .bin or .hex",
                Cpu::Mos6502 => ".prg, .bin or .hex",
                _ => ".bin or .hex",
            };
            let fix = format!("end the output's name in {endings}, or give --format");
            Wording::new(format!("there is no ELF for {}", cpu.name())).fix(fix).into()
        })
    }

    fn architecture(&self) -> Architecture {
        match self.machine {
            elf::EM_X86_64 => Architecture::X86_64,
            elf::EM_AARCH64 => Architecture::Aarch64,
            _ => Architecture::Arm,
        }
    }

    fn is_64(&self) -> bool {
        self.machine != elf::EM_ARM
    }

    fn flags(&self) -> elf::FileFlags {
        if self.is_64() { elf::FileFlags(0) } else { elf::EF_ARM_EABI_VER5 }
    }

    /// What is added to the address of code to say which instruction set it is in.
    fn code_bit(&self) -> u64 {
        (self.cpu == Cpu::Thumb).into()
    }
}

fn section_type(section: &Section<'_>) -> elf::SectionType {
    match section.name {
        _ if !section.kind.has_bytes() => elf::SHT_NOBITS,
        b".init_array" => elf::SHT_INIT_ARRAY,
        b".fini_array" => elf::SHT_FINI_ARRAY,
        _ => elf::SHT_PROGBITS,
    }
}

fn section_flags(Section { kind, .. }: &Section<'_>) -> elf::SectionFlags {
    let flag = |flag, set| if set { flag } else { elf::SectionFlags(0) };
    elf::SHF_ALLOC | flag(elf::SHF_WRITE, kind.is_writable()) | flag(elf::SHF_EXECINSTR, kind.is_executable())
}

/// A name as a string table can hold it, where a zero would end it.
fn terminable(name: &[u8]) -> impl Iterator<Item = u8> {
    name.iter().map(|&byte| if byte == 0 { b'?' } else { byte })
}

fn unwritable(error: ::object::write::Error) -> Wording {
    Wording::new(format!("ELF cannot hold this program: {error}"))
}
