//! A hash table from names to items, in lent memory.
//!
//! Items keep the order of their first mention, so nothing that is written from them depends on the table's size. The
//! buckets double as items arrive, so a generous loan stays untouched.

use crate::error::{Full, Store};
use crate::memory::{Arena, Index, NONE, Table};

/// Names in different scopes never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scope(pub Index);

impl Scope {
    /// For a table with one scope.
    pub const ONLY: Self = Self(0);
    /// Holds the items that no name finds.
    const NAMELESS: Self = Self(NONE);
}

struct Entry<T> {
    item: T,
    scope: Scope,
    hash: Index,
    /// The next older entry of its bucket.
    next: Index,
    /// Where its name ends in `text`. It starts where the one before ends.
    end: Index,
}

pub(crate) struct Names<'a, T> {
    entries: Table<'a, Entry<T>>,
    /// A power of 2 in number, or none.
    buckets: Table<'a, Index>,
    text: Table<'a, u8>,
}

#[inline]
fn hash(scope: Scope, name: &[u8]) -> Index {
    let mix = |hash: u32, word: u32| (hash.rotate_left(15) ^ word).wrapping_mul(0x9E37_79B1);
    let (words, rest) = name.as_chunks();
    let last = match name.last_chunk() {
        Some(&last) => u32::from_le_bytes(last),
        None => rest.iter().fold(0, |word, &byte| word << 8 | u32::from(byte)),
    };
    let start = mix(name.len() as u32, u32::from(scope.0) << 8);
    let hash = mix(words.iter().fold(start, |hash, &word| mix(hash, u32::from_le_bytes(word))), last);
    (hash ^ hash >> 16) as Index
}

impl<'a, T> Names<'a, T> {
    pub fn new(mut arena: Arena<'a>, store: Store) -> Self {
        let buckets = arena.share(1).table(store);
        Self { buckets, text: arena.share(4).table(Store::Names), entries: arena.table(store) }
    }

    /// The index that the next item will get.
    pub fn end(&self) -> Index {
        self.entries.end()
    }

    #[inline]
    pub fn get(&self, index: Index) -> Option<&T> {
        self.entries.at(index).map(|entry| &entry.item)
    }

    #[inline]
    pub fn get_mut(&mut self, index: Index) -> Option<&mut T> {
        self.entries.at_mut(index).map(|entry| &mut entry.item)
    }

    pub fn scope(&self, index: Index) -> Scope {
        self.entries.at(index).map_or(Scope::NAMELESS, |entry| entry.scope)
    }

    #[inline]
    pub fn name(&self, index: Index) -> &[u8] {
        let end = |index| self.entries.at(index).map_or(0, |entry| entry.end);
        self.text.between(end(index.wrapping_sub(1)), end(index))
    }

    /// The newest item of this name.
    #[inline]
    pub fn find(&self, scope: Scope, name: &[u8]) -> Option<Index> {
        self.find_hashed(hash(scope, name), scope, name)
    }

    /// Finds the name, or adds it with `item`.
    #[inline]
    pub fn intern(&mut self, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        let hash = hash(scope, name);
        self.find_hashed(hash, scope, name).map_or_else(|| self.push_hashed(hash, scope, name, item), Ok)
    }

    /// Adds an item that hides any older one of its name.
    pub fn push(&mut self, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        self.push_hashed(hash(scope, name), scope, name, item)
    }

    pub fn push_nameless(&mut self, item: T) -> Result<Index, Full> {
        self.entries.push(Entry { item, scope: Scope::NAMELESS, hash: 0, next: NONE, end: self.text.end() })
    }

    /// Forgets the items from `end` on, which brings back the ones that they hid.
    pub fn truncate(&mut self, end: Index) {
        for entry in self.entries.between(end, self.end()).iter().rev() {
            let bucket = self.bucket(entry.hash);
            if let Some(first) = self.buckets.at_mut(bucket).filter(|_| entry.scope != Scope::NAMELESS) {
                *first = entry.next;
            }
        }
        self.entries.truncate(end);
        self.text.truncate(self.entries.last().map_or(0, |entry| entry.end));
    }

    #[inline]
    fn bucket(&self, hash: Index) -> Index {
        hash & self.buckets.end().wrapping_sub(1)
    }

    #[inline]
    fn find_hashed(&self, hash: Index, scope: Scope, name: &[u8]) -> Option<Index> {
        let mut index = *self.buckets.at(self.bucket(hash))?;
        loop {
            let entry = self.entries.at(index)?;
            if entry.hash == hash && entry.scope == scope && self.name(index) == name {
                return Some(index);
            }
            index = entry.next;
        }
    }

    fn push_hashed(&mut self, hash: Index, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        if self.entries.len() >= self.buckets.len() {
            self.grow()?;
        }
        self.text.extend(name)?;
        let index = self.entries.push(Entry { item, scope, hash, next: NONE, end: self.text.end() })?;
        self.chain(index);
        Ok(index)
    }

    fn chain(&mut self, index: Index) {
        let bucket = self.entries.at(index).map_or(NONE, |entry| self.bucket(entry.hash));
        if let (Some(entry), Some(first)) = (self.entries.at_mut(index), self.buckets.at_mut(bucket))
            && entry.scope != Scope::NAMELESS
        {
            (entry.next, *first) = (*first, index);
        }
    }

    /// Doubles the buckets if there is room. If there is not, chains just get longer.
    #[cold]
    fn grow(&mut self) -> Result<(), Full> {
        let count = (self.buckets.len() * 2).max(1);
        if count <= self.buckets.capacity().max(1) {
            self.buckets.clear();
            (0..count).try_for_each(|_| self.buckets.push(NONE).map(drop))?;
            (0..self.end()).for_each(|index| self.chain(index));
        }
        Ok(())
    }
}
