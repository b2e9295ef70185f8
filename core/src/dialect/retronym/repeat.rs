//! Recalls a sketched instruction. What is new is left to the grammar, and then remembered.

use bas_tables::Run;

use super::grammar::Grammar;
use super::syntax::{Retronym, whole};
use super::term::WIDTH;
use crate::Span;
use crate::emit::Emitter;
use crate::input::Window;
use crate::int::{Int, Op};
use crate::recall::{Cutout, Key, Recall, Sketch, Sort, Syntax};
use crate::value::{Expr, Sense, Value};

/// An instruction that was not recalled. The grammar will show whether it can be the next time.
pub(super) struct Lesson {
    key: Key,
    cutout: Cutout,
    /// That of what was cut out, with any sign or parentheses.
    value: Option<Span>,
}

/// An instruction was emitted, or else may teach something.
pub(super) type Outcome = Result<(), Option<Lesson>>;

/// Goes on with an instruction whose value is known, and that was not recalled with this cutout.
#[inline(never)]
pub(super) fn missed(sketch: &Sketch<'_>, cutout: Cutout, recall: &mut Recall<'_>, out: &mut Emitter<'_>) -> Outcome {
    let (before, end) = (sketch.before_mark(), sketch.end());
    let value = match (before.byte(), end.byte()) {
        _ if sketch.sort == Sort::Bare => None,
        (b'-', _) => Some(before.span(end)),
        (b'(', b')') => Some(before.span(end.after(1))),
        _ => match compound(sketch, &Int::from(i64::from(cutout.number)).into(), recall, out) {
            Some(outcome) => return outcome,
            None => Some(sketch.mark().span(end)),
        },
    };
    Err(Some(Lesson { key: sketch.key.recut(cutout), cutout, value }))
}

#[inline(always)]
pub(super) fn reference(sketch: &Sketch<'_>, recall: &mut Recall<'_>, out: &mut Emitter<'_>) -> Outcome {
    let label = sketch.label(out).ok_or(None)?;
    let (expr, span) = (out.value(label), sketch.mark().span(sketch.end()));
    let cutout = match expr.plain() {
        Some(address) => {
            address.to().and_then(|to| Retronym.known(sketch.before_mark().byte(), to, Sense::Address)).ok_or(None)?
        }
        None => Cutout::unknown(Sense::Address, out.is_nearby(expr.left)),
    };
    let key = sketch.key.recut(cutout);
    match (recall.repeat(&key, sketch.key_hash, cutout, out), cutout.is_unknown()) {
        (Some(template), true) => template.leave_label(label, span, out),
        (Some(_), false) => {}
        (None, true) => {
            compound(sketch, &expr, recall, out).unwrap_or(Err(Some(Lesson { key, cutout, value: Some(span) })))?
        }
        (None, false) => missed(sketch, cutout, recall, out)?,
    }
    Ok(())
}

/// Tries again with more cut out, if the value is `"#" ("lo" | "hi") term`, or a known `term "+" literal`.
#[inline(never)]
fn compound(sketch: &Sketch<'_>, term: &Expr, recall: &mut Recall<'_>, out: &mut Emitter<'_>) -> Option<Outcome> {
    let (before, end) = (sketch.start.text(sketch.mark()), sketch.end());
    let (count, expr, end) = match before {
        [.., b'#', b'l', b'o', b' '] => (before.len() - 3, term.sliced(Run { lsb: 0, width: 8 }).ok()?, end),
        [.., b'#', b'h', b'i', b' '] => (before.len() - 3, term.sliced(Run { lsb: 8, width: 8 }).ok()?, end),
        [.., b' ' | b'[' | b'#'] if end.byte() == b'+' => {
            let (offset, end) = whole(end.after(1))?;
            (before.len(), Op::Add.apply(term.plain()?, offset.into(), WIDTH).ok()?.into(), end)
        }
        _ => return None,
    };
    let cutout = match expr.plain() {
        Some(number) => Retronym.known(b' ', number.to()?, Sense::Address)?,
        // A slice may take another form than its label would.
        None => Cutout::unknown(Sense::Number, out.is_nearby(expr.left)),
    };
    let (key, stop) = Key::before(sketch.start, count)?.with(cutout, end, Retronym::COMMENT)?;
    let span = Retronym::is_done(stop).then(|| sketch.start.after(count).span(end))?;
    let Some(template) = recall.repeat(&key, key.hash(), cutout, out) else {
        return Some(Err(Some(Lesson { key, cutout, value: Some(span) })));
    };
    if cutout.is_unknown() {
        template.leave(&Value::address(expr, span), out);
    }
    Some(Ok(()))
}

impl Lesson {
    /// Remembers the line at `start` that the grammar has just read, if that was one instruction, whose first value was
    /// no more than what was cut out.
    #[inline(never)]
    pub fn learn(
        &self,
        start: Window<'_>,
        grammar: &Grammar<'_>,
        recall: &mut Recall<'_>,
        out: &Emitter<'_>,
    ) -> Option<()> {
        let (trace, instruction) = (grammar.operands.trace.as_ref()?, &grammar.operands.instruction);
        let alone = instruction.span.column == start.span(start).column;
        let same = instruction.values.first().map(|&Value { span, .. }| span) == self.value;
        (alone && same && !out.failed()).then(|| recall.learn(self.key, self.key.hash(), self.cutout, trace))?
    }
}
