//! Recent instructions, by their text. With its value cut out, nearly every instruction repeats an earlier one, and
//! needs neither the parser nor the encoder.
//!
//! Only what those two have accepted is kept, so a dialect may look up any text without checking it first.

mod key;
mod template;

pub(crate) use key::{Filling, Hash, Key, Sizes};
use template::Template;

use crate::emit::Emitter;
use crate::encode::Trace;
use crate::error::Store;
use crate::memory::{Arena, Table};

/// A larger table finds more, but loses as much time to cache misses and page faults.
const MOST: usize = 1 << 14;

/// Aligned, so that a look-up touches one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Entry(Key, Template);

const _: () = assert!(size_of::<Entry>() == 64);

pub(crate) struct Recall<'a> {
    /// A power of 2 in number, or none. They grow with the source, so that a short one touches little memory.
    entries: Table<'a, Entry>,
    kept: usize,
}

impl<'a> Recall<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { entries: arena.table(Store::Text), kept: 0 }
    }

    #[inline(always)]
    fn entry(&self, key: &Key, hash: Hash) -> Option<&Entry> {
        self.entries.get(key.index(hash) & self.entries.len().wrapping_sub(1))
    }

    /// Appends the instruction with this key if it is remembered, and there is nothing to report about it. The template
    /// must then be told of an unknown filling.
    #[inline(always)]
    pub fn repeat(&self, key: &Key, hash: Hash, filling: Filling, out: &mut Emitter<'_>) -> Option<&Template> {
        let Entry(known, template) = self.entry(key, hash)?;
        if known.is(*key) && template.repeat(filling, out) { Some(template) } else { None }
    }

    /// Brings the entries for some keys into the CPU's cache.
    #[inline(always)]
    pub fn fetch<'k>(&self, keys: impl Iterator<Item = (&'k Key, Hash)>) {
        let entries = keys.filter_map(|(key, hash)| self.entry(key, hash));
        core::hint::black_box(entries.fold(0, |sum, Entry(_, template)| sum ^ template.bits));
    }

    /// Remembers an instruction that was just emitted, if it shows what others with its key would be.
    pub fn learn(&mut self, key: Key, filling: Filling, trace: &Trace) {
        let Some(template) = Template::new(trace, filling).filter(|_| !key.names_label()) else { return };
        self.kept += 1;
        if self.kept == self.entries.len().max(16) {
            self.grow();
        }
        let index = key.index(key.hash()) & self.entries.len().wrapping_sub(1);
        if let Some(entry) = self.entries.get_mut(index) {
            *entry = Entry(key, template);
        }
    }

    /// Each entry is copied to every place where its hash may now lead.
    #[cold]
    fn grow(&mut self) {
        let most = self.entries.capacity().checked_ilog2().map_or(0, |power| MOST.min(1 << power));
        let (count, old) = ((self.kept * 8).min(most), self.entries.len());
        while self.entries.len() < count {
            let twin = self.entries.get(self.entries.len() - old).copied();
            self.entries.push(twin.unwrap_or_default()).ok();
        }
    }
}
