//! Cuts the first value out of an instruction's text, and recalls the rest.

use super::parser::Grammar;
use super::sprint::{identifier, whole};
use crate::emit::Emitter;
use crate::input::{Block, ByteSet, Window};
use crate::names::Scope;
use crate::recall::{Filling, Key, Recall, Sizes};
use crate::value::{Sense, Value};
use crate::{Cpu, Int};

/// An instruction that was not recalled. The grammar will show whether it can be the next time.
pub(super) struct Lesson<'i> {
    key: Key,
    filling: Filling,
    start: Window<'i>,
    /// What was cut out, with any sign or parentheses.
    value: (Window<'i>, Window<'i>),
}

/// Emits the instruction of a line if one like it came before, or else gives what it can be remembered by.
#[inline(always)]
pub(super) fn recall<'i>(
    start: Window<'i>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) -> Option<Result<(), Lesson<'i>>> {
    static ENDS: ByteSet = ByteSet::of(b"\n\r;");
    // Control characters, `!`, `$`, digits, `:` and `;` are marks.
    let blanks = start.mask::<32>(Block::blank);
    let marks = start.mask::<32>(|block| block.below(b'%').or(block.between(b'0', b';')));
    let (length, count) = Block::trim(marks & !blanks & !start.mask::<32>(|block| block.is(b'#')), blanks, 32);
    let (before, mark) = (start.after(count - 1), start.after(count));
    let (mut value, mut unknown) = ((mark, mark), None);
    let (filling, (key, stop)) = if ENDS.has(mark.byte()) || count == 32 {
        (Filling::NOTHING, (Key::before(start, length)?, mark))
    } else {
        let (number, end) = if matches!(mark.byte(), b'!' | b':') {
            let (name, end) = identifier(mark.after(1))?;
            let id = match mark.byte() {
                b'!' => out.find(Scope::CONSTANT, name).filter(|&id| out.value(id).plain().is_some())?,
                _ => out.symbol(Scope::LABEL, name, mark.span(end)).ok()?,
            };
            let number = out.value(id).plain();
            unknown = number.is_none().then_some(id);
            (number.map_or(Some(0), Int::to)?, end)
        } else {
            whole(mark)?
        };
        let filling;
        (filling, value) = match (unknown, before.byte(), end.byte()) {
            (Some(id), ..) => (Filling::unknown(Sense::Address, out.is_nearby(out.value(id).left)), (mark, end)),
            (_, b'-', _) => (known(-number)?, (before, end)),
            (_, b'(', b')') => (known(number)?, (before, end.after(1))),
            _ => (known(number)?, (mark, end)),
        };
        (filling, Key::before(start, count)?.with(filling, end, b';')?)
    };
    if !stop.is_done(|at| ENDS.has(at.byte())) {
        return None;
    }
    let Some(template) = recall.repeat(&key, key.hash(), filling, out) else {
        return Some(Err(Lesson { key, filling, start, value }));
    };
    if let Some(label) = unknown {
        template.leave_label(label, mark.span(value.1), out);
    }
    Some(Ok(()))
}

#[inline(always)]
fn known(number: i64) -> Option<Filling> {
    // The three CPUs have the same sizes.
    Filling::known(number, Sense::Address, Sizes::of(Cpu::Z80))
}

impl Lesson<'_> {
    /// Remembers the line that the grammar has just read, if that was one instruction, whose first value was no more
    /// than what was cut out.
    #[inline(never)]
    pub fn learn(&self, grammar: &mut Grammar<'_>, recall: &mut Recall<'_>, out: &Emitter<'_>) -> Option<()> {
        let (trace, instruction) = (grammar.operands.trace.take()?, &grammar.operands.instruction);
        let cut = Some(self.value.0.span(self.value.1)).filter(|span| span.length > 0);
        let alone = instruction.span.column == self.start.span(self.start).column;
        let same = instruction.values.first().map(|&Value { span, .. }| span) == cut;
        (alone && same && !out.failed()).then(|| recall.learn(self.key, self.key.hash(), self.filling, &trace))?
    }
}
