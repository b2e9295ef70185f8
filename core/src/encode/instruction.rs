//! An instruction as a dialect hands it to an encoder: an operation and a flat list of operands and brackets.

use arrayvec::ArrayVec;
use bas_tables::{Class, MAX_NAME, MAX_OPERANDS, Mnemonic, Set, Word};

use crate::error::Span;
use crate::int::Int;
use crate::memory::ONLY_THUMB;
use crate::value::{Sense, Value};

/// A `FLOAT` operand's value is the number times this.
pub(crate) const FLOAT_UNIT: i64 = 10_000_000;

/// A mnemonic as it was written, in lower case: `name(.modifier)*(|predicate)?`, with no part empty.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'s>(pub &'s [u8]);

impl<'s> Spelling<'s> {
    /// The name, then each modifier.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = &'s [u8]> + Clone {
        self.0.split(|&byte| byte == b'|').next().unwrap_or_default().split(|&byte| byte == b'.')
    }

    pub fn predicate(self) -> Option<&'s [u8]> {
        self.0.split(|&byte| byte == b'|').nth(1)
    }

    /// The mnemonic that all the parts and the predicate make when joined.
    pub fn joined(self, set: &Set) -> Option<Mnemonic> {
        let mut name = ArrayVec::<u8, MAX_NAME>::new();
        for &byte in self.0 {
            if !matches!(byte, b'.' | b'|') {
                name.try_push(byte).ok()?;
            }
        }
        set.mnemonic(&name)
    }
}

/// The mnemonic that `parts` make when joined.
pub(crate) fn join<'s>(set: &Set, parts: impl IntoIterator<Item = &'s [u8]>) -> Option<Mnemonic> {
    let mut name = ArrayVec::<u8, MAX_NAME>::new();
    parts.into_iter().flatten().try_for_each(|&byte| name.try_push(byte)).ok()?;
    set.mnemonic(&name)
}

/// What a [`Spelling`] means to its CPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Operation {
    pub mnemonic: Mnemonic,
    /// What is not part of the mnemonic, such as a condition, a size or a prefix, in the CPU's own encoding.
    pub modifiers: u16,
}

impl From<Mnemonic> for Operation {
    fn from(mnemonic: Mnemonic) -> Self {
        Self { mnemonic, modifiers: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand {
    pub class: Class,
    /// Its index among the instruction's values, or beyond them all.
    value: u8,
    /// The number of a word, lane or scale, or of a list's first member. That of a value is the value itself, if it is
    /// small, known and written with no sign, and else `u16::MAX`.
    pub number: u16,
    pub span: Span,
}

impl Operand {
    /// One that is not a value.
    #[inline(always)]
    pub fn new(class: Class, number: u16, span: Span) -> Self {
        Self { class, value: u8::MAX, number, span }
    }
}

/// The members of a list in braces. An instruction has at most one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct List {
    /// Their classes, a [`Class::bit`] each.
    pub classes: u64,
    /// Their numbers, a bit each.
    pub numbers: u32,
    /// How many were written.
    pub count: u8,
    /// Whether any is not the one after the one before, modulo 32.
    pub has_gaps: bool,
    /// Whether any was written twice.
    pub has_twins: bool,
    pub last: u8,
}

impl List {
    pub fn add(&mut self, word: Word) {
        let (class, number) = (word.class.bit(), 1u32.unbounded_shl(word.number.into()));
        if self.count > 0 {
            self.has_gaps |= word.number != (self.last.wrapping_add(1) % 32).into();
            self.has_twins |= self.numbers & number != 0;
        }
        (self.classes, self.numbers) = (self.classes | class, self.numbers | number);
        (self.count, self.last) = (self.count.saturating_add(1), word.number as u8);
    }
}

#[derive(Clone, Default)]
#[repr(C)]
pub(crate) struct Instruction {
    pub list: List,
    pub operation: Operation,
    /// Set when an operand found no room. The encoder then refuses the instruction.
    pub overflowed: bool,
    /// That of the mnemonic.
    pub span: Span,
    /// Thumb needs five of these and one value. With one more of each, an error can point at what is too much.
    pub operands: ArrayVec<Operand, { if ONLY_THUMB { 6 } else { MAX_OPERANDS } }>,
    pub values: ArrayVec<Value, { if ONLY_THUMB { 2 } else { 3 } }>,
}

impl Instruction {
    /// Starts again in place, which is cheaper than moving a new one in.
    #[inline]
    pub fn restart(&mut self, operation: Operation, span: Span) {
        (self.operation, self.span, self.list, self.overflowed) = (operation, span, List::default(), false);
        self.operands.clear();
        self.values.clear();
    }

    #[inline(always)]
    fn add(&mut self, operand: Operand) -> &mut Self {
        if self.operands.try_push(operand).is_err() {
            self.overflowed = true;
        }
        self
    }

    #[inline]
    pub fn push(&mut self, class: Class, number: u16, span: Span) -> &mut Self {
        self.add(Operand::new(class, number, span))
    }

    /// Adds a `VALUE` or a `FLOAT`.
    #[inline]
    pub fn push_value(&mut self, class: Class, value: Value) -> &mut Self {
        let index = self.values.len() as u8;
        if self.values.try_push(value).is_err() {
            self.overflowed = true;
        }
        let unsigned = class == Class::VALUE && matches!(value.sense, Sense::Unsigned | Sense::Number | Sense::Address);
        let small = value.expr.plain().filter(|_| unsigned).and_then(Int::to);
        self.add(Operand { class, value: index, number: small.unwrap_or(u16::MAX), span: value.span })
    }

    /// Adds a word with no position of its own.
    pub fn word(&mut self, word: Word) -> &mut Self {
        self.push(word.class, word.number, self.span)
    }

    /// Adds a bracket or another mark with no position of its own.
    pub fn mark(&mut self, class: Class) -> &mut Self {
        self.push(class, 0, self.span)
    }

    #[inline]
    pub fn value(&mut self, value: Value) -> &mut Self {
        self.push_value(Class::VALUE, value)
    }

    /// The value of a `VALUE` or `FLOAT` operand, or of a list of one value.
    #[inline]
    pub fn value_of(&self, operand: &Operand) -> Option<&Value> {
        self.values.get(usize::from(operand.value))
    }
}
