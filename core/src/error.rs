//! What can be wrong with a source. Errors are small values; turning them into words is the caller's job.
//!
//! The serial protocol carries these types, so new variants go at the end.

use bas_tables::Field;
#[doc(hidden)]
pub use bas_tables::{Mnemonic, Row};
use serde::{Deserialize, Serialize};

use crate::dialect::{bas, bbae, gold, retronym, whitespace};
use crate::object::SectionKind;
use crate::{Cpu, Int};

/// Some bytes of one source line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Span {
    /// 0 for the main source, else the number given to [`Assembler::open`](crate::Assembler::open).
    pub file: u16,
    /// From 1. Line 0 stands for the options.
    pub line: u32,
    /// In bytes, from 1.
    pub column: u32,
    /// In bytes.
    pub length: u16,
}

impl Span {
    /// From the start of `self` to the end of `last`, if that is on the same line.
    #[inline]
    pub(crate) fn to(self, last: Self) -> Self {
        let length = last.column.wrapping_add(last.length.into()).saturating_sub(self.column);
        if last.line == self.line { Self { length: length.try_into().unwrap_or(u16::MAX), ..self } } else { self }
    }
}

/// A fault and its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Error {
    /// Where.
    pub span: Span,
    /// What.
    pub fault: Fault,
    /// The number and the field, if the fault is that the one does not fit the other.
    pub filling: Option<Filling>,
}

/// The run had errors, which its observer was told of. Its output is not usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Failed;

/// The cause of an error or warning. "It" is the subject that comes with the report, or else the text of the span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// A table in the lent memory is full. This ends the run; one with more memory gets further.
    Full(Full),
    /// The output refused bytes. This ends the run.
    Output,
    /// The dialect was left out of this build.
    DialectLeftOut,
    /// The CPU was left out of this build.
    CpuLeftOut(Cpu),
    /// Neither the source nor the options name a CPU.
    NoCpu,
    /// The source names a CPU other than this one, which was already chosen.
    OtherCpu(Cpu),
    /// The target is declared twice, or after the first section began.
    LateTarget,
    /// The caller could not supply it, a file.
    NoFile,
    /// Files include one another more deeply than this.
    IncludeDepth(u8),
    /// It is used but not defined.
    Undefined(SymbolKind),
    /// It was defined before: on this line, or 0 if that is not known.
    Duplicate(u32),
    /// It is exported twice.
    DuplicateExport,
    /// It, a section, was first named with another type, alignment or address.
    SectionDiffers,
    /// A section of this type holds no bytes.
    NoBytes(SectionKind),
    /// The section would grow past this many bytes.
    SectionTooLarge(u32),
    /// An instruction does not start at a multiple of this.
    Misaligned(u8),
    /// A DEC would get a second section, or a TAB an unnamed one.
    DecSection,
    /// A DEC would get an import.
    DecImport,
    /// A value in a DEC depends on where it is loaded.
    DecRelocation,
    /// A value cannot be computed or stored.
    Misfit(Misfit),
    /// It is no mnemonic of this CPU.
    UnknownMnemonic(Cpu),
    /// It is no register or keyword of this CPU.
    UnknownWord(Cpu),
    /// An instruction has more operands than any form.
    TooManyOperands,
    /// No form of the instruction takes these operands.
    Refused(Refusal),
    /// A warning: a label as an immediate is a distance, not an address.
    LabelAsImmediate,
    /// A warning from this CPU's encoder, with the number of an objection in its table.
    Caution(Cpu, u8),
    /// A fault of BAS.
    Bas(bas::Fault),
    /// A fault of BBAE.
    #[cfg_attr(not(feature = "bbae"), serde(skip_serializing))]
    Bbae(bbae::Fault),
    /// A fault of Retronym.
    #[cfg_attr(not(feature = "retronym"), serde(skip_serializing))]
    Retronym(retronym::Fault),
    /// A fault of Whitespace assembly.
    #[cfg_attr(not(feature = "whitespace"), serde(skip_serializing))]
    Whitespace(whitespace::Fault),
    /// A fault of Gold.
    #[cfg_attr(not(feature = "gold"), serde(skip_serializing))]
    Gold(gold::Fault),
}

impl Fault {
    /// Whether the output is usable in spite of it.
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::LabelAsImmediate | Self::Caution(..))
    }

    /// What is wrong with a value, whether that stands alone or in an instruction.
    pub fn misfit(&self) -> Option<Misfit> {
        match *self {
            Self::Misfit(misfit) | Self::Refused(Refusal { miss: Miss::Value(misfit), .. }) => Some(misfit),
            _ => None,
        }
    }
}

/// Lets `?` and `into` lift each narrower fault.
macro_rules! lift {
    ($($variant:ident($from:ty)),*) => {$(
        impl From<$from> for Fault {
            fn from(fault: $from) -> Self {
                Self::$variant(fault)
            }
        }
    )*};
}
lift!(Full(Full), Misfit(Misfit), Bas(bas::Fault), Bbae(bbae::Fault), Retronym(retronym::Fault));
lift!(Whitespace(whitespace::Fault), Gold(gold::Fault));

/// A full table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Full {
    /// Which.
    pub store: Store,
    /// How many entries it has room for.
    pub capacity: u32,
}

/// The tables in lent memory, by what they hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Store {
    /// Labels, constants and imports.
    Symbols,
    /// The bytes of the names in another table.
    Names,
    /// References that wait for their labels.
    References,
    /// Sections.
    Sections,
    /// Exports.
    Exports,
    /// The bytes of the token or statement being read.
    Text,
    /// Macros.
    Macros,
    /// Tokens kept for later.
    Tokens,
    /// Types.
    Types,
    /// Variables and the values of a function.
    Values,
    /// The blocks of a function.
    Blocks,
    /// Functions.
    Functions,
    /// Calls between functions.
    Calls,
    /// The objects being linked.
    Objects,
    /// Instructions that a compiler has yet to encode.
    Instructions,
}

/// The kinds of name that can be undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SymbolKind {
    /// A label.
    Label,
    /// A constant.
    Constant,
    /// A label or constant of another object.
    Import,
    /// A relative label further on in the section.
    Ahead,
    /// A relative label further back in the section.
    Behind,
}

/// Why a value cannot be computed or stored. The first three come with a [`Filling`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Misfit {
    /// It is outside the field's [`limits`](Filling::limits).
    Range,
    /// It is not a multiple of the field's scale.
    Multiple,
    /// The field holds only certain bit patterns.
    Pattern,
    /// A literal distance has no sign.
    SignNeeded,
    /// A literal that is never negative has a sign.
    SignRefused,
    /// It must be known at its own line.
    Unknown,
    /// It combines unknowns in a way that no relocation can.
    TooComplex,
    /// It needs more than 65 bits.
    Overflow,
    /// It divides by zero.
    DivisionByZero,
    /// It shifts by a negative count.
    NegativeShift,
}

impl Misfit {
    /// Whether it is a number that is known, and that its field refuses.
    pub(crate) fn has_filling(self) -> bool {
        matches!(self, Self::Range | Self::Multiple | Self::Pattern)
    }
}

/// A number, and the field that it is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Filling {
    /// The field.
    #[doc(hidden)]
    pub field: Field,
    /// The number, measured from the field's origin.
    pub value: Int,
}

/// The row of an instruction table that came closest, and what stopped it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Refusal {
    /// Whose table.
    pub cpu: Cpu,
    /// The mnemonic, whose other rows are the alternatives.
    #[doc(hidden)]
    pub mnemonic: Mnemonic,
    /// The closest row.
    #[doc(hidden)]
    pub row: Row,
    /// What stopped it.
    pub miss: Miss,
    /// The index of the operand where it stopped. Each bracket counts as one.
    pub operand: u8,
    /// The marks that the target's version and features rule out.
    pub forbidden: u16,
}

/// Why a row of an instruction table does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Miss {
    /// The operand is not what its slot takes.
    Operand,
    /// The operands end where another is due.
    Missing,
    /// The row ends before the operand.
    Extra,
    /// The operand's value does not fit.
    Value(Misfit),
    /// The encoder has the objection with this number in its table.
    Objection(u8),
    /// The row has a mark that is ruled out.
    Feature,
}

impl From<Misfit> for Miss {
    fn from(misfit: Misfit) -> Self {
        Self::Value(misfit)
    }
}
