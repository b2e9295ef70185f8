//! The targets, and what the emitter and the linker need to know about each.

use serde::{Deserialize, Serialize};

/// A machine to assemble for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Cpu {
    /// Armv8.6-A, A64.
    Aarch64,
    /// Armv7-A, A32.
    Arm,
    /// Armv6-M.
    Thumb,
    /// x86-64-v3.
    X86_64,
    /// The Zilog Z80.
    Z80,
    /// The Game Boy's CPU.
    Sm83,
    /// The NMOS 6502.
    Mos6502,
    /// The stack machine of the Whitespace language.
    Whitespace,
}

impl Cpu {
    /// The real CPUs, which a source or an option may name.
    pub const ALL: &[Self] =
        &[Self::Aarch64, Self::Arm, Self::Thumb, Self::X86_64, Self::Z80, Self::Sm83, Self::Mos6502];

    /// Its name in sources and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Aarch64 => "aarch64",
            Self::Arm => "arm",
            Self::Thumb => "thumb",
            Self::X86_64 => "x86_64",
            Self::Z80 => "z80",
            Self::Sm83 => "sm83",
            Self::Mos6502 => "6502",
            Self::Whitespace => "whitespace",
        }
    }

    /// The real CPU with this [`name`](Self::name).
    pub fn named(name: &[u8]) -> Option<Self> {
        Self::ALL.iter().copied().find(|cpu| cpu.name().as_bytes() == name)
    }

    /// The platform width of constants and logical shifts, in bits.
    pub(crate) fn width(self) -> u32 {
        if matches!(self, Self::Aarch64 | Self::X86_64 | Self::Whitespace) { 64 } else { 32 }
    }

    /// Instructions start at multiples of 2 to this power.
    pub(crate) fn instruction_align(self) -> u8 {
        match self {
            Self::Aarch64 | Self::Arm => 2,
            Self::Thumb => 1,
            _ => 0,
        }
    }

    /// The address that code uses for a place. On the Game Boy that leaves out the bank, in the bits above 16.
    pub(crate) fn visible(self, address: u64) -> u64 {
        if self == Self::Sm83 { address & 0xFFFF } else { address }
    }

    /// How many bytes can follow `address` in the address space, or in its ROM bank.
    pub(crate) fn room(self, address: u64) -> u64 {
        match self {
            Self::Sm83 if address > 0xFFFF => match address & 0xFFFF {
                within @ 0x4000..0x8000 => 0x8000 - within,
                _ => 0,
            },
            Self::Z80 | Self::Sm83 | Self::Mos6502 => 0x1_0000u64.saturating_sub(address),
            Self::Arm | Self::Thumb => (1u64 << 32).saturating_sub(address),
            Self::Aarch64 | Self::X86_64 | Self::Whitespace => (!address).saturating_add(1),
        }
    }
}
