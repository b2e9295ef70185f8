//! What a line's text alone tells of it. This touches no table, and so never waits for memory.

use super::tokens::{is_done, literal, mention};
use crate::input::{Block, Window};
use crate::names::{Name, Scope};
use crate::recall::{Filling, Hash, Key, Sizes};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Sort {
    /// An instruction with no value, or whose first is a literal.
    Plain,
    /// An instruction whose first value is a label.
    Reference,
    /// An instruction whose first value is a constant or an address.
    Symbolic,
    /// A label alone.
    Definition,
    #[default]
    Other,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sketch {
    pub sort: Sort,
    /// Where the sigil of a symbol is in the line, and where the symbol ends.
    pub symbol: (u8, u8),
    /// That of a label's name.
    pub hash: u32,
    /// With a symbol, these two are a guess.
    pub filling: Filling,
    pub key: Key,
    pub key_hash: Hash,
}

impl Sketch {
    /// The symbol's sigil and end.
    #[inline(always)]
    pub fn symbol<'i>(&self, line: Window<'i>) -> (Window<'i>, Window<'i>) {
        (line.at(self.symbol.0), line.at(self.symbol.1))
    }

    /// Notes the label at `sigil`, and gives its end.
    #[inline(always)]
    fn label<'i>(&mut self, sigil: Window<'i>) -> Option<Window<'i>> {
        let end = Some(sigil.after(1).past_name()).filter(|end| end.passed() > sigil.passed() + 1)?;
        (self.symbol, self.hash) = ((sigil.passed() as u8, end.passed() as u8), name(sigil, end).hash(Scope::LABEL));
        Some(end)
    }

    /// Looks at the statement at `start`. Its sort is nothing if there is none.
    #[inline(always)]
    pub fn draw(&mut self, start: Window<'_>, sizes: Sizes) -> Option<Sort> {
        let sort = if start.byte().is_ascii_alphabetic() {
            self.instruction(start, sizes)
        } else if start.byte() == b':' {
            self.label(start).filter(|&end| is_done(end)).map(|_| Sort::Definition)
        } else if is_done(start) {
            return None;
        } else {
            None
        };
        self.sort = sort.unwrap_or_default();
        Some(self.sort)
    }

    /// Cuts the first value out of an instruction's text.
    #[inline(always)]
    fn instruction(&mut self, start: Window<'_>, sizes: Sizes) -> Option<Sort> {
        // Control characters, `#` and the sigils are marks.
        let spaces = start.mask::<32>(|block| block.is(b' '));
        let mut marks = start.mask::<32>(|block| block.below(b'&').or(block.is(b':'))) & !spaces;
        loop {
            let count = (marks | 1 << 32).trailing_zeros() as usize;
            let mark = start.after(count);
            // These tests are on masks, or the compiler would make them one jump through a table, which is slower.
            let is =
                |bytes: &[u8]| bytes.iter().fold(0, |set, &byte| set | 1u64 << byte) >> (mark.byte() & 63) & 1 != 0;
            let (sort, filling, end) = if is(b"$") && start.after(count - 1).byte() != b'*' {
                let (number, sense, end) = literal(mark)?;
                (Sort::Plain, Filling::known(number, sense, sizes)?, end)
            } else if is(b"\n\r#") || marks == 0 {
                let key = Key::before(start, Block::trim(marks, spaces, 32).0)?;
                (self.key, self.key_hash, self.filling) = (key, key.hash(), Filling::NOTHING);
                return is_done(mark).then_some(Sort::Plain);
            } else if is(b":") {
                (Sort::Reference, Filling::AHEAD, self.label(mark)?)
            } else if is(b"!%") && mark.next() > b',' {
                (Sort::Symbolic, Filling::AHEAD, self.symbolic(mark)?)
            } else {
                // A tab, a scale or a write-back.
                marks &= marks - 1;
                continue;
            };
            // The sigil tests saw only six bits of a byte beyond the marks, but no key is that long.
            let (key, stop) = Key::before(start, count)?.with(filling, end, b'#')?;
            (self.key, self.key_hash, self.filling) = (key, key.hash(), filling);
            return is_done(stop).then_some(sort);
        }
    }

    #[inline(never)]
    fn symbolic<'i>(&mut self, start: Window<'i>) -> Option<Window<'i>> {
        let found = mention(start)?;
        (self.symbol, self.hash) = ((start.passed() as u8, found.end.passed() as u8), found.name.hash(found.scope()));
        Some(found.end)
    }
}

/// The name between a sigil and `end`.
#[inline(always)]
pub(super) fn name<'i>(sigil: Window<'i>, end: Window<'i>) -> (Window<'i>, u8) {
    (sigil.after(1), end.passed().wrapping_sub(sigil.passed() + 1) as u8)
}
