//! Cuts the first value out of an instruction's text, and recalls the rest. What is new is parsed and remembered.

use super::tokens::{is_done, literal, name, symbol};
use crate::dialect::bas::parser::Statements;
use crate::emit::{Emitter, Reach, SymbolId};
use crate::encode::Machine;
use crate::input::{Block, Window};
use crate::memory::NONE;
use crate::recall::{Filling, Key, Sizes};
use crate::value::Sense;

/// The value at `sigil` as a filling, and its end.
#[inline(never)]
fn any_symbol<'i>(sigil: Window<'i>, sizes: Sizes, out: &mut Emitter<'_>) -> Option<(Filling, Window<'i>)> {
    let (value, end) = symbol(sigil, out)?;
    match value.expr.plain() {
        Some(number) => Filling::known(number.to()?, value.sense, sizes).zip(Some(end)),
        None => Some((Filling::unknown(value.sense, out.is_nearby(value.expr.left)), end)),
    }
}

impl Statements<'_> {
    /// Reads an instruction, and tells whether it was all of its line and had no unusual operand.
    #[inline(always)]
    pub(super) fn instruction(&mut self, start: Window<'_>, machine: &Machine, out: &mut Emitter<'_>) -> bool {
        let mentioned = out.mentioned();
        let lesson = match self.recall(start, out) {
            Some(Ok(())) => return true,
            other => other.and_then(Result::err),
        };
        let parsed = self.parse(start, lesson, machine, out);
        if !parsed {
            // The parser may find a fault before it comes to a symbol, and the order of symbols shows in errors.
            out.unmention(mentioned);
        }
        parsed
    }

    /// Emits the instruction if one like it came before, or else gives what it can be remembered by.
    #[inline(always)]
    fn recall(&self, start: Window<'_>, out: &mut Emitter<'_>) -> Option<Result<(), (Key, Filling)>> {
        // Control characters, `#` and the sigils are marks.
        let (spaces, sizes) = (start.mask::<32>(|block| block.is(b' ')), self.express.sizes);
        let mut marks = start.mask::<32>(|block| block.below(b'&').or(block.is(b':'))) & !spaces;
        let mut label = SymbolId(NONE);
        let (mark, end, filling, (key, stop)) = loop {
            let (length, count) = Block::trim(marks, spaces, 32);
            let mark = start.after(count);
            let (filling, end) = if mark.byte() == b'$' && start.after(count - 1).byte() != b'*' {
                let (number, sense, end) = literal(mark)?;
                (Filling::known(number, sense, sizes)?, end)
            } else if mark.byte() == b':' {
                let (name, end) = name(mark)?;
                let reach;
                (label, reach) = out.reach(name, mark.span(end))?;
                match reach {
                    Reach::Behind(distance) => (Filling::known(distance, Sense::Label, sizes)?, end),
                    Reach::Unknown => (Filling::unknown(Sense::Label, false), end),
                }
            } else if !matches!(mark.byte(), b'\t' | b'!' | b'$' | b'%') || marks == 0 {
                break (mark, mark, Filling::NOTHING, (Key::before(start, length)?, mark));
            } else if matches!(mark.byte(), b'!' | b'%') && mark.next() > b',' {
                any_symbol(mark, sizes, out)?
            } else {
                // A tab, a scale or a write-back.
                marks &= marks - 1;
                continue;
            };
            break (mark, end, filling, Key::before(start, count)?.with(filling, end, b'#')?);
        };
        if !is_done(stop) {
            return None;
        }
        let Some(template) = self.express.recall.find(key).filter(|template| template.repeat(filling, out)) else {
            return Some(Err((key, filling)));
        };
        if filling.is_unknown() {
            match label {
                SymbolId(NONE) => template.leave(&symbol(mark, out)?.0, out),
                _ => template.leave_label(label, mark.span(end), out),
            }
        }
        Some(Ok(()))
    }

    #[inline(never)]
    fn parse(
        &mut self,
        start: Window<'_>,
        lesson: Option<(Key, Filling)>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> bool {
        if self.express.read(start, machine, out).is_none() {
            return false;
        }
        if let (Ok(Some(trace)), Some((key, filling))) =
            (self.encoder.emit_traced(&self.express.instruction, out), lesson)
        {
            self.express.recall.learn(key, filling, &trace);
        }
        true
    }
}
