//! What can be wrong with Gold text.

use serde::{Deserialize, Serialize};

use crate::Int;

/// A fault that only Gold has. Types in a subject are written as in a signature, with a space between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// This byte starts no token, or may not be in a string.
    Character(u8),
    /// It starts with a digit and is no number.
    Number,
    /// It is a run of punctuation and no operator.
    Operator,
    /// A string has an unknown escape.
    Escape,
    /// A string does not end on its line.
    OpenString,
    /// A comment does not end.
    OpenComment,
    /// The subject, a token, is due here.
    Expected,
    /// A name is due here.
    ExpectedName,
    /// A type is due here.
    ExpectedType,
    /// A value is due here.
    ExpectedValue,
    /// An expression stands as a statement, and is no call.
    Unused,
    /// It may only be in a function.
    OutsideFunction,
    /// It may only be at the top level.
    InsideFunction,
    /// It may only be in a loop.
    OutsideLoop,
    /// A block lacks the subject, its last token.
    Unclosed,
    /// It belongs to no open block.
    Unopened,
    /// It is not defined.
    Undefined,
    /// Its definition needs itself.
    Circular,
    /// The subject is a unit and a name that it does not export, with a space between.
    NotExported,
    /// Arrays and slices do not have it.
    NoMember,
    /// The interface of the unit cannot be read.
    DamagedUnit,
    /// The subject is the type that is needed, and the one that was given.
    Mismatch,
    /// The subject is two types that the operator cannot combine.
    Operands,
    /// The subject is a type that is not of the needed sort.
    Needs(Need),
    /// The subject is a type that does not hold this number.
    DoesNotFit(Int),
    /// It takes its type from its context, which gives none that suits.
    NoContext,
    /// It must be known at compile time.
    NotKnown,
    /// It may not be written.
    Immutable,
    /// It is not in memory.
    NoAddress,
    /// An index is not from the first number up to before the second.
    OutOfBounds(u16, u32),
    /// An array's bounds are reversed or beyond the address space.
    Bounds,
    /// A pointer type points to an array.
    PointerToArray,
    /// A constant would need memory.
    ConstantArray,
    /// A call has too few arguments.
    TooFewArguments,
    /// A call has too many arguments.
    TooManyArguments,
    /// The parameters take more than this many bytes.
    Parameters(u8),
    /// A function with a result can reach its end.
    MissingReturn,
    /// This call of it leads back to the caller.
    Recursion,
    /// The unit takes more bytes than BASIC leaves a program.
    TooLarge,
    /// Literals or types are nested too deeply.
    TooDeep,
}

/// A sort of type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Need {
    /// Any integer type.
    Integer,
    /// An unsigned one.
    Unsigned,
    /// `u8` or `u16`.
    Index,
    /// An array or a slice.
    Sequence,
    /// A pointer.
    Pointer,
    /// A function or a pointer to one.
    Function,
    /// Any type that a variable can have.
    Value,
}
