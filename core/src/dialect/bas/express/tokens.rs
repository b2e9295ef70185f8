//! The common tokens, each read in one step. Whatever gives nothing here is left to the lexer.

use bas_tables::{Run, Word};

use crate::cache::Cache;
use crate::dialect::bas::operands::{find_word, operation};
use crate::dialect::bas::token::Kind;
use crate::emit::Emitter;
use crate::encode::{Machine, Operation};
use crate::input::{ByteSet, Window};
use crate::memory::Arena;
use crate::names::{Name, Scope};
use crate::value::{Sense, Value};
use crate::{Int, Span};

/// What the mnemonics and words seen so far mean, by their text as written.
pub(super) struct Spellings<'a> {
    operations: Cache<'a, Operation, 2>,
    words: Cache<'a, Word, 1>,
}

/// `text`, if the lexer would take it as one word.
fn one_word(text: &[u8]) -> Option<&[u8]> {
    text.iter().all(|&byte| Kind::of(byte) <= Kind::Bar).then_some(text)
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
        Some((self.operations.answers().get(key, move || operation(one_word(start.text(end))?, machine))?, end))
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

/// Whether the line has nothing more but blanks and a plain comment.
#[inline(always)]
pub(super) fn is_done(here: Window<'_>) -> bool {
    static ENDS: ByteSet = ByteSet::of(b"\n\r#");
    static LIKE_NUMBER: ByteSet = ByteSet::of(b"0123456789-$");
    // With no branch, since no CPU can guess which lines have a comment.
    here.is_done(|at| ENDS.has(at.byte()) & !((at.byte() == b'#') & LIKE_NUMBER.has(at.next())))
}

/// The name after a sigil, and its end.
#[inline(always)]
pub(super) fn name(sigil: Window<'_>) -> Option<(&[u8], Window<'_>)> {
    let end = sigil.after(1).past_name();
    Some((sigil.after(1).text(end), end)).filter(|(text, _)| !text.is_empty())
}

/// A literal of up to eight digits, and its end. What follows may go on with it.
#[inline(always)]
pub(super) fn literal<'i>(sigil: Window<'i>) -> Option<(i64, Sense, Window<'i>)> {
    let minus = sigil.next() == b'-';
    let digits = sigil.after(1 + usize::from(minus));
    let (magnitude, end) = if digits.byte() == b'x' { digits.after(1).hexadecimal() } else { digits.decimal() }?;
    Some(if minus { (-magnitude, Sense::Minus, end) } else { (magnitude, Sense::Unsigned, end) })
}

#[inline(always)]
pub(super) fn number(number: i64, sense: Sense, span: Span) -> Value {
    Value { expr: Int::from(number).into(), sense, span }
}

/// symbol = label | constant | "%.+" label slice?
pub(super) struct Mention<'i> {
    sense: Sense,
    pub name: &'i [u8],
    slice: Option<Run>,
    pub end: Window<'i>,
}

#[inline(always)]
pub(super) fn mention(start: Window<'_>) -> Option<Mention<'_>> {
    let (sense, sigil) = match start.byte() {
        b':' => (Sense::Label, start),
        b'!' => (Sense::Number, start),
        _ if start.chunk() == b"%.+:" => (Sense::Address, start.after(3)),
        _ => return None,
    };
    let (name, end) = name(sigil)?;
    if sense == Sense::Address && end.byte() == b'[' {
        return slice(end).map(|(bits, end)| Mention { sense, name, slice: Some(bits), end });
    }
    Some(Mention { sense, name, slice: None, end })
}

/// The value of a symbol, unless it is a constant that has none, and its end.
#[inline(always)]
pub(super) fn symbol<'i>(start: Window<'i>, out: &mut Emitter<'_>) -> Option<(Value, Window<'i>)> {
    let Mention { sense, name, slice, end } = mention(start)?;
    let (expr, span) = match sense {
        Sense::Number => (Int::from(out.number(name, name.hash(Scope::CONSTANT))?).into(), start.span(end)),
        _ => (out.hashed_label(name, name.hash(Scope::LABEL)).map(|id| out.value(id))?, start.span(end)),
    };
    Some((
        slice.map_or(Some(Value { expr, sense, span }), |bits| {
            Some(Value { expr: expr.sliced(bits).ok()?, sense: Sense::Number, span })
        })?,
        end,
    ))
}

/// slice = "[" top "-" bottom "]"
#[inline(never)]
fn slice(bracket: Window<'_>) -> Option<(Run, Window<'_>)> {
    let (top, dash) = bracket.after(1).decimal().filter(|(top, dash)| *top <= 64 && dash.byte() == b'-')?;
    let (lsb, close) = dash.after(1).decimal().filter(|(lsb, close)| *lsb <= top && close.byte() == b']')?;
    Some((Run { lsb: lsb as u8, width: (top - lsb + 1) as u8 }, close.after(1)))
}
