//! Tokens, and which of them a word is.

use bas_tables::split;

use super::Fault;
use crate::error::Full;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'t> {
    LineEnd,
    /// One of `+ - * / ^ ( ) [ ] , # ~ ?`.
    Mark(u8),
    Whole(u64),
    Float(f64),
    /// Without its quotes.
    String(&'t [u8]),
    /// Without its sigil, like the next two.
    Label(&'t [u8]),
    Constant(&'t [u8]),
    Type(&'t [u8]),
    /// A built-in type, by its width in bits.
    Field(u8),
    Directive(Directive),
    /// `lo` or `hi`, by the first bit that it keeps.
    Byte(u8),
    /// `x`, which may also be the 6502's register.
    Times {
        spaced: bool,
    },
    /// An atom in upper case.
    Register {
        name: Atom,
        shadow: bool,
    },
    Condition(Atom),
    /// Any other atom: usually a mnemonic.
    Atom(Atom),
    /// A piece of a documentation comment.
    Documentation(&'t [u8]),
    Bad(Fault),
    Full(Full),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directive {
    Cpu,
    Section,
    Ram,
    Export,
    Import,
    Include,
    Incbin,
    Map,
}

/// The first eight bytes of an atom. No keyword, mnemonic or register has as many.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Atom(u64);

impl Atom {
    /// The bit that makes each letter lower-case. Digits have it too.
    const CASE: u64 = u64::MAX / 0xFF * 0x20;

    #[inline]
    pub const fn new(name: &[u8]) -> Self {
        Self(split(name).0)
    }

    /// The letters that eight bytes start with, and how many they are.
    #[cfg(not(target_os = "none"))]
    #[inline]
    pub fn leading(crate::input::Wide(bytes): crate::input::Wide) -> (Self, usize) {
        const ONES: u64 = u64::MAX / 0xFF;
        // Each sum carries into the top bit of a byte that is at least `a`, or beyond `z`.
        let lower = bytes | Self::CASE;
        let (from_a, past_z) = (lower.wrapping_add(ONES * 0x1F), lower.wrapping_add(ONES * 0x05));
        let length = ((!from_a | past_z | bytes) & (ONES << 7)).trailing_zeros() / 8;
        (Self(bytes & !u64::MAX.unbounded_shl(8 * length)), length as usize)
    }

    /// As the tables look it up.
    #[inline]
    pub fn split(self) -> (u64, &'static [u8]) {
        (self.0, &[])
    }

    #[inline]
    pub fn lower_case(self) -> Self {
        Self(self.0 | (self.0 >> 1 & Self::CASE))
    }

    /// Calls `read` with its text and then `suffix`, as far as they fit eight bytes.
    #[inline]
    pub fn spelled<T>(self, suffix: Self, read: impl FnOnce(&[u8]) -> T) -> T {
        let length = |bits: u64| 8 - bits.leading_zeros() / 8;
        let bits = self.0 | suffix.0.unbounded_shl(8 * length(self.0));
        read(bits.to_le_bytes().get(..length(bits) as usize).unwrap_or_default())
    }
}

/// Names an [`Atom`] for each text, so that it can be a pattern.
macro_rules! atoms {
    ($($name:ident $text:literal)*) => {$(pub const $name: super::Atom = super::Atom::new($text);)*};
}

pub(super) mod atom {
    atoms!(NOTHING b"" BOOL b"bool" NYBL b"nybl" BYTE b"byte" WORD b"word" LONG b"long" LO b"lo" HI b"hi");
    atoms!(CPU b"cpu" SECTION b"section" RAM b"ram" EXPORT b"export" IMPORT b"import");
    atoms!(INCLUDE b"include" INCBIN b"incbin" MAP b"map" Z80 b"z80" SM83 b"sm83" EX b"ex");
    atoms!(NZ b"nz" Z b"z" NC b"nc" PO b"po" PE b"pe" P b"p" M b"m" X b"x" Y b"y");
    atoms!(A b"a" B b"b" C b"c" D b"d" E b"e" H b"h" L b"l" AF b"af" BC b"bc" DE b"de" HL b"hl" SP b"sp");
}

impl Token<'_> {
    /// `atom = letter (letter | digit)*`
    #[inline(always)]
    pub fn of_atom(name: Atom) -> Self {
        use atom::*;
        if name.0 & Atom::CASE == 0 {
            return Self::Register { name: name.lower_case(), shadow: false };
        }
        match name {
            NZ | Z | NC | C | PO | PE | P | M => Self::Condition(name),
            X => Self::Times { spaced: false },
            BOOL => Self::Field(1),
            NYBL => Self::Field(4),
            BYTE => Self::Field(8),
            WORD => Self::Field(16),
            LONG => Self::Field(32),
            LO => Self::Byte(0),
            HI => Self::Byte(8),
            CPU => Self::Directive(Directive::Cpu),
            SECTION => Self::Directive(Directive::Section),
            RAM => Self::Directive(Directive::Ram),
            EXPORT => Self::Directive(Directive::Export),
            IMPORT => Self::Directive(Directive::Import),
            INCLUDE => Self::Directive(Directive::Include),
            INCBIN => Self::Directive(Directive::Incbin),
            MAP => Self::Directive(Directive::Map),
            _ => Self::Atom(name),
        }
    }

    /// Whether an expression can start with it.
    #[inline]
    pub fn starts_value(&self) -> bool {
        use Token::*;
        matches!(self, Whole(_) | Float(_) | String(_) | Label(_) | Constant(_) | Byte(_) | Mark(b'-' | b'('))
    }
}

/// `name = identifier ("." identifier)*`, for a text of letters, digits, `_` and `.`.
#[inline]
pub(super) fn is_name(text: &[u8]) -> bool {
    let mut at_start = true;
    for &byte in text {
        if at_start && byte <= b'9' {
            return false;
        }
        at_start = byte == b'.';
    }
    !at_start
}
