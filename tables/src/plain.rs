//! A [`Set`] for a workstation: plain arrays, and names that one probe finds.

use crate::lexicon::Lexicon;
use crate::{Class, Half, Mnemonic, Shortcut, Slot, Word, get};

/// One CPU's instructions. A microcontroller's has only what the encoders use.
#[derive(Debug)]
pub struct Set {
    pub(crate) mnemonics: Lexicon,
    pub(crate) words: Lexicon,
    /// The groups of each mnemonic, side by side.
    pub groups: &'static [Half],
    /// The forms of each family, side by side.
    pub forms: &'static [Half],
    pub(crate) shapes: &'static [u16],
    /// Every distinct slot.
    pub slots: &'static [Slot],
    pub(crate) shortcuts: &'static [Shortcut],
    /// The classes whose words take an amount with no comma between, a [`Class::bit`] each.
    pub joins: u64,
}

impl Set {
    /// [`Set::mnemonic`] for a name that is already [`split`](crate::split).
    #[inline]
    pub const fn split_mnemonic(&self, name: (u64, &[u8])) -> Option<Mnemonic> {
        match self.mnemonics.find(name) {
            Some(entry) => Some(Mnemonic { first: entry.value, count: entry.kind }),
            None => None,
        }
    }

    /// [`Set::word`] for a name that is already [`split`](crate::split).
    #[inline]
    pub const fn split_word(&self, name: (u64, &[u8])) -> Option<Word> {
        match self.words.find(name) {
            Some(entry) => Some(Word { class: Class(entry.kind), number: entry.value }),
            None => None,
        }
    }

    /// The group with this number.
    #[inline]
    pub const fn group(&self, index: u16) -> Option<Half> {
        get(self.groups, index as usize).copied()
    }

    /// The form with this number.
    #[inline]
    pub const fn form(&self, index: u16) -> Option<Half> {
        get(self.forms, index as usize).copied()
    }

    /// The operands of a form, as the numbers of their slots.
    #[inline]
    pub const fn shape(&self, form: &Half) -> &'static [u16] {
        let Some((_, rest)) = self.shapes.split_at_checked(form.first as usize) else { return &[] };
        if let Some((shape, _)) = rest.split_at_checked(form.count as usize) { shape } else { &[] }
    }

    /// The number of the slot for one operand of a form.
    #[inline]
    pub const fn operand(&self, form: &Half, at: u8) -> Option<u16> {
        get(self.shape(form), at as usize).copied()
    }

    /// The slot with this number. A microcontroller's set gives it by value.
    #[inline]
    pub const fn slot(&self, index: u16) -> Option<&'static Slot> {
        get(self.slots, index as usize)
    }

    /// The shortcut of a slot. A microcontroller's set has none.
    #[inline]
    pub const fn shortcut(&self, slot: u16) -> Option<&'static Shortcut> {
        get(self.shortcuts, slot as usize)
    }

    /// Whether an operand of this class may stand in a slot.
    #[inline]
    pub const fn takes(&self, slot: u16, class: Class) -> bool {
        matches!(self.slot(slot), Some(slot) if slot.takes(class))
    }

    /// Every mnemonic, in no useful order.
    pub fn mnemonics(&self) -> impl Iterator<Item = Mnemonic> {
        let used = self.mnemonics.entries.iter().filter(|entry| entry.kind != 0);
        used.map(|entry| Mnemonic { first: entry.value, count: entry.kind })
    }
}
