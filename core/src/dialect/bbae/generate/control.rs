//! Blocks and the jumps between them.
//!
//! The first jump to a block decides where its parameters live: if it can, where the arguments are already.

use core::ops::Range;

use super::Pass;
use super::moves::Place;
use super::registers::Allocation;
use super::x86::{self, CONTESTED, Item, PRESERVED, Register, bank, conditional, prefer};
use crate::dialect::bbae::node::{Condition, Op, Operand};
use crate::dialect::bbae::types::Type;
use crate::dialect::bbae::window::{Block, ENTRY, Parameter};
use crate::memory::{Index, NONE};

/// Parameters leave this many registers of each bank to the values of their block.
const WORKING_REGISTERS: u32 = 2;

/// A short jump can pass over the moves of so many scalars.
const FEW_MOVES: Index = 4;

/// What passing the arguments of a jump takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    Nothing,
    /// It changes only registers whose values the code after the jump does not need.
    Harmless,
    Scalars,
    /// It may be long.
    Much,
}

impl Pass<'_, '_, '_> {
    /// A block's parameter, and the argument that node `jump` has for it.
    fn pairing(&self, block: &Block, jump: Index, position: Index) -> (Parameter, Operand) {
        let parameter = self.window.parameters.at(block.first + position).copied();
        let argument = self.window.operands(jump).get(position as usize).copied();
        (parameter.unwrap_or(Parameter::new(Type::VOID)), argument.unwrap_or(Operand { node: NONE, ty: Type::VOID }))
    }

    /// A block as seen from the one at hand, with places for its parameters.
    /// If they have none yet, node `jump` is the first to go there.
    fn placed(&mut self, index: Index, jump: Index) -> Option<Block> {
        let entry = self.window.blocks.get_mut(index)?;
        let block = Block { label: self.cycle.label.filter(|_| index == self.block).unwrap_or(entry.label), ..*entry };
        if core::mem::replace(&mut entry.is_placed, true) || index == ENTRY {
            return Some(block);
        }
        let (mut free, top) = (self.state.frame.usable, self.registers.top);
        // The arguments that can stay where they are choose first.
        for stays in [true, false] {
            for position in 0..block.count {
                let (mut parameter, argument) = self.pairing(&block, jump, position);
                let Parameter { ty, place: Place::NOWHERE, outlives_call, .. } = parameter else { continue };
                let allowed = match free & bank(ty) {
                    all if all.count_ones() <= WORKING_REGISTERS || ty.is_aggregate() => 0,
                    all if outlives_call => all & PRESERVED,
                    all => all,
                };
                let best = match stays {
                    true => allowed & self.window.node(argument.node).register.bit(),
                    false => prefer(prefer(allowed, !PRESERVED), !CONTESTED),
                };
                match Register::first(best) {
                    Some(register) => (parameter.place, free) = (Place::Register(register), free & !register.bit()),
                    None if stays => continue,
                    None => parameter.place = Place::Cell(position),
                }
                if ty.is_aggregate() {
                    let mut earlier = self.window.operands(jump).iter().take(position as usize);
                    let needs_room = jump == NONE || earlier.any(|other| other.node == argument.node);
                    parameter.offset = if needs_room { self.reserve(ty) } else { self.window.node(argument.node).home };
                }
                if let Some(entry) = self.window.parameters.at_mut(block.first + position) {
                    *entry = parameter;
                }
            }
        }
        self.registers.top = top;
        Some(block)
    }

    pub(super) fn enter(&mut self, index: Index) {
        (self.block, self.registers) = (index, Allocation::default());
        self.registers.top = self.state.frame.floor;
        self.state.holes.clear();
        let Some(block) = self.placed(index, NONE) else { return };
        (self.registers.own_cells, self.registers.cells) = (block.count, block.count);
        self.state.frame.use_cells(block.count);
        if index == ENTRY {
            return self.receive(block.count);
        }
        for position in 0..block.count {
            let value = self.at + 1 + position;
            let (Parameter { ty, place, offset, .. }, _) = self.pairing(&block, NONE, position);
            match place {
                Place::Register(register) => {
                    self.registers.arrived |= register.bit();
                    if self.window.node(value).is_needed() {
                        self.give(register, value);
                    }
                }
                _ if ty.is_scalar() => self.window.edit(value, |node| node.home = position.into()),
                _ if self.window.node(value).is_needed() => self.settle(value, offset),
                _ => {}
            }
        }
        if block.is_loop {
            return self.start_loop(&block);
        }
        self.out.label(block.label, self.span).ok();
    }

    /// Whether an argument is where its parameter lives. A scalar may be in a register and a cell at once.
    fn has_arrived(&self, parameter: &Parameter, argument: Operand) -> bool {
        let node = self.window.node(argument.node);
        match parameter.place {
            Place::Register(register) => node.register == register,
            Place::Cell(cell) if parameter.ty.is_scalar() => node.home == cell.into() && !node.op.is_leaf(),
            _ => node.home == parameter.offset,
        }
    }

    fn effort(&self, index: Index, block: &Block, jump: Index) -> Effort {
        if self.has_strays(index) {
            return Effort::Much;
        }
        let each = (0..block.count).map(|position| match self.pairing(block, jump, position) {
            (parameter, argument) if self.has_arrived(&parameter, argument) => Effort::Nothing,
            (Parameter { place: Place::Register(to), .. }, _) if !self.is_needed_after(to, jump) => Effort::Harmless,
            (parameter, _) if parameter.ty.is_scalar() => Effort::Scalars,
            _ => Effort::Much,
        });
        each.max().unwrap_or(Effort::Nothing)
    }

    /// The part of the area that the aggregate arguments of the node at hand are copied into.
    fn overwritten(&self, block: &Block) -> Range<u32> {
        let (mut start, mut end) = (u32::MAX, 0);
        for position in 0..block.count {
            let (parameter @ Parameter { ty, offset, .. }, argument) = self.pairing(block, self.at, position);
            if ty.is_aggregate() && !self.has_arrived(&parameter, argument) {
                (start, end) = (start.min(offset), end.max(self.room_end(ty, offset)));
            }
        }
        start..end
    }

    /// Moves the arguments of the node at hand to the parameters. What is known of the registers stays as it was.
    fn pass(&mut self, index: Index, block: &Block) {
        let (top, overwritten) = (self.registers.top, self.overwritten(block));
        for is_first in [true, false] {
            self.registers.top = top.max(overwritten.end);
            for position in 0..block.count {
                let (parameter, argument) = self.pairing(block, self.at, position);
                let (mut to, mut from) = (parameter.offset, self.window.node(argument.node).home);
                match parameter.ty {
                    _ if self.has_arrived(&parameter, argument) => continue,
                    ty if ty.is_scalar() && is_first => {
                        self.plan(parameter.place, argument);
                        continue;
                    }
                    // An aggregate that is in the way takes a detour. Both rounds come to the same room for it.
                    ty if ty.is_aggregate()
                        && from < overwritten.end
                        && overwritten.start < self.room_end(ty, from) =>
                    {
                        *if is_first { &mut to } else { &mut from } = self.reserve(ty);
                    }
                    ty if ty.is_scalar() || is_first => continue,
                    _ => {}
                }
                self.copy(self.state.frame.area(to), self.state.frame.area(from), self.types.size(parameter.ty));
            }
        }
        self.registers.top = top;
        if index == self.block {
            for (register, value) in self.cycle.carried.clone() {
                self.plan(Place::Register(register), value);
            }
        }
        self.shuffle();
    }

    /// Whether a block comes right after node `last`, which ends one.
    fn follows(&self, last: Index, block: Index) -> bool {
        block == self.window.nodes.at(last + 1).map_or(self.following, |next| next.subject())
    }

    pub(super) fn jump(&mut self, index: Index) {
        let Some(block) = self.placed(index, self.at) else { return };
        self.pass(index, &block);
        if !self.follows(self.at, index) {
            self.emit1(x86::JMP, Item::Label(block.label));
        }
    }

    pub(super) fn branch(&mut self, condition: Condition, index: Index) {
        let (mnemonic, items) = self.comparison(condition);
        self.emit(mnemonic, &items);
        let Some(block) = self.placed(index, self.at) else { return };
        let (taken, not_taken) = (conditional(condition).jump, conditional(condition.not()).jump);

        // If the block ends with the next node and the target comes after it, that jump can be the one that branches.
        let (next, after) = (self.at + 1, *self.window.node(self.at + 1));
        if after.op == Op::Jump
            && self.follows(next, index)
            && let Some(other) = self.placed(after.subject(), next)
            && self.effort(after.subject(), &other, next) == Effort::Nothing
        {
            self.emit1(not_taken, Item::Label(other.label));
            self.window.edit(next, |jump| jump.has_effect = false);
            // If the other jump was the last of a loop, this one now is.
            self.cycle.end = self.cycle.end.min(self.at);
            return self.pass(index, &block);
        }
        match self.effort(index, &block, self.at) {
            Effort::Nothing => self.emit1(taken, Item::Label(block.label)),
            // A loop is likely to go round again, so its moves may as well be made either way.
            Effort::Harmless if block.is_loop => {
                self.registers.keeps_flags = true;
                self.pass(index, &block);
                self.registers.keeps_flags = false;
                self.emit1(taken, Item::Label(block.label));
            }
            effort => {
                let (skip, is_near) = (self.new_label(), block.count <= FEW_MOVES && effort != Effort::Much);
                self.emit1(not_taken, if is_near { Item::Near(skip) } else { Item::Label(skip) });
                self.pass(index, &block);
                self.emit1(x86::JMP, Item::Label(block.label));
                self.land(skip);
            }
        }
    }
}
