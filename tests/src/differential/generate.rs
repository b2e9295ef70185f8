//! Makes seeded operands from the slots of a table, leaning to the limits of each.

use bas_tables::{Class, Field, Manual, Origin, Packing, Range, Row, Rule, Slot, Word};

use super::{Instance, Operand, Target};
use crate::property;

const MARKS: [(Class, &str); 6] = [
    (Class::OPEN, "["),
    (Class::CLOSE, "]"),
    (Class::BANG, "!"),
    (Class::CARET, "^"),
    (Class::MINUS, "-"),
    (Class::PLUS, "+"),
];

/// A source of random operands.
pub struct Generator {
    manual: &'static Manual,
    /// The words of each class, by rising number.
    words: Vec<Vec<(u16, &'static str)>>,
    /// The names of the groups and of the slots, which the manual finds only by searching.
    mnemonics: Vec<&'static str>,
    slots: Vec<&'static str>,
    state: u64,
}

/// The least and greatest number that a field takes.
fn limits(field: &Field) -> (i128, i128) {
    let width = match field.packing {
        Packing::ArmImmediate | Packing::ArmAddress | Packing::Bitmask32 => 32,
        Packing::Bitmask64 => 64,
        Packing::ThumbCall => 24,
        Packing::Plain | Packing::Pointer | Packing::Inverted | Packing::UpDown => field.width(),
    };
    let top = (1i128 << width) - 1;
    let (least, greatest) = match field.range {
        _ if matches!(field.packing, Packing::UpDown | Packing::ArmAddress) => (-top, top),
        Range::Count | Range::Unsigned => (0, top),
        Range::Signed => (!(top / 2), top / 2),
        Range::Either => (!(top / 2), top),
    };
    ((least << field.scale) + i128::from(field.bias), (greatest << field.scale) + i128::from(field.bias))
}

fn literal(field: &Field, number: i128) -> Operand {
    if matches!(field.origin, Origin::Value | Origin::Address) {
        Operand::value(number)
    } else {
        Operand::distance(number)
    }
}

impl Generator {
    /// One for the rows of `manual`, which always gives the same sequence.
    pub fn new(manual: &'static Manual) -> Self {
        let mut words = vec![Vec::new(); 64];
        for name in manual.words() {
            let Word { class, number } = manual.set.word(name.as_bytes()).expect("a word of the table");
            words[usize::from(class.0)].push((number, name));
        }
        words.iter_mut().for_each(|class| class.sort_unstable());
        let slots = (0..manual.set.slots.len()).map(|slot| manual.slot(slot as u16).0).collect();
        let mnemonics = manual.mnemonics().collect();
        Self { manual, words, mnemonics, slots, state: property::below(&mut property::seeded(1), u64::MAX) }
    }

    /// 64 random bits, by SplitMix64.
    pub fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// A number below `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        self.bits() as usize % limit
    }

    /// One of `choices`.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// A number from `least` to `greatest`: often one of those, and often a small one.
    pub fn between(&mut self, least: i128, greatest: i128) -> i128 {
        let any = least + i128::from(self.bits()) % (greatest - least + 1);
        let small = (any >> self.below(128 - any.abs().leading_zeros() as usize + 1)).clamp(least, greatest);
        self.pick(&[least, greatest, any, any, any, small])
    }

    /// A word of one of `classes`, a [`Class::bit`] each, whose number passes `fits`.
    pub fn word(&mut self, classes: u64, fits: impl Fn(u16) -> bool) -> Option<Operand> {
        let mut classes = members(classes);
        while !classes.is_empty() {
            // Of two classes the fuller is the likelier, so that one special register does not crowd out the rest.
            let rivals = [self.below(classes.len()), self.below(classes.len())];
            let at = rivals.into_iter().max_by_key(|&at| self.words[usize::from(classes[at].0)].len())?;
            let (class, start) = (classes.swap_remove(at), self.bits() as usize);
            let words = &self.words[usize::from(class.0)];
            let (front, back) = words.split_at(start % words.len().max(1));
            if let Some(&(number, name)) = back.iter().chain(front).find(|(number, _)| fits(*number)) {
                return Some(Operand::new(class, name, number.into()));
            }
        }
        None
    }

    /// A number that `field` takes.
    pub fn number(&mut self, field: &Field) -> i128 {
        let (least, greatest) = limits(field);
        let rotated = i128::from((self.bits() as u32 & 0xFF).rotate_right(2 * self.below(16) as u32));
        match field.packing {
            Packing::ArmImmediate => rotated,
            Packing::ArmAddress => (rotated & 0x7FFF_FFFF) * self.pick(&[1, -1]) + i128::from(field.bias),
            Packing::Bitmask32 => (self.bitmask(5) as u32).into(),
            Packing::Bitmask64 => self.bitmask(6).into(),
            _ => least + ((self.between(least, greatest) - least) >> field.scale << field.scale),
        }
    }

    /// A rotated run of ones, repeated in elements of at most 2 to the power `widest` bits.
    fn bitmask(&mut self, widest: usize) -> u64 {
        let size = 2 << self.below(widest);
        let element = (1u64 << (1 + self.below(size - 1))) - 1;
        (0..64).step_by(size).fold(0, |all, at| all | element << at).rotate_left(self.below(64) as u32)
    }

    /// An operand for a slot, from what the table says. An `own` rule is read as its field, if it has one.
    pub fn operand(&mut self, slot: &Slot, so_far: &Instance) -> Option<Operand> {
        let (class, width) = (self.pick(&members(slot.classes)), slot.field.width());
        let fits = |number: u16| match slot.rule {
            Rule::Is => number == slot.arg,
            Rule::Bits => u32::from(number) >> width == 0,
            _ => true,
        };
        if let Some(&(class, text)) = MARKS.iter().find(|(mark, _)| *mark == class) {
            return Some(Operand::new(class, text, 0));
        }
        let number = match slot.rule {
            Rule::Same => return so_far.operands.get(usize::from(slot.arg)).cloned(),
            Rule::Is => slot.arg.into(),
            _ if class == Class::SCALE => self.pick(&[1, 2, 4, 8]),
            _ if width == 0 && slot.field.packing == Packing::Plain => self.between(0, 32),
            _ => self.number(&slot.field),
        };
        match class {
            Class::VALUE if slot.list => Some(Operand::new(class.list(), format!("{{${number}}}"), number)),
            Class::VALUE => Some(literal(&slot.field, number)),
            Class::FLOAT => Some(Operand::new(class, format!("${number}.0"), number)),
            Class::LANE => Some(Operand::new(class, format!("[{number}]"), number)),
            Class::SCALE => Some(Operand::new(class, format!("*${number}"), number)),
            _ if slot.list => self.list(slot),
            _ => self.word(slot.classes, fits),
        }
    }

    /// `arg` consecutive registers, or a few rising ones if the slot gives no length.
    fn list(&mut self, slot: &Slot) -> Option<Operand> {
        let first = self.word(slot.classes, |_| true)?;
        let count = if slot.arg == 0 { 1 + self.below(5) } else { slot.arg.into() };
        let (mut names, mut last) = (vec![first.text], first.number as u16);
        for _ in 1..count {
            last = if slot.arg == 0 { last + self.pick(&[1, 1, 1, 2, 3]) } else { (last + 1) % 32 };
            names.extend(self.word(first.class.bit(), |number| number == last).map(|word| word.text));
        }
        Some(Operand::new(first.class.list(), format!("{{{}}}", names.join(", ")), first.number))
    }

    /// Something near `sound` that its slot may well refuse.
    fn mutant(&mut self, slot: &Slot, sound: Operand, so_far: &Instance) -> Option<Operand> {
        let ((least, greatest), step, number) = (limits(&slot.field), 1 << slot.field.scale, sound.number);
        let near = [least - step, greatest + step, number + 1, number - 1, -number, number * 2, number + (1 << 32), 0];
        let near = self.pick(&near);
        match sound.class {
            Class::VALUE if sound.relative => Some(Operand::distance(near)),
            Class::VALUE => Some(Operand::value(near)),
            Class::LANE => Some(Operand::new(Class::LANE, format!("[{}]", near.abs()), near.abs())),
            Class::SCALE => Some(Operand::new(Class::SCALE, format!("*${}", near.abs()), near.abs())),
            class if class.is_list() => self.list(&Slot { arg: slot.arg ^ 1, ..*slot }),
            class if self.words[usize::from(class.0)].is_empty() => self.operand(slot, so_far),
            _ if self.below(2) == 0 => self.word(slot.classes, |_| true),
            _ => self.word(u64::MAX, |_| true),
        }
    }

    /// An instance of `row`, in which a `mutant` has one operand that does not fit.
    pub fn instance(&mut self, target: &impl Target, row: Row, mutant: bool) -> Option<Instance> {
        let set = self.manual.set;
        let shape = set.shape(&set.forms[usize::from(row.form)]);
        let is_mark = |at: &usize| MARKS.iter().any(|(mark, _)| set.slots[usize::from(shape[*at])].takes(*mark));
        let open: Vec<usize> = (0..shape.len()).filter(|at| !is_mark(at)).collect();
        let victim = if mutant { Some(*open.get(self.below(open.len().max(1)))?) } else { None };
        let mnemonic = self.mnemonics[usize::from(row.group)].to_owned();
        let mut instance = Instance { row, mnemonic, operands: Vec::new(), mutant, joins: set.joins };
        for (at, &index) in shape.iter().enumerate() {
            let (slot, name) = (&set.slots[usize::from(index)], self.slots[usize::from(index)]);
            let mut operand = target.operand(name, slot, &instance, self).or_else(|| self.operand(slot, &instance))?;
            if victim == Some(at) {
                operand = self.mutant(slot, operand, &instance)?;
            }
            instance.operands.push(Operand { slot: name, ..operand });
        }
        target.adjust(&mut instance, self).then_some(instance)
    }
}

fn members(classes: u64) -> Vec<Class> {
    let lowest_cleared = std::iter::successors(Some(classes), |rest| Some(rest & rest.wrapping_sub(1)));
    lowest_cleared.take_while(|&rest| rest != 0).map(|rest| Class(rest.trailing_zeros() as u8)).collect()
}
