//! What can be wrong with BAS text.

use serde::{Deserialize, Serialize};

/// A fault that only BAS has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// This byte starts no token.
    Character(u8),
    /// A backtick starts a macro.
    Macro,
    /// Something else should be here.
    Expected(Expected),
    /// This bracket or quote is not closed.
    Unclosed(u8),
    /// A backslash starts no known escape.
    Escape,
    /// A literal has no digits.
    NoDigits,
    /// A literal holds this byte, which is no digit of its base.
    Digit(u8),
    /// A fraction is finer or larger than any instruction holds.
    Fraction,
    /// A number has no `$`.
    BareNumber,
    /// The statement that just failed lost the rest of a line to this comment, which looks like a number.
    HashComment,
    /// A relative label is used with no direction.
    NoDirection,
    /// A label is defined after an instruction on its line.
    LateLabel,
    /// A mnemonic's modifiers and predicate are empty or out of order.
    Spelling,
    /// A register range has ends of different kinds, or runs backwards.
    ListRange,
    /// One operand has a second operator or slice.
    SecondOperator,
    /// A label or an address is not just offset.
    LabelOperator,
    /// A label is the right operand of a number.
    LabelOnRight,
    /// An external constant is a left operand.
    ExternalOnLeft,
    /// A slice does not run from a top bit of at most 64 down.
    SliceBounds,
    /// A constant is defined from a label or an external symbol.
    NotConstant,
    /// A constant needs more than this many bits.
    ConstantRange(u8),
    /// It is no directive.
    UnknownDirective,
    /// It, a key of a directive, is given twice.
    RepeatedKey,
    /// It is no architecture.
    UnknownArch,
    /// An alignment is not a power of 2 from this to 2³².
    Alignment(u8),
    /// A directive other than `.b` is given a string as data.
    WideString,
    /// It, a module, is named in `.extern` twice.
    RepeatedModule,
    /// The first argument of `.import` is not an ABI, and no `;` stands in for one.
    ImportAbi,
    /// The source ends inside the statement that starts here.
    Unfinished,
}

/// What the grammar allows at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Expected {
    /// A label, a directive or an instruction.
    Statement,
    /// An operand of an instruction.
    Operand,
    /// A register or other keyword.
    Register,
    /// A literal or a symbol.
    Value,
    /// Letters, digits and underscores.
    Name,
    /// A string in quotes.
    String,
    /// A number with no `$`: a lane, or a bound of a slice.
    Index,
    /// This mark.
    Mark(u8),
    /// This separator, or the end of the statement.
    Separator(u8),
    /// The end of the statement.
    End,
    /// `arch`, `os` or `abi`.
    TripleKey,
    /// `type` or `align`.
    SectionKey,
    /// A section type.
    SectionType,
    /// `:label` or `!constant`.
    Symbol,
}
