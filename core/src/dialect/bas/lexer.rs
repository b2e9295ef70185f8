//! Cuts BAS text into tokens. A token's text is a piece of the caller's input, unless a chunk boundary divides it.

use super::Fault;
use crate::error::{Full, Span};
use crate::input::{ByteSet, Cursor, NAME, Spill, digit};
use crate::memory::Arena;
use crate::value::Sense;

/// Mnemonics have modifiers and a predicate, vector registers an arrangement, and the Z80 has `af'`.
pub(super) static WORD: ByteSet = ByteSet::alphanumeric_and(b"_.|'");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A mnemonic, a register, a key or a bare number.
    Word,
    /// `.name`
    Directive,
    /// `$digits`, with its sign taken off.
    Literal(Sense),
    /// `:name`
    Label,
    /// `%name`
    Relative,
    /// `%>name`
    Ahead,
    /// `%<name`
    Behind,
    /// `%.`
    Here,
    /// `!name`
    Constant,
    /// `@name`
    ExternalLabel,
    /// `^name`
    ExternalConstant,
    /// Punctuation, a sigil with no name, or a newline. A string stands between two `"` marks.
    Mark(u8),
    /// `|>`
    SignedShift,
    /// A piece of a string.
    Text,
    /// An escape in a string.
    Escaped(u8),
    /// The start of a comment that looks like another assembler's immediate.
    Hash,
    Faulty(Fault),
    /// The end of the source.
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    /// Without its sigil.
    pub text: &'t [u8],
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Between,
    /// In the name or digits of a token of this kind.
    Run(Kind),
    /// After `$`, `%`, `|` or `#`, whose meaning the next byte decides.
    After(u8),
    Comment,
    String,
    /// After a backslash.
    Escape,
    /// After `\x`, and perhaps its first digit.
    Hex(Option<u8>),
}

pub(super) struct Lexer<'a> {
    state: State,
    /// Where the current token starts.
    start: Span,
    spill: Spill<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { state: State::Between, start: Span::default(), spill: Spill::new(arena) }
    }

    /// Whether the next byte starts a token.
    #[inline]
    pub fn is_between_tokens(&self) -> bool {
        self.state == State::Between
    }

    /// The next token, unless the chunk ends first.
    pub fn next<'t, 'i: 't>(
        &'t mut self,
        cursor: &mut Cursor<'i>,
        in_brackets: bool,
    ) -> Result<Option<Token<'t>>, Full> {
        if self.state == State::Between {
            cursor.skip_blanks();
        }
        let (kind, text) = loop {
            let Some(byte) = cursor.peek() else { return Ok(None) };
            match self.state {
                State::Run(kind) => {
                    let set = if matches!(kind, Kind::Word) { &WORD } else { &NAME };
                    let dotted = matches!(kind, Kind::Literal(_));
                    let wanted = |byte| set.has(byte) || (dotted && byte == b'.');
                    let Some(text) = self.spill.run(cursor, wanted)? else { return Ok(None) };
                    self.state = State::Between;
                    break (if text.is_empty() { nameless(kind) } else { kind }, text);
                }
                State::String if !matches!(byte, b'"' | b'\\' | b'\n') => {
                    self.start = cursor.span();
                    break (Kind::Text, cursor.take_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r')));
                }
                _ => {
                    if let Some(kind) = self.step(byte, cursor, in_brackets) {
                        break (kind, &[][..]);
                    }
                }
            }
        };
        let span = if kind == Kind::Mark(b'\n') { self.start } else { cursor.since(self.start) };
        Ok(Some(Token { kind, text, span }))
    }

    /// One transition on `byte`, which may complete a token that has no text.
    fn step(&mut self, byte: u8, cursor: &mut Cursor<'_>, in_brackets: bool) -> Option<Kind> {
        use State::{After, Between, Comment, Escape, Hex, Run};
        const TAKE: bool = true;
        const LEAVE: bool = false;

        if matches!(self.state, Between | State::String) {
            self.start = cursor.span();
        }
        let (take, state, token) = match (self.state, byte) {
            (Between, b' ' | b'\t') => {
                cursor.skip_blanks();
                return None;
            }
            (Between, _) if NAME.has(byte) => (LEAVE, Run(Kind::Word), None),
            (Between, b'.') => (TAKE, Run(Kind::Directive), None),
            (Between, b':') => (TAKE, Run(Kind::Label), None),
            (Between, b'!') => (TAKE, Run(Kind::Constant), None),
            (Between, b'@') => (TAKE, Run(Kind::ExternalLabel), None),
            (Between, b'^') => (TAKE, Run(Kind::ExternalConstant), None),
            (Between, b'$' | b'%' | b'|' | b'#') => (TAKE, After(byte), None),
            (Between, b'"') => (TAKE, State::String, Some(Kind::Mark(byte))),
            (Between, b'`') => (TAKE, Between, Some(Kind::Faulty(Fault::Macro))),
            (Between, b'\n' | b'&' | b'('..=b'-' | b'/' | b';' | b'<' | b'>' | b'[' | b']' | b'{' | b'}' | b'~') => {
                (TAKE, Between, Some(Kind::Mark(byte)))
            }
            (Between, _) => (TAKE, Between, Some(Kind::Faulty(Fault::Character(byte)))),

            (After(b'$'), b'+') => (TAKE, Run(Kind::Literal(Sense::Plus)), None),
            (After(b'$'), b'-') => (TAKE, Run(Kind::Literal(Sense::Minus)), None),
            (After(b'$'), _) => (LEAVE, Run(Kind::Literal(Sense::Unsigned)), None),
            (After(b'%'), b'>') => (TAKE, Run(Kind::Ahead), None),
            (After(b'%'), b'<') => (TAKE, Run(Kind::Behind), None),
            (After(b'%'), b'.') => (TAKE, Between, Some(Kind::Here)),
            (After(b'%'), _) => (LEAVE, Run(Kind::Relative), None),
            (After(b'|'), b'>') => (TAKE, Between, Some(Kind::SignedShift)),
            (After(b'|'), _) => (LEAVE, Between, Some(Kind::Mark(b'|'))),
            (After(_), b'0'..=b'9') if in_brackets => (LEAVE, Run(Kind::Literal(Sense::Unsigned)), None),
            (After(_), _) if looks_like_a_number(byte) => (LEAVE, Comment, Some(Kind::Hash)),
            (After(_) | Comment, _) => {
                cursor.take_line();
                (LEAVE, if cursor.is_empty() { Comment } else { Between }, None)
            }

            (State::String, b'"') => (TAKE, Between, Some(Kind::Mark(byte))),
            (State::String, b'\\') => (TAKE, Escape, None),
            (State::String | Escape | Hex(_), b'\n') => (LEAVE, Between, Some(Kind::Faulty(Fault::Unclosed(b'"')))),
            (Escape, b'x') => (TAKE, Hex(None), None),
            (Escape, _) if let Some(byte) = escaped(byte) => (TAKE, State::String, Some(Kind::Escaped(byte))),
            (Hex(None), _) if digit(byte) < 16 => (TAKE, Hex(Some(digit(byte))), None),
            (Hex(Some(high)), _) if digit(byte) < 16 => {
                (TAKE, State::String, Some(Kind::Escaped(high << 4 | digit(byte))))
            }
            (State::String | Escape | Hex(_) | Run(_), _) => (LEAVE, State::String, Some(Kind::Faulty(Fault::Escape))),
        };
        if take {
            cursor.bump();
        }
        self.state = state;
        token
    }
}

/// Whether a comment that starts with this byte may be another assembler's immediate.
#[inline]
pub(super) fn looks_like_a_number(first: u8) -> bool {
    matches!(first, b'0'..=b'9' | b'-' | b'$')
}

/// What a sigil is when no name follows it.
fn nameless(kind: Kind) -> Kind {
    match kind {
        Kind::Directive => Kind::Mark(b'.'),
        Kind::Constant => Kind::Mark(b'!'),
        Kind::ExternalConstant => Kind::Mark(b'^'),
        Kind::Literal(_) => Kind::Faulty(Fault::NoDigits),
        _ => Kind::Faulty(Fault::Expected(super::Expected::Name)),
    }
}

fn escaped(letter: u8) -> Option<u8> {
    Some(match letter {
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'0' => 0,
        b'\\' | b'"' => letter,
        _ => return None,
    })
}
