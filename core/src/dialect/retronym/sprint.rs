//! A short cut past the lexer, for the commonest tokens when they lie wholly inside the chunk.
//!
//! Each kind gets its own copy of the grammar's code, which is where the speed comes from, and why a firmware does
//! without this. It takes no token that the lexer would read differently, and leaves all others to the lexer.

use super::lexer::Lexer;
use super::number;
use super::parser::Grammar;
use super::token::{Atom, Token};
use crate::emit::Emitter;
use crate::input::{ByteSet, Cursor, NAME};

/// What may follow the start of a word and change its meaning.
static GOES_ON: ByteSet = ByteSet::alphanumeric_and(b"_.'`:!%$");

/// Reads tokens until one is for the lexer.
#[inline(never)]
pub(super) fn run(outer: &mut Cursor<'_>, lexer: &mut Lexer<'_>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) {
    // A copy can live in registers.
    let mut cursor = outer.clone();
    while token(&mut cursor, grammar, out).is_some() {}
    if let Some(last) = outer.rest().get(..outer.rest().len() - cursor.rest().len()).and_then(<[u8]>::last) {
        lexer.passed(matches!(last, b' ' | b'\t').then_some(cursor.span().column));
    }
    *outer = cursor;
}

#[inline(always)]
fn skip_spaces(cursor: &mut Cursor<'_>) {
    while let Some(&bytes @ [b' ', ..]) = cursor.rest().first_chunk::<8>() {
        cursor.advance((u64::from_le_bytes(bytes) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() as usize / 8);
    }
}

/// The letters, digits and `_` that `text` starts with, if they surely end a word.
#[inline(always)]
fn word(text: &[u8]) -> Option<&[u8]> {
    let (word, rest) = text.split_at_checked(text.iter().position(|&byte| !NAME.has(byte))?)?;
    rest.first().is_some_and(|&byte| !GOES_ON.has(byte)).then_some(word)
}

#[inline(always)]
fn identifier(text: &[u8]) -> Option<&[u8]> {
    word(text).filter(|word| word.first().is_some_and(|first| !first.is_ascii_digit()))
}

/// Takes one token or comment, or only the blanks before it.
#[inline(always)]
fn token(cursor: &mut Cursor<'_>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<()> {
    skip_spaces(cursor);
    let (start, text) = (cursor.span(), cursor.rest());
    let (window, after_sigil) = (*text.first_chunk::<8>()?, text.get(1..)?);
    macro_rules! take {
        ($method:ident, $token:expr, $length:expr) => {{
            cursor.advance($length);
            grammar.$method($token, cursor.since(start), out);
        }};
    }
    match window[0] {
        b'A'..=b'Z' | b'a'..=b'z' => {
            let (name, length) = Atom::leading(window);
            window.get(length).filter(|&&next| !GOES_ON.has(next))?;
            match Token::of_atom(name) {
                Token::Atom(name) => take!(take, Token::Atom(name), length),
                Token::Register { name, .. } => take!(take, Token::Register { name, shadow: false }, length),
                Token::Times { .. } => return None,
                other => take!(take_any, other, length),
            }
        }
        b'\n' | b'\r' => {
            cursor.bump();
            grammar.take(Token::LineEnd, start, out);
        }
        b';' => {
            let mut ahead = cursor.clone();
            ahead.take_line();
            *cursor = ahead.peek().map(|_| ahead)?;
        }
        b'\t' => cursor.advance(1),
        b',' => take!(take, Token::Mark(b','), 1),
        b'[' => take!(take, Token::Mark(b'['), 1),
        b']' => take!(take, Token::Mark(b']'), 1),
        mark @ (b'+' | b'-' | b'#') => take!(take_any, Token::Mark(mark), 1),
        b':' => {
            let name = identifier(after_sigil)?;
            take!(take, Token::Label(name), name.len() + 1);
        }
        b'!' => {
            let name = identifier(after_sigil)?;
            take!(take, Token::Constant(name), name.len() + 1);
        }
        first @ (b'$' | b'0'..=b'9') => {
            let (number, length) = if first == b'$' {
                let digits = word(after_sigil)?;
                let Token::Whole(number) = number::packed(digits, 4, 8) else { return None };
                (number, digits.len() + 1)
            } else {
                word(text).and_then(|digits| Some((number::decimal(digits)?, digits.len())))?
            };
            take!(take, Token::Whole(number), length);
        }
        _ => return None,
    }
    Some(())
}
