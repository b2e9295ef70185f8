//! Remembers which row first matched a mnemonic with operands of certain classes, since programs repeat themselves.

use bas_tables::{Mnemonic, Row};

use super::Operand;

/// A microcontroller has no memory to spare, and searches every time.
const ENTRIES: usize = if cfg!(target_os = "none") { 0 } else { 1024 };

#[derive(Clone, Copy, Default)]
struct Entry {
    /// A 1, then seven bits for each operand. So no key is 0, as in an empty entry.
    classes: u64,
    mnemonic: Mnemonic,
    row: Row,
}

pub(super) struct Memo([Entry; ENTRIES]);

impl Memo {
    pub fn new() -> Self {
        Self([Entry::default(); ENTRIES])
    }

    #[inline]
    pub fn first_match(
        &mut self,
        mnemonic: Mnemonic,
        operands: &[Operand],
        search: impl FnOnce() -> Option<Row>,
    ) -> Option<Row> {
        let classes = operands.iter().fold(1, |key, operand| key << 7 | u64::from(operand.class.0));
        let hash = (classes.rotate_left(16) ^ u64::from(mnemonic.groups().start)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let entry = self.0.get_mut((hash >> 48) as usize & ENTRIES.wrapping_sub(1));
        let Some(entry) = entry.filter(|_| operands.len() <= 9) else { return search() };
        if entry.classes != classes || entry.mnemonic != mnemonic {
            *entry = Entry { classes, mnemonic, row: search()? };
        }
        Some(entry.row)
    }
}
