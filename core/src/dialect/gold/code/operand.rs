//! Where values are. The 6502 works a byte at a time, so an operand is a recipe for reaching each of its bytes.

use super::Section;
use crate::emit::SymbolId;
use crate::memory::{Index, NONE};

/// What an [`Address`] counts from: one of the areas below, or else a symbol of the emitter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Base(pub Index);

impl Base {
    /// Address 0. What the source puts at such an address may be a device, so its value is never remembered.
    pub const ABSOLUTE: Self = Self(NONE);
    /// Address 0, for the compiler's own part of the zero page.
    pub const ZERO_PAGE: Self = Self(NONE - 1);
    /// The `locals` section, for what no pointer and no other function can reach.
    pub const PRIVATE: Self = Self(NONE - 2);
    /// The `locals` section, for the rest.
    pub const SHARED: Self = Self(NONE - 3);
    /// Stands in for a symbol that nothing has needed yet.
    pub const UNLINKED: Self = Self(NONE - 4);

    /// The section with this number.
    pub const fn section(number: u8) -> Self {
        Self(NONE - 5 - number as Index)
    }

    fn is_symbol(self) -> bool {
        self.0 < Self::section(Section::LAST.0).0
    }
}

impl From<SymbolId> for Base {
    fn from(symbol: SymbolId) -> Self {
        Self(symbol.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Address {
    pub base: Base,
    pub offset: u16,
}

impl Address {
    pub const fn new(base: Base, offset: u16) -> Self {
        Self { base, offset }
    }

    pub const fn absolute(address: u16) -> Self {
        Self::new(Base::ABSOLUTE, address)
    }

    pub const fn zero_page(address: u8) -> Self {
        Self::new(Base::ZERO_PAGE, address as u16)
    }

    /// Addresses wrap, as the CPU's do.
    pub const fn plus(self, distance: u16) -> Self {
        Self::new(self.base, self.offset.wrapping_add(distance))
    }

    pub fn is_zero_page(self) -> bool {
        self.base == Base::ZERO_PAGE
    }

    /// Whether the `size` bytes here and those at `other` are known not to overlap. Two imports may lead to one array.
    pub fn is_apart_from(self, other: Self, size: u16) -> bool {
        if self.base == other.base {
            self.offset.wrapping_sub(other.offset).min(other.offset.wrapping_sub(self.offset)) >= size
        } else {
            !(self.base.is_symbol() && other.base.is_symbol())
        }
    }

    /// Whether only the code being compiled can change it, and only by name.
    pub fn is_private(self) -> bool {
        matches!(self.base, Base::ZERO_PAGE | Base::PRIVATE)
    }
}

/// Where the bytes of a value are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum At {
    /// In the instructions themselves: the low half of the value, then the high half.
    Known(Address, u16),
    Direct(Address),
    /// At the first address, plus the byte that is at the second.
    Indexed(Address, Address),
    /// Where the pointer at this address points, plus a distance.
    Indirect(Address, u8),
    /// Where the pointer at the first address points, plus the byte at the second. The value is one byte wide.
    IndirectIndexed(Address, Address),
}

/// A view of stored bytes. Bytes outside `from..to` are zero, which makes widening and shifting by bytes free.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(align(4))] // A Cortex-M0 then copies it without a call.
pub struct Operand {
    pub at: At,
    /// Byte `n` of the value is stored byte `n + skip`.
    pub skip: i8,
    pub from: u8,
    pub to: u8,
}

impl Operand {
    pub const ZERO: Self = Self::number(0);

    pub const fn new(at: At, width: u8) -> Self {
        Self { at, skip: 0, from: 0, to: width }
    }

    pub const fn direct(address: Address, width: u8) -> Self {
        Self::new(At::Direct(address), width)
    }

    pub const fn address(address: Address) -> Self {
        Self::new(At::Known(address, 0), 2)
    }

    /// A known value of `width` bytes, by its halves.
    #[inline(never)]
    pub fn known(low: Address, high: u16, width: u8) -> Self {
        let operand = Self::new(At::Known(low, high), width);
        operand.bits().map_or(operand, Self::number)
    }

    #[inline(never)]
    pub const fn number(bits: u32) -> Self {
        let at = At::Known(Address::absolute(bits as u16), (bits >> 16) as u16);
        let to = 4 - bits.leading_zeros() as u8 / 8;
        Self { at, skip: 0, from: if bits == 0 { 0 } else { bits.trailing_zeros() as u8 / 8 }, to }
    }

    /// Its bits, if they are known before linking.
    pub fn bits(&self) -> Option<u32> {
        let At::Known(Address { base, offset }, high) = self.at else { return None };
        if base != Base::ABSOLUTE && self.from.wrapping_add_signed(self.skip) < 2 {
            return None;
        }
        let stored = u32::from(high) << 16 | u32::from(offset);
        let byte = |n| self.stored(n).map_or(0, |n| stored.unbounded_shr(8 * u32::from(n)) as u8);
        Some(u32::from_le_bytes([byte(0), byte(1), byte(2), byte(3)]))
    }

    /// Its low and high half, if they are known once it is linked.
    #[inline(never)]
    pub fn halves(&self) -> Option<(Address, u16)> {
        match (self.bits(), self.at) {
            (Some(bits), _) => Some((Address::absolute(bits as u16), (bits >> 16) as u16)),
            (None, At::Known(low, high)) if self.is_whole(2) => Some((low, if self.to > 2 { high } else { 0 })),
            _ => None,
        }
    }

    pub fn is_known(&self) -> bool {
        matches!(self.at, At::Known(..))
    }

    /// Whether its first `width` bytes are the first stored ones.
    pub fn is_whole(&self, width: u8) -> bool {
        self.skip == 0 && self.from == 0 && self.to >= width
    }

    /// Which stored byte is byte `n`, unless that is zero.
    pub fn stored(&self, n: u8) -> Option<u8> {
        (self.from..self.to).contains(&n).then_some(n.wrapping_add_signed(self.skip))
    }

    /// The address of byte 0, if the bytes up to `width` are all directly in memory.
    #[inline(never)]
    pub fn plain(&self, width: u8) -> Option<Address> {
        match self.at {
            At::Direct(address) if self.from == 0 && self.to >= width => Some(address.plus(self.skip as u16)),
            _ => None,
        }
    }

    /// Its low `width` bytes.
    #[inline(never)]
    pub fn cut(self, width: u8) -> Self {
        Self { from: self.from.min(width), to: self.to.min(width), ..self }
    }

    /// Times 256 to the power `bytes`, which may be negative.
    #[inline(never)]
    pub fn moved(self, bytes: i8) -> Self {
        let (from, to) = (self.from.saturating_add_signed(bytes), self.to.saturating_add_signed(bytes));
        Self { at: self.at, skip: self.skip.wrapping_sub(bytes), from, to }
    }

    /// Whether no call and no store through a pointer can change it.
    pub fn is_private(&self) -> bool {
        match self.at {
            At::Known(..) => true,
            At::Direct(address) => address.is_private(),
            _ => false,
        }
    }

    /// Whether writing `target`, low byte first, might change a byte of `self` before it is read. Elements of
    /// arrays are taken to be the same or apart.
    pub fn is_spoiled_by(&self, target: &Self) -> bool {
        if target.to <= target.from + 1 || self.is_known() || self == target {
            return false;
        }
        // How far `address` lies below the target's byte 0, if both count from one base.
        let below = |address: Address| match target.at {
            At::Direct(start) if start.base == address.base => {
                Some(start.offset.wrapping_add(target.skip as u16).wrapping_sub(address.offset) as i16)
            }
            _ => None,
        };
        let touches = |address| below(address).is_some_and(|distance| distance < 2 && distance > -i16::from(target.to));
        let may_alias = !self.is_private() && !target.is_private();
        let through_pointer = |at| matches!(at, At::Indirect(..) | At::IndirectIndexed(..));
        may_alias && (self.skip < 0 || through_pointer(self.at) || through_pointer(target.at))
            || match self.at {
                At::Known(..) => false,
                At::Direct(address) => below(address.plus(self.skip as u16))
                    .is_some_and(|distance| distance > 0 && distance < i16::from(self.to) - i16::from(target.from)),
                At::Indexed(_, address) | At::Indirect(address, _) => touches(address),
                At::IndirectIndexed(pointer, index) => touches(pointer) || touches(index),
            }
    }
}
