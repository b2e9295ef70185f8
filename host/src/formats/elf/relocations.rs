//! Says an open relocation in ELF's terms: a type, a symbol and an addend.

use bas_core::object::{Base, Field, Op, Origin, Packing, Range, Relocation, Run};
use bas_core::{Cpu, Int};
use object::elf::{self, RelocationType};

use self::How::{Absolute, Distance, Page, Word};

/// What the symbol plus the addend is measured from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum How {
    Absolute,
    Distance,
    Word,
    Page,
}

/// The bits of a field: the lowest bit and the width of each of its two runs, and its scale as a power of 2.
type Shape = ([u8; 4], u8);

/// A relocation type, for a field of this shape that takes these bits (the lowest, and how many) of the value.
struct Row(How, Shape, Option<(u8, u8)>, RelocationType);

const fn data(width: u8) -> Shape {
    ([0, width, 0, 0], 0)
}

const X86_64: &[Row] = &[
    Row(Absolute, data(64), None, elf::R_X86_64_64),
    Row(Absolute, data(32), None, elf::R_X86_64_32),
    Row(Absolute, data(16), None, elf::R_X86_64_16),
    Row(Absolute, data(8), None, elf::R_X86_64_8),
    Row(Distance, data(64), None, elf::R_X86_64_PC64),
    Row(Distance, data(32), None, elf::R_X86_64_PC32),
    Row(Distance, data(16), None, elf::R_X86_64_PC16),
    Row(Distance, data(8), None, elf::R_X86_64_PC8),
];

const AARCH64: &[Row] = &[
    Row(Absolute, data(64), None, elf::R_AARCH64_ABS64),
    Row(Absolute, data(32), None, elf::R_AARCH64_ABS32),
    Row(Absolute, data(16), None, elf::R_AARCH64_ABS16),
    Row(Distance, data(64), None, elf::R_AARCH64_PREL64),
    Row(Distance, data(32), None, elf::R_AARCH64_PREL32),
    Row(Distance, data(16), None, elf::R_AARCH64_PREL16),
    Row(Distance, ([0, 26, 0, 0], 2), None, elf::R_AARCH64_JUMP26),
    Row(Distance, ([5, 19, 0, 0], 2), None, elf::R_AARCH64_CONDBR19),
    Row(Distance, ([5, 14, 0, 0], 2), None, elf::R_AARCH64_TSTBR14),
    Row(Distance, ([29, 2, 5, 19], 0), None, elf::R_AARCH64_ADR_PREL_LO21),
    Row(Page, ([29, 2, 5, 19], 12), None, elf::R_AARCH64_ADR_PREL_PG_HI21),
    Row(Absolute, ([10, 12, 0, 0], 0), Some((0, 12)), elf::R_AARCH64_ADD_ABS_LO12_NC),
    Row(Absolute, ([10, 12, 0, 0], 1), Some((0, 12)), elf::R_AARCH64_LDST16_ABS_LO12_NC),
    Row(Absolute, ([10, 12, 0, 0], 2), Some((0, 12)), elf::R_AARCH64_LDST32_ABS_LO12_NC),
    Row(Absolute, ([10, 12, 0, 0], 3), Some((0, 12)), elf::R_AARCH64_LDST64_ABS_LO12_NC),
    Row(Absolute, ([10, 12, 0, 0], 4), Some((0, 12)), elf::R_AARCH64_LDST128_ABS_LO12_NC),
    Row(Absolute, ([5, 16, 0, 0], 0), None, elf::R_AARCH64_MOVW_UABS_G0),
    Row(Absolute, ([5, 16, 0, 0], 0), Some((0, 16)), elf::R_AARCH64_MOVW_UABS_G0_NC),
    Row(Absolute, ([5, 16, 0, 0], 0), Some((16, 16)), elf::R_AARCH64_MOVW_UABS_G1_NC),
    Row(Absolute, ([5, 16, 0, 0], 0), Some((32, 16)), elf::R_AARCH64_MOVW_UABS_G2_NC),
    Row(Absolute, ([5, 16, 0, 0], 0), Some((48, 16)), elf::R_AARCH64_MOVW_UABS_G3),
];

/// Of both Arm instruction sets.
const ARM_DATA: &[Row] = &[
    Row(Absolute, data(32), None, elf::R_ARM_ABS32),
    Row(Absolute, data(16), None, elf::R_ARM_ABS16),
    Row(Absolute, data(8), None, elf::R_ARM_ABS8),
    Row(Distance, data(32), None, elf::R_ARM_REL32),
];

/// The `object` crate has only its older name.
const R_ARM_LDR_PC_G0: RelocationType = elf::R_ARM_PC13;

const ARM: &[Row] = &[
    Row(Distance, ([0, 24, 0, 0], 2), None, elf::R_ARM_JUMP24),
    Row(Distance, ([24, 1, 0, 24], 1), None, elf::R_ARM_CALL),
    Row(Distance, ([0, 12, 0, 0], 0), None, R_ARM_LDR_PC_G0),
    Row(Distance, ([0, 4, 8, 4], 0), None, elf::R_ARM_LDRS_PC_G0),
    Row(Distance, ([0, 8, 0, 0], 2), None, elf::R_ARM_LDC_PC_G0),
    Row(Absolute, ([0, 12, 16, 4], 0), Some((0, 16)), elf::R_ARM_MOVW_ABS_NC),
    Row(Absolute, ([0, 12, 16, 4], 0), Some((16, 16)), elf::R_ARM_MOVT_ABS),
    Row(Distance, ([0, 12, 16, 4], 0), Some((0, 16)), elf::R_ARM_MOVW_PREL_NC),
    Row(Distance, ([0, 12, 16, 4], 0), Some((16, 16)), elf::R_ARM_MOVT_PREL),
];

const THUMB: &[Row] = &[
    Row(Distance, ([0, 11, 0, 0], 1), None, elf::R_ARM_THM_PC11),
    Row(Distance, ([0, 8, 0, 0], 1), None, elf::R_ARM_THM_PC9),
    Row(Word, ([0, 8, 0, 0], 2), None, elf::R_ARM_THM_PC8),
];

/// An ELF relocation.
pub struct Entry {
    pub section: u32,
    /// Of the instruction or datum.
    pub offset: u32,
    pub field: Field,
    pub kind: RelocationType,
    /// A section or an import.
    pub symbol: Base,
    /// How far from the symbol the target is.
    pub addend: i64,
    how: How,
    is_sliced: bool,
}

impl Entry {
    /// The entry for a relocation, if ELF has one.
    pub fn new(relocation: &Relocation, cpu: Cpu) -> Option<Self> {
        let Relocation { section, offset, field, expr } = *relocation;
        let (symbol, addend, how) = linear(relocation)?;
        let Field { low, high, scale, .. } = field;
        let shape = ([low.lsb, low.width, high.lsb, high.width], scale);
        let slice = expr.slice.map(|Run { lsb, width }| (lsb, width));
        let tables = match cpu {
            Cpu::X86_64 => [X86_64, &[]],
            Cpu::Aarch64 => [AARCH64, &[]],
            Cpu::Arm => [ARM, ARM_DATA],
            _ => [THUMB, ARM_DATA],
        };
        let row = tables.into_iter().flatten().find(|row| (row.0, row.1, row.2) == (how, shape, slice));
        let is_load = |kind| [R_ARM_LDR_PC_G0, elf::R_ARM_LDRS_PC_G0, elf::R_ARM_LDC_PC_G0].contains(&kind);
        let kind = match (field.packing, row.map(|row| row.3)) {
            (Packing::Plain, Some(elf::R_X86_64_32)) if cpu == Cpu::X86_64 && field.range == Range::Signed => {
                elf::R_X86_64_32S
            }
            (Packing::Plain, Some(kind)) if cpu != Cpu::Arm || !is_load(kind) => kind,
            (Packing::UpDown, Some(kind)) if cpu == Cpu::Arm && is_load(kind) => kind,
            (Packing::ThumbCall, _) if (cpu, how, slice) == (Cpu::Thumb, Distance, None) => elf::R_ARM_THM_PC22,
            (Packing::ArmAddress, _) if (cpu, how, slice) == (Cpu::Arm, Distance, None) => elf::R_ARM_ALU_PC_G0,
            _ => return None,
        };
        // ELF adds the addend before it takes a slice, and a field subtracts its bias after.
        (slice.is_none() || field.bias == 0).then_some(())?;
        Some(Self { section, offset, field, kind, symbol, addend, how, is_sliced: slice.is_some() })
    }

    /// Whether the place must be written when a position-independent program is loaded.
    pub fn is_absolute(&self) -> bool {
        self.how == Absolute
    }

    /// The addend of a RELA entry, which counts from the field and not from the instruction.
    pub fn explicit_addend(&self) -> i64 {
        let from_field = if self.how == Absolute { 0 } else { self.field.at.into() };
        self.addend.wrapping_add(from_field).wrapping_sub(self.field.bias.into())
    }

    /// The bits of a field that holds the addend itself, as on 32-bit Arm, if it fits.
    pub fn implicit_addend(&self, addend: i64) -> Option<u64> {
        let stored = match self.how {
            _ if self.is_sliced => i64::from(i16::try_from(addend).ok()? as u16),
            // The field has no sign, so the psABI lets the largest offset stand for -4.
            Word if addend == 0 => 1024,
            Word => (4..1024).contains(&addend).then_some(addend)?,
            _ => addend,
        };
        bas_core::link::bits(&self.field, Int::from(stored)).ok()
    }

    /// Chooses among the types that share a shape, by the `instruction`, which this may turn into an equivalent one.
    pub fn refine(&mut self, cpu: Cpu, instruction: &mut [u8], is_foreign_label: bool) {
        let opcode = instruction.get_mut(..self.field.at.into()).filter(|_| is_foreign_label);
        if let (Cpu::X86_64, elf::R_X86_64_PC32, Some(opcode)) = (cpu, self.kind, opcode) {
            match opcode {
                // A call or a jump may go through the PLT.
                [.., 0xE8 | 0xE9 | 0x80..=0x8F] => self.kind = elf::R_X86_64_PLT32,
                // The address of a function in a shared library is only in the GOT, so `lea` becomes `mov` from there.
                // The system's linker turns it back if the label is in the program.
                [0x48 | 0x4C, lea @ 0x8D, _] if self.addend == 0 => {
                    (*lea, self.kind) = (0x8B, elf::R_X86_64_REX_GOTPCRELX);
                }
                _ => {}
            }
        }
        let word = instruction.first_chunk().copied().map_or(0, u32::from_le_bytes);
        self.kind = match (cpu, self.kind) {
            (Cpu::Aarch64, elf::R_AARCH64_JUMP26) if word >> 31 == 1 => elf::R_AARCH64_CALL26,
            (Cpu::Aarch64, elf::R_AARCH64_CONDBR19) if word >> 27 & 1 == 1 => elf::R_AARCH64_LD_PREL_LO19,
            (Cpu::Aarch64, elf::R_AARCH64_ADD_ABS_LO12_NC) if word >> 27 & 1 == 1 => elf::R_AARCH64_LDST8_ABS_LO12_NC,
            (Cpu::Arm, elf::R_ARM_JUMP24) if word >> 24 == 0xEB => elf::R_ARM_CALL,
            (_, kind) => kind,
        };
    }
}

/// The value as one symbol plus an addend, and what that is measured from.
fn linear(&Relocation { section, offset, field, expr }: &Relocation) -> Option<(Base, i64, How)> {
    let sign = match expr.op {
        Op::Add => 1,
        Op::Subtract => -1,
        _ => return None,
    };
    // "Here" is its own section plus the offset, so count how often that section is added.
    let (own, mut times, mut other) = (Base::Section(section), i32::from(expr.here), None);
    for (base, sign) in [(expr.left, 1), (expr.right, sign)] {
        match base {
            Base::None => {}
            _ if base == own => times += sign,
            _ if sign == 1 && other.is_none() => other = Some(base),
            _ => return None,
        }
    }
    let how = match field.origin {
        Origin::Value | Origin::Address => Absolute,
        Origin::Distance => Distance,
        Origin::Word => Word,
        Origin::Page => Page,
    };
    let number = expr.number.get() + i128::from(expr.here) * i128::from(offset);
    let (symbol, addend, how) = match (other, times, how) {
        _ if expr.slice.is_some() && how != Absolute => return None,
        (Some(symbol), 0, _) => (symbol, number, how),
        (None, 1, _) => (own, number, how),
        (Some(symbol), -1, Absolute) => (symbol, number + i128::from(offset), Distance),
        _ => return None,
    };
    Some((symbol, addend.try_into().ok()?, how))
}
