//! Lowers checked operations to nodes.
//!
//! What x86-64 has no instruction for becomes several nodes. A node that can do the work of its operands' nodes, as a
//! branch can compare and a load can add, takes their operands instead; nodes that nothing needs are dropped later.

mod divide;
mod float;

use super::keywords::Manner;
use super::node::{Condition, Op, Operand};
use super::types::Type;
use super::window::Window;

/// A displacement is folded into an address while it is smaller than this, so that no sum of them overflows.
const MAX_DISPLACEMENT: u64 = 1 << 24;

/// A condition and the operands that it relates.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub condition: Condition,
    pub operands: [Operand; 2],
}

impl Operand {
    /// Its low bits, or the same aggregate as another type.
    pub fn seen_as(self, ty: Type) -> Self {
        Self { ty, ..self }
    }
}

impl Window<'_> {
    /// What computes an operand, unless that is seen as another type.
    fn op(&self, operand: Operand) -> Option<Op> {
        let node = self.node(operand.node);
        (node.ty == operand.ty).then_some(node.op)
    }

    fn pair(&self, operand: Operand) -> [Operand; 2] {
        self.operands(operand.node).first_chunk().copied().unwrap_or_default()
    }

    pub fn unary(&mut self, op: Op, ty: Type, a: Operand) -> Operand {
        self.push(op, ty, 0, &[a])
    }

    pub fn binary(&mut self, op: Op, a: Operand, b: Operand) -> Operand {
        self.push(op, a.ty, 0, &[a, b])
    }

    fn with_constant(&mut self, op: Op, a: Operand, bits: u64) -> Operand {
        let b = self.constant(a.ty, bits);
        self.binary(op, a, b)
    }

    /// Arithmetic on integers, in the form that addresses are recognised in: a constant on the right, added and not
    /// subtracted, and a shift for a power of 2.
    pub fn integer(&mut self, op: Op, a: Operand, b: Operand) -> Operand {
        let (a, b) = if op != Op::Subtract && self.node(a.node).op == Op::Constant { (b, a) } else { (a, b) };
        match (op, self.known(b).map(|number| number as u64)) {
            (Op::Add | Op::Subtract | Op::Or | Op::Xor, Some(0)) | (Op::Multiply, Some(1)) => a,
            (Op::Multiply, Some(bits @ (3 | 5 | 9))) => {
                self.unary(Op::Spread { scale: (bits - 1).trailing_zeros() as u8 }, a.ty, a)
            }
            (Op::Add, Some(bits @ ..MAX_DISPLACEMENT))
                if let Some(spread @ Op::Spread { .. }) = self.op(a)
                    && self.node(a.node).number == 0 =>
            {
                self.push(spread, a.ty, bits as i32, &[self.operand(a.node, 0)])
            }
            (Op::Subtract, Some(bits)) => self.with_constant(Op::Add, a, bits.wrapping_neg()),
            (Op::Multiply, Some(bits)) if bits.is_power_of_two() => {
                self.with_constant(Op::ShiftLeft, a, bits.trailing_zeros().into())
            }
            _ => self.binary(op, a, b),
        }
    }

    pub fn extend(&mut self, signed: bool, a: Operand, ty: Type) -> Operand {
        match self.known(a) {
            _ if a.ty == ty => a,
            Some(number) => self.constant(ty, if signed { number as u64 } else { number as u64 & a.ty.mask() }),
            None => self.unary(Op::Extend { signed }, ty, a),
        }
    }

    /// Extends to 32 bits at least, for an operation in which upper bits affect lower ones.
    fn promote(&mut self, signed: bool, a: Operand) -> Operand {
        self.extend(signed, a, if a.ty == Type::I64 { Type::I64 } else { Type::I32 })
    }

    pub fn shift(&mut self, op: Op, Manner { signed, guarded }: Manner, a: Operand, count: Operand) -> Operand {
        let (ty, most) = (a.ty, u64::from(a.ty.bits() - 1));
        let a = if op == Op::ShiftLeft { a } else { self.promote(signed, a) };
        let shifted = match self.known(count).map(|count| count as u64 & ty.mask()) {
            Some(0) => a,
            Some(count) if count > most && !signed => self.constant(ty, 0),
            Some(count) => self.with_constant(op, a, count.min(most)),
            None if !guarded || self.is_at_most(count, most) => self.binary(op, a, count),
            None => {
                let most = self.constant(ty, most);
                let too_far = self.test(Condition::ABOVE, count, most);
                if signed {
                    let count = self.select(too_far, most, count);
                    self.binary(op, a, count)
                } else {
                    let (zero, shifted) = (self.constant(a.ty, 0), self.binary(op, a, count));
                    self.select(too_far, zero, shifted)
                }
            }
        };
        shifted.seen_as(ty)
    }

    /// Whether a mask keeps an operand from exceeding `most`.
    fn is_at_most(&self, operand: Operand, most: u64) -> bool {
        let [_, mask] = self.pair(operand);
        self.op(operand) == Some(Op::And) && self.known(mask).is_some_and(|mask| mask as u64 <= most)
    }

    /// Compares integers.
    pub fn test(&self, condition: Condition, a: Operand, b: Operand) -> Test {
        let swapped = self.node(a.node).op == Op::Constant;
        let (condition, a, b) = if swapped { (condition.mirrored(), b, a) } else { (condition, a, b) };
        if self.known(b) == Some(0) { self.test_zero(condition, a) } else { Test { condition, operands: [a, b] } }
    }

    /// Compares an integer with 0.
    pub fn test_zero(&self, condition: Condition, mut a: Operand) -> Test {
        let is_equality = condition == Condition::EQUAL || condition == Condition::UNEQUAL;
        if is_equality && matches!(self.op(a), Some(Op::Extend { .. })) {
            a = self.operand(a.node, 0);
        }
        match self.op(a) {
            Some(Op::Flag(inner)) if is_equality => {
                let condition = if condition == Condition::EQUAL { inner.not() } else { inner };
                Test { condition, operands: self.pair(a) }
            }
            Some(Op::And) => Test { condition: condition.masked(), operands: self.pair(a) },
            _ => Test { condition: condition.masked(), operands: [a, a] },
        }
    }

    pub fn flag(&mut self, test: Test) -> Operand {
        self.push(Op::Flag(test.condition), Type::I8, 0, &test.operands)
    }

    pub fn select(&mut self, test: Test, then: Operand, otherwise: Operand) -> Operand {
        let [a, b] = test.operands;
        self.push(Op::Select(test.condition), then.ty, 0, &[then, otherwise, a, b])
    }

    pub fn bitcast(&mut self, a: Operand, ty: Type) -> Operand {
        match (a.ty.is_aggregate(), ty.is_aggregate()) {
            (true, false) => self.unary(Op::Extract, ty, a),
            (false, true) => {
                let blank = self.push(Op::Blank, ty, 0, &[]);
                self.binary(Op::Inject, blank, a)
            }
            _ if a.ty.is_float() == ty.is_float() => a.seen_as(ty),
            _ => self.unary(Op::Reinterpret, ty, a),
        }
    }

    pub fn load(&mut self, ty: Type, pointer: Operand) -> Operand {
        let (scale, displacement) = self.stage_address(ty, pointer);
        self.push(Op::Load { scale }, ty, displacement, &[])
    }

    pub fn store(&mut self, pointer: Operand, value: Operand) -> Operand {
        self.stage(value);
        let (scale, displacement) = self.stage_address(value.ty, pointer);
        self.push(Op::Store { scale }, Type::VOID, displacement, &[])
    }

    /// Stages the base and any index that make up a pointer to a `ty`, and gives the scale and the displacement.
    fn stage_address(&mut self, ty: Type, pointer: Operand) -> (u8, i32) {
        if ty.is_aggregate() {
            self.stage(pointer);
            return (0, 0);
        }
        let (sum, outer) = self.split_constant(pointer);
        if self.op(sum) != Some(Op::Add) {
            self.stage(sum);
            return (0, outer);
        }
        let [a, b] = self.pair(sum);
        let swapped = self.split_scale(a).1 > 0 || self.node(b.node).op.is_leaf();
        let (base, index) = if swapped { (b, a) } else { (a, b) };
        let ((base, inner), (index, scale)) = (self.split_constant(base), self.split_scale(index));
        self.stage(base);
        self.stage(index);
        (scale, outer + inner)
    }

    /// An operand as another plus a displacement.
    fn split_constant(&self, operand: Operand) -> (Operand, i32) {
        let [a, b] = self.pair(operand);
        match (self.op(operand), self.known(b)) {
            (Some(Op::Add), Some(number)) if number.unsigned_abs() < MAX_DISPLACEMENT => (a, number as i32),
            _ => (operand, 0),
        }
    }

    /// An operand as another shifted by what an address can.
    fn split_scale(&self, operand: Operand) -> (Operand, u8) {
        let [a, b] = self.pair(operand);
        match (self.op(operand), self.known(b)) {
            (Some(Op::ShiftLeft), Some(scale @ 1..=3)) => (a, scale as u8),
            _ => (operand, 0),
        }
    }
}
