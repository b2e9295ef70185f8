//! Cuts text into tokens. Comments and hints end here.

use super::Fault;
use super::number::{self, Mantissa};
use super::token::{Atom, Token, atom, is_name};
use crate::Span;
use crate::input::{ByteSet, Cursor, NAME, Spill};
use crate::memory::Arena;

/// What a word holds after its sigil.
static WORD: ByteSet = ByteSet::alphanumeric_and(b"_.");

/// The sigil of a word that has none.
const BARE: u8 = 0;

#[derive(Clone, Copy)]
enum State {
    Between,
    /// `word = (":" | "!" | "%" | "$")? (letter | digit | "_" | ".")*`
    Word {
        sigil: u8,
    },
    /// The digits after the sign in `1.5e-3`.
    Exponent {
        negative: bool,
    },
    /// ``hint = "`" identifier | "'" identifier?``
    Hint {
        shadow: bool,
    },
    /// `string = '"' byte+ '"'`
    String,
    /// `comment = ";" byte*`
    Comment,
    /// One back-tick starts a hint, if it touches a register; two start a documentation line, and three a block.
    Ticks {
        count: u8,
        touching: bool,
    },
    DocumentationLine,
    /// `ticks` may be the first of the three that end it.
    DocumentationBlock {
        ticks: u8,
    },
}

pub(super) struct Lexer<'a> {
    state: State,
    /// Where the current token starts.
    start: Span,
    /// The column after the last blank.
    spaced: u32,
    mantissa: Mantissa,
    spill: Spill<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        let (start, mantissa) = (Span::default(), Mantissa::default());
        Self { state: State::Between, start, spaced: 0, mantissa, spill: Spill::new(arena) }
    }

    /// A file has ended. Gives the start of the block that it leaves open, if any.
    pub fn end(&mut self) -> Option<Span> {
        let state = core::mem::replace(&mut self.state, State::Between);
        matches!(state, State::DocumentationBlock { .. }).then_some(Span { length: 3, ..self.start })
    }

    /// Whether the next byte is in no token or comment yet.
    #[inline]
    pub fn is_between(&self) -> bool {
        matches!(self.state, State::Between)
    }

    /// Notes that something else has read on, and the column after the blanks that it passed last, if it did.
    #[inline]
    pub fn passed(&mut self, column: Option<u32>) {
        self.spaced = column.unwrap_or(0);
    }

    /// Reads on, as far as the end of one token at most.
    pub fn step<'t, 'i: 't>(&'t mut self, cursor: &mut Cursor<'i>) -> Option<(Token<'t>, Span)> {
        let sigil = match self.state {
            State::Between => {
                let blanks = cursor.take_while(|byte| byte == b' ' || byte == b'\t');
                self.start = cursor.span();
                if !blanks.is_empty() {
                    self.spaced = self.start.column;
                }
                match cursor.peek()? {
                    byte if WORD.has(byte) => BARE,
                    sigil @ (b':' | b'!' | b'%' | b'$') => {
                        cursor.advance(1);
                        sigil
                    }
                    byte => return self.punctuation(byte, cursor).map(|token| (token, self.start)),
                }
            }
            State::Word { sigil } => sigil,
            _ => {
                let start = self.start;
                return self.go_on(cursor).map(|token| (token, cursor.since(start)));
            }
        };
        let start = self.start;
        self.word(sigil, cursor).map(|token| (token, cursor.since(start)))
    }

    #[inline]
    fn punctuation(&mut self, byte: u8, cursor: &mut Cursor<'_>) -> Option<Token<'static>> {
        cursor.bump();
        self.state = match byte {
            b'\n' => {
                self.spaced = 0;
                return Some(Token::LineEnd);
            }
            b'+' | b'-' | b'*' | b'/' | b'^' | b'(' | b')' | b'[' | b']' | b',' | b'#' | b'~' | b'?' => {
                return Some(Token::Mark(byte));
            }
            b';' => State::Comment,
            b'"' => State::String,
            b'`' => State::Ticks { count: 1, touching: false },
            _ => return Some(Token::Bad(Fault::Character(byte))),
        };
        None
    }

    #[inline]
    fn word<'t, 'i: 't>(&'t mut self, sigil: u8, cursor: &mut Cursor<'i>) -> Option<Token<'t>> {
        let text = match self.spill.run(cursor, |byte| WORD.has(byte)) {
            Ok(Some(text)) => text,
            unfinished => {
                self.state = State::Word { sigil };
                return unfinished.err().map(Token::Full);
            }
        };
        self.state = State::Between;
        let next = cursor.peek()?;
        let token = match (sigil, text) {
            (BARE, [b'A'..=b'Z' | b'a'..=b'z', ..]) => Token::of_atom(Atom::new(text)),
            (BARE, [b'0'..=b'9', ..]) if let Some(number) = number::decimal(text) => Token::Whole(number),
            (BARE, [digits @ .., b'e' | b'E'])
                if let (b'+' | b'-', Some(mantissa)) = (next, Mantissa::read(digits)) =>
            {
                cursor.advance(1);
                (self.state, self.mantissa) = (State::Exponent { negative: next == b'-' }, mantissa);
                return None;
            }
            (BARE, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => number::float(text),
            (b'$', _) => number::packed(text, 4, 8),
            (b'%', [b'0'..=b'9', ..]) => number::packed(text, 1, 32),
            (b':', [b'.', name @ ..] | name) if is_name(name) => Token::Label(text),
            (b'!', _) if is_name(text) => Token::Constant(text),
            (b'%', _) if is_name(text) => Token::Type(text),
            _ => Token::Bad(Fault::Name),
        };
        Some(match (next, token) {
            (b' ' | b'\t', Token::Times { .. }) => Token::Times { spaced: self.spaced == self.start.column },
            (b'\'', Token::Register { name, .. }) => {
                cursor.advance(1);
                self.state = State::Hint { shadow: true };
                Token::Register { name, shadow: true }
            }
            (b'`', Token::Register { .. } | Token::Condition(_) | Token::Times { .. } | Token::Atom(atom::Y)) => {
                (self.state, self.start) = (State::Ticks { count: 0, touching: true }, cursor.span());
                token
            }
            // These start a word but do not end one. A label and its colon the other way round is a common slip.
            (b':' | b'!' | b'%' | b'$', _) => {
                cursor.advance(1);
                Token::Bad(Fault::Name)
            }
            _ => token,
        })
    }

    /// The states that most lines never reach.
    fn go_on<'t, 'i: 't>(&'t mut self, cursor: &mut Cursor<'i>) -> Option<Token<'t>> {
        let state = self.state;
        let run = match state {
            State::Between | State::Word { .. } => return None,
            State::Comment => {
                cursor.take_line();
                self.state = cursor.peek().map_or(state, |_| State::Between);
                return None;
            }
            State::Ticks { count, touching } => return self.ticks(count, touching, cursor),
            State::DocumentationLine if cursor.peek()? == b'\n' => {
                self.state = State::Between;
                return Some(Token::Documentation(b"\n"));
            }
            State::DocumentationLine => return Some(Token::Documentation(cursor.take_line())),
            State::DocumentationBlock { ticks } => return self.block(ticks, cursor).map(Token::Documentation),
            State::String => self.spill.run(cursor, |byte| !matches!(byte, b'"' | b'\n' | b'\r')),
            State::Exponent { .. } => self.spill.run(cursor, |byte| WORD.has(byte)),
            State::Hint { .. } => self.spill.run(cursor, |byte| NAME.has(byte)),
        };
        let text = match run {
            Ok(text) => text?,
            Err(full) => return Some(Token::Full(full)),
        };
        self.state = State::Between;
        match state {
            State::Exponent { negative } => Some(self.mantissa.raised(negative, text)),
            State::Hint { shadow } if is_name(text) || (shadow && text.is_empty()) => None,
            State::Hint { .. } => Some(Token::Bad(Fault::Hint)),
            _ if !cursor.eat(b'"') => Some(Token::Bad(Fault::OpenString)),
            _ if text.is_empty() => Some(Token::Bad(Fault::EmptyString)),
            _ => Some(Token::String(text)),
        }
    }

    fn ticks(&mut self, count: u8, touching: bool, cursor: &mut Cursor<'_>) -> Option<Token<'static>> {
        cursor.peek()?;
        self.state = match (count, cursor.eat(b'`')) {
            (2, true) => State::DocumentationBlock { ticks: 0 },
            (_, true) => State::Ticks { count: count + 1, touching },
            (2, false) => State::DocumentationLine,
            _ if touching => State::Hint { shadow: false },
            _ => State::Between,
        };
        matches!(self.state, State::Between).then_some(Token::Bad(Fault::Hint))
    }

    /// The next piece of a documentation block.
    fn block<'i>(&mut self, ticks: u8, cursor: &mut Cursor<'i>) -> Option<&'i [u8]> {
        cursor.peek()?;
        if cursor.eat(b'`') {
            self.state = if ticks == 2 { State::Between } else { State::DocumentationBlock { ticks: ticks + 1 } };
            return (ticks == 2).then_some(b"\n");
        }
        self.state = State::DocumentationBlock { ticks: 0 };
        Some(match ticks {
            0 if cursor.eat(b'\n') => b"\n",
            0 => cursor.take_while(|byte| !matches!(byte, b'`' | b'\n' | b'\r')),
            1 => b"`",
            _ => b"``",
        })
    }
}
