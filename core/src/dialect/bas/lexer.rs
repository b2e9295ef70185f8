//! Cuts BAS text into tokens. A token's text is a piece of the caller's input, unless a chunk boundary divides it.

use super::token::{Kind, Token};
use crate::emit::{Blame, Emitter};
use crate::error::Span;
use crate::input::{Cursor, Spill, digit};
use crate::memory::Arena;

const HURRIED: bool = cfg!(not(target_os = "none"));

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Between,
    String,
    /// After a mark whose meaning the next byte decides.
    Sigil,
    /// In a name or digits.
    Run,
    Comment,
    /// After a backslash.
    Escape,
    /// After `\x`.
    HighDigit,
    LowDigit,
}

/// The marks that a second byte changes, and what they then are.
static PAIRS: [(Kind, u8, Kind, State); 6] = [
    (Kind::Literal, b'+', Kind::Positive, State::Run),
    (Kind::Literal, b'-', Kind::Negative, State::Run),
    (Kind::Relative, b'>', Kind::Ahead, State::Run),
    (Kind::Relative, b'<', Kind::Behind, State::Run),
    (Kind::Relative, b'.', Kind::Here, State::Between),
    (Kind::Bar, b'>', Kind::SignedShift, State::Between),
];

/// The letters after a backslash, and the bytes that they stand for.
static ESCAPES: [[u8; 2]; 6] = [*b"n\n", *b"r\r", *b"t\t", *b"0\0", *b"\\\\", *b"\"\""];

#[repr(C)]
pub(super) struct Lexer<'a> {
    state: State,
    /// What the current token is so far.
    kind: Kind,
    /// The text of a mark or an escape.
    byte: u8,
    /// Where the current token starts.
    start: Span,
    spill: Spill<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { state: State::Between, kind: Kind::Word, byte: 0, start: Span::default(), spill: Spill::new(arena) }
    }

    /// Whether the next byte starts a token.
    #[inline]
    pub fn is_between_tokens(&self) -> bool {
        self.state == State::Between
    }

    /// The next token, unless the chunk ends first.
    #[inline(never)]
    pub fn next<'t, 'i: 't, 'e>(
        &'t mut self,
        cursor: &mut Cursor<'i>,
        in_brackets: bool,
        out: &'t mut Emitter<'e>,
    ) -> Option<Token<'t, 'e>> {
        let text = loop {
            let byte = cursor.peek()?;
            if matches!(self.state, State::Between | State::String) {
                self.start = cursor.span();
            }
            match self.state {
                State::Run => {
                    // Mnemonics have modifiers and a predicate, vector registers an arrangement, and the Z80 has `af'`.
                    let last = match self.kind {
                        Kind::Word => Kind::Bar,
                        kind if kind.is_literal() => Kind::Dot,
                        _ => Kind::Word,
                    };
                    let text =
                        self.spill.run(cursor, |byte| Kind::of(byte) <= last).blame(cursor.span(), out).ok()??;
                    (self.state, self.kind) = (State::Between, completed(self.kind, text));
                    break text;
                }
                // These two only do faster what the steps would.
                State::String if HURRIED && !matches!(byte, b'"' | b'\\' | b'\n') => {
                    self.kind = Kind::Text;
                    break cursor.take_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
                }
                State::Comment if HURRIED && byte != b'\n' => _ = cursor.take_line(),
                _ => {
                    if self.step(byte, in_brackets) {
                        cursor.bump();
                    }
                    if self.kind != Kind::Blank && !matches!(self.state, State::Sigil | State::Run) {
                        break core::slice::from_ref(&self.byte);
                    }
                }
            }
        };
        let span = if self.kind == Kind::Newline { self.start } else { cursor.since(self.start) };
        Some(Token { kind: self.kind, text, span, out })
    }

    /// One transition on `byte`. Tells whether that is used up.
    #[cfg_attr(target_os = "none", inline(never))]
    fn step(&mut self, byte: u8, in_brackets: bool) -> bool {
        use State::{Between, Comment, Escape, HighDigit, LowDigit, Run, Sigil, String};
        const TAKE: bool = true;
        const LEAVE: bool = false;

        let (previous, next) = (core::mem::replace(&mut self.byte, byte), Kind::of(byte));
        let take;
        (take, self.state, self.kind) = match self.state {
            Between => match next {
                Kind::Word => (LEAVE, Run, next),
                Kind::Quote => (TAKE, String, next),
                Kind::Dot | Kind::Bang | Kind::Caret | Kind::Label | Kind::ExternalLabel => (TAKE, Run, next),
                Kind::Literal | Kind::Relative | Kind::Bar | Kind::Hash => (TAKE, Sigil, next),
                _ => (TAKE, Between, next),
            },
            Sigil if let Some(&(.., kind, state)) = PAIRS.iter().find(|pair| (pair.0, pair.1) == (self.kind, byte)) => {
                (TAKE, state, kind)
            }
            Sigil => match self.kind {
                Kind::Bar => (LEAVE, Between, Kind::Bar),
                Kind::Hash if in_brackets && byte.is_ascii_digit() => (LEAVE, Run, Kind::Literal),
                Kind::Hash => (LEAVE, Comment, if looks_like_a_number(byte) { Kind::Hash } else { Kind::Blank }),
                kind => (LEAVE, Run, kind),
            },
            Comment if byte != b'\n' => (TAKE, Comment, Kind::Blank),
            Comment | Run => (LEAVE, Between, Kind::Blank),

            _ if byte == b'\n' => (LEAVE, Between, Kind::Unclosed),
            String if byte == b'"' => (TAKE, Between, next),
            String if byte == b'\\' => (TAKE, Escape, Kind::Blank),
            String => (TAKE, String, Kind::Text),
            Escape if byte == b'x' => (TAKE, HighDigit, Kind::Blank),
            Escape if let Some(escape) = ESCAPES.iter().find(|escape| escape[0] == byte) => {
                self.byte = escape[1];
                (TAKE, String, Kind::Text)
            }
            HighDigit if digit(byte) < 16 => (TAKE, LowDigit, Kind::Blank),
            LowDigit if digit(byte) < 16 => {
                self.byte = digit(previous) << 4 | digit(byte);
                (TAKE, String, Kind::Text)
            }
            Escape | HighDigit | LowDigit => (LEAVE, String, Kind::BadEscape),
        };
        take
    }
}

/// Whether a comment that starts with this byte may be another assembler's immediate.
#[inline]
pub(super) fn looks_like_a_number(first: u8) -> bool {
    matches!(first, b'0'..=b'9' | b'-' | b'$')
}

/// What a token that began as `kind` is, with `text` after its sigil.
fn completed(kind: Kind, text: &[u8]) -> Kind {
    let (named, nameless) = match kind {
        Kind::Dot => (Kind::Directive, kind),
        Kind::Bang => (Kind::Constant, kind),
        Kind::Caret => (Kind::ExternalConstant, kind),
        _ => (kind, if kind.is_literal() { Kind::NoDigits } else { Kind::NoName }),
    };
    if text.is_empty() { nameless } else { named }
}
