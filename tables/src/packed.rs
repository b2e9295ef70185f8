//! A [`Set`] for a microcontroller: the same rows in less than half the flash, and slower to read.

use crate::{Class, Field, Half, Mnemonic, Origin, Packing, Range, Rule, Run, Shortcut, Slot, Word, get};

/// Where one 16-bit number is in each row.
#[derive(Debug)]
pub(crate) struct Column {
    /// In bits.
    pub offset: u8,
    pub width: u8,
    /// If not 0, a row holds only how far past here its number is in the dictionary.
    pub dictionary: u16,
}

/// Rows of numbers, with no bit to spare between them.
#[derive(Debug)]
pub(crate) struct Grid {
    pub bits: &'static [u8],
    pub columns: &'static [Column],
    pub dictionary: &'static [u16],
    pub rows: u16,
    /// The bits in a row.
    pub stride: u8,
}

impl Grid {
    #[inline(never)]
    const fn cell(&self, row: u16, column: usize) -> u16 {
        let Some(&Column { offset, width, dictionary }) = get(self.columns, column) else { return 0 };
        let start = row as usize * self.stride as usize + offset as usize;
        let Some((_, &[a, b, c, ..])) = self.bits.split_at_checked(start / 8) else { return 0 };
        let held = (u32::from_le_bytes([a, b, c, 0]) >> (start % 8) & !(u32::MAX << (width % 32))) as u16;
        match get(self.dictionary, dictionary as usize + held as usize) {
            Some(&number) if dictionary != 0 => number,
            _ => held,
        }
    }

    const fn row<const N: usize>(&self, row: u16) -> [u16; N] {
        let (mut cells, mut column) = ([0; N], 0);
        while column < N {
            (cells[column], column) = (self.cell(row, column), column + 1);
        }
        cells
    }
}

/// Groups or forms: an opcode each, and the rest, which many share.
#[derive(Debug)]
pub(crate) struct Halves {
    pub own: Grid,
    pub shared: Grid,
    /// How far right the opcodes are rotated.
    pub turn: u8,
}

impl Halves {
    #[inline(never)]
    const fn get(&self, row: u16) -> Option<Half> {
        let [opcode, opcode_top, shared, own_first] = self.own.row(row);
        let [marks, marks_top, length, count, shared_first] = self.shared.row(shared);
        let (opcode, marks) = ((opcode_top as u32) << 16 | opcode as u32, (marks_top as u32) << 16 | marks as u32);
        let opcode = opcode.rotate_left(self.turn as u32);
        let half = Half { opcode, marks, length: length as u8, count: count as u8, first: own_first | shared_first };
        if row < self.own.rows { Some(half) } else { None }
    }
}

/// Sorted names.
#[derive(Debug)]
pub(crate) struct Names {
    /// For each name, a control character that says how many bytes it shares with the one before, then its others.
    pub text: &'static [u8],
    /// What each byte of `text` from 128 on stands for.
    pub pairs: &'static [[u8; 2]],
    /// For the first name with each initial, which is in no pair: where its text starts, and its number.
    pub initials: &'static [(u16, u16)],
}

impl Names {
    /// The number of a name.
    #[inline(never)]
    const fn find(&self, (head, tail): (u64, &[u8])) -> Option<u16> {
        let (head, mut initials) = (head.to_le_bytes(), self.initials);
        let (mut text, mut number) = loop {
            let [(start, number), rest @ ..] = initials else { return None };
            match self.text.split_at_checked(*start as usize) {
                Some((_, text @ [initial, ..])) if *initial == head[0] => break (text, *number),
                _ => initials = rest,
            }
        };
        // The current name has `length` bytes so far, of which `matched` are those of the wanted one.
        let (mut length, mut matched, mut second) = (0, 0, None);
        while let [next, rest @ ..] = text {
            let byte;
            (byte, second, text) = match (second, get(self.pairs, (*next ^ 0x80) as usize)) {
                (Some(second), _) => (second, None, rest),
                (None, Some(&[first, second])) => (first, Some(second), text),
                (None, None) => (*next, None, rest),
            };
            let wanted = match (get(&head, matched), get(tail, matched.wrapping_sub(head.len()))) {
                (Some(&wanted), _) | (_, Some(&wanted)) => wanted,
                _ => 0,
            };
            if byte >= b' ' {
                matched += (length == matched && byte == wanted) as usize;
                length += 1;
            } else if length == matched && wanted == 0 {
                return Some(number);
            } else if (byte as usize) < matched {
                break;
            } else {
                (length, number) = (byte as usize, number + 1);
            }
        }
        None
    }
}

/// One CPU's instructions.
#[derive(Debug)]
pub struct Set {
    pub(crate) mnemonics: Names,
    /// How many groups each mnemonic has.
    pub(crate) counts: Grid,
    /// The first group of every 32nd mnemonic.
    pub(crate) firsts: &'static [u16],
    pub(crate) words: Names,
    /// The class and number of each word.
    pub(crate) meanings: Grid,
    pub(crate) groups: Halves,
    pub(crate) forms: Halves,
    pub(crate) shapes: Grid,
    pub(crate) slots: Grid,
    /// The classes whose words take an amount with no comma between, a [`Class::bit`] each.
    pub joins: u64,
}

#[allow(missing_docs, reason = "these are the methods of the plain set")]
impl Set {
    pub const fn split_mnemonic(&self, name: (u64, &[u8])) -> Option<Mnemonic> {
        let Some(number) = self.mnemonics.find(name) else { return None };
        let Some(&(mut first)) = get(self.firsts, number as usize / 32) else { return None };
        let mut earlier = number / 32 * 32;
        while earlier < number {
            (first, earlier) = (first + self.counts.cell(earlier, 0), earlier + 1);
        }
        Some(Mnemonic { first, count: self.counts.cell(number, 0) as u8 })
    }

    pub const fn split_word(&self, name: (u64, &[u8])) -> Option<Word> {
        let Some(row) = self.words.find(name) else { return None };
        let [class, number] = self.meanings.row(row);
        Some(Word { class: Class(class as u8), number })
    }

    pub const fn group(&self, index: u16) -> Option<Half> {
        self.groups.get(index)
    }

    pub const fn form(&self, index: u16) -> Option<Half> {
        self.forms.get(index)
    }

    pub const fn operand(&self, form: &Half, at: u8) -> Option<u16> {
        if at < form.count { Some(self.shapes.cell(form.first + at as u16, 0)) } else { None }
    }

    pub const fn shortcut(&self, _slot: u16) -> Option<&'static Shortcut> {
        None
    }

    pub const fn takes(&self, slot: u16, class: Class) -> bool {
        let bit = class.0 % Class::LIST;
        self.slots.cell(slot, bit as usize / 16) >> (bit % 16) & 1 != 0
            && (self.slots.cell(slot, 4) != 0) == class.is_list()
    }

    #[inline(never)]
    pub const fn slot(&self, index: u16) -> Option<Slot> {
        use Origin::{Address, Distance, Page, Value, Word};
        use Packing::{ArmAddress, ArmImmediate, Bitmask32, Bitmask64, Inverted, Plain, Pointer, ThumbCall, UpDown};

        /// The choice with this number, or the first.
        const fn choose<T: Copy, const N: usize>(choices: &[T; N], number: u16) -> T {
            choices[if (number as usize) < N { number as usize } else { 0 }]
        }

        let [
            a,
            b,
            c,
            d,
            list,
            known,
            rule,
            arg,
            at,
            lsb,
            width,
            high_lsb,
            high_width,
            scale,
            range,
            packing,
            origin,
            bias,
        ] = self.slots.row(index);
        let rule = match rule.checked_sub(5) {
            Some(code) => Rule::Own(code as u8),
            None => choose(&[Rule::Any, Rule::Bits, Rule::Field, Rule::Is, Rule::Same], rule),
        };
        let field = Field {
            at: at as u8,
            low: Run { lsb: lsb as u8, width: width as u8 },
            high: Run { lsb: high_lsb as u8, width: high_width as u8 },
            scale: scale as u8,
            range: choose(&[Range::Count, Range::Unsigned, Range::Signed, Range::Either], range),
            packing: choose(
                &[Plain, Inverted, UpDown, ArmImmediate, ArmAddress, ThumbCall, Bitmask32, Bitmask64, Pointer],
                packing,
            ),
            origin: choose(&[Value, Address, Distance, Word, Page], origin),
            bias,
        };
        let classes = (d as u64) << 48 | (c as u64) << 32 | (b as u64) << 16 | a as u64;
        if index < self.slots.rows {
            Some(Slot { classes, list: list != 0, known: known != 0, rule, arg, field })
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::format;

    use super::*;
    use crate::split;

    #[test]
    fn a_packed_set_says_what_the_plain_one_does() {
        for (manual, packed) in crate::BOTH {
            let plain = manual.set;
            for index in 0..2000 {
                let rows = format!("{:?}", (packed.group(index), packed.form(index), packed.slot(index)));
                assert_eq!(rows, format!("{:?}", (plain.group(index), plain.form(index), plain.slot(index))));
            }
            for (slot, class) in (0..plain.slots.len() as u16).flat_map(|slot| (0..128).map(move |n| (slot, Class(n))))
            {
                assert_eq!(packed.takes(slot, class), plain.takes(slot, class));
            }
            assert!((0..4).all(|slot| packed.shortcut(slot).is_none()));
            for form in plain.forms {
                (0..12).for_each(|at| assert_eq!(packed.operand(form, at), plain.operand(form, at)));
            }
            assert_eq!(packed.joins, plain.joins);
            for name in manual.mnemonics().map(|name| name.replace('.', "")).chain(manual.words().map(Into::into)) {
                let (short, upper) = (&name[..name.len() - 1], name.to_uppercase());
                for near in [&name, short, &name[1..], &format!("{name}s"), &format!("{short}1"), &upper] {
                    assert_eq!(
                        packed.split_mnemonic(split(near.as_bytes())),
                        plain.mnemonic(near.as_bytes()),
                        "{near}"
                    );
                    assert_eq!(packed.split_word(split(near.as_bytes())), plain.word(near.as_bytes()), "{near}");
                }
            }
        }
    }
}
