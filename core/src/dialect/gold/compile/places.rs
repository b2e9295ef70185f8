//! Names, members, elements and pointers: the expressions that lead to a place in memory.

use super::calls::BuiltIn;
use super::item::{Access, Item, Value};
use super::{Compiler, Stretch, Word};
use crate::dialect::gold::code::{Address, At, Base, Calculation, Operand, Operator};
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::dialect::gold::types::{Shape, Type};
use crate::dialect::gold::{Fault, Need};
use crate::emit::Result;
use crate::error::Failed;
use crate::memory::Index;
use crate::names::Scope;

/// How far an index register reaches.
pub const PAGE: u32 = 256;

impl Compiler<'_, '_, '_> {
    /// What a name stands for.
    pub(super) fn named(&mut self, token: Word) -> Result<Item> {
        let (name, span, out) = (token.name, token.span, &*self.coder.out);
        if let Some(local) = self.unit.scopes.local(name).filter(|_| !self.top_level) {
            return self.bound(&local, span);
        }
        if let Some(index) = self.unit.scopes.global(name) {
            return self.global(index, span);
        }
        if let Some(option) = out.find(Scope::CONSTANT, self.unit.scopes.text(name)) {
            return Ok(Item::literal(out.value(option).number, span));
        }
        if name == self.unit.circular {
            return Err(self.error(span, Fault::Circular));
        }
        // Only at the end of the source is a name found undefined, so no definition can follow this one.
        let spoiled = self.unit.scopes.bind_global(Binding::spoiled(name));
        self.stored(spoiled)?;
        Err(self.error(span, Fault::Undefined))
    }

    fn global(&mut self, index: Index, span: Stretch) -> Result<Item> {
        let binding = self.unit.scopes.get(index);
        match binding.sort {
            Sort::Function | Sort::Unsettled | Sort::Unit => Ok(Item::new(binding.ty, Value::Global(index), span)),
            Sort::Spoiled => Err(Failed),
            _ => {
                let address = self.link(index)?;
                self.bound(&Binding { address, ..binding }, span)
            }
        }
    }

    fn bound(&mut self, &Binding { sort, ty, address, high, .. }: &Binding, span: Stretch) -> Result<Item> {
        let access = match sort {
            Sort::Spoiled => return Err(Failed),
            Sort::Constant => {
                let operand = match (self.unit.types.width(ty), high) {
                    (..=2, 1..=2) => Operand::address(address).moved(1 - high as i8).cut(1),
                    (width, _) => Operand::known(address, high, width),
                };
                return Ok(Item::stored(ty, operand, span));
            }
            Sort::Mapped => Access::Mapped,
            Sort::Mutable => Access::Mutable,
            _ => Access::Immutable,
        };
        Ok(self.place(ty, At::Direct(address), access, span))
    }

    #[inline(never)]
    pub(super) fn place(&self, ty: Type, at: At, access: Access, span: Stretch) -> Item {
        Item { access, ..Item::stored(ty, Operand::new(at, self.unit.types.width(ty)), span) }
    }

    /// The address of a top-level binding. One that is imported or not yet compiled gets its symbol here.
    pub(super) fn link(&mut self, index: Index) -> Result<Address> {
        let scopes = &mut self.unit.scopes;
        let mut binding = scopes.get(index);
        if binding.address.base == Base::UNLINKED {
            binding.address.base = match scopes.unit_of(binding.name) {
                Some(unit) => self.coder.import(Some(scopes.text(unit)), scopes.text(binding.name)),
                None => self.coder.out.temporary(self.coder.code.span)?.into(),
            };
            scopes.set(index, binding);
        }
        Ok(binding.address)
    }

    /// member = "." name
    #[inline(never)]
    pub(super) fn member(&mut self, item: &Item) -> Result<Item> {
        self.next();
        let token = self.expect_name()?;
        let (span, scopes) = (self.since(item.span), &self.unit.scopes);
        let text = scopes.text(token.name);
        if let (Type::UNIT, Value::Global(index)) = (item.ty, item.value) {
            let unit = scopes.get(index).name;
            let built_in = BuiltIn::named(text).filter(|_| scopes.text(unit) == b"mem");
            return match (built_in, scopes.export(unit, token.name)) {
                (Some(built_in), _) => Ok(Item::new(Type::BUILT_IN, Value::BuiltIn(built_in), span)),
                (None, Some(index)) => self.global(index, span),
                (None, None) => {
                    self.unit.text.clear();
                    [scopes.text(unit), b" ", text].iter().try_for_each(|part| self.unit.text.extend(part)).ok();
                    Err(self.coder.out.error_about(self.locate(token.span), Fault::NotExported, &self.unit.text))
                }
            };
        }
        let (is_length, is_range) = (text == b"len", text == b"range");
        let (start, length) = match self.unit.types.shape(item.ty) {
            Shape::Array { start, length, .. } => (start, Operand::number(length.into())),
            Shape::Slice(_) => (0, self.operand(item).moved(-2)),
            _ => return Err(self.needs(Need::Sequence, item)),
        };
        let end = length.bits().map_or(length, |length| Operand::number(length.wrapping_add(start.into())));
        match (is_length, is_range) {
            (true, _) => Ok(Item::stored(Type::U16, length, span)),
            (_, true) => Ok(Item::new(Type::RANGE, Value::Range(start, end), span)),
            _ => Err(self.error(token.span, Fault::NoMember)),
        }
    }

    /// The place that a pointer, or the pointer of a slice, points to.
    pub(super) fn pointee(&mut self, pointer: Operand) -> At {
        match pointer.halves() {
            Some((address, _)) => At::Direct(address),
            None => At::Indirect(self.coder.hold_in_memory(pointer, 2), 0),
        }
    }

    /// The address of an item that is in memory or is a function.
    pub(super) fn address_of(&mut self, item: &Item) -> Result<Calculation> {
        let at =
            if let Value::Global(index) = item.value { At::Direct(self.link(index)?) } else { self.operand(item).at };
        Ok(self.coder.address_of(at))
    }

    /// `&item`
    #[inline(never)]
    pub(super) fn reference(&mut self, item: &Item) -> Result<Item> {
        if !(item.is_in_memory() || self.unit.types.is_function(item.ty) || item.ty == Type::ISR) {
            return Err(self.error(item.span, Fault::NoAddress));
        }
        let address = self.address_of(item)?;
        let Shape::Array { element, length, .. } = self.unit.types.shape(item.ty) else {
            let ty = self.intern(Shape::Pointer(item.ty))?;
            return Ok(self.deferred(ty, address, item.span));
        };
        let (ty, address) = (self.intern(Shape::Slice(element))?, self.coder.evaluate(&address));
        Ok(self.slice(ty, address, Operand::number(length.into()), item.span))
    }

    pub(super) fn slice(&mut self, ty: Type, address: Operand, length: Operand, span: Stretch) -> Item {
        match (address.halves(), length.bits()) {
            (Some((address, _)), Some(length)) => Item::stored(ty, Operand::known(address, length as u16, 4), span),
            _ => self.deferred(ty, Calculation::new(Operator::Or, address, length.moved(2), 4), span),
        }
    }

    /// `@item`
    #[inline(never)]
    pub(super) fn dereference(&mut self, item: &Item) -> Result<Item> {
        let Shape::Pointer(ty) = self.unit.types.shape(item.ty) else { return Err(self.needs(Need::Pointer, item)) };
        let pointer = self.operand(item);
        let at = self.pointee(pointer);
        Ok(self.place(ty, at, Access::Mutable, item.span))
    }

    /// Whether an item, or else its elements, may be written.
    pub(super) fn is_writable(&self, item: &Item) -> bool {
        let by_type = matches!(self.unit.types.shape(item.ty), Shape::Array { mutable: true, .. });
        item.access == Access::Mutable || (by_type && item.is_in_memory())
    }

    /// `sequence[index]`
    #[inline(never)]
    pub(super) fn index(&mut self, sequence: &Item, index: &Item) -> Result<Item> {
        let whole = self.operand(sequence);
        let (ty, start, length) = match self.unit.types.shape(sequence.ty) {
            Shape::Array { element, start, length, .. } => (element, start, Some(length.into())),
            Shape::Slice(element) => (element, 0, whole.moved(-2).bits()),
            _ => return Err(self.needs(Need::Sequence, sequence)),
        };
        if !matches!(index.ty, Type::U8 | Type::U16 | Type::LITERAL) {
            return Err(self.needs(Need::Index, index));
        }
        let end = length.map_or(1 << 16, |length: u32| length.wrapping_add(start.into()));
        if index.known().is_some_and(|known| known.to().is_none_or(|known| !(start.into()..end).contains(&known))) {
            return Err(self.error(index.span, Fault::OutOfBounds(start, end)));
        }
        let index = self.convert(index, if end <= PAGE { Type::U8 } else { Type::U16 });
        let index = self.operand(&index);
        let (at, access) = match self.unit.types.is_array(sequence.ty) {
            true if self.is_writable(sequence) => (whole.at, Access::Mutable),
            true => (whole.at, if sequence.is_in_memory() { Access::Immutable } else { Access::Value }),
            false => (self.pointee(whole.cut(2)), Access::Mutable),
        };
        let at = self.element_at(at, index, self.unit.types.size(ty), start, end);
        Ok(self.place(ty, at, access, sequence.span))
    }

    /// Where an element of `size` bytes is, when the one with the index `start` is at `first`.
    #[inline(never)]
    fn element_at(&mut self, first: At, index: Operand, size: u16, start: u16, end: u32) -> At {
        let bias = start.wrapping_mul(size).wrapping_neg();
        let distance = index.bits().map(|index| (index as u16).wrapping_mul(size).wrapping_add(bias));
        let is_byte = (size == 1 && index.to <= 1) || end.min(PAGE + 1) * u32::from(size) <= PAGE;
        let stride = Operand::number(size.into());
        match (first, distance) {
            (At::Direct(address), Some(distance)) => return At::Direct(address.plus(distance)),
            (At::Indexed(address, index), Some(distance)) => return At::Indexed(address.plus(distance), index),
            (At::Indirect(pointer, near), Some(distance))
                if u32::from(near) + u32::from(distance) + u32::from(size) <= PAGE =>
            {
                return At::Indirect(pointer, near.wrapping_add(distance as u8));
            }
            (At::Direct(address), None) if is_byte => {
                let scaled = self.coder.multiply(index, stride.cut(1), 1);
                let scaled = self.coder.evaluate(&scaled);
                return At::Indexed(address.plus(bias), self.coder.hold_in_memory(scaled, 1));
            }
            (At::Indirect(pointer, 0), None) if is_byte && size == 1 && start == 0 => {
                return At::IndirectIndexed(pointer, self.coder.hold_in_memory(index, 1));
            }
            _ => {}
        }
        let scaled = match distance {
            Some(distance) => Calculation::copy(Operand::number(distance.wrapping_sub(bias).into())),
            None => self.coder.multiply(index, stride, 2),
        };
        let mut pointer = self.coder.evaluate(&scaled);
        let terms = match first {
            At::Direct(address) => [Operand::known(address.plus(bias), 0, 2), Operand::ZERO],
            _ => {
                let address = self.coder.address_of(first);
                [self.coder.evaluate(&address), Operand::number(bias.into())]
            }
        };
        for term in terms {
            pointer = self.coder.update(&Calculation::new(Operator::Add, pointer, term, 2));
        }
        self.pointee(pointer)
    }
}
