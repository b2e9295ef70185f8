//! The window: the nodes of the latest blocks of a function, and what is known of its blocks and stack slots.

use core::ops::Range;

use super::generate::{Place, Register};
use super::node::{Node, Op, Operand};
use super::types::Type;
use crate::emit::SymbolId;
use crate::error::{Full, Span, Store};
use crate::memory::{Arena, Index, NONE, Table};
use crate::names::Names;

/// The window is emptied at the end of a block once it has this many nodes.
pub(super) const WINDOW: Index = 48;

/// The same for a function with a stack slot that a register could hold. Only the whole function shows whether one can.
pub(super) const SLOT_WINDOW: Index = 8192;

/// The block that a function starts with.
pub(super) const ENTRY: Index = 0;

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

impl Block {
    pub fn new(label: SymbolId, first: Index, span: Span) -> Self {
        Self { label, first, count: 0, span, is_defined: false, is_faulty: false, is_placed: false, is_loop: false }
    }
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

impl Slot {
    pub fn new(size: u32, align: u8) -> Self {
        let (ty, register) = (Type::VOID, Register::NONE);
        Self { size, align, offset: 0, ty, escapes: false, weight: 0, register, next_use: NONE }
    }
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
