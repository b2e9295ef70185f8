//! Aggregates, which live in the frame's area.
//!
//! Each is given room above the area's floor, and leaves a hole for later ones when it dies. A block starts with only
//! the rooms of its parameters taken.

use super::Pass;
use super::frame::align_up;
use super::x86::Address;
use crate::dialect::bbae::node::{Node, Operand};
use crate::dialect::bbae::types::{Layout, Type};
use crate::emit::Blame;
use crate::memory::Index;

/// Unused room between the floor and the top. It touches neither another hole nor the top.
#[derive(Clone, Copy)]
pub(super) struct Hole {
    start: u32,
    end: u32,
}

impl Pass<'_, '_, '_> {
    pub(super) fn aggregate(&self, value: Operand) -> Address {
        self.state.frame.area(self.window.node(value.node).home)
    }

    /// The size and alignment of an aggregate's room. It is whole eightbytes, so that a register can be moved to or
    /// from each.
    fn room(&self, ty: Type) -> (u32, u8) {
        let Layout { size, align, .. } = self.types.layout(ty);
        (align_up(size, 3), align.max(3))
    }

    /// Where the room of an aggregate at `offset` ends.
    pub(super) fn room_end(&self, ty: Type, offset: u32) -> u32 {
        offset.saturating_add(self.room(ty).0)
    }

    /// Room for an aggregate above all others.
    pub(super) fn reserve(&mut self, ty: Type) -> u32 {
        let (size, align) = self.room(ty);
        self.state.frame.reserve(&mut self.registers.top, size, align)
    }

    /// Gives the result its room: in the first hole that is large enough, or else on top.
    pub(super) fn new_aggregate(&mut self) -> Address {
        let ty = self.window.node(self.at).ty;
        let (size, align) = self.room(ty);
        let hole = self.state.holes.iter().find(|hole| align_up(hole.start, align).saturating_add(size) <= hole.end);
        let offset = align_up(hole.map_or(self.registers.top, |hole| hole.start), align);
        self.settle(self.at, offset);
        self.state.frame.area(offset)
    }

    /// Gives a value the room at `offset`, which is free.
    pub(super) fn settle(&mut self, value: Index, offset: u32) {
        let size = self.room(self.window.node(value).ty).0;
        let around = self.take_hole(&|hole| (hole.start..hole.end).contains(&offset)).unwrap_or_else(|| {
            let start = core::mem::replace(&mut self.registers.top, offset);
            self.state.frame.reserve(&mut self.registers.top, size, 0);
            Hole { start, end: self.registers.top }
        });
        self.free_room(around.start, offset);
        self.free_room(offset.saturating_add(size), around.end);
        self.window.edit(value, |node| node.home = offset);
    }

    pub(super) fn free_aggregate(&mut self, ty: Type, offset: u32) {
        self.free_room(offset, self.room_end(ty, offset));
    }

    fn free_room(&mut self, mut start: u32, mut end: u32) {
        if start >= end {
            return;
        }
        while let Some(hole) = self.take_hole(&|hole| hole.end == start || hole.start == end) {
            (start, end) = (start.min(hole.start), end.max(hole.end));
        }
        if end == self.registers.top {
            self.registers.top = start;
        } else {
            self.state.holes.push(Hole { start, end }).blame(self.span, self.out).ok();
        }
    }

    fn take_hole(&mut self, suits: &dyn Fn(&Hole) -> bool) -> Option<Hole> {
        let last = *self.state.holes.last()?;
        let hole = core::mem::replace(self.state.holes.iter_mut().find(|hole| suits(hole))?, last);
        self.state.holes.pop();
        Some(hole)
    }

    /// Changes the aggregate where it is, if nothing needs it any more.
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
