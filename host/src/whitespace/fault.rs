//! What can go wrong in a run, and the words for it.

use std::{fmt, io};

use super::heap::MAX_FAR;
use super::program::Flaw;
use super::stack::MAX_DEPTH;

/// Why a run ended before `end`.
pub enum Fault {
    Flaw(Flaw),
    NoLabel,
    RanOff,
    Underflow,
    Overflow,
    DivisionByZero,
    NoCall,
    TooDeep,
    HeapFull,
    NoCharacter(i64),
    NoNumber(String),
    Io(io::Error),
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flaw(Flaw::NoInstruction) => write!(out, "the text here is no Whitespace instruction"),
            Self::Flaw(Flaw::LargeNumber) => write!(out, "the number does not fit in 64 bits"),
            Self::NoLabel => write!(out, "the label is not defined"),
            Self::RanOff => write!(out, "the program ran off its end; stop it with `end`"),
            Self::Underflow => write!(out, "the stack is empty or holds too few items"),
            Self::Overflow => write!(out, "overflow: the result does not fit in 64 bits"),
            Self::DivisionByZero => write!(out, "division by zero"),
            Self::NoCall => write!(out, "there is no call to return from"),
            Self::TooDeep => write!(out, "the stack is more than {MAX_DEPTH} deep"),
            Self::HeapFull => write!(out, "the heap has more than {MAX_FAR} cells at far addresses"),
            Self::NoCharacter(value) => write!(out, "{value} is not a character"),
            Self::NoNumber(line) if line.is_empty() => write!(out, "the input has no number left"),
            Self::NoNumber(line) => write!(out, "the input {line:?} is not a 64-bit number"),
            Self::Io(error) => write!(out, "{error}"),
        }
    }
}
