//! Aggregates, which live in the frame's area.

use super::Pass;
use super::frame::align_up;
use super::x86::Address;
use crate::dialect::bbae::node::{Node, Operand};
use crate::dialect::bbae::types::Type;

impl Pass<'_, '_, '_> {
    pub(super) fn aggregate(&self, value: Operand) -> Address {
        self.state.frame.area(self.window.node(value.node).home)
    }

    /// An aggregate in the frame has room for whole eightbytes, so that a register can be moved to or from each.
    fn room(&self, ty: Type) -> u32 {
        align_up(self.types.size(ty), 3)
    }

    /// Room in the frame for an aggregate, until the end of the block.
    pub(super) fn reserve(&mut self, ty: Type) -> u32 {
        let (size, align) = (self.room(ty), self.types.layout(ty).align.max(3));
        self.state.frame.reserve(&mut self.registers.top, size, align)
    }

    /// Gives the result its room.
    pub(super) fn new_aggregate(&mut self) -> Address {
        let offset = self.reserve(self.window.node(self.at).ty);
        self.window.edit(self.at, |node| node.home = offset);
        self.state.frame.area(offset)
    }

    /// Only the latest room is used again within a block.
    pub(super) fn free_aggregate(&mut self, ty: Type, offset: u32) {
        if offset >= self.state.frame.floor && offset.saturating_add(self.room(ty)) == self.registers.top {
            self.registers.top = offset;
        }
    }

    pub(super) fn inject(&mut self, offset: i32, aggregate: Operand, part: Operand) {
        let mut to = self.aggregate(aggregate);
        if self.dies(aggregate) && aggregate.node != part.node {
            let home = self.window.node(aggregate.node).home;
            self.window.edit(self.at, |node| node.home = home);
            self.window.edit(aggregate.node, |node| node.home = Node::HOMELESS);
        } else {
            to = self.new_aggregate();
            self.store(to, aggregate);
        }
        self.store(to.plus(offset), part);
    }
}
