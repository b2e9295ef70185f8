//! Decides when each statement is compiled.
//!
//! A top-level name may be used before its definition, so a statement waits in the queue until all its names are
//! defined. Declarations, the headers of functions among them, then go in any order. The statements of functions keep
//! theirs, so one that waits holds back those after it.

use super::code::{Code, Coder};
use super::compile::{Compiler, Unit};
use super::lexer::Lexer;
use super::lookahead::LOOKAHEAD;
use super::queue::{Queue, Role};
use super::token::{Kind, Token};
use crate::Wanted;
use crate::dialect::Parse;
use crate::emit::{Blame, Emitter, Result};
use crate::error::{Span, Store};
use crate::input::Cursor;
use crate::memory::{Arena, Index, NONE, Table};
use crate::names::Scope;

/// A declaration in the queue.
#[derive(Clone, Copy)]
struct Waiting {
    start: Index,
    /// The name that it was last found to lack, or `NONE`.
    lacks: Index,
}

/// The statement whose tokens are arriving.
#[derive(Clone, Copy)]
struct Arriving {
    start: Index,
    last: Kind,
    last_span: Span,
    brackets: u32,
}

pub(crate) struct Parser<'a> {
    lexer: Lexer,
    queue: Queue<'a>,
    unit: Unit<'a>,
    code: Code<'a>,
    arriving: Arriving,
    in_function: bool,
    waiting: Table<'a, Waiting>,
    /// A declaration has arrived or been made since `waiting` was last looked through.
    stirred: bool,
    /// Where the next statement of a function is looked for.
    body: Index,
    /// The name that it was last found to lack, or `NONE`.
    body_lacks: Index,
    /// How many tokens of functions, and how many ends of functions, are in complete statements from `body` on.
    tokens_ahead: usize,
    ends_ahead: usize,
    /// The source has ended, so nothing is worth waiting for.
    ended: bool,
}

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    pub fn new(arena: &mut Arena<'a>) -> Self {
        let mut arena = arena.share(12);
        let code = Code::new(&mut arena);
        let mut parked = arena.share(5);
        Self {
            lexer: Lexer::new(),
            queue: Queue::new(parked.share(15).table(Store::Tokens)),
            waiting: parked.table(Store::Tokens),
            unit: Unit::new(arena),
            code,
            arriving: Arriving { start: 0, last: Kind::Stop, last_span: Span::default(), brackets: 0 },
            in_function: false,
            stirred: false,
            body: 0,
            body_lacks: NONE,
            tokens_ahead: 0,
            ends_ahead: 0,
            ended: false,
        }
    }

    #[inline(never)]
    fn accept(&mut self, mut token: Token, out: &mut Emitter<'_>) -> Result {
        if token.kind == Kind::Name {
            token.value = self.unit.scopes.intern(None, &self.unit.text).blame(token.span, out)?.into();
        }
        let starts = token.kind.starts_statement(self.arriving.last, self.arriving.brackets > 0);
        if starts {
            self.complete(out)?;
        }
        self.queue.push(&token, &self.unit.text).blame(token.span, out)?;
        let Arriving { last, last_span, brackets, .. } = &mut self.arriving;
        (*last, *last_span) = (token.kind, token.span);
        match token.kind {
            Kind::OpenParen | Kind::OpenBracket => *brackets = brackets.saturating_add(1),
            Kind::CloseParen | Kind::CloseBracket => *brackets = brackets.saturating_sub(1),
            _ => {}
        }
        if starts {
            self.run(out);
        }
        Ok(())
    }

    /// Ends the arriving statement, and gives it its role.
    fn complete(&mut self, out: &mut Emitter<'_>) -> Result {
        let Arriving { start, last, last_span, .. } = self.arriving;
        if last == Kind::Stop {
            return Ok(());
        }
        let span = Span { column: last_span.column.saturating_add(last_span.length.into()), length: 1, ..last_span };
        self.queue.push(&Token { kind: Kind::Stop, span, value: 0 }, &[]).blame(span, out)?;
        self.arriving = Arriving { start: self.queue.end(), last: Kind::Stop, last_span, brackets: 0 };
        let mut reader = self.queue.read(start);
        let role = match reader.token.kind {
            Kind::Fun | Kind::Isr => Role::Header,
            _ if self.in_function => Role::Body,
            _ => Role::Declaration,
        };
        self.queue.set_role(start, role);
        if role != Role::Declaration {
            self.in_function = !matches!(reader.token.kind, Kind::Endfun | Kind::Endisr);
            self.ends_ahead += usize::from(!self.in_function);
            self.tokens_ahead += self.queue.skip_statement(&mut reader);
        }
        if role != Role::Body {
            self.waiting.push(Waiting { start, lacks: NONE }).blame(span, out)?;
            self.stirred = true;
        }
        Ok(())
    }

    /// Compiles all that can be.
    fn run(&mut self, out: &mut Emitter<'_>) {
        while !out.paused() {
            if let Some(index) = self.ready_declaration(out) {
                self.declare(index, out);
            } else if !self.compile_body(out) {
                break;
            }
        }
        // Moving the rest up costs time, so it waits until that frees a fair share.
        let done = self.waiting.first().map_or(self.body, |first| first.start.min(self.body));
        if done > self.queue.end() / 8 {
            self.queue.remove(0, done);
            self.waiting.iter_mut().for_each(|waiting| waiting.start -= done);
            self.body -= done;
            self.arriving.start -= done;
        }
    }

    /// Whether a top-level name is bound, here or by the options.
    fn is_global(&self, name: Index, out: &Emitter<'_>) -> bool {
        let scopes = &self.unit.scopes;
        scopes.global(name).is_some() || out.find(Scope::CONSTANT, scopes.text(name)).is_some()
    }

    /// The name that the declaration at `start` binds.
    fn declared(&self, start: Index) -> Index {
        let mut reader = self.queue.read(start);
        while !matches!(reader.token.kind, Kind::Name | Kind::Stop) {
            self.queue.advance(&mut reader);
        }
        if reader.token.kind == Kind::Name { reader.token.name() } else { NONE }
    }

    /// The index in `waiting` of a declaration to make now.
    fn ready_declaration(&mut self, out: &Emitter<'_>) -> Option<usize> {
        for index in 0..if self.stirred { self.waiting.len() } else { 0 } {
            let &Waiting { start, lacks } = self.waiting.get(index)?;
            if lacks == NONE || self.unit.scopes.global(lacks).is_some() {
                let Some(lacks) = self.queue.first_missing(start, &|name| self.is_global(name, out)) else {
                    return Some(index);
                };
                self.waiting.get_mut(index)?.lacks = lacks;
            }
        }
        self.stirred = false;
        if !self.ended {
            return None;
        }
        // What is lacking now will stay so. Following the lacks leads to a cause: an undefined name, or a circle.
        let mut index = 0;
        for _ in 0..self.waiting.len() {
            let lacks = self.waiting.get(index)?.lacks;
            let Some(next) = self.waiting.iter().position(|other| self.declared(other.start) == lacks) else {
                return Some(index);
            };
            index = next;
        }
        self.unit.circular = self.waiting.get(index)?.lacks;
        Some(index)
    }

    #[inline(never)]
    fn declare(&mut self, index: usize, out: &mut Emitter<'_>) {
        let Some(&Waiting { start, .. }) = self.waiting.get(index) else { return };
        self.waiting.remove(index as Index, index as Index + 1);
        let declared = self.compiler(start, out).declaration();
        (self.stirred, self.unit.circular) = (true, NONE);
        if self.queue.role(start) == Role::Header {
            return self.queue.set_role(start, if declared.is_ok() { Role::Body } else { Role::BadHeader });
        }
        // A function that waits for this should not have to keep it in the queue too.
        let mut reader = self.queue.read(start);
        self.queue.skip_statement(&mut reader);
        if reader.end == self.arriving.start {
            self.queue.remove(start, reader.end);
            (self.arriving.start, self.body) = (start, self.body.min(start));
        }
    }

    /// Compiles or passes the statement at `body`, and tells whether it could.
    #[inline(never)]
    fn compile_body(&mut self, out: &mut Emitter<'_>) -> bool {
        let (start, scopes) = (self.body, &self.unit.scopes);
        let role = self.queue.role(start);
        let sees_enough = self.ends_ahead > 0 || self.tokens_ahead >= LOOKAHEAD;
        let still_lacks = self.body_lacks != NONE && scopes.global(self.body_lacks).is_none();
        let waits = role != Role::Declaration && !self.ended && (!sees_enough || still_lacks);
        if start >= self.arriving.start || role == Role::Header || waits {
            return false;
        }
        let mut reader = self.queue.read(start);
        let first = reader.token.kind;
        if role == Role::Body && !self.ended && self.unit.is_in_function() && !matches!(first, Kind::Fun | Kind::Isr) {
            let defined = |name| scopes.local(name).is_some() || self.is_global(name, out);
            self.body_lacks = self.queue.first_missing(start, &defined).unwrap_or(NONE);
            if self.body_lacks != NONE {
                return false;
            }
        }
        let count = self.queue.skip_statement(&mut reader);
        self.body = reader.end;
        if role != Role::Declaration {
            self.tokens_ahead = self.tokens_ahead.saturating_sub(count);
            self.ends_ahead = self.ends_ahead.saturating_sub(matches!(first, Kind::Endfun | Kind::Endisr).into());
            self.compiler(start, out).body(role == Role::Body);
        }
        true
    }

    #[inline(never)]
    fn end_unit(&mut self, end: Span, out: &mut Emitter<'_>) {
        self.compiler(self.queue.end(), out).end_unit(end);
    }

    fn compiler<'c, 'o>(&'c mut self, start: Index, out: &'c mut Emitter<'o>) -> Compiler<'c, 'a, 'o> {
        Compiler::new(&self.queue, start, &mut self.unit, Coder { code: &mut self.code, out })
    }
}

impl Parse for Parser<'_> {
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        while !out.paused()
            && let Some(token) = self.lexer.next(cursor, &mut self.unit.text, out)
        {
            self.accept(token, out).ok();
        }
    }

    fn feed_bytes(&mut self, bytes: &[u8], out: &mut Emitter<'_>) {
        self.unit.read_interface(bytes, out);
    }

    fn closed(&mut self, _: Wanted, out: &mut Emitter<'_>) {
        self.unit.end_interface(out);
        self.run(out);
    }

    fn finish(&mut self, end: Span, out: &mut Emitter<'_>) {
        self.lexer.finish(out);
        self.complete(out).ok();
        self.ended = true;
        self.run(out);
        if !out.paused() {
            self.end_unit(end, out);
        }
    }
}
