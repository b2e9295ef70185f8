//! The express lane: reads the commonest lines many bytes at a time, to the same effect as the lexer and the parser.
//!
//! It leaves any unusual statement to those, so it reports no fault of syntax. A microcontroller does without it, and
//! gives the same objects.

mod data;
mod operands;
mod repeat;
mod tokens;

use tokens::{Spellings, is_done, name};

use super::parser::{Statements, define_label};
use crate::emit::Emitter;
use crate::encode::{Instruction, Machine};
use crate::input::{Cursor, Window};
use crate::memory::Arena;
use crate::recall::{Recall, Sizes};

/// What the lane remembers.
pub(super) struct Express<'a> {
    recall: Recall<'a>,
    sizes: Sizes,
    spellings: Spellings<'a>,
    instruction: Instruction,
}

impl<'a> Express<'a> {
    #[inline]
    pub fn new(mut arena: Arena<'a>) -> Self {
        let (spellings, sizes) = (Spellings::new(&mut arena), Sizes::of(crate::Cpu::X86_64));
        Self { spellings, sizes, recall: Recall::new(arena), instruction: Instruction::default() }
    }
}

impl Statements<'_> {
    /// From the start of a line, reads as far as the lane goes.
    #[inline(never)]
    pub(super) fn hurry(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let Some(machine) = self.encoder.chosen() else { return };
        (self.hash, self.express.sizes) = (None, Sizes::of(machine.cpu));
        Window::each_line(
            cursor,
            #[inline(always)]
            |start| self.line(start, machine, out),
        );
    }

    /// Reads a line, or gives the place for the parser to go on from.
    #[inline(always)]
    fn line<'i>(&mut self, start: Window<'i>, machine: &Machine, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        let mut here = start.past_indent();
        while !out.halted() {
            if here.byte().is_ascii_alphabetic() {
                return (!self.instruction(here, machine, out)).then_some(here);
            }
            if here.byte() != b':' {
                return if is_done(here) { None } else { self.hurry_data(here, out) };
            }
            let Some((name, end)) = name(here) else { break };
            define_label(name, here.span(end), out);
            if end.byte() == b'\n' {
                return None;
            }
            here = end.past_indent();
        }
        Some(here)
    }
}
