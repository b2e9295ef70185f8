//! What can be wrong with Retronym text.

use serde::{Deserialize, Serialize};

use crate::Cpu;

/// A fault that only Retronym has. "It" is the subject of the report, or else the text of its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// This byte starts no token.
    Character(u8),
    /// It is a malformed number.
    Number,
    /// It is a literal with more digits than these.
    Digits(u8),
    /// It is a malformed name.
    Name,
    /// It is a malformed hint, or follows no register or condition.
    Hint,
    /// It is a keyword, mnemonic, register or condition in the wrong letter case.
    LetterCase,
    /// The register has no shadow on this CPU.
    NoShadow(Cpu),
    /// A string has no bytes.
    EmptyString,
    /// A string reaches the end of its line.
    OpenString,
    /// A documentation block reaches the end of its file.
    OpenBlock,
    /// It stands where something else is due.
    Expected(Due),
    /// It is in column 0, but defines nothing.
    NotIndented,
    /// It is a directive, but not in column 0.
    Indented,
    /// The repetition operator lacks a blank on one side.
    TightRepetition,
    /// The options name a CPU that is not an 8-bit one.
    WideCpu(Cpu),
    /// It is a local label with no procedure above it.
    NoProcedure,
    /// It is no type.
    UndefinedType,
    /// It, an exported constant, is a fraction or depends on a place.
    Unexportable,
    /// It has a fraction.
    Fraction,
    /// A float is too large for 64 bits.
    FloatOverflow,
    /// It is a list, where one value is due.
    List,
    /// It does more with a label that is not yet placed than a relocation can.
    Unplaced,
    /// It must be known at its own line.
    Unknown,
    /// It is a negative count.
    NegativeCount,
    /// It gives more values than the bytes that are left can hold.
    TooManyValues {
        /// How many values, or the greatest `u32` for more.
        values: u32,
        /// How many bytes.
        room: u32,
    },
    /// It is a type that no address space can hold.
    HugeType,
    /// It is a value for a record with no fields.
    EmptyRecord,
    /// The row that starts here ends early.
    Unfilled {
        /// How many values it got.
        filled: u32,
        /// How many it needs.
        fields: u32,
    },
    /// It would put bytes into a `ram` section.
    InRam,
    /// It is no address of this CPU.
    Address(Cpu),
    /// A jump has an immediate operand.
    ImmediateTarget,
    /// It is a lower-case word that this CPU does not know, and could be meant as an operand or as a mnemonic.
    Atom(Cpu),
}

/// What the grammar needs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Due {
    /// An instruction, a type or a value.
    Statement,
    /// A value.
    Value,
    /// An operand.
    Operand,
    /// A type.
    Type,
    /// A string.
    String,
    /// The name of a CPU.
    Cpu,
    /// A label or a constant.
    Symbol,
    /// This closing bracket.
    Close(u8),
    /// The end of the line.
    LineEnd,
}
