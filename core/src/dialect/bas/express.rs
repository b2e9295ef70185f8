//! The express lane: the same transitions as the lexer and the parser make for the commonest lines, a word at a time.
//!
//! It takes labels, comments, mnemonics, registers, brackets, short literals and plain symbols. At anything
//! else it stops, leaving the parser in the state that it would have reached itself. It reports no fault of syntax.

use bas_tables::{Class, Word};

use super::expression::Expression;
use super::lexer::{WORD, looks_like_a_number};
use super::operands::{Operands, State as At, find_word, operation};
use super::parser::{State, Statements};
use super::term::{Sort, Term, sense};
use crate::Int;
use crate::cache::Cache;
use crate::emit::Emitter;
use crate::encode::{Machine, Operation};
use crate::input::{Cursor, Window};
use crate::names::Scope;
use crate::value::{Sense, Value};

/// What the mnemonics and words seen so far mean, by their text as written.
pub(super) struct Spellings {
    operations: Cache<Operation, 2, 512>,
    words: Cache<Word, 1, 1024>,
}

/// `text`, if the lexer would take it as one word.
fn one_word(text: &[u8]) -> Option<&[u8]> {
    text.iter().all(|&byte| WORD.has(byte)).then_some(text)
}

impl Spellings {
    pub fn new() -> Self {
        Self { operations: Cache::new(), words: Cache::new() }
    }

    /// A mnemonic of up to 15 bytes that a blank or a line end follows.
    #[inline(always)]
    fn operation<'i>(&mut self, start: Window<'i>, machine: &Machine) -> Option<(Operation, Window<'i>)> {
        let half = |from: Window<'_>| {
            let stops = from.wide().below(b'!');
            (from.wide().before(stops), stops.count())
        };
        let (key, length) = match half(start) {
            (head, 8) => Some(half(start.after(8))).filter(|tail| tail.1 < 8).map(|tail| ([head, tail.0], 8 + tail.1))?,
            (head, length) => ([head, 0], length),
        };
        let end = start.after(length);
        Some((self.operations.get(key, move || operation(one_word(start.text(&end))?, machine).ok())?, end))
    }

    /// A word of up to seven bytes that a blank or a mark follows.
    #[inline(always)]
    fn word<'i>(&mut self, start: Window<'i>, machine: &Machine) -> Option<(Word, Window<'i>)> {
        let stops = start.wide().below(b'.') | start.wide().equal(b']');
        let (key, end) = (start.wide().before(stops), start.after(stops.count()));
        let find = move || find_word(one_word(key.to_le_bytes().get(..stops.count()).filter(|text| text.len() < 8)?)?, machine);
        Some((self.words.get([key], find).filter(|_| end.byte() != b'\'')?, end))
    }
}

/// The line end, if only blanks and a plain comment come before it.
#[inline(always)]
fn line_end(mut here: Window<'_>) -> Option<Window<'_>> {
    if here.byte() == b'\n' {
        return Some(here);
    }
    here = here.past_blanks();
    if here.byte() == b'#' && here.has_room() && !looks_like_a_number(here.after(1).byte()) {
        here = here.past(|byte| (byte != b'\n') & (byte != b'\r'));
    }
    matches!(here.byte(), b'\n' | b'\r').then_some(here)
}

#[inline(always)]
fn is_between(byte: u8, first: u8, last: u8) -> bool {
    byte.wrapping_sub(first) <= last - first
}

/// The name after a sigil, and its end.
#[inline(always)]
fn name<'i>(sigil: &Window<'i>) -> Option<(&'i [u8], Window<'i>)> {
    let start = sigil.after(1);
    let end = start.past(|byte| is_between(byte | 0x20, b'a', b'z') | is_between(byte, b'0', b'9') | (byte == b'_'));
    (end.has_room() && end.passed() > start.passed()).then(|| (start.text(&end), end))
}

/// A literal of up to eight digits.
#[inline(always)]
fn literal<'i>(sigil: &Window<'i>) -> Option<(Term, Window<'i>)> {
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

/// A literal, a label, or a constant that is defined.
#[inline(always)]
fn term<'i>(sigil: &Window<'i>, out: &mut Emitter<'_>) -> Option<(Term, Window<'i>)> {
    let (sort, id, end) = match sigil.byte() {
        b'$' => return literal(sigil),
        b':' => {
            let (name, end) = name(sigil)?;
            (Sort::Label, out.symbol(Scope::LABEL, name, sigil.span(&end)).ok()?, end)
        }
        b'!' => {
            let (name, end) = name(sigil)?;
            (Sort::Numeral(Sense::Number), out.find(Scope::CONSTANT, name).filter(|&id| !out.is_spoiled(id))?, end)
        }
        _ => return None,
    };
    Some((Term { sort, expr: out.value(id) }, end))
}

impl Operands {
    /// Reads operands. It gives the line end if they are complete, and else leaves `here` and the state as they are due.
    #[inline(always)]
    fn hurry<'i>(&mut self, here: &mut Window<'i>, spellings: &mut Spellings, machine: &Machine, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        *here = here.after_any(b' ');
        let mut due = Due::First;
        loop {
            if !here.has_room() {
                return self.stop(due.into());
            }
            // One operand.
            let mut after = match here.byte() {
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let Some((word, end)) = spellings.word(*here, machine) else { return self.stop(due.into()) };
                    self.instruction.push(word.class, word.number, here.span(&end));
                    *here = end;
                    if machine.set.joins & word.class.bit() != 0 {
                        (*here, due) = (here.after_any(b' '), Due::Amount);
                        continue;
                    }
                    Due::Attachment
                }
                b'[' => {
                    self.instruction.push(Class::OPEN, 0, here.span(&here.after(1)));
                    (*here, due, self.depth) = (here.after(1), Due::Operand, self.depth + 1);
                    continue;
                }
                b' ' | b'\t' => {
                    *here = here.past_blanks();
                    continue;
                }
                b'\n' | b'\r' | b'#' if due == Due::First => Due::First,
                _ => {
                    let Some((term, end)) = term(here, out) else { return self.stop(due.into()) };
                    let span = here.span(&end);
                    *here = end;
                    if !matches!(end.byte(), b',' | b']' | b'\n') && !matches!(end.past_blanks().byte(), b'#' | b'\r') {
                        return self.stop(At::Value(Expression::of(term, span)));
                    }
                    self.instruction.value(Value { expr: term.expr, sense: sense(term.sort), span });
                    Due::Separator
                }
            };
            // What closes it.
            while here.byte() == b']' && self.depth > 0 && here.has_room() {
                self.instruction.push(Class::CLOSE, 0, here.span(&here.after(1)));
                (*here, after, self.depth) = (here.after(1), Due::Closed, self.depth - 1);
            }
            if here.byte() != b',' {
                return line_end(*here).filter(|_| self.depth == 0).or_else(|| self.stop(after.into()));
            }
            (*here, due) = (here.after(1).after_any(b' '), Due::Operand);
        }
    }

    #[inline(always)]
    fn stop<'i>(&mut self, state: At) -> Option<Window<'i>> {
        self.state = state;
        None
    }
}

/// The states of [`Operands`] that the lane passes through. They hold nothing, so they stay in a register.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    First,
    Operand,
    Amount,
    Attachment,
    Closed,
    Separator,
}

impl From<Due> for At {
    fn from(due: Due) -> Self {
        match due {
            Due::First => Self::First,
            Due::Operand => Self::Operand,
            Due::Amount => Self::Amount,
            Due::Attachment => Self::Attachment,
            Due::Closed => Self::Closed,
            Due::Separator => Self::After,
        }
    }
}

impl Statements<'_> {
    /// From the start of a line, reads as far as the lane goes.
    #[inline(never)]
    pub(super) fn hurry(&mut self, shared: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let Some(machine) = self.encoder.chosen() else { return };
        let mut cursor = shared.clone();
        self.hash = None;
        while let Some(mut here) = Window::new(&cursor).filter(|_| !out.halted()) {
            let end = self.line(&mut here, machine, out);
            cursor.advance(end.unwrap_or(here).passed());
            if end.is_none() {
                break;
            }
            cursor.bump();
        }
        *shared = cursor;
    }

    /// Reads a line and gives its end, or else stops at `here`.
    #[inline(always)]
    fn line<'i>(&mut self, here: &mut Window<'i>, machine: &Machine, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        if here.byte() == b':' {
            let (name, end) = name(here)?;
            super::parser::define_label(name, here.span(&end), out);
            *here = end;
        }
        *here = here.after(here.wide().repeats(b' '));
        if matches!(here.byte(), b' ' | b'\t') {
            *here = here.past_blanks();
        }
        if !here.byte().is_ascii_alphabetic() || !here.has_room() {
            return line_end(*here);
        }
        let (operation, end) = self.spellings.operation(*here, machine)?;
        self.operands.start(operation, here.span(&end));
        *here = end;
        let Some(end) = self.operands.hurry(here, &mut self.spellings, machine, out) else {
            self.state = State::Instruction;
            return None;
        };
        self.encoder.emit(&self.operands.instruction, out).ok();
        Some(end)
    }
}
