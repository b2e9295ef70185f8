//! What can be told of a line before those ahead of it are assembled.
//!
//! No CPU can guess what sort of line comes next. So a batch of lines is sorted first, with no branch, and then those
//! of each sort are sketched in a row.

use core::hint::select_unpredictable;

use arrayvec::ArrayVec;

use super::{Cutout, Hash, Key};
use crate::emit::{Emitter, SymbolId};
use crate::input::{Block, Cursor, Lines, Window};
use crate::names::{Name, Scope, Short};
use crate::value::Sense;

/// The most lines in a batch.
const BATCH: usize = u64::BITS as usize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) enum Sort {
    /// An instruction with no value.
    Bare,
    /// An instruction whose first value is a literal.
    Literal,
    /// One whose first value is a constant that is defined already.
    Constant,
    /// One whose first value is a label.
    Reference,
    /// One whose first value has a sigil of the dialect's own.
    Special,
    /// A label alone.
    Definition,
    Other,
}

/// What each byte means at one place in a line.
pub(crate) struct Sorts([Sort; 256]);

impl Sorts {
    /// From the first and last bytes of some ranges.
    #[allow(clippy::indexing_slicing, reason = "every byte has a cell")]
    pub const fn new(others: Sort, mut ranges: &[(&[u8; 2], Sort)]) -> Self {
        let mut sorts = [others; _];
        while let &[(&[mut byte, last], sort), ref rest @ ..] = ranges {
            while byte <= last {
                (sorts[byte as usize], byte) = (sort, byte + 1);
            }
            ranges = rest;
        }
        Self(sorts)
    }

    #[inline(always)]
    pub fn of(&self, at: Window<'_>) -> Sort {
        self.0.get(usize::from(at.byte())).copied().unwrap_or(Sort::Other)
    }
}

/// How a dialect writes its common lines. Whatever gives nothing here is left to its parser.
pub(crate) trait Syntax: Copy {
    const COMMENT: u8;

    /// The sort of an instruction, by its first mark.
    const MARKS: &Sorts;

    /// The sort of a statement by its start, where any instruction is [`Sort::Bare`].
    fn sort(start: Window<'_>) -> Sort;

    /// The bytes that start a value or a comment, and every control character but the tab.
    fn marks(block: Block) -> Block;

    /// Whether the line has nothing more but blanks and a plain comment.
    fn is_done(here: Window<'_>) -> bool;

    /// The literal at a mark, and its end.
    fn literal(mark: Window<'_>) -> Option<(i64, Sense, Window<'_>)>;

    /// The cutout for a number, with this byte `before` its mark.
    fn known(self, before: u8, number: i64, sense: Sense) -> Option<Cutout>;

    /// Whether these letters, digits and `_` are all of a name.
    fn is_name(_start: Window<'_>, _end: Window<'_>) -> bool {
        true
    }

    /// The hash of the label in a special value, and the value's end.
    fn special(_mark: Window<'_>) -> Option<(u32, Window<'_>)> {
        None
    }

    /// Whether a mark only adds to the operand `before` it.
    fn is_attached(_before: u8, _mark: Window<'_>) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sketch<'i> {
    /// The statement's first byte.
    pub start: Window<'i>,
    pub sort: Sort,
    /// How far the first mark is from the start.
    mark: u8,
    /// That of the value, but for its first byte.
    length: u8,
    /// That of a label's name.
    pub hash: u32,
    /// With a label, the cutout in these is a guess.
    pub cutout: Cutout,
    pub key: Key,
    pub key_hash: Hash,
}

/// Reads sketched statements, or gives the place for the parser to go on from.
pub(crate) trait Reader: for<'i> FnMut(&[Sketch<'i>], &mut Emitter<'_>) -> Option<Window<'i>> {}

impl<F: for<'i> FnMut(&[Sketch<'i>], &mut Emitter<'_>) -> Option<Window<'i>>> Reader for F {}

/// From the start of a line, gives `read` batch after batch of sketches, and moves the cursor as far as it gets.
#[inline(always)]
pub(crate) fn in_batches(cursor: &mut Cursor<'_>, syntax: impl Syntax, out: &mut Emitter<'_>, mut read: impl Reader) {
    Lines::read(cursor, |lines| batches(lines, syntax, out, &mut read));
}

#[inline(never)]
fn batches<'i>(
    lines: &mut Lines<'i>,
    syntax: impl Syntax,
    out: &mut Emitter<'_>,
    read: &mut impl Reader,
) -> Option<Window<'i>> {
    let mut batch = |room: &mut [Sketch<'i>]| {
        let wanted = room.len();
        let sketches = draw(room, lines, syntax, out);
        let stop = read(sketches, out);
        if stop.is_none() && sketches.len() == wanted { Ok(()) } else { Err(stop) }
    };
    // What follows an unusual line is sketched in vain, so the first batches are small.
    let mut few = [Sketch::EMPTY; 3];
    (0..4).try_for_each(|_| batch(&mut few)).err().or_else(|| {
        let mut many = [Sketch::EMPTY; BATCH];
        (0..).try_for_each(|_: u64| batch(&mut many)).err()
    })?
}

/// Sketches as many statements as there is `room` for.
#[inline(never)]
fn draw<'r, 'i, S: Syntax>(
    room: &'r mut [Sketch<'i>],
    lines: &mut Lines<'i>,
    syntax: S,
    out: &Emitter<'_>,
) -> &'r [Sketch<'i>] {
    let ((count, sets), mut hashes) = (sort::<S>(room, lines), ArrayVec::<u32, BATCH>::new());
    macro_rules! each {
        ($($sort:ident)*) => {$(
            let mut set = sets.get(Sort::$sort as usize).copied().unwrap_or_default();
            while let Some(sketch) = room.get_mut(set.trailing_zeros() as usize).filter(|_| set != 0) {
                if sketch.draw(Sort::$sort, syntax, out).is_none() {
                    sketch.draw_again(syntax, out);
                } else if Sort::$sort >= Sort::Reference {
                    hashes.try_push(sketch.hash).ok();
                }
                set &= set - 1;
            }
        )*};
    }
    each!(Bare Literal Constant Reference Special Definition);
    out.fetch_symbols(&hashes);
    room.get(..count).unwrap_or_default()
}

/// Gives the count of statements that it put in `room`, and the set of those of each sort.
#[inline(never)]
fn sort<'i, S: Syntax>(room: &mut [Sketch<'i>], shared: &mut Lines<'i>) -> (usize, [u64; Sort::Other as usize + 1]) {
    // A copy can live in registers.
    let (mut lines, mut sets, mut bit) = (shared.clone(), [0; _], 1u64);
    'room: for sketch in room {
        let (start, first) = loop {
            let Some(start) = lines.next().map(Window::past_indent) else { break 'room };
            if S::sort(start) != Sort::Other || !S::is_done(start) {
                break (start, S::sort(start));
            }
        };
        let mark = (start.mask::<32>(S::marks) as u32).trailing_zeros() as u8;
        let sort = select_unpredictable(first == Sort::Bare, S::MARKS.of(start.after(mark.into())), first);
        (sketch.start, sketch.mark, sketch.sort) = (start, mark, sort);
        if let Some(set) = sets.get_mut(sort as usize) {
            *set |= bit;
        }
        bit <<= 1;
    }
    *shared = lines;
    (bit.trailing_zeros() as usize, sets)
}

impl<'i> Sketch<'i> {
    const EMPTY: Self = Self {
        start: Window::EMPTY,
        sort: Sort::Other,
        mark: 0,
        length: 0,
        hash: 0,
        cutout: Cutout::NOTHING,
        key: Key::EMPTY,
        key_hash: Hash::EMPTY,
    };

    /// Where the value starts.
    #[inline(always)]
    pub fn mark(&self) -> Window<'i> {
        self.start.after(self.mark.into())
    }

    /// The view from the byte ahead of an instruction's mark.
    #[inline(always)]
    pub fn before_mark(&self) -> Window<'i> {
        self.start.after(usize::from(self.mark).wrapping_sub(1))
    }

    /// Where the value ends.
    #[inline(always)]
    pub fn end(&self) -> Window<'i> {
        self.mark().after(1 + usize::from(self.length))
    }

    /// The label at the mark, which this may be the first mention of.
    #[inline(always)]
    pub fn label(&self, out: &mut Emitter<'_>) -> Option<SymbolId> {
        out.hashed_label(Short::new(self.mark().after(1), self.length.into())?, self.hash)
    }

    #[inline(always)]
    fn note_name<S: Syntax>(&mut self, scope: Scope) -> Option<Short<'i>> {
        let start = self.mark().after(1);
        let name = Short::new(start, start.mask::<32>(Block::name).trailing_ones() as usize)?;
        (self.length, self.hash) = (name.length() as u8, name.hash(scope));
        S::is_name(start, self.end()).then_some(name)
    }

    /// Cuts the value at the mark out of an instruction's text, if the line is of this sort.
    #[inline(always)]
    fn draw<S: Syntax>(&mut self, sort: Sort, syntax: S, out: &Emitter<'_>) -> Option<()> {
        let (start, mark, count) = (self.start, self.mark(), usize::from(self.mark));
        let (cutout, end) = match sort {
            Sort::Bare => (Cutout::NOTHING, mark),
            Sort::Literal => {
                let (number, sense, end) = S::literal(mark)?;
                self.length = end.passed().wrapping_sub(mark.passed() + 1) as u8;
                (syntax.known(self.before_mark().byte(), number, sense)?, end)
            }
            Sort::Constant => {
                let name = self.note_name::<S>(Scope::CONSTANT)?;
                (syntax.known(self.before_mark().byte(), out.number(name, self.hash)?, Sense::Number)?, self.end())
            }
            Sort::Reference => (Cutout::AHEAD, self.note_name::<S>(Scope::LABEL).map(|_| self.end())?),
            Sort::Special => {
                let end;
                (self.hash, end) = S::special(mark)?;
                (Cutout::AHEAD, end)
            }
            Sort::Definition => return self.note_name::<S>(Scope::LABEL).filter(|_| S::is_done(self.end())).map(drop),
            Sort::Other => return None,
        };
        let (key, stop) = if sort == Sort::Bare {
            let spaces = start.mask::<32>(|block| block.is(b' '));
            (Key::before(start, Block::trim(0, spaces, count as u32).0)?, end)
        } else {
            Key::before(start, count)?.with(cutout, end, S::COMMENT)?
        };
        (self.key, self.key_hash, self.cutout) = (key, key.hash(), cutout);
        S::is_done(stop).then_some(())
    }

    /// Tries the next mark, if the first started no value.
    #[inline(never)]
    fn draw_again<S: Syntax>(&mut self, syntax: S, out: &Emitter<'_>) {
        let is_attached = self.sort != Sort::Definition && S::is_attached(self.before_mark().byte(), self.mark());
        let later = self.start.mask::<32>(S::marks) & !1 << self.mark;
        self.mark = (later as u32).trailing_zeros() as u8;
        self.sort = S::MARKS.of(self.mark());
        if !is_attached || self.draw(self.sort, syntax, out).is_none() {
            self.sort = Sort::Other;
        }
    }
}
