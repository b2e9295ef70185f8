//! Recent instructions, by their text. With its value cut out, nearly every instruction repeats an earlier one, and
//! needs neither the parser nor the encoder.
//!
//! Only what those two have accepted is kept, so a dialect may look up any text without checking it first.

mod key;
mod sketch;
mod template;

pub(crate) use key::{Cutout, Hash, Key, Sizes};
pub(crate) use sketch::{Sketch, Sort, Sorts, Syntax, in_batches};
use template::Template;

use crate::emit::Emitter;
use crate::encode::Trace;
use crate::error::Store;
use crate::memory::{Arena, Table};

/// Aligned, so that a look-up touches one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Entry(Key, Template);

const _: () = assert!(size_of::<Entry>() == 64);

/// The numbers of the two entries with one hash that were used last, the later first. Entry 0 matches no key.
type Bucket = [u16; 2];

/// As many as can number their entries.
const MOST_BUCKETS: usize = 1 << 15;

pub(crate) struct Recall<'a> {
    /// A power of 2 in number, or none. They grow with the source, so that a short one touches little memory.
    buckets: Table<'a, Bucket>,
    /// In the order of their first use, which packs the common ones into few pages.
    entries: Table<'a, Entry>,
}

impl<'a> Recall<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self { buckets: arena.share(2).table(Store::Text), entries: arena.table(Store::Text) }
    }

    #[inline(always)]
    fn bucket(&self, key: &Key, hash: Hash) -> usize {
        key.index(hash) & self.buckets.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn latest(&self, key: &Key, hash: Hash) -> Option<&Entry> {
        self.entries.get(usize::from(self.buckets.get(self.bucket(key, hash))?[0]))
    }

    /// Appends the instruction with this key if it is remembered, and there is nothing to report about it. The template
    /// must then be told of an unknown cutout.
    #[inline(always)]
    pub fn repeat(&mut self, key: &Key, hash: Hash, cutout: Cutout, out: &mut Emitter<'_>) -> Option<&Template> {
        let at = self.bucket(key, hash);
        let bucket = self.buckets.get_mut(at)?;
        let mut entry = self.entries.get(usize::from(bucket[0]))?;
        if !entry.0.is(*key) {
            // Even if neither matches, this puts the older entry where `learn` takes its room.
            bucket.reverse();
            entry = self.entries.get(usize::from(bucket[0]))?;
            entry.0.is(*key).then_some(())?;
        }
        let Entry(_, template) = entry;
        template.repeat(cutout, out).then_some(template)
    }

    /// Tells whether it could [`repeat`](Self::repeat) a line as it was sketched, with no label to look up.
    #[inline(always)]
    pub fn repeat_plain(&mut self, sketch: &Sketch<'_>, out: &mut Emitter<'_>) -> bool {
        sketch.sort <= Sort::Constant && self.repeat(&sketch.key, sketch.key_hash, sketch.cutout, out).is_some()
    }

    /// Brings the entries for some lines into the CPU's cache.
    #[inline(always)]
    pub fn fetch(&self, batch: &[Sketch<'_>]) {
        let entries = batch.iter().filter_map(|sketch| self.latest(&sketch.key, sketch.key_hash));
        core::hint::black_box(entries.fold(0, |sum, Entry(_, template)| sum ^ template.bits));
    }

    /// Remembers an instruction that was not repeated but emitted, if it shows what others with its key would be.
    #[inline(always)]
    pub fn learn(&mut self, key: Key, hash: Hash, cutout: Cutout, trace: &Trace) -> Option<()> {
        let entry = Entry(key, Template::new(trace, cutout).filter(|_| !key.names_label())?);
        if self.entries.len() * 2 >= self.buckets.len() {
            self.grow()?;
        }
        let at = self.bucket(&key, hash);
        let [number, _] = self.buckets.get_mut(at)?;
        if *number == 0 {
            let next = self.entries.end().try_into().ok()?;
            self.entries.push(entry).ok()?;
            *number = next;
        } else {
            *self.entries.get_mut(usize::from(*number))? = entry;
        }
        Some(())
    }

    /// Multiplies the buckets, if there is room.
    #[inline(never)]
    fn grow(&mut self) -> Option<()> {
        let count = (self.buckets.len() * 8).clamp(64, MOST_BUCKETS).min(1 << self.buckets.capacity().checked_ilog2()?);
        if count > self.buckets.len() {
            if self.entries.is_empty() {
                self.entries.push(Entry::default()).ok()?;
            }
            self.buckets.refill(count, [0; 2]);
            for (number, Entry(key, _)) in self.entries.iter().enumerate().skip(1) {
                let at = self.bucket(key, key.hash());
                let bucket = self.buckets.get_mut(at)?;
                *bucket = [number as u16, bucket[0]];
            }
        }
        Some(())
    }
}
