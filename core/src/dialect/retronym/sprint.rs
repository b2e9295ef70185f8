//! A short cut past the lexer, for the commonest tokens and for instructions that repeat an earlier one.
//!
//! Each kind of token gets its own copy of the grammar's code, which is where the speed comes from, and why a firmware
//! does without this. It takes no token that the lexer would read differently, and leaves all others to the lexer.

use super::lexer::Lexer;
use super::number;
use super::parser::Grammar;
use super::token::{Atom, Token};
use crate::emit::Emitter;
use crate::input::{ByteSet, Cursor, Window};
use crate::recall::{Recall, Text};

/// What may follow the start of a word and change its meaning.
static GOES_ON: ByteSet = ByteSet::alphanumeric_and(b"_.'`:!%$");

/// Reads tokens until one is for the lexer.
#[inline(never)]
pub(super) fn run(
    shared: &mut Cursor<'_>,
    lexer: &mut Lexer<'_>,
    grammar: &mut Grammar<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) {
    // A copy can live in registers.
    let mut cursor = shared.clone();
    loop {
        let start = cursor.span();
        let Some(mut here) = Window::new(&cursor, &start) else { break };
        let ended = line(&mut here, start.column == 1, grammar, recall, out).is_some();
        cursor.advance(here.passed());
        if !ended {
            break;
        }
        cursor.bump();
    }
    if let Some(last) = shared.rest().get(..shared.rest().len() - cursor.rest().len()).and_then(<[u8]>::last) {
        lexer.passed(matches!(last, b' ' | b'\t').then_some(cursor.span().column));
    }
    *shared = cursor;
}

/// Reads the rest of a line and stops on its end, or gives nothing and stops earlier.
#[inline(always)]
fn line(
    here: &mut Window<'_>,
    at_start: bool,
    grammar: &mut Grammar<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) -> Option<()> {
    *here = here.after(here.wide().repeats(b' '));
    while here.byte() == b'\t' && here.has_room() {
        *here = here.after(1);
    }
    let start = *here;
    let text = if at_start && here.passed() > 0 && here.byte().is_ascii_lowercase() { whole_line(start) } else { None };
    if let Some((text, end)) = &text
        && let Some(bytes) = recall.find(text)
        && let Some(machine) = grammar.encoder.chosen().filter(|_| grammar.is_idle())
    {
        machine.repeat(bytes, start.span(&start.after(Atom::leading(start.wide()).1)), out).ok();
        *here = *end;
        return Some(());
    }
    grammar.operands.repeatable = None;
    while !token(here, grammar, out)? {}
    // If the line's last instruction starts where its text does, it is the only one.
    if let (Some((text, _)), Some((bytes, column))) = (text, grammar.operands.repeatable)
        && column == start.span(&start).column
        && !out.failed()
    {
        recall.keep(text, bytes);
    }
    Some(())
}

// The scans over sixteen bytes are not inlined: their constants would crowd the registers of the loop around them.

/// The text of a short line that mentions no label, without its comment, and the line's end.
#[inline(always)]
fn whole_line(start: Window<'_>) -> Option<(Text, Window<'_>)> {
    #[inline(never)]
    fn length(start: Window<'_>) -> usize {
        // Control characters, `:`, `;` and two blanks stop it.
        let goes_on = |byte, next| (byte >= b' ') & (byte | 1 != b';') & (byte | next != b' ');
        start.past_pairs(goes_on).passed() - start.passed()
    }
    let length = length(start);
    Some((Text::new(&start, length)?, line_end(start.after(length))?))
}

/// The line end, if only blanks and a comment come before it.
#[inline(always)]
fn line_end(here: Window<'_>) -> Option<Window<'_>> {
    here.line_end(|at| at.byte() == b';')
}

/// The letters, digits and `_` from `start` on, if they surely end a word.
#[inline(always)]
fn word(start: Window<'_>) -> Option<(&[u8], Window<'_>)> {
    let text = start.name();
    Some((text, start.after(text.len()))).filter(|(_, end)| !GOES_ON.has(end.byte()))
}

#[inline(always)]
fn identifier(start: Window<'_>) -> Option<(&[u8], Window<'_>)> {
    word(start).filter(|(text, _)| text.first().is_some_and(|first| !first.is_ascii_digit()))
}

/// Takes one token or some blanks, and tells whether that was the line's end.
#[inline(always)]
fn token(here: &mut Window<'_>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<bool> {
    *here = Some(*here).filter(Window::has_room)?.after_any(b' ');
    let start = *here;
    macro_rules! take {
        ($method:ident, $token:expr, $end:expr) => {{
            *here = $end;
            grammar.$method($token, start.span(here), out);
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
            grammar.take(Token::LineEnd, start.span(&start.after(1)), out);
            return Some(true);
        }
        b' ' | b'\t' => *here = start.after(start.wide().repeats(b' ').max(1)),
        b';' => *here = line_end(start).filter(Window::has_room)?,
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
        first @ (b'$' | b'0'..=b'9') => {
            let (digits, end) = word(start.after_any(b'$'))?;
            let number = match first {
                b'$' if let Token::Whole(number) = number::packed(digits, 4, 8) => number,
                b'$' => return None,
                _ => number::decimal(digits)?,
            };
            take!(take, Token::Whole(number), end);
        }
        _ => return None,
    }
    Some(false)
}
