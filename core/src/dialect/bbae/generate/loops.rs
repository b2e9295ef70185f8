//! The start of a loop: its alignment, and for a block that jumps to itself, the work that is the same in every round.
//!
//! Such work is done once, between the block's label and an inner one for its own jumps. Its values are carried round
//! in their registers, like parameters that never change.

use arrayvec::ArrayVec;

use super::Pass;
use super::x86::{self, Address, Register, Registers, bank};
use crate::dialect::bbae::node::{Node, Op, Operand, Wish};
use crate::dialect::bbae::types::Type;
use crate::dialect::bbae::window::Block;
use crate::emit::SymbolId;
use crate::memory::Index;

/// A loop starts at a multiple of 2 to this power, so that the CPU fetches it in few pieces. That matters most for a
/// loop of one block.
const LOOP_ALIGN: u8 = 4;
pub(in crate::dialect::bbae) const INNER_LOOP_ALIGN: u8 = 5;

/// How many registers beyond its live values a function with a loop sets aside, in the hope of carrying something.
pub(super) const CARRIED_HOPE: u32 = 2;

/// A node needs no more free registers than this for its operands and its result.
const NODE_REGISTERS: u32 = 3;

/// The loop that the block at hand is.
#[derive(Default)]
pub(super) struct Loop {
    /// Where its own jumps go, if that is not the block's label.
    pub label: Option<SymbolId>,
    /// The last of those jumps.
    pub end: Index,
    /// The values that the code after `label` expects in registers.
    pub carried: ArrayVec<(Register, Operand), 8>,
}

impl Node {
    fn goes_to(&self, block: Index) -> bool {
        matches!(self.op, Op::Branch(_) | Op::Jump) && self.subject() == block
    }
}

impl Pass<'_, '_, '_> {
    /// Defines the label of the block at hand, which a loop goes back to.
    pub(super) fn start_loop(&mut self, block: &Block) {
        let (start, end) = (self.at, self.last_own_jump());
        self.cycle.end = end.unwrap_or(start);
        for at in start + 1..self.cycle.end + 1 {
            self.at = at;
            self.hoist(block);
        }
        self.at = start;
        let align = if end.is_some() { INNER_LOOP_ALIGN } else { LOOP_ALIGN };
        self.pad(self.out.offset().wrapping_neg() & ((1 << align) - 1));
        self.out.label(self.cycle.label.unwrap_or(block.label), self.span).ok();
    }

    /// The last jump from the block at hand to itself before any call or inline code, if none comes after.
    fn last_own_jump(&mut self) -> Option<Index> {
        let (start, mut end, mut is_opaque) = (self.at, None, false);
        for at in start + 1..self.window.nodes.end() {
            let node = self.window.node(at);
            match node.op {
                Op::Block => break,
                Op::Call | Op::Inline { .. } => is_opaque = true,
                _ if node.goes_to(self.block) && is_opaque => return None,
                _ if node.goes_to(self.block) => {
                    // A parameter is the same in every round if each jump passes it on as it is.
                    for (position, parameter) in (start + 1..).take(self.registers.own_cells as usize).enumerate() {
                        let stays = self.window.operand(at, position).node == parameter;
                        self.window
                            .edit(parameter, |node| node.is_hoisted = stays && (node.is_hoisted || end.is_none()));
                    }
                    end = Some(at);
                }
                _ => {}
            }
        }
        end
    }

    /// Emits the node at hand if it is the same in every round. If it is not, the operands that are get carried.
    fn hoist(&mut self, block: &Block) {
        let (at, end, node) = (self.at, self.cycle.end, *self.window.node(self.at));
        if !node.is_pending() {
            return;
        }
        let is_fixed = |operand: &Operand| {
            self.window.node(operand.node).is_hoisted || self.window.node(operand.node).op.is_leaf()
        };
        // The others can trap, read memory or need certain registers.
        let is_plain = match node.op {
            Op::ShiftLeft | Op::ShiftRight | Op::ShiftSigned => self.window.known(self.window.operand(at, 1)).is_some(),
            Op::Add | Op::Subtract | Op::Multiply | Op::DivideFloat | Op::And | Op::Or | Op::Xor => true,
            op => matches!(
                op,
                Op::Spread { .. } | Op::Invert | Op::Negate | Op::Extend { .. } | Op::Convert | Op::Reinterpret
            ),
        };
        if is_plain && self.window.operands(at).iter().all(is_fixed) && self.make_room(block, node.ty) {
            self.window.edit(at, |node| (node.is_hoisted, node.wish) = (true, Wish::None));
            self.span.line = node.line;
            self.node(&node);
            self.retire();
            return self.carry();
        }
        for entry in self.window.entries(at) {
            let operand = self.window.entry(entry);
            let used = *self.window.node(operand.node);
            if self.is_costly(&node, &used, operand) && self.make_room(block, used.ty) {
                self.register(operand);
                self.carry();
            }
            if used.is_hoisted || self.window.node(operand.node).register != Register::NONE && used.op.is_leaf() {
                self.window.edit(operand.node, |used| used.last = used.last.max(end));
            }
        }
    }

    /// Whether a node would spend an instruction on bringing a leaf into a register.
    fn is_costly(&self, user: &Node, leaf: &Node, operand: Operand) -> bool {
        let is_direct = match user.op {
            Op::Jump => return false,
            Op::Branch(_) if self.window.operands(self.at).last() != Some(&operand) => return false,
            Op::Load { .. } => self.window.operands(self.at).len() == 1,
            Op::Store { .. } => self.window.operands(self.at).len() == 2,
            _ => false,
        };
        match leaf.op {
            Op::Constant => leaf.ty.is_float() || self.immediate(operand).is_none(),
            Op::Symbol => !is_direct,
            op => op == Op::FarSymbol,
        }
    }

    /// Whether one more `ty` can be carried without crowding the loop. If so, the work before the loop has begun.
    fn make_room(&mut self, block: &Block, ty: Type) -> bool {
        let usable = self.state.frame.usable;
        let carried = (self.registers.taken & !self.registers.arrived & bank(ty)).count_ones();
        let live = if ty.is_float() { self.needs.scalars } else { self.needs.integers };
        let is_idle = |bank: Registers| {
            (usable & bank & !(self.registers.taken | self.registers.arrived)).count_ones() >= NODE_REGISTERS
        };
        let has_room = live + carried < (usable & bank(ty)).count_ones()
            && self.cycle.carried.remaining_capacity() >= NODE_REGISTERS as usize
            && (self.cycle.carried.len() as u32) < self.state.frame.spare_cells(&self.needs)
            && is_idle(x86::GENERAL)
            && is_idle(x86::SSE);
        if has_room && self.cycle.label.is_none() {
            self.out.label(block.label, self.span).ok();
            self.cycle.label = Some(self.new_label());
        }
        self.registers.locked = self.registers.arrived;
        has_room
    }

    /// Notes what the registers now hold beside the parameters.
    fn carry(&mut self) {
        self.cycle.carried.clear();
        for register in Register::each(self.registers.taken & !self.registers.arrived) {
            let value = self.owner(register).map(|node| Operand { node, ty: self.window.node(node).ty });
            self.cycle.carried.try_push((register, value.unwrap_or_default())).ok();
        }
    }

    /// Whether a jump to a block must first put a carried value back.
    pub(super) fn has_strays(&self, block: Index) -> bool {
        block == self.block
            && self.cycle.carried.iter().any(|&(register, value)| self.owner(register) != Some(value.node))
    }

    /// After the loop's last jump, frees what only the loop needed.
    pub(super) fn end_loop(&mut self) {
        while let Some((_, value)) = self.cycle.carried.pop() {
            if self.dies(value) {
                self.release(value.node);
            }
        }
        self.cycle.label.take().into_iter().for_each(|label| self.out.release(label));
    }

    /// Emits so many bytes of no-ops, in few instructions. The length of one depends on the address that it names.
    fn pad(&mut self, mut length: u32) {
        while length > 0 {
            let (step, displacement, index) = match length {
                ..3 => (1, 0, Register::NONE),
                3 | 6 => (3, 0, Register::NONE),
                4 => (4, 1, Register::NONE),
                5 | 9 | 10 => (5, 1, Register::RAX),
                7 => (7, 128, Register::NONE),
                _ => (8, 128, Register::RAX),
            };
            let address = [Address::at(Register::RAX, displacement).indexed(index, 0).holding(Type::I32)];
            self.emit(x86::NOP, if step == 1 { &[] } else { &address });
            length -= step;
        }
    }
}
