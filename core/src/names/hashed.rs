//! [`Names`] for a workstation: a hash table, whose buckets grow as items arrive so that a generous loan stays untouched.

use core::hint::{black_box, select_unpredictable};

use super::name::ROOM;
use super::{Name, Scope};
use crate::error::{Full, Store};
use crate::memory::{Arena, Index, NONE, Table};

struct Entry<T> {
    item: T,
    scope: Scope,
    hash: Index,
    /// The next older entry of its bucket.
    next: Index,
    /// Where its name ends in `text`. It starts where the one before ends.
    end: Index,
}

#[derive(Clone, Copy)]
struct Bucket {
    newest: Index,
    /// A [`sign`] of each name in the chain. It proves most new names absent with no visit to an old entry, which would
    /// be a cache miss.
    signs: Index,
}

/// One bit, chosen by the top of the hash.
#[inline]
fn sign(hash: Index) -> Index {
    1 << (hash >> (Index::BITS - Index::BITS.ilog2()))
}

pub(crate) struct Names<'a, T> {
    entries: Table<'a, Entry<T>>,
    /// A power of 2 in number, or none.
    buckets: Table<'a, Bucket>,
    text: Table<'a, [u8; GRAIN]>,
}

/// The text grows by so many bytes at a time, so that a name is copied in one piece.
const GRAIN: usize = 64;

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
        let (start, end) = (self.text_end(index), self.text_end(index.wrapping_add(1)));
        self.text.as_flattened().get(start as usize..end as usize).unwrap_or_default()
    }

    /// The newest item of this name.
    #[inline]
    pub fn find(&self, scope: Scope, name: &[u8]) -> Option<Index> {
        self.find_hashed(name.hash(scope), scope, name)
    }

    /// Finds the name, or adds it with `item`.
    #[inline]
    pub fn intern(&mut self, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        self.intern_hashed(name.hash(scope), scope, name, item)
    }

    #[inline(always)]
    pub fn intern_hashed(&mut self, hash: Index, scope: Scope, name: impl Name, item: T) -> Result<Index, Full> {
        match self.find_hashed(hash, scope, name) {
            Some(index) => Ok(index),
            None => self.push_hashed(hash, scope, name, item),
        }
    }

    /// [`intern`](Self::intern) for the name of another item.
    pub fn intern_namesake(&mut self, scope: Scope, other: Index, item: T) -> Result<Index, Full> {
        let (name, from) = (self.name(other), self.text_end(other) as usize);
        let hash = name.hash(scope);
        if let Some(index) = self.find_hashed(hash, scope, name) {
            return Ok(index);
        }
        let range = from..from + name.len();
        self.push_with(hash, scope, name.len(), item, |older, room| older.get(range).unwrap_or_default().write(room))
    }

    /// Adds an item that hides any older one of its name.
    pub fn push(&mut self, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        self.push_hashed(name.hash(scope), scope, name, item)
    }

    /// Brings into the CPU's cache what finding names with these hashes will read. Each step is taken for all of them
    /// before the next, and with no branch, so that their waits overlap.
    #[inline(never)]
    pub fn fetch(&self, hashes: &[Index]) {
        let (Some(last), text) = (self.end().checked_sub(1).filter(|_| !self.is_small()), self.text.as_flattened())
        else {
            return;
        };
        let (mut found, mut sum) = ([0; 64], 0);
        for (index, &hash) in found.iter_mut().zip(hashes) {
            let Some(bucket) = self.buckets.at(self.bucket(hash)) else { return };
            *index = select_unpredictable(bucket.signs & sign(hash) == 0, last, bucket.newest);
        }
        for (index, &hash) in found.iter_mut().zip(hashes) {
            let Some(entry) = self.entries.at(*index) else { continue };
            *index = select_unpredictable((entry.hash == hash) | (*index == last), *index, entry.next.min(last));
        }
        for &index in found.iter().take(hashes.len()) {
            sum ^= text.get(self.text_end(index) as usize).copied().unwrap_or(0);
        }
        black_box(sum);
    }

    pub fn push_nameless(&mut self, item: T) -> Result<Index, Full> {
        self.entries.push(Entry { item, scope: Scope::NAMELESS, hash: 0, next: NONE, end: self.text_end(self.end()) })
    }

    /// Forgets the items from `end` on, which brings back the ones that they hid.
    pub fn truncate(&mut self, end: Index) {
        for entry in self.entries.between(end, self.end()).iter().rev() {
            let bucket = self.bucket(entry.hash);
            if let Some(bucket) = self.buckets.at_mut(bucket).filter(|_| entry.scope != Scope::NAMELESS) {
                bucket.newest = entry.next;
            }
        }
        self.entries.truncate(end);
    }

    #[inline]
    fn bucket(&self, hash: Index) -> Index {
        hash & self.buckets.end().wrapping_sub(1)
    }

    /// Where the names before this index end.
    #[inline(always)]
    fn text_end(&self, index: Index) -> Index {
        self.entries.at(index.wrapping_sub(1)).map_or(0, |entry| entry.end)
    }

    #[inline(always)]
    pub fn find_hashed(&self, hash: Index, scope: Scope, name: impl Name) -> Option<Index> {
        let mut index = self.buckets.at(self.bucket(hash)).filter(|bucket| bucket.signs & sign(hash) != 0)?.newest;
        loop {
            let entry = self.entries.at(index)?;
            if entry.hash == hash && entry.scope == scope {
                let start = self.text_end(index) as usize;
                let stored = self.text.as_flattened().get(start..)?;
                if entry.end as usize - start == name.length() && name.starts(stored) {
                    return Some(index);
                }
            }
            index = entry.next;
        }
    }

    #[inline]
    fn push_hashed(&mut self, hash: Index, scope: Scope, name: impl Name, item: T) -> Result<Index, Full> {
        self.push_with(hash, scope, name.length(), item, |_, room| name.write(room))
    }

    /// Adds an item, whose name `write` puts in the room after the older ones.
    #[inline(always)]
    fn push_with(
        &mut self,
        hash: Index,
        scope: Scope,
        length: usize,
        item: T,
        write: impl FnOnce(&[u8], &mut [u8]),
    ) -> Result<Index, Full> {
        if self.entries.len() >= self.buckets.len() * if self.is_small() { 1 } else { 2 } {
            self.grow()?;
        }
        let start = self.text_end(self.end()) as usize;
        let end = Index::try_from(start + length).map_err(|_| self.text.full())?;
        while self.text.len() * GRAIN < end as usize + ROOM {
            self.text.push([0; GRAIN])?;
        }
        if let Some((older, room)) = self.text.as_flattened_mut().split_at_mut_checked(start) {
            write(older, room);
        }
        let index = self.entries.push(Entry { item, scope, hash, next: NONE, end })?;
        self.chain(index);
        Ok(index)
    }

    #[inline(always)]
    fn chain(&mut self, index: Index) {
        let bucket = self.entries.at(index).map_or(NONE, |entry| self.bucket(entry.hash));
        if let (Some(entry), Some(bucket)) = (self.entries.at_mut(index), self.buckets.at_mut(bucket))
            && entry.scope != Scope::NAMELESS
        {
            entry.next = core::mem::replace(&mut bucket.newest, index);
            bucket.signs |= sign(entry.hash);
        }
    }

    /// Whether it fits the CPU's caches. Short chains then matter more than the memory for buckets.
    #[inline(always)]
    fn is_small(&self) -> bool {
        self.entries.len() < 1 << 13
    }

    /// Multiplies the buckets if there is room. If there is not, chains just get longer.
    #[cold]
    fn grow(&mut self) -> Result<(), Full> {
        let wanted = self.buckets.len() * if self.is_small() { 4 } else { 2 };
        let count = wanted.min(1 << self.buckets.capacity().max(1).ilog2()).max(1);
        if count > self.buckets.len() {
            self.buckets.refill(count, Bucket { newest: NONE, signs: 0 });
            (0..self.end()).for_each(|index| self.chain(index));
        }
        Ok(())
    }
}
