//! Aggregates, which live in the frame's area.
//!
//! Those of a block's parameters keep their room for the rest of the function, below the area's floor. Any other is
//! given room above that, and leaves a hole for later ones when it dies.

use super::Pass;
use super::frame::align_up;
use super::x86::Address;
use crate::dialect::bbae::node::{Node, Operand};
use crate::dialect::bbae::types::{Layout, Type};
use crate::emit::Blame;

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

    /// Room for an aggregate above all others.
    pub(super) fn reserve(&mut self, ty: Type) -> u32 {
        let (size, align) = self.room(ty);
        self.state.frame.reserve(&mut self.registers.top, size, align)
    }

    /// Gives the result its room: in the first hole that is large enough, or else on top.
    pub(super) fn new_aggregate(&mut self) -> Address {
        let ty = self.window.node(self.at).ty;
        let (size, align) = self.room(ty);
        let end_from = |start| align_up(start, align).saturating_add(size);
        let Hole { start, end } = self.take_hole(&|hole| end_from(hole.start) <= hole.end).unwrap_or_else(|| {
            let start = self.registers.top;
            self.reserve(ty);
            Hole { start, end: self.registers.top }
        });
        let offset = align_up(start, align);
        self.free_room(start, offset);
        self.free_room(end_from(start), end);
        self.window.edit(self.at, |node| node.home = offset);
        self.state.frame.area(offset)
    }

    pub(super) fn free_aggregate(&mut self, ty: Type, offset: u32) {
        if offset >= self.state.frame.floor {
            self.free_room(offset, offset.saturating_add(self.room(ty).0));
        }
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

    /// Puts all the room that is taken, holes included, below the floor.
    pub(super) fn raise_floor(&mut self) {
        self.state.frame.floor = self.registers.top;
        self.state.holes.clear();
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
