//! Expressions. What waits for an operand is on a stack, so nothing recurses.
//!
//! ```text
//! expression = prefix* primary postfix* (infix expression)?
//! prefix     = "&" | "@" | "-" | "bitnot" | "not"
//! primary    = name | number | string | "true" | "false" | integer-type? "(" expression ")" | "[" list "]"
//! postfix    = "." name | "[" expression "]" | "(" list ")"
//! list       = (expression ("," expression)* ","?)?
//! ```

use super::Compiler;
use super::item::{Item, Value};
use crate::dialect::gold::code::Section;
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;
use crate::memory::Index;

/// What waits for the next operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Waiter {
    Prefix(Kind),
    /// `left` is its left operand.
    Infix(Kind),
    /// `and` or `or`, with the index of its first jump.
    Logic(Kind, Index),
    Group,
    /// `left` has the type to convert to.
    Conversion,
    /// `left` is the array or slice.
    Index,
    /// `left` is what is called.
    Call {
        /// The function type without the parameters that have their arguments.
        rest: Type,
        /// How many bytes those take.
        passed: u8,
    },
    /// Not a waiter, but an argument of the call above it, in `left`, to be passed at this offset.
    Argument(u8),
    /// An array literal with so many elements. `left` is where it starts.
    Elements(Section, u16),
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub waiter: Waiter,
    /// Its span is where the whole construct starts.
    pub left: Item,
    /// The type that the next operand should have, for those that take theirs from the context.
    pub hint: Type,
}

/// How tightly an infix operator binds. Any other token ends all operators.
fn precedence(kind: Kind) -> Option<u8> {
    Some(match kind {
        Kind::Or => 1,
        Kind::And => 2,
        Kind::Equal | Kind::NotEqual | Kind::Less | Kind::AtMost | Kind::Greater | Kind::AtLeast => 4,
        Kind::Plus | Kind::Minus => 5,
        Kind::Star | Kind::Slash => 6,
        Kind::ShiftLeft | Kind::ShiftRight => 7,
        Kind::Bitxor => 8,
        Kind::Bitor => 9,
        Kind::Bitand => 10,
        _ => return None,
    })
}

impl Waiter {
    fn precedence(self) -> Option<u8> {
        match self {
            Self::Prefix(Kind::Not) => Some(3),
            Self::Prefix(_) => Some(11),
            Self::Infix(kind) | Self::Logic(kind, _) => precedence(kind),
            _ => None,
        }
    }
}

impl Compiler<'_, '_, '_> {
    /// Reads an expression whose context would like the type `hint`.
    pub(super) fn expression(&mut self, hint: Type) -> Result<Item> {
        self.unit.frames.clear();
        // There is an item exactly when an operator is due.
        let mut current = None;
        loop {
            self.coder.catch_up();
            let hint = self.unit.frames.last().map_or(hint, |frame| frame.hint);
            let Some(mut item) = current else {
                current = self.primary(hint)?;
                continue;
            };
            let kind = self.peek();
            let innermost = self.unit.frames.last().map(|frame| frame.waiter.precedence());
            current = match kind {
                Kind::Dot => Some(self.member(&item)?),
                Kind::OpenParen => self.open_call(&item, hint)?,
                Kind::OpenBracket => {
                    self.hold(&mut item);
                    self.wait(Waiter::Index, &item, Type::VOID)?
                }
                _ if innermost.flatten().is_some_and(|bound| Some(bound) >= precedence(kind)) => {
                    Some(self.reduce(&item)?)
                }
                Kind::And | Kind::Or => {
                    let first = self.jump_when(&item, kind == Kind::Or)?;
                    self.wait(Waiter::Logic(kind, first), &item, Type::VOID)?
                }
                _ if precedence(kind).is_some() => {
                    self.hold(&mut item);
                    self.wait(Waiter::Infix(kind), &item, item.ty)?
                }
                _ => match self.unit.frames.pop() {
                    Some(frame) => self.close(&frame, &mut item)?,
                    None if kind == Kind::Bad => return Err(crate::Failed),
                    None => return Ok(item),
                },
            };
        }
    }

    /// Reads an expression that must be of the type `ty`.
    pub(super) fn expression_of(&mut self, ty: Type) -> Result<Item> {
        let mut item = self.expression(ty)?;
        self.coerce(&mut item, ty)?;
        Ok(item)
    }

    /// Takes the token that starts a waiter, after which an operand is due.
    pub(super) fn wait(&mut self, waiter: Waiter, left: &Item, hint: Type) -> Result<Option<Item>> {
        self.next();
        self.push_frame(waiter, left, hint)
    }

    pub(super) fn push_frame(&mut self, waiter: Waiter, &left: &Item, hint: Type) -> Result<Option<Item>> {
        let pushed = self.unit.frames.push(Frame { waiter, left, hint });
        self.stored(pushed).map(|_| None)
    }

    /// Reads a primary, or what comes before one.
    #[inline(never)]
    fn primary(&mut self, hint: Type) -> Result<Option<Item>> {
        let token = self.here();
        let mut mark = Item::number(Type::BOOL, (token.kind == Kind::True).into(), token.span);
        let item = match token.kind {
            Kind::Name => self.named(token)?,
            Kind::Number => Item::literal(self.reader.token.value.into(), token.span),
            Kind::Text => self.string()?,
            Kind::True | Kind::False => mark,
            Kind::OpenBracket => return self.open_array(hint),
            Kind::OpenParen => return self.wait(Waiter::Group, &mark, hint),
            Kind::At if self.unit.types.is_storable(hint) && !self.unit.types.is_array(hint) => {
                let pointer = self.intern(Shape::Pointer(hint))?;
                return self.wait(Waiter::Prefix(Kind::At), &mark, pointer);
            }
            Kind::At | Kind::Ampersand | Kind::Minus | Kind::Bitnot | Kind::Not => {
                return self.wait(Waiter::Prefix(token.kind), &mark, hint);
            }
            kind => {
                let ty = Type::named(kind).filter(|ty| ty.is_integer());
                mark.ty = ty.ok_or_else(|| self.unexpected(Fault::ExpectedValue, &[]))?;
                self.next();
                self.expect(Kind::OpenParen)?;
                return self.push_frame(Waiter::Conversion, &mark, Type::VOID);
            }
        };
        self.next();
        Ok(Some(item))
    }

    /// Applies the innermost operator.
    #[inline(never)]
    fn reduce(&mut self, right: &Item) -> Result<Item> {
        let Some(Frame { waiter, left, .. }) = self.unit.frames.pop() else { return Ok(*right) };
        let span = self.since(left.span);
        let item = match waiter {
            Waiter::Prefix(Kind::Ampersand) => self.reference(right),
            Waiter::Prefix(Kind::At) => self.dereference(right),
            Waiter::Prefix(Kind::Not) => self.negation(right),
            Waiter::Prefix(kind) => self.unary(kind, right, span),
            Waiter::Logic(kind, first) => self.logic(kind == Kind::Or, first, &left, right),
            Waiter::Infix(kind) => self.binary(kind, &left, right, span),
            _ => Ok(*right),
        }?;
        Ok(Item { span, ..item })
    }

    /// Gives a bracket its operand. Unless a list goes on, that completes an item.
    #[inline(never)]
    fn close(&mut self, frame: &Frame, item: &mut Item) -> Result<Option<Item>> {
        let closed = match frame.waiter {
            Waiter::Call { rest, passed } => return self.argument(frame, rest, passed, item),
            Waiter::Elements(section, count) => return self.element(frame, section, count, item),
            Waiter::Index => {
                self.expect(Kind::CloseBracket)?;
                self.index(&frame.left, item)?
            }
            Waiter::Conversion if !item.ty.is_scalar() && !matches!(item.value, Value::Literal(_)) => {
                return Err(self.needs(Need::Integer, item));
            }
            waiter => {
                self.expect(Kind::CloseParen)?;
                if waiter == Waiter::Group { *item } else { self.convert(item, frame.left.ty) }
            }
        };
        Ok(Some(Item { span: self.since(frame.left.span), ..closed }))
    }

    /// After a member of a list: whether `closer` ends the list, or else a comma continues it.
    pub(super) fn list_ends(&mut self, closer: Kind) -> Result<bool> {
        if self.eat(Kind::Comma) { Ok(self.eat(closer)) } else { self.expect(closer).map(|()| true) }
    }
}
