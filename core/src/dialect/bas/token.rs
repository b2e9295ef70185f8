//! Tokens, and the ways to refuse one.

use super::keywords::Keywords;
use super::{Expected, Fault};
use crate::emit::{Emitter, Result, SymbolId};
use crate::error::{self, Failed, Span};
use crate::names::Scope;

/// What a token is. The kinds up to `Bar` are also those of the bytes that a name, a literal or a word may hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(super) enum Kind {
    /// A mnemonic, a register, a key or a bare number.
    Word,
    Dot,
    Prime,
    Bar,
    Caret,
    Plus,
    Minus,
    Star,
    Slash,
    Less,
    Greater,
    /// `|>`
    SignedShift,
    Ampersand,
    Bang,
    Tilde,
    /// A string stands between two of these.
    Quote,
    Comma,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    OpenParen,
    /// `.name`
    Directive,
    Semicolon,
    Newline,
    CloseParen,
    /// The end of the source.
    End,
    /// The start of a comment that looks like another assembler's immediate.
    Hash,
    /// `:name`
    Label,
    /// `@name`
    ExternalLabel,
    /// `%name`
    Relative,
    /// `$digits`
    Literal,
    /// `$+digits`
    Positive,
    /// `$-digits`
    Negative,
    /// `!name`
    Constant,
    /// `^name`
    ExternalConstant,
    /// `%>name`
    Ahead,
    /// `%<name`
    Behind,
    /// `%.`
    Here,
    /// A piece of a string, or what an escape in it stands for.
    Text,
    /// A byte that starts no token.
    Stray,
    Backtick,
    NoDigits,
    NoName,
    BadEscape,
    /// The line ends in a string.
    Unclosed,
    /// No token at all.
    Blank,
}

impl Kind {
    /// What a token that starts with `byte` is, until the next byte says more.
    #[inline]
    pub fn of(byte: u8) -> Self {
        const fn of(byte: u8) -> Kind {
            match byte {
                b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Kind::Word,
                b'.' => Kind::Dot,
                b'\'' => Kind::Prime,
                b'|' => Kind::Bar,
                b'^' => Kind::Caret,
                b'+' => Kind::Plus,
                b'-' => Kind::Minus,
                b'*' => Kind::Star,
                b'/' => Kind::Slash,
                b'<' => Kind::Less,
                b'>' => Kind::Greater,
                b'&' => Kind::Ampersand,
                b'!' => Kind::Bang,
                b'~' => Kind::Tilde,
                b'"' => Kind::Quote,
                b',' => Kind::Comma,
                b'[' => Kind::OpenBracket,
                b']' => Kind::CloseBracket,
                b'{' => Kind::OpenBrace,
                b'}' => Kind::CloseBrace,
                b'(' => Kind::OpenParen,
                b')' => Kind::CloseParen,
                b';' => Kind::Semicolon,
                b'\n' => Kind::Newline,
                b'#' => Kind::Hash,
                b':' => Kind::Label,
                b'@' => Kind::ExternalLabel,
                b'%' => Kind::Relative,
                b'$' => Kind::Literal,
                b'`' => Kind::Backtick,
                b' ' | b'\t' => Kind::Blank,
                _ => Kind::Stray,
            }
        }
        static ASCII: [Kind; 128] = {
            let (mut kinds, mut byte) = ([Kind::Stray; _], 0);
            #[allow(clippy::indexing_slicing, reason = "the compiler runs this")]
            while byte < kinds.len() {
                kinds[byte] = of(byte as u8);
                byte += 1;
            }
            kinds
        };
        ASCII.get(usize::from(byte)).copied().unwrap_or(Self::Stray)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Self::Literal | Self::Positive | Self::Negative)
    }

    /// Whether it ends a statement that is complete.
    pub fn ends_line(self) -> bool {
        matches!(self, Self::Newline | Self::CloseParen | Self::End)
    }
}

/// The token at hand, with the emitter that takes what it means and what is wrong with it.
#[repr(C)]
pub(super) struct Token<'t, 'a> {
    pub span: Span,
    pub kind: Kind,
    pub out: &'t mut Emitter<'a>,
    /// Without its sigil and sign.
    pub text: &'t [u8],
}

impl Token<'_, '_> {
    /// Reports a fault of this token.
    #[inline(never)]
    pub fn refuse(&mut self, fault: Fault) -> Failed {
        self.out.error(self.span, fault)
    }

    /// Reports a fault of this token's name.
    pub fn refuse_name(&mut self, fault: impl Into<error::Fault>) -> Failed {
        self.out.error_about(self.span, fault, self.text)
    }

    /// Reports that this token is not what the grammar allows.
    #[inline(never)]
    pub fn unexpected(&mut self, expected: Expected) -> Failed {
        self.refuse(match self.kind {
            Kind::Stray | Kind::Prime => Fault::Character(self.first()),
            Kind::Backtick => Fault::Macro,
            Kind::NoDigits => Fault::NoDigits,
            Kind::NoName => Fault::Expected(Expected::Name),
            Kind::BadEscape => Fault::Escape,
            Kind::Unclosed => Fault::Unclosed(b'"'),
            _ => Fault::Expected(expected),
        })
    }

    /// Requires this token to be `mark`.
    pub fn expect(&mut self, mark: u8) -> Result {
        if self.kind == Kind::of(mark) { Ok(()) } else { Err(self.unexpected(Expected::Mark(mark))) }
    }

    /// Requires this token to be one of `keywords`.
    pub fn keyword<T>(&mut self, keywords: &Keywords<T>, expected: Expected) -> Result<&'static T> {
        keywords.find(self.text).filter(|_| self.kind == Kind::Word).ok_or_else(|| self.unexpected(expected))
    }

    /// The number of a lane or a bit, which has no `$`. Any that is too large is the largest.
    pub fn index(&mut self) -> Result<u8> {
        let append = |number: u32, byte: &u8| Some((number * 10 + char::from(*byte).to_digit(10)?).min(u8::MAX.into()));
        match self.text.iter().try_fold(0, append) {
            Some(number) if self.kind == Kind::Word => Ok(number as u8),
            _ => Err(self.unexpected(Expected::Index)),
        }
    }

    /// The first byte of its text, or 0.
    pub fn first(&self) -> u8 {
        self.text.first().copied().unwrap_or(0)
    }

    /// Like [`unexpected`](Self::unexpected), where this may be a number that lacks its `$`.
    pub fn unexpected_word(&mut self, expected: Expected) -> Failed {
        let is_number = self.kind == Kind::Word && self.first().is_ascii_digit();
        if is_number { self.refuse(Fault::BareNumber) } else { self.unexpected(expected) }
    }

    /// Lengthens `span` to take in this token.
    #[inline(never)]
    pub fn extend(&self, span: &mut Span) {
        span.length = span.to(self.span).length;
    }

    /// The symbol that has this token's name in `scope`.
    pub fn symbol(&mut self, scope: Scope) -> Result<SymbolId> {
        self.out.symbol(scope, self.text, self.span)
    }
}
