//! Turns the window into instructions: one walk backward to see what is live, and one forward to emit.

mod aggregates;
mod calls;
mod compute;
mod control;
mod encode;
mod frame;
mod inline;
mod liveness;
mod loops;
mod memory;
mod moves;
mod registers;
mod x86;

pub(super) use loops::INNER_LOOP_ALIGN;
pub(super) use moves::Place;
pub(super) use x86::Register;

use self::aggregates::Hole;
use self::frame::Frame;
use self::liveness::Needs;
use self::loops::Loop;
use self::moves::Move;
use self::registers::Allocation;
use super::node::{Node, Op};
use super::runtime::TEXT;
use super::types::{Type, Types};
use super::window::{ENTRY, Window};
use crate::dialect::bas;
use crate::emit::{Emitter, Result};
use crate::encode::{Encoder, Instruction};
use crate::error::{Span, Store};
use crate::memory::{Arena, Held, Index, NONE, Table};

/// A function starts at a multiple of 2 to this power.
const FUNCTION_ALIGN: u8 = 4;

/// Compiled code has few distinct instructions, and a larger table of them would only miss the CPU's caches.
#[cfg(not(target_os = "none"))]
const RECALL_BYTES: usize = 160 << 10;

/// What lasts from one window to the next.
pub(super) struct Generator<'a> {
    /// Reads inline code and the run-time routines.
    pub bas: Held<'a, bas::Parser<'a>>,
    encoder: Encoder<'a>,
    instruction: Instruction,
    #[cfg(not(target_os = "none"))]
    recall: crate::recall::Recall<'a>,
    holes: Table<'a, Hole>,
    moves: Table<'a, Move>,
    frame: Frame,
}

/// The forward walk over one window.
struct Pass<'p, 'a, 'e> {
    state: &'p mut Generator<'a>,
    window: &'p mut Window<'a>,
    types: &'p Types<'a>,
    out: &'p mut Emitter<'e>,
    /// The node at hand, and its line.
    at: Index,
    span: Span,
    block: Index,
    /// The block that comes after the window, if any.
    following: Index,
    needs: Needs,
    registers: Allocation,
    cycle: Loop,
}

impl<'a> Generator<'a> {
    #[inline]
    pub fn new(mut arena: Arena<'a>, bas: Held<'a, bas::Parser<'a>>) -> Self {
        Self {
            bas,
            encoder: Encoder::new(&mut arena),
            instruction: Instruction::default(),
            #[cfg(not(target_os = "none"))]
            recall: crate::recall::Recall::new(arena.share(8).bytes(RECALL_BYTES)),
            holes: arena.share(3).table(Store::Values),
            moves: arena.table(Store::Values),
            frame: Frame::default(),
        }
    }

    /// Gets ready for the label of a function.
    pub fn start(&mut self, result: Type, span: Span, out: &mut Emitter<'_>) -> Result {
        self.frame = Frame::new(result);
        TEXT.enter(span, out)?;
        self.encoder.align(FUNCTION_ALIGN, span, out)
    }

    /// Emits the window and empties it. Unless a block is `following`, it ends its function.
    pub fn run(&mut self, window: &mut Window<'a>, types: &Types<'a>, following: Index, out: &mut Emitter<'_>) {
        if !out.failed() && window.full.is_none() {
            let needs = liveness::analyse(window, types);
            let span = Span { file: 0, line: window.node(0).line, column: 1, length: 0 };
            let (registers, cycle) = Default::default();
            let mut pass =
                Pass { state: self, window, types, out, at: 0, span, block: NONE, following, needs, registers, cycle };
            if pass.window.node(0).subject() == ENTRY {
                pass.prologue(&needs);
            }
            pass.walk();
        }
        window.clear();
    }

    /// Completes the function.
    pub fn end(&mut self, span: Span, out: &mut Emitter<'_>) {
        core::mem::take(&mut self.frame).close(span, out);
    }
}

impl Pass<'_, '_, '_> {
    fn walk(&mut self) {
        while let Some(&node) = self.window.nodes.at(self.at) {
            if node.is_pending() {
                self.span.line = node.line;
                // Entering a loop emits the nodes that leave it. That happens from here, so nothing recurses.
                if node.op == Op::Block {
                    self.enter(node.subject())
                } else {
                    self.node(&node)
                }
                self.retire();
                if self.at == self.cycle.end {
                    self.end_loop();
                }
            }
            self.at += 1;
        }
    }

    #[inline]
    fn node(&mut self, node: &Node) {
        let operands = self.window.operands(self.at);
        let (a, b) = (operands.first().copied().unwrap_or_default(), operands.get(1).copied().unwrap_or_default());
        match node.op {
            Op::Constant | Op::Symbol | Op::FarSymbol | Op::Slot | Op::Parameter | Op::Output | Op::Block => {}
            Op::Add | Op::Subtract | Op::Multiply | Op::DivideFloat | Op::And | Op::Or | Op::Xor => {
                self.binary(node.op, a, b);
            }
            Op::Spread { scale } => self.spread(scale, node.number, a),
            Op::ShiftLeft => self.shift(x86::SHL, a, b),
            Op::ShiftRight => self.shift(x86::SHR, a, b),
            Op::ShiftSigned => self.shift(x86::SAR, a, b),
            Op::Invert => self.unary(x86::NOT, a),
            Op::Negate => self.unary(x86::NEG, a),
            Op::High { signed } | Op::Quotient { signed } | Op::Remainder { signed } => {
                self.wide(node.op, signed, a, b)
            }
            Op::Extend { signed } => self.extend(signed, node.ty, a),
            Op::Convert => self.convert(node.ty, a),
            Op::Reinterpret => _ = self.result_from(a),
            Op::Flag(condition) => self.flag(condition),
            Op::Select(condition) => self.select(condition, a, b),
            Op::Load { scale } => self.load_from(node, scale, a),
            Op::Store { scale } => self.store_to(node, scale, a, b),
            Op::Blank => _ = self.new_aggregate(),
            Op::Extract => self.fetch(node.ty, self.aggregate(a).plus(node.number)),
            Op::Inject => self.inject(node.number, a, b),
            Op::Copy => {
                let (to, from) = (self.pointer(a), self.pointer(b));
                self.copy(to, from, node.number as u32);
            }
            Op::Call => self.call(node.ty),
            Op::Inline { is_text } => self.inline(node, is_text),
            Op::Interrupt => self.emit(x86::INT3, &[]),
            Op::Branch(condition) => self.branch(condition, node.subject()),
            Op::Jump => self.jump(node.subject()),
            Op::Return => self.leave(node.number != 0),
        }
    }
}
