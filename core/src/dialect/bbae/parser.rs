//! Takes a line a token at a time.
//!
//! ```text
//! line = (command | NAME "=" operation) decorator*
//! ```
//!
//! A keyword's [grammar](Keyword::grammar) is the list of states that the rest of its line passes through.

use super::compiler::Compiler;
use super::keywords::{self, Command, Keyword, Operation};
use super::literal::{Literal, is_numeric};
use super::types::{Aggregate, MAX_SIZE, Type};
use super::values::{Binding, poison};
use super::{Expected, Fault};
use crate::emit::{Blame, Emitter, Result, SymbolId};
use crate::error::Span;
use crate::memory::{Index, NONE};

/// What the tokens of the current line have given so far.
pub(super) struct Line {
    /// The states that are still to come.
    pub expected: &'static [Expected],
    /// A first token that is a command, unless `=` follows it.
    head: Option<(&'static str, Command)>,
    pub keyword: Option<Keyword>,
    /// That of the keyword, or until then of the first token.
    pub span: Span,
    /// That of the latest token.
    pub last: Span,
    /// The binding that it defines.
    pub name: Index,
    /// The block or the symbol that it names.
    pub target: Index,
    /// It is the first to name its block.
    pub introduces: bool,
    pub ty: Type,
    /// The type that its tokens are in the middle of.
    aggregate: Option<Aggregate>,
    /// Its whole number, or how far its list has come.
    pub count: u32,
    /// The registers that its inline code writes and reads.
    pub outputs: u32,
    pub inputs: u32,
    pub is_private: bool,
    pub is_volatile: bool,
    pub is_faulty: bool,
}

impl Line {
    pub const EMPTY: Self = Self {
        expected: &[Expected::Statement],
        head: None,
        keyword: None,
        span: Span { file: 0, line: 0, column: 0, length: 0 },
        last: Span { file: 0, line: 0, column: 0, length: 0 },
        name: NONE,
        target: NONE,
        introduces: false,
        ty: Type::VOID,
        aggregate: None,
        count: 0,
        outputs: 0,
        inputs: 0,
        is_private: false,
        is_volatile: false,
        is_faulty: false,
    };

    pub fn is(&self, command: Command) -> bool {
        self.keyword == Some(Keyword::Command(command))
    }

    fn wants_text(&self) -> bool {
        let is_due = self.is(Command::AsmClobber) && matches!(self.expected, [Expected::Code, ..]);
        (is_due || self.is(Command::Asm)) && !self.is_faulty
    }

    pub fn symbol(&self) -> SymbolId {
        SymbolId(self.target)
    }
}

/// Whether a token can be a name or a literal.
#[inline]
fn is_term(token: &[u8]) -> bool {
    !matches!(token, [b'=' | b'{' | b'}'] | [b'<', b'-'] | [b'!', ..])
}

/// Whether a token can be a name.
#[inline]
fn is_text(token: &[u8]) -> bool {
    is_term(token) && !is_numeric(token)
}

impl Compiler<'_> {
    /// Takes a token, and tells whether the rest of its line is [text](Self::text).
    #[inline(always)]
    pub fn token(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> bool {
        let line = &mut self.line;
        line.last = span;
        // The states of most tokens are reached directly, where nothing stands before them.
        let is_clear = cfg!(not(target_os = "none")) && line.aggregate.is_none() && line.head.is_none();
        let taken = match line.expected {
            _ if line.is_faulty => return false,
            [Expected::Value, rest @ ..] if is_clear && is_term(token) => {
                line.expected = rest;
                self.value(token, span, out)
            }
            [Expected::Equals, rest @ ..] if is_clear && line.keyword.is_none() && token == b"=" => {
                line.expected = rest;
                self.declare(out)
            }
            [Expected::Statement] if is_clear && is_text(token) => {
                line.span = span;
                self.line.is_faulty = self.first(token, out).is_err();
                return self.line.wants_text();
            }
            [Expected::Operation]
                if is_clear && let Some(&(_, keyword @ Keyword::Operation(_))) = keywords::find(token) =>
            {
                line.span = span;
                self.begin(keyword, out)
            }
            _ => {
                self.line.is_faulty = self.step(token, span, out).is_err();
                return self.line.wants_text();
            }
        };
        self.line.is_faulty = taken.is_err();
        false
    }

    /// Takes the code from the rest of a line, and gives the length of what is not tokens.
    pub fn text(&mut self, text: &[u8], span: Span, out: &mut Emitter<'_>) -> usize {
        let length = self.code(text, span, out);
        self.line.is_faulty |= length.is_err();
        length.unwrap_or(text.len())
    }

    /// Carries out the line, unless it was empty or faulty.
    pub fn end_line(&mut self, out: &mut Emitter<'_>) {
        if self.line.last.line == 0 {
            return;
        }
        let failed = self.line.is_faulty || self.complete(out).is_err();
        if let Some(full) = self.window.full {
            out.error(self.line.span, full);
        }
        if failed {
            self.abandon();
        }
        self.function.follows_error = failed;
        self.line = Line::EMPTY;
        self.arguments.clear();
    }

    fn complete(&mut self, out: &mut Emitter<'_>) -> Result {
        self.settle_head(out)?;
        if let Some(next) = self.close() {
            return Err(match next {
                Expected::Equals if self.line.keyword.is_none() => {
                    out.error(self.line.span, Fault::Unexpected(Expected::Statement))
                }
                _ => out.error(self.line.last, Fault::Missing(next)),
            });
        }
        match self.line.keyword {
            Some(Keyword::Command(command)) => self.command(command, out),
            Some(Keyword::Operation(operation)) => {
                let value = self.operation(operation, out)?;
                self.bind(self.line.name, Binding::Value(value));
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Ends the grammar, and tells what it still needed.
    #[inline]
    fn close(&mut self) -> Option<Expected> {
        use Expected::*;
        let optional = |next: &&Expected| matches!(next, Returns | AnyType | AnyValue | Values | Bytes | Inputs);
        let next = core::mem::take(&mut self.line.expected).iter().find(|next| !optional(next)).copied();
        self.line.aggregate.as_ref().map(Aggregate::expected).or(next)
    }

    /// The first token of a line: a command, or the name of a new value. Only the next token can tell which.
    fn first(&mut self, token: &[u8], out: &mut Emitter<'_>) -> Result {
        self.line.expected = &[Expected::Equals, Expected::Operation];
        match keywords::find(token) {
            Some(&(_, asm @ Keyword::Command(Command::Asm))) => self.begin(asm, out)?,
            Some(&(name, Keyword::Command(command))) => self.line.head = Some((name, command)),
            _ => self.line.name = self.mention(token, out)?,
        }
        Ok(())
    }

    /// Makes a first token the command that it spells.
    #[inline]
    fn settle_head(&mut self, out: &mut Emitter<'_>) -> Result {
        self.line.head.take().map_or(Ok(()), |(_, command)| self.begin(Keyword::Command(command), out))
    }

    #[inline]
    fn begin(&mut self, keyword: Keyword, out: &mut Emitter<'_>) -> Result {
        (self.line.keyword, self.line.expected) = (Some(keyword), keyword.grammar());
        self.window.line = self.line.span.line;
        self.place(keyword, out)
    }

    /// Offers a token to each state of the grammar in turn, until one takes it or refuses it.
    #[inline(never)]
    fn step(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        if let Some(aggregate) = &mut self.line.aggregate {
            if let Some(ty) = self.types.part(aggregate, token).blame(span, out)? {
                (self.line.ty, self.line.aggregate) = (ty, None);
            }
            return Ok(());
        }
        if let (Some((name, _)), b"=") = (self.line.head, token) {
            (self.line.head, self.line.name) = (None, self.mention(name.as_bytes(), out)?);
        }
        self.settle_head(out)?;
        if let ([b'!', decorator @ ..], Some(_)) = (token, self.line.keyword) {
            self.line.is_private |= decorator == b"private";
            self.line.is_volatile |= decorator == b"volatile";
            return self.close().map_or(Ok(()), |next| Err(out.error(span, Fault::Unexpected(next))));
        }
        loop {
            let all = self.line.expected;
            let (&next, rest) = all.split_first().unwrap_or((&Expected::Decorators, &[]));
            let is_list = matches!(next, Expected::Values | Expected::Bytes);
            self.line.expected = if is_list { all } else { rest };
            match self.take(next, token, span, out)? {
                Took::Token => return Ok(()),
                Took::Nothing => {}
                Took::Offence => return Err(out.error(span, Fault::Unexpected(next))),
            }
        }
    }

    /// One state of the grammar.
    #[inline]
    fn take(&mut self, next: Expected, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<Took> {
        match next {
            Expected::Statement if is_text(token) => {
                self.line.span = span;
                self.first(token, out)?;
            }
            Expected::Equals if self.line.keyword.is_none() && token != b"=" => {
                return Err(out.error(self.line.span, Fault::Unexpected(Expected::Statement)));
            }
            Expected::Equals if self.line.keyword.is_none() => self.declare(out)?,
            Expected::Equals if token == b"=" => self.start_datum(out)?,
            Expected::Operation => {
                self.line.span = span;
                match keywords::find(token) {
                    Some(&(_, keyword @ Keyword::Operation(_))) => self.begin(keyword, out)?,
                    _ if !is_numeric(token) && poison(token).is_none() => return Ok(Took::Offence),
                    _ => return self.begin(Keyword::Operation(Operation::Move), out).map(|()| Took::Nothing),
                }
            }
            Expected::Value | Expected::AnyValue if is_term(token) => self.value(token, span, out)?,
            Expected::Values if is_term(token) => self.item(token, span, out)?,
            Expected::Name if is_text(token) => {
                self.line.name = self.mention(token, out)?;
                self.declare(out)?;
            }
            Expected::Symbol if is_term(token) => self.symbol(token, span, out)?,
            Expected::Label if is_text(token) => self.label(token, span, out)?,
            Expected::Size | Expected::Count if is_numeric(token) => {
                let limit = if next == Expected::Size { MAX_SIZE } else { u32::MAX };
                self.line.count = Literal::parse(token).and_then(|number| number.count(limit)).blame(span, out)?;
            }
            Expected::Type | Expected::AnyType | Expected::Size => match Type::named(token) {
                Some(ty) => self.line.ty = ty,
                None if token == b"{" => self.line.aggregate = Some(self.types.open()),
                None => return Ok(if next == Expected::AnyType { Took::Nothing } else { Took::Offence }),
            },
            Expected::Goto if token == b"goto" => {}
            Expected::Returns if token == b"returns" => self.line.expected = &[Expected::Type],
            Expected::Byte | Expected::Bytes if is_numeric(token) => self.byte(token, span, out)?,
            Expected::Outputs | Expected::Code if token == b"<-" => {}
            Expected::Outputs if is_text(token) => {
                self.line.expected = &[Expected::Register, Expected::Outputs, Expected::Code, Expected::Inputs];
                self.line.name = self.mention(token, out)?;
                self.declare(out)?;
            }
            Expected::Code if is_numeric(token) => {
                self.line.expected = &[Expected::Code, Expected::Inputs];
                self.byte(token, span, out)?;
            }
            Expected::Inputs if is_term(token) => {
                self.line.expected = &[Expected::Register, Expected::Inputs];
                self.input(token, span, out)?;
            }
            Expected::Register if is_numeric(token) => self.register(token, span, out)?,
            _ => return Ok(Took::Offence),
        }
        Ok(Took::Token)
    }
}

/// What a state made of a token.
enum Took {
    Token,
    /// The token is for the next state.
    Nothing,
    Offence,
}
