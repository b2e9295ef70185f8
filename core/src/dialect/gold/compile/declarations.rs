//! The statements that bind names.

use super::item::{Access, Item, Value};
use super::{Compiler, Word};
use crate::dialect::gold::Fault;
use crate::dialect::gold::code::{Address, At, Exposure, Operand, Section};
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::Type;
use crate::emit::Result;
use crate::error::{self, Failed};
use crate::memory::Index;
use crate::names::Scope;

impl Compiler<'_, '_, '_> {
    /// declaration = use | binding | header
    #[inline(never)]
    pub fn declaration(&mut self) -> Result {
        let (first, jumps) = (self.peek(), self.unit.jumps.end());
        let belongs = (Kind::Fun..=Kind::Let).contains(&first);
        let was_astray = core::mem::replace(&mut self.unit.astray, !belongs);
        self.top_level = true;
        self.unit.opened.clear();
        self.check_size()?;
        let declared = match first {
            Kind::Use => self.use_unit(),
            Kind::Fun | Kind::Isr => return self.declare_function(),
            Kind::Constant | Kind::Let => self.binding(),
            _ if was_astray => Err(Failed),
            _ => Err(self.unexpected(Fault::OutsideFunction, &[])),
        };
        self.unit.jumps.truncate(jumps);
        self.coder.end_statement();
        declared?;
        if self.peek() != Kind::Stop {
            return Err(self.unexpected(Fault::OutsideFunction, &[]));
        }
        self.check_size()
    }

    /// Binds a top-level name, or a local one. If `binding` failed, later uses of the name fail silently.
    pub(super) fn bind(&mut self, name: Word, binding: Result<Binding>) -> Result<Index> {
        let scopes = &mut self.unit.scopes;
        let is_option = self.coder.out.find(Scope::CONSTANT, scopes.text(name.name)).is_some();
        let entry = Binding { name: name.name, ..binding.unwrap_or(Binding::spoiled(0)) };
        let index = match scopes.global(entry.name) {
            _ if !self.top_level => scopes.bind_local(entry),
            None if !is_option => scopes.bind_global(entry),
            _ => return Err(self.error(name.span, error::Fault::Duplicate(0))),
        };
        binding.and(self.stored(index))
    }

    /// binding = ("constant" | "let" ("mut" | "stash")?) name ":" type "=" expression
    pub(super) fn binding(&mut self) -> Result {
        let mut class = self.next().kind;
        if class == Kind::Let && (self.peek() == Kind::Mut || (self.peek() == Kind::Stash && !self.top_level)) {
            class = self.next().kind;
        } else if self.peek() == Kind::Stash {
            self.unexpected(Fault::OutsideFunction, &[]);
            class = self.next().kind;
        }
        let name = self.expect_name()?;
        let binding = self.initial_value(class, name.name);
        self.bind(name, binding).map(drop)
    }

    fn initial_value(&mut self, class: Kind, name: Index) -> Result<Binding> {
        self.expect(Kind::Colon)?;
        let ty = self.ty()?;
        self.expect(Kind::Assign)?;
        let mut binding = Binding::new(name, if class == Kind::Let { Sort::Immutable } else { Sort::Mutable }, ty);
        if matches!(class, Kind::Let | Kind::Mut) && !self.top_level {
            binding.address = self.variable(name, ty, self.end_of_statement());
            let item = self.expression_of(ty)?;
            self.store(&item, Operand::direct(binding.address, self.unit.types.width(ty)));
            return Ok(binding);
        }
        let mut item = self.known_expression(ty)?;
        self.coerce(&mut item, ty)?;
        let Value::Stored(operand) = item.value else { return Err(self.error(item.span, Fault::NotKnown)) };
        let is_array = self.unit.types.is_array(ty);
        match (class, item.access, operand.at, operand.halves()) {
            (Kind::Constant, Access::Mapped, At::Direct(address), _) => {
                (binding.sort, binding.address) = (Sort::Mapped, address)
            }
            (Kind::Constant, access, ..) if is_array && access != Access::Mapped => {
                return Err(self.error(item.span, Fault::ConstantArray));
            }
            (Kind::Constant, _, _, Some(halves)) => {
                (binding.sort, (binding.address, binding.high)) = (Sort::Constant, halves)
            }
            (Kind::Constant, _, At::Known(address, _), None)
                if (operand.from, operand.to) == (0, 1) && self.unit.types.width(ty) <= 2 =>
            {
                (binding.sort, binding.address, binding.high) =
                    (Sort::Constant, address, (operand.skip as u16).wrapping_add(1))
            }
            (_, Access::Literal, At::Direct(address), _) => binding.address = address,
            (Kind::Let | Kind::Mut | Kind::Stash, _, At::Known(..), _) => {
                binding.address = self.coder.enter(Section::DATA);
                self.coder.data(Section::DATA, &operand, self.unit.types.width(ty));
            }
            _ => return Err(self.error(item.span, Fault::NotKnown)),
        }
        Ok(binding)
    }

    /// Reads an expression that is not to be run.
    pub(super) fn known_expression(&mut self, hint: Type) -> Result<Item> {
        self.coder.code.muted = true;
        let item = self.expression(hint);
        self.coder.code.muted = false;
        item
    }

    /// Where the stop of this statement ends in the queue.
    pub(super) fn end_of_statement(&self) -> Index {
        let mut reader = self.reader;
        self.queue.skip_statement(&mut reader);
        reader.end
    }

    /// What can happen to a local from the token that ends at `from` on.
    pub(super) fn exposure(&self, name: Index, ty: Type, from: Index) -> Exposure {
        match self.unit.types.is_array(ty) {
            true => Exposure::Pointers,
            false => self.queue.exposure(self.start, from, name, &self.unit.scopes),
        }
    }

    /// Room for a local that lives from the token that ends at `from` to the end of its block.
    pub(super) fn variable(&mut self, name: Index, ty: Type, from: Index) -> Address {
        let address = self.coder.code.storage.variable(self.unit.types.size(ty), self.exposure(name, ty, from));
        self.coder.code.storage.keep();
        address
    }
}
