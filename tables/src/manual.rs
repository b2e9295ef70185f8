//! The text of an instruction set, for messages and tests. It stands apart from the [`Set`] so that a firmware holds
//! none of it, and each list is one string so that a program starts without relocating thousands of pointers.

use crate::{Row, Set};

/// The readable side of a [`Set`].
#[derive(Debug)]
pub struct Manual {
    /// The set that it describes.
    pub set: &'static Set,
    pub(crate) groups: &'static str,
    pub(crate) forms: &'static str,
    pub(crate) slots: &'static str,
    pub(crate) words: &'static str,
    pub(crate) marks: &'static str,
    pub(crate) objections: &'static str,
}

fn line(text: &'static str, index: impl Into<usize>) -> &'static str {
    text.lines().nth(index.into()).unwrap_or_default()
}

impl Manual {
    /// A row's mnemonic, as the table spells it.
    pub fn mnemonic(&self, row: Row) -> &'static str {
        line(self.groups, row.group)
    }

    /// A row's operands, as the table spells them.
    pub fn operands(&self, row: Row) -> &'static str {
        line(self.forms, row.form)
    }

    /// A slot's name and its description, which may be empty.
    pub fn slot(&self, slot: u16) -> (&'static str, &'static str) {
        line(self.slots, slot).split_once('\t').unwrap_or_default()
    }

    /// Every mnemonic's spelling, some more than once.
    pub fn mnemonics(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.groups.lines()
    }

    /// Every word's spelling.
    pub fn words(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.words.lines()
    }

    /// The names of the given marks.
    pub fn marks(&self, marks: u32) -> impl Iterator<Item = &'static str> + use<> {
        self.marks.lines().enumerate().filter(move |(bit, _)| marks >> bit & 1 != 0).map(|(_, name)| name)
    }

    /// The text of an objection.
    pub fn objection(&self, objection: u8) -> &'static str {
        line(self.objections, objection)
    }
}
