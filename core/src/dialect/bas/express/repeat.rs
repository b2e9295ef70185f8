//! Recalls a sketched instruction. What is new is parsed and remembered.

use super::tokens::symbol;
use crate::dialect::bas::parser::Statements;
use crate::emit::Emitter;
use crate::encode::Machine;
use crate::input::Window;
use crate::recall::{Filling, Hash, Key, Sketch};
use crate::value::Sense;

// Each of these gives nothing if the parser must read the instruction.
impl Statements<'_> {
    #[inline(always)]
    pub(super) fn reference(&mut self, sketch: &Sketch<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Option<()> {
        let label = sketch.label(out)?;
        let filling = match out.distance(label) {
            Some(distance) => Filling::known(distance, Sense::Label, self.express.sizes)?,
            None => Filling::AHEAD,
        };
        let key = sketch.key.refilled(filling);
        let Some(template) = self.express.recall.repeat(&key, sketch.key_hash, filling, out) else {
            return self.parse(sketch.start, Some((&key, sketch.key_hash, filling)), machine, out);
        };
        if filling.is_unknown() {
            template.leave_label(label, sketch.mark().span(sketch.end()), out);
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn address(&mut self, sketch: &Sketch<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Option<()> {
        let (value, _) = symbol(sketch.mark(), out)?;
        let filling = match value.expr.plain() {
            Some(number) => Filling::known(number.to()?, value.sense, self.express.sizes)?,
            None => Filling::unknown(value.sense, out.is_nearby(value.expr.left)),
        };
        let key = sketch.key.refilled(filling);
        let Some(template) = self.express.recall.repeat(&key, sketch.key_hash, filling, out) else {
            return self.parse(sketch.start, Some((&key, sketch.key_hash, filling)), machine, out);
        };
        if filling.is_unknown() {
            template.leave(&value, out);
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn parse(
        &mut self,
        start: Window<'_>,
        lesson: Option<(&Key, Hash, Filling)>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Option<()> {
        self.express.read(start, machine, out)?;
        if let (Ok(Some(trace)), Some((key, hash, filling))) =
            (&self.encoder.emit_traced(&self.express.instruction, out), lesson)
        {
            self.express.recall.learn(*key, hash, filling, trace);
        }
        Some(())
    }
}
