//! Splits text into tokens, and drops the blanks and comments between them.

use super::{Fault, MAX_DIGITS};
use crate::emit::{Blame, Emitter, SymbolId};
use crate::encode::whitespace::Opcode;
use crate::error::Span;
use crate::input::{BadDigits, ByteSet, Cursor, Digits, Spill};
use crate::memory::Arena;
use crate::names::Scope;

/// A token that instructions are made of, and that a macro may hold.
#[derive(Clone, Copy)]
pub(super) enum Atom {
    Mnemonic(Opcode),
    Number(i64),
    Label(SymbolId),
    /// Stands for a token whose fault has been reported.
    Faulty,
}

#[derive(Clone, Copy)]
pub(super) enum Token<'t> {
    Atom(Atom),
    /// `.name:`
    Definition(SymbolId),
    /// `macro`
    Macro,
    /// Any other word.
    Name(&'t [u8]),
    Open,
    Close,
}

const FAULTY: Token<'_> = Token::Atom(Atom::Faulty);

/// What a run of word bytes is, by what came before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Run {
    Word,
    Label,
    Number,
    Negative,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Between,
    /// `word = [^ \t\n.:;\[\]*/\\'"#$-]+`
    Run(Run),
    /// `"'" · (byte | "\" byte) "'"`
    Quote,
    /// `"'\" · byte "'"`
    Escape,
    /// `"'" byte · "'"`
    Quoted(u8),
    /// The rest of faulty quotes.
    Misquoted,
    /// `"/" · ("/" | "*")`
    Slash,
    /// `("//" | ";") · byte* "\n"`
    LineComment,
    /// `"/*" · byte* "*/"`, and whether the last byte was a star.
    BlockComment(bool),
}

#[inline]
pub(super) fn in_word(byte: u8) -> bool {
    static WORD: ByteSet = ByteSet::all_but(b" \t\n\r.:;[]*/\\'\"#$-");
    WORD.has(byte)
}

/// The bit that tells the cases of a letter apart, in each of eight bytes.
const CASE: u64 = u64::from_le_bytes([0x20; 8]);

/// The word that `text` starts with and its length, if it is made of up to eight letters, all of one case. It comes in
/// lower case, as a little-endian number. Finding its end takes no branch.
#[inline(always)]
pub(super) fn keyword(&[ref head @ .., _]: &[u8; 9]) -> Option<(u64, usize)> {
    let bytes = u64::from_le_bytes(*head);
    // Letters have bit 6 set. So do a few other bytes, but no mnemonic holds those.
    let others = !bytes & CASE << 1;
    let length = others.trailing_zeros() as usize / 8;
    let kept = ((others & others.wrapping_neg()) >> 6).wrapping_sub(1);
    let (word, cases) = (bytes & kept, CASE & kept);
    (word & cases == cases || word & cases == 0).then_some((word | cases, length))
}

/// `mnemonic | "macro" | "MACRO" | word`
fn word(text: &[u8]) -> Token<'_> {
    let mut padded = [0; 9];
    padded.iter_mut().zip(text).for_each(|(to, from)| *to = *from);
    let name = keyword(&padded).filter(|&(_, length)| length == text.len()).map(|(name, _)| name);
    match name.and_then(Opcode::named) {
        Some(opcode) => Token::Atom(Atom::Mnemonic(opcode)),
        None if name == Some(const { bas_tables::split(b"macro").0 }) => Token::Macro,
        None => Token::Name(text),
    }
}

/// `number = "-"? ([0-9]{1,64} | "0x" [0-9a-fA-F]{1,64})`
#[inline]
fn number(text: &[u8], negative: bool) -> Result<i64, Fault> {
    let digits = text.strip_prefix(b"0x").map_or(Digits { text, base: 10 }, |text| Digits { text, base: 16 });
    match digits.value(negative) {
        Err(BadDigits::Empty | BadDigits::Digit(_)) => Err(Fault::Number),
        Ok(_) if digits.text.len() > MAX_DIGITS => Err(Fault::NumberLength),
        value => value.ok().and_then(|value| value.to()).ok_or(Fault::NumberRange),
    }
}

pub(super) struct Lexer<'a> {
    state: State,
    /// Where the token or comment being read starts.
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

    /// Takes one step, which may complete a token.
    #[inline(always)]
    pub fn step<'t, 'i: 't>(&'t mut self, cursor: &mut Cursor<'i>, out: &mut Emitter<'_>) -> Option<(Token<'t>, Span)> {
        let byte = cursor.peek()?;
        let run = match self.state {
            State::Run(run) => run,
            State::Between => {
                self.start = cursor.span();
                match byte {
                    b'0'..=b'9' => Run::Number,
                    b'.' | b'-' => {
                        cursor.advance(1);
                        if byte == b'.' { Run::Label } else { Run::Negative }
                    }
                    _ if in_word(byte) => Run::Word,
                    _ => return self.punctuation(byte, cursor, out).map(|token| (token, self.start)),
                }
            }
            _ => return self.quotes_or_comment(byte, cursor, out),
        };
        self.run(run, cursor, out)
    }

    /// `word | number | "." word ":"?`
    #[inline(always)]
    fn run<'t, 'i: 't>(
        &'t mut self,
        run: Run,
        cursor: &mut Cursor<'i>,
        out: &mut Emitter<'_>,
    ) -> Option<(Token<'t>, Span)> {
        let Some(text) = self.spill.run(cursor, in_word).blame(self.start, out).ok()? else {
            self.state = State::Run(run);
            return None;
        };
        self.state = State::Between;
        let span = cursor.since(self.start);
        let token = match run {
            Run::Word => Ok(word(text)),
            Run::Number | Run::Negative => {
                number(text, run == Run::Negative).map(|number| Token::Atom(Atom::Number(number))).blame(span, out)
            }
            Run::Label => match (text, cursor.eat(b':')) {
                ([], _) => Err(out.error(span, Fault::LabelName)),
                (_, true) => out.symbol(Scope::LABEL, text, span).map(Token::Definition),
                (_, false) => out.symbol(Scope::LABEL, text, span).map(|id| Token::Atom(Atom::Label(id))),
            },
        };
        Some((token.unwrap_or(FAULTY), span))
    }

    /// A byte between tokens that starts no run.
    #[inline(always)]
    fn punctuation(&mut self, byte: u8, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) -> Option<Token<'static>> {
        cursor.bump();
        self.state = match byte {
            b' ' | b'\t' | b'\n' => State::Between,
            b';' => State::LineComment,
            b'/' => State::Slash,
            b'\'' => State::Quote,
            b'[' => return Some(Token::Open),
            b']' => return Some(Token::Close),
            _ => return Some(self.refuse(Fault::Character(byte), State::LineComment, out)),
        };
        None
    }

    #[inline(always)]
    fn quotes_or_comment(
        &mut self,
        byte: u8,
        cursor: &mut Cursor<'_>,
        out: &mut Emitter<'_>,
    ) -> Option<(Token<'static>, Span)> {
        self.state = match (self.state, byte) {
            (State::Quote, b'\\') => State::Escape,
            (State::Escape, b'n') => State::Quoted(b'\n'),
            (State::Escape, b't') => State::Quoted(b'\t'),
            (State::Quote | State::Escape, _) => State::Quoted(byte),
            (State::Quoted(quoted), b'\'') => {
                let span = self.start.to(cursor.span());
                cursor.advance(1);
                self.state = State::Between;
                // The original reads it into a signed `char`.
                return Some((Token::Atom(Atom::Number(quoted.cast_signed().into())), span));
            }
            (State::Quoted(_), _) => return Some((self.refuse(Fault::Quotes, State::Misquoted, out), self.start)),
            (State::Slash, b'/') => State::LineComment,
            (State::Slash, b'*') => State::BlockComment(false),
            (State::Slash, _) => {
                return Some((self.refuse(Fault::Character(b'/'), State::LineComment, out), self.start));
            }
            (State::Misquoted, b'\'' | b'\n') | (State::LineComment, b'\n') | (State::BlockComment(true), b'/') => {
                State::Between
            }
            (State::LineComment, _) => {
                cursor.take_line();
                return None;
            }
            (State::BlockComment(_), b'*' | b'\n') => State::BlockComment(byte == b'*'),
            (State::BlockComment(_), _) => {
                cursor.take_while(|byte| !matches!(byte, b'*' | b'\n' | b'\r'));
                self.state = State::BlockComment(false);
                return None;
            }
            (state, _) => state,
        };
        cursor.bump();
        None
    }

    #[cold]
    fn refuse(&mut self, fault: Fault, resume: State, out: &mut Emitter<'_>) -> Token<'static> {
        out.error(self.start, fault);
        self.state = resume;
        FAULTY
    }

    /// Reports what is still open at the end, and tells whether nothing was.
    pub fn finish(&self, out: &mut Emitter<'_>) -> bool {
        match self.state {
            State::BlockComment(_) => out.error(Span { length: 2, ..self.start }, Fault::OpenComment),
            State::Quote | State::Escape | State::Quoted(_) => out.error(self.start, Fault::Quotes),
            _ => return true,
        };
        false
    }
}
