//! [`Names`] for a microcontroller: a plain list, searched from its end.
//!
//! No table there is long, and a hash would take a fifth of its memory.

use super::Scope;
use crate::error::{Full, Store};
use crate::memory::{Arena, Index, Table};

pub(crate) struct Names<'a, T> {
    /// Apart from the items, so that all tables share the code for them.
    keys: Keys<'a>,
    items: Table<'a, T>,
}

struct Key {
    scope: Scope,
    /// Where its name ends in the text. It starts where the one before ends.
    end: Index,
}

struct Keys<'a> {
    keys: Table<'a, Key>,
    text: Table<'a, u8>,
}

impl<'a> Keys<'a> {
    /// Leaves `arena` with room for as many items of this size as it takes room for keys.
    #[inline(never)]
    fn new(arena: &mut Arena<'a>, store: Store, item: usize) -> Self {
        let name = (item / 2).max(6);
        let count = arena.size().checked_div(item + size_of::<Key>() + name).unwrap_or(0);
        let keys = arena.bytes(count * size_of::<Key>()).table(store);
        Self { keys, text: arena.bytes(arena.size().saturating_sub(count * item) & !3).table(Store::Names) }
    }

    #[inline(never)]
    fn name(&self, index: Index) -> &[u8] {
        self.text.between(self.end_of(index.wrapping_sub(1)), self.end_of(index))
    }

    fn end_of(&self, index: Index) -> Index {
        self.keys.at(index).map_or(0, |key| key.end)
    }

    #[inline(never)]
    fn find(&self, scope: Scope, name: &[u8]) -> Option<Index> {
        let mut index = self.keys.end();
        loop {
            index = index.wrapping_sub(1);
            if self.keys.at(index)?.scope == scope && self.name(index) == name {
                return Some(index);
            }
        }
    }

    #[inline(never)]
    fn push(&mut self, scope: Scope, name: &[u8]) -> Result<Index, Full> {
        self.text.extend(name)?;
        self.keys.push(Key { scope, end: self.text.end() })
    }
}

/// These are the methods of the hashed table.
impl<'a, T> Names<'a, T> {
    #[inline]
    pub fn new(mut arena: Arena<'a>, store: Store) -> Self {
        Self { keys: Keys::new(&mut arena, store, size_of::<T>()), items: arena.table(store) }
    }

    pub fn end(&self) -> Index {
        self.items.end()
    }

    pub fn get(&self, index: Index) -> Option<&T> {
        self.items.at(index)
    }

    pub fn get_mut(&mut self, index: Index) -> Option<&mut T> {
        self.items.at_mut(index)
    }

    pub fn scope(&self, index: Index) -> Scope {
        self.keys.keys.at(index).map_or(Scope::NAMELESS, |key| key.scope)
    }

    pub fn name(&self, index: Index) -> &[u8] {
        self.keys.name(index)
    }

    pub fn find(&self, scope: Scope, name: &[u8]) -> Option<Index> {
        self.keys.find(scope, name)
    }

    pub fn intern(&mut self, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        self.find(scope, name).map_or_else(|| self.push(scope, name, item), Ok)
    }

    pub fn intern_namesake(&mut self, scope: Scope, other: Index, item: T) -> Result<Index, Full> {
        if let Some(index) = self.find(scope, self.name(other)) {
            return Ok(index);
        }
        self.keys.text.repeat(self.keys.end_of(other.wrapping_sub(1)), self.keys.end_of(other))?;
        self.push(scope, &[], item)
    }

    pub fn push(&mut self, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        self.keys.push(scope, name)?;
        self.items.push(item)
    }

    pub fn push_nameless(&mut self, item: T) -> Result<Index, Full> {
        self.push(Scope::NAMELESS, &[], item)
    }

    pub fn truncate(&mut self, end: Index) {
        let Keys { keys, text } = &mut self.keys;
        self.items.truncate(end);
        keys.truncate(end);
        text.truncate(keys.last().map_or(0, |key| key.end));
    }
}
