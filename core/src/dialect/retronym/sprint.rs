//! A short cut past the lexer, for the commonest tokens.
//!
//! Each kind of token gets its own copy of the grammar's code, which is where the speed comes from, and why a firmware
//! does without this. It takes no token that the lexer would read differently, and leaves all others to the lexer.

use super::lexer::Lexer;
use super::parser::Grammar;
use super::repeat;
use super::token::{Atom, Token};
use crate::emit::Emitter;
use crate::input::{ByteSet, Cursor, Lines, Window};
use crate::recall::Recall;

/// What may follow the start of a word and change its meaning.
static GOES_ON: ByteSet = ByteSet::alphanumeric_and(b"_.'`:!%$");

/// Reads tokens until one is for the lexer.
#[inline(never)]
pub(super) fn run(
    cursor: &mut Cursor<'_>,
    lexer: &mut Lexer<'_>,
    grammar: &mut Grammar<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) {
    let before = cursor.rest();
    let Some(mut lines) = Lines::new(cursor) else { return };
    let stop = loop {
        let Some(here) = lines.next().map(Window::past_indent) else { break None };
        let idle = here.passed() > 0 && here.byte().is_ascii_lowercase() && grammar.is_idle() && !out.halted();
        let mentioned = out.mentioned();
        let lesson = match if idle { repeat::recall(here, recall, out) } else { None } {
            Some(Ok(())) => continue,
            other => other.and_then(Result::err),
        };
        // The grammar may find a fault before it comes to a symbol, and the order of symbols shows in errors.
        out.unmention(mentioned);
        if let Some(stop) = line(here, grammar, out) {
            break Some(stop);
        }
        if let Some(lesson) = lesson {
            lesson.learn(grammar, recall, out);
        }
    };
    lines.leave(stop, cursor);
    if let Some(last) = before.get(..before.len() - cursor.rest().len()).and_then(<[u8]>::last) {
        lexer.passed(matches!(last, b' ' | b'\t').then_some(cursor.span().column));
    }
}

/// Reads the rest of a line, or gives the place for the lexer to go on from.
#[inline(never)]
fn line<'i>(mut here: Window<'i>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<Window<'i>> {
    grammar.operands.trace = None;
    loop {
        match token(&mut here, grammar, out) {
            Some(true) => return None,
            Some(false) => {}
            None => return Some(here),
        }
    }
}

/// A name with no dot, and its end, if that surely ends a word.
#[inline(always)]
pub(super) fn identifier(start: Window<'_>) -> Option<(&[u8], Window<'_>)> {
    let end = start.past_name();
    let text = start.text(end);
    (start.byte() > b'9' && !text.is_empty() && !GOES_ON.has(end.byte())).then_some((text, end))
}

/// A literal of up to eight digits, and its end, if that surely ends a word.
#[inline(always)]
pub(super) fn whole(start: Window<'_>) -> Option<(i64, Window<'_>)> {
    let number = if start.byte() == b'$' { start.after(1).hexadecimal() } else { start.decimal() };
    number.filter(|(_, end)| !GOES_ON.has(end.byte()))
}

/// Takes one token or some blanks, and tells whether that was the line's end.
#[inline(always)]
fn token(here: &mut Window<'_>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<bool> {
    *here = here.after_any(b' ');
    let start = *here;
    macro_rules! take {
        ($method:ident, $token:expr, $end:expr) => {{
            *here = $end;
            grammar.$method($token, start.span(*here), out);
        }};
    }
    match start.byte() {
        b'A'..=b'Z' | b'a'..=b'z' => {
            let (name, length) = Atom::leading(start.wide());
            let end = Some(start.after(length)).filter(|end| length < 8 && !GOES_ON.has(end.byte()))?;
            match Token::of_atom(name) {
                Token::Atom(name) => take!(take, Token::Atom(name), end),
                Token::Register { name, .. } => take!(take, Token::Register { name, shadow: false }, end),
                Token::Times { .. } => return None,
                other => take!(take_any, other, end),
            }
        }
        b'\n' | b'\r' => {
            grammar.take(Token::LineEnd, start.span(start.after(1)), out);
            return Some(true);
        }
        b' ' | b'\t' => *here = start.after(start.wide().repeats(b' ').max(1)),
        b';' => *here = start.line_end(),
        b',' => take!(take, Token::Mark(b','), start.after(1)),
        b'[' => take!(take, Token::Mark(b'['), start.after(1)),
        b']' => take!(take, Token::Mark(b']'), start.after(1)),
        mark @ (b'+' | b'-' | b'#') => take!(take_any, Token::Mark(mark), start.after(1)),
        b':' => {
            let (name, end) = identifier(start.after(1))?;
            take!(take, Token::Label(name), end);
        }
        b'!' => {
            let (name, end) = identifier(start.after(1))?;
            take!(take, Token::Constant(name), end);
        }
        b'$' | b'0'..=b'9' => {
            let (number, end) = whole(start)?;
            take!(take, Token::Whole(number as u64), end);
        }
        _ => return None,
    }
    Some(false)
}
