//! Recent instructions, by their text. With its value cut out, nearly every instruction repeats an earlier one, and
//! needs neither the parser nor the encoder.
//!
//! Only what those two have accepted is kept, so a dialect may look up any text without checking it first.

mod key;
mod template;

pub(crate) use key::{Filling, Key, Sizes};
use template::Template;

use crate::encode::Trace;
use crate::error::Store;
use crate::memory::{Arena, Table};

/// A larger table finds more, but loses as much time to cache misses and page faults.
const MOST: usize = 1 << 13;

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
    pub fn find(&self, key: Key) -> Option<&Template> {
        let Entry(known, template) = self.entries.get(key.hash() & self.entries.len().wrapping_sub(1))?;
        known.is(key).then_some(template)
    }

    /// Remembers an instruction that was just emitted, if it shows what others with its key would be.
    pub fn learn(&mut self, key: Key, filling: Filling, trace: &Trace) {
        let Some(template) = Template::new(trace, filling).filter(|_| !key.names_label()) else { return };
        self.kept += 1;
        if self.kept == self.entries.len().max(16) {
            self.grow();
        }
        let index = key.hash() & self.entries.len().wrapping_sub(1);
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
