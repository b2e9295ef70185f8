//! How BAS writes the lines that can be sketched.

use super::tokens::{is_done, literal, mention};
use crate::input::{Block, Window};
use crate::names::{Name, Scope};
use crate::recall::{Cutout, Sizes, Sort, Sorts, Syntax};
use crate::value::Sense;

#[derive(Clone, Copy)]
pub(super) struct Bas(pub Sizes);

impl Syntax for Bas {
    const COMMENT: u8 = b'#';

    const MARKS: &Sorts = &Sorts::new(
        Sort::Bare,
        &[(b"$$", Sort::Literal), (b"::", Sort::Reference), (b"!!", Sort::Constant), (b"%%", Sort::Special)],
    );

    #[inline(always)]
    fn sort(start: Window<'_>) -> Sort {
        static FIRST: Sorts =
            Sorts::new(Sort::Other, &[(b"az", Sort::Bare), (b"AZ", Sort::Bare), (b"::", Sort::Definition)]);
        FIRST.of(start)
    }

    #[inline(always)]
    fn marks(block: Block) -> Block {
        block.below(b'&').or(block.is(b':')).but(block.blank())
    }

    #[inline(always)]
    fn is_done(here: Window<'_>) -> bool {
        is_done(here)
    }

    #[inline(always)]
    fn literal(mark: Window<'_>) -> Option<(i64, Sense, Window<'_>)> {
        literal(mark)
    }

    #[inline(always)]
    fn known(self, before: u8, number: i64, sense: Sense) -> Option<Cutout> {
        Cutout::known(number, sense, self.0).filter(|_| before != b'*')
    }

    #[inline(always)]
    fn special(mark: Window<'_>) -> Option<(u32, Window<'_>)> {
        mention(mark).map(|address| (address.name.hash(Scope::LABEL), address.end))
    }

    /// A scale or a write-back.
    fn is_attached(before: u8, mark: Window<'_>) -> bool {
        matches!((before, mark.chunk()), (b'*', [b'$', _]) | (_, [b'!', ..=b',']))
    }
}
