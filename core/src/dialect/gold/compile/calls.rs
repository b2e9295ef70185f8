//! Calls, of functions and of what the `mem` unit has.
//!
//! Arguments go to the start of the pool. One that another call would overwrite there waits in a temporary instead.

use super::expression::{Frame, Waiter};
use super::item::{Access, Item, Value};
use super::{Compiler, Stretch};
use crate::dialect::gold::code::{At, Exposure, Operand, Reach, Storage};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BuiltIn {
    Pointer,
    Address,
    Slice,
    ConstantArray,
}

impl BuiltIn {
    pub fn named(name: &[u8]) -> Option<Self> {
        let all: [(&[u8], _); _] = [
            (b"as-pointer", Self::Pointer),
            (b"as-address", Self::Address),
            (b"as-slice", Self::Slice),
            (b"as-constant-array", Self::ConstantArray),
        ];
        all.iter().find(|(known, _)| *known == name).map(|&(_, built_in)| built_in)
    }
}

impl Compiler<'_, '_, '_> {
    /// Starts a call at its `(`. `hint` is the type that its context would like.
    #[inline(never)]
    pub(super) fn open_call(&mut self, callee: &Item, hint: Type) -> Result<Option<Item>> {
        let mut callee = *callee;
        if let Value::BuiltIn(_) = callee.value {
            callee.ty = hint;
            return self.wait(Waiter::Call { rest: Type::VOID, passed: 0 }, &callee, Type::VOID);
        }
        let (ty, is_pointer) = match self.unit.types.shape(callee.ty) {
            Shape::Pointer(target) => (target, true),
            _ => (callee.ty, false),
        };
        if !self.unit.types.is_function(ty) {
            return Err(self.needs(Need::Function, &callee));
        }
        if !matches!(callee.value, Value::Global(_)) {
            let pointer = if is_pointer { self.calculation(&callee) } else { self.address_of(&callee)? };
            let pointer = self.coder.evaluate(&pointer);
            callee.value = Value::Stored(self.coder.hold(pointer));
        }
        self.coder.code.storage.reserve_arguments(self.unit.types.function(ty).0);
        self.next();
        let ends = self.eat(Kind::CloseParen);
        self.continue_call(&callee, ty, 0, ends)
    }

    /// Makes the call if its list `ends`, or else waits for the next argument.
    fn continue_call(&mut self, callee: &Item, rest: Type, passed: u8, ends: bool) -> Result<Option<Item>> {
        let span = self.since(callee.span);
        match (self.unit.types.shape(rest), ends) {
            (Shape::Takes(parameter, _), false) => self.push_frame(Waiter::Call { rest, passed }, callee, parameter),
            (Shape::Returns(result), true) => self.call(callee, result, span).map(Some),
            (_, true) => Err(self.error(span, Fault::TooFewArguments)),
            (_, false) => Err(self.unexpected(Fault::TooManyArguments, &[])),
        }
    }

    /// Takes an argument, and the token after it.
    #[inline(never)]
    pub(super) fn argument(&mut self, frame: &Frame, rest: Type, passed: u8, item: &mut Item) -> Result<Option<Item>> {
        let Shape::Takes(ty, rest) = self.unit.types.shape(rest) else { return self.built_in(frame, passed, item) };
        self.coerce(item, ty)?;
        let (width, waits) = (self.unit.types.width(ty), self.coder.code.calls_ahead);
        if self.unit.types.is_array(ty) {
            let array = if waits { self.copy_array(item) } else { *item };
            let address = self.address_of(&array)?;
            *item = self.deferred(Type::U16, address, item.span);
        }
        if waits {
            self.hold(item);
            self.push_frame(Waiter::Argument(passed), item, ty)?;
        } else {
            self.store(item, Storage::argument(passed, width));
        }
        let ends = self.list_ends(Kind::CloseParen)?;
        self.continue_call(&frame.left, rest, passed.saturating_add(width), ends)
    }

    /// A copy of an array that lasts for the statement.
    fn copy_array(&mut self, array: &Item) -> Item {
        let copy = self.coder.code.storage.variable(self.unit.types.size(array.ty), Exposure::Pointers);
        self.store(array, Operand::direct(copy, 0));
        self.place(array.ty, At::Direct(copy), Access::Value, array.span)
    }

    #[inline(never)]
    fn call(&mut self, callee: &Item, result: Type, span: Stretch) -> Result<Item> {
        if self.coder.code.muted {
            return Err(self.error(span, Fault::NotKnown));
        }
        while let Some(&Frame { waiter: Waiter::Argument(offset), left, hint }) = self.unit.frames.last() {
            self.unit.frames.pop();
            self.store(&left, Storage::argument(offset, self.unit.types.width(hint)));
        }
        let pointer = match callee.value {
            Value::Global(index) => {
                self.note_call(index, callee.span)?;
                Operand::address(self.link(index)?)
            }
            _ => {
                self.note_reach(Reach::EVERYTHING);
                self.operand(callee)
            }
        };
        self.coder.call_through(pointer);
        let mut item = Item::stored(result, self.coder.returned(self.unit.types.width(result)), span);
        if self.unit.types.is_array(result) {
            let pointer = self.operand(&item);
            let at = self.pointee(pointer);
            item = self.copy_array(&self.place(result, at, Access::Value, span));
        }
        Ok(Item { access: Access::Returned, ..item })
    }

    /// Takes an argument of a function of `mem`, whose frame has the type that the context would like.
    #[inline(never)]
    fn built_in(&mut self, &Frame { left: callee, .. }: &Frame, passed: u8, item: &mut Item) -> Result<Option<Item>> {
        let Value::BuiltIn(built_in) = callee.value else { return Ok(None) };
        let operand = match (built_in, self.unit.types.shape(item.ty)) {
            (BuiltIn::Address, Shape::Pointer(_) | Shape::Slice(_)) => self.operand(item).cut(2),
            (BuiltIn::Address, _) => return Err(self.needs(Need::Pointer, item)),
            _ => self.operand_as(item, Type::U16)?,
        };
        let (ends, is_last) = (self.list_ends(Kind::CloseParen)?, built_in != BuiltIn::Slice || passed > 0);
        let span = self.since(callee.span);
        Ok(Some(match (built_in, self.unit.types.shape(callee.ty)) {
            _ if ends && !is_last => return Err(self.error(span, Fault::TooFewArguments)),
            _ if !ends && is_last => return Err(self.unexpected(Fault::TooManyArguments, &[])),
            _ if !ends => {
                let address = Item::stored(Type::U16, self.coder.hold(operand), span);
                self.push_frame(Waiter::Argument(0), &address, Type::U16)?;
                return self.push_frame(Waiter::Call { rest: Type::VOID, passed: 2 }, &callee, Type::VOID);
            }
            (BuiltIn::Address, _) => Item::stored(Type::U16, operand, span),
            (BuiltIn::Pointer, Shape::Pointer(_)) => Item::stored(callee.ty, operand, span),
            (BuiltIn::Slice, Shape::Slice(_)) => {
                let address = self.unit.frames.pop().map_or(Operand::ZERO, |frame| self.operand(&frame.left));
                self.slice(callee.ty, address, operand, span)
            }
            (BuiltIn::ConstantArray, Shape::Array { .. }) => {
                let at = self.pointee(operand);
                self.place(callee.ty, at, Access::Mapped, span)
            }
            _ => return Err(self.error(span, Fault::NoContext)),
        }))
    }
}
