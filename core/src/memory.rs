//! Tables that grow with the source, carved out of the memory that the caller lends.

use core::cell::Cell;
use core::mem::{MaybeUninit, take};
use core::ops::{Deref, DerefMut};

use fixed_slice_vec::FixedSliceVec;

use crate::error::{Full, Store};

/// A position in a table. Two bytes are enough on a microcontroller, where every entry counts.
#[cfg(target_os = "none")]
pub(crate) type Index = u16;
#[cfg(not(target_os = "none"))]
pub(crate) type Index = u32;

/// Ends a chain of indexes. No table grows far enough to have an entry there.
pub(crate) const NONE: Index = Index::MAX;

/// Whether this build is for a microcontroller that encodes no CPU but Thumb. Its buffers are cut to fit 4 KB of RAM.
pub(crate) const ONLY_THUMB: bool = cfg!(all(
    target_os = "none",
    not(any(feature = "aarch64", feature = "arm", feature = "x86_64")),
    not(any(feature = "z80", feature = "sm83", feature = "mos6502")),
));

/// A microcontroller keeps its parser in lent memory, so that a small parser does not take the room of the largest.
#[cfg(target_os = "none")]
pub(crate) type Held<'a, T> = &'a mut T;
#[cfg(not(target_os = "none"))]
pub(crate) type Held<'a, T> = T;

/// Lent memory that no table has claimed yet.
pub(crate) struct Arena<'a>(&'a mut [MaybeUninit<u8>]);

impl<'a> Arena<'a> {
    pub fn new(memory: &'a mut [MaybeUninit<u8>]) -> Self {
        Self(memory)
    }

    /// How many bytes are left.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Splits off `sixteenths` of what is left.
    pub fn share(&mut self, sixteenths: usize) -> Self {
        self.share_or(sixteenths, usize::MAX)
    }

    /// Like [`share`](Self::share), but on a microcontroller at most `bytes`, which leaves more there for symbols.
    #[inline(never)]
    pub fn share_or(&mut self, sixteenths: usize, bytes: usize) -> Self {
        let share = self.size() / 16 * sixteenths;
        // Whole words, so that the next table needs no padding.
        self.bytes(if cfg!(target_os = "none") { share.min(bytes) & !3 } else { share })
    }

    /// Splits off one of so many equal parts of what is left.
    pub fn fraction(&mut self, parts: usize) -> Self {
        self.bytes(self.size().checked_div(parts).unwrap_or(0))
    }

    /// Splits off `count` bytes, or all that is left.
    #[inline(never)]
    pub fn bytes(&mut self, count: usize) -> Self {
        let all = take(&mut self.0);
        let (front, back) = all.split_at_mut_checked(count.min(all.len())).unwrap_or_default();
        self.0 = back;
        Self(front)
    }

    /// Moves what `make` makes from the rest of the arena into its first bytes, if they are enough.
    #[cfg(target_os = "none")]
    #[inline(never)]
    pub fn hold<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<Held<'a, T>> {
        self.place().map(|place| place.write(make(self)))
    }

    /// Room for one `T`. As the one caller of the library's code, this absorbs it and shows that it cannot panic.
    #[cfg(target_os = "none")]
    #[inline(never)]
    fn place<T>(&mut self) -> Option<&'a mut MaybeUninit<T>> {
        let room = self.bytes(size_of::<T>() + align_of::<T>());
        fixed_slice_vec::single::split_uninit_from_uninit_bytes(room.0).ok().map(|(_, place, _)| place)
    }

    /// What `make` makes from the arena.
    #[cfg(not(target_os = "none"))]
    #[inline(always)]
    pub fn hold<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<Held<'a, T>> {
        Some(make(self))
    }

    /// Makes all of it one table.
    #[inline(never)]
    pub fn table<T>(self, store: Store) -> Table<'a, T> {
        Table { items: FixedSliceVec::from_uninit_bytes(self.0), store }
    }
}

/// A vector of fixed capacity that knows what to call itself when it is full.
pub(crate) struct Table<'a, T> {
    items: FixedSliceVec<'a, T>,
    store: Store,
}

impl<T> Table<'_, T> {
    pub fn capacity(&self) -> usize {
        self.items.capacity().min(NONE as usize / 2)
    }

    #[cold]
    pub fn full(&self) -> Full {
        Full { store: self.store, capacity: self.capacity() as u32 }
    }

    /// The index that the next item will get.
    pub fn end(&self) -> Index {
        self.items.len() as Index
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<Index, Full> {
        let index = self.end();
        if self.items.len() < self.capacity() && self.put(item) { Ok(index) } else { Err(self.full()) }
    }

    /// Appends all of `items`, or none.
    #[inline]
    pub fn extend(&mut self, items: &[T]) -> Result<(), Full>
    where
        T: Copy,
    {
        if items.len() > self.capacity().saturating_sub(self.items.len()) {
            return Err(self.full());
        }
        for &item in items {
            self.put(item);
        }
        Ok(())
    }

    /// Appends a copy of the items from `start` up to `end`.
    #[cfg(target_os = "none")]
    pub fn repeat(&mut self, start: Index, end: Index) -> Result<(), Full>
    where
        T: Copy,
    {
        (start..end).try_for_each(|index| self.at(index).copied().map_or(Ok(()), |item| self.push(item).map(drop)))
    }

    /// As the one caller of `try_push`, this absorbs it, and the test then shows the compiler that it cannot panic.
    #[inline]
    fn put(&mut self, item: T) -> bool {
        self.items.len() < self.items.capacity() && self.items.try_push(item).is_ok()
    }

    pub fn pop(&mut self) -> Option<T>
    where
        T: Copy,
    {
        let last = *self.last()?;
        self.truncate(self.end() - 1);
        Some(last)
    }

    pub fn truncate(&mut self, end: Index) {
        self.items.truncate(end as usize);
    }

    /// Drops the items from `start` up to `end`, and moves the later ones up.
    pub fn remove(&mut self, start: Index, end: Index)
    where
        T: Copy,
    {
        let count = end.min(self.end()).saturating_sub(start);
        let rest = Cell::from_mut(self.get_mut(start as usize..).unwrap_or_default()).as_slice_of_cells();
        rest.iter().zip(rest.get(count as usize..).unwrap_or_default()).for_each(|(to, from)| to.set(from.get()));
        self.truncate(self.end() - count);
    }

    /// Replaces the items with `count` copies of one, or as many as fit.
    #[cfg(not(target_os = "none"))]
    pub fn refill(&mut self, count: usize, item: T)
    where
        T: Copy,
    {
        self.clear();
        self.items.try_extend(core::iter::repeat_n(item, count)).ok();
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    #[inline]
    pub fn at(&self, index: Index) -> Option<&T> {
        self.get(index as usize)
    }

    #[inline]
    pub fn at_mut(&mut self, index: Index) -> Option<&mut T> {
        self.get_mut(index as usize)
    }

    /// The items from `start` up to `end`.
    #[inline]
    pub fn between(&self, start: Index, end: Index) -> &[T] {
        self.get(start as usize..end as usize).unwrap_or_default()
    }
}

impl<T> Deref for Table<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Table<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
