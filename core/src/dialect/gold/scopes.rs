//! What names are bound to: at the top level, in blocks, and in the units that this one uses.

use super::code::{Address, Base};
use super::types::Type;
use crate::error::{Full, Store};
use crate::memory::{Arena, Index, NONE, Table};
use crate::names::{Names, Scope};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// `address` and `high` are the halves of its value. In a type with no high half, a `high` of 1 or 2 says that
    /// the value is only the first or second byte of `address`.
    Constant,
    /// An array that is a constant: only its address is its own.
    Mapped,
    Immutable,
    Mutable,
    /// A function whose calls, and theirs, are all compiled. `high` is its reach.
    Function,
    /// Any other function. `high` is its reach so far.
    Unsettled,
    Unit,
    /// Its definition was faulty or missing, which has been reported.
    Spoiled,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub name: Index,
    pub sort: Sort,
    pub ty: Type,
    pub address: Address,
    pub high: u16,
}

impl Binding {
    pub fn new(name: Index, sort: Sort, ty: Type) -> Self {
        Self { name, sort, ty, address: Address::new(Base::UNLINKED, 0), high: 0 }
    }

    pub fn spoiled(name: Index) -> Self {
        Self::new(name, Sort::Spoiled, Type::VOID)
    }
}

/// A name's top-level binding and its innermost local one. Either may be `NONE`.
#[derive(Clone, Copy)]
struct Meanings {
    global: Index,
    local: Index,
}

const UNBOUND: Meanings = Meanings { global: NONE, local: NONE };

pub struct Scopes<'a> {
    /// The exports of a unit are in the scope that is one more than the index of its name.
    names: Names<'a, Meanings>,
    pub globals: Table<'a, Binding>,
    /// Each with the local that it hides.
    locals: Table<'a, (Binding, Index)>,
}

impl<'a> Scopes<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        let names = Names::new(arena.share(10), Store::Symbols);
        Self { names, globals: arena.share(10).table(Store::Symbols), locals: arena.table(Store::Values) }
    }

    /// The index of a name of this unit, or of an export of the unit with the name `unit`.
    pub fn intern(&mut self, unit: Option<Index>, text: &[u8]) -> Result<Index, Full> {
        self.names.intern(Scope(unit.map_or(0, |unit| unit.wrapping_add(1))), text, UNBOUND)
    }

    pub fn text(&self, name: Index) -> &[u8] {
        self.names.name(name)
    }

    /// The name of the unit that `name` is an export of.
    pub fn unit_of(&self, name: Index) -> Option<Index> {
        self.names.scope(name).0.checked_sub(1)
    }

    fn meanings(&self, name: Index) -> Meanings {
        self.names.get(name).copied().unwrap_or(UNBOUND)
    }

    /// The index of a top-level binding.
    pub fn global(&self, name: Index) -> Option<Index> {
        Some(self.meanings(name).global).filter(|&index| index != NONE)
    }

    /// The index of the binding that `unit` exports under the same text as `name`.
    pub fn export(&self, unit: Index, name: Index) -> Option<Index> {
        self.global(self.names.find(Scope(unit.wrapping_add(1)), self.text(name))?)
    }

    pub fn local(&self, name: Index) -> Option<Binding> {
        self.locals.at(self.meanings(name).local).map(|&(binding, _)| binding)
    }

    /// The top-level binding with this index.
    pub fn get(&self, index: Index) -> Binding {
        self.globals.at(index).copied().unwrap_or(Binding::spoiled(NONE))
    }

    pub fn set(&mut self, index: Index, binding: Binding) {
        self.globals.at_mut(index).into_iter().for_each(|entry| *entry = binding);
    }

    pub fn bind_global(&mut self, binding: Binding) -> Result<Index, Full> {
        let index = self.globals.push(binding)?;
        self.names.get_mut(binding.name).into_iter().for_each(|meanings| meanings.global = index);
        Ok(index)
    }

    pub fn bind_local(&mut self, binding: Binding) -> Result<Index, Full> {
        let index = self.locals.push((binding, self.meanings(binding.name).local))?;
        self.names.get_mut(binding.name).into_iter().for_each(|meanings| meanings.local = index);
        Ok(index)
    }

    /// How many locals there are.
    pub fn depth(&self) -> Index {
        self.locals.end()
    }

    /// Drops the locals from `depth` on, which brings back what they hid.
    pub fn leave(&mut self, depth: Index) {
        for &(binding, hidden) in self.locals.between(depth, self.depth()).iter().rev() {
            self.names.get_mut(binding.name).into_iter().for_each(|meanings| meanings.local = hidden);
        }
        self.locals.truncate(depth);
    }
}
