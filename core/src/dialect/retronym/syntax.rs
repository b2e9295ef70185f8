//! How Retronym writes the lines that can be sketched.

use core::hint::select_unpredictable;

use crate::Cpu;
use crate::input::{Block, ByteSet, Window};
use crate::recall::{Cutout, Sizes, Sort, Sorts, Syntax};
use crate::value::Sense;

/// What may follow the start of a word and change its meaning.
pub(super) static GOES_ON: ByteSet = ByteSet::alphanumeric_and(b"_.'`:!%$");

/// A literal of up to eight digits, and its end, if that surely ends a word.
#[inline(always)]
pub(super) fn whole(start: Window<'_>) -> Option<(i64, Window<'_>)> {
    let number = if start.byte() == b'$' { start.after(1).hexadecimal() } else { start.decimal() };
    number.filter(|(_, end)| !GOES_ON.has(end.byte()))
}

#[derive(Clone, Copy)]
pub(super) struct Retronym;

impl Syntax for Retronym {
    const COMMENT: u8 = b';';

    const MARKS: &Sorts = &Sorts::new(
        Sort::Bare,
        &[(b"$$", Sort::Literal), (b"09", Sort::Literal), (b"::", Sort::Reference), (b"!!", Sort::Constant)],
    );

    /// An instruction is indented, and a definition is not.
    #[inline(always)]
    fn sort(start: Window<'_>) -> Sort {
        static INDENTED: Sorts = Sorts::new(Sort::Other, &[(b"az", Sort::Bare)]);
        static FLUSH: Sorts = Sorts::new(Sort::Other, &[(b"::", Sort::Definition)]);
        select_unpredictable(start.passed() > 0, &INDENTED, &FLUSH).of(start)
    }

    #[inline(always)]
    fn marks(block: Block) -> Block {
        block.below(b'%').or(block.between(b'0', b';')).but(block.blank().or(block.is(b'#')))
    }

    #[inline(always)]
    fn is_done(here: Window<'_>) -> bool {
        static ENDS: ByteSet = ByteSet::of(b"\n\r;");
        here.is_done(|at| ENDS.has(at.byte()))
    }

    #[inline(always)]
    fn literal(mark: Window<'_>) -> Option<(i64, Sense, Window<'_>)> {
        whole(mark).map(|(number, end)| (number, Sense::Address, end))
    }

    /// It takes in a minus sign. Every value has the sense of an address, and the three CPUs have the same sizes.
    #[inline(always)]
    fn known(self, before: u8, number: i64, _: Sense) -> Option<Cutout> {
        Cutout::known(if before == b'-' { number.checked_neg()? } else { number }, Sense::Address, Sizes::of(Cpu::Z80))
    }

    #[inline(always)]
    fn is_name(start: Window<'_>, end: Window<'_>) -> bool {
        start.byte() > b'9' && !GOES_ON.has(end.byte())
    }
}
