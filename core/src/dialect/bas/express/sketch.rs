//! What a line's text alone tells of it. This touches no table, and so never waits for memory.
//!
//! No CPU can guess what sort of line comes next. So a batch of lines is sorted first, with no branch, and then those
//! of each sort are sketched in a row.

use core::hint::select_unpredictable;

use super::tokens::{is_done, literal, mention};
use crate::input::{Block, Lines, Window};
use crate::names::{Name, Scope, Short};
use crate::recall::{Filling, Hash, Key, Sizes};

/// The most lines in a batch.
pub(super) const BATCH: usize = u64::BITS as usize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(super) enum Sort {
    /// An instruction with no value.
    Bare,
    /// An instruction whose first value is a literal.
    Literal,
    /// An instruction whose first value is a label.
    Reference,
    /// An instruction whose first value is a constant or an address.
    Symbolic,
    /// A label alone.
    Definition,
    Other,
}

/// What a byte suggests as the first of a line, and as the first mark of an instruction.
static SORTS: [(Sort, Sort); 256] = {
    let (mut sorts, mut byte) = ([(Sort::Other, Sort::Bare); _], 0);
    while byte < sorts.len() {
        sorts[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' => (Sort::Bare, Sort::Bare),
            b':' => (Sort::Definition, Sort::Reference),
            b'$' => (Sort::Other, Sort::Literal),
            b'!' | b'%' => (Sort::Other, Sort::Symbolic),
            _ => (Sort::Other, Sort::Bare),
        };
        byte += 1;
    }
    sorts
};

fn sorts(at: Window<'_>) -> (Sort, Sort) {
    SORTS[usize::from(at.byte())]
}

#[derive(Clone, Copy)]
pub(super) struct Sketch<'i> {
    /// The statement's first byte.
    pub start: Window<'i>,
    pub sort: Sort,
    /// How far the first mark is from the start: a control character, a `#` or a sigil.
    mark: u8,
    /// The length of the symbol at the mark, without its sigil.
    length: u8,
    /// That of the symbol's name.
    pub hash: u32,
    /// With a symbol, these three are a guess.
    pub filling: Filling,
    pub key: Key,
    pub key_hash: Hash,
}

/// The hashes of the names in a batch.
pub(super) type Hashes = arrayvec::ArrayVec<u32, BATCH>;

/// Sketches as many statements as there is `room` for.
#[inline(never)]
pub(super) fn draw<'r, 'i>(
    room: &'r mut [Sketch<'i>],
    hashes: &mut Hashes,
    lines: &mut Lines<'i>,
    sizes: Sizes,
) -> &'r [Sketch<'i>] {
    let (count, sets) = sort(room, lines);
    macro_rules! each {
        ($($sort:ident)*) => {$(
            let mut set = sets[Sort::$sort as usize];
            while let Some(sketch) = room.get_mut(set.trailing_zeros() as usize).filter(|_| set != 0) {
                if sketch.draw(Sort::$sort, sizes).is_none() {
                    sketch.draw_again(sizes);
                } else if Sort::$sort > Sort::Literal {
                    hashes.try_push(sketch.hash).ok();
                }
                set &= set - 1;
            }
        )*};
    }
    each!(Bare Literal Reference Symbolic Definition);
    room.get(..count).unwrap_or_default()
}

/// Gives the count of statements that it put in `room`, and the set of those of each sort.
#[inline(never)]
fn sort<'i>(room: &mut [Sketch<'i>], shared: &mut Lines<'i>) -> (usize, [u64; 6]) {
    // A copy can live in registers.
    let (mut lines, mut sets, mut bit) = (shared.clone(), [0; 6], 1u64);
    'room: for sketch in room {
        let (start, first) = loop {
            let Some(start) = lines.next().map(Window::past_indent) else { break 'room };
            if sorts(start).0 != Sort::Other || !is_done(start) {
                break (start, sorts(start).0);
            }
        };
        let mark = marks(start).trailing_zeros() as u8;
        let sort = select_unpredictable(first == Sort::Bare, sorts(start.after(mark.into())).1, first);
        (sketch.start, sketch.mark, sketch.sort) = (start, mark, sort);
        sets[sort as usize] |= bit;
        bit <<= 1;
    }
    *shared = lines;
    (bit.trailing_zeros() as usize, sets)
}

#[inline(always)]
fn marks(start: Window<'_>) -> u32 {
    start.mask::<32>(|block| block.below(b'&').or(block.is(b':')).but(block.blank())) as u32
}

impl<'i> Sketch<'i> {
    pub const EMPTY: Self = Self {
        start: Window::EMPTY,
        sort: Sort::Other,
        mark: 0,
        length: 0,
        hash: 0,
        filling: Filling::NOTHING,
        key: Key::EMPTY,
        key_hash: Hash::EMPTY,
    };

    #[inline(always)]
    pub fn mark(&self) -> Window<'i> {
        self.start.after(self.mark.into())
    }

    /// The name of the label at the mark, and its end.
    #[inline(always)]
    pub fn label(&self) -> Option<(Short<'i>, Window<'i>)> {
        let start = self.mark().after(1);
        Some((Short::new(start, self.length.into())?, start.after(self.length.into())))
    }

    /// Notes the label at the mark, and gives its end.
    #[inline(always)]
    fn note_label(&mut self) -> Option<Window<'i>> {
        let start = self.mark().after(1);
        let name = Short::new(start, start.mask::<32>(Block::name).trailing_ones() as usize)?;
        (self.length, self.hash) = (name.length() as u8, name.hash(Scope::LABEL));
        Some(start.after(name.length()))
    }

    /// Cuts the value at the mark out of an instruction's text, if the line is of this sort.
    #[inline(always)]
    fn draw(&mut self, sort: Sort, sizes: Sizes) -> Option<()> {
        let (start, mark, count) = (self.start, self.mark(), usize::from(self.mark));
        let (filling, end) = match sort {
            Sort::Bare => (Filling::NOTHING, mark),
            Sort::Literal if start.after(count.checked_sub(1)?).byte() != b'*' => {
                let (number, sense, end) = literal(mark)?;
                (Filling::known(number, sense, sizes)?, end)
            }
            Sort::Reference => (Filling::AHEAD, self.note_label()?),
            Sort::Symbolic => {
                let found = mention(mark)?;
                self.hash = found.name.hash(found.scope());
                (Filling::AHEAD, found.end)
            }
            Sort::Definition => return is_done(self.note_label()?).then_some(()),
            _ => return None,
        };
        let (key, stop) = if sort == Sort::Bare {
            let spaces = start.mask::<32>(|block| block.is(b' '));
            (Key::before(start, Block::trim(0, spaces, count as u32).0)?, end)
        } else {
            Key::before(start, count)?.with(filling, end, b'#')?
        };
        (self.key, self.key_hash, self.filling) = (key, key.hash(), filling);
        is_done(stop).then_some(())
    }

    /// Tries the next mark, if the first was that of a scale or a write-back.
    #[inline(never)]
    fn draw_again(&mut self, sizes: Sizes) {
        let (mark, before) = (self.mark(), self.start.after(usize::from(self.mark).saturating_sub(1)));
        let is_attached = before.chunk() == b"*$" || (mark.byte() == b'!' && mark.next() <= b',');
        self.mark = (marks(self.start) & (!1u32).unbounded_shl(self.mark.into())).trailing_zeros() as u8;
        self.sort = sorts(self.mark()).1;
        if !is_attached || self.draw(self.sort, sizes).is_none() {
            self.sort = Sort::Other;
        }
    }
}
