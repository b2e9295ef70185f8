//! The express lane: reads the commonest lines many bytes at a time, to the same effect as the lexer and the parser.
//!
//! It leaves any unusual statement to those, so it reports no fault of syntax. A microcontroller does without it, and
//! gives the same objects.

mod data;
mod operands;
mod repeat;
mod tokens;

use tokens::{Spellings, line_end, name};

use super::parser::{Statements, define_label};
use crate::emit::Emitter;
use crate::encode::{Instruction, Machine};
use crate::input::{Cursor, Window};
use crate::memory::Arena;
use crate::recall::Recall;

/// What the lane remembers.
pub(super) struct Express<'a> {
    recall: Recall<'a>,
    spellings: Spellings<'a>,
    instruction: Instruction,
}

impl<'a> Express<'a> {
    #[inline]
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self { spellings: Spellings::new(&mut arena), recall: Recall::new(arena), instruction: Instruction::default() }
    }
}

impl Statements<'_> {
    /// From the start of a line, reads as far as the lane goes.
    #[inline(never)]
    pub(super) fn hurry(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let Some(machine) = self.encoder.chosen() else { return };
        self.hash = None;
        Window::each_line(cursor, |here| self.line(here, machine, out));
    }

    /// Reads a line and gives its end, or else the place to go on from.
    #[inline(always)]
    fn line<'i>(
        &mut self,
        mut here: Window<'i>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Result<Window<'i>, Window<'i>> {
        if out.halted() {
            return Err(here);
        }
        if here.byte() == b':' {
            let (name, end) = name(&here).ok_or(here)?;
            define_label(name, here.span(&end), out);
            if end.byte() == b'\n' {
                return Ok(end);
            }
            here = end;
        }
        here = here.past_indent();
        match here.byte() {
            b'a'..=b'z' | b'A'..=b'Z' => {
                // The parser may find a fault before it comes to a symbol, and the order of symbols shows in errors.
                let count = out.mentioned();
                self.instruction(here, machine, out).ok_or(here).inspect_err(|_| out.unmention(count))
            }
            b'.' => self.hurry_data(here, out),
            _ => line_end(here).ok_or(here),
        }
    }
}
