//! Records macros and plays them back.
//!
//! A body refers to the macros in it and does not copy them, so memory grows with the source and not with the
//! expansion. Its expanded size is known from theirs, so a use that is too large is refused before it starts.

use super::lexer::{Atom, Token};
use super::{FREE_EXPANSION, Fault, SHARED_EXPANSION};
use crate::emit::{Blame, Emitter, Result};
use crate::error::{self, Span, Store};
use crate::input::has_fake_space;
use crate::memory::{Arena, Index, NONE, Table};
use crate::names::{Names, Scope};

#[derive(Clone, Copy)]
pub(super) enum Part {
    Atom(Atom),
    Use(Index),
    /// Ends the body of this macro.
    End(Index),
}

#[derive(Clone, Copy)]
struct Macro {
    /// Its first part.
    start: Index,
    /// Where playback goes on after it. No macro can use itself, so this takes the place of a stack.
    resume: Index,
    /// How many tokens it expands to.
    size: u32,
    line: u32,
}

/// `definition = "macro" word "[" (mnemonic | number | label | word)* "]"`
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Outside,
    /// After `macro`.
    Name,
    /// After the name. The macro is the newest in the table.
    Open,
    Body,
}

pub(super) struct Macros<'a> {
    all: Names<'a, Macro>,
    parts: Table<'a, Part>,
    state: State,
    /// The keyword or name of the definition being read.
    span: Span,
    /// What is left of [`SHARED_EXPANSION`].
    allowance: u32,
}

impl<'a> Macros<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        let all = Names::new(arena.share(7), Store::Macros);
        let parts = arena.table(Store::Tokens);
        Self { all, parts, state: State::Outside, span: Span::default(), allowance: SHARED_EXPANSION }
    }

    /// Whether tokens belong to a definition, and so go to [`record`](Self::record).
    #[inline]
    pub fn is_recording(&self) -> bool {
        self.state != State::Outside
    }

    /// Starts a definition at its keyword.
    pub fn begin(&mut self, span: Span) {
        (self.state, self.span) = (State::Name, span);
    }

    pub fn record(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result {
        match (self.state, token) {
            (State::Name, Token::Name(name)) => self.declare(name, span, out),
            (State::Name, _) => {
                match token {
                    Token::Atom(Atom::Mnemonic(_)) | Token::Macro => out.error(span, Fault::MacroMnemonic),
                    Token::Atom(Atom::Faulty) => error::Failed,
                    _ => out.error(span, Fault::MacroName),
                };
                // Its body is still read as one, under a name that no word has.
                self.declare(b" ", span, out)?;
                self.state = if matches!(token, Token::Open) { State::Body } else { State::Open };
                Ok(())
            }
            (State::Open, Token::Open) => {
                self.state = State::Body;
                Ok(())
            }
            (State::Open, _) => {
                out.error(self.span, Fault::MacroBody);
                self.append(Part::Atom(Atom::Faulty), span, out)?;
                self.close(span, out)
            }
            (_, Token::Atom(atom)) => self.append(Part::Atom(atom), span, out),
            (_, Token::Name(name)) => self.append(self.find(name, span, out), span, out),
            (_, Token::Close) => self.close(span, out),
            (_, Token::Open) => Err(out.error(span, Fault::Character(b'['))),
            (_, Token::Definition(label)) => {
                out.spoil(label);
                Err(out.error(span, Fault::LabelInMacro))
            }
            (_, Token::Macro) => {
                out.error(self.span, Fault::OpenMacro);
                self.close(span, out).map(|()| self.begin(span))
            }
        }
    }

    fn declare(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let older = self.all.find(Scope::ONLY, name).and_then(|index| self.all.get(index)).map(|older| older.line);
        if let Some(line) = older.or(out.find(Scope::CONSTANT, name).map(|_| 0)).filter(|_| name != b" ") {
            out.error(span, error::Fault::Duplicate(line));
        }
        if has_fake_space(name) {
            out.error(span, Fault::Character(0xA0));
        }
        (self.state, self.span) = (State::Open, span);
        let new = Macro { start: self.parts.end(), resume: NONE, size: 0, line: span.line };
        self.all.push(Scope::ONLY, name, new).map(drop).blame(span, out)
    }

    fn newest(&self) -> Index {
        self.all.end().wrapping_sub(1)
    }

    fn append(&mut self, part: Part, span: Span, out: &mut Emitter<'_>) -> Result {
        let inner = if let Part::Use(index) = part { self.all.get(index).map_or(0, |used| used.size) } else { 0 };
        if let Some(newest) = self.all.get_mut(self.newest()) {
            newest.size = newest.size.saturating_add(inner).saturating_add(1);
        }
        self.parts.push(part).map(drop).blame(span, out)
    }

    fn close(&mut self, span: Span, out: &mut Emitter<'_>) -> Result {
        self.state = State::Outside;
        self.parts.push(Part::End(self.newest())).map(drop).blame(span, out)
    }

    /// What a word stands for: a finished macro, or a constant from the options.
    pub fn find(&self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Part {
        let finished = |&index: &Index| !self.is_recording() || index != self.newest();
        if let Some(index) = self.all.find(Scope::ONLY, name).filter(finished) {
            return Part::Use(index);
        }
        let constant = out.find(Scope::CONSTANT, name).ok_or(Fault::UnknownWord);
        let number = constant.and_then(|id| out.value(id).number.to().ok_or(Fault::NumberRange));
        Part::Atom(number.blame(span, out).map_or(Atom::Faulty, Atom::Number))
    }

    /// Starts to play a macro. The result is the position to pass to [`next`](Self::next).
    pub fn play(&mut self, index: Index) -> core::result::Result<Index, Fault> {
        let used = self.all.get_mut(index).ok_or(Fault::UnknownWord)?;
        let excess = used.size.saturating_sub(FREE_EXPANSION);
        self.allowance = self.allowance.checked_sub(excess).ok_or(Fault::Expansion)?;
        used.resume = NONE;
        Ok(used.start)
    }

    #[inline]
    pub fn next(&mut self, position: &mut Index) -> Option<Atom> {
        loop {
            let part = *self.parts.at(*position)?;
            *position += 1;
            match part {
                Part::Atom(atom) => return Some(atom),
                Part::Use(index) => {
                    let used = self.all.get_mut(index)?;
                    used.resume = core::mem::replace(position, used.start);
                }
                Part::End(index) => *position = self.all.get(index)?.resume,
            }
        }
    }

    /// Reports a definition that the source ends in.
    pub fn finish(&self, out: &mut Emitter<'_>) {
        match self.state {
            State::Outside => return,
            State::Name => out.error(self.span, Fault::MacroName),
            State::Open => out.error(self.span, Fault::MacroBody),
            State::Body => out.error(self.span, Fault::OpenMacro),
        };
    }
}
