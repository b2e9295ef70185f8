//! What an instruction set is made of, as the encoders read it.

use serde::{Deserialize, Serialize};

use crate::{Field, Set, split};

/// What kind of thing an operand is. Each CPU adds classes for its words to the ones here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Class(pub u8);

impl Class {
    /// A number or a place.
    pub const VALUE: Self = Self(0);
    /// A number with a fraction.
    pub const FLOAT: Self = Self(1);
    /// The index after a vector register or list.
    pub const LANE: Self = Self(2);
    /// The factor after an index register.
    pub const SCALE: Self = Self(3);
    /// `[`
    pub const OPEN: Self = Self(4);
    /// `]`
    pub const CLOSE: Self = Self(5);
    /// `!`
    pub const BANG: Self = Self(6);
    /// `^`
    pub const CARET: Self = Self(7);
    /// `-` beside a register.
    pub const MINUS: Self = Self(8);
    /// `+` beside a register.
    pub const PLUS: Self = Self(9);

    pub(crate) const LIST: u8 = 64;

    /// The class of a list in braces that starts with a member of this class.
    pub const fn list(self) -> Self {
        Self(self.0 | Self::LIST)
    }

    /// Whether this is the class of a list.
    pub const fn is_list(self) -> bool {
        self.0 & Self::LIST != 0
    }

    /// This class, or that of the list's first member, as a set of one.
    pub const fn bit(self) -> u64 {
        1 << (self.0 % Self::LIST)
    }
}

/// A register, condition or other keyword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// Its kind.
    pub class: Class,
    /// Its number among that kind.
    pub number: u16,
}

/// What a slot does with an operand of the right class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Nothing.
    Any,
    /// Puts its number into the runs of the field.
    Bits,
    /// Puts its value into the field.
    Field,
    /// Requires its number to be `arg`.
    Is,
    /// Requires it to repeat operand `arg`.
    Same,
    /// Leaves it to the CPU's encoder, with one of the set's codes.
    Own(u8),
}

/// What one operand of a form may be, and where it goes.
#[derive(Debug)]
pub struct Slot {
    /// The classes that it takes, a [`Class::bit`] each.
    pub classes: u64,
    /// Whether it takes a list of them.
    pub list: bool,
    /// Whether a value must be known at its own line.
    pub known: bool,
    /// What happens to the operand.
    pub rule: Rule,
    /// The rule's argument, or the length of the list.
    pub arg: u16,
    /// Where the operand goes.
    pub field: Field,
}

impl Slot {
    /// Whether an operand of this class may stand here.
    #[inline]
    pub const fn takes(&self, class: Class) -> bool {
        self.classes & class.bit() != 0 && self.list == class.is_list()
    }
}

/// What a slot does with small numbers, as one multiplication. Most operands need nothing more.
#[derive(Debug)]
pub struct Shortcut {
    pub(crate) least: u16,
    pub(crate) count: u16,
    pub(crate) scale: u8,
    pub(crate) factor: u32,
    pub(crate) with: u32,
}

impl Shortcut {
    /// The bits that the slot sets for a word's number or a small value, if it is one of those covered.
    #[inline(always)]
    pub const fn bits(&self, number: u16) -> Option<u32> {
        // The bits that a multiple of the scale lacks rotate to the top, and make any other number too large.
        let steps = (number as u32).wrapping_sub(self.least as u32).rotate_right(self.scale as u32);
        if steps < self.count as u32 { Some(steps.wrapping_mul(self.factor) | self.with) } else { None }
    }
}

/// Half of a row. A group is one mnemonic's share in a family, and its parts are forms; a form's parts are slots.
#[derive(Clone, Copy, Debug, Default)]
pub struct Half {
    /// XORed with that of the other half.
    pub opcode: u32,
    /// ORed with those of the other half.
    pub marks: u32,
    /// The row is as long as its longer half.
    pub length: u8,
    pub(crate) count: u8,
    pub(crate) first: u16,
}

impl Half {
    /// Makes a form the whole of its row in `group`.
    #[inline]
    pub fn join(&mut self, group: &Self) {
        (self.opcode, self.marks) = (self.opcode ^ group.opcode, self.marks | group.marks);
        self.length = self.length.max(group.length);
    }

    /// The indexes of its parts.
    #[inline]
    pub const fn parts(&self) -> core::ops::Range<u16> {
        self.first..self.first + self.count as u16
    }
}

/// A mnemonic, as the groups that hold its rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Mnemonic {
    pub(crate) first: u16,
    pub(crate) count: u8,
}

impl Mnemonic {
    /// The indexes of its groups.
    #[inline]
    pub const fn groups(self) -> core::ops::Range<u16> {
        self.first..self.first + self.count as u16
    }
}

/// Names one mnemonic with one form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Row {
    /// An index into [`Set::groups`].
    pub group: u16,
    /// An index into [`Set::forms`].
    pub form: u16,
}

impl Set {
    /// Finds a mnemonic, given in lower case and without dots.
    #[inline]
    pub const fn mnemonic(&self, name: &[u8]) -> Option<Mnemonic> {
        self.split_mnemonic(split(name))
    }

    /// Finds a word, given in lower case.
    #[inline]
    pub const fn word(&self, name: &[u8]) -> Option<Word> {
        self.split_word(split(name))
    }

    /// The rows of a mnemonic, in the order in which they are tried.
    pub fn rows(&self, mnemonic: Mnemonic) -> impl Iterator<Item = Row> {
        let (mut groups, mut group, mut forms) = (mnemonic.groups(), 0, 0..0);
        // Every group has a form.
        core::iter::from_fn(move || {
            if forms.is_empty() {
                group = groups.next()?;
                forms = self.group(group)?.parts();
            }
            forms.next().map(|form| Row { group, form })
        })
    }
}
