//! The data directives, as far as their arguments are plain strings, single terms and distances between two labels.

use super::tokens::{is_done, literal, number, symbol};
use crate::dialect::bas::directive::datum;
use crate::dialect::bas::parser::{State, Statements};
use crate::emit::Emitter;
use crate::input::Window;
use crate::int::Op;
use crate::value::{Sense, Value};

enum Argument<'i> {
    Literal(i64, Sense),
    Value(Value),
    String(&'i [u8]),
}

/// An argument for a directive whose data have so many `bytes`, and its end.
#[inline(always)]
fn argument<'i>(start: Window<'i>, bytes: u8, out: &mut Emitter<'_>) -> Option<(Argument<'i>, Window<'i>)> {
    match start.byte() {
        b'$' => literal(start).map(|(number, sense, end)| (Argument::Literal(number, sense), end)),
        b'"' if bytes == 1 => {
            let end = start
                .after(1)
                .past(|block| block.between(b'#', b'[').or(block.between(b']', b'~')).or(block.between(b' ', b'!')));
            let text = start.after(1).text(end);
            (end.byte() == b'"' && !text.is_empty()).then(|| (Argument::String(text), end.after(1)))
        }
        _ => symbolic(start, out).map(|(value, end)| (Argument::Value(value), end)),
    }
}

/// symbolic = symbol | label "-" label
#[inline(never)]
fn symbolic<'i>(start: Window<'i>, out: &mut Emitter<'_>) -> Option<(Value, Window<'i>)> {
    let (left, end) = symbol(start, out)?;
    if left.sense != Sense::Label || (end.byte(), end.next()) != (b'-', b':') {
        return Some((left, end));
    }
    let (right, end) = symbol(end.after(1), out)?;
    let expr = left.expr.combine(Op::Subtract, right.expr, out.width()).ok()?;
    Some((Value { expr, sense: Sense::Number, span: start.span(end) }, end))
}

/// The bits of a literal, if so many `bytes` hold it.
#[inline(always)]
fn bits(number: i64, bytes: u8) -> Option<u64> {
    let most = u64::MAX >> (64 - 8 * bytes);
    let fits = if number < 0 { !number as u64 <= most >> 1 } else { number as u64 <= most };
    fits.then_some(number as u64 & most)
}

impl Statements<'_> {
    /// Reads `.b` to `.b8`, or gives the place for the parser to go on from, in the state that it would have.
    #[inline(never)]
    pub(super) fn hurry_data<'i>(&mut self, start: Window<'i>, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        let (bytes, name_end) = match start.wide().0.to_le_bytes() {
            [b'.', b'b', b' ' | b'\t', ..] => (1, start.after(2)),
            [b'.', b'b', digit @ (b'2' | b'4' | b'8'), b' ' | b'\t', ..] => (digit - b'0', start.after(3)),
            _ => return Some(start),
        };
        let (mut done, mut here) = (start, name_end.past_indent());
        while let Some((argument, after)) = argument(here, bytes, out) {
            let last = !matches!(after.byte(), b',' | b';');
            if last && !is_done(after) {
                break;
            }
            let stored = match argument {
                Argument::Literal(n, _) if bits(n, bytes).is_some_and(|bits| out.try_word(bits, bytes, 0)) => Ok(()),
                Argument::Literal(n, sense) => datum(bytes, &number(n, sense, here.span(after)), out),
                Argument::Value(value) => datum(bytes, &value, out),
                Argument::String(text) => out.bytes(text, here.span(here.after(1))),
            };
            if stored.is_err() {
                self.skip(true);
                return Some(after);
            }
            if last {
                return None;
            }
            here = after.after(1).after_any(b' ');
            done = here;
        }
        if done.passed() > start.passed() {
            self.state = State::Directive;
            self.directive.start_data(bytes, start.span(name_end));
        }
        Some(done)
    }
}
