//! Types. Each is stored once, so equal types have equal numbers.

use super::token::Kind;
use crate::Int;
use crate::error::Full;
use crate::memory::{Index, Table};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type(pub Index);

impl Type {
    // 0 to 3 are the unsigned types by width, and 4 to 7 the signed ones.
    pub const U8: Self = Self(0);
    pub const U16: Self = Self(1);
    pub const U32: Self = Self(3);
    pub const BOOL: Self = Self(8);
    /// The result of a function that has none. As a hint, it says nothing.
    pub const VOID: Self = Self(9);
    pub const ISR: Self = Self(10);
    /// An exact number that has yet to be given a type.
    pub const LITERAL: Self = Self(11);
    /// A literal that `bitnot` made negative. An unsigned type takes it, if it has all of its zeros.
    pub const MASK: Self = Self(12);
    pub const RANGE: Self = Self(13);
    pub const UNIT: Self = Self(14);
    /// A function of `mem`.
    pub const BUILT_IN: Self = Self(15);
    const FIRST_COMPOUND: Index = 16;

    /// The type that a keyword names.
    pub fn named(kind: Kind) -> Option<Self> {
        (kind <= Kind::Bool).then_some(Self(kind as Index))
    }

    pub fn is_integer(self) -> bool {
        self.0 < 8
    }

    /// Whether it is an integer type or `bool`.
    pub fn is_scalar(self) -> bool {
        self.0 <= Self::BOOL.0
    }

    pub fn is_signed(self) -> bool {
        matches!(self.0, 4..8)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::LITERAL | Self::MASK)
    }

    /// The bytes of an integer type or `bool`.
    pub fn width(self) -> u8 {
        self.0 as u8 % 4 + 1
    }

    /// The bits of an integer type, all set.
    #[inline(never)]
    pub fn mask(self) -> u32 {
        u32::MAX >> (32 - 8 * self.width())
    }

    /// The greatest value of an integer type.
    #[inline(never)]
    pub fn top(self) -> u32 {
        self.mask() >> u8::from(self.is_signed())
    }

    /// What the low bits of `bits` mean in an integer type.
    #[inline(never)]
    pub fn wrap(self, bits: u32) -> Int {
        let bits = bits & self.mask();
        if bits > self.top() { i64::from((bits | !self.mask()) as i32) } else { i64::from(bits) }.into()
    }

    pub fn holds(self, number: Int) -> bool {
        self.wrap(number.bits() as u32) == number
    }

    /// Whether both are integer types, and `wider` holds every value of `self`.
    pub fn widens_to(self, wider: Self) -> bool {
        self.is_integer() && wider.is_integer() && self.top() <= wider.top() && self.is_signed() <= wider.is_signed()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Simple,
    Pointer(Type),
    Slice(Type),
    Array {
        element: Type,
        start: u16,
        length: u16,
        mutable: bool,
    },
    /// A function: its first parameter, and the function that is left without that.
    Takes(Type, Type),
    /// A function with no parameters.
    Returns(Type),
}

pub struct Types<'a>(pub Table<'a, Shape>);

impl Types<'_> {
    pub fn intern(&mut self, shape: Shape) -> Result<Type, Full> {
        let found = self.0.iter().position(|known| *known == shape);
        let index = found.map_or_else(|| self.0.push(shape), |index| Ok(index as Index))?;
        Ok(Type(index.wrapping_add(Type::FIRST_COMPOUND)))
    }

    pub fn shape(&self, ty: Type) -> Shape {
        self.0.at(ty.0.wrapping_sub(Type::FIRST_COMPOUND)).copied().unwrap_or(Shape::Simple)
    }

    /// How many bytes a value takes. Types that no value has take none.
    pub fn size(&self, mut ty: Type) -> u16 {
        let mut count = 1u16;
        loop {
            let size = match self.shape(ty) {
                Shape::Array { element, length, .. } => {
                    (ty, count) = (element, count.wrapping_mul(length));
                    continue;
                }
                Shape::Simple if ty.is_scalar() => ty.width(),
                Shape::Pointer(_) => 2,
                Shape::Slice(_) => 4,
                _ => 0,
            };
            return count.wrapping_mul(size.into());
        }
    }

    /// How many bytes stand for a value when it is passed. An array goes by its address.
    pub fn width(&self, ty: Type) -> u8 {
        if self.is_array(ty) { 2 } else { self.size(ty) as u8 }
    }

    pub fn is_array(&self, ty: Type) -> bool {
        matches!(self.shape(ty), Shape::Array { .. })
    }

    pub fn is_function(&self, ty: Type) -> bool {
        matches!(self.shape(ty), Shape::Takes(..) | Shape::Returns(_))
    }

    /// Whether a variable can have this type.
    pub fn is_storable(&self, ty: Type) -> bool {
        self.width(ty) > 0
    }

    /// What an array or slice holds.
    pub fn element(&self, ty: Type) -> Option<Type> {
        if let Shape::Array { element, .. } | Shape::Slice(element) = self.shape(ty) { Some(element) } else { None }
    }

    /// How many bytes the parameters of a function take, and its result.
    pub fn function(&self, mut ty: Type) -> (u8, Type) {
        let mut size = 0u8;
        loop {
            match self.shape(ty) {
                Shape::Takes(parameter, rest) => (size, ty) = (size.saturating_add(self.width(parameter)), rest),
                Shape::Returns(result) => return (size, result),
                _ => return (size, Type::VOID),
            }
        }
    }

    /// Whether the values of two types are alike. An array's bounds and `mut` belong to its binding, not its value.
    pub fn agree(&self, mut one: Type, mut other: Type) -> bool {
        while one != other {
            (one, other) = match (self.shape(one), self.shape(other)) {
                (Shape::Pointer(one), Shape::Pointer(other)) | (Shape::Slice(one), Shape::Slice(other)) => (one, other),
                (Shape::Array { element, length, .. }, Shape::Array { element: other, length: count, .. })
                    if length == count =>
                {
                    (element, other)
                }
                _ => return false,
            };
        }
        true
    }
}
