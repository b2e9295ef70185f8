//! The six scalar types, and the table that gives each distinct aggregate a number.

use super::{Expected, Fault, Kind};
use crate::error::{self, Full, Store};
use crate::input::Digits;
use crate::memory::{Arena, Index, Table};
use crate::names::{Names, Scope};

/// The most bytes in a type or a stack frame. Two such offsets still fit a displacement.
pub(super) const MAX_SIZE: u32 = (1 << 30) - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Type(Index);

/// The names of the scalars, in the order of their numbers.
const NAMES: [&[u8]; 6] = [b"i8", b"i16", b"i32", b"i64", b"f32", b"f64"];

impl Type {
    pub const I8: Self = Self(0);
    pub const I16: Self = Self(1);
    pub const I32: Self = Self(2);
    pub const I64: Self = Self(3);
    pub const F32: Self = Self(4);
    pub const F64: Self = Self(5);
    /// What a statement with no result has.
    pub const VOID: Self = Self(6);
    const AGGREGATES: Index = 7;

    #[inline]
    pub fn named(name: &[u8]) -> Option<Self> {
        Some(match name {
            [b'i', b'8'] => Self::I8,
            [b'i', b'1', b'6'] => Self::I16,
            [b'i', b'3', b'2'] => Self::I32,
            [b'i', b'6', b'4'] | [b'i', b'p', b't', b'r'] => Self::I64,
            [b'f', b'3', b'2'] => Self::F32,
            [b'f', b'6', b'4'] => Self::F64,
            _ => return None,
        })
    }

    pub fn is_integer(self) -> bool {
        self.0 <= Self::I64.0
    }

    pub fn is_float(self) -> bool {
        self == Self::F32 || self == Self::F64
    }

    pub fn is_scalar(self) -> bool {
        self.0 < Self::VOID.0
    }

    pub fn is_aggregate(self) -> bool {
        self.0 >= Self::AGGREGATES
    }

    pub fn is(self, kind: Kind) -> bool {
        match kind {
            Kind::Integer => self.is_integer(),
            Kind::Float => self.is_float(),
            Kind::Scalar => self.is_scalar(),
            Kind::Aggregate => self.is_aggregate(),
        }
    }

    /// The size of a scalar, as a power of 2.
    pub fn order(self) -> u8 {
        (if self.is_integer() { self.0 } else { 2 + self.0 % 2 }) as u8
    }

    /// The width of a scalar.
    pub fn bits(self) -> u32 {
        8 << self.order()
    }

    /// The low bits of `bits` that this scalar has, as a signed number.
    pub fn signed(self, bits: u64) -> i64 {
        (bits as i64).wrapping_shl(64 - self.bits()).wrapping_shr(64 - self.bits())
    }

    /// The greatest unsigned number of this scalar's width.
    pub fn mask(self) -> u64 {
        u64::MAX.wrapping_shr(64 - self.bits())
    }
}

/// What the code needs to know of a type.
#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub size: u32,
    /// As a power of 2.
    pub align: u8,
    /// A bit for each of the first two eightbytes that holds any byte like an integer.
    pub integers: u8,
}

/// An aggregate whose `}` is still to come. Its canonical spelling so far is in [`Types::text`].
#[derive(Clone, Copy, Default)]
pub(super) struct Aggregate {
    layout: Layout,
    packed: bool,
    aligned: bool,
    /// The last span, which the next one may lengthen.
    likeness: u8,
    length: u32,
}

impl Aggregate {
    pub fn expected(&self) -> Expected {
        if self.aligned { Expected::Span } else { Expected::Align }
    }
}

/// Aggregates are found by their canonical spelling, so that equal types have equal numbers.
pub(super) struct Types<'a> {
    aggregates: Names<'a, Layout>,
    text: Table<'a, u8>,
}

impl<'a> Types<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self { text: arena.share(3).table(Store::Types), aggregates: Names::new(arena, Store::Types) }
    }

    pub fn layout(&self, ty: Type) -> Layout {
        let scalar = Layout { size: 1 << ty.order(), align: ty.order(), integers: ty.is_integer().into() };
        self.aggregates.get(ty.0.wrapping_sub(Type::AGGREGATES)).copied().unwrap_or(scalar)
    }

    pub fn size(&self, ty: Type) -> u32 {
        self.layout(ty).size
    }

    /// The names of some types with commas between them, for a message.
    #[cold]
    pub fn describe(&mut self, types: &[Type]) -> Result<&[u8], Full> {
        self.text.clear();
        for ty in types {
            let aggregate = self.aggregates.name(ty.0.wrapping_sub(Type::AGGREGATES));
            self.text.extend(NAMES.get(ty.0 as usize).copied().unwrap_or(aggregate))?;
            self.text.push(b',')?;
        }
        self.text.pop();
        Ok(&self.text)
    }

    /// Takes the `{` of an aggregate.
    pub fn open(&mut self) -> Aggregate {
        self.text.clear();
        Aggregate::default()
    }

    /// `{ packed? align.N ((i|f).N)+ }`: takes one token after the first, and gives the type with the last.
    pub fn part(&mut self, aggregate: &mut Aggregate, token: &[u8]) -> Result<Option<Type>, error::Fault> {
        match (token, aggregate.aligned) {
            (b"packed", false) if !aggregate.packed => aggregate.packed = true,
            ([b'a', b'l', b'i', b'g', b'n', b'.', digits @ ..], false) => {
                let align = size(digits)?;
                if !align.is_power_of_two() {
                    return Err(Fault::Alignment.into());
                }
                (aggregate.layout.align, aggregate.aligned) = (align.trailing_zeros() as u8, true);
                self.write(if aggregate.packed { b"{ packed align." } else { b"{ align." }, align)?;
            }
            ([likeness @ (b'i' | b'f'), b'.', digits @ ..], true) => {
                let (start, length) = (aggregate.layout.size, size(digits)?);
                if length == 0 || length > MAX_SIZE - start {
                    return Err(if length == 0 { Fault::EmptySpan } else { Fault::TooLarge }.into());
                }
                if *likeness != aggregate.likeness {
                    self.end_span(aggregate)?;
                }
                if *likeness == b'i' {
                    aggregate.layout.integers |= u8::from(start < 8) | u8::from(start + length > 8) << 1;
                }
                aggregate.likeness = *likeness;
                aggregate.length += length;
                aggregate.layout.size += length;
            }
            (b"}", true) if aggregate.length > 0 => {
                self.end_span(aggregate)?;
                self.text.extend(b" }")?;
                let index = self.aggregates.intern(Scope::ONLY, &self.text, aggregate.layout)?;
                return Ok(Some(Type(index + Type::AGGREGATES)));
            }
            _ => return Err(Fault::Unexpected(aggregate.expected()).into()),
        }
        Ok(None)
    }

    fn end_span(&mut self, aggregate: &mut Aggregate) -> Result<(), Full> {
        match core::mem::take(&mut aggregate.length) {
            0 => Ok(()),
            length => self.write(&[b' ', aggregate.likeness, b'.'], length),
        }
    }

    fn write(&mut self, prefix: &[u8], mut number: u32) -> Result<(), Full> {
        let (mut digits, mut count) = ([0; 10], 0);
        for digit in digits.iter_mut().rev() {
            count += usize::from(number > 0);
            (*digit, number) = (b'0' + (number % 10) as u8, number / 10);
        }
        self.text.extend(prefix)?;
        self.text.extend(digits.get(digits.len() - count..).unwrap_or_default())
    }
}

/// The `N` of an alignment or a span.
fn size(text: &[u8]) -> Result<u32, Fault> {
    let digits = text.strip_prefix(b"0x").map_or(Digits { text, base: 10 }, |text| Digits { text, base: 16 });
    let number = digits.value(false).map_err(|_| Fault::Number)?;
    number.to().filter(|&size| size <= MAX_SIZE).ok_or(Fault::TooLarge)
}
