//! The common tokens, each read in one step. Whatever gives nothing here is left to the lexer.

use crate::Int;
use crate::cache::Cache;
use crate::dialect::bas::lexer::{WORD, looks_like_a_number};
use crate::dialect::bas::operands::{find_word, operation};
use crate::dialect::bas::term::{Sort, Term};
use crate::emit::Emitter;
use crate::encode::{Machine, Operation};
use crate::input::{Window, is_between};
use crate::memory::Arena;
use crate::names::Scope;
use crate::recall::Text;
use crate::value::Sense;
use bas_tables::Word;

/// What the mnemonics and words seen so far mean, by their text as written.
pub(super) struct Spellings<'a> {
    operations: Cache<'a, Operation, 2>,
    words: Cache<'a, Word, 1>,
}

/// `text`, if the lexer would take it as one word.
fn one_word(text: &[u8]) -> Option<&[u8]> {
    text.iter().all(|&byte| WORD.has(byte)).then_some(text)
}

impl<'a> Spellings<'a> {
    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self { operations: Cache::new(arena, 512), words: Cache::new(arena, 1024) }
    }

    /// A mnemonic of up to 15 bytes that a blank or a line end follows.
    #[inline(always)]
    pub fn operation<'i>(&mut self, start: Window<'i>, machine: &Machine) -> Option<(Operation, Window<'i>)> {
        let half = |from: Window<'_>| {
            let stops = from.wide().below(b'!');
            (from.wide().before(stops), stops.count())
        };
        let (key, length) = match half(start) {
            (head, 8) => {
                Some(half(start.after(8))).filter(|tail| tail.1 < 8).map(|tail| ([head, tail.0], 8 + tail.1))?
            }
            (head, length) => ([head, 0], length),
        };
        let end = start.after(length);
        Some((self.operations.answers().get(key, move || operation(one_word(start.text(&end))?, machine).ok())?, end))
    }

    /// A word of up to seven bytes that a blank or a mark follows.
    #[inline(always)]
    pub fn word<'i>(&mut self, start: Window<'i>, closer: u8, machine: &Machine) -> Option<(Word, Window<'i>)> {
        let stops = start.wide().below(b'.') | start.wide().equal(closer);
        let (key, length) = (start.wide().before(stops), stops.count());
        let end = Some(start.after(length)).filter(|end| (1..8).contains(&length) && end.byte() != b'\'')?;
        Some((
            self.words.answers().get([key], move || find_word(one_word(key.to_le_bytes().get(..length)?)?, machine))?,
            end,
        ))
    }
}

// The scans over sixteen bytes are not inlined: their constants would crowd the registers of the loop around them.

/// The text up to a line end, a comment or two blanks, and its end, if it is short and mentions no label.
#[inline(always)]
pub(super) fn text<'i>(start: &Window<'i>) -> Option<(Text, Window<'i>)> {
    #[inline(never)]
    fn length(start: Window<'_>) -> usize {
        // Control characters, `#`, `%` and `:` stop it.
        let goes_on =
            |byte, next| (byte >= b' ') & (byte != b'#') & (byte != b'%') & (byte != b':') & (byte | next != b' ');
        start.past_pairs(goes_on).passed() - start.passed()
    }
    let length = length(*start);
    let end = Some(start.after(length)).filter(|end| end.byte() <= b'#')?;
    Some((Text::new(start, length)?, end))
}

/// The line end, if only blanks and a plain comment come before it.
#[inline(always)]
pub(super) fn line_end(here: Window<'_>) -> Option<Window<'_>> {
    here.line_end(|at| at.byte() == b'#' && !looks_like_a_number(at.after(1).byte()))
}

/// The name after a sigil, and its end.
#[inline(always)]
pub(super) fn name<'i>(sigil: &Window<'i>) -> Option<(&'i [u8], Window<'i>)> {
    let text = sigil.after(1).name();
    let end = sigil.after(1 + text.len());
    (end.has_room() && !text.is_empty()).then_some((text, end))
}

/// A literal of up to eight digits.
#[inline(always)]
pub(super) fn literal<'i>(sigil: &Window<'i>) -> Option<(Term, Window<'i>)> {
    let minus = sigil.after(1).byte() == b'-';
    let mut digits = sigil.after(1 + usize::from(minus));
    let (count, magnitude) = if digits.byte() == b'x' {
        digits = digits.after(1);
        let count = digits.run(|byte| is_between(byte | 0x20, b'a', b'f') | is_between(byte, b'0', b'9')).min(8);
        (count, digits.wide().hexadecimal(count))
    } else {
        digits.wide().decimal()
    };
    let end = digits.after(count);
    let (sense, number) = if minus { (Sense::Minus, -(magnitude as i64)) } else { (Sense::Unsigned, magnitude as i64) };
    let term = Term { sort: Sort::Numeral(sense), expr: Int::from(number).into() };
    (count > 0 && !WORD.has(end.byte())).then_some((term, end))
}

/// A label, its address, or a constant that is defined.
#[inline(always)]
pub(super) fn symbol<'i>(start: &Window<'i>, out: &mut Emitter<'_>) -> Option<(Term, Window<'i>)> {
    let (sort, sigil) = match start.byte() {
        b':' => (Sort::Label, *start),
        b'!' => (Sort::Numeral(Sense::Number), *start),
        _ if start.wide().0.to_le_bytes().starts_with(b"%.+:") => (Sort::Address, start.after(3)),
        _ => return None,
    };
    let (name, end) = name(&sigil)?;
    let id = match sort {
        Sort::Numeral(_) => out.find(Scope::CONSTANT, name).filter(|&id| !out.is_spoiled(id))?,
        _ => out.symbol(Scope::LABEL, name, sigil.span(&end)).ok()?,
    };
    Some((Term { sort, expr: out.value(id) }, end))
}
