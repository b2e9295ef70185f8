//! Writes postcard's wire format. Postcard's own writer has bounds checks that stay in a build made for size, and the
//! core may have no path to a panic. Postcard still does all the reading.

use core::fmt;

use serde::ser::{self, Impossible, Serialize};

/// Gives each postcard byte of `value` to `output`. Tells whether it was made only of what objects and errors are made
/// of: integers up to 64 bits, bytes, options, tuples, structs and enums.
#[inline]
pub fn serialize(value: &impl Serialize, output: impl FnMut(u8)) -> bool {
    Wire(output).value(value)
}

/// Takes bytes, one or many at a time.
pub(super) trait Put {
    fn byte(&mut self, byte: u8);

    fn bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.byte(byte));
    }
}

impl<F: FnMut(u8)> Put for F {
    fn byte(&mut self, byte: u8) {
        self(byte);
    }
}

pub(super) struct Wire<P>(pub P);

/// A value's last byte, if that is still to be written. The variants of an enum then share one call, and what is left of
/// a `match` that only finds their numbers is arithmetic.
type Last = Option<u8>;

type Result<T = Last> = core::result::Result<T, fmt::Error>;

impl<P: Put> Wire<P> {
    #[inline(always)]
    pub fn value(&mut self, value: &impl Serialize) -> bool {
        self.whole(value).is_ok()
    }

    #[inline(always)]
    fn whole<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if let Some(last) = value.serialize(&mut *self)? {
            self.0.byte(last);
        }
        Ok(())
    }

    #[inline(always)]
    fn variant(&mut self, number: u32) -> Result<()> {
        self.0.byte(small(number)?);
        Ok(())
    }

    /// Seven bits to a byte, the lowest first.
    #[inline]
    fn varint(&mut self, mut value: u32) -> Result {
        while value > 0x7F {
            self.0.byte(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.byte(value as u8);
        Ok(None)
    }
}

/// A variant's number, which is a varint of one byte.
#[inline(always)]
fn small(number: u32) -> Result<u8> {
    if number < 0x80 { Ok(number as u8) } else { Err(fmt::Error) }
}

/// Declares methods of a serializer that refuse their type.
macro_rules! refuse {
    ($($method:ident($($argument:ty),*) -> $result:ty;)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<$result> {
            Err(fmt::Error)
        }
    )*};
}

/// Declares methods of a serializer that only write a variant's number, if there is one.
macro_rules! begin {
    ($($method:ident($($name:tt: $argument:ty),*) $($variant:ident)?;)*) => {$(
        #[inline(always)]
        fn $method(self, $($name: $argument),*) -> Result<Self> {
            $(self.variant($variant)?;)?
            Ok(self)
        }
    )*};
}

type Name = &'static str;

impl<P: Put> ser::Serializer for &mut Wire<P> {
    type Ok = Last;
    type Error = fmt::Error;
    type SerializeSeq = Impossible<Last, fmt::Error>;
    type SerializeMap = Impossible<Last, fmt::Error>;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    #[inline(always)]
    fn serialize_bool(self, value: bool) -> Result {
        self.serialize_u8(value.into())
    }

    #[inline(always)]
    fn serialize_u8(self, value: u8) -> Result {
        Ok(Some(value))
    }

    #[inline(always)]
    fn serialize_i8(self, value: i8) -> Result {
        self.serialize_u8(value.cast_unsigned())
    }

    #[inline(always)]
    fn serialize_u16(self, value: u16) -> Result {
        self.varint(value.into())
    }

    #[inline(always)]
    fn serialize_u32(self, value: u32) -> Result {
        self.varint(value)
    }

    #[inline]
    fn serialize_u64(self, mut value: u64) -> Result {
        while value > u32::MAX.into() {
            self.0.byte(value as u8 | 0x80);
            value >>= 7;
        }
        self.varint(value as u32)
    }

    fn serialize_i16(self, value: i16) -> Result {
        self.serialize_i64(value.into())
    }

    fn serialize_i32(self, value: i32) -> Result {
        self.serialize_i64(value.into())
    }

    /// The sign becomes the lowest bit.
    fn serialize_i64(self, value: i64) -> Result {
        self.serialize_u64((value << 1 ^ value >> 63).cast_unsigned())
    }

    #[inline]
    fn serialize_bytes(self, bytes: &[u8]) -> Result {
        self.varint(bytes.len().try_into().map_err(|_| fmt::Error)?)?;
        self.0.bytes(bytes);
        Ok(None)
    }

    #[inline(always)]
    fn serialize_none(self) -> Result {
        self.varint(0)
    }

    #[inline(always)]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        self.variant(1)?;
        self.whole(value)?;
        Ok(None)
    }

    #[inline(always)]
    fn serialize_unit_variant(self, _: Name, variant: u32, _: Name) -> Result {
        Ok(Some(small(variant)?))
    }

    #[inline(always)]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Result {
        value.serialize(self)
    }

    #[inline(always)]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: Name, variant: u32, _: Name, value: &T) -> Result {
        self.variant(variant)?;
        value.serialize(self)
    }

    fn collect_str<T: fmt::Display + ?Sized>(self, _: &T) -> Result {
        Err(fmt::Error)
    }

    begin! {
        serialize_tuple(_: usize);
        serialize_tuple_struct(_: Name, _: usize);
        serialize_struct(_: Name, _: usize);
        serialize_tuple_variant(_: Name, variant: u32, _: Name, _: usize) variant;
        serialize_struct_variant(_: Name, variant: u32, _: Name, _: usize) variant;
    }

    refuse! {
        serialize_f32(f32) -> Last;
        serialize_f64(f64) -> Last;
        serialize_char(char) -> Last;
        serialize_str(&str) -> Last;
        serialize_unit() -> Last;
        serialize_unit_struct(Name) -> Last;
        serialize_seq(Option<usize>) -> Self::SerializeSeq;
        serialize_map(Option<usize>) -> Self::SerializeMap;
    }
}

/// The parts of a compound value just follow one another.
macro_rules! compound {
    ($($kind:ident $method:ident $($name:ty)?;)*) => {$(
        impl<P: Put> ser::$kind for &mut Wire<P> {
            type Ok = Last;
            type Error = fmt::Error;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $name,)? value: &T) -> Result<()> {
                self.whole(value)
            }

            #[inline(always)]
            fn end(self) -> Result {
                Ok(None)
            }
        }
    )*};
}
compound! {
    SerializeTuple serialize_element;
    SerializeTupleStruct serialize_field;
    SerializeTupleVariant serialize_field;
    SerializeStruct serialize_field Name;
    SerializeStructVariant serialize_field Name;
}
