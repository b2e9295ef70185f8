//! The window: the latest blocks of a function, as nodes that each need only an instruction or a few.
//!
//! A value is the index of the node that computes it. The bits of a register above a value's type hold anything.

use core::ops::Range;

use super::generate::{Place, Register};
use super::types::Type;
use crate::emit::SymbolId;
use crate::error::{Full, Span, Store};
use crate::memory::{Arena, Index, NONE, Table};
use crate::names::Names;

/// The window is emptied at the end of a block once it has this many nodes.
pub(super) const WINDOW: Index = 48;

/// The same for a function with stack slots that registers could hold. Only all of it shows whether they can.
pub(super) const SLOT_WINDOW: Index = 8192;

/// The block that a function starts with.
pub(super) const ENTRY: Index = 0;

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
    /// `[value?]`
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
    end: Index,
    pub number: i32,
    /// Where it is in memory: a scalar's cell or [`Node::HOMELESS`], or an aggregate's offset in the frame.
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

    const EMPTY: Self = Self {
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

#[derive(Clone, Copy)]
pub(super) struct Block {
    pub label: SymbolId,
    /// Its parameters, as its first mention gave them.
    pub first: Index,
    pub count: Index,
    /// Its definition, or else its first mention.
    pub span: Span,
    pub is_defined: bool,
    /// An error left its parameters unknown.
    pub is_faulty: bool,
    /// Its parameters have their places.
    pub is_placed: bool,
    /// Its own code or later code jumps to it.
    pub is_loop: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub ty: Type,
    pub place: Place,
    /// That of an aggregate in the frame.
    pub offset: u32,
    pub outlives_call: bool,
}

impl Parameter {
    pub fn new(ty: Type) -> Self {
        Self { ty, place: Place::NOWHERE, offset: 0, outlives_call: false }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub size: u32,
    /// As a power of 2.
    pub align: u8,
    pub offset: u32,
    /// The type of every load and store so far, or `VOID` before the first.
    pub ty: Type,
    /// Its address is used for anything else.
    pub escapes: bool,
    /// How often it is used, with a use in a loop counting for more.
    pub weight: u16,
    /// The register that holds it throughout the function.
    pub register: Register,
    /// While liveness is worked out: the next node that uses it.
    pub next_use: Index,
}

pub(super) struct Window<'a> {
    pub nodes: Table<'a, Node>,
    operands: Table<'a, Operand>,
    /// The code of the inline nodes.
    pub text: Table<'a, u8>,
    // These three last for the whole function.
    pub blocks: Names<'a, Block>,
    pub parameters: Table<'a, Parameter>,
    pub slots: Table<'a, Slot>,
    /// The line that new nodes come from.
    pub line: u32,
    /// Set when a node found no room, so that only the end of a statement has to check.
    pub full: Option<Full>,
}

impl<'a> Window<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self {
            nodes: arena.share(10).table(Store::Values),
            operands: arena.share(5).table(Store::Values),
            blocks: Names::new(arena.share(8), Store::Blocks),
            parameters: arena.share(7).table(Store::Blocks),
            slots: arena.share(9).table(Store::Values),
            text: arena.table(Store::Text),
            line: 0,
            full: None,
        }
    }

    /// Forgets the nodes.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.operands.clear();
        self.text.clear();
    }

    #[inline]
    pub fn node(&self, index: Index) -> &Node {
        self.nodes.at(index).unwrap_or(&Node::EMPTY)
    }

    /// Changes a node.
    #[inline]
    pub fn edit(&mut self, index: Index, change: impl FnOnce(&mut Node)) {
        self.nodes.at_mut(index).map(change);
    }

    #[inline]
    pub fn operands(&self, index: Index) -> &[Operand] {
        self.operands.between(self.node(index.wrapping_sub(1)).end, self.node(index).end)
    }

    /// Where a node's operands are, for visiting them while the window changes.
    #[inline]
    pub fn entries(&self, index: Index) -> Range<Index> {
        self.node(index.wrapping_sub(1)).end..self.node(index).end
    }

    #[inline]
    pub fn entry(&self, entry: Index) -> Operand {
        self.operands.at(entry).copied().unwrap_or_default()
    }

    #[inline]
    pub fn operand(&self, index: Index, position: usize) -> Operand {
        self.operands(index).get(position).copied().unwrap_or_default()
    }

    /// The signed number that an operand is, if it is a constant.
    #[inline]
    pub fn known(&self, operand: Operand) -> Option<i64> {
        let node = self.node(operand.node);
        (node.op == Op::Constant).then(|| operand.ty.signed(node.bits()))
    }

    /// Adds an operand to the next node that is not a leaf.
    #[inline]
    pub fn stage(&mut self, operand: Operand) {
        if let Err(full) = self.operands.push(operand) {
            self.full = Some(full);
        }
    }

    /// The operands that wait for their node.
    pub fn staged(&self) -> &[Operand] {
        self.operands.between(self.nodes.last().map_or(0, |node| node.end), self.operands.end())
    }

    /// Drops the operands that wait for their node.
    pub fn unstage(&mut self) {
        self.operands.truncate(self.nodes.last().map_or(0, |node| node.end));
    }

    /// Adds a node whose operands are the staged ones, then `operands`.
    pub fn push(&mut self, op: Op, ty: Type, number: i32, operands: &[Operand]) -> Operand {
        operands.iter().for_each(|&operand| self.stage(operand));
        let has_effect = ty == Type::VOID || op == Op::Call;
        self.append(Node { op, ty, number, end: self.operands.end(), line: self.line, has_effect, ..Node::EMPTY })
    }

    /// Adds a leaf, and leaves the staged operands waiting.
    pub fn leaf(&mut self, op: Op, ty: Type, bits: u64) -> Operand {
        let end = self.nodes.last().map_or(0, |node| node.end);
        self.append(Node { op, ty, end, number: bits as i32, home: (bits >> 32) as u32, ..Node::EMPTY })
    }

    pub fn constant(&mut self, ty: Type, bits: u64) -> Operand {
        self.leaf(Op::Constant, ty, bits)
    }

    #[inline]
    fn append(&mut self, node: Node) -> Operand {
        let operand = Operand { node: self.nodes.end(), ty: node.ty };
        if let Err(full) = self.nodes.push(node) {
            self.full = Some(full);
        }
        operand
    }
}
