//! Types as they are written.
//!
//! ```text
//! type     = simple | "&" "mut"? (type | "isr" | function) | "&" "mut"? "[" "mut"? type "]" | array
//! array    = "[" "mut"? type ";" (expression "to")? expression "]"
//! function = "fun" "(" (type ("," type)* ","?)? ")" ("->" type)?
//! ```

use super::{Compiler, Stretch};
use crate::dialect::gold::Fault;
use crate::dialect::gold::code::MAX_PARAMETERS;
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::emit::Result;

/// What waits for the next type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opened {
    Pointer,
    Slice,
    Array {
        mutable: bool,
    },
    /// The list of a function type. It stays below its parameters.
    Parameters,
    Parameter(Type),
    Result,
}

impl Compiler<'_, '_, '_> {
    /// Reads a type. It leaves alone what was opened before.
    pub(super) fn ty(&mut self) -> Result<Type> {
        let (depth, start) = (self.unit.opened.end(), self.here().span);
        let mut current = None;
        loop {
            current = match current {
                None => self.open_type()?,
                Some(ty) if self.unit.opened.end() <= depth => return Ok(ty),
                Some(ty) => self.close_type(ty, start)?,
            };
        }
    }

    pub(super) fn open(&mut self, opened: Opened) -> Result<Option<Type>> {
        let pushed = self.unit.opened.push(opened);
        self.stored(pushed).map(|_| None)
    }

    /// Reads a simple type, or the start of another.
    fn open_type(&mut self) -> Result<Option<Type>> {
        if let Some(ty) = Type::named(self.peek()) {
            self.next();
            return Ok(Some(ty));
        }
        if self.eat(Kind::OpenBracket) {
            let mutable = self.eat(Kind::Mut);
            return self.open(Opened::Array { mutable });
        }
        if !self.eat(Kind::Ampersand) {
            return Err(self.unexpected(Fault::ExpectedType, &[]));
        }
        self.eat(Kind::Mut);
        if self.eat(Kind::OpenBracket) {
            self.eat(Kind::Mut);
            return self.open(Opened::Slice);
        }
        self.open(Opened::Pointer)?;
        if !self.eat(Kind::Fun) {
            return Ok(self.eat(Kind::Isr).then_some(Type::ISR));
        }
        self.expect(Kind::OpenParen)?;
        self.open(Opened::Parameters)?;
        if self.eat(Kind::CloseParen) { self.open_result() } else { Ok(None) }
    }

    fn open_result(&mut self) -> Result<Option<Type>> {
        self.open(Opened::Result)?;
        Ok((!self.eat(Kind::Arrow)).then_some(Type::VOID))
    }

    /// Gives a type to what waits for it.
    fn close_type(&mut self, ty: Type, start: Stretch) -> Result<Option<Type>> {
        if let Some(Opened::Parameters | Opened::Parameter(_)) = self.unit.opened.last() {
            self.open(Opened::Parameter(ty))?;
            return if self.list_ends(Kind::CloseParen)? { self.open_result() } else { Ok(None) };
        }
        let shape = match self.unit.opened.pop() {
            Some(Opened::Slice) if self.peek() == Kind::Semicolon => {
                return Err(self.unexpected(Fault::PointerToArray, &[]));
            }
            Some(Opened::Slice) => self.expect(Kind::CloseBracket).map(|()| Shape::Slice(ty))?,
            Some(Opened::Array { mutable }) => self.bounds(ty, mutable)?,
            Some(Opened::Result) => return self.function_type(ty, start).map(Some),
            _ => Shape::Pointer(ty),
        };
        self.intern(shape).map(Some)
    }

    /// The type of a function with the parameters that were just opened.
    pub(super) fn function_type(&mut self, result: Type, start: Stretch) -> Result<Type> {
        let mut ty = self.intern(Shape::Returns(result))?;
        while let Some(Opened::Parameter(parameter)) = self.unit.opened.pop() {
            ty = self.intern(Shape::Takes(parameter, ty))?;
        }
        if self.unit.types.function(ty).0 > MAX_PARAMETERS {
            return Err(self.error(start, Fault::Parameters(MAX_PARAMETERS)));
        }
        Ok(ty)
    }

    /// bounds = ";" (expression "to")? expression "]"
    fn bounds(&mut self, element: Type, mutable: bool) -> Result<Shape> {
        self.expect(Kind::Semicolon)?;
        let span = self.here().span;
        let (mut start, mut end) = (Some(0), self.bound_value()?);
        if self.eat(Kind::To) {
            (start, end) = (end, self.bound_value()?);
        }
        let size = self.unit.types.size(element);
        let shape = start.zip(end).and_then(|(start, end)| {
            let (start, length) = (u16::try_from(start).ok()?, u16::try_from(end.checked_sub(start)?).ok()?);
            length.checked_mul(size).filter(|_| end <= 1 << 16)?;
            Some(Shape::Array { element, start, length, mutable })
        });
        let shape = shape.ok_or_else(|| self.error(self.since(span), Fault::Bounds))?;
        self.expect(Kind::CloseBracket).map(|()| shape)
    }

    fn bound_value(&mut self) -> Result<Option<u32>> {
        let item = self.known_expression(Type::VOID)?;
        self.need_known(&item).map(|number| number.to())
    }
}
