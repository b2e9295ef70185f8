//! The backward walk. It finds each value's last use and the register that it would best be in, which nodes are not
//! needed at all, and what the window asks of its function's frame.

use super::calls::Convention;
use super::x86::{Register, Registers};
use crate::dialect::bbae::node::{Node, Op, Operand, Wish};
use crate::dialect::bbae::types::{Type, Types};
use crate::dialect::bbae::window::Window;
use crate::memory::{Index, NONE};

#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// The most integers that are live at once, and across one call.
    pub integers: u32,
    pub across_calls: u32,
    /// The most scalars that are live at once, and the most parameters of a block.
    pub scalars: u32,
    pub parameters: u32,
    pub has_call: bool,
    pub has_loop: bool,
    pub has_aggregate: bool,
    /// That of the most aligned aggregate, as a power of 2.
    pub align: u8,
    pub has_inline: bool,
    /// The registers that inline code lists.
    pub listed: Registers,
}

impl Needs {
    /// The most cells that can be in use at once.
    pub fn cells(&self) -> u32 {
        self.parameters + self.scalars
    }
}

struct Walk<'w, 'a> {
    window: &'w mut Window<'a>,
    types: &'w Types<'a>,
    needs: Needs,
    /// How many values are live after the node at hand.
    integers: u32,
    scalars: u32,
    next_call: Index,
    next_branch: Index,
    /// How many loops the node at hand is in.
    depth: u32,
}

pub(super) fn analyse<'a>(window: &mut Window<'a>, types: &Types<'a>) -> Needs {
    let (needs, end) = (Needs::default(), window.nodes.end());
    let mut walk = Walk { window, types, needs, integers: 0, scalars: 0, next_call: NONE, next_branch: NONE, depth: 0 };
    for at in (0..end).rev() {
        if walk.window.node(at).is_pending() {
            let node = *walk.window.node(at);
            walk.define(at, &node);
            walk.note(at, &node);
            walk.use_operands(at, &node);
        }
    }
    walk.needs
}

impl Walk<'_, '_> {
    fn define(&mut self, at: Index, node: &Node) {
        self.note_type(node.ty);
        if node.last == NONE {
            return;
        }
        self.integers -= u32::from(node.ty.is_integer());
        self.scalars -= u32::from(node.ty.is_scalar());
        let outlives_call = self.next_call < node.last;
        // It may be computed straight into its slot's register only if nothing can see the slot until the store.
        let is_early = matches!(node.wish, Wish::Slot(slot) if !self.is_next_in(slot, at));
        self.window.edit(at, |node| {
            node.outlives_call = outlives_call;
            if is_early {
                node.wish = Wish::None;
            }
        });
        if let Some(parameter) = self.window.parameters.at_mut(node.subject()).filter(|_| node.op == Op::Parameter) {
            parameter.outlives_call = outlives_call;
        }
    }

    #[inline]
    fn note_type(&mut self, ty: Type) {
        if ty.is_aggregate() {
            (self.needs.has_aggregate, self.needs.align) = (true, self.needs.align.max(self.types.layout(ty).align));
        }
    }

    /// Whether the next use of a slot stores this value, with no branch before it.
    fn is_next_in(&self, slot: Index, value: Index) -> bool {
        let next = self.window.slots.at(slot).map_or(NONE, |slot| slot.next_use);
        let is_store = matches!(self.window.node(next).op, Op::Store { .. });
        is_store && next < self.next_branch && self.window.operand(next, 0).node == value
    }

    /// Takes in what the node means for the frame and for the nodes before it.
    fn note(&mut self, at: Index, node: &Node) {
        match node.op {
            Op::Call => {
                self.needs.has_call = true;
                self.needs.across_calls = self.needs.across_calls.max(self.integers);
                self.next_call = at;
            }
            Op::Inline { .. } => {
                let (inputs, outputs) = self.window.listed(at);
                (self.needs.has_inline, self.needs.listed) = (true, self.needs.listed | inputs | outputs);
            }
            Op::Branch(_) | Op::Jump => {
                self.next_branch = at;
                if let Some(block) = self.window.blocks.get_mut(node.subject())
                    && block.is_defined
                    && block.span.line < node.line
                    && !core::mem::replace(&mut block.is_loop, true)
                {
                    (self.depth, self.needs.has_loop) = (self.depth + 1, true);
                }
            }
            Op::Block => {
                if let Some(block) = self.window.blocks.get(node.subject()) {
                    self.depth = self.depth.saturating_sub(block.is_loop.into());
                    self.needs.parameters = self.needs.parameters.max(block.count.into());
                }
            }
            _ => {}
        }
    }

    fn use_operands(&mut self, at: Index, node: &Node) {
        let entries = self.window.entries(at);
        let count = entries.len();
        let mut convention = (node.op == Op::Call).then(|| Convention::new(self.types, node.ty));
        for (position, entry) in entries.enumerate() {
            let operand = self.window.entry(entry);
            let used @ &Node { op: used_op, ty: used_ty, wish: used_wish, last, .. } = self.window.node(operand.node);
            let slot = used.subject();
            let passing = convention.as_mut().filter(|_| position + 1 < count).map(|c| c.next(self.types, operand.ty));
            self.note_type(operand.ty);
            if used_op == Op::Slot {
                self.use_slot(at, node, position, slot);
            }
            let is_last = last == NONE;
            let wish = match node.op {
                Op::Branch(_) | Op::Jump => self.parameter_wish(node.subject(), position, used_wish),
                _ if !is_last => None,
                Op::Call => passing.map(|passing| Wish::Register(passing.registers()[0])),
                Op::Return => Some(Wish::Register(if operand.ty.is_float() { Register::XMM0 } else { Register::RAX })),
                Op::ShiftLeft | Op::ShiftRight | Op::ShiftSigned if position == 1 => {
                    Some(Wish::Register(Register::RCX))
                }
                Op::High { .. } | Op::Quotient { .. } | Op::Remainder { .. } => {
                    (position == 0).then_some(Wish::Register(Register::RAX))
                }
                // The result of most nodes can take over the register of one operand.
                op if position == usize::from(matches!(op, Op::Select(_))) => {
                    (!matches!(node.wish, Wish::Slot(_) | Wish::None)).then_some(node.wish)
                }
                _ => None,
            };
            self.window.edit(operand.node, |used| {
                used.last = if is_last { at } else { used.last };
                if let Some(wish) = wish {
                    used.wish = wish;
                }
            });
            if is_last && !used_op.is_leaf() {
                self.integers += u32::from(used_ty.is_integer());
                self.scalars += u32::from(used_ty.is_scalar());
            }
        }
        self.needs.integers = self.needs.integers.max(self.integers);
        self.needs.scalars = self.needs.scalars.max(self.scalars);
    }

    /// The wish of a jump's argument. A jump that closes a loop counts for more than a later use.
    fn parameter_wish(&self, block: Index, position: usize, wish: Wish) -> Option<Wish> {
        let block = self.window.blocks.get(block).filter(|block| position < block.count as usize)?;
        (block.is_loop || wish == Wish::None).then_some(Wish::Parameter(block.first + position as Index))
    }

    /// A register can stand in for a slot that is only ever loaded and stored whole, as one type.
    fn use_slot(&mut self, at: Index, node: &Node, position: usize, index: Index) {
        let (ty, value) = match (node.op, self.window.operands(at), position) {
            (Op::Load { .. }, [_], 0) => (node.ty, None),
            (Op::Store { .. }, &[Operand { node, ty }, _], 1) => (ty, Some(node)),
            _ => (Type::VOID, None),
        };
        let Some(slot) = self.window.slots.at_mut(index) else { return };
        slot.escapes |= !ty.is_scalar() || node.number != 0 || (slot.ty != ty && slot.ty != Type::VOID);
        slot.weight = slot.weight.saturating_add(1 << (2 * self.depth.min(5)));
        (slot.ty, slot.next_use) = (ty, at);
        if let Some(value) = value {
            self.window.edit(value, |value| value.wish = Wish::Slot(index));
        }
    }
}
