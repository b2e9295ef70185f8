//! The values of expressions, and the conversions between their types.

use super::{Compiler, Stretch};
use crate::Int;
use crate::dialect::gold::code::{Calculation, Operand};
use crate::dialect::gold::types::Type;
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;
use crate::memory::Index;

#[derive(Clone, Copy)]
pub enum Value {
    /// An exact number that has no type yet.
    Literal(Int),
    /// For an array, only where it is counts.
    Stored(Operand),
    /// The compiler's `calculation`. Only the newest item can be this or a condition, so both wait until it is known
    /// where their value goes.
    Calculation,
    /// The compiler's `test`, or one of the jumps from this index on.
    Condition(Index),
    /// A function, an `isr` or a unit, by the index of its binding.
    Global(Index),
    BuiltIn(super::calls::BuiltIn),
    /// The indexes of an array or slice, by their start and end.
    Range(u16, Operand),
}

/// What may be done with an item, beyond reading it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Value,
    /// It may stand as a statement.
    Returned,
    /// It is in memory, as are those below.
    Immutable,
    /// An array at a given address, which a constant may be.
    Mapped,
    /// An array literal or a string, which a `let` may take over.
    Literal,
    Mutable,
}

#[derive(Clone, Copy)]
pub struct Item {
    pub ty: Type,
    pub value: Value,
    pub access: Access,
    pub span: Stretch,
}

impl Item {
    pub fn new(ty: Type, value: Value, span: Stretch) -> Self {
        Self { ty, value, access: Access::Value, span }
    }

    #[inline(never)]
    pub fn stored(ty: Type, operand: Operand, span: Stretch) -> Self {
        Self::new(ty, Value::Stored(operand), span)
    }

    #[inline(never)]
    pub fn literal(number: Int, span: Stretch) -> Self {
        Self::new(Type::LITERAL, Value::Literal(number), span)
    }

    /// The low bits of `bits`, as an integer or a `bool`.
    #[inline(never)]
    pub fn number(ty: Type, bits: u32, span: Stretch) -> Self {
        Self::stored(ty, Operand::number(bits & ty.mask()), span)
    }

    /// Its value, if it is an integer or a `bool` that is known before linking.
    pub fn known(&self) -> Option<Int> {
        match self.value {
            Value::Literal(number) => Some(number),
            Value::Stored(operand) if self.ty.is_scalar() => operand.bits().map(|bits| self.ty.wrap(bits)),
            _ => None,
        }
    }

    pub fn is_in_memory(&self) -> bool {
        !matches!(self.access, Access::Value | Access::Returned)
    }
}

impl Compiler<'_, '_, '_> {
    /// An item that is computed when it is needed.
    pub(super) fn deferred(&mut self, ty: Type, calculation: Calculation, span: Stretch) -> Item {
        self.calculation = calculation;
        Item::new(ty, calculation.view().map_or(Value::Calculation, Value::Stored), span)
    }

    /// Computes an item if that is still to be done, and tells where it is.
    pub(super) fn operand(&mut self, item: &Item) -> Operand {
        match item.value {
            Value::Stored(operand) => operand,
            Value::Calculation => self.coder.evaluate(&self.calculation),
            Value::Condition(first) => self.truth(first),
            _ => Operand::ZERO,
        }
    }

    /// An item as something to compute into a place of the caller's choice.
    pub(super) fn calculation(&mut self, item: &Item) -> Calculation {
        if let Value::Calculation = item.value { self.calculation } else { Calculation::copy(self.operand(item)) }
    }

    /// Fixes the value of an item that must wait while others are evaluated. An array stays where it is.
    pub(super) fn hold(&mut self, item: &mut Item) {
        if self.unit.types.is_storable(item.ty) && !self.unit.types.is_array(item.ty) {
            let operand = self.operand(item);
            item.value = Value::Stored(self.coder.hold(operand));
        }
    }

    /// Writes an item to a place of its type.
    pub(super) fn store(&mut self, item: &Item, target: Operand) {
        let calculation = self.calculation(item);
        if self.unit.types.is_array(item.ty) {
            self.coder.copy_block(calculation.left.at, target.at, self.unit.types.size(item.ty));
        } else {
            self.coder.assign(&calculation, target);
        }
    }

    pub(super) fn need_integer(&mut self, item: &Item) -> Result {
        if item.ty.is_integer() || item.ty.is_literal() { Ok(()) } else { Err(self.needs(Need::Integer, item)) }
    }

    /// The value of an integer that must be known.
    pub(super) fn need_known(&mut self, item: &Item) -> Result<Int> {
        self.need_integer(item)?;
        item.known().ok_or_else(|| self.error(item.span, Fault::NotKnown))
    }

    /// Gives an item the type `ty`, if that loses nothing.
    pub(super) fn coerce(&mut self, item: &mut Item, ty: Type) -> Result {
        match item.value {
            Value::Literal(number) if ty.is_integer() => {
                let inverse = Int::from(!number.bits());
                if !(ty.holds(number) || item.ty == Type::MASK && !ty.is_signed() && ty.holds(inverse)) {
                    return Err(self.type_error(item.span, Fault::DoesNotFit(number), &[ty]));
                }
            }
            _ if self.unit.types.agree(item.ty, ty) => return Ok(()),
            _ if item.ty.widens_to(ty) => {}
            _ => return Err(self.type_error(item.span, Fault::Mismatch, &[ty, item.ty])),
        }
        *item = self.convert(item, ty);
        Ok(())
    }

    /// An item's operand, as a value of the type `ty`.
    pub(super) fn operand_as(&mut self, item: &Item, ty: Type) -> Result<Operand> {
        let mut item = *item;
        self.coerce(&mut item, ty)?;
        Ok(self.operand(&item))
    }

    /// Truncates an integer or a `bool` to the integer type `ty`, or extends it by its own sign.
    pub(super) fn convert(&mut self, item: &Item, ty: Type) -> Item {
        let (from, width) = (item.ty.width(), ty.width());
        match (item.known(), item.value) {
            (Some(number), _) => Item::number(ty, number.bits() as u32, item.span),
            _ if width > from && item.ty.is_signed() => {
                let extension = Calculation::shift_right(self.operand(item), 0, from, true);
                self.deferred(ty, Calculation { width, ..extension }, item.span)
            }
            (_, Value::Calculation) if width >= from || self.calculation.runs_upward() => {
                self.calculation.width = self.calculation.width.min(width);
                Item::new(ty, Value::Calculation, item.span)
            }
            _ => Item::stored(ty, self.operand(item).cut(width), item.span),
        }
    }
}
