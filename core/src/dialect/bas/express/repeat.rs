//! Recalls a sketched instruction. What is new is parsed and remembered.

use super::tokens::symbol;
use crate::dialect::bas::parser::Statements;
use crate::emit::Emitter;
use crate::encode::Machine;
use crate::input::Window;
use crate::recall::{Cutout, Hash, Key, Sketch};
use crate::value::Sense;

// Each of these gives nothing if the parser must read the instruction.
impl Statements<'_> {
    #[inline(always)]
    pub(super) fn reference(&mut self, sketch: &Sketch<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Option<()> {
        let label = sketch.label(out)?;
        let cutout = match out.distance(label) {
            Some(distance) => Cutout::known(distance, Sense::Label, self.express.sizes)?,
            None => Cutout::AHEAD,
        };
        let key = sketch.key.recut(cutout);
        let Some(template) = self.express.recall.repeat(&key, sketch.key_hash, cutout, out) else {
            return self.parse(sketch.start, Some((&key, sketch.key_hash, cutout)), machine, out);
        };
        if cutout.is_unknown() {
            template.leave_label(label, sketch.mark().span(sketch.end()), out);
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn address(&mut self, sketch: &Sketch<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Option<()> {
        let (value, _) = symbol(sketch.mark(), out)?;
        let cutout = match value.expr.plain() {
            Some(number) => Cutout::known(number.to()?, value.sense, self.express.sizes)?,
            None => Cutout::unknown(value.sense, out.is_nearby(value.expr.left)),
        };
        let key = sketch.key.recut(cutout);
        let Some(template) = self.express.recall.repeat(&key, sketch.key_hash, cutout, out) else {
            return self.parse(sketch.start, Some((&key, sketch.key_hash, cutout)), machine, out);
        };
        if cutout.is_unknown() {
            template.leave(&value, out);
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn parse(
        &mut self,
        start: Window<'_>,
        lesson: Option<(&Key, Hash, Cutout)>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Option<()> {
        self.express.read(start, machine, out)?;
        if let (Ok(Some(trace)), Some((key, hash, cutout))) =
            (&self.encoder.emit_traced(&self.express.instruction, out), lesson)
        {
            self.express.recall.learn(*key, hash, cutout, trace);
        }
        Some(())
    }
}
