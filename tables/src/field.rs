//! The one description of a bit field. Assembly, patching and linking all check and insert values through it.

use serde::{Deserialize, Serialize};

/// Adjacent bits of an instruction or datum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Run {
    /// The lowest bit, counted little-endian from the field's first byte.
    pub lsb: u8,
    /// How many bits.
    pub width: u8,
}

/// Which numbers a field of `n` bits takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Range {
    /// 0 to 2ⁿ−1, and a literal may have no sign.
    Count,
    /// 0 to 2ⁿ−1.
    Unsigned,
    /// −2ⁿ⁻¹ to 2ⁿ⁻¹−1.
    Signed,
    /// −2ⁿ⁻¹ to 2ⁿ−1, but a literal with a sign keeps to the signed range.
    Either,
}

/// How a number becomes the bits of its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Packing {
    /// Two's complement.
    Plain,
    /// Every bit inverted.
    Inverted,
    /// The magnitude, with bit 23 set unless the number is negative.
    UpDown,
    /// A32: a 32-bit number as eight bits and an even rotation.
    ArmImmediate,
    /// A32 `adr`: the magnitude as [`Packing::ArmImmediate`], with bit 23 to add it or bit 22 to subtract it.
    ArmAddress,
    /// Thumb `bl`: 24 bits spread over two halfwords.
    ThumbCall,
    /// A64: a 32-bit number as a repeated run of ones.
    Bitmask32,
    /// A64: a 64-bit number as a repeated run of ones.
    Bitmask64,
    /// 6502: like [`Packing::Plain`], for the address of a pointer that should not cross a page.
    Pointer,
}

/// What a field's number is measured from. "Here" is the first byte of the instruction or datum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Origin {
    /// Nothing: it is a plain number.
    Value,
    /// Address 0.
    Address,
    /// Here.
    Distance,
    /// Here, rounded down to a multiple of 4.
    Word,
    /// The 4 KiB page of here, to the page of the target.
    Page,
}

/// Where a number goes in an instruction or datum, and which numbers may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(align(4))]
pub struct Field {
    /// The byte that the runs count from.
    pub at: u8,
    /// Takes the low bits of the number.
    pub low: Run,
    /// Takes the bits after those. Often empty.
    pub high: Run,
    /// The number must be a multiple of 2 to this power, and is stored divided by it.
    pub scale: u8,
    /// Which numbers fit.
    pub range: Range,
    /// How they are stored.
    pub packing: Packing,
    /// What they are measured from.
    pub origin: Origin,
    /// Subtracted before scaling, as for a program counter that runs ahead.
    pub bias: u16,
}

impl Field {
    /// A plain field of `width` bits from bit 0.
    pub const fn new(range: Range, width: u8) -> Self {
        let (low, high) = (Run { lsb: 0, width }, Run { lsb: 0, width: 0 });
        Self { at: 0, low, high, scale: 0, range, packing: Packing::Plain, origin: Origin::Value, bias: 0 }
    }

    /// The number of bits in both runs.
    pub const fn width(&self) -> u32 {
        self.low.width as u32 + self.high.width as u32
    }

    /// Deals the low bits of `bits` out to the runs.
    #[inline]
    pub const fn spread(&self, bits: u64) -> u64 {
        self.low.place(bits) | self.high.place(bits.unbounded_shr(self.low.width as u32))
    }
}

impl Run {
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    const fn place(self, bits: u64) -> u64 {
        (bits & !u64::MAX.unbounded_shl(self.width as u32)).wrapping_shl(self.lsb as u32)
    }
}
