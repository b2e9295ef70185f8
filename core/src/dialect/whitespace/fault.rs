//! What can be wrong with Lime Whitespace assembly text.

use serde::{Deserialize, Serialize};

/// A fault that only Lime Whitespace assembly has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// This byte starts no token.
    Character(u8),
    /// It starts like a number, but is none.
    Number,
    /// It is outside the signed 64-bit range.
    NumberRange,
    /// It has too many digits, counting leading zeros.
    NumberLength,
    /// Quotes do not hold exactly one byte or escape.
    Quotes,
    /// A dot has no name after it.
    LabelName,
    /// A block comment is still open at the end.
    OpenComment,
    /// It is neither a mnemonic nor a macro defined so far.
    UnknownWord,
    /// It, an instruction, is not followed by a number.
    NeedsNumber,
    /// It, an instruction, is not followed by a label.
    NeedsLabel,
    /// It is an operand that no instruction takes.
    LooseOperand,
    /// `macro` is not followed by a name.
    MacroName,
    /// It, a mnemonic, cannot name a macro.
    MacroMnemonic,
    /// A macro's name is not followed by `[`.
    MacroBody,
    /// A macro is still open at the end, or at the next `macro`.
    OpenMacro,
    /// A macro defines it, a label.
    LabelInMacro,
    /// It, a macro, expands to more tokens than a file is allowed.
    Expansion,
}
