//! Arithmetic and comparison: the types of their operands, and their values where those are known.

use super::item::{Item, Value};
use super::{Compiler, Stretch};
use crate::Int;
use crate::dialect::gold::code::{Address, Base, Calculation, Operand, Operator, Relation, Test};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;
use crate::error::Misfit;
use crate::int::Op;

/// The exact result of an operator.
fn fold(kind: Kind, left: Int, right: Int) -> core::result::Result<Int, Misfit> {
    let negated =
        |number: Int, negate: bool| if negate { Op::Subtract.apply(Int::ZERO, number, 64) } else { Ok(number) };
    let op = match kind {
        Kind::Plus => Op::Add,
        Kind::Minus => Op::Subtract,
        Kind::Star => Op::Multiply,
        Kind::ShiftLeft => Op::ShiftLeft,
        Kind::ShiftRight => Op::ShiftRightSigned,
        Kind::Bitand => Op::And,
        Kind::Bitor => Op::Or,
        Kind::Bitxor => Op::Xor,
        _ => {
            let (dividend, divisor) = (negated(left, left.is_negative())?, negated(right, right.is_negative())?);
            return negated(Op::Divide.apply(dividend, divisor, 64)?, left.is_negative() != right.is_negative());
        }
    };
    op.apply(left, right, 64)
}

/// The sum or difference of two addresses, if the linker can work it out.
fn offset(kind: Kind, left: &Operand, right: &Operand) -> Option<Address> {
    let ((left, _), (right, _)) = (left.halves()?, right.halves()?);
    match (kind, left.base, right.base) {
        (Kind::Plus, _, Base::ABSOLUTE) => Some(left.plus(right.offset)),
        (Kind::Plus, Base::ABSOLUTE, _) => Some(right.plus(left.offset)),
        (Kind::Minus, _, Base::ABSOLUTE) => Some(left.plus(right.offset.wrapping_neg())),
        (Kind::Minus, one, other) if one == other => Some(Address::absolute(left.offset.wrapping_sub(right.offset))),
        _ => None,
    }
}

impl Compiler<'_, '_, '_> {
    /// `-` or `bitnot`.
    #[inline(never)]
    pub(super) fn unary(&mut self, kind: Kind, item: &Item, span: Stretch) -> Result<Item> {
        self.need_integer(item)?;
        if kind == Kind::Minus {
            return self.binary(kind, &Item::literal(Int::ZERO, span), item, span);
        }
        self.binary(Kind::Bitxor, &Item::new(Type::MASK, Value::Literal((-1i64).into()), span), item, span)
    }

    /// The type that both operands take.
    pub(super) fn common_type(&mut self, left: Type, right: Type, span: Stretch) -> Result<Type> {
        if right.widens_to(left) || (right.is_literal() && left.is_integer()) {
            Ok(left)
        } else if left.widens_to(right) || (left.is_literal() && (right.is_integer() || right.is_literal())) {
            Ok(right)
        } else {
            Err(self.type_error(span, Fault::Operands, &[left, right]))
        }
    }

    /// Applies an infix operator, other than `and` and `or`. `left` has been held.
    pub(super) fn binary(&mut self, kind: Kind, left: &Item, right: &Item, span: Stretch) -> Result<Item> {
        match kind {
            Kind::ShiftLeft | Kind::ShiftRight => return self.shift(kind, left, right, span),
            _ if (Kind::Equal..=Kind::AtLeast).contains(&kind) => return self.compare(kind, left, right, span),
            _ => {}
        }
        let ty = self.common_type(left.ty, right.ty, span)?;
        let bitwise = kind >= Kind::Bitxor;
        if let (Value::Literal(one), Value::Literal(other)) = (left.value, right.value) {
            let number = fold(kind, one, other).map_err(|misfit| self.error(span, misfit))?;
            let is_mask = bitwise && number.is_negative() && (left.ty == Type::MASK || right.ty == Type::MASK);
            return Ok(Item::new(if is_mask { Type::MASK } else { Type::LITERAL }, Value::Literal(number), span));
        }
        if bitwise && ty.is_signed() {
            return Err(self.needs(Need::Unsigned, if left.ty == ty { left } else { right }));
        }
        if bitwise && left.ty != right.ty && left.ty.is_integer() && right.ty.is_integer() {
            return Err(self.type_error(span, Fault::Operands, &[left.ty, right.ty]));
        }
        let (right, left, width) = (self.operand_as(right, ty)?, self.operand_as(left, ty)?, ty.width());
        if let (Some(left), Some(right)) = (left.bits(), right.bits()) {
            let number = fold(kind, ty.wrap(left), ty.wrap(right)).map_err(|misfit| self.error(span, misfit))?;
            return Ok(Item::number(ty, number.bits() as u32, span));
        }
        if let Some(address) = offset(kind, &left, &right).filter(|_| width == 2) {
            return Ok(Item::stored(ty, Operand::address(address), span));
        }
        let simple = |operator| Calculation::new(operator, left, right, width);
        let calculation = match kind {
            Kind::Plus => simple(Operator::Add),
            Kind::Minus => simple(Operator::Subtract),
            Kind::Bitand => simple(Operator::And),
            Kind::Bitor => simple(Operator::Or),
            Kind::Bitxor => simple(Operator::Xor),
            Kind::Star => self.coder.multiply(left, right, width),
            _ if right.bits() == Some(0) => return Err(self.error(span, Misfit::DivisionByZero)),
            _ => self.coder.divide(left, right, width, ty.is_signed()),
        };
        Ok(self.deferred(ty, calculation, span))
    }

    #[inline(never)]
    fn shift(&mut self, kind: Kind, left: &Item, right: &Item, span: Stretch) -> Result<Item> {
        self.need_integer(left)?;
        let (count, ty) = (self.need_known(right)?, left.ty);
        if count.is_negative() {
            return Err(self.error(right.span, Misfit::NegativeShift));
        }
        let bits = count.bits().min(32);
        if let Some(number) = left.known() {
            let number = fold(kind, number, if ty.is_literal() { count } else { bits.into() });
            let number = number.map_err(|misfit| self.error(span, misfit))?;
            return Ok(if ty.is_literal() {
                Item::literal(number, span)
            } else {
                Item::number(ty, number.bits() as u32, span)
            });
        }
        let calculation = match (kind, self.operand(left)) {
            (Kind::ShiftLeft, source) => Calculation::shift_left(source, bits as u8, ty.width()),
            (_, source) => Calculation::shift_right(source, bits as u8, ty.width(), ty.is_signed()),
        };
        Ok(self.deferred(ty, calculation, span))
    }

    #[inline(never)]
    fn compare(&mut self, kind: Kind, left: &Item, right: &Item, span: Stretch) -> Result<Item> {
        let equality = matches!(kind, Kind::Equal | Kind::NotEqual);
        let has_identity = left.ty == Type::BOOL || matches!(self.unit.types.shape(left.ty), Shape::Pointer(_));
        let ty = match equality && has_identity && self.unit.types.agree(left.ty, right.ty) {
            true => left.ty,
            false => self.common_type(left.ty, right.ty, span)?,
        };
        let (mut right, mut left) = (*right, *left);
        if !ty.is_literal() {
            right = Item::stored(ty, self.operand_as(&right, ty)?, span);
            left = Item::stored(ty, self.operand_as(&left, ty)?, span);
        }
        // Every comparison is `==` or `<`, or the opposite of one.
        let mut holds = matches!(kind, Kind::Equal | Kind::Less | Kind::Greater);
        if matches!(kind, Kind::Greater | Kind::AtMost) {
            (left, right) = (right, left);
        }
        let (known, bound) = (left.known(), right.known());
        if let (Some(left), Some(right)) = (known, bound) {
            let related = if equality { left == right } else { left.get() < right.get() };
            return Ok(Item::number(Type::BOOL, (related == holds).into(), span));
        }
        // A number is better on the right, and `5 < x` is `not x < 6`.
        if let Some(bits) = known.map(|number| number.bits() as u32).filter(|&bits| !equality && bits != ty.top()) {
            (left, right, holds) = (right, Item::number(ty, bits.wrapping_add(1), span), !holds);
        }
        let relation = match ty.is_signed() {
            _ if equality => Relation::Equal,
            true => Relation::Less(ty.width()),
            false => Relation::Below,
        };
        self.test = Test { relation, left: self.operand(&left), right: self.operand(&right), holds };
        Ok(Item::new(Type::BOOL, Value::Condition(self.unit.jumps.end()), span))
    }
}
