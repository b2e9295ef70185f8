//! Division: guarded against the divisors that would trap, and done by multiplying when the divisor is known.
//!
//! The multipliers are those of Granlund and Montgomery's "Division by invariant integers using multiplication".

use crate::dialect::bbae::keywords::Manner;
use crate::dialect::bbae::node::{Condition, Op, Operand};
use crate::dialect::bbae::types::Type;
use crate::dialect::bbae::window::Window;

/// The low 64 bits of 2 to the power `exponent`, divided by `divisor` and rounded down, plus 1.
fn reciprocal(exponent: u32, divisor: u64) -> u64 {
    let (mut quotient, mut rest) = (0u64, 1u64);
    for _ in 0..exponent {
        let fits = rest >= divisor - rest;
        rest = if fits { rest - (divisor - rest) } else { rest * 2 };
        quotient = quotient << 1 | u64::from(fits);
    }
    quotient.wrapping_add(1)
}

impl Window<'_> {
    pub fn divide(&mut self, manner: Manner, remainder: bool, a: Operand, b: Operand) -> Operand {
        let signed = manner.signed;
        let Some(divisor) = self.known(b) else {
            let (wide_a, wide_b) = (self.promote(signed, a), self.promote(signed, b));
            return self.divide_unknown(manner, remainder, wide_a, wide_b).seen_as(a.ty);
        };
        let size = if signed { divisor.unsigned_abs() } else { divisor as u64 & a.ty.mask() };
        if size == 0 {
            return self.constant(a.ty, (!remainder).into());
        }
        if remainder && !signed && size.is_power_of_two() {
            return self.with_constant(Op::And, a, size - 1);
        }
        let quotient = match signed {
            _ if size == 1 => a,
            true => self.signed_quotient(a, size).seen_as(a.ty),
            false => self.unsigned_quotient(a, size).seen_as(a.ty),
        };
        if remainder {
            let size = self.constant(a.ty, size);
            let product = self.integer(Op::Multiply, quotient, size);
            return self.binary(Op::Subtract, a, product);
        }
        if signed && divisor < 0 { self.unary(Op::Negate, a.ty, quotient) } else { quotient }
    }

    /// Divides by 1 in place of 0 and of a signed −1, which gives the right remainder, and then mends the quotient.
    fn divide_unknown(
        &mut self,
        Manner { signed, guarded }: Manner,
        remainder: bool,
        a: Operand,
        b: Operand,
    ) -> Operand {
        let op = if remainder { Op::Remainder { signed } } else { Op::Quotient { signed } };
        if !guarded {
            return self.binary(op, a, b);
        }
        let (one, is_zero) = (self.constant(a.ty, 1), self.test_zero(Condition::EQUAL, b));
        let next = self.binary(Op::Add, b, one);
        let traps = if signed { self.test(Condition::ABOVE.not(), next, one) } else { is_zero };
        let divisor = self.select(traps, one, b);
        let mut result = self.binary(op, a, divisor);
        if remainder {
            return result;
        }
        if signed {
            let negated = self.unary(Op::Negate, a.ty, result);
            result = self.select(traps, negated, result);
        }
        self.select(is_zero, one, result)
    }

    fn unsigned_quotient(&mut self, a: Operand, divisor: u64) -> Operand {
        let (high, order) = (Op::High { signed: false }, 64 - (divisor - 1).leading_zeros());
        if divisor.is_power_of_two() {
            let a = self.promote(false, a);
            return self.with_constant(Op::ShiftRight, a, order.into());
        }
        if a.ty != Type::I64 {
            let a = self.extend(false, a, Type::I64);
            return self.with_constant(high, a, reciprocal(64, divisor));
        }
        // A multiplier of 64 bits is exact if it overshoots by little enough.
        let short = reciprocal(63 + order, divisor);
        let scaled = if short.wrapping_mul(divisor) <= 1u64.wrapping_shl(order - 1) {
            self.with_constant(high, a, short)
        } else {
            let low = self.with_constant(high, a, reciprocal(64 + order, divisor));
            let rest = self.binary(Op::Subtract, a, low);
            let half = self.with_constant(Op::ShiftRight, rest, 1);
            self.binary(Op::Add, half, low)
        };
        self.with_constant(Op::ShiftRight, scaled, (order - 1).into())
    }

    /// The quotient by a positive divisor, rounded toward 0.
    fn signed_quotient(&mut self, a: Operand, divisor: u64) -> Operand {
        let (is_narrow, order) = (a.ty != Type::I64, 64 - (divisor - 1).leading_zeros());
        let a = self.extend(true, a, Type::I64);
        let sign = self.with_constant(Op::ShiftSigned, a, 63);
        if divisor.is_power_of_two() {
            let bias = self.with_constant(Op::ShiftRight, sign, (64 - order).into());
            let biased = self.binary(Op::Add, bias, a);
            return self.with_constant(Op::ShiftSigned, biased, order.into());
        }
        let (scaled, shift) = if is_narrow {
            (self.with_constant(Op::Multiply, a, reciprocal(31 + order, divisor)), 31 + order)
        } else {
            let low = self.with_constant(Op::High { signed: true }, a, reciprocal(63 + order, divisor));
            (self.binary(Op::Add, low, a), order - 1)
        };
        let floor = self.with_constant(Op::ShiftSigned, scaled, shift.into());
        self.binary(Op::Subtract, floor, sign)
    }
}
