//! Moves between registers and cells: one at a time, or many as if at once.

use super::Pass;
use super::x86::{self, Address, Item, Register};
use crate::dialect::bbae::node::{Op, Operand};
use crate::dialect::bbae::runtime;
use crate::dialect::bbae::types::Type;
use crate::emit::{Blame, SymbolId};
use crate::memory::{Index, NONE};

/// Where a scalar is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::dialect::bbae) enum Place {
    Register(Register),
    /// Eight bytes of the frame. The first cells of a block belong to its parameters, in order.
    Cell(Index),
    /// Nowhere, but this node tells how to make it.
    Leaf(Index),
}

impl Place {
    pub const NOWHERE: Self = Self::Leaf(NONE);
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    to: Place,
    from: Place,
}

impl Pass<'_, '_, '_> {
    /// Copies all 64 bits. It may change the general scratch register, and a leaf the flags too.
    #[inline]
    pub(super) fn transfer(&mut self, to: Place, from: Place) {
        if to != from {
            self.transfer_through(Register::SCRATCH, to, from);
        }
    }

    /// Copies a scalar into a register, without noting that it is there.
    pub(super) fn copy_into(&mut self, register: Register, value: Operand) {
        self.transfer(Place::Register(register), self.place(value));
    }

    fn transfer_through(&mut self, scratch: Register, to: Place, from: Place) {
        let register = match (to, from) {
            (Place::Register(to), Place::Register(from)) => {
                let mnemonic =
                    if to.is_sse() { if from.is_sse() { x86::MOVAPS } else { x86::MOVQ } } else { from.mover() };
                return self.emit2(mnemonic, to.whole(), from.whole());
            }
            (_, Place::Register(register)) | (Place::Register(register), _) => register,
            _ => scratch,
        };
        match from {
            Place::Register(_) => {}
            Place::Cell(cell) => self.emit2(register.mover(), register.whole(), self.state.frame.cell(cell).item()),
            Place::Leaf(leaf) => self.materialize(register, leaf),
        }
        if let Place::Cell(cell) = to {
            self.emit2(register.mover(), self.state.frame.cell(cell).item(), register.whole());
        }
    }

    /// Makes a leaf's value in a register.
    fn materialize(&mut self, to: Register, leaf: Index) {
        let node = *self.window.node(leaf);
        let (bits, symbol) = (node.bits() & node.ty.mask(), SymbolId(node.subject()));
        if to.is_sse() && node.op == Op::Constant && bits == 0 {
            return self.emit2(x86::XORPS, to.whole(), to.whole());
        }
        let general = if to.is_sse() { Register::SCRATCH } else { to };
        let (half, whole) = (general.holding(Type::I32), general.whole());
        match node.op {
            Op::Slot => self.emit2(x86::LEA, whole, self.slot(node.subject()).item()),
            Op::Symbol => self.emit2(x86::LEA, whole, Address::of(symbol).item()),
            Op::FarSymbol => {
                if let Ok(pointer) = runtime::pointer_to(symbol, self.span, self.out) {
                    self.emit2(x86::MOV, whole, Address::of(pointer).item());
                }
            }
            _ if bits == 0 && !self.registers.keeps_flags => self.emit2(x86::XOR, half, half),
            _ => self.emit2(x86::MOV, if bits >> 32 == 0 { half } else { whole }, Item::Number(bits as i64)),
        }
        if to.is_sse() {
            self.emit2(x86::MOVQ, to.whole(), whole);
        }
    }

    /// Plans a move for [`shuffle`](Self::shuffle). No two may go to one place.
    pub(super) fn plan(&mut self, to: Place, value: Operand) {
        let from = self.place(value);
        if to != from {
            self.state.moves.push(Move { to, from }).blame(self.span, self.out).ok();
        }
    }

    /// Makes the planned moves, each from what its source held before any of them.
    ///
    /// The front of the table is a path: each move there must wait for the next, which reads its destination. As every
    /// place has one writer at most, only the first can close a cycle.
    pub(super) fn shuffle(&mut self) {
        let (mut depth, mut scratch) = (0, Register::SCRATCH);
        while let Some((&mut [.., Move { to, from }], rest)) = self.state.moves.split_at_mut_checked(depth + 1) {
            if let [next, later @ ..] = rest {
                if let Some(reader) = later.iter_mut().find(|other| other.from == to) {
                    core::mem::swap(next, reader);
                }
                if next.from == to {
                    depth += 1;
                    continue;
                }
            }
            if let Some(first) = self.state.moves.first_mut().filter(|first| first.from == to) {
                let is_sse = matches!(to, Place::Register(register) if register.is_sse());
                let saved = if is_sse { Register::SSE_SCRATCH } else { Register::SCRATCH };
                scratch = if is_sse { Register::SCRATCH } else { Register::SSE_SCRATCH };
                first.from = Place::Register(saved);
                self.transfer(Place::Register(saved), to);
            }
            // Making a leaf may change a scratch register. It can only start a path, so no cycle is open then.
            self.transfer_through(scratch, to, from);
            if let (Some(last), Some(done)) = (self.state.moves.pop(), self.state.moves.get_mut(depth)) {
                *done = last;
            }
            if depth == 0 {
                scratch = Register::SCRATCH;
            }
            depth = depth.saturating_sub(1);
        }
    }
}
