//! `for` loops. Each steps a counter until it equals a limit, which is tested at the bottom. So a range may end one
//! past its type's top, where the limit has wrapped as the counter will.

use super::Compiler;
use super::item::{Access, Item, Value};
use super::places::PAGE;
use crate::dialect::gold::code::{Address, At, Calculation, Label, Operand, Operator, Test};
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;
use crate::memory::{Index, NONE};

/// The loop variable of a range, or the offset or address of an element.
#[derive(Clone, Copy)]
pub struct Counter {
    address: Address,
    width: u8,
    step: u16,
    limit: Operand,
}

impl Compiler<'_, '_, '_> {
    /// for = "for" name ":" type "in" expression ("to" expression)? "do"
    #[inline(never)]
    pub(super) fn for_loop(&mut self) -> Result {
        let name = self.expect_name()?;
        let binding = self.for_header(name.name);
        self.bind(name, binding).map(drop)
    }

    fn for_header(&mut self, name: Index) -> Result<Binding> {
        self.expect(Kind::Colon)?;
        let ty = self.ty()?;
        self.expect(Kind::In)?;
        let body = self.end_of_statement();
        let (address, spare) = (self.variable(name, ty, body), self.variable(NONE, Type::U32, body));
        let hint = self.intern(Shape::Slice(ty))?;
        let mut first = self.expression(hint)?;
        let variable = self.place(ty, At::Direct(address), Access::Immutable, first.span);
        if self.eat(Kind::To) {
            self.need_integer(&variable)?;
            self.coerce(&mut first, ty)?;
            self.hold(&mut first);
            let end = self.expression(ty)?;
            self.range(&variable, &first, &end, spare)?;
        } else if let Value::Range(start, end) = first.value {
            let mut start = Item::literal(u64::from(start).into(), first.span);
            self.coerce(&mut start, ty)?;
            let known = end.bits().map(|end| Item::literal(u64::from(end).into(), first.span));
            self.range(&variable, &start, &known.unwrap_or(Item::stored(Type::U16, end, first.span)), spare)?;
        } else {
            self.elements(&variable, &first, spare)?;
        }
        self.expect(Kind::Do)?;
        Ok(Binding { address, ..Binding::new(name, Sort::Immutable, ty) })
    }

    /// Leaves the loop unless `left < right`.
    fn require_less(&mut self, left: &Item, right: &Item) -> Result<Index> {
        let less = self.binary(Kind::Less, left, right, right.span)?;
        self.require(&less)
    }

    /// Starts a loop from `start` up to `end`. An end that is not known is kept at `spare`.
    #[inline(never)]
    fn range(&mut self, variable: &Item, start: &Item, end: &Item, spare: Address) -> Result {
        self.need_integer(end)?;
        let (ty, span, width) = (variable.ty, end.span, variable.ty.width());
        let (top, counter) = (Item::number(ty, ty.top(), span), self.operand(variable));
        let wrapped = Operand::number(ty.top().wrapping_add(1) & ty.mask());
        let first = if start.known().is_some() { start } else { variable };
        let limit = match end.known() {
            Some(known) if known == (u64::from(ty.top()) + 1).into() => {
                self.store(start, counter);
                wrapped
            }
            Some(known) if !ty.holds(known) => return Err(self.type_error(span, Fault::DoesNotFit(known), &[ty])),
            Some(known) => {
                let end = Item::number(ty, known.bits() as u32, span);
                self.store(start, counter);
                self.require_less(first, &end)?;
                self.operand(&end)
            }
            None => {
                let common = self.common_type(ty, end.ty, span)?;
                let (value, limit) = (self.operand_as(end, common)?, Operand::direct(spare, width));
                // It is read several times below.
                let value = if value.is_private() { value } else { self.coder.snapshot(value) };
                let end = Item::stored(common, value, span);
                self.store(start, counter);
                self.require_less(first, &end)?;
                self.coder.copy(value.cut(width), limit);
                if common != ty {
                    let within = self.require_less(&top, &end)?;
                    self.coder.copy(wrapped, limit);
                    self.land(within);
                }
                limit
            }
        };
        self.start_rounds(Counter { address: counter.plain(0).unwrap_or(spare), width, step: 1, limit });
        Ok(())
    }

    /// Starts a loop over an array or slice. `spare` has room for the counter and its limit.
    #[inline(never)]
    fn elements(&mut self, variable: &Item, sequence: &Item, spare: Address) -> Result {
        let ty = self.unit.types.element(sequence.ty).ok_or_else(|| self.needs(Need::Sequence, sequence))?;
        let (span, whole, pointer) = (sequence.span, self.operand(sequence), Operand::direct(spare, 2));
        // An element of no bytes still has its round.
        let step = self.unit.types.size(ty).max(1);
        let (is_array, size) = match self.unit.types.shape(sequence.ty) {
            Shape::Array { length, .. } => (true, length.wrapping_mul(step)),
            _ => (false, 0),
        };
        // An array that a call returned must last as long as the loop.
        self.coder.code.storage.keep_static();
        let (counter, at) = match whole.at {
            At::Direct(first) if (1..=PAGE).contains(&size.into()) => {
                self.coder.copy(Operand::ZERO, pointer.cut(1));
                let limit = Operand::number(size.into()).cut(1);
                (Counter { address: spare, width: 1, step, limit }, At::Indexed(first, spare))
            }
            _ => {
                let size = if is_array {
                    let first = self.coder.address_of(whole.at);
                    self.coder.assign(&first, pointer);
                    Operand::number(size.into())
                } else {
                    let whole = self.coder.hold(whole);
                    self.coder.copy(whole.cut(2), pointer);
                    let size = self.coder.multiply(whole.moved(-2), Operand::number(step.into()), 2);
                    self.coder.evaluate(&size)
                };
                let limit = Operand::direct(spare.plus(2), 2);
                self.coder.assign(&Calculation::new(Operator::Add, pointer, size, 2), limit);
                self.require_less(&Item::number(Type::U16, 0, span), &Item::stored(Type::U16, size, span))?;
                (Counter { address: spare, width: 2, step, limit }, At::Indirect(spare, 0))
            }
        };
        self.start_rounds(counter);
        let mut element = self.place(ty, at, Access::Value, span);
        self.coerce(&mut element, variable.ty)?;
        let target = self.operand(variable);
        self.store(&element, target);
        Ok(())
    }

    fn start_rounds(&mut self, counter: Counter) {
        if let Some(block) = self.unit.blocks.last_mut() {
            (block.head, block.counter) = (self.coder.head(), Some(counter));
        }
    }

    /// Steps a counter, and starts another round unless it has reached its limit.
    pub(super) fn count(&mut self, &Counter { address, width, step, limit }: &Counter, head: &mut Label) {
        let counter = Operand::direct(address, width);
        let next = Calculation::new(Operator::Add, counter, Operand::number(step.into()).cut(width), width);
        self.coder.assign(&next, counter);
        self.coder.jump_if(&Test::differs(counter, limit), true, head);
    }
}
