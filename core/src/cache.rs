//! Remembers recent answers, since programs repeat themselves. A newer answer simply takes an older one's place.
//!
//! The entries are in lent memory: inside a parser, every move of it would touch them all again.

use crate::error::Store;
use crate::memory::{Arena, Table};

type Entry<V, const WORDS: usize> = ([u64; WORDS], V);

/// Its entries are a power of 2 in number, or none.
pub(crate) struct Cache<'a, V, const WORDS: usize>([Table<'a, Entry<V, WORDS>>; WANTED as usize]);

/// A cache that is being used, which needs no word of how long its memory is lent.
pub(crate) struct Answers<'c, V, const WORDS: usize>([&'c mut [Entry<V, WORDS>]; WANTED as usize]);

/// A microcontroller has no memory to spare, and works out every answer.
const WANTED: bool = cfg!(not(target_os = "none"));

/// So many bytes of an arena are all needed for the tables that cannot do without.
const SCARCE: usize = 1 << 14;

impl<'a, V: Copy + Default, const WORDS: usize> Cache<'a, V, WORDS> {
    /// One of at most `most` entries, up to 1024, in at most a quarter of `arena`.
    pub fn new(arena: &mut Arena<'a>, most: usize) -> Self {
        Self(core::array::from_fn(|_| {
            let bytes = (most + 1) * size_of::<Entry<V, WORDS>>();
            let mut entries = arena.bytes(bytes.min(arena.size().saturating_sub(SCARCE) / 4)).table(Store::Text);
            for _ in 0..entries.capacity().checked_ilog2().map_or(0, |power| 1 << power) {
                entries.push(([0; WORDS], V::default())).ok();
            }
            entries
        }))
    }

    #[inline(always)]
    pub fn answers(&mut self) -> Answers<'_, V, WORDS> {
        Answers(self.0.each_mut().map(|entries| &mut **entries))
    }
}

impl<V: Copy, const WORDS: usize> Answers<'_, V, WORDS> {
    /// The answer for `key`, which is not all zeros. `find` works it out unless it is remembered.
    #[inline(always)]
    pub fn get(&mut self, key: [u64; WORDS], find: impl FnOnce() -> Option<V>) -> Option<V> {
        let hash = key.iter().fold(0u64, |hash, word| (hash ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let Some(entries) = self.0.first_mut() else { return find() };
        let Some(entry) = entries.get_mut((hash >> 54) as usize & entries.len().wrapping_sub(1)) else { return find() };
        if entry.0 != key {
            *entry = (key, cold(find)?);
        }
        Some(entry.1)
    }
}

/// Keeps `work` out of its caller's code.
#[cold]
#[inline(never)]
fn cold<T>(work: impl FnOnce() -> T) -> T {
    work()
}
