//! Cuts the first value out of an instruction's text, and recalls the rest.

use super::parser::Grammar;
use super::sprint::{identifier, line_end, whole};
use crate::Span;
use crate::emit::Emitter;
use crate::input::{Block, Window};
use crate::names::Scope;
use crate::recall::{Filling, Key, Recall, Template};
use crate::value::{Sense, Value};

/// An instruction that was not recalled. The grammar will show whether it can be the next time.
pub(super) struct Lesson {
    key: Key,
    /// The column where its text starts.
    column: u32,
    /// What was cut out.
    value: Option<Value>,
}

/// Emits the instruction of a line and gives the line's end, if one like it came before.
#[inline(always)]
pub(super) fn recall<'i>(
    start: Window<'i>,
    recall: &Recall<'_>,
    lesson: &mut Option<Lesson>,
    out: &mut Emitter<'_>,
) -> Option<Window<'i>> {
    // Control characters, `!`, `$`, digits, `:` and `;` are marks.
    let blanks = start.mask(Block::blank);
    let marks = start.mask(|block| block.below(b'#').or(block.is(b'$')).or(block.between(b'0', b';'))) & !blanks;
    let (length, count) = Block::trim(marks, blanks, 32);
    let (mark, mentioned) = (start.after(count), out.mentioned());
    // Each arm has its own copy of this, in which its kind of filling is a constant.
    macro_rules! with {
        ($before:expr, $filling:expr, $after:expr, $stop:expr, $value:expr) => {{
            let found = line_end($stop).zip(Key::new((&start, $before), $filling, $after));
            if let Some((end, key)) = found {
                if recall.find(&key).is_some_and(|template| template.repeat($filling, out)) {
                    return Some(end);
                }
                *lesson = Some(Lesson { key, column: start.span(&start).column, value: $value });
            }
            // The grammar may find a fault before it comes to a symbol, and the order of symbols shows in errors.
            out.unmention(mentioned);
            return None;
        }};
    }
    let (expr, end) = match mark.byte() {
        b'$' | b'0'..=b'9' => whole(mark).map(|(number, end)| (crate::Int::from(number).into(), end))?,
        b'!' => identifier(mark.after(1)).and_then(|(name, end)| {
            let expr = out.value(out.find(Scope::CONSTANT, name)?);
            expr.plain().map(|_| (expr, end))
        })?,
        b':' => identifier(mark.after(1)).and_then(|(name, end)| {
            let id = out.symbol(Scope::LABEL, name, mark.span(&end)).ok()?;
            Some((out.value(id), end))
        })?,
        _ => with!(length, Filling::Nothing, (&start, 0), mark, None),
    };
    let block = end.block();
    let (after, stop) = Block::trim(block.below(b' ').or(block.is(b';')).mask(), block.is(b' ').mask(), 16);
    let Some(number) = expr.plain() else {
        let value = Value::address(expr, mark.span(&end));
        with!(count, Filling::Unknown(&value, out.is_nearby(expr.left)), (&end, after), end.after(stop), Some(value));
    };
    let (sign, number) = (start.after(count - 1), number.to::<i32>().map(i64::from)?);
    let (first, number) = if sign.byte() == b'-' { (sign, -number) } else { (mark, number) };
    // Parentheses around an address count as part of it.
    let enclosed = (sign.byte(), end.byte()) == (b'(', b')');
    let span = || if enclosed { sign.span(&end.after(1)) } else { first.span(&end) };
    let value = || Some(Value::address(crate::Int::from(number).into(), span()));
    with!(count, Filling::Known(number, Sense::Address), (&end, after), end.after(stop), value())
}

impl Lesson {
    /// Remembers the line that the grammar has just read, if that was one instruction, whose first operand with a
    /// value was no more than what was cut out.
    #[inline(never)]
    pub fn learn(&self, grammar: &mut Grammar<'_>, recall: &mut Recall<'_>, out: &Emitter<'_>) -> Option<()> {
        let (trace, instruction) = (grammar.operands.trace.take()?, &grammar.operands.instruction);
        let same = |own: &Value, read: &Value| (own.expr, own.span) == (read.expr, read.span);
        let filling = match (&self.value, instruction.values.first()) {
            (None, None) => Filling::Nothing,
            (Some(own), Some(read)) if same(own, read) => match own.expr.plain() {
                Some(number) => Filling::Known(number.to()?, Sense::Address),
                None => Filling::Unknown(own, out.is_nearby(own.expr.left)),
            },
            _ => return None,
        };
        let Span { column, .. } = instruction.span;
        let template = Template::learn(&trace, filling)?;
        (column == self.column && !out.failed() && !self.key.names_label()).then(|| recall.keep(self.key, template))
    }
}
