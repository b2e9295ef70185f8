//! Cuts text into tokens.

use super::Fault;
use super::token::{Kind, Token};
use crate::emit::{Blame, Emitter};
use crate::error::{self, Misfit, Span};
use crate::input::{BadDigits, Cursor, Digits};
use crate::memory::Table;

#[derive(Clone, Copy)]
enum State {
    Between,
    /// word = (letter | digit) (letter | digit | punctuation)*
    Word,
    /// operator = punctuation+
    Operator,
    /// string = '"' (character | escape)* '"'
    Text,
    /// escape = "\" ("n" | '"' | "\")
    Escape,
    /// comment = "/*" (comment | byte)* "*/"
    Comment {
        depth: u32,
        previous: u8,
    },
}

pub struct Lexer {
    state: State,
    start: Span,
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_graphic() && !b"()[]{}:;.,\"\\@&".contains(&byte)
}

/// number = digit+ | "0x" digit+ | "0o" digit+ | "0b" digit+
fn number(text: &[u8]) -> Result<u64, error::Fault> {
    let (base, text) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        _ => (10, text),
    };
    Digits { text, base }.value(false).map(|number| number.bits()).map_err(|bad| match bad {
        BadDigits::TooLarge => Misfit::Overflow.into(),
        _ => Fault::Number.into(),
    })
}

impl Lexer {
    pub fn new() -> Self {
        Self { state: State::Between, start: Span::default() }
    }

    /// The next token, unless the cursor or the run ends first. The bytes of a name or string are left in `text`.
    #[inline(never)]
    pub fn next(&mut self, cursor: &mut Cursor<'_>, text: &mut Table<'_, u8>, out: &mut Emitter<'_>) -> Option<Token> {
        let found = loop {
            let byte = cursor.peek()?;
            let kept = match (self.state, byte) {
                (State::Between, b' ' | b'\t' | b'\n') => None,
                (State::Between, _) => {
                    self.start = cursor.span();
                    text.clear();
                    self.state = match byte {
                        b'"' => State::Text,
                        _ if byte.is_ascii_alphanumeric() => State::Word,
                        _ if is_word(byte) => State::Operator,
                        _ => {
                            cursor.bump();
                            break Kind::spelled(&[byte]).map(|kind| (kind, 0)).ok_or(Fault::Character(byte).into());
                        }
                    };
                    Some(byte).filter(|&byte| byte != b'"')
                }
                (State::Word, _) if is_word(byte) => Some(byte),
                (State::Word, _) if text.first().is_some_and(u8::is_ascii_digit) => {
                    break number(text).map(|value| (Kind::Number, value));
                }
                (State::Word, _) => break Ok((Kind::spelled(text).unwrap_or(Kind::Name), 0)),
                (State::Operator, b'*') if **text == *b"/" => self.switch(State::Comment { depth: 0, previous: 0 }),
                (State::Operator, _) if is_word(byte) && !byte.is_ascii_alphanumeric() => Some(byte),
                (State::Operator, _) => break Kind::spelled(text).map(|kind| (kind, 0)).ok_or(Fault::Operator.into()),
                (State::Text | State::Escape, b'\n') => break Err(Fault::OpenString.into()),
                (State::Text, b'"') => {
                    cursor.bump();
                    break Ok((Kind::Text, text.len() as u64));
                }
                (State::Text, b'\\') => self.switch(State::Escape),
                (State::Text, _) => {
                    if !byte.is_ascii() && text.last().is_none_or(u8::is_ascii) {
                        out.error(cursor.span(), Fault::Character(byte));
                    }
                    Some(byte)
                }
                (State::Escape, _) => {
                    if !matches!(byte, b'n' | b'"' | b'\\') {
                        out.error(cursor.span(), Fault::Escape);
                    }
                    self.state = State::Text;
                    Some(if byte == b'n' { b'\n' } else { byte })
                }
                (State::Comment { depth, previous }, _) => self.switch(match (previous, byte, depth.checked_sub(1)) {
                    (b'*', b'/', None) => State::Between,
                    (b'*', b'/', Some(depth)) => State::Comment { depth, previous: 0 },
                    (b'/', b'*', _) => State::Comment { depth: depth.saturating_add(1), previous: 0 },
                    _ => State::Comment { depth, previous: byte },
                }),
            };
            cursor.bump();
            if let Some(byte) = kept {
                text.push(byte).blame(self.start, out).ok()?;
            }
        };
        self.state = State::Between;
        let span = cursor.since(self.start);
        // The later bytes of a character of UTF-8 would only repeat the error of its first.
        let repeats = matches!(found, Err(error::Fault::Gold(Fault::Character(0x80..0xC0)))) && out.failed();
        let (kind, value) = if repeats { None } else { found.blame(span, out).ok() }.unwrap_or((Kind::Bad, 0));
        Some(Token { kind, span, value })
    }

    /// Changes state on a byte that is no part of a token's text.
    fn switch(&mut self, state: State) -> Option<u8> {
        self.state = state;
        None
    }

    /// The text has ended.
    pub fn finish(&mut self, out: &mut Emitter<'_>) {
        if let State::Comment { .. } = core::mem::replace(&mut self.state, State::Between) {
            out.error(Span { length: 2, ..self.start }, Fault::OpenComment);
        }
    }
}
