//! The System V calling convention, from both sides.

use super::Pass;
use super::frame::{STACK_ALIGN, align_up};
use super::moves::Place;
use super::x86::{self, Address, Item, PRESERVED, Register};
use crate::dialect::bbae::node::{Op, Operand};
use crate::dialect::bbae::types::{Layout, Type, Types};
use crate::emit::SymbolId;
use crate::memory::Index;

const ARGUMENTS: &[Register] =
    &[Register::RDI, Register::RSI, Register::RDX, Register::RCX, Register::R8, Register::R9];
const RESULTS: &[Register] = &[Register::RAX, Register::RDX];
const SSE_ARGUMENTS: u8 = 8;

/// A larger aggregate is passed and returned in memory.
const MAX_IN_REGISTERS: u32 = 16;

/// From `rbp` to the first argument on the stack.
const LINKAGE: i32 = 16;

#[derive(Clone, Copy)]
pub(super) enum Passing {
    /// A register for each eightbyte, and `NONE` for a second that it lacks.
    Registers([Register; 2]),
    /// At this offset among the arguments on the stack.
    Stack(u32),
}

impl Passing {
    pub fn registers(self) -> [Register; 2] {
        if let Self::Registers(registers) = self { registers } else { [Register::NONE; 2] }
    }
}

/// Deals out registers and stack to a list of arguments.
#[derive(Clone, Copy)]
pub(super) struct Convention {
    general: &'static [Register],
    sse: u8,
    stack: u32,
    align: u8,
    /// The first argument is then the address for the result.
    pub returns_in_memory: bool,
}

impl Convention {
    pub fn new(types: &Types<'_>, result: Type) -> Self {
        let returns_in_memory = types.size(result) > MAX_IN_REGISTERS;
        let general = ARGUMENTS.get(usize::from(returns_in_memory)..).unwrap_or_default();
        Self { general, sse: 0, stack: 0, align: STACK_ALIGN, returns_in_memory }
    }

    /// The registers that a result comes back in, if any.
    fn result(types: &Types<'_>, ty: Type) -> [Register; 2] {
        Self { general: RESULTS, ..Self::new(types, ty) }.next(types, ty).registers()
    }

    pub fn next(&mut self, types: &Types<'_>, ty: Type) -> Passing {
        let Layout { size, align, integers } = types.layout(ty);
        let mut after = *self;
        let first = after.register(integers & 1 != 0).filter(|_| size <= MAX_IN_REGISTERS);
        let second = if size > 8 { after.register(integers & 2 != 0) } else { Some(Register::NONE) };
        if let (Some(first), Some(second)) = (first, second) {
            *self = after;
            return Passing::Registers([first, second]);
        }
        let offset = align_up(self.stack, align.max(3));
        (self.stack, self.align) = (offset.saturating_add(size), self.align.max(align));
        Passing::Stack(offset)
    }

    fn register(&mut self, is_general: bool) -> Option<Register> {
        if is_general {
            return self.general.split_off_first().copied();
        }
        self.sse += 1;
        (self.sse <= SSE_ARGUMENTS).then(|| Register::sse(self.sse - 1))
    }
}

impl Pass<'_, '_, '_> {
    /// Moves the eightbytes of an aggregate between the frame and registers.
    fn eightbytes(&mut self, address: Address, registers: [Register; 2], is_load: bool) {
        for (register, offset) in registers.into_iter().zip([0, 8]).filter(|&(register, _)| register != Register::NONE)
        {
            let memory = address.plus(offset).item();
            self.emit(register.mover(), &if is_load { [register.whole(), memory] } else { [memory, register.whole()] });
        }
    }

    fn result_pointer(&self) -> Item {
        self.state.frame.area(self.state.frame.result_pointer).item()
    }

    /// Takes the function's arguments, whose nodes follow the one at hand.
    pub(super) fn receive(&mut self, count: Index) {
        let start = Convention::new(self.types, self.state.frame.result);
        if start.returns_in_memory {
            self.emit2(x86::MOV, self.result_pointer(), Register::RDI.whole());
        }
        let block = self.at;
        // Those in registers come first, so that the others find which registers are free.
        for from_stack in [false, true] {
            let mut convention = start;
            for at in block + 1..block + 1 + count {
                let node = *self.window.node(at);
                (self.at, self.registers.locked) = (at, 0);
                match convention.next(self.types, node.ty) {
                    passing if !node.is_needed() || matches!(passing, Passing::Stack(_)) != from_stack => {}
                    Passing::Registers([register, _]) if node.ty.is_scalar() => self.give(register, at),
                    Passing::Registers(registers) => {
                        let home = self.new_aggregate();
                        self.eightbytes(home, registers, false);
                    }
                    Passing::Stack(offset) => {
                        self.fetch(node.ty, Address::at(Register::RBP, LINKAGE).plus(offset as i32))
                    }
                }
            }
        }
        self.at = block;
    }

    /// Visits the arguments of the call at hand, and gives the convention after the last.
    fn arguments(&mut self, result: Type, visit: fn(&mut Self, Operand, Passing)) -> Convention {
        let mut convention = Convention::new(self.types, result);
        for position in 1..self.window.operands(self.at).len() {
            let argument = self.window.operand(self.at, position - 1);
            visit(self, argument, convention.next(self.types, argument.ty));
        }
        convention
    }

    /// Moves `rsp` from one depth below the area to another, for the arguments on the stack.
    fn lower_stack(&mut self, from: u32, to: u32) {
        self.emit2(x86::SUB, Register::RSP.whole(), Item::Number((to.wrapping_sub(from) as i32).into()));
        self.state.frame.set_depth(to);
    }

    pub(super) fn call(&mut self, result: Type) {
        let function = self.window.operands(self.at).last().copied().unwrap_or_default();
        let (callee, own) = (*self.window.node(function.node), Operand { node: self.at, ty: result });
        if result.is_aggregate() {
            self.new_aggregate();
        }
        let convention = self.arguments(result, |pass, argument, passing| {
            if let (Passing::Registers([register, _]), true) = (passing, argument.ty.is_scalar()) {
                pass.plan(Place::Register(register), argument);
            }
        });
        let target = match callee.op {
            Op::Symbol | Op::FarSymbol => Item::Label(SymbolId(callee.subject())),
            _ => {
                self.plan(Place::Register(Register::R10), function);
                Register::R10.whole()
            }
        };
        self.rescue(!PRESERVED);
        let depth = align_up(convention.stack, convention.align);
        if depth > 0 {
            self.lower_stack(0, depth);
            self.arguments(result, |pass, argument, passing| {
                if let Passing::Stack(offset) = passing {
                    pass.store(Address::at(Register::RSP, offset as i32), argument);
                }
            });
        }
        self.shuffle();
        self.arguments(result, |pass, argument, passing| match (passing, argument.ty) {
            (Passing::Registers(registers), ty) if ty.is_aggregate() => {
                pass.eightbytes(pass.aggregate(argument), registers, true);
            }
            // Some C compilers count on the upper bits of a narrow argument.
            (Passing::Registers([register, _]), ty @ (Type::I8 | Type::I16)) => {
                pass.emit2(x86::MOVZX, register.wide(ty), register.holding(ty));
            }
            _ => {}
        });
        if convention.returns_in_memory {
            self.emit2(x86::LEA, Register::RDI.whole(), self.aggregate(own).item());
        }
        if callee.op != Op::Symbol {
            // A variadic function wants to know how many SSE registers it gets.
            self.emit2(x86::MOV, Register::RAX.holding(Type::I32), Item::Number(convention.sse.into()));
        }
        self.emit1(x86::CALL, target);
        if depth > 0 {
            self.lower_stack(depth, 0);
        }
        self.clobber(!PRESERVED);
        match Convention::result(self.types, result) {
            [register, _] if result.is_scalar() => self.give(register, self.at),
            registers if result.is_aggregate() => self.eightbytes(self.aggregate(own), registers, false),
            _ => {}
        }
    }

    pub(super) fn leave(&mut self, clears_status: bool) {
        if let Some(&value) = self.window.operands(self.at).first() {
            match Convention::result(self.types, value.ty) {
                [Register::NONE, _] => {
                    self.emit2(x86::MOV, Register::RAX.whole(), self.result_pointer());
                    self.store(Address::at(Register::RAX, 0), value);
                }
                [register, _] if value.ty.is_scalar() => self.copy_into(register, value),
                registers => self.eightbytes(self.aggregate(value), registers, true),
            }
        }
        if clears_status {
            let status = Register::RAX.holding(Type::I32);
            self.emit2(x86::XOR, status, status);
        }
        self.epilogue();
    }
}
