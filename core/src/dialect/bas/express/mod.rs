//! The express lane: the same transitions as the lexer and the parser make for the commonest lines, a word at a time.
//!
//! At anything unusual it stops, leaving the parser in the state that it would have reached itself, so it reports no
//! fault of syntax. A microcontroller does without it, and gives the same objects.

mod data;
mod operands;
mod tokens;

use tokens::{Spellings, line_end, name};

use super::parser::{State, Statements, define_label};
use crate::emit::Emitter;
use crate::encode::Machine;
use crate::input::{Cursor, Window};
use crate::memory::Arena;
use crate::recall::Recall;

/// What the lane remembers.
pub(super) struct Express<'a> {
    spellings: Spellings<'a>,
    recall: Recall<'a>,
}

impl<'a> Express<'a> {
    #[inline]
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self { spellings: Spellings::new(&mut arena), recall: Recall::new(arena) }
    }
}

impl Statements<'_> {
    /// From the start of a line, reads as far as the lane goes.
    #[inline(never)]
    pub(super) fn hurry(&mut self, shared: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let Some(machine) = self.encoder.chosen() else { return };
        let mut cursor = shared.clone();
        self.hash = None;
        loop {
            let start = cursor.span();
            let Some(mut here) = Window::new(&cursor, &start).filter(|_| !out.halted()) else { break };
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
            define_label(name, here.span(&end), out);
            *here = end;
        }
        *here = here.after(here.wide().repeats(b' '));
        if !here.byte().is_ascii_alphabetic() {
            while matches!(here.byte(), b' ' | b'\t') && here.has_room() {
                *here = here.after(1);
            }
            if !here.byte().is_ascii_alphabetic() {
                // The copy keeps `here` itself in registers.
                let mut rest = *here;
                let end = if rest.byte() == b'.' && rest.has_room() {
                    self.hurry_data(&mut rest, out)
                } else {
                    line_end(rest)
                };
                *here = rest;
                return end;
            }
        }
        let start = *here;
        let text = tokens::text(&start);
        if let Some((text, end)) = &text
            && let Some(bytes) = self.express.recall.find(text)
            && let Some(line_end) = line_end(*end)
        {
            machine.repeat(bytes, start.span(&start.after(start.wide().below(b'!').count())), out).ok();
            return Some(line_end);
        }

        let (operation, end) = self.express.spellings.operation(start, machine)?;
        self.operands.start(operation, start.span(&end));
        *here = end;
        let Some(line_end) = self.operands.hurry(here, &mut self.express.spellings, machine, out) else {
            self.state = State::Instruction;
            return None;
        };
        let fixed = self.encoder.emit_fixed(&self.operands.instruction, out);
        // The text counts only if it is all of the instruction, and two blanks did not cut it short.

        if let (Ok(Some(bytes)), Some((text, end))) = (fixed, text)
            && (end.passed() == here.passed() || tokens::line_end(end).is_some())
        {
            self.express.recall.keep(text, bytes);
        }
        Some(line_end)
    }
}
