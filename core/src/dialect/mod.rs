//! The five source languages. Each turns text into instructions, data and labels, and knows no opcode.

pub mod bas;
pub mod bbae;
pub mod gold;
pub mod retronym;
pub mod whitespace;

use serde::{Deserialize, Serialize};

use crate::emit::Emitter;
use crate::input::Cursor;
use crate::memory::{Arena, Held};
use crate::{Cpu, Span, Wanted};

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Dialect {
    /// Bootstrap Assembly Syntax, for every CPU.
    Bas,
    /// The BBAE intermediate language, for x86-64.
    Bbae,
    /// Retronym, for the 8-bit CPUs.
    Retronym,
    /// Lime Whitespace assembly.
    Whitespace,
    /// The Gold language, for the 6502.
    Gold,
}

impl Dialect {
    /// The only CPU that it can target, if there is just one.
    pub fn cpu(self) -> Option<Cpu> {
        match self {
            Self::Bas | Self::Retronym => None,
            Self::Bbae => Some(Cpu::X86_64),
            Self::Whitespace => Some(Cpu::Whitespace),
            Self::Gold => Some(Cpu::Mos6502),
        }
    }
}

/// A dialect's state machine.
pub(crate) trait Parse {
    /// Reads until the cursor is empty or `out` is [paused](Emitter::paused). Every file's text ends in a newline.
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>);

    /// Takes the next bytes of a file that was requested and is not source text.
    fn feed_bytes(&mut self, bytes: &[u8], out: &mut Emitter<'_>) {
        out.bytes(bytes, out.requested_at()).ok();
    }

    /// A requested file has ended, or was not supplied. This may make the next request.
    fn closed(&mut self, _wanted: Wanted, _out: &mut Emitter<'_>) {}

    /// The main source has ended. If this makes a request, it is called again after that file.
    fn finish(&mut self, end: Span, out: &mut Emitter<'_>);
}

/// Declares the choice among the parsers that this build has.
macro_rules! parsers {
    ($($feature:literal $variant:ident $module:ident),*) => {
        #[allow(clippy::large_enum_variant, reason = "there is no heap to box one in")]
        pub(crate) enum Parser<'a> {
            $(#[cfg(feature = $feature)] $variant(Held<'a, $module::Parser<'a>>),)*
            LeftOut(core::marker::PhantomData<Arena<'a>>),
        }

        impl<'a> Parser<'a> {
            #[inline]
            pub fn new(dialect: Dialect, arena: &mut Arena<'a>) -> Self {
                match dialect {
                    $(#[cfg(feature = $feature)] Dialect::$variant => {
                        arena.hold($module::Parser::new).map_or(Self::LeftOut(core::marker::PhantomData), Self::$variant)
                    })*
                    #[allow(unreachable_patterns, reason = "a build may have every dialect")]
                    _ => Self::LeftOut(core::marker::PhantomData),
                }
            }

            pub fn get(&mut self) -> Option<&mut dyn Parse> {
                match self {
                    $(#[cfg(feature = $feature)] Self::$variant(parser) => Some(parser as &mut $module::Parser<'a>),)*
                    Self::LeftOut(_) => None,
                }
            }
        }
    };
}
parsers!("bas" Bas bas, "bbae" Bbae bbae, "retronym" Retronym retronym, "whitespace" Whitespace whitespace, "gold" Gold gold);
