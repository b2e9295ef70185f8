//! The instructions for arithmetic, comparisons and conversions.

use bas_tables::Mnemonic;

use super::Pass;
use super::moves::Place;
use super::x86::{self, Address, Item, Register, conditional};
use crate::dialect::bbae::node::{Condition, Node, Op, Operand};
use crate::dialect::bbae::types::Type;

/// The type that arithmetic on a `ty` is done in.
fn widened(ty: Type) -> Type {
    if ty == Type::I8 || ty == Type::I16 { Type::I32 } else { ty }
}

fn commutes(op: Op) -> bool {
    op != Op::Subtract && op != Op::DivideFloat
}

/// The instruction that applies an operation to a register and a register or memory, if there is one.
fn arithmetic(op: Op, ty: Type) -> Option<Mnemonic> {
    Some(match (op, ty.is_float()) {
        (Op::Add, false) => x86::ADD,
        (Op::Subtract, false) => x86::SUB,
        (Op::Multiply, false) => x86::IMUL,
        (Op::And, false) => x86::AND,
        (Op::Or, false) => x86::OR,
        (Op::Xor, false) => x86::XOR,
        (Op::Add, true) => x86::ADDS.on(ty),
        (Op::Subtract, true) => x86::SUBS.on(ty),
        (Op::Multiply, true) => x86::MULS.on(ty),
        (Op::DivideFloat, true) => x86::DIVS.on(ty),
        _ => return None,
    })
}

impl Pass<'_, '_, '_> {
    /// Whether the result would rather take over the register of `b` than that of `a`.
    fn prefers(&self, b: Operand, a: Operand) -> bool {
        let held = |operand: Operand| self.window.node(operand.node).register;
        let is_spare = |operand| self.dies(operand) && held(operand) != Register::NONE;
        is_spare(b) && (!is_spare(a) || held(b) == self.wished(self.window.node(self.at)))
    }

    pub(super) fn binary(&mut self, op: Op, a: Operand, b: Operand) {
        let (a, b) = if commutes(op) && self.prefers(b, a) { (b, a) } else { (a, b) };
        let ty = widened(a.ty);
        if ty.is_float() {
            // `xorps` would read more than a cell.
            let from = if op == Op::Xor { self.register(b).whole() } else { self.stored(b, ty) };
            let to = self.result_from(a);
            return self.emit2(arithmetic(op, ty).unwrap_or(x86::XORPS), to.whole(), from);
        }
        let from = self.source(b, ty);
        if let (Op::Multiply, Item::Number(_)) = (op, from) {
            let (first, to) = (self.stored(a, ty), self.result());
            return self.emit(x86::IMUL, &[to.holding(ty), first, from]);
        }
        let (to, first) = self.result_over(a);
        let sum = match (op, first, from) {
            (_, Place::Register(first), _) if first == to => None,
            (Op::Add, Place::Register(first), Item::Number(number)) => Some(Address::at(first, number as i32)),
            (Op::Add, Place::Register(first), Item::Register(second, _)) => {
                Some(Address::at(first, 0).indexed(second, 0))
            }
            _ => None,
        };
        if let Some(sum) = sum {
            return self.emit2(x86::LEA, to.holding(ty), sum.item());
        }
        self.transfer(Place::Register(to), first);
        self.emit2(arithmetic(op, ty).unwrap_or_default(), to.holding(ty), from);
    }

    /// If only the next node needs what a load would fetch, and can read it from memory, emits that node instead.
    pub(super) fn fold_load(&mut self, load: &Node, address: Address) -> bool {
        let (at, ty, user) = (self.at, load.ty, *self.window.node(load.last));
        let is_next = || !self.window.nodes.between(at + 1, load.last).iter().any(Node::is_pending);
        let Some(mnemonic) = arithmetic(user.op, ty).filter(|_| user.ty == widened(ty) && user.ty == ty && is_next())
        else {
            return false;
        };
        let other = match *self.window.operands(load.last) {
            [a, b] if b.node == at && a.node != at => a,
            [a, b] if b.node != at && commutes(user.op) && self.immediate(b).is_none() && a.node == at => b,
            _ => return false,
        };
        self.at = load.last;
        let to = self.result_from(other);
        self.emit2(mnemonic, to.holding(ty), address.holding(ty));
        self.at = at;
        self.retire();
        self.at = load.last;
        true
    }

    pub(super) fn spread(&mut self, scale: u8, addend: i32, a: Operand) {
        let (from, to) = (self.register(a), self.result());
        self.emit2(x86::LEA, to.wide(a.ty), Address::at(from, addend).indexed(from, scale).item());
    }

    pub(super) fn unary(&mut self, mnemonic: Mnemonic, a: Operand) {
        let to = self.result_from(a);
        self.emit1(mnemonic, to.wide(a.ty));
    }

    pub(super) fn shift(&mut self, mnemonic: Mnemonic, a: Operand, count: Operand) {
        let by = match self.window.known(count) {
            Some(count) => Item::Number(count & 63),
            None => {
                self.commandeer(Register::RCX, count);
                Register::RCX.holding(Type::I8)
            }
        };
        let to = self.result_from(a);
        self.emit2(mnemonic, to.wide(a.ty), by);
    }

    /// Copies an operand into a certain register, and locks that.
    fn commandeer(&mut self, register: Register, operand: Operand) {
        self.registers.locked |= register.bit();
        if self.owner(register) != Some(operand.node) {
            self.vacate(register, !0);
            self.copy_into(register, operand);
        }
    }

    /// The instructions that work on `rdx` and `rax` together.
    pub(super) fn wide(&mut self, op: Op, signed: bool, a: Operand, b: Operand) {
        let (low, high, is_product) = (Register::RAX, Register::RDX, matches!(op, Op::High { .. }));
        let (a, b) = if is_product && self.owner(low) != Some(a.node) { (b, a) } else { (a, b) };
        self.registers.locked |= low.bit() | high.bit();
        self.vacate(high, !0);
        self.commandeer(low, a);
        if !self.dies(a) || a.node == b.node {
            self.vacate(low, !0);
        }
        let (by, upper) = (self.stored(b, b.ty), high.holding(Type::I32));
        match (is_product, signed) {
            (true, _) => {}
            (false, true) => self.emit(if a.ty == Type::I64 { x86::CQO } else { x86::CDQ }, &[]),
            (false, false) => self.emit2(x86::XOR, upper, upper),
        }
        let (unsigned_form, signed_form) = if is_product { (x86::MUL, x86::IMUL) } else { (x86::DIV, x86::IDIV) };
        self.emit1(if signed { signed_form } else { unsigned_form }, by);
        self.clobber(low.bit());
        self.give(if matches!(op, Op::Quotient { .. }) { low } else { high }, self.at);
    }

    pub(super) fn extend(&mut self, signed: bool, ty: Type, a: Operand) {
        let (from, to) = (self.stored(a, a.ty), self.result());
        match signed {
            true => self.emit2(x86::MOVSX, to.wide(ty), from),
            false => self.emit2(if a.ty == Type::I32 { x86::MOV } else { x86::MOVZX }, to.holding(Type::I32), from),
        }
    }

    pub(super) fn convert(&mut self, ty: Type, a: Operand) {
        let (from, to) = (self.stored(a, a.ty), self.result().whole());
        if ty.is_integer() {
            return self.emit2(x86::TO_INTEGER.on(a.ty), to, from);
        }
        if a.ty.is_float() {
            return self.emit2(x86::FROM_FLOAT.on(ty), to, from);
        }
        // The conversion keeps the rest of its register, and would wait for whatever last wrote that.
        self.emit2(x86::XORPS, to, to);
        self.emit2(x86::FROM_INTEGER.on(ty), to, from);
    }

    /// Gets the last two operands of the node at hand ready, and gives the instruction that compares them.
    pub(super) fn comparison(&mut self, condition: Condition) -> (Mnemonic, [Item; 2]) {
        let [a, b] = self.window.operands(self.at).last_chunk().copied().unwrap_or_default();
        let left = self.register(a).holding(a.ty);
        if a.ty.is_float() {
            return (x86::UCOMIS.on(a.ty), [left, self.stored(b, a.ty)]);
        }
        (if condition.is_masked() { x86::TEST } else { x86::CMP }, [left, self.source(b, a.ty)])
    }

    pub(super) fn flag(&mut self, condition: Condition) {
        let (mnemonic, items) = self.comparison(condition);
        self.emit(mnemonic, &items);
        let to = self.result();
        self.emit1(conditional(condition).set, to.holding(Type::I8));
    }

    pub(super) fn select(&mut self, condition: Condition, then: Operand, otherwise: Operand) {
        let (ty, (mnemonic, items)) = (widened(then.ty), self.comparison(condition));
        if ty.is_aggregate() {
            let (to, skip) = (self.new_aggregate(), self.new_label());
            self.store(to, otherwise);
            self.emit(mnemonic, &items);
            self.emit1(conditional(condition.not()).jump, Item::Label(skip));
            self.store(to, then);
            return self.land(skip);
        }
        let swapped = self.prefers(then, otherwise);
        let (condition, then, otherwise) =
            if swapped { (condition.not(), otherwise, then) } else { (condition, then, otherwise) };
        let from = if ty.is_float() { self.register(then).whole() } else { self.stored(then, ty) };
        let to = self.result_from(otherwise);
        self.emit(mnemonic, &items);
        if ty.is_integer() {
            return self.emit2(conditional(condition).cmov, to.holding(ty), from);
        }
        let skip = self.new_label();
        self.emit1(conditional(condition.not()).jump, Item::Near(skip));
        self.emit2(x86::MOVAPS, to.whole(), from);
        self.land(skip);
    }
}
