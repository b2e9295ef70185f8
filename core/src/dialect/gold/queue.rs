//! Parks tokens, about four bytes each, until their statement can be compiled.
//!
//! ```text
//! statement = role token* stop
//! token     = kind line? column length (value string-bytes?)?
//! ```
//!
//! Numbers take seven bits to a byte. The top bit of `kind` says that a line follows, as it does in a first token.

use super::token::{Kind, Token};
use crate::error::{Full, Span};
use crate::memory::{Index, Table};

const NEW_LINE: u8 = 0x80;

/// What is still to be done with a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is at the top level, and no part of a function.
    Declaration,
    /// It starts a function that is not declared yet.
    Header,
    /// It starts a function whose declaration was faulty.
    BadHeader,
    /// It is the next piece of a function to compile.
    Body,
}

pub struct Queue<'a> {
    bytes: Table<'a, u8>,
    /// That of the last token, or 0 at the start of a statement.
    line: u32,
}

/// A place in the queue, and the token there.
#[derive(Clone, Copy)]
pub struct Reader {
    pub token: Token,
    /// Where the token ends.
    pub end: Index,
}

impl<'a> Queue<'a> {
    pub fn new(bytes: Table<'a, u8>) -> Self {
        Self { bytes, line: 0 }
    }

    pub fn end(&self) -> Index {
        self.bytes.end()
    }

    /// Appends a token. `text` is what a string holds.
    pub fn push(&mut self, &Token { kind, span, value }: &Token, text: &[u8]) -> Result<(), Full> {
        if self.line == 0 {
            self.bytes.push(Role::Declaration as u8)?;
        }
        let new_line = span.line != self.line;
        self.line = if kind == Kind::Stop { 0 } else { span.line };
        self.bytes.push(kind as u8 | if new_line { NEW_LINE } else { 0 })?;
        let numbers = [span.line.into(), span.column.into(), span.length.into(), value];
        for mut number in numbers.into_iter().take(3 + usize::from(kind.has_value())).skip(usize::from(!new_line)) {
            while number > 0x7F {
                self.bytes.push(number as u8 | 0x80)?;
                number >>= 7;
            }
            self.bytes.push(number as u8)?;
        }
        self.bytes.extend(if kind == Kind::Text { text } else { &[] })
    }

    pub fn remove(&mut self, start: Index, end: Index) {
        self.bytes.remove(start, end);
    }

    /// The role of the statement at `start`.
    pub fn role(&self, start: Index) -> Role {
        let roles = [Role::Declaration, Role::Header, Role::BadHeader, Role::Body];
        self.bytes.at(start).and_then(|&byte| roles.get(usize::from(byte))).copied().unwrap_or(Role::Declaration)
    }

    pub fn set_role(&mut self, start: Index, role: Role) {
        self.bytes.at_mut(start).into_iter().for_each(|byte| *byte = role as u8);
    }

    /// Reads the first token of the statement at `start`.
    pub fn read(&self, start: Index) -> Reader {
        let mut reader = Reader { token: Token { kind: Kind::Stop, span: Span::default(), value: 0 }, end: start };
        self.advance(&mut reader);
        reader
    }

    /// Reads the next token, which after a stop is the first of the next statement. Beyond the queue all are stops.
    pub fn advance(&self, Reader { token, end }: &mut Reader) {
        *end = end.saturating_add(Index::from(token.kind == Kind::Stop));
        let mut rest = self.bytes.between(*end, self.end()).iter();
        let Some(&first) = rest.next() else { return token.kind = Kind::Stop };
        let mut number = || {
            let (mut number, mut shift) = (0, 0);
            for &byte in rest.by_ref() {
                number |= u64::from(byte & 0x7F).wrapping_shl(shift);
                shift = shift.wrapping_add(7);
                if byte < 0x80 {
                    break;
                }
            }
            number
        };
        token.kind = Kind::from_byte(first & !NEW_LINE);
        if first & NEW_LINE != 0 {
            token.span.line = number() as u32;
        }
        (token.span.column, token.span.length) = (number() as u32, number() as u16);
        token.value = if token.kind.has_value() { number() } else { 0 };
        let text = if token.kind == Kind::Text { token.value as Index } else { 0 };
        *end = self.end().wrapping_sub(rest.len() as Index).wrapping_add(text);
    }

    /// What the string that `reader` is at holds.
    pub fn text(&self, reader: &Reader) -> &[u8] {
        self.bytes.between(reader.end.wrapping_sub(reader.token.value as Index), reader.end)
    }

    /// Goes to the stop of the reader's statement, and counts the tokens from here to there, both included.
    pub fn skip_statement(&self, reader: &mut Reader) -> usize {
        let mut count = 1;
        while reader.token.kind != Kind::Stop {
            self.advance(reader);
            count += 1;
        }
        count
    }
}
