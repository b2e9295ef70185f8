//! source = (label* statement? (newline | ";"))*
//!
//! statement = instruction | directive | ".fn" "(" source ")"

use super::directive::Directive;
use super::lexer::{Kind, Lexer, Token};
use super::operands::{Operands, operation};
use super::{Expected, Fault, term};
use crate::dialect::Parse;
use crate::emit::{Blame, Emitter, Result};
use crate::encode::Encoder;
use crate::error::Span;
use crate::input::Cursor;
use crate::memory::Arena;
use crate::names::Scope;

/// What a token did to the statement that took it.
pub(super) enum Step {
    More,
    /// The statement is complete. The token is its terminator.
    Ended,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// At the start of a line, or after its labels.
    Line,
    /// After a statement, on its line.
    Statement,
    Instruction,
    Directive,
    /// After `.fn`: `(` is due.
    Function,
    /// In the rest of a faulty statement, which goes on past a newline if that follows a separator.
    Skipping {
        directive: bool,
        separated: bool,
    },
}

pub(crate) struct Parser<'a> {
    lexer: Lexer<'a>,
    statements: Statements<'a>,
}

/// The parser without the lexer, whose tokens it borrows.
pub(super) struct Statements<'a> {
    pub state: State,
    pub encoder: Encoder<'a>,
    pub operands: Operands,
    #[cfg(not(target_os = "none"))]
    pub express: super::express::Express<'a>,
    pub directive: Directive<'a>,
    /// How many `.fn (` are open, and the outermost.
    functions: (u32, Span),
    /// A comment in this statement that may have been meant as a number.
    pub hash: Option<Span>,
}

impl Token<'_> {
    /// Whether this ends a statement that is complete.
    pub(super) fn ends_line(&self) -> bool {
        matches!(self.kind, Kind::Mark(b'\n' | b')') | Kind::End)
    }
}

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    #[inline]
    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self::within(arena.share_or(1, 256))
    }

    /// A parser that has all of `own`.
    #[inline]
    pub fn within(mut own: Arena<'a>) -> Self {
        let lexer = Lexer::new(own.share(6));
        let statements = Statements {
            state: State::Line,
            encoder: Encoder::new(&mut own),
            operands: Operands::new(),
            #[cfg(not(target_os = "none"))]
            express: super::express::Express::new(own.share(10)),
            directive: Directive::new(own),
            functions: (0, Span::default()),
            hash: None,
        };
        Self { lexer, statements }
    }

    /// Reads a line of another dialect's source, which no statement may outlast.
    pub fn read_line(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let span = cursor.span();
        self.feed(cursor, out);
        self.statements.take(&Token { kind: Kind::End, text: &[], span }, out);
    }
}

impl Parse for Parser<'_> {
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let Self { lexer, statements } = self;
        while !out.paused() {
            #[cfg(not(target_os = "none"))]
            if statements.state == State::Line && lexer.is_between_tokens() {
                statements.hurry(cursor, out);
            }
            let in_brackets = statements.state == State::Instruction && statements.operands.depth > 0;
            match lexer.next(cursor, in_brackets).blame(cursor.span(), out) {
                Ok(Some(token)) => statements.take(&token, out),
                _ => return,
            }
        }
    }

    fn finish(&mut self, end: Span, out: &mut Emitter<'_>) {
        self.statements.take(&Token { kind: Kind::End, text: &[], span: end }, out);
        if let (1.., span) = core::mem::take(&mut self.statements.functions) {
            out.error(span, Fault::Unclosed(b'('));
        }
        term::finish_relative(out);
    }
}

impl Statements<'_> {
    fn take(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) {
        // In a statement that is being skipped it may be an operand in brackets, so it ends any continuation.
        if token.kind == Kind::Hash && !matches!(self.state, State::Skipping { .. }) {
            self.hash = Some(token.span);
        } else if self.step(token, out).is_err() {
            if let Some(span) = self.hash.take() {
                out.error(span, Fault::HashComment);
            }
            let directive = self.state == State::Directive || token.kind == Kind::Directive;
            self.directive.abandon(out);
            self.state = State::Skipping { directive, separated: false };
            self.step(token, out).ok();
        }
    }

    fn step(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result {
        let step = match (self.state, token.kind) {
            (State::Line | State::Statement, _) => return self.start(token, out),
            (State::Instruction, _) => self.operands.step(token, &mut self.encoder, out)?,
            (State::Directive, _) => self.directive.step(token, &mut self.encoder, out)?,
            (State::Function, _) => {
                token.expect(b'(', out)?;
                let (depth, outermost) = self.functions;
                self.functions = (depth.saturating_add(1), if depth == 0 { token.span } else { outermost });
                self.state = State::Line;
                Step::More
            }
            (State::Skipping { separated: true, .. }, Kind::Mark(b'\n')) => Step::More,
            (State::Skipping { directive: false, .. }, Kind::Mark(b';')) => Step::Ended,
            (State::Skipping { .. }, Kind::Mark(b')')) if self.functions.0 == 0 => Step::More,
            (State::Skipping { .. }, _) if token.ends_line() => Step::Ended,
            (State::Skipping { directive, .. }, kind) => {
                self.state = State::Skipping { directive, separated: matches!(kind, Kind::Mark(b',' | b';')) };
                Step::More
            }
        };
        match step {
            Step::More => Ok(()),
            Step::Ended => {
                self.state = State::Statement;
                if token.kind == Kind::Mark(b'.') { Ok(()) } else { self.start(token, out) }
            }
        }
    }

    /// A token between statements.
    fn start(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result {
        let &Token { kind, text, span } = token;
        self.hash = None;
        self.state = match kind {
            Kind::Mark(b'\n') | Kind::End => State::Line,
            Kind::Mark(b';') => State::Statement,
            Kind::Mark(b')') if self.functions.0 > 0 => {
                self.functions.0 -= 1;
                State::Statement
            }
            Kind::Label | Kind::Relative if self.state == State::Statement => {
                return Err(out.error(span, Fault::LateLabel));
            }
            Kind::Label => {
                define_label(text, span, out);
                State::Line
            }
            Kind::Relative => term::define_relative(text, span, out).map(|()| State::Line)?,
            Kind::Word => {
                let machine = self.encoder.machine(span, out)?;
                self.operands.start(operation(text, machine).blame(span, out)?, span);
                State::Instruction
            }
            Kind::Directive if text == b"fn" => State::Function,
            Kind::Directive => self.directive.start(token, out).map(|()| State::Directive)?,
            _ => return Err(token.unexpected(Expected::Statement, out)),
        };
        Ok(())
    }
}

/// Defines `:name`. The statement after a duplicate is still worth reading, so this does not fail.
#[inline]
pub(super) fn define_label(name: &[u8], span: Span, out: &mut Emitter<'_>) {
    out.symbol(Scope::LABEL, name, span).and_then(|id| out.label(id, span)).ok();
}
