//! source = (label* statement? (newline | ";"))*
//!
//! statement = instruction | directive | ".fn" "(" source ")"

use super::directive::Directive;
use super::expression::Expression;
use super::lexer::Lexer;
use super::operands::Operands;
use super::token::{Kind, Token};
use super::{Expected, Fault, term};
use crate::dialect::Parse;
use crate::emit::{Emitter, Result};
use crate::encode::Encoder;
use crate::error::Span;
use crate::input::Cursor;
use crate::memory::{Arena, ONLY_THUMB};
use crate::names::Scope;

/// What a token did to the statement or value that was given it.
#[derive(PartialEq, Eq)]
pub(super) enum Step {
    More,
    /// That is complete, and the token comes after it.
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
    /// In the rest of a faulty instruction, which `;` ends too.
    SkippingInstruction,
    SkippingDirective,
}

// A small CPU reaches the first fields of a struct with shorter code, so the structs here keep their order.
#[repr(C)]
pub(crate) struct Parser<'a> {
    lexer: Lexer<'a>,
    statements: Statements<'a>,
}

/// The parser without the lexer, whose tokens it borrows.
#[repr(C)]
pub(super) struct Statements<'a> {
    pub state: State,
    /// The last token skipped was a separator, so the faulty statement goes on past a newline.
    separated: bool,
    /// How many `.fn (` are open, and the outermost.
    functions: (u32, Span),
    /// A comment in this statement that may have been meant as a number.
    pub hash: Option<Span>,
    pub encoder: Encoder<'a>,
    expression: Expression,
    pub directive: Directive<'a>,
    operands: Operands,
    #[cfg(not(target_os = "none"))]
    pub express: super::express::Express<'a>,
}

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    #[inline]
    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self::within(arena.share_or(1, if ONLY_THUMB { 96 } else { 256 }))
    }

    /// A parser that has all of `own`.
    #[inline]
    pub fn within(mut own: Arena<'a>) -> Self {
        let lexer = Lexer::new(own.share(6));
        let statements = Statements {
            state: State::Line,
            separated: false,
            functions: (0, Span::default()),
            hash: None,
            encoder: Encoder::new(&mut own),
            expression: Expression::new(),
            operands: Operands::default(),
            #[cfg(not(target_os = "none"))]
            express: super::express::Express::new(own.share(10)),
            directive: Directive::new(own),
        };
        Self { lexer, statements }
    }

    /// Reads a line of another dialect's source, which no statement may outlast.
    pub fn read_line(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let span = cursor.span();
        self.feed(cursor, out);
        self.statements.take(&mut Token { kind: Kind::End, text: &[], span, out });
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
            let Some(token) = &mut lexer.next(cursor, in_brackets, out) else { return };
            statements.take(token);
        }
    }

    #[inline(never)]
    fn finish(&mut self, end: Span, out: &mut Emitter<'_>) {
        self.statements.take(&mut Token { kind: Kind::End, text: &[], span: end, out });
        if core::mem::take(&mut self.statements.functions.0) > 0 {
            out.error(self.statements.functions.1, Fault::Unclosed(b'('));
        }
        term::finish(out);
    }
}

impl Statements<'_> {
    #[inline(never)]
    fn take(&mut self, token: &mut Token<'_, '_>) {
        // A token that fails is the first to be skipped, and skipping cannot fail.
        while self.step(token).is_err() {
            self.recover(token);
        }
    }

    #[cold]
    #[inline(never)]
    fn recover(&mut self, token: &mut Token<'_, '_>) {
        if let Some(span) = self.hash {
            token.out.error(span, Fault::HashComment);
        }
        self.directive.abandon(token.out);
        self.skip(self.state == State::Directive || token.kind == Kind::Directive);
    }

    /// Starts to skip the rest of a faulty statement.
    pub fn skip(&mut self, is_directive: bool) {
        self.state = if is_directive { State::SkippingDirective } else { State::SkippingInstruction };
        (self.separated, self.hash) = (false, None);
    }

    #[inline]
    fn step(&mut self, token: &mut Token<'_, '_>) -> Result {
        let step = match self.state {
            // There a comment may be an operand in brackets, so it ends any continuation.
            State::SkippingInstruction | State::SkippingDirective => self.pass(token.kind),
            _ if token.kind == Kind::Hash => {
                self.hash = Some(token.span);
                Step::More
            }
            State::Line | State::Statement => return self.start(token),
            State::Instruction => self.operands.step(token, &mut self.expression, &mut self.encoder)?,
            State::Directive => self.directive.step(token, &mut self.expression, &mut self.encoder)?,
            State::Function => {
                token.expect(b'(')?;
                if self.functions.0 == 0 {
                    self.functions.1 = token.span;
                }
                (self.state, self.functions.0) = (State::Line, self.functions.0.saturating_add(1));
                Step::More
            }
        };
        if step == Step::Ended {
            self.state = State::Statement;
            if token.kind != Kind::Dot {
                return self.start(token);
            }
        }
        Ok(())
    }

    /// A token of a faulty statement.
    fn pass(&mut self, kind: Kind) -> Step {
        match kind {
            Kind::Newline if self.separated => {}
            Kind::CloseParen if self.functions.0 == 0 => {}
            Kind::Semicolon if self.state == State::SkippingInstruction => return Step::Ended,
            _ if kind.ends_line() => return Step::Ended,
            _ => self.separated = matches!(kind, Kind::Comma | Kind::Semicolon),
        }
        Step::More
    }

    /// A token between statements.
    fn start(&mut self, token: &mut Token<'_, '_>) -> Result {
        self.hash = None;
        self.state = match token.kind {
            Kind::Newline | Kind::End => State::Line,
            Kind::Semicolon => State::Statement,
            Kind::CloseParen if self.functions.0 > 0 => {
                self.functions.0 -= 1;
                State::Statement
            }
            Kind::Label | Kind::Relative if self.state == State::Statement => {
                return Err(token.refuse(Fault::LateLabel));
            }
            Kind::Label => {
                define_label(token.text, token.span, token.out);
                State::Line
            }
            Kind::Relative => term::define_relative(token).map(|()| State::Line)?,
            Kind::Word => self.operands.start(token, &mut self.encoder).map(|()| State::Instruction)?,
            Kind::Directive if matches!(token.text, b"fn") => State::Function,
            Kind::Directive => self.directive.start(token).map(|()| State::Directive)?,
            _ => return Err(token.unexpected(Expected::Statement)),
        };
        Ok(())
    }
}

/// Defines `:name`. The statement after a duplicate is still worth reading, so this does not fail.
#[inline]
pub(super) fn define_label(name: &[u8], span: Span, out: &mut Emitter<'_>) {
    out.symbol(Scope::LABEL, name, span).and_then(|id| out.label(id, span)).ok();
}
