//! Strings and array literals. Each is laid out in a data section as it is read, and an element that is not known
//! is written there when the literal is evaluated. Where running code takes the address of an array literal, it gets
//! that of a copy, so that no write changes what the literal says.

use super::expression::{Frame, Waiter};
use super::item::{Access, Item, Value};
use super::{Compiler, Stretch};
use crate::dialect::gold::code::{Address, At, Exposure, Operand, Section};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;

impl Compiler<'_, '_, '_> {
    /// The section for a literal that starts here: that of the literal that it is an element of, or else one in which
    /// it interrupts no other.
    fn literal_section(&mut self) -> Result<Section> {
        // Code can copy an element that is in parentheses, but a known one must be in its place.
        let frames =
            self.unit.frames.iter().rev().filter(|frame| frame.waiter != Waiter::Group || !self.coder.code.muted);
        let mut around = frames.enumerate().filter_map(|(depth, frame)| match frame.waiter {
            Waiter::Elements(section, _) => {
                let is_element = depth == 0 && (frame.hint == Type::VOID || self.unit.types.is_array(frame.hint));
                Some(Section(section.0 + u8::from(!is_element)))
            }
            _ => None,
        });
        let section = around.next().unwrap_or(Section::DATA);
        if section.0 > Section::LAST.0 { Err(self.error(self.here().span, Fault::TooDeep)) } else { Ok(section) }
    }

    fn literal(&mut self, element: Type, length: u16, at: At, span: Stretch) -> Result<Item> {
        let ty = self.intern(Shape::Array { element, start: 0, length, mutable: false })?;
        Ok(self.place(ty, at, Access::Literal, span))
    }

    /// The string that is the next token.
    pub(super) fn string(&mut self) -> Result<Item> {
        let (section, text) = (self.literal_section()?, self.queue.text(&self.reader));
        let start = self.coder.enter(section);
        for &byte in text {
            self.coder.data(section, &Operand::number(byte.into()), 1);
            self.check_size()?;
        }
        self.literal(Type::U8, text.len() as u16, At::Direct(start), self.here().span)
    }

    /// Starts an array literal at its `[`.
    pub(super) fn open_array(&mut self, hint: Type) -> Result<Option<Item>> {
        let (section, element) = (self.literal_section()?, self.unit.types.element(hint).unwrap_or(Type::VOID));
        let (start, span) = (self.coder.enter(section), self.next().span);
        if element != Type::VOID && self.eat(Kind::CloseBracket) {
            return self.literal(element, 0, At::Direct(start), self.since(span)).map(Some);
        }
        self.push_frame(Waiter::Elements(section, 0), &Item::stored(Type::VOID, Operand::address(start), span), element)
    }

    /// An array literal that has just ended, or a copy of it if it follows `&` in running code.
    fn copied_if_exposed(&mut self, literal: Item) -> Item {
        let before = self.unit.frames.iter().rev().map(|frame| frame.waiter).find(|&waiter| waiter != Waiter::Group);
        if self.coder.code.muted || before != Some(Waiter::Prefix(Kind::Ampersand)) {
            return literal;
        }
        let storage = &mut self.coder.code.storage;
        let address = storage.variable(self.unit.types.size(literal.ty), Exposure::Pointers);
        storage.keep_static();
        let copy = Operand::direct(address, self.unit.types.width(literal.ty));
        self.store(&literal, copy);
        Item { value: Value::Stored(copy), access: Access::Immutable, ..literal }
    }

    /// Adds an element to the literal that has `count` so far. With no context, the first gives all their type.
    #[inline(never)]
    pub(super) fn element(
        &mut self,
        frame: &Frame,
        section: Section,
        count: u16,
        item: &mut Item,
    ) -> Result<Option<Item>> {
        let ty = if frame.hint == Type::VOID { item.ty } else { frame.hint };
        if !self.unit.types.is_storable(ty) {
            return Err(if ty.is_literal() {
                self.error(item.span, Fault::NoContext)
            } else {
                self.needs(Need::Value, item)
            });
        }
        self.coerce(item, ty)?;
        let (start, _) = self.operand(&frame.left).halves().unwrap_or((Address::absolute(0), 0));
        let size = self.unit.types.size(ty);
        let place = start.plus(count.wrapping_mul(size));
        match item.value {
            Value::Stored(literal) if item.access == Access::Literal && literal.at == At::Direct(place) => {}
            Value::Stored(known) if known.is_known() => self.coder.data(section, &known, size as u8),
            _ if self.coder.code.muted => return Err(self.error(item.span, Fault::NotKnown)),
            _ => {
                self.coder.zeros(section, size);
                self.store(item, Operand::direct(place, size as u8));
            }
        }
        self.check_size()?;
        if self.coder.enter(section) != place.plus(size) {
            return Err(self.error(item.span, Fault::TooDeep));
        }
        let count = count.checked_add(1).ok_or_else(|| self.error(item.span, Fault::Bounds))?;
        if self.list_ends(Kind::CloseBracket)? {
            let literal = self.literal(ty, count, At::Direct(start), self.since(frame.left.span))?;
            return Ok(Some(self.copied_if_exposed(literal)));
        }
        self.push_frame(Waiter::Elements(section, count), &frame.left, ty)
    }
}
