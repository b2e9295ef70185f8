//! Loads, stores and copies, and the stack slots that live in registers.

use super::Pass;
use super::moves::Place;
use super::x86::{self, Address, Item, Register, conditional};
use crate::dialect::bbae::node::{Condition, Node, Op, Operand};
use crate::dialect::bbae::types::Type;
use crate::emit::SymbolId;
use crate::memory::Index;

/// A longer copy is a loop.
const MAX_UNROLLED: u32 = 128;

impl Pass<'_, '_, '_> {
    pub(super) fn slot(&self, slot: Index) -> Address {
        self.state.frame.area(self.window.slots.at(slot).map_or(0, |slot| slot.offset))
    }

    /// The register that stands in for what a pointer points to.
    fn pinned(&self, pointer: Operand) -> Option<Register> {
        let node = self.window.node(pointer.node);
        let slot = self.window.slots.at(node.subject()).filter(|_| node.op == Op::Slot)?;
        Some(slot.register).filter(|&register| register != Register::NONE)
    }

    /// What a pointer points to, as an address that can take an index.
    pub(super) fn pointer(&mut self, pointer: Operand) -> Address {
        match self.window.node(pointer.node) {
            node if node.op == Op::Slot => self.slot(node.subject()),
            _ => Address::at(self.register(pointer), 0),
        }
    }

    /// The address of the `ty` that the node at hand loads or stores. Its base is the operand at `position`.
    fn address(&mut self, node: &Node, scale: u8, ty: Type, position: usize) -> Address {
        let base = self.window.operand(self.at, position);
        let address = match (self.window.node(base.node), self.window.operands(self.at).get(position + 1)) {
            (base, None) if base.op == Op::Symbol && ty.is_scalar() => Address::of(SymbolId(base.subject())),
            (_, None) => self.pointer(base),
            (_, Some(&index)) => {
                let index = self.register(index);
                self.pointer(base).indexed(index, scale)
            }
        };
        address.plus(node.number)
    }

    pub(super) fn load_from(&mut self, node: &Node, scale: u8, base: Operand) {
        match self.pinned(base) {
            Some(slot) if self.owner(slot).is_none() => self.give(slot, self.at),
            Some(slot) => {
                let copy = self.fresh_result();
                self.transfer(Place::Register(copy), Place::Register(slot));
            }
            None => {
                let address = self.address(node, scale, node.ty, 0);
                if !self.fold_load(node, address) {
                    self.fetch(node.ty, address);
                }
            }
        }
    }

    pub(super) fn store_to(&mut self, node: &Node, scale: u8, value: Operand, base: Operand) {
        match self.pinned(base) {
            Some(slot) if self.owner(slot) == Some(value.node) => {}
            Some(slot) => {
                self.vacate(slot, !0);
                self.copy_into(slot, value);
            }
            None => {
                let address = self.address(node, scale, value.ty, 1);
                self.store(address, value);
            }
        }
    }

    /// Makes what is at an address the result.
    pub(super) fn fetch(&mut self, ty: Type, address: Address) {
        if ty.is_aggregate() {
            let to = self.new_aggregate();
            return self.copy(to, address, self.types.size(ty));
        }
        let to = self.result();
        let mnemonic = match ty {
            Type::I8 | Type::I16 => x86::MOVZX,
            _ if ty.is_float() => x86::MOVS.on(ty),
            _ => x86::MOV,
        };
        self.emit2(mnemonic, to.wide(ty), address.holding(ty));
    }

    /// Stores a value. It changes no register but the scratch ones.
    pub(super) fn store(&mut self, address: Address, value: Operand) {
        let ty = value.ty;
        if ty.is_aggregate() {
            return self.copy(address, self.aggregate(value), self.types.size(ty));
        }
        let (mnemonic, from) = match (self.immediate(value), self.place(value)) {
            (Some(number), _) => (x86::MOV, Item::Number(number.into())),
            (_, Place::Register(from)) => (if from.is_sse() { x86::MOVS.on(ty) } else { x86::MOV }, from.holding(ty)),
            _ => {
                self.copy_into(Register::SCRATCH, value);
                (x86::MOV, Register::SCRATCH.holding(ty))
            }
        };
        self.emit2(mnemonic, address.holding(ty), from);
    }

    /// Copies exactly `size` bytes between addresses with no index, through the scratch registers. The last piece
    /// overlaps the one before if it must.
    pub(super) fn copy(&mut self, to: Address, from: Address, size: u32) {
        let order = size.checked_ilog2().unwrap_or(0).min(4);
        let (piece, mut last) = (1 << order, size as i32 - (1 << order));
        let (mnemonic, scratch) = match order {
            4 => (x86::MOVUPS, Register::SSE_SCRATCH.whole()),
            _ => (x86::MOV, Item::Register(Register::SCRATCH, order as u8)),
        };
        let move_piece = |pass: &mut Self, to: Address, from: Address| {
            pass.emit2(mnemonic, scratch, from.item());
            pass.emit2(mnemonic, to.item(), scratch);
        };
        if size > MAX_UNROLLED {
            let (offset, again) = (Register::SCRATCH, self.new_label());
            self.emit2(x86::MOV, offset.holding(Type::I32), Item::Number(core::mem::take(&mut last).into()));
            self.out.label(again, self.span).ok();
            move_piece(self, to.indexed(offset, 0), from.indexed(offset, 0));
            self.emit2(x86::SUB, offset.holding(Type::I32), Item::Number(piece.into()));
            self.emit1(conditional(Condition::GREATER).jump, Item::Label(again));
            self.out.release(again);
        }
        let mut offset = 0;
        while offset < last + piece {
            move_piece(self, to.plus(offset.min(last)), from.plus(offset.min(last)));
            offset += piece;
        }
    }
}
