//! What an instruction is recalled by: its text around the value, and the kind of that value.

use crate::Cpu;
use crate::input::{Block, Wide, Window};
use crate::value::Sense;

/// The size of a number, as a digit for each count of bits up to 31. Numbers of one size and sign are encoded alike.
#[derive(Clone, Copy)]
pub(crate) struct Sizes(&'static [u8; 32]);

impl Sizes {
    /// Coarser sizes make fewer keys, so only a CPU that chooses its rows by them has fine ones.
    pub fn of(cpu: Cpu) -> Self {
        Self(if cpu == Cpu::X86_64 { b"01222222344444445666666666666666" } else { b"00000000011111111111111111111111" })
    }
}

/// What stood in the place that was cut out of a text.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub(crate) struct Cutout {
    /// The number, which for a label is its distance from the instruction, or 0.
    pub number: i32,
    /// From the top: whether it is unknown, three bits for its sense, and its sign and size or whether it is nearby.
    kind: u8,
}

impl Cutout {
    /// Nothing was cut out.
    pub const NOTHING: Self = Self { number: 0, kind: 0 };

    /// A label that is not defined yet, or is in another section.
    pub const AHEAD: Self = Self::unknown(Sense::Label, false);

    /// A constant counts as a literal with no sign, which a template tells it from where that matters.
    #[inline(always)]
    pub fn known(number: i64, sense: Sense, Sizes(sizes): Sizes) -> Option<Self> {
        let (number, sense) =
            (i32::try_from(number).ok()?, if sense == Sense::Number { Sense::Unsigned } else { sense });
        let size = sizes.get((((number ^ number >> 31) as u32) << 1 | 1).ilog2() as usize)? & 7;
        Some(Self { number, kind: (1 + sense as u8) << 4 | (number >> 31) as u8 & 8 | size })
    }

    /// A value that this line cannot know. It is `nearby` if its symbol is defined in the current section.
    #[inline(always)]
    pub const fn unknown(sense: Sense, nearby: bool) -> Self {
        Self { number: 0, kind: 0x80 | (sense as u8) << 4 | nearby as u8 }
    }

    #[inline(always)]
    pub fn is_unknown(self) -> bool {
        self.kind >= 0x80
    }

    pub(super) fn is_nothing(self) -> bool {
        self.kind == 0
    }

    /// Whether it is an address, so that a jump takes the distance to it.
    pub(super) fn is_address(self) -> bool {
        self.kind >> 4 == 1 + Sense::Address as u8
    }

    pub(super) fn is_nearby(self) -> bool {
        self.kind & 0x81 == 0x81
    }
}

/// Up to 24 bytes of text, then up to 7 more and a kind, each padded with zeros.
#[derive(Clone, Copy, Default)]
pub(crate) struct Key([u64; 4]);

impl Key {
    pub const EMPTY: Self = Self([0; 4]);

    /// The first `length` bytes from `start`, none of which is zero, if they are few enough.
    #[inline(always)]
    pub fn before(start: Window<'_>, length: usize) -> Option<Self> {
        start.words(length).map(Self::of_words)
    }

    /// Adds a cutout and the text after it, if that is short. The text stops at a control character or a `comment`,
    /// and this gives that place.
    #[inline(always)]
    pub fn with<'i>(self, cutout: Cutout, after: Window<'i>, comment: u8) -> Option<(Self, Window<'i>)> {
        const MASKS: [u64; 8] = [0, !0 >> 56, !0 >> 48, !0 >> 40, !0 >> 32, !0 >> 24, !0 >> 16, !0 >> 8];
        let stops = after.block().below(b' ').or(after.block().is(comment));
        let (length, stop) = Block::trim(stops.mask(), after.block().is(b' ').mask(), 16);
        let [a, b, c, _] = self.0;
        Some((Self([a, b, c, after.wide().0 & MASKS.get(length)? | u64::from(cutout.kind) << 56]), after.after(stop)))
    }

    /// The same text with another cutout.
    #[inline(always)]
    pub fn recut(self, cutout: Cutout) -> Self {
        let [a, b, c, d] = self.0;
        Self([a, b, c, d << 8 >> 8 | u64::from(cutout.kind) << 56])
    }

    /// Stands for an instruction that was never text. Some word is not zero.
    #[inline(always)]
    pub fn of_words([a, b, c]: [u64; 3]) -> Self {
        Self([a, b, c, 0])
    }

    /// Whether the text after the value has a label, which would mean something else the next time.
    pub(super) fn names_label(&self) -> bool {
        Wide(self.0[3] << 8).equal(b':').count() < 8
    }

    /// Compares word by word, so that `other` can stay in registers.
    #[inline(always)]
    pub(super) fn is(&self, Self([a, b, c, d]): Self) -> bool {
        self.0[0] ^ a | self.0[1] ^ b | self.0[2] ^ c | self.0[3] ^ d == 0
    }

    /// That of the text alone, so that it outlasts a change of cutout.
    #[inline(always)]
    pub fn hash(self) -> Hash {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let [a, b, c, d] = self.0;
        let product = u128::from(a ^ c.rotate_left(29)) * u128::from(b ^ ODD);
        Hash(((product as u64 ^ (product >> 64) as u64 ^ d << 8).wrapping_mul(ODD) >> 48) as u16)
    }

    /// Where its entry is, in a table that is large enough.
    #[inline(always)]
    pub(super) fn index(&self, Hash(hash): Hash) -> usize {
        usize::from(hash) ^ (self.0[3] >> 56) as usize
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Hash(u16);

impl Hash {
    pub const EMPTY: Self = Self(0);
}
