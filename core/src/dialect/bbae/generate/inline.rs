//! Inline code, with its values in the registers that it lists.

use super::Pass;
use super::moves::Place;
use super::x86::{self, Address, Item, Register, Registers};
use crate::dialect::bbae::Fault;
use crate::dialect::bbae::node::{Node, Op, Operand};
use crate::dialect::bbae::types::Type;
use crate::dialect::bbae::window::Window;
use crate::input::Cursor;
use crate::memory::Index;

/// The registers that other moves depend on. Their values wait on the stack until those are done.
const LAST: [Register; 3] = [Register::RBP, Register::SSE_SCRATCH, Register::SCRATCH];

fn stack(offset: i32) -> Item {
    Address::at(Register::RSP, offset).holding(Type::I64)
}

impl Window<'_> {
    fn input(&self, code: Index, position: usize) -> Option<(Operand, Register)> {
        let &[value, register] = self.operands(code).as_chunks().0.get(position)?;
        Some((value, Register(self.node(register.node).number as u8)))
    }

    fn inputs(&self, code: Index) -> impl Iterator<Item = (Operand, Register)> {
        (0..Register::COUNT).map_while(move |position| self.input(code, position))
    }

    /// The registers that the inline code at a node reads and writes.
    pub(super) fn listed(&self, code: Index) -> (Registers, Registers) {
        let outputs = self.nodes.iter().skip(code as usize + 1).take_while(|node| node.op == Op::Output);
        let inputs = self.inputs(code).fold(0, |set, (_, register)| set | register.bit());
        (inputs, outputs.fold(0, |set, node| set | Register(node.number as u8).bit()))
    }
}

impl Pass<'_, '_, '_> {
    pub(super) fn inline(&mut self, node: &Node, is_text: bool) {
        let (inputs, outputs) = self.window.listed(self.at);
        let listed = inputs | outputs;
        self.rescue(listed);
        self.load_inputs(inputs | (outputs & Register::RBP.bit()));
        self.extend_inputs();
        let code = self.window.text.get(node.number as usize..node.home as usize).unwrap_or_default();
        if is_text {
            let section = self.out.need_section(self.span);
            self.state.bas.read_line(&mut Cursor::at(code, self.span), self.out);
            if self.out.answer(None).is_some() || self.out.need_section(self.span) != section {
                self.out.error(self.span, Fault::InlineDirective);
            }
        } else {
            self.out.bytes(code, self.span).ok();
        }
        self.clobber(listed);
        if listed & Register::RBP.bit() != 0 {
            self.emit2(x86::XCHG, Register::RBP.whole(), stack(0));
            self.drop_word();
        }
        for (value, register) in (self.at + 1..).zip(Register::each(outputs)) {
            if self.window.node(value).is_needed() {
                self.keep_output(value, register);
            }
        }
    }

    fn drop_word(&mut self) {
        self.emit2(x86::LEA, Register::RSP.whole(), Address::at(Register::RSP, 8).item());
    }

    /// Fills some registers. If `rbp` is one, the frame's address is left on the stack.
    fn load_inputs(&mut self, registers: Registers) {
        let (waits, mut depth) = (|register: &Register| registers & register.bit() != 0, 0);
        for register in LAST.into_iter().filter(waits) {
            let input = self.window.inputs(self.at).find(|&(_, to)| to == register);
            if let Some((value, _)) = input {
                self.copy_into(Register::SCRATCH, value);
            }
            self.emit1(x86::PUSH, Register::SCRATCH.whole());
            depth += 8;
            self.state.frame.set_depth(depth);
        }
        for position in 0..Register::COUNT {
            if let Some((value, register)) = self.window.input(self.at, position).filter(|(_, to)| !LAST.contains(to)) {
                self.plan(Place::Register(register), value);
            }
        }
        self.shuffle();
        self.state.frame.set_depth(0);
        for register in LAST.into_iter().rev().filter(waits) {
            if register == Register::RBP {
                self.emit2(x86::XCHG, register.whole(), stack(0));
            } else {
                self.emit2(register.mover(), register.whole(), stack(0));
                self.drop_word();
            }
        }
    }

    /// Clears the bits above each narrow input, which would otherwise depend on how it was computed.
    fn extend_inputs(&mut self) {
        for position in 0..Register::COUNT {
            if let Some((Operand { ty, .. }, to)) = self.window.input(self.at, position)
                && ty.bits() < 64
                && !to.is_sse()
            {
                self.emit2(if ty.bits() < 32 { x86::MOVZX } else { x86::MOV }, to.holding(Type::I32), to.holding(ty));
            }
        }
    }

    fn keep_output(&mut self, value: Index, register: Register) {
        if self.state.frame.usable & register.bit() != 0 {
            return self.give(register, value);
        }
        match (register, self.house(value)) {
            // What the code left in `rbp` is now just below the stack, in the red zone.
            (Register::RBP, Place::Cell(cell)) => {
                self.emit1(x86::PUSH, stack(-8));
                self.emit1(x86::POP, self.state.frame.cell(cell).holding(Type::I64));
            }
            (_, cell) => self.transfer(cell, Place::Register(register)),
        }
    }
}
