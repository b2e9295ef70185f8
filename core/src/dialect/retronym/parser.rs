//! Passes text to the lexer and its tokens to the grammar, and closes what a file leaves open.

use super::Fault;
use super::grammar::{Grammar, State};
use super::lexer::Lexer;
use crate::dialect::Parse;
use crate::emit::Emitter;
use crate::error::Span;
use crate::input::Cursor;
use crate::memory::Arena;
use crate::{Cpu, Wanted};

pub(crate) struct Parser<'a> {
    lexer: Lexer<'a>,
    grammar: Grammar<'a>,
    #[cfg(not(target_os = "none"))]
    recall: crate::recall::Recall<'a>,
    cpu_checked: bool,
}

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    pub fn new(arena: &mut Arena<'a>) -> Self {
        let mut own = arena.share(6);
        Self {
            #[cfg(not(target_os = "none"))]
            recall: crate::recall::Recall::new(own.share(4)),
            lexer: Lexer::new(own.share(1)),
            grammar: Grammar::new(own, arena),
            cpu_checked: false,
        }
    }

    fn end_file(&mut self, out: &mut Emitter<'_>) {
        if let Some(span) = self.lexer.end() {
            out.error(span, Fault::OpenBlock);
            self.grammar.abandon(out);
        }
    }
}

impl Parse for Parser<'_> {
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        if let Some(cpu) = out.cpu().filter(|cpu| !matches!(cpu, Cpu::Z80 | Cpu::Sm83 | Cpu::Mos6502)) {
            if !core::mem::replace(&mut self.cpu_checked, true) {
                out.error(Span { length: 0, ..cursor.span() }, Fault::WideCpu(cpu));
            }
            return cursor.advance(cursor.rest().len());
        }
        while !cursor.is_empty() && !out.paused() {
            #[cfg(not(target_os = "none"))]
            if self.lexer.is_between() {
                super::sprint::run(cursor, &mut self.lexer, &mut self.grammar, &mut self.recall, out);
            }
            if let Some((token, span)) = self.lexer.step(cursor) {
                self.grammar.take_any(token, span, out);
            }
        }
    }

    fn closed(&mut self, wanted: Wanted, out: &mut Emitter<'_>) {
        if wanted == Wanted::Source {
            self.end_file(out);
            self.grammar.symbols.describe(self.grammar.head, out);
            self.grammar.symbols.leave_topic();
            self.grammar.state = State::LineEnd;
        }
    }

    fn finish(&mut self, end: Span, out: &mut Emitter<'_>) {
        self.end_file(out);
        self.grammar.record.end_row(out);
        self.grammar.symbols.describe(end, out);
        self.grammar.symbols.finish(out);
    }
}
