//! Comparisons and conversions of floats, with the edges that the CPU leaves to software.

use super::Test;
use crate::dialect::bbae::keywords::Manner;
use crate::dialect::bbae::node::{Condition, Op, Operand};
use crate::dialect::bbae::types::Type;
use crate::dialect::bbae::window::Window;

const SIGN: u64 = 1 << 63;

fn test(condition: Condition, a: Operand, b: Operand) -> Test {
    Test { condition, operands: [a, b] }
}

impl Window<'_> {
    /// The CPU calls a NaN both below and equal, so only "above" and "not below" can be asked directly.
    pub fn float_compare(&mut self, condition: Condition, a: Operand, b: Operand) -> Operand {
        if condition == Condition::BELOW || condition == Condition::ABOVE.not() {
            return self.flag(test(condition.mirrored(), b, a));
        }
        let flag = self.flag(test(condition, a, b));
        let (op, order) = match condition {
            Condition::EQUAL => (Op::And, Condition::UNORDERED.not()),
            Condition::UNEQUAL => (Op::Or, Condition::UNORDERED),
            _ => return flag,
        };
        let order = self.flag(test(order, a, b));
        self.binary(op, flag, order)
    }

    pub fn float_negate(&mut self, a: Operand) -> Operand {
        self.with_constant(Op::Xor, a, SIGN.wrapping_shr(64 - a.ty.bits()))
    }

    pub fn refloat(&mut self, a: Operand, ty: Type) -> Operand {
        if a.ty == ty { a } else { self.unary(Op::Convert, ty, a) }
    }

    /// 2 to a power, as a float.
    fn power(&mut self, ty: Type, exponent: u32) -> Operand {
        let exponent = u64::from(exponent);
        self.constant(ty, if ty == Type::F32 { (127 + exponent) << 23 } else { (1023 + exponent) << 52 })
    }

    pub fn truncate(&mut self, Manner { signed, guarded }: Manner, a: Operand, ty: Type) -> Operand {
        let at_least = Condition::BELOW.not();
        // What is out of the range of 64 signed bits comes out as the lowest of them.
        let mut whole = self.unary(Op::Convert, Type::I64, a);
        if !signed && ty == Type::I64 {
            let half = self.power(a.ty, 63);
            let rest = self.binary(Op::Subtract, a, half);
            let rest = self.unary(Op::Convert, ty, rest);
            let upper = self.binary(Op::Or, rest, whole);
            whole = self.select(self.test_zero(Condition::LESS, whole), upper, whole);
        }
        if !guarded {
            return whole.seen_as(ty);
        }
        let most = ty.mask() >> u32::from(signed);
        if signed && ty != Type::I64 {
            let least = self.constant(Type::I64, !most);
            whole = self.select(self.test(Condition::LESS, whole, least), least, whole);
        }
        let (limit, most) = (self.power(a.ty, ty.bits() - u32::from(signed)), self.constant(ty, most));
        let clamped = self.select(test(at_least, a, limit), most, whole.seen_as(ty));
        let (zero, float_zero) = (self.constant(ty, 0), self.constant(a.ty, 0));
        let is_zero = if signed { test(Condition::UNORDERED, a, a) } else { test(Condition::BELOW, a, float_zero) };
        self.select(is_zero, zero, clamped)
    }

    pub fn float(&mut self, signed: bool, a: Operand, ty: Type) -> Operand {
        if signed || a.ty != Type::I64 {
            let a = if signed { self.promote(true, a) } else { self.extend(false, a, Type::I64) };
            return self.unary(Op::Convert, ty, a);
        }
        // A number with its top bit set is halved first. Keeping its lowest bit makes it round as the whole would.
        let is_large = self.test_zero(Condition::LESS, a);
        let (half, odd) = (self.with_constant(Op::ShiftRight, a, 1), self.with_constant(Op::And, a, 1));
        let half = self.binary(Op::Or, half, odd);
        let small = self.select(is_large, half, a);
        let float = self.unary(Op::Convert, ty, small);
        let twice = self.binary(Op::Add, float, float);
        self.select(is_large, twice, float)
    }
}
