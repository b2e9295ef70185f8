//! Recalls a sketched instruction. What is new is left to the grammar, and then remembered.

use bas_tables::Run;

use super::parser::Grammar;
use super::syntax::{Retronym, known, whole};
use super::term::WIDTH;
use crate::Span;
use crate::emit::Emitter;
use crate::input::Window;
use crate::int::Op;
use crate::recall::{Filling, Key, Recall, Sketch, Sort, Syntax};
use crate::value::{Expr, Sense, Value};

/// An instruction that was not recalled. The grammar will show whether it can be the next time.
pub(super) struct Lesson {
    key: Key,
    filling: Filling,
    /// That of what was cut out, with any sign or parentheses.
    value: Option<Span>,
}

/// An instruction was emitted, or else may teach something.
pub(super) type Outcome = Result<(), Option<Lesson>>;

/// The lesson of an instruction with no value, or with a literal.
pub(super) fn plain(sketch: &Sketch<'_>) -> Outcome {
    let value = whole(sketch.mark()).filter(|_| sketch.sort == Sort::Literal).map(|(_, end)| extent(sketch, end));
    Err(Some(Lesson { key: sketch.key, filling: sketch.filling, value }))
}

/// The span of a known value that ends at `end`.
fn extent(sketch: &Sketch<'_>, end: Window<'_>) -> Span {
    match (sketch.before_mark().byte(), end.byte()) {
        (b'-', _) => sketch.before_mark().span(end),
        (b'(', b')') => sketch.before_mark().span(end.after(1)),
        _ => sketch.mark().span(end),
    }
}

#[inline(always)]
pub(super) fn constant(sketch: &Sketch<'_>, recall: &mut Recall<'_>, out: &mut Emitter<'_>) -> Outcome {
    let (name, end) = sketch.name().ok_or(None)?;
    number(sketch, out.number(name, sketch.hash).ok_or(None)?, end, recall, out)
}

#[inline(always)]
pub(super) fn reference(sketch: &Sketch<'_>, recall: &mut Recall<'_>, out: &mut Emitter<'_>) -> Outcome {
    let (name, end) = sketch.name().ok_or(None)?;
    let label = out.hashed_label(name, sketch.hash).ok_or(None)?;
    let (expr, span) = (out.value(label), sketch.mark().span(end));
    if let Some(address) = expr.plain() {
        return number(sketch, address.to().ok_or(None)?, end, recall, out);
    }
    let filling = Filling::unknown(Sense::Address, out.is_nearby(expr.left));
    let key = sketch.key.refilled(filling);
    let Some(template) = recall.repeat(&key, sketch.key_hash, filling, out) else {
        return compound(sketch, &expr, end, recall, out).unwrap_or(Err(Some(Lesson {
            key,
            filling,
            value: Some(span),
        })));
    };
    template.leave_label(label, span, out);
    Ok(())
}

/// Recalls an instruction whose symbol, which ends at `end`, is a known number.
#[inline(always)]
fn number(
    sketch: &Sketch<'_>,
    number: i64,
    end: Window<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) -> Outcome {
    let filling = known(sketch.before_mark().byte(), number).ok_or(None)?;
    let key = sketch.key.refilled(filling);
    if recall.repeat(&key, sketch.key_hash, filling, out).is_some() {
        return Ok(());
    }
    let expr = crate::Int::from(number).into();
    compound(sketch, &expr, end, recall, out).unwrap_or(Err(Some(Lesson {
        key,
        filling,
        value: Some(extent(sketch, end)),
    })))
}

/// Tries again with more cut out, if the value is `"#" ("lo" | "hi") symbol`, or a known `symbol "+" literal`.
#[inline(never)]
fn compound(
    sketch: &Sketch<'_>,
    symbol: &Expr,
    end: Window<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) -> Option<Outcome> {
    let before = sketch.start.text(sketch.mark());
    let (count, expr, end) = match before {
        [.., b'#', b'l', b'o', b' '] => (before.len() - 3, symbol.sliced(Run { lsb: 0, width: 8 }).ok()?, end),
        [.., b'#', b'h', b'i', b' '] => (before.len() - 3, symbol.sliced(Run { lsb: 8, width: 8 }).ok()?, end),
        [.., b' ' | b'[' | b'#'] if end.byte() == b'+' => {
            let (offset, end) = whole(end.after(1))?;
            (before.len(), Op::Add.apply(symbol.plain()?, offset.into(), WIDTH).ok()?.into(), end)
        }
        _ => return None,
    };
    let filling = match expr.plain() {
        Some(number) => known(b' ', number.to()?)?,
        // A slice may take another form than its label would.
        None => Filling::unknown(Sense::Number, out.is_nearby(expr.left)),
    };
    let (key, stop) = Key::before(sketch.start, count)?.with(filling, end, Retronym::COMMENT)?;
    let span = Retronym::is_done(stop).then(|| sketch.start.after(count).span(end))?;
    let Some(template) = recall.repeat(&key, key.hash(), filling, out) else {
        return Some(Err(Some(Lesson { key, filling, value: Some(span) })));
    };
    if filling.is_unknown() {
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
        (alone && same && !out.failed()).then(|| recall.learn(self.key, self.key.hash(), self.filling, trace))?
    }
}
