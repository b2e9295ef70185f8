//! Checks the types in a complete line, and has it lowered.

use super::compiler::Compiler;
use super::keywords::{Command, Operation};
use super::node::{Condition, Op, Operand};
use super::runtime::Routine;
use super::types::Type;
use super::{Fault, Kind};
use crate::emit::{Emitter, Result, SymbolId};
use crate::error::Failed;

/// A `memcpy` of at most so many bytes is done in place, not by a call.
const MAX_INLINE_COPY: i64 = 256;

impl Compiler<'_> {
    pub fn command(&mut self, command: Command, out: &mut Emitter<'_>) -> Result {
        match command {
            Command::Func => return self.func(out),
            Command::EndFunc | Command::Block => {}
            Command::Global => return self.global(out),
            Command::Static => return self.end_static(out),
            Command::Arg => return self.arg(out),
            Command::StackSlot => return self.stack_slot(out),
            Command::Goto | Command::If => return self.jump(out),
            Command::Return => return self.leave(out),
            Command::Bytes | Command::BytesClobber | Command::Asm | Command::AsmClobber => self.inline(),
            Command::Exit => {
                let status = self.of_kind(0, Kind::Integer, Type::I64, out)?;
                self.call_routine(Routine::Exit, Type::VOID, &[status], out)?;
                self.window.push(Op::Interrupt, Type::VOID, 0, &[]);
            }
            Command::Interrupt => _ = self.window.push(Op::Interrupt, Type::VOID, 0, &[]),
            Command::Call => _ = self.call(out)?,
            Command::Store => {
                let (pointer, value) = (self.exactly(0, Type::I64, out)?, self.any(1, Type::VOID, out)?);
                self.window.store(pointer, value);
                self.note_volatile(pointer);
            }
            Command::Copy { may_overlap } => {
                let (to, from) = (self.exactly(0, Type::I64, out)?, self.exactly(1, Type::I64, out)?);
                let count = self.of_kind(2, Kind::Integer, Type::I64, out)?;
                let count = self.window.extend(false, count, Type::I64);
                match self.window.known(count) {
                    Some(0) => {}
                    Some(count @ 1..=MAX_INLINE_COPY) if !may_overlap => {
                        self.window.push(Op::Copy, Type::VOID, count as i32, &[to, from]);
                    }
                    _ => _ = self.call_routine(Routine::Move, Type::VOID, &[to, from, count], out)?,
                }
            }
        }
        Ok(())
    }

    pub fn operation(&mut self, operation: Operation, out: &mut Emitter<'_>) -> Result<Operand> {
        use Operation::*;
        let kind = match operation {
            Integer(_) | Divide(_) | Remainder(_) | Shift(..) | Compare(_) | Unary(_) | Truth(_) => Kind::Integer,
            Trim | Extend(_) | ToFloat(_) => Kind::Integer,
            Float(_) | FloatRemainder | FloatCompare(_) | FloatNegate | FloatTruth | IsNan | ToInteger(_) => {
                Kind::Float
            }
            _ => return self.other_operation(operation, out),
        };
        let (ty, usual) = (self.line.ty, if kind == Kind::Float { Type::F64 } else { Type::I64 });
        let a = self.of_kind(0, kind, self.given_type(1).unwrap_or(usual), out)?;
        let b = if self.arguments.len() > 1 { self.exactly(1, a.ty, out)? } else { a };
        match operation {
            Trim | Extend(_) | ToInteger(_) => self.check_kind(ty, Kind::Integer, self.line.span, out)?,
            ToFloat(_) => self.check_kind(ty, Kind::Float, self.line.span, out)?,
            _ => {}
        }
        let window = &mut self.window;
        Ok(match operation {
            Integer(op) => window.integer(op, a, b),
            Divide(manner) => window.divide(manner, false, a, b),
            Remainder(manner) => window.divide(manner, true, a, b),
            Shift(op, manner) => window.shift(op, manner, a, b),
            Compare(condition) => window.flag(window.test(condition, a, b)),
            Unary(op) => window.unary(op, a.ty, a),
            Truth(condition) => window.flag(window.test_zero(condition, a)),
            Trim if ty.order() <= a.ty.order() => a.seen_as(ty),
            Extend(manner) if ty.order() >= a.ty.order() => window.extend(manner.signed, a, ty),
            ToFloat(manner) => window.float(manner.signed, a, ty),
            ToInteger(manner) => window.truncate(manner, a, ty),
            Float(op) => window.binary(op, a, b),
            FloatCompare(condition) => window.float_compare(condition, a, b),
            FloatNegate => window.float_negate(a),
            IsNan => window.float_compare(Condition::UNORDERED, a, a),
            FloatTruth => {
                let zero = window.constant(a.ty, 0);
                window.float_compare(Condition::UNEQUAL, a, zero)
            }
            FloatRemainder => {
                // A remainder is exact, so that of two `f32` is the same in either width.
                let operands = [window.refloat(a, Type::F64), window.refloat(b, Type::F64)];
                let remainder = self.call_routine(Routine::Remainder, Type::F64, &operands, out)?;
                self.window.refloat(remainder, a.ty)
            }
            _ => return Err(self.refuse(self.line.span, Fault::Direction, &[ty, a.ty], out)),
        })
    }

    /// The operations whose operands are not just integers or floats of one type.
    fn other_operation(&mut self, operation: Operation, out: &mut Emitter<'_>) -> Result<Operand> {
        let ty = self.line.ty;
        Ok(match operation {
            Operation::Load => {
                let pointer = self.exactly(0, Type::I64, out)?;
                let value = self.window.load(ty, pointer);
                self.note_volatile(pointer);
                value
            }
            Operation::Ternary => {
                let condition = self.of_kind(0, Kind::Integer, Type::I64, out)?;
                let then = self.any(1, self.given_type(2).unwrap_or(Type::VOID), out)?;
                let otherwise = self.exactly(2, then.ty, out)?;
                self.window.select(self.window.test_zero(Condition::UNEQUAL, condition), then, otherwise)
            }
            Operation::Refloat { to_double } => {
                let (from, to) = if to_double { (Type::F32, Type::F64) } else { (Type::F64, Type::F32) };
                let a = self.exactly(0, from, out)?;
                self.window.refloat(a, to)
            }
            Operation::Bitcast => {
                let a = self.any(0, Type::VOID, out)?;
                if self.types.size(a.ty) != self.types.size(ty) {
                    return Err(self.refuse(self.line.span, Fault::Resized, &[ty, a.ty], out));
                }
                self.window.bitcast(a, ty)
            }
            Operation::Extract => {
                let aggregate = self.of_kind(0, Kind::Aggregate, Type::VOID, out)?;
                let offset = self.offset(ty, aggregate.ty, out)?;
                self.window.push(Op::Extract, ty, offset, &[aggregate])
            }
            Operation::Inject => {
                let (part, aggregate) = (self.any(0, Type::VOID, out)?, self.of_kind(1, Kind::Aggregate, ty, out)?);
                let offset = self.offset(part.ty, aggregate.ty, out)?;
                self.window.push(Op::Inject, aggregate.ty, offset, &[aggregate, part])
            }
            Operation::Build => {
                self.check_kind(ty, Kind::Aggregate, self.line.span, out)?;
                self.check_size(out)?;
                self.any(0, ty, out)?
            }
            Operation::Call => self.call(out)?,
            Operation::Pointer => self.exactly(0, Type::I64, out)?,
            Operation::EitherPointer { right } => {
                let (a, b) = (self.exactly(0, Type::I64, out)?, self.exactly(1, Type::I64, out)?);
                if right { b } else { a }
            }
            Operation::Lookup { .. } => self.address_of(self.line.symbol(), out),
            _ => self.any(0, Type::VOID, out)?,
        })
    }

    /// return = "return" value?
    fn leave(&mut self, out: &mut Emitter<'_>) -> Result {
        let result = self.function.result.ok_or(Failed)?;
        match (result, self.arguments.first()) {
            (Type::VOID, None) => {}
            (Type::VOID, Some(value)) => return Err(out.error(value.span, Fault::NeedlessResult)),
            (_, None) => return Err(self.refuse(self.line.span, Fault::NoResult, &[result], out)),
            (_, Some(_)) => {
                let value = self.exactly(0, result, out)?;
                self.window.stage(value);
            }
        }
        let clears_status = self.function.is_main && !result.is_integer();
        self.window.push(Op::Return, Type::VOID, clears_status.into(), &[]);
        Ok(())
    }

    /// Its arguments are staged.
    fn call(&mut self, out: &mut Emitter<'_>) -> Result<Operand> {
        let function = self.exactly(0, Type::I64, out)?;
        Ok(self.window.push(Op::Call, self.line.ty, 0, &[function]))
    }

    fn call_routine(&mut self, routine: Routine, ty: Type, with: &[Operand], out: &mut Emitter<'_>) -> Result<Operand> {
        let routine = self.window.leaf(Op::Symbol, Type::I64, routine.symbol(self.line.span, out)?.0.into());
        with.iter().for_each(|&argument| self.window.stage(argument));
        Ok(self.window.push(Op::Call, ty, 0, &[routine]))
    }

    fn address_of(&mut self, symbol: SymbolId, out: &Emitter<'_>) -> Operand {
        self.window.leaf(if out.is_defined(symbol) { Op::Symbol } else { Op::FarSymbol }, Type::I64, symbol.0.into())
    }

    /// Makes the load or store that was just added happen, and in memory, if it is `!volatile`.
    fn note_volatile(&mut self, pointer: Operand) {
        if self.line.is_volatile {
            let pointer = *self.window.node(pointer.node);
            self.window.edit(self.window.nodes.end().wrapping_sub(1), |access| access.has_effect = true);
            if let Some(slot) = self.window.slots.at_mut(pointer.subject()).filter(|_| pointer.op == Op::Slot) {
                slot.escapes = true;
            }
        }
    }

    /// The line's number, as the offset of a part in an aggregate.
    fn offset(&mut self, part: Type, aggregate: Type, out: &mut Emitter<'_>) -> Result<i32> {
        let (end, size) = (self.line.count.saturating_add(self.types.size(part)), self.types.size(aggregate));
        if end > size {
            return Err(self.refuse(self.line.span, Fault::Bounds { end, size }, &[part, aggregate], out));
        }
        Ok(self.line.count as i32)
    }

    /// Checks that the line's list has filled its type.
    pub fn check_size(&mut self, out: &mut Emitter<'_>) -> Result {
        let (expected, found) = (self.types.size(self.line.ty), self.line.count);
        if expected != found {
            return Err(self.refuse(self.line.span, Fault::Size { expected, found }, &[self.line.ty], out));
        }
        Ok(())
    }
}
