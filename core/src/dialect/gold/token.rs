//! The tokens.

use crate::error::Span;
use crate::memory::Index;

/// Declares each kind of token with its spelling.
macro_rules! kinds {
    ($($kind:ident $text:literal)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
        pub enum Kind { $($kind),* }

        static KINDS: &[Kind] = &[$(Kind::$kind),*];
        static SPELLINGS: &[&str] = &[$($text),*];
    };
}
kinds! {
    // In the order of their types.
    U8 "u8" U16 "u16" U24 "u24" U32 "u32" I8 "i8" I16 "i16" I24 "i24" I32 "i32" Bool "bool"
    // With those above, the tokens that can end an expression or a type.
    Name "" Number "" Text "" True "true" False "false" CloseParen ")" CloseBracket "]"
    OpenParen "(" OpenBracket "[" Colon ":" Semicolon ";" Dot "." Comma "," At "@" Ampersand "&" Arrow "->"
    Assign "=" AddAssign "+=" SubtractAssign "-=" Mut "mut" Stash "stash" In "in" To "to" Then "then" Do "do"
    Or "or" And "and" Not "not" Equal "==" NotEqual "!=" Less "<" AtMost "<=" Greater ">" AtLeast ">="
    Plus "+" Minus "-" Star "*" Slash "/" ShiftLeft "<<" ShiftRight ">>"
    Bitxor "bitxor" Bitor "bitor" Bitand "bitand" Bitnot "bitnot"
    // `Bad` was reported by the lexer. `Stop` ends each statement in the queue.
    Bad "" Stop ""
    // The keywords that start a statement. From `Else` on, they are all of it.
    Fun "fun" Isr "isr" Use "use" Constant "constant" Let "let" If "if" Elseif "elseif" While "while" For "for"
    Return "return" Else "else" End "end" Break "break" Continue "continue" Endfun "endfun" Endisr "endisr"
}

impl Kind {
    pub fn from_byte(byte: u8) -> Self {
        KINDS.get(usize::from(byte)).copied().unwrap_or(Self::Stop)
    }

    /// The keyword, operator or delimiter that is written so. `text` is not empty.
    pub fn spelled(text: &[u8]) -> Option<Self> {
        SPELLINGS.iter().position(|spelling| spelling.as_bytes() == text).map(|index| Self::from_byte(index as u8))
    }

    pub fn spelling(self) -> &'static [u8] {
        SPELLINGS.get(self as usize).copied().unwrap_or_default().as_bytes()
    }

    pub fn has_value(self) -> bool {
        matches!(self, Self::Name | Self::Number | Self::Text)
    }

    /// Whether a statement surely starts with this token, after `previous`. `nested` is whether a bracket is open.
    pub fn starts_statement(self, previous: Self, nested: bool) -> bool {
        match self {
            _ if matches!(previous, Self::Then | Self::Do) || previous >= Self::Else => true,
            Self::Fun | Self::Isr => !matches!(previous, Self::Ampersand | Self::Mut),
            Self::Name | Self::At => previous <= Self::CloseBracket && !nested,
            _ => self >= Self::Use,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// A number, the index of a name, or the length of a string.
    pub value: u64,
}

impl Token {
    pub fn name(&self) -> Index {
        self.value as Index
    }
}
