//! Reads the commonest tokens a word at a time, when the chunk holds all of one. The lexer reads whatever this leaves.

use super::lexer::{in_word, keyword};
use crate::cache::Cache;
use crate::encode::whitespace::Opcode;
use crate::error::Span;
use crate::input::{Cursor, Wide};
use crate::memory::Arena;

pub(super) struct Express<'a>(Cache<'a, Opcode, 1>);

impl<'a> Express<'a> {
    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self(Cache::new(arena, 1024))
    }

    /// Passes blanks and line ends, then takes a mnemonic if one is next.
    #[inline(always)]
    pub fn mnemonic(&mut self, cursor: &mut Cursor<'_>) -> Option<(Opcode, Span)> {
        while cursor.eat(b'\n') {}
        cursor.advance(Wide(u64::from_le_bytes(*cursor.rest().first_chunk()?)).repeats(b' '));
        cursor.skip_blanks();
        let text = cursor.rest().first_chunk()?;
        let (name, length) =
            keyword(text).filter(|&(name, length)| name.cast_signed() > 0 && ends_word(text, length))?;
        // Inverted, no two mnemonics share an entry.
        let opcode = self.0.answers().get([!name], || Opcode::named(name))?;
        let span = Span { length: length as u16, ..cursor.span() };
        cursor.advance(length);
        Some((opcode, span))
    }

    /// Takes a decimal number of up to eight digits, if one is next.
    #[inline(always)]
    pub fn number(cursor: &mut Cursor<'_>) -> Option<i64> {
        let text @ &[ref digits @ .., _] = cursor.rest().first_chunk::<9>()?;
        let (length, number) = Wide(u64::from_le_bytes(*digits)).decimal();
        (length > 0 && ends_word(text, length)).then(|| cursor.advance(length)).map(|()| number as i64)
    }
}

#[inline(always)]
fn ends_word(text: &[u8; 9], length: usize) -> bool {
    text.get(length).is_some_and(|&next| !in_word(next))
}
