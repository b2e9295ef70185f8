//! A perfect hash table of names: one probe finds a name or proves it absent.

use crate::get;
use crate::hash::{MAX_NAME, bucket, hash, place};

/// A name and what it stands for. For a word, `kind` is its class and `value` its number; for a mnemonic they are the
/// count and the first of its groups.
#[derive(Debug)]
pub(crate) struct Entry {
    pub head: [u8; 8],
    /// Which of the lexicon's tails ends the name. Tail 0 is empty.
    pub tail: u8,
    pub kind: u8,
    pub value: u16,
}

#[derive(Debug)]
pub(crate) struct Lexicon {
    pub seeds: &'static [u16],
    pub entries: &'static [Entry],
    pub tails: &'static [[u8; MAX_NAME - 8]],
}

impl Lexicon {
    #[inline]
    pub const fn find(&self, (head, tail): (u64, &[u8])) -> Option<&Entry> {
        let hash = hash(head, tail);
        let Some(seed) = get(self.seeds, bucket(hash, self.seeds.len())) else { return None };
        let Some(entry) = get(self.entries, place(hash, *seed, self.entries.len())) else { return None };
        let found = u64::from_le_bytes(entry.head) == head
            && ((entry.tail == 0 && tail.is_empty()) || self.ends_in(entry, tail));
        if found { Some(entry) } else { None }
    }

    const fn ends_in(&self, entry: &Entry, mut tail: &[u8]) -> bool {
        let Some(stored) = get(self.tails, entry.tail as usize) else { return false };
        let mut stored = stored.as_slice();
        loop {
            match (stored, tail) {
                ([] | [0, ..], []) => return true,
                ([a, left @ ..], [b, right @ ..]) if *a == *b => (stored, tail) = (left, right),
                _ => return false,
            }
        }
    }
}
