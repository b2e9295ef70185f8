//! The express lane: reads the commonest lines many bytes at a time, to the same effect as the lexer and the parser.
//!
//! It leaves any unusual statement to those, so it reports no fault of syntax. A microcontroller does without it, and
//! gives the same objects.

mod data;
mod operands;
mod repeat;
mod syntax;
mod tokens;

use syntax::Bas;
use tokens::{Spellings, is_done, name};

use super::parser::{Statements, define_label};
use crate::emit::Emitter;
use crate::encode::{Instruction, Machine};
use crate::input::{Cursor, Window};
use crate::memory::Arena;
use crate::recall::{Recall, Sizes, Sketch, Sort, in_batches};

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
        in_batches(cursor, Bas(self.express.sizes), out, |batch, out| self.batch(batch, machine, out));
    }

    /// Reads sketched statements, or gives the place for the parser to go on from.
    #[inline(never)]
    fn batch<'i>(&mut self, batch: &[Sketch<'i>], machine: &Machine, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        // The entries of all lines come from memory side by side, in the time that one would take.
        self.express.recall.fetch(batch);
        for sketch in batch {
            if !self.express.recall.repeat_plain(sketch, out)
                && let Some(stop) = self.statement(sketch, machine, out)
            {
                return Some(stop);
            }
        }
        None
    }

    /// Reads a sketched line that is not just recalled, or gives the place for the parser to go on from.
    #[inline(always)]
    fn statement<'i>(&mut self, sketch: &Sketch<'i>, machine: &Machine, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        let (start, mentioned) = (sketch.start, out.mentioned());
        let done = match sketch.sort {
            _ if out.halted() => None,
            Sort::Bare | Sort::Literal | Sort::Constant => {
                self.parse(start, Some((&sketch.key, sketch.key_hash, sketch.cutout)), machine, out)
            }
            Sort::Reference => self.reference(sketch, machine, out),
            Sort::Special => self.address(sketch, machine, out),
            Sort::Definition => sketch.label(out).map(|id| out.place_label(id, start.span(sketch.end()))),
            Sort::Other => return self.line(start, machine, out),
        };
        // The parser may find a fault before it comes to a symbol, and the order of symbols shows in errors.
        done.is_none().then_some(start).inspect(|_| out.unmention(mentioned))
    }

    /// Reads a line that has no useful sketch, or gives the place for the parser to go on from.
    #[inline(never)]
    fn line<'i>(&mut self, mut here: Window<'i>, machine: &Machine, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        while let Some((name, end)) = name(here).filter(|_| here.byte() == b':' && !out.halted()) {
            define_label(name, here.span(end), out);
            here = end.past_indent();
        }
        match here.byte() {
            b'a'..=b'z' | b'A'..=b'Z' => self.parse(here, None, machine, out).xor(Some(())).map(|()| here),
            b'.' => self.hurry_data(here, out),
            _ => (!is_done(here)).then_some(here),
        }
    }
}
