//! What can be wrong with BBAE text.

use serde::{Deserialize, Serialize};

/// A fault that only BBAE has. Where the subject is two types, a comma separates them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// It stands where the grammar wants something else.
    Unexpected(Expected),
    /// The statement ends too soon.
    Missing(Expected),
    /// It starts like a number, but is none.
    Number,
    /// It is a literal outside the range of its type, the subject.
    LiteralRange,
    /// It is not a whole number from 0 to this.
    Count(u32),
    /// It is an alignment that is no power of 2.
    Alignment,
    /// It is a span of no bytes.
    EmptySpan,
    /// A type or a stack frame is too large.
    TooLarge,
    /// It is allowed only in a function.
    OutsideFunction,
    /// It is allowed only between functions.
    InsideFunction,
    /// The source ends in this function.
    Unfinished,
    /// An `arg` does not follow `func`, `block` or another `arg`.
    LateArgument,
    /// A `stack_slot` follows a statement or a block.
    LateSlot,
    /// A statement follows the end of its block.
    Unreachable,
    /// The block before this directive does not end in `goto`, `return` or `exit`.
    FallsThrough,
    /// It is no value of this block.
    UnknownValue,
    /// It is no block of this function.
    UnknownBlock,
    /// It is a value or a stack slot already.
    ValueTwice,
    /// It is a block already.
    BlockTwice,
    /// It is a type, so it cannot name a value.
    Reserved,
    /// The first type is needed, and it has the second.
    Mismatch,
    /// Its type, the subject, is not of this kind.
    Kind(Kind),
    /// `trim` would widen, or an extension narrow, the second type to the first.
    Direction,
    /// `bitcast` would change the size, from that of the second type to that of the first.
    Resized,
    /// The function returns the subject, but `return` has no value.
    NoResult,
    /// The function returns nothing, but `return` has a value.
    NeedlessResult,
    /// A jump and its block differ in their number of arguments.
    Arity {
        /// As many as the other one has.
        expected: u32,
        /// The line of the other one.
        line: u32,
    },
    /// The block's argument has the second type, but the jump on this line passed the first.
    Passed(u32),
    /// The parts of a `build` or a `static` do not add up to its type.
    Size {
        /// The bytes of the type.
        expected: u32,
        /// The bytes given.
        found: u32,
    },
    /// A part ends at byte `end` of an aggregate that has only `size`.
    Bounds {
        /// Where the part ends.
        end: u32,
        /// The size of the aggregate.
        size: u32,
    },
    /// It is the number of no register.
    Register,
    /// It is a register that the list has named before.
    RegisterTwice,
    /// The stack pointer is given a value.
    StackPointer,
    /// `_global_init` has an argument or a result.
    Initializer,
    /// Inline code leaves its section or asks for a file.
    InlineDirective,
    /// It has a non-breaking space in it.
    Space,
}

/// What the grammar wants next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Expected {
    /// A directive, an instruction, or a name and `=`.
    Statement,
    /// An operation or a literal.
    Operation,
    /// `=`
    Equals,
    /// The name of a new value.
    Name,
    /// The name of a function, global or static.
    Symbol,
    /// The name of a block.
    Label,
    /// A type.
    Type,
    /// A type or a number of bytes.
    Size,
    /// A name or a literal.
    Value,
    /// A whole number.
    Count,
    /// `goto`
    Goto,
    /// `returns` and a type, or nothing.
    Returns,
    /// A type, or nothing.
    AnyType,
    /// A value, or nothing.
    AnyValue,
    /// Any number of values.
    Values,
    /// A byte.
    Byte,
    /// Any number of bytes.
    Bytes,
    /// Pairs of a new name and a register, then `<-`.
    Outputs,
    /// Bytes or text, then `<-`.
    Code,
    /// Pairs of a value and a register.
    Inputs,
    /// The number of a register.
    Register,
    /// In an aggregate: `packed` or `align.N`.
    Align,
    /// In an aggregate: `i.N` or `f.N`, or `}` after the first.
    Span,
    /// A decorator, or nothing.
    Decorators,
}

/// A kind of type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Kind {
    /// `i8` to `i64`.
    Integer,
    /// `f32` and `f64`.
    Float,
    /// The integers and the floats.
    Scalar,
    /// The types in braces.
    Aggregate,
}
