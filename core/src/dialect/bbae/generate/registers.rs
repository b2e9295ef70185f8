//! Which value is in which register. A value that loses its register while it is live goes to a cell of the frame.

use super::Pass;
use super::moves::Place;
use super::x86::{CONTESTED, Item, PRESERVED, Register, Registers, bank, prefer};
use crate::dialect::bbae::node::{Node, Op, Operand, Wish};
use crate::dialect::bbae::types::Type;
use crate::memory::{Index, NONE};

/// The state of one block.
#[derive(Default)]
pub(super) struct Allocation {
    /// Each holds the value that `owners` names.
    pub taken: Registers,
    owners: [Index; Register::COUNT],
    /// The node at hand needs them as they are.
    pub locked: Registers,
    /// Operands that die at the node at hand have just left them.
    spare: Registers,
    /// They held the block's parameters, so a loop will want them back.
    pub arrived: Registers,
    /// The cells below this belong to the block's parameters.
    pub own_cells: Index,
    /// The cells from this on are unused.
    pub cells: Index,
    /// A dead value whose cell is free. Its `number` names the next, or itself.
    free_cell: Option<Index>,
    /// Where the aggregates end in the frame's area.
    pub top: u32,
    /// A comparison's result is waiting in the flags.
    pub keeps_flags: bool,
}

impl Pass<'_, '_, '_> {
    pub(super) fn owner(&self, register: Register) -> Option<Index> {
        self.registers
            .owners
            .get(usize::from(register.0))
            .copied()
            .filter(|_| self.registers.taken & register.bit() != 0)
    }

    /// Notes that a value is in a register, which is free.
    #[inline]
    pub(super) fn give(&mut self, register: Register, value: Index) {
        if let Some(owner) = self.registers.owners.get_mut(usize::from(register.0)) {
            *owner = value;
        }
        self.registers.taken |= register.bit();
        self.registers.locked |= register.bit();
        self.window.edit(value, |value| value.register = register);
    }

    /// Forgets that a value is in a register.
    #[inline]
    fn disown(&mut self, value: Index) {
        let taken = &mut self.registers.taken;
        self.window.edit(value, |value| *taken &= !core::mem::replace(&mut value.register, Register::NONE).bit());
    }

    /// Forgets what some registers hold.
    pub(super) fn clobber(&mut self, registers: Registers) {
        for register in Register::each(self.registers.taken & registers) {
            self.disown(self.owner(register).unwrap_or(NONE));
        }
    }

    /// Moves the values that later nodes need out of some registers. The registers keep their contents.
    pub(super) fn rescue(&mut self, registers: Registers) {
        for register in Register::each(self.registers.taken & registers) {
            if self.is_needed_after(register, self.at) {
                self.vacate(register, !registers);
            }
        }
    }

    /// Whether a register holds a value that is used after a node.
    pub(super) fn is_needed_after(&self, register: Register, node: Index) -> bool {
        self.owner(register).is_some_and(|value| self.window.node(value).last > node)
    }

    /// Whether the node at hand is the last to need an operand.
    #[inline]
    pub(super) fn dies(&self, operand: Operand) -> bool {
        self.window.node(operand.node).last == self.at
    }

    /// Where a scalar can be read from.
    #[inline]
    pub(super) fn place(&self, value: Operand) -> Place {
        match self.window.node(value.node) {
            node if node.register != Register::NONE => Place::Register(node.register),
            node if node.op.is_leaf() => Place::Leaf(value.node),
            node => Place::Cell(node.home as Index),
        }
    }

    /// Frees whatever the node at hand was the last to need.
    #[inline]
    pub(super) fn retire(&mut self) {
        for entry in self.window.entries(self.at) {
            let operand = self.window.entry(entry);
            if self.dies(operand) {
                self.release(operand.node);
            }
        }
        if self.window.node(self.at).last == NONE {
            self.release(self.at);
        }
        self.registers.locked = 0;
    }

    #[inline]
    pub(super) fn release(&mut self, value: Index) {
        self.disown(value);
        let &Node { op, ty, home, .. } = self.window.node(value);
        if home == Node::HOMELESS || op.is_leaf() || ty == Type::VOID {
            return;
        }
        if ty.is_aggregate() {
            self.free_aggregate(ty, home);
        } else if home >= self.registers.own_cells.into() {
            let next = self.registers.free_cell.replace(value).unwrap_or(value);
            self.window.edit(value, |value| value.number = next as i32);
        }
        // It may be an operand twice, and must not be released again.
        self.window.edit(value, |value| value.last = 0);
    }

    /// A cell for a value, which it keeps until it dies.
    pub(super) fn house(&mut self, value: Index) -> Place {
        let node = self.window.node(value);
        let cell = match self.registers.free_cell {
            _ if node.op == Op::Parameter => {
                node.subject() - self.window.blocks.get(self.block).map_or(0, |block| block.first)
            }
            Some(dead) => {
                let node = self.window.node(dead);
                self.registers.free_cell = Some(node.subject()).filter(|&next| next != dead);
                node.home as Index
            }
            None => {
                self.registers.cells += 1;
                self.state.frame.use_cells(self.registers.cells);
                self.registers.cells - 1
            }
        };
        self.window.edit(value, |value| value.home = cell.into());
        Place::Cell(cell)
    }

    /// Empties a register, which keeps its contents. Its value goes to a free one among `allowed`, or else to memory,
    /// unless it is there already or can be made again.
    pub(super) fn vacate(&mut self, register: Register, allowed: Registers) {
        let Some(value) = self.owner(register) else { return };
        let node = *self.window.node(value);
        let other = self.choose(&node, allowed & self.free(node.ty));
        self.disown(value);
        let to = match other {
            _ if node.op.is_leaf() => return,
            Some(other) => {
                self.give(other, value);
                self.registers.locked &= !other.bit();
                Place::Register(other)
            }
            None if node.home == Node::HOMELESS => self.house(value),
            None => return,
        };
        self.transfer(to, Place::Register(register));
    }

    #[inline]
    fn free(&self, ty: Type) -> Registers {
        bank(ty) & self.state.frame.usable & !(self.registers.taken | self.registers.locked)
    }

    /// The best of some free registers for a value.
    #[inline]
    fn choose(&self, node: &Node, free: Registers) -> Option<Register> {
        let lasting = if node.outlives_call { PRESERVED } else { 0 };
        let ranks =
            [lasting, self.wished(node).bit(), self.registers.spare, !self.registers.arrived, !PRESERVED, !CONTESTED];
        Register::first(ranks.into_iter().fold(free, prefer))
    }

    #[inline]
    pub(super) fn wished(&self, node: &Node) -> Register {
        match node.wish {
            Wish::None => Register::NONE,
            Wish::Register(register) => register,
            Wish::Slot(slot) => self.window.slots.at(slot).map_or(Register::NONE, |slot| slot.register),
            Wish::Parameter(index) => match self.window.parameters.at(index).map(|parameter| parameter.place) {
                Some(Place::Register(register)) => register,
                _ => Register::NONE,
            },
        }
    }

    /// Gives a value a register.
    fn allocate(&mut self, value: Index) -> Register {
        let node = self.window.node(value);
        let (ty, mut free) = (node.ty, self.free(node.ty));
        if matches!(node.wish, Wish::Slot(_)) && value == self.at {
            let pinned = self.wished(node).bit() & !(self.registers.taken | self.registers.locked);
            free = if pinned == 0 { free } else { pinned };
        }
        let register = self.choose(node, free).unwrap_or_else(|| self.evict(bank(ty)));
        self.give(register, value);
        register
    }

    /// Frees the register of a leaf, or else of the value whose last use is furthest off.
    #[cold]
    fn evict(&mut self, bank: Registers) -> Register {
        let distance = |&register: &Register| {
            let node = self.window.node(self.owner(register).unwrap_or(NONE));
            if node.op.is_leaf() { NONE } else { node.last }
        };
        let candidates = Register::each(bank & self.state.frame.usable & !self.registers.locked);
        let register = candidates.max_by_key(distance).unwrap_or(Register::NONE);
        self.vacate(register, 0);
        register
    }

    /// Brings an operand into a register, where it stays for the node at hand.
    #[inline]
    pub(super) fn register(&mut self, operand: Operand) -> Register {
        match self.place(operand) {
            Place::Register(register) => {
                self.registers.locked |= register.bit();
                register
            }
            place => {
                let register = self.allocate(operand.node);
                self.transfer(Place::Register(register), place);
                register
            }
        }
    }

    /// An operand as a register or as memory, of the size of `ty`.
    pub(super) fn stored(&mut self, operand: Operand, ty: Type) -> Item {
        match self.place(operand) {
            Place::Cell(cell) => self.state.frame.cell(cell).holding(ty),
            _ => self.register(operand).holding(ty),
        }
    }

    /// An operand as an instruction can hold it, if it is such a constant.
    #[inline]
    pub(super) fn immediate(&self, operand: Operand) -> Option<i32> {
        self.window.known(operand)?.try_into().ok()
    }

    /// An integer as a number, a register or memory, of the size of `ty`.
    pub(super) fn source(&mut self, operand: Operand, ty: Type) -> Item {
        self.immediate(operand).map_or_else(|| self.stored(operand, ty), |number| Item::Number(number.into()))
    }

    /// Lets the result have the register of an operand that dies.
    #[inline]
    fn offer(&mut self, operand: Operand) {
        if self.dies(operand) {
            let register = self.window.node(operand.node).register.bit();
            self.registers.locked &= !register;
            self.registers.spare |= register;
            self.disown(operand.node);
        }
    }

    /// A register for the result of an instruction that reads all its operands first.
    pub(super) fn result(&mut self) -> Register {
        self.window.entries(self.at).for_each(|entry| self.offer(self.window.entry(entry)));
        self.fresh_result()
    }

    /// A register for the result that no locked operand is in.
    pub(super) fn fresh_result(&mut self) -> Register {
        let register = self.allocate(self.at);
        self.registers.spare = 0;
        register
    }

    /// A register for the result, which is no other operand's, and where `first` is. That may be the same register.
    #[inline]
    pub(super) fn result_over(&mut self, first: Operand) -> (Register, Place) {
        let place = self.place(first);
        if let Place::Register(register) = place {
            self.registers.locked |= register.bit();
        }
        self.offer(first);
        (self.fresh_result(), place)
    }

    /// A register for the result that starts out as a copy of `first`.
    pub(super) fn result_from(&mut self, first: Operand) -> Register {
        let (register, place) = self.result_over(first);
        self.transfer(Place::Register(register), place);
        register
    }
}
