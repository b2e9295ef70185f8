//! Nodes: operations so simple that each needs only an instruction or a few.
//!
//! A value is the index of the node that computes it. The bits of a register above a value's type hold anything.

use super::generate::Register;
use super::types::Type;
use crate::memory::{Index, NONE};

/// How two operands relate. The low bits choose among the generator's jumps, and the lowest negates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Condition(u8);

impl Condition {
    pub const EQUAL: Self = Self(0);
    pub const UNEQUAL: Self = Self(1);
    /// Of floats: one is a NaN.
    pub const UNORDERED: Self = Self(2);
    pub const BELOW: Self = Self(4);
    pub const ABOVE: Self = Self(6);
    pub const LESS: Self = Self(8);
    pub const GREATER: Self = Self(10);
    const MASKED: u8 = 16;

    pub const fn not(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// With the operands the other way round.
    pub fn mirrored(self) -> Self {
        if self.index() < Self::BELOW.index() { self } else { Self(self.0 ^ 2) }
    }

    /// Of the operands' common bits and 0.
    pub fn masked(self) -> Self {
        Self(self.0 | Self::MASKED)
    }

    pub fn is_masked(self) -> bool {
        self.0 & Self::MASKED != 0
    }

    pub fn index(self) -> usize {
        usize::from(self.0 & !Self::MASKED)
    }
}

/// What a node does, with its operands in brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Op {
    /// The node's [`bits`](Node::bits).
    Constant,
    /// The address of symbol `number`, which this file has defined.
    Symbol,
    /// The address of symbol `number`, which may turn out to be in a shared library.
    FarSymbol,
    /// The address of stack slot `number`.
    Slot,
    /// Parameter `number`.
    Parameter,
    /// What the inline code before it left in register `number`.
    Output,
    Add,
    Subtract,
    Multiply,
    /// `[a]`: `a + (a << scale) + number`.
    Spread {
        scale: u8,
    },
    DivideFloat,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftSigned,
    Invert,
    Negate,
    /// The upper half of a product.
    High {
        signed: bool,
    },
    Quotient {
        signed: bool,
    },
    Remainder {
        signed: bool,
    },
    Extend {
        signed: bool,
    },
    /// Changes between a float and a signed integer or the other float.
    Convert,
    /// Changes between a float and an integer with the same bits.
    Reinterpret,
    /// `[a, b]`: 1 if the condition holds, else 0.
    Flag(Condition),
    /// `[then, otherwise, a, b]`
    Select(Condition),
    /// `[base, index?]`: reads at `base + (index << scale) + number`.
    Load {
        scale: u8,
    },
    /// An aggregate with no contents yet.
    Blank,
    /// `[aggregate]`: the part at offset `number`.
    Extract,
    /// `[aggregate, part]`: a copy with the part at offset `number`.
    Inject,
    /// `[value, base, index?]`
    Store {
        scale: u8,
    },
    /// `[to, from]`: copies `number` bytes.
    Copy,
    /// `[argument…, function]`
    Call,
    /// `[(value, register)…]`: the code from `number` up to `home` of the window's text.
    Inline {
        is_text: bool,
    },
    Interrupt,
    /// Starts block `number`.
    Block,
    /// `[argument…, a, b]`: goes to block `number` if the condition holds.
    Branch(Condition),
    /// `[argument…]`: goes to block `number`.
    Jump,
    /// `[value?]`. If `number` is 1, this is a `main` with no integer result, and gives the status 0.
    Return,
}

impl Op {
    /// Whether its value costs so little that it is made afresh wherever it is needed, and never saved.
    #[inline]
    pub fn is_leaf(self) -> bool {
        matches!(self, Self::Constant | Self::Symbol | Self::FarSymbol | Self::Slot)
    }
}

/// A value, seen as a type of at most its own size.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Operand {
    pub node: Index,
    pub ty: Type,
}

/// The register that would spare a value a move later on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wish {
    None,
    Register(Register),
    /// Wherever this parameter lives.
    Parameter(Index),
    /// Wherever this stack slot lives.
    Slot(Index),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub op: Op,
    pub ty: Type,
    /// Where its operands end. They start where those of the node before end.
    pub end: Index,
    /// Its [`Op`] says what this is.
    pub number: i32,
    /// Where it is in memory: a scalar's cell, an aggregate's offset in the frame, or [`Node::HOMELESS`].
    pub home: u32,
    pub line: u32,
    /// The last node that needs it, or `NONE`.
    pub last: Index,
    pub wish: Wish,
    pub register: Register,
    /// It must be done even if nothing needs its value.
    pub has_effect: bool,
    /// A call comes before its last use.
    pub outlives_call: bool,
    /// It is the same in every round of its loop, and ready before the first.
    pub is_hoisted: bool,
}

impl Node {
    pub const HOMELESS: u32 = u32::MAX;

    pub const EMPTY: Self = Self {
        op: Op::Constant,
        ty: Type::VOID,
        end: 0,
        number: 0,
        home: Self::HOMELESS,
        line: 0,
        last: NONE,
        wish: Wish::None,
        register: Register::NONE,
        has_effect: false,
        outlives_call: false,
        is_hoisted: false,
    };

    /// A constant never needs a home, so that holds its upper half.
    #[inline]
    pub fn bits(&self) -> u64 {
        u64::from(self.home) << 32 | u64::from(self.number as u32)
    }

    #[inline]
    pub fn is_needed(&self) -> bool {
        self.has_effect || self.last != NONE
    }

    /// Whether it is to be emitted where it stands.
    #[inline]
    pub fn is_pending(&self) -> bool {
        self.is_needed() && !self.op.is_leaf() && !self.is_hoisted
    }

    /// The block, parameter, slot or symbol that it names.
    #[inline]
    pub fn subject(&self) -> Index {
        self.number as Index
    }
}
