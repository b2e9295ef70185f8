//! [`Names`] for a workstation: a hash table, whose buckets grow as items arrive so that a generous loan stays untouched.

use super::Scope;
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
    text: Table<'a, u8>,
}

/// As many bytes as the machine takes at once.
type Chunk = [u8; size_of::<usize>()];

#[inline]
fn hash(scope: Scope, name: &[u8]) -> Index {
    const ODD: usize = 0x9E37_79B9_7F4A_7C15_u64 as usize;
    let mix = |hash: usize, word: usize| (hash.rotate_left(usize::BITS / 2) ^ word).wrapping_mul(ODD);
    // The last chunk overlaps the one before, so that only a short name needs a loop over bytes.
    let last = match (name.last_chunk(), name.first_chunk().zip(name.last_chunk())) {
        (Some(&last), _) => usize::from_le_bytes(last),
        (None, Some((&front, &back))) => {
            (u32::from_le_bytes(front) as usize).rotate_left(32) ^ u32::from_le_bytes(back) as usize
        }
        (None, None) => name.iter().fold(0, |word, &byte| word << 8 | usize::from(byte)),
    };
    let front = name.split_last().map_or(&[][..], |(_, front)| front.as_chunks().0);
    let start = mix(name.len(), scope.0 as usize);
    let hash =
        mix(mix(front.iter().fold(start, |hash, &chunk: &Chunk| mix(hash, usize::from_le_bytes(chunk))), last), 0);
    (hash >> (usize::BITS - Index::BITS)) as Index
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
        self.text.between(self.end_of(index.wrapping_sub(1)), self.end_of(index))
    }

    #[inline]
    fn end_of(&self, index: Index) -> Index {
        self.entries.at(index).map_or(0, |entry| entry.end)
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

    /// [`intern`](Self::intern) for the name of another item.
    pub fn intern_namesake(&mut self, scope: Scope, other: Index, item: T) -> Result<Index, Full> {
        let hash = hash(scope, self.name(other));
        if let Some(index) = self.find_hashed(hash, scope, self.name(other)) {
            return Ok(index);
        }
        self.text.repeat(self.end_of(other.wrapping_sub(1)), self.end_of(other))?;
        self.push_hashed(hash, scope, &[], item)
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
            if let Some(bucket) = self.buckets.at_mut(bucket).filter(|_| entry.scope != Scope::NAMELESS) {
                bucket.newest = entry.next;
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
        let mut index = self.buckets.at(self.bucket(hash)).filter(|bucket| bucket.signs & sign(hash) != 0)?.newest;
        loop {
            let entry = self.entries.at(index)?;
            if entry.hash == hash && entry.scope == scope && self.name(index) == name {
                return Some(index);
            }
            index = entry.next;
        }
    }

    fn push_hashed(&mut self, hash: Index, scope: Scope, name: &[u8], item: T) -> Result<Index, Full> {
        if self.entries.len() >= self.buckets.len() * 2 {
            self.grow()?;
        }
        self.text.extend(name)?;
        let index = self.entries.push(Entry { item, scope, hash, next: NONE, end: self.text.end() })?;
        self.chain(index);
        Ok(index)
    }

    fn chain(&mut self, index: Index) {
        let bucket = self.entries.at(index).map_or(NONE, |entry| self.bucket(entry.hash));
        if let (Some(entry), Some(bucket)) = (self.entries.at_mut(index), self.buckets.at_mut(bucket))
            && entry.scope != Scope::NAMELESS
        {
            entry.next = core::mem::replace(&mut bucket.newest, index);
            bucket.signs |= sign(entry.hash);
        }
    }

    /// Multiplies the buckets if there is room. If there is not, chains just get longer.
    #[cold]
    fn grow(&mut self) -> Result<(), Full> {
        let count = (self.buckets.len() * 4).min(1 << self.buckets.capacity().max(1).ilog2()).max(1);
        if count > self.buckets.len() {
            self.buckets.clear();
            (0..count).try_for_each(|_| self.buckets.push(Bucket { newest: NONE, signs: 0 }).map(drop))?;
            (0..self.end()).for_each(|index| self.chain(index));
        }
        Ok(())
    }
}
