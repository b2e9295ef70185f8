//! The Lime Whitespace assembly parser.

use crate::dialect::Parse;
use crate::emit::Emitter;
use crate::error::{Fault, Span};
use crate::input::Cursor;
use crate::memory::Arena;

pub(crate) struct Parser<'a>(Arena<'a>);

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self(arena.share(1))
    }
}

impl Parse for Parser<'_> {
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        out.error(cursor.span(), Fault::DialectLeftOut);
    }

    fn finish(&mut self, _end: Span, _out: &mut Emitter<'_>) {}
}
